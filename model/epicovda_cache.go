package model

import (
	"context"
	"sync/atomic"
	"unique"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/icc"
	"epicovda/model/internal/cache"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/scratch"
)

// Sizes in bytes.
const (
	curvesLimit    = 64 << 20
	hindcastsLimit = 12 << 20
	entrySize      = 256 // a key, and its place in the cache
	floatSize      = 8
	curveSize      = 4 * floatSize

	// Each date of a backtest asks again for the hindcasts of the weeks before, so those of all places must fit.
	hindcastsPerPlace = 8 * (entrySize + measures*Horizons*daily.Week*floatSize)
)

// caches hold what is costly to compute and outlasts a change of settings.
type caches struct {
	curves    *cache.Passes[curvesKey, []icc.Curve]
	hindcasts *cache.Cache[hindcastKey, hindcast]
	fitted    atomic.Int64 // how many curves were computed
}

func newCaches(places, bytesOfCurves int) *caches {
	sizeOfCurves := func(curves []icc.Curve) int {
		return entrySize + curveSize*len(curves)
	}
	sizeOfHindcast := func(h hindcast) int {
		return entrySize + floatSize*(len(h.centres[data.Cases])+len(h.centres[data.Deaths]))
	}

	return &caches{
		curves:    cache.NewPasses[curvesKey](bytesOfCurves, sizeOfCurves),
		hindcasts: cache.New[hindcastKey](max(hindcastsLimit, places*hindcastsPerPlace), sizeOfHindcast),
	}
}

type curvesKey struct {
	settings   unique.Handle[FitSettings]
	known      knownKey
	slot, days int
}

type hindcastKey struct {
	settings unique.Handle[Settings]
	known    knownKey
}

// knownKey stands for a location's data up to a date. Each round has its own
// copy of a location, but they share the memory of the reports.
type knownKey struct {
	code          string
	population    float64
	date          data.Date
	cases, deaths seriesKey
}

type seriesKey struct {
	firstTotal    *float64
	firstGap      *data.Gap
	reports, gaps int
	unit          data.Unit
}

func keyOfSeries(series data.Series) seriesKey {
	key := seriesKey{reports: series.Len(), gaps: len(series.Gaps), unit: series.Unit}
	if key.reports > 0 {
		key.firstTotal = &series.Totals[0]
	}
	if key.gaps > 0 {
		key.firstGap = &series.Gaps[0]
	}

	return key
}

func keyOfKnown(l *data.Location, date data.Date) knownKey {
	return knownKey{
		code:       l.Code,
		population: l.Population,
		date:       date,
		cases:      keyOfSeries(l.Cases.Until(date)),
		deaths:     keyOfSeries(l.Deaths.Until(date)),
	}
}

// keyOfFit leaves the windows out, so that a change to one window keeps the others' curves.
// The skipped days show in the date of the known data.
func keyOfFit(s FitSettings) unique.Handle[FitSettings] {
	s.Windows = Windows{}
	s.WeeklyWindows = Windows{}
	s.SkipLast = 0

	return unique.Make(s)
}

// cachedCurves returns the curves of all windows, and fits only the windows that it has not seen.
func (e *epiCovDA) cachedCurves(ctx context.Context, p *place) ([]icc.Curve, error) {
	windows := e.windows(p)
	known := keyOfKnown(p.location, p.Date)

	curves := p.buffers.Curves(len(windows) * e.settings.Fit.Members)[:0]
	for _, w := range windows {
		key := curvesKey{settings: e.fitKey, known: known, slot: w.slot, days: w.days}
		fitted, err := e.caches.curves.Get(key, func() ([]icc.Curve, error) {
			e.caches.fitted.Add(int64(e.settings.Fit.Members))
			return e.fitWindow(ctx, p, w)
		})
		if err != nil {
			return nil, err
		}
		curves = append(curves, fitted...)
	}

	return curves, nil
}

// hindcastSettings are those of the forecasts that a model makes of its own past.
// Only their mean is needed, and a few members give that.
func hindcastSettings(s Settings) Settings {
	const members = 6

	s.Fit.Members = min(s.Fit.Members, members)
	s.Fit.SkipLast = 0
	s.Spread = SpreadSettings{}

	return s
}

// hindcast is the daily centres that the model would have forecast on an earlier date.
type hindcast struct {
	centres [measures][]float64 // by data.Measure
	scale   float64             // of a rate on that date
}

// centre returns a measure's centre, or nil. That of a rate is in the counts of a later date's scale.
func (h hindcast) centre(m data.Measure, scale float64) []float64 {
	centre := h.centres[m]
	if centre == nil || scale == h.scale {
		return centre
	}

	return floats.ScaleTo(make([]float64, len(centre)), scale/h.scale, centre)
}

// hindcasts returns those from one, two and more weeks earlier, as far back as the spread remembers and reports go.
func (e *epiCovDA) hindcasts(ctx context.Context, p *place) ([]hindcast, error) {
	days := max(len(p.reports[data.Cases].Counts), len(p.reports[data.Deaths].Counts))
	past := make([]hindcast, min(e.settings.Spread.Memory, (days-1)/daily.Week))

	for i := range past {
		date := p.Date - data.Date((i+1)*daily.Week)
		key := hindcastKey{settings: e.hindcaster.key, known: keyOfKnown(p.location, date)}

		var err error
		past[i], err = e.caches.hindcasts.Get(key, func() (hindcast, error) {
			return e.hindcaster.hindcast(ctx, p.location, date)
		})
		if err != nil {
			return nil, err
		}
	}

	return past, nil
}

func (e *epiCovDA) hindcast(ctx context.Context, l *data.Location, date data.Date) (hindcast, error) {
	buffers := scratch.Borrow()
	defer buffers.Release()

	p := e.prepare(origin{location: l, schedule: weeksFrom(date, date+daily.Week)}, buffers)
	if !p.hasForecast() {
		return hindcast{}, nil
	}

	members, err := e.members(ctx, p)
	if err != nil {
		return hindcast{}, err
	}

	return hindcast{centres: e.centres(p, members), scale: p.fittedReports().Scale}, nil
}
