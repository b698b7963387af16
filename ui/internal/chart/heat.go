package chart

import (
	"math"

	"epicovda/ui/internal/figure"
)

const (
	// minTitleRoom is shared by the blocks' titles, so that a narrow map does not cut them.
	minTitleRoom = 40

	// maxValueWidth is the characters of a value in a sweep's cell, such as "-1.5". The cursor needs one more.
	maxValueWidth = 4

	// heatColourSteps is low, since few distinct colours keep a frame short over a slow connection.
	heatColourSteps = 24

	// The colour bar has two halves, each of a length in this range, beside its three numbers and their spaces.
	minHalfBarLength   = 3
	maxHalfBarLength   = 12
	colourBarTextWidth = 20
)

// patternScale stands in for a scale of colours, from its low end to its high one.
type patternScale struct {
	patterns, asciiPatterns [patternSteps]rune
	inks                    [patternSteps]figure.Ink
}

const patternSteps = 5

var (
	risingPatterns = patternScale{
		patterns:      [...]rune{'·', '░', '▒', '▓', '█'},
		asciiPatterns: [...]rune{'.', ':', '+', '%', '#'},
		inks:          [...]figure.Ink{figure.Blue, figure.Blue, figure.Green, figure.Orange, figure.Warning},
	}
	divergingPatterns = patternScale{
		patterns:      [...]rune{'=', '-', '·', '+', '#'},
		asciiPatterns: [...]rune{'=', '-', '.', '+', '#'},
		inks:          [...]figure.Ink{figure.Blue, figure.Blue, figure.Faint, figure.Orange, figure.Orange},
	}
)

func (c *canvas) drawHeat(h *figure.Heat, b box) *heatArea {
	a := c.layHeat(h, b)
	for i := range a.rows {
		c.drawHeatRow(a, i, b.x)
	}

	hasTitles := a.y > b.y
	for block := range h.Blocks {
		if hasTitles {
			room := max(a.blockWidth, minTitleRoom/len(h.Blocks))
			c.write(a.blockLeft(block), b.y, room, h.Blocks[block].Title, figure.Muted)
		}
		c.drawColumnLabels(a, block)
	}

	c.write(b.x, a.bottom(), a.x-b.x, " "+a.scrollArrows(), figure.Muted)
	c.drawColourBar(h.Scale, b.x, a.bottom()+1, b.width)
	return a
}

// drawHeatRow draws the i-th of the shown rows, with its label in the margin that starts at left.
func (c *canvas) drawHeatRow(a *heatArea, i, left int) {
	h := a.heat
	row := a.firstRow + i
	y := a.y + i/a.rowsPerLine*a.linesPerRow
	half := i % a.rowsPerLine

	labelX := left + half*(a.labelWidth+1)
	labelY := y + (a.linesPerRow-1)/2
	if h.Cursor != nil && h.Cursor.Row == row {
		c.writeBold(labelX, labelY, a.labelWidth+1, "›"+h.Rows[row], figure.Plain)
	} else {
		c.write(labelX+1, labelY, a.labelWidth, h.Rows[row], figure.Muted)
	}

	for block := range h.Blocks {
		for column := range a.columns {
			at := figure.Cell{Block: block, Row: row, Column: a.firstColumn + column}
			x := a.blockLeft(block) + column*a.cellWidth
			c.drawHeatCell(a, at, box{x: x, y: y, width: a.cellWidth, height: a.linesPerRow}, half)
		}
	}
}

// drawColumnLabels labels as many columns as it can, evenly spaced.
func (c *canvas) drawColumnLabels(a *heatArea, block int) {
	gap := 1 + a.cellWidth%2
	columnsPerLabel := (widest(a.heat.Columns) + gap + a.cellWidth - 1) / a.cellWidth // rounded up

	for column := 0; column < a.columns; column += columnsPerLabel {
		label := a.heat.Columns[a.firstColumn+column]
		x := column*a.cellWidth + max(0, a.cellWidth-Width(label))/2
		if x+Width(label) <= a.blockWidth {
			c.write(a.blockLeft(block)+x, a.bottom(), a.blockWidth, label, figure.Muted)
		}
	}
}

// scrollArrows points to where the map goes on.
func (a *heatArea) scrollArrows() string {
	arrows := ""
	if a.firstRow > 0 {
		arrows += "↑"
	}
	if a.firstRow+a.rows < len(a.heat.Rows) {
		arrows += "↓"
	}
	if a.firstColumn > 0 {
		arrows += "←"
	}
	if a.firstColumn+a.columns < len(a.heat.Columns) {
		arrows += "→"
	}
	return arrows
}

func (c *canvas) drawHeatCell(a *heatArea, at figure.Cell, b box, half int) {
	scale := a.heat.Scale
	value := a.heat.At(at)
	share := scale.Share(value)
	middle := b.y + (b.height-1)/2

	if !math.IsNaN(value) {
		for y := b.y; y < b.bottom(); y++ {
			for x := b.x; x < b.right(); x++ {
				c.shade(c.at(x, y), scale, share, half, !a.isHalved())
			}
		}
	}

	if !math.IsNaN(value) && isSweep(a.heat) && b.width > maxValueWidth {
		text := figure.Signed(math.Round(value*10) / 10)
		text = text[:min(len(text), maxValueWidth)]
		start := b.x + (b.width-len(text)+1)/2
		for i, glyph := range text {
			c.put(start+i, middle, glyph, c.contrast(scale, share))
		}
	}

	if a.isCursor(at) {
		offset, glyph := a.cursorMark(half)
		c.put(b.x+offset, middle, glyph, c.contrast(scale, share))
	}
}

// cursorMark returns the cursor's column within its cell, and its glyph.
func (a *heatArea) cursorMark(half int) (offset int, glyph rune) {
	centre := (a.cellWidth - 1) / 2
	switch {
	case isSweep(a.heat):
		return 0, '›' // before the value
	case !a.isHalved():
		return centre, '◆'
	case half == upperHalf:
		return centre, '▲'
	default:
		return centre, '▼'
	}
}

// contrast returns black or white, whichever reads on a colour of the scale.
func (c *canvas) contrast(scale figure.Scale, share float64) colour {
	switch {
	case !c.fillsWithColour() || math.IsNaN(share):
		return terminalsOwn
	case c.heat(scale, share).isLight():
		return c.nearest(black)
	default:
		return c.nearest(white)
	}
}

// shade fills half a cell or a whole one with a scale's colour, or with its pattern.
func (c *canvas) shade(here *cell, scale figure.Scale, share float64, half int, whole bool) {
	if c.fillsWithColour() {
		fill := c.heatOnTerminal(scale, share)
		here.halves[half] = fill
		if whole {
			here.halves = [...]colour{fill, fill}
		}
		return
	}

	steps := &risingPatterns
	if scale.Diverging {
		steps = &divergingPatterns
	}
	step := min(int(patternSteps*share), patternSteps-1)

	here.fg = c.ink(steps.inks[step])
	here.pattern = steps.patterns[step]
	if c.Glyphs == ASCII {
		here.pattern = steps.asciiPatterns[step]
	}
}

func axisOf(scale figure.Scale) figure.Axis {
	return figure.Axis{Min: scale.Min, Max: scale.Max, Log: scale.Log}
}

// drawColourBar draws the scale in two halves, with its values at both ends and in the middle.
func (c *canvas) drawColourBar(scale figure.Scale, x, y, room int) {
	const middleDigits = 2

	middle := figure.Rounded(axisOf(scale).Value(0.5), middleDigits)
	length := clamp((room-Width(scale.Label)-colourBarTextWidth)/2, minHalfBarLength, maxHalfBarLength)

	for part, label := range []string{"≤" + figure.Compact(scale.Min), figure.Compact(middle)} {
		x = c.write(x, y, room, label, figure.Muted) + 1
		for i := range length {
			share := float64(part*length+i) / float64(2*length-1)
			c.shade(c.at(x+i, y), scale, share, upperHalf, true)
		}
		x += length + 1
	}
	c.write(x, y, room, "≥"+figure.Compact(scale.Max)+"  "+scale.Label, figure.Muted)
}
