package tune_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/internal/testkit/property"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/model/tune"
)

func TestNoTuningTargetReachesTheCheckedDates(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		dates := []data.Date{data.NewDate(2020, 5, 3)}
		for _, gap := range rapid.SliceOfN(rapid.IntRange(7, 15), 6, 60).Draw(t, "gaps") {
			dates = append(dates, dates[len(dates)-1]+data.Date(gap))
		}

		tuning, checking, err := tune.Split(dates)
		require.NoError(t, err)
		require.GreaterOrEqual(t, min(len(tuning), len(checking)), 2)
		require.LessOrEqual(t, tuning[len(tuning)-1]+7*model.Horizons, checking[0])
	})

	_, _, err := tune.Split([]data.Date{7, 14, 21, 28, 35, 42})
	assert.EqualError(t, err, "tuning needs 7 weekly forecast dates (2 to tune on, a gap of 3, and 2 to check on), "+
		"and there are 6; widen --from and --to")
}

// badStart has a trend that grows twice as fast as the data and never slows, so less of it must be better.
func badStart(t *testing.T, snapshot *data.Snapshot) tune.Search {
	start, _ := model.Preset("fast")
	start.Fit.Members = 10
	start.Trend.Share = 1
	start.Trend.Gain = 2
	start.Trend.Limit = 0.5
	start.Trend.Damping = 1

	dates, err := backtest.Dates(snapshot, data.NewDate(2031, 4, 20), data.NewDate(2031, 9, 1))
	require.NoError(t, err)
	knobs, err := tune.ParseKnobs(start, "trend")
	require.NoError(t, err)

	objective := tune.Objective{
		Forecaster: model.NewForecaster(snapshot),
		Plan:       backtest.Plan{Dates: dates},
		Target:     data.CumulativeCases,
	}
	return tune.Search{Objective: objective, Start: start, Knobs: knobs, Budget: 4}
}

func simulated(t *testing.T) *data.Snapshot {
	snapshot, err := sample.Load()
	require.NoError(t, err)
	return snapshot
}

func TestSearchImprovesWithoutSeeingTheLaterDates(t *testing.T) {
	snapshot := simulated(t)
	outcome, err := badStart(t, snapshot).Run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, 4, outcome.Spent)
	assert.Less(t, outcome.Best.Settings.Trend.Share, 1.0)
	assert.Less(t, outcome.Check.B, outcome.Check.A)

	var altered []data.Location
	for _, l := range snapshot.Parts() {
		other := *l
		other.Cases.Totals = append([]float64{}, l.Cases.Totals...)
		for i := l.Cases.Until(outcome.Checking[0]).Len(); i < l.Cases.Len(); i++ {
			other.Cases.Totals[i] *= 2
		}
		altered = append(altered, other)
	}

	blind, err := badStart(t, data.NewSnapshot("altered", altered)).Run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, outcome.Best, blind.Best)
	assert.NotEqual(t, outcome.Check.B, blind.Check.B)
}

func TestACancelledSearchKeepsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	search := badStart(t, simulated(t))
	search.Budget = 100
	search.Progress = func(tune.Outcome) { cancel() }

	outcome, err := search.Run(ctx)
	require.NoError(t, err)
	assert.True(t, outcome.Cancelled)
	assert.Equal(t, 2, outcome.Spent)
	assert.Less(t, outcome.Best.Score, outcome.Start.Score)
	assert.NotNil(t, outcome.Check)
}

func TestTheVerdictSaysWhenAGainDidNotHold(t *testing.T) {
	outcome := tune.Outcome{Best: tune.Trial{Settings: model.Settings{Preset: "other"}}}
	for want, check := range map[string]backtest.Difference{
		"are clearly worse":                  {A: 1, B: 1.2, Low: 0.1, High: 0.3, Dates: 8},
		"worse than the start, within noise": {A: 1, B: 1.1, Low: -0.1, High: 0.3, Dates: 8},
		"worse than the start, with too few": {A: 1, B: 1.1, Dates: 7},
		"score the same":                     {A: 1, B: 1, Dates: 8},
		"unchecked":                          {},
		"gain there is within noise":         {A: 1, B: 0.9, Low: -0.3, High: 0.1, Dates: 8},
		"they are too few":                   {A: 1, B: 0.9, Dates: 3},
		"The gain held":                      {A: 1, B: 0.9, Low: -0.15, High: -0.05, Dates: 8},
	} {
		outcome.Check = &check
		assert.Contains(t, outcome.Verdict(), want)
	}
}

func TestASweepsPointsAreBacktests(t *testing.T) {
	search := badStart(t, simulated(t))
	search.Horizons = []int{2}
	search.Metric = score.AbsoluteError

	arrivals := 0
	sweep := tune.NewSweep(search.Start, 5, search.Knobs...)
	sweep, err := sweep.Run(t.Context(), search.Objective, func(known tune.Sweep) {
		arrivals++
		assert.Equal(t, arrivals, known.Done())
	})
	require.NoError(t, err)
	require.Equal(t, []string{"0", "0.5", "1"}, sweep.Values[0])

	forecaster := model.NewForecaster(simulated(t))
	result, err := backtest.Run(t.Context(), forecaster, sweep.Trials[1].Settings, search.Plan)
	require.NoError(t, err)
	assert.InEpsilon(t, result.Model.Summary(backtest.Filter{Horizons: []int{2}}).MAE, sweep.Trials[1].Score, 1e-12)
}

func TestDefaultKnobsHaveAnEffect(t *testing.T) {
	for name, want := range map[string]string{
		"fast":  "[windows.1 windows.2 windows.3 anchored noise zeta_min death_days]",
		"blend": "[windows.1 windows.2 windows.3 anchored trend spread_scale kernel_mean deaths_flat spread_deaths]",

		"seasonal": "[widen ridge growth_limit small_count blend_share]",
	} {
		settings, _ := model.Preset(name)
		assert.Equal(t, want, fmt.Sprint(tune.DefaultKnobs(simulated(t), settings, data.Deaths)))
	}
}

func ExampleNewSweep() {
	settings, _ := model.Preset("fast")
	knobs, _ := tune.ParseKnobs(settings, "windows.3", "anchored")
	sweep := tune.NewSweep(settings, 2, knobs...)
	fmt.Println(sweep.Values[0], sweep.Values[1])
	// Output: [8 10 12 14 16 18 20] [0 0.1 0.3 0.5 0.7 0.9 1]
}

func TestARateIsTunedAsCountsAre(t *testing.T) {
	counts, err := sample.Load()
	require.NoError(t, err)

	var places []data.Location
	for _, l := range counts.Parts() {
		shares := data.Observations{Unit: data.Share}
		for day := range l.Cases.Periods() {
			shares.Add(data.Observation{Date: day.Date, Value: max(day.Value, 0) / l.Population})
		}
		places = append(places, data.Location{Code: l.Code, Cases: shares.Series()})
	}

	search := badStart(t, data.NewSnapshot("shares", places))
	search.Target = data.Rate

	found, err := search.Run(t.Context())

	require.NoError(t, err)
	assert.Equal(t, "share WIS", search.String())
	assert.Less(t, found.Best.Settings.Trend.Share, 1.0)
}
