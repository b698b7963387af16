// Package backtest makes forecasts for past dates and scores them, beside the
// hubs' flat baseline and anyone else's.
package backtest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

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

// Result is a backtest of one model.
type Result struct {
	Settings  model.Settings
	Dates     []data.Date
	Forecasts []model.Forecast
	Model     Scores
	Baseline  Scores // on the same forecasts
}

// Run forecasts every location and date of the plan on all cores, and scores
// the model and the baseline on whatever has been reported since.
func Run(ctx context.Context, f *model.Forecaster, s model.Settings, plan Plan) (*Result, error) {
	result, err := RunModel(ctx, f, s, plan)
	if err != nil {
		return nil, err
	}
	flat, err := baselines(ctx, result.Forecasts)
	if err != nil {
		return nil, err
	}
	result.Baseline, err = plan.Judge(f.Snapshot()).scoreForecasts(ctx, BaselineName, flat)
	return result, err
}

// RunModel is Run without the baseline, for callers that try many settings.
func RunModel(ctx context.Context, f *model.Forecaster, s model.Settings, plan Plan) (*Result, error) {
	forecasts, err := f.Forecast(ctx, s, model.Request{Locations: plan.Locations, Dates: plan.Dates, Progress: plan.Progress})
	if err != nil {
		return nil, err
	}
	// With sparse reports, several dates can fall back to the same last report.
	type origin struct {
		location *data.Location
		date     data.Date
	}
	made := make(map[origin]bool, len(forecasts))
	forecasts = slices.DeleteFunc(forecasts, func(f model.Forecast) bool {
		repeated := made[origin{f.Location, f.Date}]
		made[origin{f.Location, f.Date}] = true
		return repeated
	})
	result := &Result{Settings: s, Dates: plan.Dates, Forecasts: forecasts}
	result.Model, err = plan.Judge(f.Snapshot()).scoreForecasts(ctx, s.Preset, forecasts)
	return result, err
}

// Judge returns the judge that scores the plan's forecasts, made from a snapshot.
func (p Plan) Judge(source *data.Snapshot) *Judge {
	if p.Truth == nil {
		return NewJudge(source, nil, p.Raw)
	}
	return NewJudge(p.Truth, source, p.Raw)
}

// Calendar returns every date from which a backtest could forecast: the Sundays
// of daily data, and about one report a week of sparser data.
func Calendar(s *data.Snapshot) []data.Date {
	first, last := s.Span()
	lead := &s.Locations[len(s.Locations)-1] // the nation reports whenever any place does
	reports := lead.Series(lead.Lead(last))
	var dates []data.Date
	for date := (first + 7).Next(time.Sunday); date < last+7; date += 7 {
		known, origin := reports.Until(date), date
		if known.Spacing() > 1 && date-known.Last() < 7 {
			origin = known.Last()
		}
		if origin <= last && origin >= first+7 {
			dates = append(dates, origin)
		}
	}
	return dates
}

// Dates returns the dates of the calendar from one date to another. Without an
// end, they stop at the last whose four weeks can all be scored, or in a short
// series the last whose first week can. Without a start, they are the latest 30.
func Dates(s *data.Snapshot, from, to data.Date) ([]data.Date, error) {
	const usual = 30
	first, last := s.Span()
	if from != 0 && to != 0 && from > to {
		return nil, fmt.Errorf("--from %s is after --to %s; swap them", from, to)
	}
	calendar := Calendar(s)
	until := func(end data.Date) []data.Date {
		return slices.DeleteFunc(slices.Clone(calendar), func(d data.Date) bool { return d < from || d > end })
	}
	scorable := func(days data.Date) []data.Date {
		return slices.DeleteFunc(until(last), func(d data.Date) bool {
			return model.ScheduleOf(&s.Locations[len(s.Locations)-1], d).Ends[0]+days > last
		})
	}
	dates := until(to)
	if to == 0 {
		if dates = scorable(21); len(dates) == 0 {
			dates = scorable(0)
		}
	}
	if from == 0 {
		dates = dates[max(0, len(dates)-usual):]
	}
	if len(dates) == 0 && from == 0 && to == 0 {
		return nil, errors.New("a backtest needs a week of reports before a forecast and a week after it; this data is too short")
	} else if len(dates) == 0 {
		return nil, fmt.Errorf("no forecast date lies in that range; the data runs from %s to %s, and a forecast needs a week of it", first, last)
	}
	return dates, nil
}
