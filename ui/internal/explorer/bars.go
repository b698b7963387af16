package explorer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"epicovda/model/backtest"
	"epicovda/ui/internal/figure"
)

// hint is a key and a word for what it does.
type hint struct{ key, word string }

func hintsOf(actions []action) (hints []hint) {
	for _, a := range actions {
		if a.hint != "" {
			hints = append(hints, hint{a.Help().Key, a.hint})
		}
	}
	return hints
}

// drawHints shows as many hints as fit, from the first.
func (s *session) drawHints(hints []hint, width int) string {
	var shown []string
	for _, h := range hints {
		if width -= ansi.StringWidth(h.key+h.word) + 3; width >= -2 {
			shown = append(shown, s.style.Bold(figure.Plain, h.key)+" "+s.style.Paint(figure.Muted, h.word))
		}
	}
	return strings.Join(shown, "  ")
}

// drawHeader shows the tabs in the longest spelling that fits, and what data is open.
func (e *explorer) drawHeader() string {
	name, ink := e.Snapshot().Name, figure.Muted
	if e.Snapshot().Simulated {
		name, ink = "simulated", figure.Orange
	}
	var line string
	for _, form := range []struct {
		brand, gap string
		longest    int // of another view's name
	}{{" epicovda ", " ", 20}, {" epicovda ", "", 20}, {"", "", 20}, {"", "", 8}, {"", "", 0}} {
		line, e.screen.tabEnds = e.style.Bold(figure.Plain, form.brand), nil
		for i, label := range viewNames {
			number := strconv.Itoa(i + 1)
			if len(label) > form.longest && (i != e.current || form.longest > 0) {
				label = label[:min(form.longest, 5)]
			}
			if label = strings.TrimRight(" "+label, " "); i == e.current {
				line += form.gap + e.style.Bold(figure.Blue, "›"+number+label)
			} else {
				line += form.gap + " " + e.style.Bold(figure.Plain, number) + e.style.Paint(figure.Muted, label)
			}
			e.screen.tabEnds = append(e.screen.tabEnds, ansi.StringWidth(line))
		}
		if ansi.StringWidth(line)+min(len(name), 9)+2 <= e.width {
			break
		}
	}
	room := e.width - ansi.StringWidth(line) - 2
	name = ansi.Truncate(e.style.Paint(ink, name), room, e.style.Spell("…"))
	return e.fit(e.fit(line, e.width-ansi.StringWidth(name)-1)+name, e.width)
}

func (e *explorer) drawStatus() string {
	left := " " + e.style.Paint(e.message.Ink, e.message.Text)
	if e.message.Text == "" && e.current != learnIndex {
		left = " " + e.drawScore()
	}
	room := e.width - ansi.StringWidth(left) - 3
	hints := []hint{{"?", "help"}, {"q", "quit"}, {"/", "location"}}
	if e.Snapshot().Simulated {
		hints = slices.Insert(hints, 1, hint{"D", "real data"})
	}
	if e.paneHasFocus() {
		hints = append(hints, hint{"←→", "change"})
	}
	right := e.drawHints(append(hints, hint{"[ ]", "date"}, hint{"e", "export"}, hint{"i", "data"}), room)
	for _, t := range []*task{e.latest, &e.backtesting.task, &e.fileWork} {
		if t != nil && t.share > 0 {
			right = e.drawProgress(t, room)
		}
	}
	return e.fit(e.fit(left, e.width-ansi.StringWidth(right)-1)+right, e.width)
}

func (s *session) drawProgress(t *task, room int) string {
	width := min(room-len(t.label)-1, 20)
	if width < 4 {
		return ""
	}
	done := clamp(int(t.share*float64(width+1)), width+1)
	return s.style.Paint(figure.Muted, t.label+" ") + s.style.Paint(figure.Blue, strings.Repeat("━", done)) + s.style.Paint(figure.Faint, strings.Repeat("─", width-done))
}

// drawScore shows the whole backtest's WIS, what it was before the last change, and the baseline's.
func (s *session) drawScore() string {
	b := s.backtest
	if b == nil {
		return s.style.Paint(figure.Muted, "backtest running…")
	}
	own := b.Line(b.Model.Model, s.Target(), 0)
	if own.N == 0 {
		return s.style.Paint(figure.Muted, "no backtest of "+s.Snapshot().Label(s.Measure))
	}
	spell, was := figure.Number, ""
	if s.before != nil {
		if spell(s.before.WIS[s.Target()]) == spell(own.WIS.Sum()) {
			spell = func(x float64) string { return figure.Digits(x, 4) }
		}
		was = "was " + spell(s.before.WIS[s.Target()]) + ", "
	}
	label := s.Snapshot().Label(s.Measure)
	if s.width >= 100 {
		label = "backtest: " + s.TargetName()
	}
	return s.style.Paint(figure.Muted, label+" WIS ") + s.style.Bold(figure.Plain, spell(own.WIS.Sum())) +
		s.style.Paint(figure.Muted, fmt.Sprintf(" (%sbaseline %s)", was, spell(b.Line(backtest.BaselineName, s.Target(), 0).WIS.Sum())))
}
