package model

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"epicovda/data"
	"epicovda/internal/parallel"
)

// Forecaster makes forecasts from one snapshot, which must not change. It
// remembers fitted curves, in at most 80 MB, so that a setting outside
// [FitSettings] costs no new fit, and a new window only that window's. It is
// safe for concurrent use.
type Forecaster struct {
	snapshot *data.Snapshot
	indexOf  map[*data.Location]int
	caches   *caches
}

// NewForecaster returns a forecaster for a snapshot.
func NewForecaster(snapshot *data.Snapshot) *Forecaster {
	indexOf := make(map[*data.Location]int, len(snapshot.Locations))
	for i, l := range snapshot.All() {
		indexOf[l] = i
	}

	return &Forecaster{snapshot: snapshot, indexOf: indexOf, caches: newCaches()}
}

// Snapshot returns the data that the forecasts are made from.
func (f *Forecaster) Snapshot() *data.Snapshot { return f.snapshot }

// Fits returns how many curves have been fitted so far.
func (f *Forecaster) Fits() int { return int(f.caches.fitted.Load()) }

// Model returns the model that the settings describe, or says what is wrong with them.
func (f *Forecaster) Model(s Settings) (Model, error) {
	return f.explainer(s)
}

// explainer is a model that can show its steps.
type explainer interface {
	Model

	// explain makes the forecast of a round that has one location.
	explain(ctx context.Context, r Round) (*Detail, error)
}

func (f *Forecaster) explainer(s Settings) (explainer, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}

	return newEpiCovDA(s, f.caches), nil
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
	m, err := f.Model(s)
	if err != nil {
		return nil, err
	}

	return f.Run(ctx, m, r)
}

// Explain makes one forecast, the same as Forecast does, with daily quantiles and its steps.
func (f *Forecaster) Explain(ctx context.Context, s Settings, l *data.Location, date data.Date) (*Detail, error) {
	m, err := f.explainer(s)
	if err != nil {
		return nil, err
	}

	detail, err := m.explain(ctx, f.round(date, []*data.Location{l}))
	if err != nil {
		return nil, err
	}
	detail.Location = l

	return detail, nil
}

// Run is Forecast for any model. On each date the model is shown only what was known then.
func (f *Forecaster) Run(ctx context.Context, m Model, r Request) ([]Forecast, error) {
	if r.Locations == nil {
		r.Locations = f.snapshot.All()
	}

	places := len(r.Locations)
	forecasts := make([]Forecast, len(r.Dates)*places)
	run := func(i int, progress func(done, total int)) error {
		round := f.round(r.Dates[i], r.Locations)
		round.Progress = progress

		made, err := m.Forecast(ctx, round)
		if err != nil {
			return err
		}
		if len(made) != places {
			return fmt.Errorf("the model %s made %d forecasts for %d locations", m.Name(), len(made), places)
		}

		for j, l := range r.Locations {
			forecasts[i*places+j] = made[j]
			forecasts[i*places+j].Location = l
		}

		return nil
	}

	// A model spreads a round's places over the cores. With too few places for that, rounds run side by side.
	runAll := oneByOne
	if places < runtime.GOMAXPROCS(0) {
		runAll = sideBySide
	}
	if err := runAll(ctx, r, run); err != nil {
		return nil, err
	}

	return forecasts, nil
}

// runRound runs the round of the date with an index.
type runRound func(i int, progress func(done, total int)) error

func oneByOne(ctx context.Context, r Request, run runRound) error {
	places := len(r.Locations)

	for i := range r.Dates {
		var progress func(done, total int)
		if r.Progress != nil {
			progress = func(done, total int) { r.Progress(i*places+done*places/total, len(r.Dates)*places) }
		}

		if err := ctx.Err(); err != nil {
			return err
		}
		if err := run(i, progress); err != nil {
			return err
		}
	}

	return ctx.Err()
}

func sideBySide(ctx context.Context, r Request, run runRound) error {
	failures := make([]error, len(r.Dates))
	err := parallel.For(ctx, len(r.Dates), r.Progress, func(i int) { failures[i] = run(i, nil) })

	return cmp.Or(err, cmp.Or(failures...))
}

// round returns what was known on a date, and the locations to forecast within that.
func (f *Forecaster) round(date data.Date, locations []*data.Location) Round {
	known := *f.snapshot
	known.Locations = make([]data.Location, len(f.snapshot.Locations))
	for i, l := range f.snapshot.Locations {
		known.Locations[i] = until(l, date)
	}

	round := Round{Date: date, Known: &known, Locations: make([]*data.Location, len(locations))}
	for i, l := range locations {
		if index, found := f.indexOf[l]; found {
			round.Locations[i] = &known.Locations[index]
		} else {
			round.Locations[i] = new(until(*l, date))
		}
	}

	return round
}

func until(l data.Location, date data.Date) data.Location {
	l.Cases = l.Cases.Until(date)
	l.Deaths = l.Deaths.Until(date)

	return l
}
