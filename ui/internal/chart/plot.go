package chart

import (
	"math"
	"strings"

	"epicovda/ui/internal/figure"
)

// plotArea is the part of a plot inside its axes.
type plotArea struct {
	box
	plot *figure.Plot
}

// place returns a point's position on the canvas, in dots.
func (a *plotArea) place(x, y float64) (px, py float64) {
	return float64(2*a.x) + a.plot.X.Share(x)*float64(2*a.width-1), float64(4*a.y) + (1-a.plot.Y.Share(y))*float64(4*a.height-1)
}

// cellOf returns the cell that a point lies in.
func (a *plotArea) cellOf(x, y float64) (column, row int, inside bool) {
	px, py := a.place(x, y)
	if !(math.Abs(px) < 1e6 && math.Abs(py) < 1e6) {
		return 0, 0, false
	}
	if a.plot.Y.Log {
		py = min(py, float64(4*(a.y+a.height)-1)) // a zero sits on the floor
	}
	column, row = int(math.Round(px))>>1, int(math.Round(py))>>2
	return column, row, a.holds(column, row)
}

// drawPlot returns nil where there is no room for a plot.
func (c *canvas) drawPlot(p *figure.Plot, b box) *plotArea {
	a := &plotArea{b, p}
	heading := []string{p.Title, p.Y.Label}
	if p.Bare || p.X.Dates {
		heading[1] = ""
	}
	if heading[0]+heading[1] != "" {
		x := c.write(b.x, b.y, b.width, heading[0], figure.Plain, true)
		if x > b.x {
			x++
		}
		if heading[1] != "" && (x == b.x || x+Width(heading[1])+2 <= b.x+b.width) {
			c.write(x, b.y, b.x+b.width-x, "↑ "+heading[1], figure.Muted, false)
		}
		a.y, a.height = a.y+1, a.height-1
	}
	if !p.Bare {
		a.height -= 2
		if !c.drawAxes(a) {
			return nil
		}
	}
	if a.width < 2 || a.height < 1 {
		return nil
	}
	for i := range p.Layers {
		c.drawLayer(a, &p.Layers[i])
	}
	return a
}

// drawAxes narrows the area by the labels of the y axis.
func (c *canvas) drawAxes(a *plotArea) (fits bool) {
	p, faint := a.plot, c.ink(figure.Faint)
	ticks, margin := p.Y.Ticks(min(max(a.height/3+2, min(a.height, 3)), 8)), 0
	for _, tick := range ticks {
		margin = max(margin, Width(tick.Label))
	}
	left := a.x
	if a.x, a.width = a.x+margin+2, a.width-margin-2; a.width < 2 || a.height < 1 {
		return false
	}
	floor := a.y + a.height
	for y := a.y; y < floor; y++ {
		c.put(a.x-1, y, '│', faint)
	}
	for _, tick := range ticks {
		if _, row, inside := a.cellOf(p.X.Min, tick.At); inside {
			c.write(left, row, margin, strings.Repeat(" ", margin-Width(tick.Label))+tick.Label, figure.Muted, false)
			c.put(a.x-1, row, '┤', faint)
		}
	}
	c.put(a.x-1, floor, '└', faint)
	for x := a.x; x < a.x+a.width; x++ {
		c.put(x, floor, '─', faint)
	}
	free, widest := left, 1
	for _, tick := range p.X.Ticks(a.width / 5) {
		widest = max(widest, Width(tick.Label))
	}
	for _, tick := range p.X.Ticks(min(a.width/(widest+2)+1, a.width/12+3)) {
		column, _, inside := a.cellOf(tick.At, p.Y.Min)
		if x := min(column-Width(tick.Label)/2, a.x+a.width-Width(tick.Label)); inside && x >= free {
			c.put(column, floor, '┬', faint)
			free = c.write(x, floor+1, a.width+margin, tick.Label, figure.Muted, false) + 1
		}
	}
	if label := " " + p.X.Label + " →"; !p.X.Dates && p.X.Label != "" {
		c.write(max(a.x, a.x+a.width-Width(label)), floor, a.width, label, figure.Muted, false)
	}
	return true
}
