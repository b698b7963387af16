// Package tune looks for better settings by backtests: sweeps of one or two
// settings, and a search that is checked on dates that it never saw.
package tune

import (
	"context"
	"fmt"
	"math"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Objective is the number to make small: a mean score over a backtest.
type Objective struct {
	Forecaster *model.Forecaster
	Plan       backtest.Plan
	Target     data.Target
	Metric     score.Metric
	Horizons   []int // nil for all
}

func (o Objective) filter() backtest.Filter {
	return backtest.Filter{Target: o.Target, Horizons: o.Horizons}
}

// String names the objective, as in "deaths WIS".
func (o Objective) String() string {
	name := o.Forecaster.Snapshot().Label(o.Target.Measure()) + " " + o.Metric.String()

	switch len(o.Horizons) {
	case 0:
		return name
	case 1:
		return fmt.Sprintf("%s, week %d", name, o.Horizons[0])
	}
	return fmt.Sprintf("%s, weeks %v", name, o.Horizons)
}

// Trial is one backtest, scored on the forecasts that the start of its sweep or search makes.
type Trial struct {
	Settings model.Settings
	Score    float64 // +Inf for settings that are at odds with each other, or make none of those forecasts

	// Lacks is how many of those forecasts it does not make. Score is then the start's, times their ratio on the rest.
	Lacks int
}

// yardstick is the trial that others are measured against, so that none gains by leaving hard forecasts out.
type yardstick struct {
	Trial
	scores backtest.Scores
}

// backtest scores some settings, and keeps no forecasts.
func (o Objective) backtest(ctx context.Context, s model.Settings) (*backtest.Result, error) {
	o.Plan.Keep = backtest.KeepScores
	return backtest.RunModel(ctx, o.Forecaster, s, o.Plan)
}

// begin scores the settings that a sweep or a search starts from.
func (o Objective) begin(ctx context.Context, s model.Settings) (yardstick, error) {
	result, err := o.backtest(ctx, s)
	if err != nil {
		return yardstick{}, err
	}

	mean := result.Model.Mean(o.filter(), o.Metric)
	if math.IsNaN(mean) {
		return yardstick{}, fmt.Errorf("no forecast of %s can be scored on these dates; "+
			"pick another target, or other dates", o)
	}

	start := yardstick{Trial: Trial{Settings: s, Score: mean}}
	for row := range result.Model.Select(o.filter()) {
		start.scores.Rows = append(start.scores.Rows, *row)
	}
	return start, nil
}

// try scores the settings by a backtest.
func (o Objective) try(ctx context.Context, s model.Settings, start yardstick) (Trial, error) {
	if s == start.Settings {
		return start.Trial, nil
	}

	trial := Trial{Settings: s, Score: math.Inf(1)}
	if s.Validate() != nil {
		return trial, nil //nolint:nilerr // one impossible point does not end a search
	}

	result, err := o.backtest(ctx, s)
	if err != nil {
		return Trial{}, err
	}

	var own, starts, count float64
	for ofStart, row := range backtest.Pairs(&start.scores, &result.Model) {
		starts += o.Metric.Of(&ofStart.Score)
		own += o.Metric.Of(&row.Score)
		count++
	}

	trial.Lacks = len(start.scores.Rows) - int(count)
	if trial.Lacks == 0 {
		trial.Score = own / count
	} else if starts > 0 {
		trial.Score = start.Score * own / starts
	}
	return trial, nil
}
