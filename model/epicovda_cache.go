package model

import (
	"sync/atomic"
	"unique"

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
)

// caches hold what is costly to compute and outlasts a change of settings.
type caches struct {
	curves    *cache.Cache[curvesKey, []icc.Curve]
	hindcasts *cache.Cache[hindcastKey, [2][]float64]
	fitted    atomic.Int64 // how many curves were computed
}

func newCaches() *caches {
	sizeOfCurves := func(curves []icc.Curve) int {
		return entrySize + curveSize*len(curves)
	}
	sizeOfCentres := func(centres [2][]float64) int {
		return entrySize + floatSize*(len(centres[data.Cases])+len(centres[data.Deaths]))
	}

	return &caches{
		curves:    cache.New[curvesKey](curvesLimit, sizeOfCurves),
		hindcasts: cache.New[hindcastKey](hindcastsLimit, sizeOfCentres),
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
	first  *float64
	length int
}

func keyOfKnown(l *data.Location, date data.Date) knownKey {
	keyOf := func(series data.Series) seriesKey {
		if series.Len() == 0 {
			return seriesKey{}
		}

		return seriesKey{first: &series.Totals[0], length: series.Len()}
	}

	return knownKey{
		code:       l.Code,
		population: l.Population,
		date:       date,
		cases:      keyOf(l.Cases.Until(date)),
		deaths:     keyOf(l.Deaths.Until(date)),
	}
}

// keyOfFit leaves the windows out, so that a change to one window keeps the others' curves.
func keyOfFit(s FitSettings) unique.Handle[FitSettings] {
	s.Windows = Windows{}
	s.WeeklyWindows = Windows{}

	return unique.Make(s)
}

// cachedCurves returns the curves of all windows, and fits only the windows that it has not seen.
func (e *epiCovDA) cachedCurves(p *place, fitWindow func(*place, window) []icc.Curve) []icc.Curve {
	windows := e.windows(p)
	known := keyOfKnown(p.location, p.Date)

	curves := p.memory.Curves(len(windows) * e.settings.Fit.Members)[:0]
	for _, w := range windows {
		key := curvesKey{settings: e.fitKey, known: known, slot: w.slot, days: w.days}
		fitted := e.caches.curves.Get(key, func() []icc.Curve {
			e.caches.fitted.Add(int64(e.settings.Fit.Members))
			return fitWindow(p, w)
		})
		curves = append(curves, fitted...)
	}

	return curves
}

// hindcastSettings are those of the forecasts that a model makes of its own past.
// Only their mean is needed, and a few members give that.
func hindcastSettings(s Settings) Settings {
	const members = 6

	s.Fit.Members = min(s.Fit.Members, members)
	s.Spread = SpreadSettings{}

	return s
}

// cachedHindcast returns the daily centres that the model would have forecast on an earlier date.
func (e *epiCovDA) cachedHindcast(l *data.Location, date data.Date) [2][]float64 {
	past := e.hindcaster
	key := hindcastKey{settings: past.key, known: keyOfKnown(l, date)}

	return e.caches.hindcasts.Get(key, func() [2][]float64 {
		memory := scratch.Borrow()
		defer memory.Release()

		p := past.prepare(l, weeksFrom(date, date+daily.Week), memory)
		if !p.hasForecast() {
			return [2][]float64{}
		}

		return past.centres(p, past.members(p))
	})
}
