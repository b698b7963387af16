package backtest

import (
	"sync"

	"epicovda/data"
)

// starts finds the totals that forecasts started from. Where the source has
// versions, those are the totals as public at the time. It is safe for concurrent use.
type starts struct {
	source      *data.Snapshot
	hasVersions bool

	lock   sync.Mutex
	byDate map[data.Date]map[*data.Location]totals
}

// totals are a location's total cases and deaths, by [data.Measure].
type totals [2]float64

func startsOf(source *data.Snapshot) *starts {
	return &starts{
		source:      source,
		hasVersions: source.HasVersions(),
		byDate:      map[data.Date]map[*data.Location]totals{},
	}
}

// total returns the total of one of the source's locations on a date, as a forecast from that date saw it.
func (s *starts) total(l *data.Location, m data.Measure, date data.Date) float64 {
	if !s.hasVersions {
		return l.Series(m).Latest(date)
	}

	s.lock.Lock()
	defer s.lock.Unlock()

	if s.byDate[date] == nil {
		s.byDate[date] = s.knownOn(date)
	}

	return s.byDate[date][l][m]
}

func (s *starts) knownOn(date data.Date) map[*data.Location]totals {
	versions := map[data.Date]*data.Snapshot{} // most locations share one
	known := map[*data.Location]totals{}

	for i, cutOff := range s.source.CutOffs(date) {
		if versions[cutOff.Day] == nil {
			versions[cutOff.Day] = s.source.AsOf(cutOff.Day)
		}

		then := &versions[cutOff.Day].Locations[i]
		known[&s.source.Locations[i]] = totals{data.Cases: then.Cases.Latest(date), data.Deaths: then.Deaths.Latest(date)}
	}

	return known
}
