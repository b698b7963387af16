// Package study holds what a user is looking at, and computes it. The explorer
// and the plot command both go through it, so that they show the same.
package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model"
	"epicovda/model/backtest"
)

// Study is data, a place and a date in it, and settings. A copy is a safe thing to hand to a goroutine.
type Study struct {
	Source     Source
	Forecaster *model.Forecaster
	Truth      *data.Snapshot // another source to score against, or nil
	Raw        bool
	Others     []*Other // other people's forecasts
	Compared   int      // which of them is shown
	Flags      []string // that brought in Truth and Others

	Settings model.Settings
	Pinned   *model.Settings // A, while the current settings are B
	Location *data.Location
	Date     data.Date
	From, To data.Date // of the backtest; 0 for the default
	Measure  data.Measure
	Incident bool // scores are of weekly counts, not of totals
}

// Open reads data, and opens a study of it.
func Open(from Source, settings model.Settings) (*Study, error) {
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
	others := s.Others
	_, wasLast := s.Snapshot().Span()
	if first, last := fresh.Snapshot().Span(); s.Date == wasLast || s.Date < first || s.Date > last {
		s.Date = last
	}
	s.Source, s.Forecaster, s.Others = from, fresh.Forecaster, nil
	s.Location = cmp.Or(fresh.Snapshot().Lookup(s.Location.Code), fresh.Location)
	for _, other := range others {
		s.Compare([]hub.Model{other.Model})
	}
	return &s, nil
}

// New opens a study of a snapshot at a place and date worth seeing.
func New(from Source, snapshot *data.Snapshot, settings model.Settings) *Study {
	s := &Study{Source: from, Forecaster: model.NewForecaster(snapshot), Settings: settings, Incident: snapshot.Spacing() > 1}
	if !snapshot.Has(data.Cases) {
		s.Measure = data.Deaths
	}
	s.Location = busiest(snapshot, s.Measure)
	s.Date = s.Location.Series(s.Measure).Last()
	switch arizona := snapshot.Lookup("AZ"); {
	case snapshot.Simulated:
		s.Location, s.Date = &snapshot.Locations[0], snapshot.Locations[0].Cases.First()+119
	case isPapers(snapshot) && arizona != nil:
		s.Location, s.Date = arizona, data.NewDate(2020, 6, 14)
	}
	s.From, s.To = DefaultRange(snapshot)
	return s
}

// DefaultRange returns the paper's 20 Sundays for its data, and otherwise zeros, which stand for the latest dates.
func DefaultRange(snapshot *data.Snapshot) (from, to data.Date) {
	if isPapers(snapshot) {
		return data.NewDate(2020, 5, 3), data.NewDate(2020, 9, 13)
	}
	return 0, 0
}

// isPapers tells whether a snapshot is the paper's own, or laid out like it.
func isPapers(snapshot *data.Snapshot) bool {
	first, last := snapshot.Span()
	return first < data.NewDate(2020, 4, 26) && last > data.NewDate(2020, 10, 10) &&
		slices.ContainsFunc(snapshot.Notes, func(note string) bool { return strings.Contains(note, "the paper's layout") })
}

// busiest returns the part with the most in the last four weeks, then in all.
func busiest(snapshot *data.Snapshot, m data.Measure) *data.Location {
	_, last := snapshot.Span()
	parts := snapshot.Parts()
	if len(parts) == 0 {
		return &snapshot.Locations[0]
	}
	recent := func(l *data.Location) float64 { return l.Series(m).Latest(last) - l.Series(m).Latest(last-28) }
	return slices.MaxFunc(parts, func(a, b *data.Location) int {
		return cmp.Or(cmp.Compare(recent(a), recent(b)), cmp.Compare(a.Series(m).Latest(last), b.Series(m).Latest(last)))
	})
}

// Snapshot returns the data.
func (s *Study) Snapshot() *data.Snapshot { return s.Forecaster.Snapshot() }

// Target returns what the scores on show are of.
func (s *Study) Target() data.Target { return data.TargetOf(s.Measure, !s.Incident) }

// TargetName says the target in words.
func (s *Study) TargetName() string { return s.Snapshot().TargetName(s.Target()) }

// Calendar returns the dates that keys step through: a backtest's, and the last of the data.
func (s *Study) Calendar() []data.Date {
	_, last := s.Snapshot().Span()
	return slices.Compact(append(backtest.Calendar(s.Snapshot()), last))
}

// ParseDate reads a date within the data.
func (s *Study) ParseDate(text string) (data.Date, error) {
	date, err := data.ParseDate(text)
	if err != nil {
		return 0, err
	}
	return date, s.CheckDate(date)
}

// CheckDate says if a date lies outside the data. A forecast may be dated up to one report, or a week, after the last.
func (s *Study) CheckDate(date data.Date) error {
	if first, last := s.Snapshot().Span(); date < first || date > last+data.Date(max(7, s.Snapshot().Spacing())) {
		return fmt.Errorf("%s is outside %s; pick a date from %s to %s", date, s.Snapshot().Name, first, last)
	}
	return nil
}

// SetTarget reads "cases", "deaths" or a target's name. "" leaves the target as it is.
func (s *Study) SetTarget(name string) error {
	for target := data.CumulativeCases; target <= data.IncidentDeaths; target++ {
		if name == target.String() {
			s.Measure, s.Incident = target.Measure(), !target.Cumulative()
			return nil
		} else if name == target.Measure().String() {
			s.Measure = target.Measure()
			return nil
		}
	}
	if name == "" {
		return nil
	}
	return fmt.Errorf("--target takes cases, deaths, cum_case, inc_case, cum_death or inc_death, not %q", name)
}

// Plan returns the backtest's plan.
func (s *Study) Plan() (backtest.Plan, error) {
	dates, err := backtest.Dates(s.Snapshot(), s.From, s.To)
	return backtest.Plan{Dates: dates, Truth: s.Truth, Raw: s.Raw}, err
}

// Other is someone else's forecasts.
type Other struct {
	hub.Model
	byRound map[round][]data.Prediction
}

type round struct {
	location *data.Location
	target   data.Target
	firstEnd data.Date
}

// Compare adds other people's forecasts, and turns to a target that the first of them has.
func (s *Study) Compare(models []hub.Model) {
	for _, m := range models {
		other, places := &Other{Model: m, byRound: map[round][]data.Prediction{}}, map[string]*data.Location{}
		for _, p := range m.Predictions {
			if _, seen := places[p.Location]; !seen {
				places[p.Location] = s.Snapshot().Lookup(p.Location)
			}
			if key := (round{places[p.Location], p.Target, p.End - data.Date(7*(p.Horizon-1))}); p.Horizon <= model.Horizons {
				other.byRound[key] = append(other.byRound[key], p)
			}
		}
		for _, weeks := range other.byRound {
			slices.SortStableFunc(weeks, func(a, b data.Prediction) int { return a.Horizon - b.Horizon })
		}
		s.Others = append(s.Others, other)
	}
	if other := s.Other(); other != nil && len(other.Predictions) > 0 && !other.Has(s.Target()) {
		first := other.Predictions[0].Target
		s.Measure, s.Incident = first.Measure(), !other.Has(data.TargetOf(first.Measure(), true))
	}
}

// Other returns the forecasts that are on show beside ours, or nil. A pin goes before them.
func (s *Study) Other() *Other {
	if s.Pinned != nil || len(s.Others) == 0 {
		return nil
	}
	return s.Others[s.Compared%len(s.Others)]
}

// Has tells whether there is any prediction of a target.
func (o *Other) Has(target data.Target) bool {
	return slices.ContainsFunc(o.Predictions, func(p data.Prediction) bool { return p.Target == target })
}

// Find returns, by week, the predictions of the round whose first week ends on a date.
func (o *Other) Find(l *data.Location, target data.Target, firstEnd data.Date) []data.Prediction {
	return o.byRound[round{l, target, firstEnd}]
}
