package explorer

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/view"
)

// handleMouse tells whether anything may have changed.
func (e *explorer) handleMouse(msg tea.MouseMsg) bool {
	_, isRelease := msg.(tea.MouseReleaseMsg)
	if isRelease || e.isTiny() || e.Study == nil {
		return false
	}

	at := msg.Mouse()
	inPane := at.X < paneWidth && (e.paneIsBeside() || e.paneHasFocus())

	switch {
	case at.Button == tea.MouseWheelUp:
		e.scroll(tea.KeyUp, inPane)
	case at.Button == tea.MouseWheelDown:
		e.scroll(tea.KeyDown, inPane)
	case e.dialog != nil || at.Button != tea.MouseLeft:
		return false
	case at.Y == 0:
		e.clickTab(at.X)
	case inPane:
		e.pane.click(at.Y - bodyTop)
	default:
		e.clickPage(at.X-e.screen.drawingLeft, at.Y-bodyTop)
	}
	return true
}

// scroll presses an arrow in the dialog, or else in what lies under the mouse.
func (e *explorer) scroll(arrow rune, inPane bool) {
	if e.dialog == nil {
		e.viewFocused = !inPane
	}
	e.press(tea.KeyPressMsg{Code: arrow})
}

func (e *explorer) clickTab(x int) {
	tab := slices.IndexFunc(e.screen.tabEnds, func(end int) bool { return x < end })
	if tab >= 0 {
		e.Show(view.All[tab])
	}
}

// clickPage reads out the value at a cell of the drawing.
func (e *explorer) clickPage(x, y int) {
	if cell, hit := e.screen.drawing.CellAt(x, y); hit {
		e.state().Pick(cell)
	}

	e.viewFocused = true
	e.message = figure.Note{Text: e.screen.drawing.ReadAt(x, y)}
}
