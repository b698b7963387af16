package backtest

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model"
)

// trial is one backtest. It goes a date at a time, so that it need hold no more than its plan keeps.
type trial struct {
	forecaster   *model.Forecaster
	model        model.Model
	settings     model.Settings
	plan         Plan
	withBaseline bool

	judge  *Judge
	places map[*data.Location]place // of the plan's locations
}

// round is the forecasts from one date, before they are scored.
type round struct {
	date      data.Date
	forecasts []model.Forecast
	known     map[string]*data.Location // by code, as the model saw them; none for a date that was reported too late
}

func (t trial) run(ctx context.Context) (*Result, error) {
	if t.plan.Locations == nil {
		t.plan.Locations = t.forecaster.Snapshot().All()
	}
	t.judge = t.plan.Judge(t.forecaster.Snapshot())
	t.places = t.judge.placesOf(t.plan.Locations)

	progress := newProgress(t.plan)
	forecast := func(ctx context.Context, i int) (round, error) {
		return t.forecast(ctx, t.plan.Dates[i], progress.ofRound(i))
	}

	result := t.emptyResult(t.plan.Dates)
	seen := origins{}
	score := func(i int, r round) error {
		r.forecasts = seen.dropRepeats(r.forecasts)

		part, err := t.score(ctx, r)
		if err != nil {
			return err
		}
		result.add(part, t.plan.Keep, len(t.plan.Dates)-i)

		if t.plan.Visit == nil {
			return nil
		}
		return t.plan.Visit(part)
	}

	if err := parallel.InOrder(ctx, len(t.plan.Dates), t.roundsAtOnce(), forecast, score); err != nil {
		return nil, err
	}

	return result, nil
}

// roundsAtOnce is how many dates are forecast side by side. A model spreads a round's places over
// the cores, but some of its work is for one core only. Large rounds would take too much memory.
func (t trial) roundsAtOnce() int {
	const mostForecasts = 2000

	return min(1+mostForecasts/max(len(t.plan.Locations), 1), runtime.GOMAXPROCS(0))
}

func (t trial) emptyResult(dates []data.Date) *Result {
	result := &Result{Settings: t.settings, Dates: dates, Model: t.judge.scoresOf(t.model.Name(), nil)}
	if t.withBaseline {
		result.Baseline = t.judge.scoresOf(BaselineName, nil)
	}

	return result
}

func (t trial) forecast(ctx context.Context, date data.Date, progress func(done, total int)) (round, error) {
	checked := checkedModel{Model: t.model, known: make(map[string]*data.Location, len(t.plan.Locations))}
	request := model.Request{Locations: t.plan.Locations, Dates: []data.Date{date}, Progress: progress}

	forecasts, err := t.forecaster.Run(ctx, checked, request)
	if err != nil {
		return round{}, err
	}

	r := round{date: date, forecasts: forecasts, known: checked.known}
	if t.withBaseline {
		err = t.checkSchedules(r)
	}

	return r, err
}

// checkSchedules makes sure that a model forecast the weeks that it was asked for, so that scores compare.
func (t trial) checkSchedules(r round) error {
	for i := range r.forecasts {
		f := &r.forecasts[i]
		known := r.known[f.Location.Code]
		if known == nil {
			continue
		}

		if asked := model.ScheduleOf(known, r.date); f.Schedule != asked {
			return fmt.Errorf("the model %s forecast the wrong weeks for %s from %s; take them from model.ScheduleOf",
				t.model.Name(), f.Location.Code, asked.Date)
		}
	}

	return nil
}

func (t trial) score(ctx context.Context, r round) (part *Result, err error) {
	part = t.emptyResult([]data.Date{r.date})
	part.Forecasts = r.forecasts

	own := func(i int) *model.Forecast { return &r.forecasts[i] }
	part.Model, err = t.judge.scoreForecasts(ctx, t.model.Name(), t.places, len(r.forecasts), own)
	if err != nil || !t.withBaseline {
		return part, err
	}

	part.Baseline, err = t.judge.scoreForecasts(ctx, BaselineName, t.places, len(r.forecasts), r.baseline)

	return part, err
}

// baseline returns the baseline's forecast beside one of the model's. It has no outlook where that has none.
func (r round) baseline(i int) *model.Forecast {
	f := r.forecasts[i]

	for m := range f.Outlooks {
		if f.Outlooks[m].Missing == "" {
			f.Outlooks[m] = Baseline(r.known[f.Location.Code], data.Measure(m), f.Schedule)
		}
	}

	return &f
}

// origins are the locations and dates that have been forecast from.
type origins map[origin]bool

type origin struct {
	location *data.Location
	date     data.Date
}

// dropRepeats keeps, in place, the first forecast of each location and date.
// With sparse reports, several dates can fall back to the same last report.
func (seen origins) dropRepeats(forecasts []model.Forecast) []model.Forecast {
	return slices.DeleteFunc(forecasts, func(f model.Forecast) bool {
		o := origin{location: f.Location, date: f.Date}
		isRepeat := seen[o]
		seen[o] = true

		return isRepeat
	})
}

// progress adds up the forecasts made in rounds that run side by side.
type progress struct {
	report func(done, total int)
	places int

	mutex   sync.Mutex
	byRound []int
	done    int
}

func newProgress(plan Plan) *progress {
	return &progress{report: plan.Progress, places: len(plan.Locations), byRound: make([]int, len(plan.Dates))}
}

// ofRound returns what the round with an index reports to, or nil if nobody is watching.
func (p *progress) ofRound(i int) func(done, total int) {
	if p.report == nil {
		return nil
	}

	return func(done, total int) {
		p.mutex.Lock()
		more := max(0, done*p.places/total-p.byRound[i])
		p.byRound[i] += more
		p.done += more
		all := p.done
		p.mutex.Unlock()

		if more > 0 {
			p.report(all, p.places*len(p.byRound))
		}
	}
}
