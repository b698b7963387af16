package chart

import (
	"math"
	"slices"
	"strings"

	"github.com/guptarohit/asciigraph"

	"epicovda/ui/internal/figure"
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

// nib draws one line.
type nib struct {
	*canvas
	area      *plotArea
	layer     *figure.Layer
	fg        colour
	isBold    bool
	isDoubled bool // two dots wide
	trail     trail
}

func (c *canvas) newNib(a *plotArea, l *figure.Layer, fg colour) *nib {
	isThick := a.plot.Thick && len(l.X) <= maxCurvePoints // many thick curves would be one blot

	// Doubled, a line would hide more specks, and in the colour of the reports it would look like a row of them.
	staysThin := slices.ContainsFunc(a.plot.Layers, func(other figure.Layer) bool {
		return other.Kind == figure.Specks || (c.drawsWithDots(&other) && c.ink(other.Ink) == fg)
	})

	return &nib{
		canvas: c, area: a, layer: l, fg: fg,
		isBold:    isThick && c.hasBold(),
		isDoubled: isThick && c.Glyphs == Braille && !staysThin,
	}
}

// drawLine joins a layer's points with dots. A point that is not finite breaks the line.
func (c *canvas) drawLine(a *plotArea, l *figure.Layer, fg colour) {
	n := c.newNib(a, l, fg)

	x, y := math.NaN(), math.NaN()
	for i := range l.Y {
		nextX, nextY := a.place(l.X[i], l.Y[i])
		s := segment{x: x, y: y, dx: nextX - x, dy: nextY - y}
		if isFinite(s.dx + s.dy) {
			n.drawSegment(s)
		}
		x, y = nextX, nextY
	}
	c.drawTags(a, l, n.trail)
}

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func (n *nib) drawSegment(s segment) {
	const tiny = 1e-9 // gives a segment of no length one step

	inside := n.area.dotBounds()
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

		// Dashes skip every other cell, in which what lies under them keeps its colour.
		position := columnOfDot(dotX)
		if isSteep {
			position = rowOfDot(dotY)
		}
		if n.layer.Kind == figure.Dashed && position%2 == 1 {
			continue
		}

		n.touch(dotX, dotY)
		switch {
		case n.isDoubled && isSteep:
			n.touch(dotX+1, dotY)
		case n.isDoubled:
			n.touch(dotX, dotY-1)
		}
	}
}

// touch sets a dot of the line, unless another line's tag or an arrowhead is there.
func (n *nib) touch(dotX, dotY int) {
	column, row := columnOfDot(dotX), rowOfDot(dotY)
	if !n.area.holds(column, row) {
		return
	}
	n.trail.add(column, row)

	here := n.at(column, row)
	isTagged := here.glyph != 0 && slices.Contains(tags, here.glyph)
	if isTagged || here.glyph == cutAbove || here.glyph == cutBelow {
		return
	}

	n.dot(dotX, dotY, n.fg)
	here.bold = n.isBold
	if n.Glyphs == ASCII && n.layer.Kind == figure.Dashed {
		here.glyph = swatchGlyphs[figure.Dashed] // a plain line has gaps enough in ASCII
	}
}

// heavyStairs replaces the characters of asciigraph in a thick plot.
var heavyStairs = strings.NewReplacer("─", "━", "│", "┃", "╭", "┏", "╮", "┓", "╰", "┗", "╯", "┛", "╴", "╸", "╶", "╺")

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

	if a.plot.Thick && c.Glyphs != ASCII {
		graph = heavyStairs.Replace(graph)
	}

	var cells trail
	for y, line := range strings.Split(graph, "\n") {
		_, afterAxis, _ := strings.Cut(strings.ReplaceAll(line, "┼", "┤"), "┤")
		for x, glyph := range []rune(afterAxis) {
			if glyph != ' ' && a.holds(firstColumn+x, a.y+y) {
				c.put(firstColumn+x, a.y+y, glyph, fg)
				cells.add(firstColumn+x, a.y+y)
			}
		}
	}
	c.drawTags(a, l, cells)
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

	// A column's middle can miss a sharp turn by rows, and the line has to meet the marks on its points.
	for i, x := range l.X {
		column, row, inside := a.cellOf(x, l.Y[i])
		if at := column - firstColumn; inside && at >= 0 && at < len(heights) {
			heights[at] = float64(a.bottom() - 1 - row)
		}
	}
	return firstColumn, heights, isVisible
}
