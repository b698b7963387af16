package chart

import (
	"math"

	"gonum.org/v1/plot/vg"

	"epicovda/ui/internal/figure"
)

const (
	// The room for the bars of a plot of rows, in columns. Names are cut before the bars get less.
	minRowBarsWidth = 7
	maxRowBarsWidth = 61

	leastRowBar      = 0.0005 // a smaller share reads as 0%
	halfRowBarHeight = 0.35   // on an image, as a share of a row
)

// drawRows draws a line for each row that fits, and returns the next y.
func (c *canvas) drawRows(p *figure.Plot, b box) int {
	nameWidth := max(min(widest(p.Y.Names), b.width-minRowBarsWidth-1), 0)
	bars := box{x: b.x + nameWidth + 1, width: min(b.width-nameWidth-1, maxRowBarsWidth)}

	rows := min(len(p.Layers), b.height)
	for row, layer := range p.Layers[:rows] {
		name := p.Y.Names[row]
		indent := max(nameWidth-Width(name), 0)
		c.write(b.x+indent, b.y+row, nameWidth, name, figure.Plain)

		bars.y = b.y + row
		c.drawRowBar(p.X, &layer, bars)
	}
	return b.y + rows
}

// drawRowBar draws the line of 0 and a bar beside it, of at least one cell, so that its side shows.
func (c *canvas) drawRowBar(axis figure.Axis, l *figure.Layer, b box) {
	const ownColumns = 3 // the line, and a cell on either side
	cells := func(value float64) int {
		return nearestInt(value / (axis.Max - axis.Min) * float64(max(b.width-ownColumns, 0)))
	}

	zero := b.x + 1 + cells(-axis.Min)
	c.put(zero, b.y, '│', c.ink(figure.Faint))

	value := l.X[0]
	if math.Abs(value) < leastRowBar {
		return
	}

	first, last := zero+1, zero+max(cells(value), 1)
	if value < 0 {
		first, last = zero-max(cells(-value), 1), zero-1
	}
	for x := first; x <= last; x++ {
		c.put(x, b.y, '█', c.ink(l.Ink))
	}
}

func (a imageArea) paintRowBar(l *figure.Layer) {
	value, row := l.X[0], l.Y[0]

	a.FillPolygon(onPaper.imageColour(l.Ink), []vg.Point{
		a.place(0, row-halfRowBarHeight),
		a.place(value, row-halfRowBarHeight),
		a.place(value, row+halfRowBarHeight),
		a.place(0, row+halfRowBarHeight),
	})
}
