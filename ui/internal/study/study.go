// Package study holds what a user is looking at, and computes it. The explorer
// and the plot command both go through it, so that they show the same.
package study

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

const daysPerWeek = 7

// Study is data, a place and a date in it, and settings. A copy is a safe thing to hand to a goroutine.
type Study struct {
	Source     Source
	Forecaster *model.Forecaster // of the basis in force
	Hub        *Hub              // nil unless the data is a hub's
	Truth      *data.Snapshot    // another source to score against, or nil
	Raw        bool              // scores are in counts, not per 100,000 people
	Others     []*Other          // other people's forecasts
	Compared   int               // which of them is shown
	Chosen     *HubModel         // the first of them, if that is one of the hub's models
	Flags      []string          // that brought in Truth and Others

	MatchDoubts []string // on whether Truth and Others go with the data

	Settings model.Settings
	Pinned   *model.Settings // A, while the current settings are B
	Location *data.Location
	Date     data.Date
	From, To data.Date // of the backtest; 0 for the default
	Measure  data.Measure
	Incident bool // scores are of weekly counts, not of totals

	MostKept int // forecasts of a backtest; 0 for the usual number

	forecasters forecasters
}

// Snapshot returns the data.
func (s *Study) Snapshot() *data.Snapshot { return s.Forecaster.Snapshot() }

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
	snapshot := s.Snapshot()
	first, last := snapshot.Span()
	latest := last + data.Date(max(daysPerWeek, snapshot.Spacing()))

	if date < first || date > latest {
		return fmt.Errorf("%s is outside %s; pick a date from %s to %s", date, snapshot.Name, first, last)
	}
	return nil
}

// Plan returns the backtest's plan. On a hub its dates are by default those of the league's season.
func (s *Study) Plan() (backtest.Plan, error) {
	if dates := s.seasonDates(); dates != nil {
		return backtest.Plan{Dates: dates, Truth: s.Truth, Raw: s.Raw}, nil
	}

	dates, err := backtest.Dates(s.Snapshot(), s.From, s.To)
	return backtest.Plan{Dates: dates, Truth: s.Truth, Raw: s.Raw}, err
}
