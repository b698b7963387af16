package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

// Scene is what the views draw from. A result that has not arrived is nil.
type Scene struct {
	*study.Study
	Forecast      *study.Forecast
	Backtest      *study.Backtest
	Width, Height int  // the room in terminal cells, which decides how much is shown at once
	Image         bool // for a picture, which has room for everything
}

// ForImage returns the scene as a picture shows it.
func ForImage(s Scene) Scene {
	s.Width, s.Height, s.Image = 136, 40, true
	return s
}

func (s Scene) roomy() bool { return s.Image || (s.Width >= 90 && s.Height >= 28) }

func (s Scene) label() string { return s.Snapshot().Label(s.Measure) }

// page starts a page whose title is its parts, most important first.
func (s Scene) page(parts ...string) Page {
	return Page{Title: strings.Join(parts, " · "), Credit: s.Credit()}
}

// Credit says whose data a figure shows.
func (s Scene) Credit() string { return "Data: " + cmp.Or(s.Snapshot().Credit, s.Snapshot().Name) }

func (p Page) saying(text string) Page {
	p.Intro = append(p.Intro, Note{text, Muted})
	return p
}

const waiting = "Working…"

// withoutBacktest says why a view of the backtest has nothing to show, or "" if it has.
func (s Scene) withoutBacktest() string {
	switch {
	case !s.Snapshot().Has(s.Measure):
		return s.withoutMeasure()
	case s.Backtest == nil:
		return waiting
	case s.Backtest.Problem != "":
		return "No backtest: " + s.Backtest.Problem + "."
	case s.Backtest.Line(s.Backtest.Model.Model, s.Target(), 0).N == 0:
		return "No forecast of " + s.label() + " from these dates can be scored yet. Try earlier dates."
	}
	return ""
}

func (s Scene) withoutMeasure() string { return "This data has no " + s.label() + "." }

// compare adds what every view says while there is a rival: how it differs, and whether that is noise.
func (s Scene) compare(p Page) Page {
	if s.Pinned != nil {
		var changes []string
		for _, setting := range s.Settings.Differences(*s.Pinned) {
			changes = append(changes, fmt.Sprintf("%s %s→%s", setting.Key, setting.Get(*s.Pinned), setting.Get(s.Settings)))
		}
		if room := max(1, s.Width/28); len(changes) > room {
			changes = append(changes[:room], fmt.Sprintf("%d more", len(changes)-room))
		} else if changes == nil {
			changes = []string{"the same so far; change a setting"}
		}
		p.Say(Orange, "A→B: "+strings.Join(changes, ", "))
	}
	if s.Backtest == nil || s.Backtest.Rival == nil || (s.Pinned != nil && *s.Pinned == s.Settings) {
		return p
	}
	p.Say(Orange, comparison(s.Backtest.Differences[s.Target()], s.ownName(), s.Backtest.Rival.Model))
	if s.Pinned == nil && s.Settings.Preset == "blend" {
		p.Say(Muted, hindsight)
	}
	return p
}

// hindsight is the caveat wherever blend stands beside other people's forecasts.
const hindsight = "blend was tuned with hindsight on revised data; hub forecasts were made in real time."

// comparison says how one model's WIS differs from another's, with the interval, in one line.
func comparison(d backtest.Difference, name, other string) string {
	switch {
	case d.Dates == 0:
		return fmt.Sprintf("%s and %s: %s", name, other, d.Verdict())
	case !d.HasInterval() || d.A == d.B:
		return fmt.Sprintf("WIS %s−%s %s: %s", name, other, Signed(d.B-d.A), d.Verdict())
	}
	return fmt.Sprintf("WIS %s−%s %s (%s to %s): %s", name, other, Signed(d.B-d.A), Signed(d.Low), Signed(d.High), d.Verdict())
}

func (s Scene) ownName() string {
	if s.Pinned != nil {
		return "B"
	}
	return s.Settings.Preset
}

// warnOfLatePrior says when a forecast knows something of its future through its prior.
func warnOfLatePrior(p *Page, settings model.Settings, date data.Date) {
	if settings.PriorUntil > date {
		p.Say(Warning, fmt.Sprintf("! Prior from later data, up to %s", settings.PriorUntil))
	}
}

// Choice is an option of a view that takes one of a few words. The first is the default.
type Choice []string

// The views' options, which are also the values of plot's flags.
var (
	Scales        = Choice{"daily", "weekly", "cumulative"}
	ForecastShows = Choice{"date", "dates", "locations"}
	ICCShows      = Choice{"members", "outbreak", "epigro"}
	DeathShows    = Choice{"here", "all"}
	PriorShows    = Choice{"points", "histograms", "qq"}
	TuneShows     = Choice{"sweep", "search", "runs"}
	HeatScores    = Choice{"interval_score", "mae", "wis", "relative", "difference"}
)

// DefaultScale returns the scale that suits the data, or the forecasts that it is compared with.
func DefaultScale(s *study.Study) string {
	if other := s.Other(); other != nil && !other.Has(data.TargetOf(s.Measure, false)) {
		return "cumulative"
	} else if other != nil || s.Snapshot().Spacing() > 1 {
		return "weekly"
	}
	return "daily"
}

// Next returns the word after one, and the first after the last.
func (c Choice) Next(word string) string { return c[(max(0, slices.Index(c, word))+1)%len(c)] }
