package backtest_test

import (
	"math"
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

// The difference is 3 for 30 weeks, then 1 for 30, five times over. Of every 60 runs of three weeks, 56 add
// up to 6 ± 3 and four to 6 ± 1. A resample adds 100 runs and divides by 300, so its mean is close to normal.
func TestTheIntervalCovers95Percent(t *testing.T) {
	period := slices.Concat(slices.Repeat([]float64{3}, 30), slices.Repeat([]float64{1}, 30))
	d := compareBy(slices.Repeat(period, 5)...)

	runVariance := (56*9 + 4*1) / 60.0
	halfWidth := 1.96 * math.Sqrt(100*runVariance) / 300

	// A 90% interval is 16% narrower.
	assert.InEpsilon(t, halfWidth, 2-d.Low, 0.08)
	assert.InEpsilon(t, halfWidth, d.High-2, 0.08)
}

// A pattern as long as a run adds up to the same in every run, which leaves the interval no width.
func TestDatesAreDrawnInRuns(t *testing.T) {
	for name, d := range map[string]backtest.Difference{
		"of two from 6 dates":    compareBy(slices.Repeat([]float64{1, 3}, 3)...),
		"of two from 8 dates":    compareBy(slices.Repeat([]float64{1, 3}, 4)...),
		"of three from 12 dates": compareBy(slices.Repeat([]float64{0, 1, 5}, 4)...),
		"of three from 30 dates": compareBy(slices.Repeat([]float64{0, 1, 5}, 10)...),
	} {
		assert.Equal(t, []float64{2, 2}, []float64{d.Low, d.High}, name)
	}
}

func TestAnIntervalNeedsFiveDates(t *testing.T) {
	assert.Equal(t, backtest.Difference{}, compareBy())
	assert.Equal(t, backtest.Difference{A: 10, B: 9, Dates: 4}, compareBy(-1, -1, -1, -1))
	assert.Equal(t, backtest.Difference{A: 10, B: 9, Low: -1, High: -1, Dates: 5}, compareBy(-1, -1, -1, -1, -1))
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
		{"better", backtest.Difference{A: 5, B: 3, Low: -3, High: -1, Dates: 5}},
		{"worse", backtest.Difference{A: 3, B: 5, Low: 1, High: 3, Dates: 5}},
		{"within noise", backtest.Difference{A: 5, B: 3, Low: -4, High: 0, Dates: 5}},
		{"within noise", backtest.Difference{A: 3, B: 5, Low: 0, High: 4, Dates: 5}},
		{"too few dates to tell", backtest.Difference{A: 5, B: 3, Dates: 4}},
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
