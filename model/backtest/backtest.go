// Package backtest makes forecasts for past dates and scores them, beside the
// hubs' flat baseline and anyone else's.
package backtest

import (
	"context"

	"epicovda/data"
	"epicovda/internal/grow"
	"epicovda/model"
)

// Plan says what to forecast and what to score it against.
type Plan struct {
	Locations []*data.Location // nil for all
	Dates     []data.Date
	Truth     *data.Snapshot        // another source, to which forecasts are aligned; nil for the data itself
	Raw       bool                  // score in counts, not per 100,000 people
	Progress  func(done, total int) // optional; called from several goroutines

	Keep Keep

	// Visit, if set, is given each date's own forecasts and scores as they come in: in the
	// order of Dates, and on the caller's goroutine. Its error ends the backtest.
	Visit func(*Result) error
}

// Keep says what a [Result] holds. A forecast takes 3 KB, and so do its scores with the baseline's.
type Keep int

// What a result can hold.
const (
	KeepAll     Keep = iota
	KeepScores       // and no Forecasts
	KeepNothing      // no Forecasts and no Rows, for a plan that Visits them
)

// Judge returns the judge that scores the plan's forecasts, made from a snapshot.
func (p Plan) Judge(source *data.Snapshot) *Judge {
	if p.Truth == nil {
		return NewJudge(source, nil, p.Raw)
	}

	return NewJudge(p.Truth, source, p.Raw)
}

// Result is a backtest of one model.
type Result struct {
	Settings  model.Settings // zero from [Evaluate], which is given none
	Dates     []data.Date
	Forecasts []model.Forecast
	Model     Scores
	Baseline  Scores // on the same forecasts
}

// Evaluate runs a model on every location and date of the plan, and scores it
// and the baseline on whatever has been reported since. It refuses forecasts of
// other places or weeks than were asked for, and quantiles that are not finite or not sorted.
func Evaluate(ctx context.Context, f *model.Forecaster, m model.Model, plan Plan) (*Result, error) {
	return trial{forecaster: f, model: m, plan: plan, withBaseline: true}.run(ctx)
}

// Run is [Evaluate] for the model that some settings describe.
func Run(ctx context.Context, f *model.Forecaster, s model.Settings, plan Plan) (*Result, error) {
	m, err := f.Model(s)
	if err != nil {
		return nil, err
	}

	return trial{forecaster: f, model: m, settings: s, plan: plan, withBaseline: true}.run(ctx)
}

// RunModel is Run without the baseline, for callers that try many settings.
func RunModel(ctx context.Context, f *model.Forecaster, s model.Settings, plan Plan) (*Result, error) {
	m, err := f.Model(s)
	if err != nil {
		return nil, err
	}

	return trial{forecaster: f, model: m, settings: s, plan: plan}.run(ctx)
}

// add appends what is to be kept of one date's result. So many dates are left, with this one.
func (r *Result) add(part *Result, keep Keep, datesLeft int) {
	r.Model.Unscored += part.Model.Unscored
	r.Baseline.Unscored += part.Baseline.Unscored

	if keep != KeepNothing {
		r.Model.Rows = grow.Append(r.Model.Rows, part.Model.Rows, datesLeft)
		r.Baseline.Rows = grow.Append(r.Baseline.Rows, part.Baseline.Rows, datesLeft)
	}
	if keep == KeepAll {
		r.Forecasts = grow.Append(r.Forecasts, part.Forecasts, datesLeft)
	}
}
