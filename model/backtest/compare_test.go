package backtest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// compareBy compares a WIS of 10 each week with one that differs from it by so much.
func compareBy(differences ...float64) backtest.Difference {
	var a, b []float64
	for _, difference := range differences {
		a = append(a, 10)
		b = append(b, 10+difference)
	}

	return backtest.Compare(weekly("a", a...), weekly("b", b...), backtest.Filter{}, score.WIS)
}

func TestAnIntervalNeedsEightDates(t *testing.T) {
	assert.Equal(t, backtest.Difference{}, compareBy())
	assert.Equal(t, backtest.Difference{A: 10, B: 9, Dates: 7}, compareBy(slices.Repeat([]float64{-1}, 7)...))
	assert.Equal(t, backtest.Difference{A: 10, B: 9, Low: -1, High: -1, Dates: 8},
		compareBy(slices.Repeat([]float64{-1}, 8)...))
}

// Seven places report once a week, each on its own day from Monday to Sunday.
func TestTheDatesOfOneWeekCountAsOne(t *testing.T) {
	var scores backtest.Scores
	for day := range data.Date(7) {
		place := &data.Location{}

		for week := range 3 {
			date := sunday + 1 + day + data.Date(7*week)
			scores.Rows = append(scores.Rows,
				backtest.Scored{Location: place, Date: date, End: date + 7, Horizon: 1},
				backtest.Scored{Location: place, Date: date, End: date + 14, Horizon: 2})
		}
	}

	assert.Equal(t, 3, backtest.Compare(&scores, &scores, backtest.Filter{}, score.WIS).Dates)
}

func TestCompareAveragesOverSharedForecasts(t *testing.T) {
	a := weekly("a", 1, 8, 100)
	b := weekly("b", 2, 9, none, 100)
	a.Rows = append(a.Rows, scored(0, 2, 3))
	b.Rows = append(b.Rows, scored(0, 2, 7))

	all := backtest.Compare(a, b, backtest.Filter{}, score.WIS)
	assert.Equal(t, backtest.Difference{A: (1 + 8 + 3) / 3, B: (2 + 9 + 7) / 3, Dates: 2}, all)

	second := backtest.Compare(a, b, backtest.Filter{Horizons: []int{2}}, score.WIS)
	assert.Equal(t, backtest.Difference{A: 3, B: 7, Dates: 1}, second)
}

func TestCompareSkipsAPairThatLacksTheMetric(t *testing.T) {
	withIntervalScores := func(values ...float64) *backtest.Scores {
		scores := weekly("m", make([]float64, len(values))...)
		for i, value := range values {
			scores.Rows[i].IntervalScore = value
		}

		return scores
	}

	a := withIntervalScores(none, 1, 2)
	b := withIntervalScores(3, none, 5)

	want := backtest.Difference{A: 2, B: 5, Dates: 1}
	assert.Equal(t, want, backtest.Compare(a, b, backtest.Filter{}, score.IntervalScore))
}

func TestVerdict(t *testing.T) {
	for _, c := range []struct {
		want       string
		difference backtest.Difference
	}{
		{"better", backtest.Difference{A: 5, B: 3, Low: -3, High: -1, Dates: 8}},
		{"worse", backtest.Difference{A: 3, B: 5, Low: 1, High: 3, Dates: 8}},
		{"within noise", backtest.Difference{A: 5, B: 3, Low: -4, High: 0, Dates: 8}},
		{"within noise", backtest.Difference{A: 3, B: 5, Low: 0, High: 4, Dates: 8}},
		{"too few dates to tell", backtest.Difference{A: 5, B: 3, Dates: 7}},
		{"no difference", backtest.Difference{A: 3, B: 3, Dates: 1}},
		{"no forecasts in common", backtest.Difference{}},
	} {
		assert.Equal(t, c.want, c.difference.Verdict(), "%+v", c.difference)
	}
}

func TestADifferenceIsToldFromNoise(t *testing.T) {
	a := weekly("a", 10, 50, 20, 80, 30, 60, 10, 40)

	// The first two differ little beside the weeks' spread, but the weeks are paired.
	for want, b := range map[string]*backtest.Scores{
		"better":                 weekly("b", 9, 49, 19, 78, 29, 59, 9, 39),
		"worse":                  weekly("b", 11, 52, 21, 81, 31, 61, 11, 41),
		"within noise":           weekly("b", 15, 56, 14, 75, 24, 65, 16, 34),
		"no difference":          a,
		"too few dates to tell":  weekly("b", 1, 1, 1),
		"no forecasts in common": weekly("b"),
	} {
		assert.Equal(t, want, backtest.Compare(a, b, backtest.Filter{}, score.WIS).Verdict())
	}
}

func TestPairsMatchOnAllButTheForecastDate(t *testing.T) {
	b := weekly("b", 1, 2, 3, 4, 5)
	b.Rows[0].Date++
	b.Rows[1].Location = &data.Location{Code: "there"}
	b.Rows[2].Target = data.IncidentDeaths
	b.Rows[3].Horizon = 2
	slices.Reverse(b.Rows)

	var pairs [][2]float64
	for rowA, rowB := range backtest.Pairs(weekly("a", 10, 20, 30, 40, 50, 60), b) {
		pairs = append(pairs, [2]float64{rowA.WIS.Sum(), rowB.WIS.Sum()})
	}

	assert.Equal(t, [][2]float64{{10, 1}, {50, 5}}, pairs)
}
