package chart

import (
	"math"
	"strings"

	"epicovda/ui/internal/figure"
)

const (
	xAxisLines   = 2 // the axis and its labels
	yAxisColumns = 2 // a space and the axis, after its labels
	minPlotWidth = 2

	// farDots is a distance that is off any screen, and still safe to convert to int.
	farDots = 1e6
)

// plotArea is the part of a plot inside its axes.
type plotArea struct {
	box
	plot *figure.Plot
}

// place returns a point's position on the canvas, in dots.
func (a *plotArea) place(x, y float64) (dotX, dotY float64) {
	dotX = float64(dotsAcross*a.x) + a.plot.X.Share(x)*float64(dotsAcross*a.width-1)
	dotY = float64(dotsDown*a.y) + (1-a.plot.Y.Share(y))*float64(dotsDown*a.height-1)
	return dotX, dotY
}

// cellOf returns the cell that a point lies in.
func (a *plotArea) cellOf(x, y float64) (column, row int, inside bool) {
	dotX, dotY := a.place(x, y)
	isNear := math.Abs(dotX) < farDots && math.Abs(dotY) < farDots // false for NaN too
	if !isNear {
		return 0, 0, false
	}
	if a.plot.Y.Log && y <= 0 {
		dotY = float64(a.lowestDot()) // a zero sits on the floor
	}

	column = columnOfDot(nearestInt(dotX))
	row = rowOfDot(nearestInt(dotY))
	return column, row, a.holds(column, row)
}

func (a *plotArea) lowestDot() int { return dotsDown*a.bottom() - 1 }

func (a *plotArea) hasRoom() bool { return a.width >= minPlotWidth && a.height >= 1 }

func nearestInt(value float64) int { return int(math.Round(value)) }

// drawPlot returns nil where there is no room for a plot.
func (c *canvas) drawPlot(p *figure.Plot, b box) *plotArea {
	a := &plotArea{box: b, plot: p}
	c.drawHeading(a)
	if !p.Bare {
		c.drawAxes(a)
	}
	if !a.hasRoom() {
		return nil
	}

	if c.leavesBlanks && canBePicture(p) {
		c.leaveBlank(a, b.x)
		return a
	}

	for i := range p.Layers {
		c.drawLayer(a, &p.Layers[i])
	}
	return a
}

// drawHeading writes the title, and the name of the y axis if it fits. It takes their line from the area.
func (c *canvas) drawHeading(a *plotArea) {
	p := a.plot
	hasYLabel := p.Y.Label != "" && !p.Bare && !p.X.Dates
	if p.Title == "" && !hasYLabel {
		return
	}

	x := c.writeBold(a.x, a.y, a.width, p.Title, figure.Plain)
	hasTitle := x > a.x
	if hasTitle {
		x++
	}

	const arrow = "↑ "
	if hasYLabel && (!hasTitle || x+Width(arrow)+Width(p.Y.Label) <= a.right()) {
		c.write(x, a.y, a.right()-x, arrow+p.Y.Label, figure.Muted)
	}
	a.dropTopLine()
}

// drawAxes takes the room for the axes and their labels from the area, and draws them if any is left.
// It gives the area a copy of the plot, whose axes are widened to suit the cells.
func (c *canvas) drawAxes(a *plotArea) {
	a.height -= xAxisLines
	isPicture := c.leavesBlanks && canBePicture(a.plot) // whose ticks can lie anywhere

	y := scale{axis: a.plot.Y, ticks: a.yTicks()}
	if a.hasRoom() && !isPicture {
		y = a.evenYScale()
	}

	labelWidth := widestTick(y.ticks)
	a.x += labelWidth + yAxisColumns
	a.width -= labelWidth + yAxisColumns
	if !a.hasRoom() || isPicture {
		return
	}

	x := a.evenXScale(labelWidth)
	widened := *a.plot
	widened.X, widened.Y = x.axis, y.axis
	a.plot = &widened

	c.drawYAxis(a, y.ticks, labelWidth)
	c.drawXAxis(a, x.ticks, labelWidth)
}

func widestTick(ticks []figure.Tick) int {
	width := 0
	for _, tick := range ticks {
		width = max(width, Width(tick.Label))
	}
	return width
}

func (c *canvas) drawYAxis(a *plotArea, ticks []figure.Tick, labelWidth int) {
	faint := c.ink(figure.Faint)
	for y := a.y; y < a.bottom(); y++ {
		c.put(a.x-1, y, '│', faint)
	}

	for _, tick := range ticks {
		_, row, inside := a.cellOf(a.plot.X.Min, tick.At)
		if !inside {
			continue
		}

		padding := strings.Repeat(" ", labelWidth-Width(tick.Label))
		c.write(a.x-yAxisColumns-labelWidth, row, labelWidth, padding+tick.Label, figure.Muted)
		c.put(a.x-1, row, '┤', faint)
	}
}

// drawXAxis leaves out a tick whose label would touch the one before. The first may reach under the y labels.
func (c *canvas) drawXAxis(a *plotArea, ticks []figure.Tick, yLabelWidth int) {
	faint := c.ink(figure.Faint)
	floor := a.bottom()
	c.put(a.x-1, floor, '└', faint)
	for x := a.x; x < a.right(); x++ {
		c.put(x, floor, '─', faint)
	}

	firstFree := a.x - yAxisColumns - yLabelWidth
	for _, tick := range ticks {
		column, _, inside := a.cellOf(tick.At, a.plot.Y.Min)
		start := labelStart(tick, column, a.right())
		if !inside || start < firstFree {
			continue
		}

		c.put(column, floor, '┬', faint)
		end := c.write(start, floor+1, a.width+yLabelWidth, tick.Label, figure.Muted)
		firstFree = end + 1
	}

	if axis := a.plot.X; !axis.Dates && axis.Label != "" {
		label := " " + axis.Label + " →"
		c.write(max(a.x, a.right()-Width(label)), floor, a.width, label, figure.Muted)
	}
}
