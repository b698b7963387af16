package chart

import (
	"math"
	"strings"

	"github.com/guptarohit/asciigraph"

	"epicovda/ui/internal/figure"
)

func (c *canvas) drawLayer(a *plotArea, l *figure.Layer) {
	fg := c.ink(l.Ink)
	switch l.Kind {
	case figure.Line, figure.Dashed:
		c.drawLine(a, l, fg)
	case figure.Stairs:
		c.drawStairs(a, l, fg)
	case figure.OuterBand, figure.InnerBand:
		c.drawBand(a, l)
	case figure.Bars:
		c.drawBars(a, l, fg)
	case figure.Rule:
		if column, _, inside := a.cellOf(l.X[0], a.plot.Y.Min); inside {
			for y := a.y; y < a.y+a.height; y++ {
				c.put(column, y, '┊', fg)
			}
		}
	case figure.Points, figure.Specks:
		for i, x := range l.X {
			column, row, inside := a.cellOf(x, l.Y[i])
			if px, py := a.place(x, l.Y[i]); inside && l.Kind == figure.Specks && c.Glyphs == Braille {
				c.dot(int(math.Round(px)), min(int(math.Round(py)), 4*row+3), fg)
			} else if inside && l.Kind == figure.Specks {
				c.put(column, row, '·', fg)
			} else if inside {
				c.put(column, row, l.Glyph, fg)
			}
		}
	}
}

// swatch draws a layer's mark in the legend.
func (c *canvas) swatch(x, y int, l *figure.Layer) {
	switch l.Kind {
	case figure.OuterBand, figure.InnerBand:
		c.fill(c.at(x, y), 0, l, c.wash(l.Ink, l.Kind))
		c.fill(c.at(x, y), 1, l, c.wash(l.Ink, l.Kind))
	case figure.Points:
		c.put(x, y, l.Glyph, c.ink(l.Ink))
	default:
		c.put(x, y, map[figure.Kind]rune{figure.Line: '─', figure.Stairs: '─', figure.Dashed: '┄', figure.Specks: '·', figure.Rule: '┊'}[l.Kind], c.ink(l.Ink))
	}
}

// clip cuts a segment to a rectangle (Liang–Barsky), and returns the shares of it that remain.
func clip(x, y, dx, dy, left, top, right, bottom float64) (from, to float64) {
	from, to = 0, 1
	for _, edge := range [4][2]float64{{-dx, x - left}, {dx, right - x}, {-dy, y - top}, {dy, bottom - y}} {
		switch toward, room := edge[0], edge[1]; {
		case toward < 0:
			from = max(from, room/toward)
		case toward > 0:
			to = min(to, room/toward)
		case room < 0:
			return 1, 0
		}
	}
	return from, to
}

func (c *canvas) drawLine(a *plotArea, l *figure.Layer, fg colour) {
	const slack = 0.49 // what rounds to a dot inside
	left, top := float64(2*a.x)-slack, float64(4*a.y)-slack
	right, bottom := float64(2*(a.x+a.width)-1)+slack, float64(4*(a.y+a.height)-1)+slack
	x, y := math.NaN(), math.NaN()
	for i := range l.Y {
		nextX, nextY := a.place(l.X[i], l.Y[i])
		if dx, dy := nextX-x, nextY-y; !math.IsNaN(dx+dy) && !math.IsInf(dx+dy, 0) {
			from, to := clip(x, y, dx, dy, left, top, right, bottom)
			steps := math.Ceil(min((to-from)*max(math.Abs(dx), math.Abs(dy))+1e-9, right-left+bottom-top))
			for step := 0.0; step <= steps && from <= to; step++ {
				along := from + (to-from)*step/steps
				px, py := int(x+along*dx+0.5), int(y+along*dy+0.5)
				if dash := px; l.Kind == figure.Dashed {
					if math.Abs(dy) > math.Abs(dx) {
						dash = py
					}
					if dash%4 > 1 {
						continue
					}
				}
				c.dot(px, py, fg)
			}
		}
		x, y = nextX, nextY
	}
}

// valuesAt calls visit for each column under a layer whose X rise, with the
// index before the column's middle and how far it is toward the next.
func (a *plotArea) valuesAt(l *figure.Layer, visit func(column, i int, share float64)) {
	if len(l.X) < 2 {
		return
	}
	first, _ := a.place(l.X[0], 1)
	last, _ := a.place(l.X[len(l.X)-1], 1)
	i := 0
	for column := max(a.x, int(math.Round(first))>>1); column < a.x+a.width && column <= int(math.Round(last))>>1; column++ {
		x := a.plot.X.Value((float64(2*(column-a.x)) + 0.5) / float64(2*a.width-1))
		for i < len(l.X)-2 && l.X[i+1] < x {
			i++
		}
		if span := l.X[i+1] - l.X[i]; span > 0 {
			visit(column, i, min(max((x-l.X[i])/span, 0), 1))
		}
	}
}

func between(values []float64, i int, share float64) float64 {
	return values[i] + share*(values[i+1]-values[i])
}

func (c *canvas) drawBand(a *plotArea, l *figure.Layer) {
	wash := c.wash(l.Ink, l.Kind)
	a.valuesAt(l, func(column, i int, share float64) {
		_, top := a.place(0, between(l.Y, i, share))
		_, bottom := a.place(0, between(l.Low, i, share))
		first, last := max(math.Round(top)/2, float64(2*a.y)), min(math.Round(bottom)/2, float64(2*(a.y+a.height)-1))
		for half := int(first); first <= last+0.5 && half <= int(last); half++ {
			c.fill(c.at(column, half/2), half%2, l, wash)
		}
	})
}

func (c *canvas) fill(here *cell, half int, l *figure.Layer, wash colour) {
	if c.paints() {
		here.halves[half] = wash
		return
	}
	if here.pattern = '░'; l.Kind == figure.InnerBand {
		here.pattern = '▒'
	}
	if here.glyph == 0 && here.dots == 0 {
		here.fg = c.ink(l.Ink)
	}
}

func (c *canvas) drawBars(a *plotArea, l *figure.Layer, fg colour) {
	if len(l.X) < 2 {
		return
	}
	width := l.X[1] - l.X[0]
	for column := range a.width {
		bar := int(math.Round((a.plot.X.Value((float64(column)+0.5)/float64(a.width)) - l.X[0]) / width))
		if bar < 0 || bar >= len(l.Y) || !(l.Y[bar] > 0) {
			continue
		}
		halves := int(math.Ceil(min(max(a.plot.Y.Share(l.Y[bar]), 0), 1)*float64(2*a.height) - 0.25))
		for half := 2*(a.y+a.height) - max(halves, 1); half < 2*(a.y+a.height); half++ {
			if here := c.at(a.x+column, half/2); c.paints() {
				here.halves[half%2] = c.fit(c.paper().mix(c.rgb(l.Ink), 0.45+0.12*float64(bar%2)))
			} else {
				here.pattern, here.fg = '▒', fg
			}
		}
	}
}

// drawStairs has asciigraph draw the line, from one value for each column in
// units of rows, so that it needs no resampling and shares these axes.
func (c *canvas) drawStairs(a *plotArea, l *figure.Layer, fg colour) {
	var rows []float64
	start, known := 0, false
	a.valuesAt(l, func(column, i int, share float64) {
		if rows == nil {
			start = column
		}
		_, row, inside := a.cellOf(l.X[i], between(l.Y, i, share))
		if rows = append(rows, math.NaN()); inside {
			rows[len(rows)-1], known = float64(a.y+a.height-1-row), true
		}
	})
	if !known || len(rows) < 2 || a.height < 2 {
		c.drawLine(a, l, fg)
		return
	}
	top := a.height - 1
	graph := asciigraph.Plot(rows, asciigraph.Height(top), asciigraph.LowerBound(0), asciigraph.UpperBound(float64(top)), asciigraph.Precision(0))
	for y, line := range strings.Split(graph, "\n") {
		_, drawn, _ := strings.Cut(strings.ReplaceAll(line, "┼", "┤"), "┤")
		for x, glyph := range []rune(drawn) {
			if glyph != ' ' && a.holds(start+x, a.y+y) {
				c.put(start+x, a.y+y, glyph, fg)
			}
		}
	}
}
