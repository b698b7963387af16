package backtest_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// standstill is a model that expects no more cases after the last that it is shown, and forecasts no deaths.
type standstill struct {
	daysLate data.Date // by which its first week misses the schedule
	failure  error
}

func (standstill) Name() string { return "standstill" }

func (s standstill) Forecast(_ context.Context, r model.Round) ([]model.Forecast, error) {
	forecasts := make([]model.Forecast, len(r.Locations))

	for i, l := range r.Locations {
		f := &forecasts[i]
		f.Schedule = model.ScheduleOf(l, r.Date)
		f.Ends[0] += s.daysLate
		f.Outlooks[data.Deaths].Missing = "it knows only cases"

		for week := range model.Horizons {
			for level := range model.Levels() {
				f.Outlooks[data.Cases].Cumulative[week][level] = l.Cases.Latest(l.Cases.Last())
			}
		}
	}

	return forecasts, s.failure
}

func evaluate(t *testing.T, snapshot *data.Snapshot, plan backtest.Plan) *backtest.Result {
	t.Helper()

	result, err := backtest.Evaluate(t.Context(), model.NewForecaster(snapshot), standstill{}, plan)
	require.NoError(t, err)

	return result
}

func TestAnyModelIsScoredBesideTheBaseline(t *testing.T) {
	snapshot := snapshotOf(
		data.Location{Code: "a", Cases: steady(41, 0, 10), Deaths: steady(41, 0, 1)},
		data.Location{Code: "b", Cases: steady(41, 0, 30), Deaths: steady(41, 0, 1)},
	)
	plan := backtest.Plan{Dates: []data.Date{sunday + 14, sunday + 21}}

	result := evaluate(t, snapshot, plan)
	assert.Equal(t, plan.Dates, result.Dates)
	assert.Len(t, result.Forecasts, 4)
	assert.Equal(t, "standstill", result.Model.Model)
	assert.Equal(t, "baseline", result.Baseline.Model)

	// It misses 20 cases a day on average, and the flat line misses none.
	for week, days := range []float64{6, 13, 20, 27} {
		assert.InDelta(t, 20*days, of(result.Model, data.CumulativeCases, week+1).MAE, 1e-9)
		assert.InDelta(t, 20*7, of(result.Model, data.IncidentCases, week+1).MAE, 1e-9)
		assert.InDelta(t, 0, of(result.Baseline, data.CumulativeCases, week+1).WIS.Sum(), 1e-4)
		assert.Zero(t, of(result.Baseline, data.IncidentCases, week+1).WIS.Sum())
	}

	// Two places and two targets, of which the later date's fourth week has not ended.
	for _, scores := range []backtest.Scores{result.Model, result.Baseline} {
		assert.Len(t, scores.Rows, 2*2*7, scores.Model)
		assert.Equal(t, 2*2, scores.Unscored, scores.Model)
		assert.Zero(t, of(scores, data.CumulativeDeaths).N, "%s, where the model has no outlook", scores.Model)
	}

	plan.Locations = snapshot.All()[1:]
	result = evaluate(t, snapshot, plan)
	assert.InDelta(t, 30*7, of(result.Model, data.IncidentCases).MAE, 1e-9)
	assert.Len(t, result.Baseline.Rows, 2*7)
}

func TestDatesThatFallBackToOneReportCountOnce(t *testing.T) {
	snapshot := onePlace(0, reports(sunday, 7, ones(10)...))
	result := evaluate(t, snapshot, backtest.Plan{Dates: []data.Date{sunday + 21, sunday + 23, sunday + 28}})

	require.Len(t, result.Forecasts, 2)
	assert.Equal(t, sunday+21, result.Forecasts[0].Date)
	assert.Equal(t, sunday+28, result.Forecasts[1].Date)
	assert.Equal(t, 2*4, of(result.Model, data.IncidentCases).N)
	assert.Equal(t, 2*4, of(result.Baseline, data.IncidentCases).N)
}

func TestEvaluateReportsWhatWentWrong(t *testing.T) {
	f := model.NewForecaster(onePlace(0, steady(41, 0, 10)))
	plan := backtest.Plan{Dates: []data.Date{sunday + 14}}

	failure := errors.New("out of order")
	_, err := backtest.Evaluate(t.Context(), f, standstill{failure: failure}, plan)
	assert.ErrorIs(t, err, failure)

	_, err = backtest.Evaluate(t.Context(), f, standstill{daysLate: 1}, plan)
	assert.ErrorContains(t, err, "standstill forecast the wrong weeks for x from 2024-01-21")

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = backtest.Evaluate(cancelled, f, standstill{}, plan)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestRunAndRunModelDifferOnlyInTheBaseline(t *testing.T) {
	f := model.NewForecaster(snapshotOf(data.Location{Code: "x", Cases: steady(60, 0, 100), Deaths: steady(60, 0, 1)}))
	settings, err := model.Preset("fast")
	require.NoError(t, err)

	var finished atomic.Int64
	plan := backtest.Plan{Dates: []data.Date{sunday + 21, sunday + 28}}
	plan.Progress = func(done, total int) {
		if done == total {
			finished.Add(1)
		}
	}

	both, err := backtest.Run(t.Context(), f, settings, plan)
	require.NoError(t, err)
	assert.EqualValues(t, 1, finished.Load(), "progress reaches its end once")
	assert.Equal(t, settings, both.Settings)
	assert.Equal(t, "fast", both.Model.Model)
	assert.Len(t, both.Model.Rows, 2*4*4)
	assert.Len(t, both.Baseline.Rows, 2*4*4)

	alone, err := backtest.RunModel(t.Context(), f, settings, plan)
	require.NoError(t, err)
	both.Baseline = backtest.Scores{}
	assert.Equal(t, both, alone)
}

func TestInvalidSettingsAreRefused(t *testing.T) {
	f := model.NewForecaster(onePlace(0, steady(41, 0, 10)))
	invalid := model.Settings{}

	_, err := backtest.Run(t.Context(), f, invalid, backtest.Plan{})
	assert.EqualError(t, err, invalid.Validate().Error())

	_, err = backtest.RunModel(t.Context(), f, invalid, backtest.Plan{})
	assert.EqualError(t, err, invalid.Validate().Error())
}
