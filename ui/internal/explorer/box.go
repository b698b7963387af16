package explorer

import (
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// How many cells of a box's width are not for its text.
const (
	borders       = 2
	paddedBorders = 4 // with a space inside each
)

// box is lines with a border around them.
type box struct {
	title string
	badge string // a word at the right of the top edge
	lines []string
	hints []hint // on the bottom edge
}

// drawBox frames lines that fill the width between the borders.
func (s *session) drawBox(b box, width int, focused bool) []string {
	border := lipgloss.RoundedBorder()
	ink := figure.Faint
	titleInk := figure.Plain
	if focused {
		ink = figure.Blue
		titleInk = figure.Blue
	}

	edge := func(leftCorner, left, right, rightCorner string) string {
		fill := strings.Repeat(border.Top, max(0, width-borders-ansi.StringWidth(left+right)))
		return s.style.Paint(ink, leftCorner) + left +
			s.style.Paint(ink, fill) +
			right + s.style.Paint(ink, rightCorner)
	}

	room := width - paddedBorders
	title := s.style.Spell(chart.FitTitle(b.title, room))
	badge := spaced(b.badge)
	if badge != "" {
		title = ansi.Truncate(title, room-len(badge), s.style.Spell("…"))
		badge = s.style.Paint(figure.Orange, badge)
	}

	lines := make([]string, 0, len(b.lines)+borders)
	lines = append(lines, edge(border.TopLeft, s.style.Bold(titleInk, " "+title+" "), badge, border.TopRight))

	side := s.style.Paint(ink, border.Left)
	for _, line := range b.lines {
		lines = append(lines, side+line+side)
	}
	return append(lines, edge(border.BottomLeft, spaced(s.drawHints(b.hints, room)), "", border.BottomRight))
}

// spaced puts a space on each side of text, if there is any.
func spaced(text string) string {
	if text == "" {
		return ""
	}
	return " " + text + " "
}

// pad adds spaces to painted text up to a width.
func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(0, width-ansi.StringWidth(text)))
}

// fit pads or cuts painted text to a width.
func (s *session) fit(text string, width int) string {
	if have := ansi.StringWidth(text); have <= width {
		return text + strings.Repeat(" ", width-have)
	}
	return pad(ansi.Truncate(text, width, s.style.Spell("…")), width) // a wide character may leave a cell over
}

// overlay writes lines of a width over those of the screen, with their top left corner at x, y.
func (s *session) overlay(screenLines, over []string, x, y, width int) {
	for i := range min(len(over), len(screenLines)-y) {
		under := pad(screenLines[y+i], s.width)
		left := pad(ansi.Truncate(under, x, ""), x)

		right := ansi.TruncateLeft(under, x+width, "")
		if ansi.StringWidth(right) > s.width-x-width { // the edge halves a wide character
			right = " " + ansi.TruncateLeft(under, x+width+1, "")
		}

		screenLines[y+i] = left + ansi.ResetStyle + over[i] + right
	}
}
