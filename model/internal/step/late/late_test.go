package late_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/model/internal/step/late"
)

var saturday = data.NewDate(2024, 1, 6)

// history takes triples of a date, the day of publication and a value. A value under 0 is unreported.
func history(o data.Observations, triples ...[3]int) *data.Observations {
	for _, t := range triples {
		next := data.Observation{Date: saturday + data.Date(t[0]), Published: saturday + data.Date(t[1]), Value: float64(t[2])}
		if t[2] < 0 {
			next.Value, next.Reason = 0, data.Unreported
		}
		o.Add(next)
	}

	return &o
}

func TestOnlyAWeekThatWasTheNewestIsARevision(t *testing.T) {
	h := history(data.Observations{},
		[3]int{0, 11, 5}, // came with the next week
		[3]int{7, 11, 10}, [3]int{7, 18, 12}, [3]int{7, 32, 13},
		[3]int{14, 18, -1}, [3]int{14, 25, 20},
		[3]int{21, 25, 0}, [3]int{21, 32, 4},
		[3]int{28, 32, 30},
	)

	assert.Equal(t, []late.Revision{{0, 4}, {}, {10, 13}, {}, {}}, late.Revisions(h, saturday+28, 5))
	assert.Equal(t, []late.Revision{{30, 30}}, late.Revisions(h, saturday+35, 1), "the last of all was the newest too")
	assert.Nil(t, late.Revisions(nil, saturday, 5))
}

func TestAWeekOfTotalsIsTheirDifference(t *testing.T) {
	h := history(data.Observations{Cumulative: true},
		[3]int{0, 4, 100}, [3]int{0, 18, 105},
		[3]int{7, 11, 150}, [3]int{7, 18, 170},
		[3]int{14, 18, 200},
	)

	assert.Equal(t, []late.Revision{{50, 65}}, late.Revisions(h, saturday+14, 1))
}

func TestAWeekOfDaysIsTheirSumOrTheirMean(t *testing.T) {
	var triples [][3]int
	for day := range 15 {
		triples = append(triples, [3]int{day, day + 1, 7}, [3]int{day, day + 3, 14})
	}

	// On the day after the week, its last two days were not yet revised.
	counts, rates := history(data.Observations{}, triples...), history(data.Observations{Unit: data.Percent}, triples...)
	assert.Equal(t, []late.Revision{{84, 98}}, late.Revisions(counts, saturday+14, 1))
	assert.Equal(t, []late.Revision{{12, 14}}, late.Revisions(rates, saturday+14, 1))
}

func TestTheCommonRevisionIsTheMedianWeeks(t *testing.T) {
	places := [][]late.Revision{
		{{10, 11}, {10, 30}, {0, 9}, {10, 10}},
		{{30, 37}, {10, 10}, {}, {}},
		nil,
	}

	assert.InDelta(t, 1.2, late.Common(places, late.Settings{Weeks: 4}), 1e-12, "of 48/40, 40/20 and 10/10")
	assert.Zero(t, late.Common(nil, late.Settings{Weeks: 4}))
}

func TestTheFactorLeansOnAllPlacesWithinItsBounds(t *testing.T) {
	s := late.Settings{Weight: 50, Most: 1.5}
	own := []late.Revision{{100, 140}, {50, 60}}

	assert.InDelta(t, (200+55)/200.0, late.Factor(own, 1, 1.1, s), 1e-12)
	assert.InDelta(t, (400+55)/350.0, late.Factor(own, 2, 1.1, s), 1e-12)
	assert.InDelta(t, 1.1, late.Factor(nil, 1, 1.1, s), 1e-12)
	assert.Equal(t, 1.5, late.Factor(nil, 1, 3, s))
	assert.Equal(t, 1.0, late.Factor(nil, 1, 0.5, s))
	assert.Equal(t, 1.0, late.Factor(own, 1, 0, s))
}

func TestALastWeekThatIsNoLongerTheNewestIsJudgedByWeeksAsOld(t *testing.T) {
	h := history(data.Observations{},
		[3]int{0, 4, 50}, [3]int{0, 11, 90}, [3]int{0, 18, 100},
		[3]int{7, 11, 50}, [3]int{7, 18, 90},
		[3]int{14, 18, 50},
		[3]int{21, 18, -1},
	)

	assert.Equal(t, []late.Revision{{50, 90}, {50, 100}}, late.Revisions(h, saturday+14, 2))
	assert.Equal(t, []late.Revision{{90, 100}}, late.Revisions(h, saturday+7, 1))
}
