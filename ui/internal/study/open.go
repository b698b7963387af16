package study

import (
	"cmp"
	"slices"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model"
)

const (
	// sampleOpeningDay is how far into the sample a study opens: a Sunday with reports on both sides.
	sampleOpeningDay = 119

	// recentDays is the span over which a place counts as busy.
	recentDays = 28

	// paperExamplePlace, on paperExampleDate, is where a study of the paper's data opens.
	paperExamplePlace = "AZ"
)

var (
	paperExampleDate = data.NewDate(2020, 6, 14)

	// The first and the last of the paper's 20 forecast dates.
	paperFirstForecast = data.NewDate(2020, 5, 3)
	paperLastForecast  = data.NewDate(2020, 9, 13)
)

// Open reads data, and opens a study of it.
func Open(from Source, settings model.Settings) (*Study, error) {
	if from.IsHub() {
		h, err := from.OpenHub()
		if err != nil {
			return nil, err
		}
		return NewOfHub(from, h, settings), nil
	}

	snapshot, err := from.Open()
	if err != nil {
		return nil, err
	}
	return New(from, snapshot, settings), nil
}

// Reopen reads the data again, and keeps as much of the study as still applies.
func (s Study) Reopen(from Source) (*Study, error) {
	fresh, err := Open(from, s.Settings)
	if err != nil {
		return nil, err
	}

	_, previousLast := s.Snapshot().Span()
	first, last := fresh.Snapshot().Span()
	if s.Date == previousLast || s.Date < first || s.Date > last {
		s.Date = last
	}

	if fresh.IsRate() {
		s.Measure = data.Cases
	}

	s.Source = from
	s.Hub = fresh.Hub
	s.Forecaster = fresh.Forecaster
	s.forecasters = fresh.forecasters
	s.Location = cmp.Or(fresh.Snapshot().Lookup(s.Location.Code), fresh.Location)

	chosen := s.Chosen
	if chosen != nil {
		s.CompareWith(nil)
	}

	// Other people's forecasts are indexed by the locations of a snapshot, so they are added again.
	others := s.Others
	s.Others = nil
	for _, other := range others {
		s.Compare([]hub.Model{other.Model})
	}
	if chosen != nil && s.Hub != nil {
		s.readChosenAgain(chosen.Name)
	}
	return &s, nil
}

// New opens a study of a snapshot at a place and date worth seeing.
func New(from Source, snapshot *data.Snapshot, settings model.Settings) *Study {
	both := newForecasters(snapshot)
	s := &Study{
		Source:      from,
		Forecaster:  both.choose(from.Revised),
		forecasters: both,
		Settings:    settings,
		Incident:    snapshot.Spacing() > 1,
	}
	if !snapshot.Has(data.Cases) {
		s.Measure = data.Deaths
	}

	s.Location, s.Date = opening(s.Snapshot(), s.Measure)
	s.Date = s.LastInTime(s.Location, s.Date)
	s.From, s.To = DefaultRange(snapshot)
	return s
}

// opening returns the place and the date that a study starts at. Scripts rely on them; see TurnToTypical.
func opening(snapshot *data.Snapshot, m data.Measure) (*data.Location, data.Date) {
	if snapshot.Simulated {
		first := &snapshot.Locations[0]
		return first, first.Cases.First() + sampleOpeningDay
	}

	example := snapshot.Lookup(paperExamplePlace)
	if example != nil && isPaperData(snapshot) {
		return example, paperExampleDate
	}

	l := busiest(snapshot, m)
	return l, l.Series(m).Last()
}

// DefaultRange returns the paper's 20 Sundays for its data, and otherwise zeros, which stand for the latest dates.
func DefaultRange(snapshot *data.Snapshot) (from, to data.Date) {
	if isPaperData(snapshot) {
		return paperFirstForecast, paperLastForecast
	}
	return 0, 0
}

// isPaperData tells whether a snapshot is laid out like the paper's, and spans the paper's backtest:
// from over a week before its first forecast to beyond the Saturday that ends its last.
func isPaperData(snapshot *data.Snapshot) bool {
	first, last := snapshot.Span()
	lastEnd := paperLastForecast + model.Horizons*daysPerWeek - 1
	return snapshot.PaperLayout && first < paperFirstForecast-daysPerWeek && last > lastEnd
}

// busiest returns the part with the highest recent count or rate. A tie goes to the higher total.
func busiest(snapshot *data.Snapshot, m data.Measure) *data.Location {
	parts := snapshot.Parts()
	if len(parts) == 0 {
		return &snapshot.Locations[0]
	}

	_, last := snapshot.Span()
	total := func(l *data.Location) float64 { return l.Series(m).Latest(last) }
	recent := func(l *data.Location) float64 {
		series := l.Series(m)
		if series.Unit.IsRate() && series.Last() > last-recentDays {
			return series.Latest(last)
		}
		return total(l) - series.Latest(last-recentDays)
	}

	return slices.MaxFunc(parts, func(a, b *data.Location) int {
		return cmp.Or(cmp.Compare(recent(a), recent(b)), cmp.Compare(total(a), total(b)))
	})
}
