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

// Trial is one backtest.
type Trial struct {
	Settings model.Settings
	Score    float64 // +Inf for settings that are at odds with each other
}

// try scores the settings by a backtest.
func (o Objective) try(ctx context.Context, s model.Settings) (Trial, error) {
	if s.Validate() != nil {
		impossible := Trial{Settings: s, Score: math.Inf(1)}
		return impossible, nil //nolint:nilerr // one impossible point does not end a search
	}

	result, err := backtest.RunModel(ctx, o.Forecaster, s, o.Plan)
	if err != nil {
		return Trial{}, err
	}

	mean := result.Model.Mean(o.filter(), o.Metric)
	if math.IsNaN(mean) {
		return Trial{}, fmt.Errorf("no forecast of %s can be scored on these dates; "+
			"pick another target, or other dates", o)
	}
	return Trial{Settings: s, Score: mean}, nil
}
