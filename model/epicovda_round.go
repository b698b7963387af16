package model

import (
	"context"
	"slices"
	"unique"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/internal/scratch"
)

// epiCovDA is the ICC model with one choice of settings.
type epiCovDA struct {
	settings Settings
	steps    stepSettings

	caches     *caches
	key        unique.Handle[Settings]
	fitKey     unique.Handle[FitSettings]
	hindcaster *epiCovDA // for the relative spread, which follows the model's own errors
}

func newEpiCovDA(s Settings, c *caches) *epiCovDA {
	e := &epiCovDA{
		settings: s,
		steps:    newStepSettings(s),
		caches:   c,
		key:      unique.Make(s),
		fitKey:   keyOfFit(s.Fit),
	}
	if s.Spread.isRelative() {
		e.hindcaster = newEpiCovDA(hindcastSettings(s), c)
	}

	return e
}

func (e *epiCovDA) Name() string { return e.settings.Preset }

func (e *epiCovDA) Forecast(ctx context.Context, r Round) ([]Forecast, error) {
	return e.forecastRound(ctx, r, weeksOnly)
}

// resolution says whether a forecast has quantiles for each day, besides those of its weeks.
type resolution bool

const (
	weeksOnly    resolution = false
	weeksAndDays resolution = true
)

// forecastRound forecasts each place on its own, and a nation as the sum of its parts where they add up to it.
func (e *epiCovDA) forecastRound(ctx context.Context, r Round, wanted resolution) ([]Forecast, error) {
	recipes := make([]recipe, len(r.Locations))
	needed := make([]origin, 0, len(r.Locations))
	for i, l := range r.Locations {
		recipes[i] = recipeOf(r.Known, e.originOf(l, r.Date))
		needed = append(needed, recipes[i].needs()...)
	}

	increasesOf, err := e.allIncreases(ctx, needed, wanted, r.Progress)
	if err != nil {
		return nil, err
	}

	forecasts := make([]Forecast, len(recipes))
	for i := range recipes {
		forecasts[i] = e.assemble(recipes[i], increasesOf)
	}

	return forecasts, nil
}

// assemble makes a forecast from the increases that its recipe needs.
func (e *epiCovDA) assemble(r recipe, increasesOf map[origin]*[measures]increase) Forecast {
	f := Forecast{Location: r.location, Schedule: r.asked()}

	var nation *place
	if slices.Contains(r.summed[:], true) {
		nation = e.prepare(r.origin, nil)
	}

	for m := range data.Measure(measures) {
		if r.summed[m] {
			sum := sumOfParts(nation, m, r.parts, increasesOf)
			f.Outlooks[m] = sum.outlook()
		} else {
			f.Outlooks[m] = increasesOf[r.origin][m].outlook()
		}
	}

	return f
}

// allIncreases runs the method once for each distinct origin, on all cores.
func (e *epiCovDA) allIncreases(
	ctx context.Context, origins []origin, wanted resolution, progress func(done, total int),
) (map[origin]*[measures]increase, error) {
	increasesOf := make(map[origin]*[measures]increase, len(origins))
	var distinct []origin
	for _, o := range origins {
		if increasesOf[o] == nil {
			increasesOf[o] = new([measures]increase)
			distinct = append(distinct, o)
		}
	}

	err := parallel.For(ctx, len(distinct), progress, func(i int) {
		*increasesOf[distinct[i]] = e.increases(ctx, distinct[i], wanted)
	})

	return increasesOf, err
}

// increases runs the method for one place. If the context ends first, they are not to be used.
func (e *epiCovDA) increases(ctx context.Context, o origin, wanted resolution) (byMeasure [measures]increase) {
	buffers := scratch.Borrow()
	defer buffers.Release()

	p := e.prepare(o, buffers)
	for m := range byMeasure {
		byMeasure[m] = noIncrease(p, data.Measure(m))
	}
	if !p.hasForecast() {
		return byMeasure
	}

	distributions, err := e.forecast(ctx, p)
	if err != nil {
		return byMeasure
	}

	for m, d := range distributions {
		if d != nil {
			byMeasure[m].fill(d, o, wanted)
			byMeasure[m].finish(p.ceiling(data.Measure(m)))
		}
	}

	return byMeasure
}
