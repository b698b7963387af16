package backtest_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

func TestTheUnscoredOfAllDatesAreAddedUp(t *testing.T) {
	// The reports end on day 62, so one week of the first date is still to come, and two of the second.
	const places, targets, weeks = 2, 2, 1 + 2

	r := evaluate(t, twoPlaces(), backtest.Plan{Dates: []data.Date{sunday + 42, sunday + 49}})

	assert.Equal(t, places*targets*weeks, r.Model.Unscored)
	assert.Equal(t, places*targets*weeks, r.Baseline.Unscored)
}

func TestProgressCountsEachForecastOnce(t *testing.T) {
	const forecasts = 2 * 3

	var mutex sync.Mutex
	var counts []int
	plan := backtest.Plan{Dates: threeDates, Progress: func(done, total int) {
		mutex.Lock()
		defer mutex.Unlock()

		counts = append(counts, done)
		assert.Equal(t, forecasts, total)
	}}

	_, err := backtest.Run(t.Context(), model.NewForecaster(twoPlaces()), presetWith(t, "fast"), plan)

	require.NoError(t, err)
	require.NotEmpty(t, counts)
	assert.Equal(t, forecasts, slices.Max(counts))
}

func TestTheMedianErrorOverAllHorizonsIsOfEveryScore(t *testing.T) {
	var scores backtest.Scores
	for horizon, misses := range [][]float64{{1, 2}, {30, 40, 50}} {
		for week, miss := range misses {
			row := scored(week, horizon+1, 1)
			row.AbsoluteError = miss
			scores.Rows = append(scores.Rows, row)
		}
	}

	var medians []float64
	for _, line := range backtest.Table([]backtest.Scores{scores}, -1) {
		medians = append(medians, line.MedAE)
	}

	assert.Equal(t, []float64{1.5, 40, 30}, medians)
}

func TestAComparisonsFilterHoldsForBothModels(t *testing.T) {
	a, b := weekly("a", 1, 2, 3), weekly("b", 10, 200, 30)
	isSmall := func(row *backtest.Scored) bool { return row.WIS.Sum() < 100 }

	d := backtest.Compare(a, b, backtest.Filter{Keep: isSmall}, score.WIS)

	assert.Equal(t, backtest.Difference{A: 2, B: 20, Dates: 2}, d)
}
