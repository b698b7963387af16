// Package backtest makes forecasts for past dates and scores them, beside the
// hubs' flat baseline and anyone else's.
package backtest

import (
	"context"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// Plan says what to forecast and what to score it against.
type Plan struct {
	Locations []*data.Location // nil for all
	Dates     []data.Date
	Truth     *data.Snapshot        // another source, to which forecasts are aligned; nil for the data itself
	Raw       bool                  // score in counts, not per 100,000 people
	Progress  func(done, total int) // optional; called from several goroutines
}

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
	forecasts, err := f.Run(ctx, checkedModel{m}, plan.request())
	if err != nil {
		return nil, err
	}

	plan.Progress = nil // the baseline takes too little time to show
	flat, err := f.Run(ctx, flatModel{}, plan.request())
	if err != nil {
		return nil, err
	}
	if err := checkSchedules(m, forecasts, flat); err != nil {
		return nil, err
	}
	maskMissing(flat, forecasts)

	judge := plan.Judge(f.Snapshot())
	result, err := resultOf(ctx, judge, m, plan, forecasts)
	if err != nil {
		return nil, err
	}

	result.Baseline, err = judge.scoreForecasts(ctx, BaselineName, withoutRepeats(flat))
	if err != nil {
		return nil, err
	}

	return result, nil
}

// Run is [Evaluate] for the model that some settings describe.
func Run(ctx context.Context, f *model.Forecaster, s model.Settings, plan Plan) (*Result, error) {
	m, err := f.Model(s)
	if err != nil {
		return nil, err
	}

	result, err := Evaluate(ctx, f, m, plan)
	if err != nil {
		return nil, err
	}
	result.Settings = s

	return result, nil
}

// RunModel is Run without the baseline, for callers that try many settings.
func RunModel(ctx context.Context, f *model.Forecaster, s model.Settings, plan Plan) (*Result, error) {
	m, err := f.Model(s)
	if err != nil {
		return nil, err
	}

	forecasts, err := f.Run(ctx, checkedModel{m}, plan.request())
	if err != nil {
		return nil, err
	}

	result, err := resultOf(ctx, plan.Judge(f.Snapshot()), m, plan, forecasts)
	if err != nil {
		return nil, err
	}
	result.Settings = s

	return result, nil
}

func (p Plan) request() model.Request {
	return model.Request{Locations: p.Locations, Dates: p.Dates, Progress: p.Progress}
}

// resultOf scores a model's forecasts, and leaves the baseline and the settings to the caller.
func resultOf(ctx context.Context, j *Judge, m model.Model, plan Plan, forecasts []model.Forecast) (*Result, error) {
	forecasts = withoutRepeats(forecasts)

	scores, err := j.scoreForecasts(ctx, m.Name(), forecasts)
	if err != nil {
		return nil, err
	}

	return &Result{Dates: plan.Dates, Forecasts: forecasts, Model: scores}, nil
}

// checkSchedules makes sure that a model forecast the same weeks as the baseline, so that their scores compare.
func checkSchedules(m model.Model, forecasts, flat []model.Forecast) error {
	for i := range forecasts {
		if forecasts[i].Schedule != flat[i].Schedule {
			return fmt.Errorf("the model %s forecast the wrong weeks for %s from %s; take them from model.ScheduleOf",
				m.Name(), flat[i].Location.Code, flat[i].Date)
		}
	}

	return nil
}

// maskMissing takes away the baseline's outlook wherever the model has none.
func maskMissing(flat, forecasts []model.Forecast) {
	for i := range forecasts {
		for m := range forecasts[i].Outlooks {
			missing := forecasts[i].Outlooks[m].Missing
			if missing != "" {
				flat[i].Outlooks[m] = model.Outlook{Missing: missing}
			}
		}
	}
}

// withoutRepeats keeps, in place, the first forecast of each location and date.
// With sparse reports, several dates can fall back to the same last report.
func withoutRepeats(forecasts []model.Forecast) []model.Forecast {
	type origin struct {
		location *data.Location
		date     data.Date
	}

	seen := make(map[origin]bool, len(forecasts))
	isRepeat := func(f model.Forecast) bool {
		o := origin{location: f.Location, date: f.Date}
		repeated := seen[o]
		seen[o] = true

		return repeated
	}

	return slices.DeleteFunc(forecasts, isRepeat)
}
