package study

import (
	"context"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// quickPresets are all but paper, which is fast's model with a search that takes over ten times as long.
var quickPresets = []string{"fast", "blend", "seasonal"}

// Contest is the backtests of the quick presets on the open data.
type Contest struct {
	Presets   []backtest.Scores   // each under its preset's name
	Sampled   int                 // how many places they are of, or 0 for all
	Standings [Targets][]Standing // by data.Target: the presets in order, then the baseline; nil with nothing to score
}

// Standing sums up one model on the forecasts that all in a contest have made.
type Standing struct {
	Name string
	score.Summary
}

// Contest runs the study's backtest with each quick preset. Data too short for a backtest gives an empty one.
func (s Study) Contest(ctx context.Context, progress func(done, total int)) (*Contest, error) {
	plan, err := s.Plan()
	if err != nil {
		return &Contest{}, nil //nolint:nilerr // the backtest gives the reason
	}

	plan.Locations = s.sampleFor(plan)
	plan.Keep = backtest.KeepScores

	var presets []backtest.Scores
	var baseline backtest.Scores
	for i, name := range quickPresets {
		plan.Progress = func(done, total int) { progress(i*total+done, len(quickPresets)*total) }

		result, err := backtest.Run(ctx, s.Forecaster, presetNamed(name), plan)
		if err != nil {
			return nil, err
		}
		presets = append(presets, result.Model)
		baseline = result.Baseline // any will do, since only forecasts that all have made count
	}

	return &Contest{Presets: presets, Sampled: len(plan.Locations), Standings: standingsOf(append(presets, baseline))}, ctx.Err()
}

// sampleFor returns evenly spaced places if a plan is too large to be run unasked with each preset, and otherwise nil.
// A total is not among them, since it needs the forecasts of all its parts.
func (s Study) sampleFor(plan backtest.Plan) (sample []*data.Location) {
	if !s.keepingOf(plan).onlyTotals {
		return nil
	}

	places := slices.DeleteFunc(s.Snapshot().All(), (*data.Location).IsNation)
	count := min(max(s.mostKept()/len(plan.Dates), 1), len(places))
	for i := range count {
		sample = append(sample, places[i*len(places)/count])
	}
	return sample
}

func presetNamed(name string) model.Settings {
	settings, _ := model.Preset(name) // a test runs each of quickPresets
	return settings
}

// standingsOf sums each model up on the forecasts that all have made, so that none gains by leaving hard ones out.
func standingsOf(models []backtest.Scores) (byTarget [Targets][]Standing) {
	type question struct {
		location  *data.Location
		date, end data.Date
		target    data.Target
	}
	questionOf := func(row *backtest.Scored) question { return question{row.Location, row.Date, row.End, row.Target} }

	answers := map[question]int{}
	for _, m := range models {
		for i := range m.Rows {
			answers[questionOf(&m.Rows[i])]++
		}
	}
	isShared := func(row *backtest.Scored) bool { return answers[questionOf(row)] == len(models) }

	for target := range Targets {
		for _, m := range models {
			summary := m.Summary(backtest.Filter{Target: target, Keep: isShared})
			if summary.N > 0 {
				byTarget[target] = append(byTarget[target], Standing{Name: m.Model, Summary: summary})
			}
		}
	}
	return byTarget
}
