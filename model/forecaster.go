package model

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/internal/cache"
)

// Forecaster makes forecasts from one snapshot, which must not change. Where that has versions, each
// forecast sees what was public then; [data.Snapshot.Revised] gives all the latest values instead.
//
// It remembers fitted curves, so that a setting outside [FitSettings] costs no new
// fit, and a new window only that window's. Of more than 64 MB of them, it fits
// the rest again. It is safe for concurrent use.
type Forecaster struct {
	snapshot *data.Snapshot
	indexOf  *map[*data.Location]int // a pointer, so that a Forecaster can still be compared
	caches   *caches

	hasVersions bool
	versions    *cache.Cache[data.Date, *data.Snapshot] // by their day
}

// NewForecaster returns a forecaster for a snapshot.
func NewForecaster(snapshot *data.Snapshot) *Forecaster {
	indexOf := make(map[*data.Location]int, len(snapshot.Locations))
	for i, l := range snapshot.All() {
		indexOf[l] = i
	}

	return &Forecaster{
		snapshot:    snapshot,
		indexOf:     &indexOf,
		caches:      newCaches(len(snapshot.Locations), curvesLimit),
		hasVersions: snapshot.HasVersions(),
		versions:    newVersionCache(),
	}
}

// Forgetful returns a forecaster of the same snapshot that remembers no curves, for forecasts that are made only once.
func (f *Forecaster) Forgetful() *Forecaster {
	forgetful := *f
	forgetful.caches = newCaches(len(f.snapshot.Locations), 0)

	return &forgetful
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

	f.caches.curves.Begin()
	if s.isSeasonal() {
		return newSeasonalModel(s, f.caches), nil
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

	b := f.batches(date, []*data.Location{l})[0]
	round := f.round(date, b)

	detail := &Detail{Forecast: tooLate(l, date, b.Missing)}
	if b.Missing == "" {
		detail, err = m.explain(ctx, round)
		if err != nil {
			return nil, err
		}
	}
	detail.Location = l
	detail.Known = Known{CutOff: b.CutOff, Snapshot: round.Known, Location: round.Locations[0]}

	return detail, nil
}

// Run is Forecast for any model. On each date the model is shown only what was known then.
func (f *Forecaster) Run(ctx context.Context, m Model, r Request) ([]Forecast, error) {
	if r.Locations == nil {
		r.Locations = f.snapshot.All()
	}

	places := len(r.Locations)
	byDate := make([][]Forecast, len(r.Dates))
	run := func(i int, progress func(done, total int)) (err error) {
		byDate[i], err = f.runDate(ctx, m, r.Dates[i], r.Locations, progress)
		return err
	}

	// A model spreads a round's places over the cores. Rounds run side by side if there are too few places for that,
	// or so many rounds that one can work while another gathers its results.
	cores := runtime.GOMAXPROCS(0)
	runAll := oneByOne
	if places < cores || (len(r.Dates) >= 2*cores && r.Progress == nil) {
		runAll = sideBySide
	}
	if err := runAll(ctx, r, run); err != nil {
		return nil, err
	}

	return joined(byDate), nil
}

// joined is slices.Concat, which spares a single part the copy.
func joined(parts [][]Forecast) []Forecast {
	if len(parts) == 1 {
		return parts[0]
	}

	return slices.Concat(parts...)
}

// runDate makes the forecasts of some locations from one date.
func (f *Forecaster) runDate(
	ctx context.Context, m Model, date data.Date, locations []*data.Location, progress func(done, total int),
) (forecasts []Forecast, err error) {
	batches := f.batches(date, locations)
	if len(batches) > 1 {
		forecasts = make([]Forecast, len(locations))
	}

	finished := 0
	for _, b := range batches {
		var ofBatch func(done, total int)
		if progress != nil {
			ofBatch = func(done, total int) { progress(finished+done*len(b.locations)/total, len(locations)) }
		}

		made, err := f.runBatch(ctx, m, date, b, ofBatch)
		if err != nil {
			return nil, err
		}

		if len(batches) == 1 {
			forecasts = made // which are in their places already
		}
		for i, position := range b.positions {
			forecasts[position] = made[i]
			forecasts[position].Location = locations[position]
		}
		finished += len(b.locations)
	}

	return forecasts, nil
}

func (f *Forecaster) runBatch(
	ctx context.Context, m Model, date data.Date, b batch, progress func(done, total int),
) (made []Forecast, err error) {
	if b.Missing != "" {
		for _, l := range b.locations {
			made = append(made, tooLate(l, date, b.Missing))
		}
		if progress != nil {
			progress(1, 1)
		}

		return made, nil
	}

	round := f.round(date, b)
	round.Progress = progress

	made, err = m.Forecast(ctx, round)
	if err == nil && len(made) != len(b.locations) {
		err = fmt.Errorf("the model %s made %d forecasts for %d locations", m.Name(), len(made), len(b.locations))
	}

	return made, err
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
