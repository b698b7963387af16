package explorer

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"epicovda/ui/internal/figure"
)

// point handles the mouse, and tells whether anything may have changed.
func (e *explorer) point(msg tea.MouseMsg) bool {
	at := msg.Mouse()
	if _, released := msg.(tea.MouseReleaseMsg); released || e.isTiny() || e.Study == nil {
		return false
	}
	inPane := at.X < paneWidth && (e.paneIsBeside() || e.paneHasFocus())
	arrow, scrolled := map[tea.MouseButton]rune{tea.MouseWheelUp: tea.KeyUp, tea.MouseWheelDown: tea.KeyDown}[at.Button]
	switch {
	case scrolled:
		if e.dialog == nil {
			e.viewFocused = !inPane
		}
		e.press(tea.KeyPressMsg{Code: arrow})
	case e.dialog != nil || at.Button != tea.MouseLeft:
		return false
	case at.Y == 0:
		if tab := slices.IndexFunc(e.screen.tabEnds, func(end int) bool { return at.X < end }); tab >= 0 {
			e.show(tab)
		}
	case inPane:
		if line := at.Y - 2; line >= 0 && line < len(e.pane.lineRows) && e.pane.lineRows[line] != (rowID{}) {
			e.pane.selected = e.pane.lineRows[line]
		}
		e.viewFocused = false
	default:
		x, y := at.X-e.screen.left, at.Y-2
		if cell, hit := e.screen.drawing.CellAt(x, y); hit {
			e.view().pick(cell)
		}
		e.viewFocused, e.message = true, figure.Note{Text: e.screen.drawing.ReadAt(x, y)}
	}
	return true
}
