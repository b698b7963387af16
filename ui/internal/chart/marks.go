package chart

import (
	"math"

	"epicovda/ui/internal/figure"
)

// dotMarkWidths lists the glyphs of reports, which braille draws as two rows of dots, that many wide.
// A glyph could only lie in the middle of its cell, up to half a row from its value.
var dotMarkWidths = map[rune]int{'•': 2, '∘': 1}

const dotMarkHeight = 2

// marksByHeight stand for the glyph of a report in the upper, middle and lower third of a cell, where there is no braille.
// ASCII has only one ring.
var marksByHeight = map[Glyphs]map[rune][]rune{
	Blocks: {'•': []rune("▀■▄"), '∘': []rune("°∘ₒ")},
	ASCII:  {'•': []rune(`"*,`)},
}

// marker is the glyph of the point that is chosen.
const marker = '◆'

// The arrowheads at the edge of a plot, which point to what is cut off.
const (
	cutAbove = '▴'
	cutBelow = '▾'

	cutMarkSpacing = 3 // columns, along a band
	cutName        = "cut off"
)

func (s Style) drawsWithDots(l *figure.Layer) bool {
	return s.Glyphs == Braille && l.Kind == figure.Points && dotMarkWidths[l.Glyph] > 0
}

// markAt returns the character for a glyph that lies some dots under the top dot of its cell.
func (s Style) markAt(glyph rune, down float64) rune {
	marks := marksByHeight[s.Glyphs][glyph]
	if marks == nil {
		return glyph
	}

	share := (down + 0.5) / dotsDown
	return marks[clamp(int(share*float64(len(marks))), 0, len(marks)-1)]
}

// unlikeMarks returns a layer's characters if they look so unlike that the legend has to show them all.
func (s Style) unlikeMarks(l *figure.Layer) []rune {
	if s.Glyphs != ASCII || l.Kind != figure.Points {
		return nil
	}
	return marksByHeight[ASCII][l.Glyph]
}

func (c *canvas) drawPoints(a *plotArea, l *figure.Layer, fg colour) {
	for i, x := range l.X {
		column, _, isBetweenSides := a.cellOf(x, a.plot.Y.Min)
		if !isBetweenSides {
			continue
		}

		_, row, inside := a.cellOf(x, l.Y[i])
		if !inside {
			c.markCut(a, column, l.Y[i], fg)
			continue
		}

		dotX, dotY := a.place(x, l.Y[i])
		dotY = min(dotY, float64(a.lowestDot())) // for a zero on a logarithmic axis

		switch {
		case c.drawsWithDots(l):
			c.drawDotMark(nearestInt(dotX), dotY, l.Glyph, fg)
		case c.isBead(l, c.at(column, row)):
			c.drawBead(a, nearestInt(dotX), nearestInt(dotY), fg)
		case l.Kind == figure.Points:
			c.put(column, row, c.markAt(l.Glyph, dotY-float64(dotsDown*row)), fg)
		case c.Glyphs == Braille:
			c.dot(nearestInt(dotX), nearestInt(dotY), fg)
		default:
			c.put(column, row, '·', fg)
		}
	}
}

// drawDotMark sets the two rows of dots nearest to a height, within one cell so that the mark keeps its shape.
// It clears the cell of all but marks of its own kind, with which it would merge where there is no colour.
func (c *canvas) drawDotMark(dotX int, dotY float64, glyph rune, fg colour) {
	column, row := columnOfDot(dotX), rowOfDot(nearestInt(dotY))
	width := dotMarkWidths[glyph]
	left := min(dotX, dotsAcross*(column+1)-width)
	top := clamp(int(math.Floor(dotY)), dotsDown*row, dotsDown*(row+1)-dotMarkHeight)

	here := c.at(column, row)
	if here.mark != glyph {
		here.dots = 0
	}

	for y := top; y < top+dotMarkHeight; y++ {
		for x := left; x < left+width; x++ {
			c.dot(x, y, fg)
		}
	}
	here.mark = glyph
	here.bold = false
}

// drawBead draws a marker as a diamond of dots around its place on a line, whose own dots it keeps.
func (c *canvas) drawBead(a *plotArea, dotX, dotY int, fg colour) {
	radius := 1
	if a.plot.Thick {
		radius = 2
	}

	for dy := -radius; dy <= radius; dy++ {
		reach := radius - max(dy, -dy)
		for x := dotX - reach; x <= dotX+reach; x++ {
			column, row := columnOfDot(x), rowOfDot(dotY+dy)
			if a.holds(column, row) {
				c.at(column, row).fg = fg
				c.dot(x, dotY+dy, fg)
			}
		}
	}
}

// isBead tells whether a point is a marker on a line of dots, beside which a glyph in the middle of the cell would lie.
// Without a colour of its own it has to stay a glyph to be seen.
func (c *canvas) isBead(l *figure.Layer, here *cell) bool {
	isOnLine := here.dots != 0 && here.glyph == 0 && here.mark == 0
	return c.Glyphs == Braille && l.Glyph == marker && isOnLine && c.ink(l.Ink) != here.fg
}

// markCut puts an arrowhead at the top or the bottom of a column, if a value lies beyond it.
func (c *canvas) markCut(a *plotArea, column int, value float64, fg colour) {
	switch a.plot.Y.SideOf(value) {
	case figure.Above:
		c.put(column, a.y, cutAbove, fg)
		c.cutMark = cutAbove
	case figure.Below:
		c.put(column, a.bottom()-1, cutBelow, fg)
		c.cutMark = cutBelow
	case figure.Within:
	}
}

// markCutBand puts arrowheads along each edge of the plot that a band goes beyond.
func (c *canvas) markCutBand(a *plotArea, l *figure.Layer) {
	for _, edge := range [][]float64{l.Low, l.Y} {
		firstFree := 0
		a.eachColumn(l, func(column, i int, share float64) {
			value := between(edge, i, share)
			if column >= firstFree && a.plot.Y.SideOf(value) != figure.Within {
				c.markCut(a, column, value, c.ink(l.Ink))
				firstFree = column + cutMarkSpacing
			}
		})
	}
}
