package terms_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/model/internal/step/terms"
	"epicovda/model/internal/step/weekly"
)

var (
	settings = terms.Settings{SmallCount: 20, MeanWeeks: 3, WaveWeeks: 26, HolidayDays: 14}
	gap      = math.NaN()
	ln2      = math.Ln2
)

const exactly = 1e-12

func describe(counts ...float64) terms.Place { return terms.Describe(counts, nil, settings) }

func TestAWeekByHand(t *testing.T) {
	// The means of three weeks are 31, 19, 13.67, 5.67, 8.33, 17.67 and 36.33, so the wave begins with the fourth.
	place := describe(31, 7, 3, 7, 15, 31, 63)
	last := place[0]

	require.Len(t, place, 7)
	assert.InDelta(t, 6*ln2, last.Log, exactly)
	assert.InDelta(t, ln2, last.Growth, exactly)
	assert.InDelta(t, 20/(20+109.0/3), last.Smallness, exactly)
	assert.InDelta(t, math.Log(64/(1+157.0/7)), last.Level, exactly)
	assert.InDelta(t, math.Log((7+15+31+63+1)/64.0), last.ICC, exactly)

	assert.InDelta(t, 20/(20+19.0), place[5].Smallness, exactly, "the mean of the two weeks that exist")
	assert.True(t, math.IsNaN(place[6].Growth))
}

func TestAWaveBeginsAtTheEarliestLowWithinReach(t *testing.T) {
	short := settings
	short.MeanWeeks, short.WaveWeeks = 1, 3

	last := terms.Describe(weekly.Values{0, 1, 5, 1, 9}, nil, short)[0]

	assert.InDelta(t, math.Log((1+5+1+9+1)/10.0), last.ICC, exactly)
}

func TestAGapRepeatsTheWeekBeforeAndIsInNoMean(t *testing.T) {
	place := describe(gap, 3, gap, 15)

	require.Len(t, place, 3)
	assert.False(t, place[1].IsReported)
	assert.Zero(t, place[1].Growth)
	assert.InDelta(t, 2*ln2, place[0].Growth, exactly)
	assert.InDelta(t, math.Log(16/10.0), place[0].Level, exactly)
	assert.Nil(t, describe(gap, gap))
}

func TestTheMedianPlaceLeavesOutThoseThatHaveStopped(t *testing.T) {
	shared := terms.Share([]terms.Place{describe(1, 3, 7), describe(1, 1, 15), describe(1, 63, gap), describe(7), nil})

	require.Len(t, shared, 3)
	assert.InDelta(t, 2*ln2, shared[0].Growth, exactly, "between 1 and 3 doublings")
	assert.InDelta(t, ln2, shared[1].Growth, exactly, "of 1, 0 and 5 doublings")
	assert.InDelta(t, math.Log(8/(1+11.0/3)), shared[0].Level, exactly)
	assert.True(t, math.IsNaN(shared[2].Growth))
}

func TestTheCalendar(t *testing.T) {
	peak := data.NewDate(2023, 12, 30)

	for date, want := range map[data.Date]float64{peak - 21: 0, peak - 14: 0.5, peak - 7: 0.5, peak: -0.5, peak + 7: -0.5, peak + 14: 0} {
		assert.InDelta(t, want, terms.CalendarOf(date, 1, settings).Holiday, exactly, date.String())
	}

	assert.InDelta(t, 13.0/14, terms.CalendarOf(peak+1-28, 4, settings).Holiday, exactly, "31 December")

	later := settings
	later.HolidayDay = 40
	assert.InDelta(t, 1, terms.CalendarOf(peak+12, 4, later).Holiday, exactly)

	// Halfway to a lead of two weeks lies 1974-01-01, four whole years from 1970.
	assert.InDelta(t, 1, terms.CalendarOf(data.NewDate(1973, 12, 25), 2, settings).Cos, exactly)
	assert.InDelta(t, 1, terms.CalendarOf(data.NewDate(1973, 12, 25)+91, 2, settings).Sin, 1e-4)
}

func TestARowByHand(t *testing.T) {
	place := terms.Describe(weekly.Values{1, 3, 7, 63}, weekly.Values{0, 1, 7, 63, 1023}, settings)
	shared := []terms.Shared{{Growth: ln2, Level: 0.3}, {Growth: -ln2}}
	s := 20 / (20 + 73.0/3)

	var row terms.Row
	place.Fill(&row, 0, shared, terms.Calendar{Cos: 0.6, Sin: 0.8, Holiday: -0.5})

	want := terms.Row{
		1, ln2, -ln2, 2 * ln2, 2 * ln2, s * 2 * ln2, s * 2 * ln2,
		math.Log(64 / 19.5), 0.3, math.Log(75 / 64.0), 0.6, 0.8, -0.5, 4 * ln2, 2.5 * ln2,
	}
	near.Slices(t, want[:], row[:], exactly)

	place.Fill(&row, 3, shared, terms.Calendar{})
	assert.True(t, math.IsNaN(row[terms.Own1]))
	assert.True(t, math.IsNaN(row[terms.Common2]))
}
