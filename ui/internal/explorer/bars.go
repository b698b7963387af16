package explorer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"epicovda/internal/safe"
	"epicovda/model/backtest"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

// hint is a key and a word for what it does.
type hint struct{ key, word string }

// drawHints shows as many hints as fit, from the first.
func (s *session) drawHints(hints []hint, width int) string {
	const gap = "  "

	var shown []string
	used := -len(gap) // there is none before the first
	for _, h := range hints {
		used += len(gap) + ansi.StringWidth(h.key+" "+h.word)
		if used > width {
			break
		}
		shown = append(shown, s.style.Bold(figure.Plain, h.key)+" "+s.style.Paint(figure.Muted, h.word))
	}
	return strings.Join(shown, gap)
}

// tabSpelling is one way to write the row of tabs.
type tabSpelling struct {
	brand, gap string
	shortened  bool // labels are short where a view has one
	digitsOnly bool // only the current tab has a label
}

// tabSpellings run from the longest to the shortest.
var tabSpellings = []tabSpelling{
	{brand: " epicovda ", gap: " "},
	{brand: " epicovda "},
	{},
	{shortened: true},
	{digitsOnly: true},
}

// shortTabs let all the tabs fit 80 columns beside "real time".
var shortTabs = map[string]string{"Overview": "All", "Scores": "Score", "Calibration": "Cal", "Priors": "Prior"}

// label returns what follows a tab's digit.
func (t tabSpelling) label(v *view.View, isCurrent bool) string {
	switch {
	case t.digitsOnly && !isCurrent:
		return ""
	case t.shortened && shortTabs[v.Tab] != "":
		return " " + shortTabs[v.Tab]
	default:
		return " " + v.Tab
	}
}

// drawTabs returns the row of tabs, and the column at which each ends.
func (s *session) drawTabs(spelling tabSpelling) (line string, ends []int) {
	line = s.style.Bold(figure.Plain, spelling.brand)
	for _, v := range view.All {
		label := spelling.label(v, v == s.current)

		line += spelling.gap
		if v == s.current {
			line += s.style.Bold(figure.Blue, "›"+v.Digit+label)
		} else {
			line += " " + s.style.Bold(figure.Plain, v.Digit) + s.style.Paint(figure.Muted, label)
		}
		ends = append(ends, ansi.StringWidth(line))
	}
	return line, ends
}

// drawHeader shows the tabs in the longest spelling that fits, and what data is open.
func (e *explorer) drawHeader() string {
	const leastRoom = 9 // "simulated" and "real time" are never cut
	const margins = 2   // a space on each side of the name

	name := e.drawDataName()

	var tabs string
	var room int
	for _, spelling := range tabSpellings {
		tabs, e.screen.tabEnds = e.drawTabs(spelling)
		room = e.width - ansi.StringWidth(tabs) - margins
		if room >= min(ansi.StringWidth(name), leastRoom) {
			break
		}
	}

	if basis := e.drawBasis(); basis != "" && room < ansi.StringWidth(name) {
		name = basis
	}
	return e.spread(tabs, ansi.Truncate(name, room, e.style.Spell("…")))
}

// drawDataName names the data, and the basis if it has versions.
func (s *session) drawDataName() string {
	name := s.style.Paint(figure.Muted, s.Snapshot().Name)
	if s.Snapshot().Simulated {
		name = s.style.Paint(figure.Orange, "simulated")
	}

	if basis := s.drawBasis(); basis != "" {
		return name + "  " + basis
	}
	return name
}

func (s *session) drawBasis() string {
	switch s.Basis() {
	case study.RealTime:
		return s.style.Paint(figure.Green, string(study.RealTime))
	case study.Revised:
		return s.style.Bold(figure.Orange, string(study.Revised))
	}
	return ""
}

// spread returns a line of the screen with text at both ends, and a space after the right one.
func (s *session) spread(left, right string) string {
	return s.fit(s.fit(left, s.width-ansi.StringWidth(right)-1)+right, s.width)
}

// drawDoubts shows the reader's doubts in one line. If they do not fit, it names the key that lists them.
func (s *session) drawDoubts() string {
	const margins = 3 // a space at each end, and one before the hint

	doubts := s.Doubts()
	line := s.style.Paint(figure.Warning, safe.Text(study.DoubtLine(doubts)))
	if ansi.StringWidth(line) < s.width {
		return s.fit(" "+line, s.width)
	}

	rest := hint{"i", "more"}
	if len(doubts) > 1 {
		rest.word = fmt.Sprintf("all %d", len(doubts))
	}
	right := s.drawHints([]hint{rest}, s.width)
	room := s.width - ansi.StringWidth(right) - margins
	return s.spread(" "+ansi.Truncate(line, room, s.style.Spell("…")), right)
}

// drawStatus shows a message or the score, and hints or the progress of long work.
func (e *explorer) drawStatus() string {
	const margins = 3 // two spaces between the sides, and one at the end

	left := " " + e.style.Paint(e.message.Ink, e.message.Text)
	if e.message.Text == "" && !e.current.Standalone {
		left = " " + e.drawScore()
	}

	room := e.width - ansi.StringWidth(left) - margins
	for _, job := range []*background.Job{&e.opening, &e.readingModel, &e.backtesting.Job, &e.loadingLeague.Job, e.Runner.Latest} {
		if job != nil && job.Share > 0 {
			return e.spread(left, e.drawProgress(job, room))
		}
	}
	return e.spread(left, e.drawHints(e.statusHints(), room))
}

func (s *session) statusHints() []hint {
	showsData := !s.current.Standalone // the lessons that use a place and a date name those keys themselves

	hints := []hint{{"?", "help"}, {"q", "quit"}}
	if showsData && s.HasOtherLocations() {
		hints = append(hints, hint{"/", "location"})
	}
	if s.Snapshot().Simulated {
		hints = slices.Insert(hints, 1, hint{"D", "real data"})
	}
	switch s.Basis() {
	case study.RealTime:
		hints = slices.Insert(hints, 1, hint{"R", string(study.Revised)})
	case study.Revised:
		hints = slices.Insert(hints, 1, hint{"R", string(study.RealTime)})
	}
	if s.Hub != nil {
		hints = slices.Insert(hints, 1, hint{"N", "compare"})
	}
	if s.paneHasFocus() {
		hints = append(hints, hint{"←→", "change"})
	}
	if showsData && s.HasOtherDates() {
		hints = append(hints, hint{"[ ]", "date"})
	}
	return append(hints, hint{"e", "export"}, hint{"i", "data"})
}

func (s *session) drawProgress(job *background.Job, room int) string {
	const shortest, longest = 4, 20 // cells; a shorter bar says nothing

	label := job.Label + " "
	width := min(room-len(label), longest)
	if width < shortest {
		return ""
	}

	lengths := width + 1 // from empty to full
	done := view.Clamp(int(job.Share*float64(lengths)), lengths)
	return s.style.Paint(figure.Muted, label) +
		s.style.Paint(figure.Blue, strings.Repeat("━", done)) +
		s.style.Paint(figure.Faint, strings.Repeat("─", width-done))
}

// drawScore shows the whole backtest's WIS, what it was before the last change, the baseline's, and its dates.
func (s *session) drawScore() string {
	const (
		allHorizons    = 0
		moreDigits     = 4   // to show a change that three would hide
		longLabelWidth = 100 // from here on the target's full name leaves room for hints

		// A long label is cut, so that the dates and the hint of help stay.
		leastLabelWidth = len("deaths")
		helpWidth       = len("   ? help ")
	)

	if s.Backtest == nil || s.backtestIsOutdated() {
		return s.style.Paint(figure.Muted, "backtest running…")
	}

	label := s.Snapshot().Label(s.Measure)
	own := s.Backtest.Line(s.Backtest.Model.Model, s.Target(), allHorizons)
	partial := s.Backtest.Partial
	if own.N == 0 && partial != nil {
		return s.style.Paint(figure.Muted, "backtest running…")
	}
	if own.N == 0 {
		return s.style.Paint(figure.Muted, "no backtest of "+label)
	}
	if s.width >= longLabelWidth {
		label = "backtest: " + s.TargetName()
	} else if s.Target().Cumulative() {
		label = s.TargetName() // or it would pass for the score of the weekly fan above it
	}

	format := figure.Number
	was := ""
	if s.previousRun != nil && partial == nil {
		previous := s.previousRun.WIS[s.Target()]
		if format(previous) == format(own.WIS.Sum()) {
			format = func(x float64) string { return figure.Digits(x, moreDigits) }
		}
		was = "was " + format(previous) + ", "
	}

	unit := ""
	if s.Backtest.Model.PerCapita {
		unit = "/100k"
	}

	baseline := s.Backtest.Line(backtest.BaselineName, s.Target(), allHorizons)
	scores := s.style.Paint(figure.Muted, unit+" WIS ") +
		s.style.Bold(figure.Plain, format(own.WIS.Sum())) +
		s.style.Paint(figure.Muted, fmt.Sprintf(" (%sbaseline %s) ", was, format(baseline.WIS.Sum()))) +
		s.style.Paint(figure.Muted, s.backtestDates()) +
		s.drawHindsight()

	room := max(s.width-ansi.StringWidth(scores)-helpWidth, leastLabelWidth)
	return s.style.Paint(figure.Muted, ansi.Truncate(label, room, s.style.Spell("…"))) + scores
}

// backtestDates names the first and the last forecast date, with years where there is room or they are needed.
// Of a backtest that fills in, it says how far that has come.
func (s *session) backtestDates() string {
	const (
		yearsWidth  = 120 // from here on, years leave room for hints
		daysPerYear = 365

		dayLayout, yearLayout = "Jan 2", "Jan 2 2006"
	)

	if partial := s.Backtest.Partial; partial != nil && partial.Awaited == "" {
		return "on " + figure.ShareSoFar(partial) + " so far"
	}

	dates := s.Backtest.Dates
	first, last := dates[0], dates[len(dates)-1]

	layout := dayLayout
	if s.width >= yearsWidth || last-first >= daysPerYear {
		layout = yearLayout
	}
	if first == last {
		return first.Format(layout)
	}
	return first.Format(layout) + "–" + last.Format(layout)
}

// drawHindsight shows what the revised data does to the WIS of the forecasts that real time allows too.
func (s *session) drawHindsight() string {
	d := s.Backtest.Hindsight[s.Target()]
	if d.Dates == 0 || d.A == 0 {
		return ""
	}
	return s.style.Paint(figure.Orange, " hindsight "+study.PercentChange(d))
}
