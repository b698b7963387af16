package chart

import (
	"math"
	"strings"

	"github.com/guptarohit/asciigraph"

	"epicovda/ui/internal/figure"
)

// A dashed line has dashLength dots in every dashPeriod.
const (
	dashLength = 2
	dashPeriod = 4
)

// segment goes from (x, y) to (x+dx, y+dy), in dots.
type segment struct{ x, y, dx, dy float64 }

// bounds is a rectangle in dots.
type bounds struct{ left, top, right, bottom float64 }

// dotBounds returns the positions that round to a dot inside the area.
func (a *plotArea) dotBounds() bounds {
	const slack = 0.49
	return bounds{
		left:   float64(dotsAcross*a.x) - slack,
		top:    float64(dotsDown*a.y) - slack,
		right:  float64(dotsAcross*a.right()-1) + slack,
		bottom: float64(dotsDown*a.bottom()-1) + slack,
	}
}

// clip cuts a segment to a rectangle (Liang–Barsky). It returns the shares of the
// segment between which it lies inside, with from > to if it lies outside.
func (s segment) clip(b bounds) (from, to float64) {
	edges := [...]struct{ toward, room float64 }{
		{-s.dx, s.x - b.left},
		{s.dx, b.right - s.x},
		{-s.dy, s.y - b.top},
		{s.dy, b.bottom - s.y},
	}

	from, to = 0, 1
	for _, edge := range edges {
		switch {
		case edge.toward < 0:
			from = max(from, edge.room/edge.toward)
		case edge.toward > 0:
			to = min(to, edge.room/edge.toward)
		case edge.room < 0: // parallel to the edge, and beyond it
			return 1, 0
		}
	}
	return from, to
}

// drawLine joins a layer's points with dots. A point that is not finite breaks the line.
func (c *canvas) drawLine(a *plotArea, l *figure.Layer, fg colour) {
	inside := a.dotBounds()

	x, y := math.NaN(), math.NaN()
	for i := range l.Y {
		nextX, nextY := a.place(l.X[i], l.Y[i])
		s := segment{x: x, y: y, dx: nextX - x, dy: nextY - y}
		if isFinite(s.dx + s.dy) {
			c.drawSegment(s, inside, l.Kind == figure.Dashed, fg)
		}
		x, y = nextX, nextY
	}
}

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func (c *canvas) drawSegment(s segment, inside bounds, dashed bool, fg colour) {
	const tiny = 1e-9 // gives a segment of no length one step

	from, to := s.clip(inside)
	if from > to {
		return
	}

	// One step for each dot along the longer side. The bound holds where clipping a huge segment has lost digits.
	length := (to - from) * max(math.Abs(s.dx), math.Abs(s.dy))
	steps := math.Ceil(min(length+tiny, inside.right-inside.left+inside.bottom-inside.top))
	isSteep := math.Abs(s.dy) > math.Abs(s.dx)

	for step := 0.0; step <= steps; step++ {
		along := from + (to-from)*step/steps
		dotX := int(s.x + along*s.dx + 0.5)
		dotY := int(s.y + along*s.dy + 0.5)

		position := dotX
		if isSteep {
			position = dotY
		}
		if !dashed || position%dashPeriod < dashLength {
			c.dot(dotX, dotY, fg)
		}
	}
}

// drawStairs has asciigraph draw the line, from one value for each column in
// units of rows, so that it needs no resampling and shares these axes.
func (c *canvas) drawStairs(a *plotArea, l *figure.Layer, fg colour) {
	firstColumn, heights, isVisible := a.stairHeights(l)
	if !isVisible || len(heights) < 2 || a.height < 2 {
		c.drawLine(a, l, fg)
		return
	}

	top := a.height - 1
	graph := asciigraph.Plot(heights,
		asciigraph.Height(top),
		asciigraph.LowerBound(0),
		asciigraph.UpperBound(float64(top)),
		asciigraph.Precision(0),
	)

	for y, line := range strings.Split(graph, "\n") {
		_, afterAxis, _ := strings.Cut(strings.ReplaceAll(line, "┼", "┤"), "┤")
		for x, glyph := range []rune(afterAxis) {
			if glyph != ' ' && a.holds(firstColumn+x, a.y+y) {
				c.put(firstColumn+x, a.y+y, glyph, fg)
			}
		}
	}
}

// stairHeights returns a line's height in rows above the floor for each column, or NaN where it is off the plot.
func (a *plotArea) stairHeights(l *figure.Layer) (firstColumn int, heights []float64, isVisible bool) {
	a.eachColumn(l, func(column, i int, share float64) {
		if heights == nil {
			firstColumn = column
		}

		height := math.NaN()
		_, row, inside := a.cellOf(l.X[i], between(l.Y, i, share))
		if inside {
			height = float64(a.bottom() - 1 - row)
			isVisible = true
		}
		heights = append(heights, height)
	})
	return firstColumn, heights, isVisible
}
