package tune_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/tune"
)

func fastWith(t *testing.T, pairs ...string) model.Settings {
	s, _ := model.Preset("fast")
	for i := 0; i < len(pairs); i += 2 {
		require.NoError(t, s.Set(pairs[i], pairs[i+1]))
	}
	return s
}

func outcomeOf(start, best model.Settings) tune.Outcome {
	return tune.Outcome{Start: tune.Trial{Settings: start}, Best: tune.Trial{Settings: best}}
}

func TestAnotherSeedIsNeverAGain(t *testing.T) {
	lucky := &backtest.Difference{A: 1, B: 0.9, Low: -0.15, High: -0.05, Dates: 8}

	outcome := outcomeOf(fastWith(t), fastWith(t, "seed", "9"))
	outcome.Check = lucky
	assert.False(t, outcome.Held())
	assert.Equal(t, "Only the seed differs, so any gain is luck.", outcome.Verdict())

	outcome.Best.Settings = fastWith(t, "seed", "9", "noise", "2")
	assert.True(t, outcome.Held())
}

func TestEightDatesAreHeldOutWhereEightAreLeftToTuneOn(t *testing.T) {
	for count, want := range map[int][2]int{7: {2, 2}, 18: {9, 6}, 19: {8, 8}, 20: {9, 8}, 30: {16, 11}} {
		var dates []data.Date
		for week := range count {
			dates = append(dates, data.Date(7*week))
		}

		tuning, checking, err := tune.Split(dates)
		require.NoError(t, err)
		assert.Equal(t, want, [2]int{len(tuning), len(checking)}, "of %d dates", count)
	}
}

func TestAdoptingKeepsLaterChanges(t *testing.T) {
	outcome := outcomeOf(fastWith(t, "windows", "3,5,14"), fastWith(t, "windows", "3,5,18", "noise", "2"))

	adopted, err := outcome.Adopt(fastWith(t, "windows", "4,5,14", "members", "7", "noise", "9"))
	require.NoError(t, err)
	assert.Equal(t, fastWith(t, "windows", "4,5,18", "members", "7", "noise", "2"), adopted)

	adopted, err = outcome.Adopt(fastWith(t, "windows", "6,9"))
	require.NoError(t, err)
	assert.Equal(t, outcome.Best.Settings, adopted, "lists of different lengths have no parts in common")
}

// scoredBy gives a sweep's trials that have no score the distance of their settings from a target.
func scoredBy(sweep tune.Sweep, distance func(model.Settings) float64) tune.Sweep {
	for i, trial := range sweep.Trials {
		if math.IsNaN(trial.Score) {
			sweep.Trials[i].Score = distance(trial.Settings)
		}
	}
	return sweep
}

func fromThirdWindow(best float64) func(model.Settings) float64 {
	return func(s model.Settings) float64 {
		return math.Abs(float64(s.Fit.Windows[2])-best) + math.Abs(float64(s.Fit.Windows[0])-3)
	}
}

func TestASweepIsExtendedPastItsBest(t *testing.T) {
	start := fastWith(t, "windows", "3,5,20")
	knobs, err := tune.ParseKnobs(start, "windows.3", "windows.1")
	require.NoError(t, err)

	for name, c := range map[string]struct {
		knobs       []tune.Knob
		best        float64
		first, last string
	}{
		"upwards":      {knobs[:1], 29, "14", "32"},
		"downwards":    {knobs[:1], 11, "8", "26"},
		"in a heatmap": {knobs, 25, "17", "26"},
	} {
		sweep := tune.NewSweep(start, 1, c.knobs...)
		assert.Empty(t, sweep.AtEdge(), "%s: nothing is scored yet", name)

		sweep = scoredBy(sweep, fromThirdWindow(c.best))
		assert.Equal(t, knobs[:1], sweep.AtEdge(), name)

		extended := sweep.Extended()
		values := extended.Values[0]
		assert.Equal(t, []string{c.first, c.last}, []string{values[0], values[len(values)-1]}, name)
		assert.Equal(t, sweep.Values[1], extended.Values[1], name)
		assert.Equal(t, len(sweep.Trials), extended.Done(), "%s: the scores are kept", name)
		assert.Equal(t, start, extended.Trials[extended.Start].Settings, name)

		extended = scoredBy(extended, fromThirdWindow(c.best))
		assert.Zero(t, extended.Trials[extended.Best()].Score, name)
		assert.Empty(t, extended.AtEdge(), name)
	}
}

func TestTheEndOfASettingIsNoEdge(t *testing.T) {
	start := fastWith(t, "trend", "0.5")
	knobs, err := tune.ParseKnobs(start, "trend")
	require.NoError(t, err)

	sweep := scoredBy(tune.NewSweep(start, 1, knobs...), func(s model.Settings) float64 { return s.Trend.Share })

	require.Zero(t, sweep.Best())
	assert.Empty(t, sweep.AtEdge())
	assert.Equal(t, sweep, sweep.Extended())
}

// Both places are forecast alike. The second starts late, so that skip_last takes its only, and poor, forecast away.
func TestNoTrialGainsByLeavingAForecastOut(t *testing.T) {
	first := data.NewDate(2024, 1, 7)
	daily := func(from data.Date, count func(day data.Date) float64) data.Series {
		var reports data.Observations
		for day := from; day < 120; day++ {
			reports.Add(data.Observation{Date: first + day, Value: count(day)})
		}
		return reports.Series()
	}
	snapshot := &data.Snapshot{Locations: []data.Location{
		{Code: "early", Cases: daily(0, func(day data.Date) float64 { return float64(100 + day%5) })},
		{Code: "late", Cases: daily(40, func(day data.Date) float64 { return float64(day * day * day) })},
	}}
	objective := tune.Objective{Forecaster: model.NewForecaster(snapshot), Plan: backtest.Plan{Dates: []data.Date{first + 49}}}

	start := fastWith(t)
	knobs, err := tune.ParseKnobs(start, "skip_last")
	require.NoError(t, err)
	sweep, err := tune.NewSweep(start, 1, knobs...).Run(t.Context(), objective, nil)
	require.NoError(t, err)

	skipping := sweep.Trials[len(sweep.Trials)-1]
	require.Equal(t, model.Horizons, skipping.Lacks)

	objective.Plan.Locations = snapshot.All()[:1]
	early, err := tune.NewSweep(start, 1, knobs...).Run(t.Context(), objective, nil)
	require.NoError(t, err)

	ratio := early.Trials[len(early.Trials)-1].Score / early.Trials[early.Start].Score
	assert.InEpsilon(t, ratio, skipping.Score/sweep.Trials[sweep.Start].Score, 1e-9)
}
