package chart

import (
	"math"

	"epicovda/ui/internal/figure"
)

const (
	// The share of ink in a bar's colour. Every other bar is stronger, to set it off from its neighbours.
	barStrength      = 0.45
	oddBarStrength   = 0.12
	barRoundingSlack = 0.25 // a bar fills a half cell once it reaches further than this into it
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
		c.markCutBand(a, l)
	case figure.Bars:
		c.drawBars(a, l, fg)
	case figure.Rule:
		c.drawRule(a, l, fg)
	case figure.Gaps:
		c.drawGaps(a, l, fg)
	case figure.Points, figure.Specks:
		c.drawPoints(a, l, fg)
	}
}

func (c *canvas) drawRule(a *plotArea, l *figure.Layer, fg colour) {
	column, _, inside := a.cellOf(l.X[0], a.plot.Y.Min)
	if !inside {
		return
	}
	for y := a.y; y < a.bottom(); y++ {
		c.put(column, y, '┊', fg)
	}
}

// drawGaps marks the x axis, where no value can lie. A bare plot has none, and shows a gap by its broken line.
func (c *canvas) drawGaps(a *plotArea, l *figure.Layer, fg colour) {
	if a.plot.Bare {
		return
	}

	for _, x := range l.X {
		column, _, inside := a.cellOf(x, a.plot.Y.Min)
		if inside {
			c.put(column, a.bottom(), swatchGlyphs[figure.Gaps], fg)
		}
	}
}

// eachColumn calls visit for each column under a layer whose X rise, with the
// index before the column's middle and how far that is toward the next.
func (a *plotArea) eachColumn(l *figure.Layer, visit func(column, i int, share float64)) {
	if len(l.X) < 2 {
		return
	}

	firstDot, _ := a.place(l.X[0], 1)
	lastDot, _ := a.place(l.X[len(l.X)-1], 1)
	first := max(columnOfDot(nearestInt(firstDot)), a.x)
	last := min(columnOfDot(nearestInt(lastDot)), a.right()-1)

	i := 0
	for column := first; column <= last; column++ {
		middleDot := float64(dotsAcross*(column-a.x)) + 0.5
		x := a.plot.X.Value(middleDot / float64(dotsAcross*a.width-1))
		for i < len(l.X)-2 && l.X[i+1] < x {
			i++
		}

		if span := l.X[i+1] - l.X[i]; span > 0 {
			visit(column, i, clamp((x-l.X[i])/span, 0, 1))
		}
	}
}

// between returns the value a share of the way from values[i] to the next.
func between(values []float64, i int, share float64) float64 {
	return values[i] + share*(values[i+1]-values[i])
}

func clamp[T int | float64](value, low, high T) T { return min(max(value, low), high) }

func (c *canvas) drawBand(a *plotArea, l *figure.Layer) {
	wash := c.wash(l.Ink, l.Kind)

	a.eachColumn(l, func(column, i int, share float64) {
		_, topDot := a.place(0, between(l.Y, i, share))
		_, bottomDot := a.place(0, between(l.Low, i, share))

		// In half cells from the top of the canvas.
		first := max(math.Round(topDot)/dotsPerHalf, float64(halvesPerCell*a.y))
		last := min(math.Round(bottomDot)/dotsPerHalf, float64(halvesPerCell*a.bottom()-1))
		isVisible := first <= last+0.5 // false for NaN too
		if !isVisible {
			return
		}

		for half := int(first); half <= int(last); half++ {
			c.fillBand(c.at(column, half/halvesPerCell), half%halvesPerCell, l, wash)
		}
	})
}

// fillBand fills half a cell with a band's colour, or where that cannot be done, all of it with a pattern.
func (c *canvas) fillBand(here *cell, half int, l *figure.Layer, wash colour) {
	if c.fillsWithColour() {
		here.halves[half] = wash
		return
	}

	here.pattern = '░'
	if l.Kind == figure.InnerBand {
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

	spacing := l.X[1] - l.X[0]
	floor := halvesPerCell * a.bottom()
	for column := range a.width {
		x := a.plot.X.Value((float64(column) + 0.5) / float64(a.width))
		bar := nearestInt((x - l.X[0]) / spacing)
		hasBar := bar >= 0 && bar < len(l.Y) && l.Y[bar] > 0
		if !hasBar {
			continue
		}

		for half := floor - a.barHalves(l.Y[bar]); half < floor; half++ {
			here := c.at(a.x+column, half/halvesPerCell)
			if c.fillsWithColour() {
				here.halves[half%halvesPerCell] = c.tint(l.Ink, barStrength+oddBarStrength*float64(bar%2))
			} else {
				here.pattern = '▒'
				here.fg = fg
			}
		}
		c.markCut(a, a.x+column, l.Y[bar], fg)
	}
}

// barHalves returns a bar's height in half cells. It is at least 1, so that no bar is lost.
func (a *plotArea) barHalves(value float64) int {
	exact := clamp(a.plot.Y.Share(value), 0, 1) * float64(halvesPerCell*a.height)
	return max(int(math.Ceil(exact-barRoundingSlack)), 1)
}
