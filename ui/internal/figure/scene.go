package figure

import (
	"cmp"
	"fmt"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// Sizes, in terminal cells.
const (
	// A picture is laid out like a terminal of this size.
	imageWidth, imageHeight = 136, 40

	// From this size on, two rows of plots stay readable.
	roomyWidth, roomyHeight = 90, 28
)

// allHorizons stands for all weeks ahead together, where a horizon is asked for.
const allHorizons = 0

// waiting stands in for a result that has not arrived.
const waiting = "Working…"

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
	s.Width, s.Height = imageWidth, imageHeight
	s.Image = true
	return s
}

// Credit says whose data a figure shows.
func (s Scene) Credit() string { return "Data: " + cmp.Or(s.Snapshot().Credit, s.Snapshot().Name) }

func (s Scene) roomy() bool { return s.Image || (s.Width >= roomyWidth && s.Height >= roomyHeight) }

// measureName names the selected measure as the source does.
func (s Scene) measureName() string { return study.Label(s.Snapshot(), s.Measure) }

// countsName names the selected measure on a scale, as in "weekly deaths".
func (s Scene) countsName(scale string) string {
	if s.IsRate() && scale == weeklyScale && s.Snapshot().Spacing() == 1 {
		return "weekly mean " + s.measureName()
	}
	return scale + " " + s.measureName()
}

// titleOf joins the parts of a title, most important first.
func titleOf(parts ...string) string { return strings.Join(parts, " · ") }

// newPage starts a page with the parts of its title.
func (s Scene) newPage(parts ...string) Page {
	return Page{Title: titleOf(parts...), Credit: s.Credit()}
}

// saying returns the page with a sentence in place of its panels.
func (p Page) saying(text string) Page {
	p.Intro = append(p.Intro, Note{text, Muted})
	return p
}

// whyNoBacktest says why a view of the backtest has nothing to show, or "" if it has.
func (s Scene) whyNoBacktest() string {
	switch {
	case !s.Snapshot().Has(s.Measure):
		return s.missingMeasure()
	case s.Backtest == nil || s.Backtest.Partial != nil:
		return waiting
	case s.Backtest.Problem != "":
		return "No backtest: " + s.Backtest.Problem + "."
	case s.Backtest.Line(s.Backtest.Model.Model, s.Target(), allHorizons).N == 0:
		return s.whyNoScores()
	}
	return ""
}

func (s Scene) whyNoScores() string {
	if reason := s.Backtest.Misses.WhyNone(s.Measure); reason != "" {
		return "No forecast of " + s.measureName() + " can be made from these dates: " + reason + "."
	}
	return "No forecast of " + s.measureName() + " from these dates can be scored yet. Try earlier dates."
}

func (s Scene) missingMeasure() string { return "This data has no " + s.measureName() + "." }

// WithDoubts ends a page with the reader's doubts about the data, if it has any.
func (s Scene) WithDoubts(p Page) Page {
	if line := study.DoubtLine(s.Doubts()); line != "" {
		p.Say(Warning, line)
	}
	return p
}

// warnOfLatePrior says when a forecast knows something of its future through its prior.
func warnOfLatePrior(p *Page, settings model.Settings, date data.Date) {
	if settings.PriorUntil > date && !study.IsSeasonal(settings) {
		p.Say(Warning, fmt.Sprintf("! Prior from later data, up to %s", settings.PriorUntil))
	}
}
