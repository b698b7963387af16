package chart

import (
	"math"

	"epicovda/ui/internal/figure"
)

// dotMarkWidths lists the glyphs of reports, which braille draws as two rows of dots, that many wide.
// A glyph could only lie in the middle of its cell, up to half a row from its value.
var dotMarkWidths = map[rune]int{'•': 2, '∘': 1}

const dotMarkHeight = 2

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
		case l.Kind == figure.Points:
			c.put(column, row, l.Glyph, fg)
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

// drawPointSwatch draws a point in the middle of a cell, as the plots show it.
func (c *canvas) drawPointSwatch(x, y int, l *figure.Layer) {
	if !c.drawsWithDots(l) || len(c.pictures) > 0 {
		c.put(x, y, l.Glyph, c.ink(l.Ink))
		return
	}

	c.drawDotMark(dotsAcross*x, float64(dotsDown*y)+middleDotDown, l.Glyph, c.ink(l.Ink))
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

// explainCutMark ends a legend with the arrowhead, if one was drawn and there is room from x on.
func (c *canvas) explainCutMark(x, y int) {
	if c.cutMark == 0 || x+swatchWidth+Width(cutName) > c.width {
		return
	}

	c.put(x, y, c.cutMark, c.ink(figure.Muted))
	c.write(x+swatchWidth, y, c.width, cutName, figure.Muted)
}
