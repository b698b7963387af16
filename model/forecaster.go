package model

import (
	"context"
	"sync/atomic"
	"unique"

	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/icc"
)

// Forecaster makes forecasts from one snapshot, which must not change. It
// remembers fitted curves, in at most 80 MB, so that a setting outside
// [FitSettings] costs no new fit, and a new window only that window's. It is
// safe for concurrent use.
type Forecaster struct {
	snapshot  *data.Snapshot
	fits      *cache[fitKey, []icc.Curve]
	hindcasts *cache[hindcastKey, [2][]float64]
	fitted    atomic.Int64
}

type fitKey struct {
	settings   unique.Handle[FitSettings] // without the windows
	location   *data.Location
	date       data.Date
	slot, days int
}

type hindcastKey struct {
	settings unique.Handle[Settings]
	location *data.Location
	date     data.Date
}

// NewForecaster returns a forecaster for a snapshot.
func NewForecaster(snapshot *data.Snapshot) *Forecaster {
	const entryBytes = 256
	return &Forecaster{
		snapshot:  snapshot,
		fits:      newCache[fitKey](64<<20, func(curves []icc.Curve) int { return entryBytes + 32*len(curves) }),
		hindcasts: newCache[hindcastKey](12<<20, func(c [2][]float64) int { return entryBytes + 8*(len(c[0])+len(c[1])) }),
	}
}

// Snapshot returns the data that the forecasts are made from.
func (f *Forecaster) Snapshot() *data.Snapshot { return f.snapshot }

// Fits returns how many curves have been fitted so far.
func (f *Forecaster) Fits() int { return int(f.fitted.Load()) }

// plan is what all forecasts with the same settings share.
type plan struct {
	*Forecaster
	settings    Settings
	fitSettings unique.Handle[FitSettings]
	kernels     kernels
	tQuantiles  Quantiles

	past         *plan // for the model's own recent errors
	pastSettings unique.Handle[Settings]
}

func (f *Forecaster) newPlan(s Settings) *plan {
	fit := s.Fit
	fit.Windows, fit.WeeklyWindows = Windows{}, Windows{}
	p := &plan{Forecaster: f, settings: s, fitSettings: unique.Make(fit), kernels: newKernels(&s.Deaths)}
	if s.Spread.Model == "relative" {
		for i, level := range levels {
			p.tQuantiles[i] = distuv.StudentsT{Sigma: 1, Nu: s.Spread.Freedom}.Quantile(level)
		}
		// Only the mean of a past forecast is needed, and a few members give that.
		s.Fit.Members, s.Spread = min(s.Fit.Members, 6), SpreadSettings{}
		p.past, p.pastSettings = f.newPlan(s), unique.Make(s)
	}
	return p
}

// hindcast returns the daily centres that the model would have forecast on an earlier date.
func (p *plan) hindcast(l *data.Location, date data.Date) [2][]float64 {
	return p.hindcasts.get(hindcastKey{p.pastSettings, l, date}, func() [2][]float64 {
		j := p.past.newJob(l, Schedule{date, [Horizons]data.Date{date + 7, date + 14, date + 21, date + 28}}, nil)
		defer j.finish()
		return j.centres()
	})
}

// Request names the forecasts to make: one for each location and date.
type Request struct {
	Locations []*data.Location // of the forecaster's snapshot; nil for all
	Dates     []data.Date
	Progress  func(done, total int) // optional; called from several goroutines
}

// Forecast makes forecasts on all cores, and returns them by date, then by
// location. One that cannot be made says why in its outlooks. The error is for
// invalid settings or a cancelled context.
func (f *Forecaster) Forecast(ctx context.Context, s Settings, r Request) ([]Forecast, error) {
	return f.run(ctx, s, r, nil)
}

// Detail is a forecast with the steps that led to it.
type Detail struct {
	Forecast
	Reports     [2]Reports   // by data.Measure
	Fitted      data.Measure // what the curves were fitted to
	Members     []Member     // none for a nation that is the sum of its parts
	Delay       *Delay       // nil where deaths are not derived from cases
	KernelRatio float64      // deaths per convolved case, with deaths=kernel

	wantsMembers bool
}

// Explain makes one forecast, the same as Forecast does, with daily quantiles and its steps.
func (f *Forecaster) Explain(ctx context.Context, s Settings, l *data.Location, date data.Date) (*Detail, error) {
	detail := &Detail{wantsMembers: true}
	forecasts, err := f.run(ctx, s, Request{Locations: []*data.Location{l}, Dates: []data.Date{date}}, detail)
	if err != nil {
		return nil, err
	}
	detail.Forecast = forecasts[0]
	return detail, nil
}

// task is one location on one schedule, which several results may need.
type task struct {
	location *data.Location
	schedule Schedule
}

func (f *Forecaster) run(ctx context.Context, s Settings, r Request, detail *Detail) ([]Forecast, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if r.Locations == nil {
		r.Locations = f.snapshot.All()
	}
	p, forecasts := f.newPlan(s), make([]Forecast, 0, len(r.Dates)*len(r.Locations))
	var tasks []task
	var results []*[2]Outlook
	resultOf := map[task]*[2]Outlook{}
	need := func(t task, into *[2]Outlook) {
		if resultOf[t] == nil {
			if into == nil {
				into = new([2]Outlook)
			}
			resultOf[t], tasks, results = into, append(tasks, t), append(results, into)
		}
	}
	var sums []*Forecast
	for _, date := range r.Dates {
		for _, l := range r.Locations {
			forecasts = append(forecasts, Forecast{Location: l, Schedule: ScheduleOf(l, date)})
			if forecast := &forecasts[len(forecasts)-1]; p.sumsParts(l, forecast.Date) {
				sums = append(sums, forecast)
			} else {
				need(task{l, forecast.Schedule}, &forecast.Outlooks)
			}
		}
	}
	parts := f.snapshot.Parts()
	for _, nation := range sums {
		for _, part := range parts {
			need(task{part, nation.Schedule}, nil)
		}
	}
	err := parallel.For(ctx, len(tasks), r.Progress, func(i int) {
		own := detail
		if detail != nil && sums != nil {
			own = new(Detail)
		}
		j := p.newJob(tasks[i].location, tasks[i].schedule, own)
		defer j.finish()
		j.increases(results[i])
	})
	if err != nil {
		return nil, err
	}
	for i := range forecasts {
		if result := resultOf[task{forecasts[i].Location, forecasts[i].Schedule}]; result != nil && result != &forecasts[i].Outlooks {
			forecasts[i].Outlooks = *result
		}
	}
	for _, nation := range sums {
		p.addUp(nation, parts, func(part *data.Location) *[2]Outlook { return resultOf[task{part, nation.Schedule}] }, detail)
	}
	for i := range forecasts {
		for m := range forecasts[i].Outlooks {
			forecasts[i].Outlooks[m].addReported()
		}
	}
	return forecasts, nil
}
