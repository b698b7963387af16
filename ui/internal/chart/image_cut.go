package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/ui/internal/figure"
)

// The arrowheads that point to what is cut off, in points.
const (
	arrowheadSize    = 3
	arrowheadSpacing = 14 // along a band
)

// cut is a place where a layer goes beyond the top or the bottom of its plot.
type cut struct {
	share float64 // of the x axis
	side  figure.Side
}

// cutsOf returns each point or bar that is cut off, or places along a band that are a share of the x axis apart.
func cutsOf(p *figure.Plot, l *figure.Layer, spacing float64) (cuts []cut) {
	add := func(x, y float64) {
		side := p.Y.SideOf(y)
		if side != figure.Within && p.X.SideOf(x) == figure.Within {
			cuts = append(cuts, cut{share: p.X.Share(x), side: side})
		}
	}

	switch l.Kind {
	case figure.Points, figure.Specks, figure.Bars:
		for i, x := range l.X {
			add(x, l.Y[i])
		}
	case figure.OuterBand, figure.InnerBand:
		for i := range l.X {
			if i == 0 {
				continue
			}

			from, to := p.X.Share(l.X[i-1]), p.X.Share(l.X[i])
			for step := math.Ceil(max(from, 0) / spacing); step*spacing < min(to, 1); step++ {
				x := p.X.Value(step * spacing)
				along := (step*spacing - from) / (to - from)
				add(x, p.Y.Value(between(sharesOf(p.Y, l.Y[i-1:i+1]), 0, along)))
				add(x, p.Y.Value(between(sharesOf(p.Y, l.Low[i-1:i+1]), 0, along)))
			}
		}
	default: // a line is seen to run off the plot
	}
	return cuts
}

// sharesOf serves to follow an edge as it is drawn, which is straight on a logarithmic axis too.
func sharesOf(axis figure.Axis, values []float64) []float64 {
	shares := make([]float64, len(values))
	for i, value := range values {
		shares[i] = axis.Share(value)
	}
	return shares
}

// hasCuts tells whether a page's legend has to explain the arrowhead.
func hasCuts(page *figure.Page) bool {
	const spacing = 0.02 // about that of the arrowheads on a wide plot

	return slices.ContainsFunc(page.Plots(), func(p *figure.Plot) bool {
		return slices.ContainsFunc(p.Layers, func(l figure.Layer) bool { return len(cutsOf(p, &l, spacing)) > 0 })
	})
}

func (a imageArea) markCuts(l *figure.Layer) {
	style := draw.GlyphStyle{Color: onPaper.imageColour(l.Ink), Radius: arrowheadSize}

	for _, c := range cutsOf(a.plot, l, float64(arrowheadSpacing/max(a.Size().X, 1))) {
		at := vg.Point{X: a.X(c.share), Y: a.Max.Y - arrowheadSize}
		style.Shape = arrowhead{}
		if c.side == figure.Below {
			at.Y = a.Min.Y + arrowheadSize
			style.Shape = arrowhead{pointsDown: true}
		}
		a.DrawGlyphNoClip(style, at)
	}
}

// arrowhead is open, so that it is not taken for the triangle of a partial sum.
type arrowhead struct{ pointsDown bool }

func (h arrowhead) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	rise := style.Radius / 2
	if h.pointsDown {
		rise = -rise
	}

	c.StrokeLines(draw.LineStyle{Color: style.Color, Width: dashedLineWidth}, []vg.Point{
		{X: at.X - style.Radius, Y: at.Y - rise},
		{X: at.X, Y: at.Y + rise},
		{X: at.X + style.Radius, Y: at.Y - rise},
	})
}
