package model

import (
	"slices"

	"epicovda/data"
	"epicovda/model/internal/cache"
)

// Known is the data as a forecast sees it.
type Known struct {
	data.CutOff

	Snapshot *data.Snapshot // every location up to the forecast's date; it must not change
	Location *data.Location // the one of Snapshot that is forecast
}

// Known returns what the forecast of a location from a date sees. Where the data has
// versions, that is what was public then; see [data.Snapshot.CutOffs].
func (f *Forecaster) Known(l *data.Location, date data.Date) Known {
	b := f.batches(date, []*data.Location{l})[0]
	round := f.round(date, b)

	return Known{CutOff: b.CutOff, Snapshot: round.Known, Location: round.Locations[0]}
}

// batch is some locations whose forecasts from one date see the same version of the data.
type batch struct {
	data.CutOff

	locations []*data.Location
	positions []int // of each, among the locations that were asked for
}

// batches sorts locations by what their forecasts see. Most data makes one batch.
func (f *Forecaster) batches(date data.Date, locations []*data.Location) (all []batch) {
	var cutOffs []data.CutOff
	if f.hasVersions {
		cutOffs = f.snapshot.CutOffs(date)
	}

	for position, l := range locations {
		var cutOff data.CutOff
		if cutOffs != nil {
			cutOff = cutOffs[f.indexOrLast(l)]
		}

		i := slices.IndexFunc(all, func(b batch) bool { return b.CutOff == cutOff })
		if i < 0 {
			i = len(all)
			all = append(all, batch{CutOff: cutOff})
		}
		all[i].locations = append(all[i].locations, l)
		all[i].positions = append(all[i].positions, position)
	}

	return all
}

// indexOrLast returns a location's index in the snapshot. One from elsewhere goes with the last, which is the nation.
func (f *Forecaster) indexOrLast(l *data.Location) int {
	if index, found := (*f.indexOf)[l]; found {
		return index
	}

	return len(f.snapshot.Locations) - 1
}

// round returns what a batch knows on a date, and its locations within that.
func (f *Forecaster) round(date data.Date, b batch) Round {
	version := f.version(b.Day)

	known := *version
	known.Locations = make([]data.Location, len(version.Locations))
	for i, l := range version.Locations {
		known.Locations[i] = until(l, date)
		known.Locations[i].Cases.History = l.Cases.History
		known.Locations[i].Deaths.History = l.Deaths.History
	}

	round := Round{Date: date, Known: &known, Locations: make([]*data.Location, len(b.locations))}
	for i, l := range b.locations {
		if index, found := (*f.indexOf)[l]; found {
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

// version returns the data as it stood on a day. It is kept, since the cache of curves knows reports by their memory.
func (f *Forecaster) version(day data.Date) *data.Snapshot {
	if !f.hasVersions {
		return f.snapshot
	}

	version, _ := f.versions.Get(day, func() (*data.Snapshot, error) { return f.snapshot.AsOf(day), nil })

	return version
}

func newVersionCache() *cache.Cache[data.Date, *data.Snapshot] {
	const (
		limit           = 64 << 20 // bytes
		reportSize      = 16
		observationSize = 24
	)

	sizeOf := func(s *data.Snapshot) (size int) {
		for _, l := range s.All() {
			for _, series := range [measures]data.Series{l.Cases, l.Deaths} {
				size += entrySize + reportSize*series.Len()
				if series.History != nil {
					size += observationSize * series.History.Len()
				}
			}
		}

		// One version is kept however large, or each key press would make it again.
		return min(size, limit)
	}

	return cache.New[data.Date](limit, sizeOf)
}

// tooLate returns the forecast of a location whose date was reported too late for one.
func tooLate(l *data.Location, date data.Date, reason string) Forecast {
	f := Forecast{Location: l, Schedule: ScheduleOf(l, date)}
	for m := range f.Outlooks {
		f.Outlooks[m].Missing = reason
	}

	return f
}
