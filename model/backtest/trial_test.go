package backtest_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

func twoPlaces() *data.Snapshot {
	return snapshotOf(
		data.Location{Code: "a", Cases: steady(62, 0, 10)},
		data.Location{Code: "b", Cases: steady(62, 0, 30)},
	)
}

var threeDates = []data.Date{sunday + 14, sunday + 21, sunday + 28}

func TestAResultHoldsWhatThePlanKeeps(t *testing.T) {
	const forecasts, rows = 2 * 3, 2 * 3 * 2 * model.Horizons // totals and weekly counts

	for keep, want := range map[backtest.Keep][]int{
		backtest.KeepAll:     {forecasts, rows, rows},
		backtest.KeepScores:  {0, rows, rows},
		backtest.KeepNothing: {0, 0, 0},
	} {
		r := evaluate(t, twoPlaces(), backtest.Plan{Dates: threeDates, Keep: keep})
		assert.Equal(t, want, []int{len(r.Forecasts), len(r.Model.Rows), len(r.Baseline.Rows)})
	}
}

func TestTheVisitedDatesAddUpToTheWholeResult(t *testing.T) {
	snapshot := twoPlaces()
	whole := evaluate(t, snapshot, backtest.Plan{Dates: threeDates})

	var visited backtest.Result
	evaluate(t, snapshot, backtest.Plan{Dates: threeDates, Keep: backtest.KeepNothing, Visit: func(part *backtest.Result) error {
		visited.Dates = append(visited.Dates, part.Dates...)
		visited.Forecasts = append(visited.Forecasts, part.Forecasts...)
		visited.Model.Rows = append(visited.Model.Rows, part.Model.Rows...)
		visited.Baseline.Rows = append(visited.Baseline.Rows, part.Baseline.Rows...)
		return nil
	}})

	assert.Equal(t, threeDates, visited.Dates)
	assert.Equal(t, whole.Forecasts, visited.Forecasts)
	assert.Equal(t, whole.Model.Rows, visited.Model.Rows)
	assert.Equal(t, whole.Baseline.Rows, visited.Baseline.Rows)
}

func TestAVisitorsErrorEndsTheBacktest(t *testing.T) {
	full := errors.New("the disk is full")
	visits := 0
	plan := backtest.Plan{Dates: threeDates, Visit: func(*backtest.Result) error {
		visits++
		return full
	}}

	_, err := backtest.Evaluate(t.Context(), model.NewForecaster(twoPlaces()), standstill{}, plan)

	assert.ErrorIs(t, err, full)
	assert.Equal(t, 1, visits)
}

// week returns the part of some scores that was forecast in one week.
func week(scores *backtest.Scores, number int) backtest.Scores {
	isOfOther := func(row backtest.Scored) bool { return row.Date != sunday+data.Date(7*number) }
	return backtest.Scores{Model: scores.Model, Rows: slices.DeleteFunc(slices.Clone(scores.Rows), isOfOther)}
}

func TestScoresThatComeAWeekAtATimeAreSummedUpAsAWhole(t *testing.T) {
	a, b := weekly("a", 1, 9, 2, none), weekly("b", 2, none, 4, 6)
	for i := range a.Rows {
		a.Rows[i].AbsoluteError = 10 * a.Rows[i].WIS.Sum()
	}

	var tally backtest.Tally
	var comparison backtest.Comparison
	for number := range 4 {
		ofA, ofB := week(a, number), week(b, number)
		tally.Add(ofA, ofB)
		comparison.Add(&ofA, &ofB, backtest.Filter{}, score.WIS)
	}

	table := tally.Table(1)
	require.Len(t, table, 4)
	assert.Equal(t, 3, table[0].N)
	assert.Equal(t, 2, table[0].Shared)
	assert.InDelta(t, 4, table[0].WIS.Sum(), 1e-12)
	assert.InDelta(t, 20, table[0].MedAE, 1e-12)
	assert.InDelta(t, (1.0+2)/(2+4), table[0].RelativeWIS, 1e-12)

	assert.Equal(t, backtest.Difference{A: 1.5, B: 3, Dates: 2}, comparison.Difference())
}
