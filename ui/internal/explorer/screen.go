package explorer

import (
	"fmt"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

const paneWidth = 25

// screen is the last frame, and where its parts lie.
type screen struct {
	content string   // "" when it must be put together again
	body    []string // the pane and the view; nil when they must be drawn again
	drawing chart.Drawing
	left    int // of the drawing
	tabEnds []int
	axes    heldAxes
}

func (s *screen) invalidate() { s.content, s.body = "", nil }

func (s *session) isTiny() bool { return s.width < 40 || s.height < 12 }

// isNarrow tells whether the pane lies over the view instead of beside it.
func (s *session) isNarrow() bool { return s.width < 76 }

func (s *session) paneHasFocus() bool { return !s.viewFocused && s.current != learnIndex }

func (s *session) paneIsBeside() bool { return !s.isNarrow() && s.current != learnIndex }

func (e *explorer) draw() string {
	if e.isTiny() {
		words := chart.Wrap(fmt.Sprintf("Too small: %dx%d. epicovda needs 40x12. q quits.", e.width, e.height), e.width)
		return lipgloss.Place(e.width, e.height, lipgloss.Center, lipgloss.Center, strings.Join(words, "\n"))
	}
	lines := make([]string, e.height)
	if e.Study != nil {
		if e.screen.body == nil {
			e.screen.body = e.drawBody()
		}
		lines = slices.Concat([]string{e.drawHeader()}, e.screen.body, []string{e.drawStatus()})
	}
	if e.dialog != nil {
		width := e.width
		if width > 90 {
			width = 80
		}
		title, inside, hints := e.dialog.draw(width-4, e.height-4)
		for i := range inside {
			inside[i] = " " + e.fit(inside[i], width-3)
		}
		box := e.box(title, "", hints, inside, width, true)
		e.overlay(lines, box, (e.width-width)/2, min(3, (e.height-len(box))/2), width)
	}
	return strings.Join(lines, "\n")
}

func (e *explorer) drawBody() []string {
	height, left := e.height-4, 0
	if e.paneIsBeside() {
		left = paneWidth
	}
	width, footer := e.width-left, e.view().footer(e.width-left-4)
	page := e.view().page(e.scene(width-4, height-len(footer)))
	if e.current != learnIndex && e.current != tuneIndex {
		e.screen.axes.hold(&page)
	}
	e.screen.drawing, e.screen.left = chart.Draw(&page, width-4, height-len(footer), e.style), left+2
	inside := slices.Concat(e.screen.drawing.Lines, footer)
	for i, line := range inside {
		inside[i] = " " + line + " "
	}
	state := ""
	if e.isUpdating() {
		state = "updating"
	}
	body := e.box(page.Title, state, e.viewHints(), inside, width, !e.paneHasFocus() && e.dialog == nil)
	if e.paneIsBeside() {
		for i, line := range e.drawPane(height) {
			body[i] = line + body[i]
		}
	} else if e.paneHasFocus() {
		e.overlay(body, e.drawPane(height), 0, 0, paneWidth)
	}
	return body
}

func (s *session) scene(width, height int) figure.Scene {
	return figure.Scene{Study: s.Study, Forecast: s.forecast, Backtest: s.backtest, Width: width, Height: height}
}

func (e *explorer) drawPane(height int) []string {
	inside := e.pane.draw(paneWidth-2, height, e.paneHasFocus())
	for i, line := range inside {
		inside[i] = e.fit(line, paneWidth-2)
	}
	hints := []hint{{"tab", "view"}, {"p", "pin"}}
	if !e.paneHasFocus() {
		hints = []hint{{"tab", "settings"}}
	} else if e.Pinned != nil {
		hints[1].word = "unpin"
	}
	return e.box("Settings", "", hints, inside, paneWidth, e.paneHasFocus() && e.dialog == nil)
}

// viewHints leaves out the keys that the pane takes while it has the focus.
func (e *explorer) viewHints() []hint {
	actions := e.view().actions()
	if e.paneHasFocus() {
		actions = slices.DeleteFunc(actions, func(a action) bool { return slices.Contains([]string{"left", "up", "enter"}, a.Keys()[0]) })
	}
	return hintsOf(actions)
}

// box frames lines that are two cells narrower than the width.
func (s *session) box(title, state string, hints []hint, inside []string, width int, focused bool) []string {
	border, ink, titleInk := lipgloss.RoundedBorder(), figure.Faint, figure.Plain
	if focused {
		ink, titleInk = figure.Blue, figure.Blue
	}
	edge := func(from, label, end, to string) string {
		fill := strings.Repeat(border.Top, max(0, width-2-ansi.StringWidth(label+end)))
		return s.style.Paint(ink, from) + label + s.style.Paint(ink, fill) + end + s.style.Paint(ink, to)
	}
	title = s.style.Spell(chart.FitTitle(title, width-4))
	keys := s.drawHints(hints, width-4)
	if keys != "" {
		keys = " " + keys + " "
	}
	if state != "" {
		if state = " " + state + " "; chart.Width(title)+len(state) > width-4 {
			title = ansi.Truncate(title, width-4-len(state), s.style.Spell("…"))
		}
		state = s.style.Paint(figure.Orange, state)
	}
	lines := append(make([]string, 0, len(inside)+2), edge(border.TopLeft, s.style.Bold(titleInk, " "+title+" "), state, border.TopRight))
	side := s.style.Paint(ink, border.Left)
	for _, line := range inside {
		lines = append(lines, side+line+side)
	}
	return append(lines, edge(border.BottomLeft, keys, "", border.BottomRight))
}

// fit pads or cuts painted text to a width.
func (s *session) fit(text string, width int) string {
	if have := ansi.StringWidth(text); have <= width {
		return text + strings.Repeat(" ", width-have)
	}
	text = ansi.Truncate(text, width, s.style.Spell("…"))
	return text + strings.Repeat(" ", max(0, width-ansi.StringWidth(text)))
}

func (s *session) overlay(lines, box []string, x, y, width int) {
	pad := func(text string, want int) string {
		return text + strings.Repeat(" ", max(0, want-ansi.StringWidth(text)))
	}
	for i := range min(len(box), len(lines)-y) {
		under := pad(lines[y+i], s.width)
		right := ansi.TruncateLeft(under, x+width, "")
		if ansi.StringWidth(right) > s.width-x-width { // the box's edge halves a wide character
			right = " " + ansi.TruncateLeft(under, x+width+1, "")
		}
		lines[y+i] = pad(ansi.Truncate(under, x, ""), x) + ansi.ResetStyle + box[i] + right
	}
}

// heldAxes keeps a page's axes still while settings change, so that the eye can compare.
type heldAxes struct {
	title string
	axes  [][2]figure.Axis
}

func (h *heldAxes) hold(page *figure.Page) {
	plots := page.Plots()
	if page.Title != h.title || len(plots) != len(h.axes) {
		h.title, h.axes = page.Title, make([][2]figure.Axis, len(plots))
	}
	for i, plot := range plots {
		for j, axis := range []*figure.Axis{&plot.X, &plot.Y} {
			// An axis lets go only when the picture would leave it, or shrink into a corner.
			held := h.axes[i][j]
			low, high := held.Share(axis.Min), held.Share(axis.Max)
			if held.Label == axis.Label && held.Log == axis.Log && !axis.Dates && low > -0.1 && high < 1.45 && high-low > 0.4 {
				*axis = held
			}
			h.axes[i][j] = *axis
		}
	}
}
