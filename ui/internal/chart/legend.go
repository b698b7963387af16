package chart

import (
	"cmp"
	"slices"

	"epicovda/ui/internal/figure"
)

// The cells between two entries of a legend. The narrow gap is taken where it saves a line.
const (
	legendGap       = 2
	narrowLegendGap = 1
)

// swatchGlyphs are the marks in the legend of those layers that have no glyph or fill of their own.
var swatchGlyphs = map[figure.Kind]rune{
	figure.Line:   '─',
	figure.Stairs: '─',
	figure.Dashed: '┄',
	figure.Specks: '·',
	figure.Rule:   '┊',
	figure.Gaps:   '×',
}

// legend is entries broken into lines.
type legend struct {
	lines     [][]*figure.Layer
	gap       int
	isLeftOut bool // for lack of room
}

// legendOf returns the layers that a legend shows. It leaves out bars, which their axis names.
func legendOf(plots []*figure.Plot) []*figure.Layer {
	return slices.DeleteFunc(figure.LegendOf(plots), func(l *figure.Layer) bool { return l.Kind == figure.Bars })
}

// cutEntry explains an arrowhead.
func cutEntry(arrowhead rune) *figure.Layer {
	return &figure.Layer{Kind: figure.Points, Name: cutName, Ink: figure.Muted, Glyph: arrowhead}
}

// legendOfDrawn goes by the axes as they were widened, and ends with the arrowhead if there is one.
func (c *canvas) legendOfDrawn(areas []*plotArea) []*figure.Layer {
	plots := make([]*figure.Plot, len(areas))
	for i, area := range areas {
		// What lies up to half a dot beyond the axis is still drawn.
		halfDot := 0.5 / float64(dotsAcross*area.width-1)

		plot := *area.plot
		plot.X.Min, plot.X.Max = plot.X.Value(-halfDot), plot.X.Value(1+halfDot)
		plots[i] = &plot
	}

	layers := legendOf(plots)
	if c.cutMark != 0 {
		layers = append(layers, cutEntry(c.cutMark))
	}
	return layers
}

func (s Style) layLegend(layers []*figure.Layer, width int) legend {
	usual := s.wrapLegend(layers, width, legendGap)
	narrow := s.wrapLegend(layers, width, narrowLegendGap)
	if len(narrow.lines) < len(usual.lines) {
		return narrow
	}
	return usual
}

func (s Style) wrapLegend(layers []*figure.Layer, width, gap int) legend {
	var lines [][]*figure.Layer
	used := 0
	for _, layer := range layers {
		entry := s.swatchWidth(layer) + Width(layer.Name)
		if lines == nil || used+entry > width {
			lines = append(lines, nil)
			used = 0
		}

		last := len(lines) - 1
		lines[last] = append(lines[last], layer)
		used += entry + gap
	}
	return legend{lines: lines, gap: gap}
}

// swatchWidth returns the cells of a layer's mark and the space after it.
func (s Style) swatchWidth(l *figure.Layer) int { return max(len(s.unlikeMarks(l)), 1) + 1 }

// drawLegend returns the next y.
func (c *canvas) drawLegend(l legend, y int) int {
	for _, entries := range l.lines {
		x := 0
		for _, layer := range entries {
			c.drawSwatch(x, y, layer)
			end := c.write(x+c.swatchWidth(layer), y, c.width, layer.Name, figure.Muted)
			x = end + l.gap
		}
		y++
	}
	return y
}

// drawSwatch draws a layer's mark in the legend.
func (c *canvas) drawSwatch(x, y int, l *figure.Layer) {
	switch l.Kind {
	case figure.OuterBand, figure.InnerBand:
		wash := c.wash(l.Ink, l.Kind)
		c.fillBand(c.at(x, y), upperHalf, l, wash)
		c.fillBand(c.at(x, y), lowerHalf, l, wash)
	case figure.Points:
		c.drawPointSwatch(x, y, l)
	case figure.Line, figure.Dashed, figure.Stairs:
		c.put(x, y, cmp.Or(c.tagOf(l), swatchGlyphs[l.Kind]), c.ink(l.Ink))
	default:
		c.put(x, y, swatchGlyphs[l.Kind], c.ink(l.Ink))
	}
}

// drawPointSwatch draws a point in the middle of a cell, as the plots show it.
func (c *canvas) drawPointSwatch(x, y int, l *figure.Layer) {
	fg := c.ink(l.Ink)

	switch {
	case len(c.pictures) > 0:
		c.put(x, y, l.Glyph, fg)
	case c.drawsWithDots(l):
		c.drawDotMark(dotsAcross*x, float64(dotsDown*y)+middleDotDown, l.Glyph, fg)
	case c.unlikeMarks(l) != nil:
		for i, glyph := range c.unlikeMarks(l) {
			c.put(x+i, y, glyph, fg)
		}
	default:
		c.put(x, y, c.markAt(l.Glyph, middleDotDown), fg)
	}
}
