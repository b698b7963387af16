package explorer

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// Sizes in cells.
const (
	minWidth  = 40
	minHeight = 12

	paneWidth   = 25
	besideWidth = 76 // from here on, the pane leaves a view enough room beside it

	bodyTop    = 2 // lines above the inside of the pane and the view: the header and a border
	bodyBottom = 2 // and below it: a border and the status line
)

// screen is the last frame, and where its parts lie.
type screen struct {
	content     string   // "" when it must be put together again
	body        []string // the pane and the view; nil when they must be drawn again
	drawing     chart.Drawing
	drawingLeft int
	tabEnds     []int
	axes        heldAxes
}

func (s *screen) invalidate() {
	s.content = ""
	s.body = nil
}

func (s *session) isTiny() bool { return s.width < minWidth || s.height < minHeight }

// isNarrow tells whether the pane lies over the view instead of beside it.
func (s *session) isNarrow() bool { return s.width < besideWidth }

func (s *session) paneHasFocus() bool { return !s.viewFocused && !s.current.Standalone }

func (s *session) paneIsBeside() bool { return !s.isNarrow() && !s.current.Standalone }

func (s *session) showsDoubts() bool {
	return s.Study != nil && !s.current.Standalone && len(s.Doubts()) > 0
}

func (s *session) bodyHeight() int {
	height := s.height - bodyTop - bodyBottom
	if s.showsDoubts() {
		height--
	}
	if s.showsAdvice() {
		height--
	}
	return height
}

func (e *explorer) draw() string {
	if e.isTiny() {
		e.pictures.Clear()
		return e.drawTooSmall()
	}

	lines := make([]string, e.height)
	if e.Study != nil {
		if e.screen.body == nil {
			e.screen.body = e.drawBody()
		}
		lines = slices.Concat([]string{e.drawHeader()}, e.screen.body, e.drawFooter())
	}

	if e.dialog != nil {
		e.overlayDialog(lines)
	}
	return strings.Join(lines, "\n")
}

// drawFooter returns the lines under the body.
func (e *explorer) drawFooter() (lines []string) {
	if e.showsAdvice() {
		lines = append(lines, e.drawAdvice())
	}
	if e.showsDoubts() {
		lines = append(lines, e.drawDoubts())
	}
	return append(lines, e.drawStatus())
}

func (s *session) drawTooSmall() string {
	text := fmt.Sprintf("Too small: %dx%d. epicovda needs %dx%d. q quits.", s.width, s.height, minWidth, minHeight)
	wrapped := strings.Join(chart.Wrap(text, s.width), "\n")
	return lipgloss.Place(s.width, s.height, lipgloss.Center, lipgloss.Center, wrapped)
}

func (s *session) overlayDialog(lines []string) {
	const (
		usualWidth = 80
		mostWidth  = 90 // up to here a dialog fills the screen, since the strips beside it would show nothing
		lowestTop  = 3  // a dialog hangs from here, so that it holds still as its list shrinks
	)

	width := s.width
	if width > mostWidth {
		width = usualWidth
	}

	b := s.dialog.draw(width-paddedBorders, s.bodyHeight())
	for i, line := range b.lines {
		b.lines[i] = " " + s.fit(line, width-borders-1)
	}

	framed := s.drawBox(b, width, true)
	s.overlay(lines, framed, (s.width-width)/2, min(lowestTop, (s.height-len(framed))/2), width)
}

// drawBody returns the view, with the pane beside it, over it, or left out.
func (e *explorer) drawBody() []string {
	if !e.paneIsBeside() {
		body := e.drawView(0)
		if e.paneHasFocus() {
			e.overlay(body, e.drawPane(), 0, 0, paneWidth)
		}
		return body
	}

	body := e.drawView(paneWidth)
	for i, line := range e.drawPane() {
		body[i] = line + body[i]
	}
	return body
}

// drawView returns the framed view, from a column to the right edge.
func (e *explorer) drawView(left int) []string {
	width := e.width - left
	pageWidth := width - paddedBorders
	controls := e.drawControls(pageWidth)
	pageHeight := e.bodyHeight() - len(controls)

	page := e.state().Page(e.Scene(pageWidth, pageHeight))
	if !e.current.FreeAxes {
		e.screen.axes.hold(&page)
	}
	e.screen.drawingLeft = left + paddedBorders/2
	origin, size := image.Pt(e.screen.drawingLeft, bodyTop), image.Pt(pageWidth, pageHeight)
	isCovered := e.dialog != nil || (e.paneHasFocus() && !e.paneIsBeside())
	e.screen.drawing = e.pictures.Draw(&page, origin, size, e.style, isCovered)

	b := box{title: page.Title, hints: e.viewHints()}
	for _, line := range slices.Concat(e.screen.drawing.Lines, controls) {
		b.lines = append(b.lines, " "+line+" ")
	}
	if e.IsUpdating() {
		b.badge = "updating"
	}
	return e.drawBox(b, width, !e.paneHasFocus() && e.dialog == nil)
}

// drawControls lists the view's controls in as many lines as they need.
func (s *session) drawControls(width int) []string {
	const gap = "   " // after each; it may run off the line

	controls := s.state().Controls()
	if len(controls) == 0 {
		return nil
	}

	lines := []string{""}
	for _, c := range controls {
		text := s.style.Paint(figure.Muted, c.Name) + s.style.Paint(figure.Plain, "  "+c.Value+" "+gap)
		if c.Selected {
			text = s.style.Bold(figure.Blue, c.Name+" ‹"+c.Value+"›"+gap)
		}

		if ansi.StringWidth(lines[len(lines)-1]+text) > width+len(gap) {
			lines = append(lines, "")
		}
		lines[len(lines)-1] += text
	}

	for i, line := range lines {
		lines[i] = pad(ansi.Truncate(line, width, ""), width)
	}
	return lines
}

// viewHints leaves out the keys that the pane takes while it has the focus.
func (e *explorer) viewHints() []hint {
	paneTakes := []string{"left", "up", "enter"}

	var hints []hint
	for _, key := range e.state().Keys() {
		isTaken := e.paneHasFocus() && slices.Contains(paneTakes, key.Names[0])
		if key.Hint != "" && !isTaken {
			hints = append(hints, hint{key.Label, key.Hint})
		}
	}
	return hints
}

func (e *explorer) drawPane() []string {
	const width = paneWidth - borders

	lines := e.pane.draw(width, e.bodyHeight(), e.paneHasFocus())
	for i, line := range lines {
		lines[i] = e.fit(line, width)
	}

	b := box{title: "Settings", lines: lines, hints: e.paneHints()}
	return e.drawBox(b, paneWidth, e.paneHasFocus() && e.dialog == nil)
}

func (s *session) paneHints() []hint {
	switch {
	case !s.paneHasFocus():
		return []hint{{"tab", "settings"}}
	case s.Pinned != nil:
		return []hint{{"tab", "view"}, {"p", "unpin"}}
	default:
		return []hint{{"tab", "view"}, {"p", "pin"}}
	}
}
