package view

import (
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view/background"
)

// Session is what all views share. Only the main goroutine touches it; background work gets a copy of the study.
type Session struct {
	*study.Study // nil until data is open

	Forecast *study.Forecast  // nil until it has arrived
	Backtest *study.Backtest  // the same
	Runs     []figure.PastRun // the finished backtests, oldest first
	Ranking  *study.Ranking   // on a hub; nil until it has arrived

	Columns, Lines int // of the screen

	// The rest is the explorer's, and is zero in plot.
	UI           UI
	Runner       *background.Runner
	PageJob      *background.Job // a view's own work, which its page waits for
	DatesOnOffer []data.Date     // the forecast dates that keys step through

	PreviousRanking *study.Ranking // that before the last change of settings, or nil
	LeagueIsStopped bool           // the user stopped the reading of the hub's files
}

// UI is what a view's keys and rows can ask of the explorer.
type UI interface {
	Say(text string)
	Fail(error)
	// Ask prompts for text, starting from an offer, until accept takes it.
	Ask(title, help, offer string, accept func(text string) error)
	// Choose offers items to pick one from.
	Choose(title string, items []Item)
	// Change puts other settings in force, as a step that can be undone.
	Change(model.Settings)
	Show(*View)
	// ShowBeside reads one of the hub's models, and lays its fan beside ours.
	ShowBeside(model string)
	// IsUpdating tells whether the page on screen is of an earlier state.
	IsUpdating() bool
	// RangeRows returns rows for the backtest's first and last forecast dates.
	RangeRows(group string) []Row
}

// Item is one thing to pick from a list.
type Item struct {
	Label, Detail string
	About         string // shown while it is selected
	Pick          func()
}

// Scene returns the shared results, with room for a page of some cells.
func (s *Session) Scene(width, height int) figure.Scene {
	return figure.Scene{Study: s.Study, Forecast: s.Forecast, Backtest: s.Backtest, Width: width, Height: height}
}

// noCursor stands for a cursor's index on a page that shows none.
const noCursor = -1

func (s *Session) inExplorer() bool { return s.UI != nil }

// showsCursor tells whether keys could move a cursor on the page.
func (s *Session) showsCursor(scene figure.Scene) bool { return s.inExplorer() && !scene.Image }

// HasRival tells whether the forecasts are compared with pinned settings or with someone else's.
func (s *Session) HasRival() bool { return s.Pinned != nil || s.Other() != nil }

// HasOtherLocations tells whether there is more than one location to turn to.
func (s *Session) HasOtherLocations() bool { return len(s.Snapshot().Locations) > 1 }

// HasOtherDates tells whether a forecast date other than the selected one is on offer.
func (s *Session) HasOtherDates() bool {
	return slices.ContainsFunc(s.DatesOnOffer, func(date data.Date) bool { return date != s.Date })
}

// MoveLocation turns to a later or an earlier location, going round at both ends.
func (s *Session) MoveLocation(by int) {
	all := s.Snapshot().All()
	s.Location = all[Wrap(slices.Index(all, s.Location)+by, len(all))]
}

// MoveDate turns to the next forecast date on offer, or the one before.
func (s *Session) MoveDate(by int) { s.Date = s.StepDate(s.Date, by) }

// StepDate returns the forecast date on offer that lies one step from a date. Past either end it returns the date.
func (s *Session) StepDate(date data.Date, by int) data.Date {
	i, isOnOffer := slices.BinarySearch(s.DatesOnOffer, date)
	if by < 0 || isOnOffer { // otherwise i is at the next date already
		i += by
	}

	if i < 0 || i >= len(s.DatesOnOffer) {
		return date
	}
	return s.DatesOnOffer[i]
}

// stepDay moves a date by days, within the data.
func (s *Session) stepDay(date data.Date, by int) data.Date {
	first, last := s.Snapshot().Span()
	return min(max(date+data.Date(by), first), last)
}
