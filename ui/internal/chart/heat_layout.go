package chart

import "epicovda/ui/internal/figure"

const (
	heatTitleLines  = 1 // the blocks' titles, where they are shown
	heatFooterLines = 2 // the columns' labels and the colour bar
	blockGap        = 1

	// A cell of a small map grows to at most this size.
	maxHeatCellWidth = 10
	maxLinesPerRow   = 3

	// The rows' labels take at most a quarter of the width, but may always have minRowLabelRoom.
	rowLabelDivisor = 4
	minRowLabelRoom = 4

	// maxHalvedLabelWidth is the longest label of which two may stand side by side, such as a state's code.
	maxHalvedLabelWidth = 3
)

// heatArea is the part of a heat map that is on screen.
type heatArea struct {
	box  // of the cells
	heat *figure.Heat

	// At least one of these two is 1.
	rowsPerLine int
	linesPerRow int

	labelWidth int
	cellWidth  int
	blockWidth int

	firstRow, rows       int // those that are shown
	firstColumn, columns int
}

// isSweep tells whether a map's columns are not dates. Such a map is small, and shows its values.
func isSweep(h *figure.Heat) bool { return h.Dates == nil }

// canHalve tells whether two rows can share a line: they need colour, and short labels.
func (s Style) canHalve(h *figure.Heat) bool {
	return s.fillsWithColour() && widest(h.Rows) <= maxHalvedLabelWidth
}

func (a *heatArea) isHalved() bool { return a.rowsPerLine == halvesPerCell }

func (a *heatArea) isCursor(cell figure.Cell) bool {
	return a.heat.Cursor != nil && *a.heat.Cursor == cell
}

// blockPitch returns the columns from the start of one block to that of the next.
func (a *heatArea) blockPitch() int { return a.blockWidth + blockGap }

func (a *heatArea) blockLeft(block int) int { return a.x + block*a.blockPitch() }

// layHeat fits as much of a map as it can into a box, scrolled to the cursor.
func (s Style) layHeat(h *figure.Heat, b box) *heatArea {
	a := &heatArea{box: b, heat: h}
	if len(h.Blocks) > 1 || isSweep(h) {
		a.dropTopLine() // for the titles
	}
	a.height = max(a.height-heatFooterLines, 1)

	a.layRows(s.canHalve(h))
	a.layColumns()
	return a
}

func (a *heatArea) layRows(canHalve bool) {
	h := a.heat

	a.rowsPerLine = 1
	if canHalve && len(h.Rows) > a.height {
		a.rowsPerLine = halvesPerCell
	}
	a.linesPerRow = 1
	if isSweep(h) {
		a.linesPerRow = clamp(a.height/len(h.Rows), 1, maxLinesPerRow)
	}

	// A strip is a row, or the two that share a line.
	strips := (len(h.Rows) + a.rowsPerLine - 1) / a.rowsPerLine
	a.height = min(a.height, strips*a.linesPerRow)
	shownStrips := a.height / a.linesPerRow

	if h.Cursor != nil {
		a.firstRow = a.rowsPerLine * scrollStart(h.Cursor.Row/a.rowsPerLine, shownStrips, strips)
	}
	a.rows = min(shownStrips*a.rowsPerLine, len(h.Rows)-a.firstRow)
}

func (a *heatArea) layColumns() {
	h := a.heat

	// Each label has a column before it for the cursor, and the last has a space after it.
	a.labelWidth = min(widest(h.Rows), max(a.width/rowLabelDivisor, minRowLabelRoom))
	margin := a.rowsPerLine*(a.labelWidth+1) + 1
	roomPerBlock := max((a.width-margin+blockGap)/len(h.Blocks)-blockGap, 1)

	a.cellWidth = clamp(roomPerBlock/len(h.Columns), 1, maxHeatCellWidth)
	a.columns = min(len(h.Columns), roomPerBlock/a.cellWidth)
	a.blockWidth = a.columns * a.cellWidth
	a.x += margin
	a.width = len(h.Blocks)*a.blockPitch() - blockGap

	if h.Cursor != nil {
		a.firstColumn = scrollStart(h.Cursor.Column, a.columns, len(h.Columns))
	}
}

// scrollStart returns the first of the shown items. It moves by half of them at
// a time, so that most moves of the cursor redraw next to nothing.
func scrollStart(cursor, shown, all int) int {
	step := max(shown/2, 1)
	start := (cursor - shown + step) / step * step
	return max(0, min(start, all-shown))
}
