package chart

import (
	"math"

	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/raster"
)

// Lengths in a picture, in units.
const (
	pictureLine   = 2.0
	pictureDashed = 1.4
	pictureBundle = 1.0 // a layer of many curves, and any line of a small plot
	pictureDash   = 5.0
	pictureGap    = 4.0

	thickening = 1.7 // of everything in a thick plot

	bundleStrength = 0.55
	gapStrength    = 0.25
)

func (b *brush) paintLayer(l *figure.Layer) {
	b.Clip = b.inside
	opacity := 1.0

	switch l.Kind {
	case figure.OuterBand:
		b.paintBand(l)
		opacity = outerBandStrength
	case figure.InnerBand:
		b.paintBand(l)
		opacity = (innerBandStrength - outerBandStrength) / (1 - outerBandStrength) // it lies over the outer one
	case figure.Bars:
		b.paintBars(l)
		opacity = barStrength + oddBarStrength
	case figure.Rule:
		b.paintRule(l)
	case figure.Gaps:
		b.paintGaps(l)
		opacity = gapStrength
	case figure.Points, figure.Specks:
		b.paintPoints(l)
	default:
		b.paintLine(l)
		if len(l.X) > maxCurvePoints {
			opacity = bundleStrength
		}
	}
	b.ink(l.Ink, opacity)

	if l.Kind == figure.OuterBand || l.Kind == figure.InnerBand {
		b.markCutBand(l)
		b.ink(l.Ink, 1)
	}
}

// length returns some units in pixels.
func (b *brush) length(units float64) float64 {
	if b.area.plot.Thick {
		units *= thickening
	}

	return units * b.unit
}

func (b *brush) paintLine(l *figure.Layer) {
	width := pictureLine
	switch {
	case len(l.X) > maxCurvePoints || b.area.plot.Bare:
		width = pictureBundle
	case l.Kind == figure.Dashed:
		width = pictureDashed
	}
	width = b.length(width)

	limits := bounds{left: -width, top: -width, right: float64(b.inside.Max.X) + width, bottom: float64(b.inside.Max.Y) + width}
	travelled := 0.0
	last := raster.Point{X: math.NaN()}

	for i := range l.Y {
		next := b.place(l.X[i], l.Y[i])
		s := segment{x: last.X, y: last.Y, dx: next.X - last.X, dy: next.Y - last.Y}
		last = next

		from, to := s.clip(limits)
		switch {
		case !isFinite(s.dx+s.dy) || from > to:
		case l.Kind == figure.Dashed:
			travelled = b.paintDashes(s.at(from), s.at(to), width, travelled)
		default:
			b.Line(s.at(from), s.at(to), width)
		}
	}
}

func (s segment) at(share float64) raster.Point {
	return raster.Point{X: s.x + share*s.dx, Y: s.y + share*s.dy}
}

// paintDashes goes on with the pattern of a line that has come so far, and returns how far it has then come.
func (b *brush) paintDashes(from, to raster.Point, width, travelled float64) float64 {
	s := segment{x: from.X, y: from.Y, dx: to.X - from.X, dy: to.Y - from.Y}
	length := math.Hypot(s.dx, s.dy)
	dash, period := b.length(pictureDash), b.length(pictureDash+pictureGap)+width

	for start := -math.Mod(travelled, period); start < length; start += period {
		if start+dash > 0 && length > 0 {
			b.Line(s.at(max(start, 0)/length), s.at(min(start+dash, length)/length), width)
		}
	}

	return travelled + length
}

// eachPixel calls visit for each column of pixels under a band whose X rise, with the heights of its edges there.
func (b *brush) eachPixel(l *figure.Layer, visit func(x int, top, bottom float64)) {
	for i := 1; i < len(l.X); i++ {
		top, nextTop := b.place(l.X[i-1], l.Y[i-1]), b.place(l.X[i], l.Y[i])
		bottom, nextBottom := b.place(l.X[i-1], l.Low[i-1]).Y, b.place(l.X[i], l.Low[i]).Y
		if !isFinite(top.X + top.Y + nextTop.X + nextTop.Y + bottom + nextBottom) {
			continue
		}

		for x := max(nearestInt(top.X), b.inside.Min.X); x < min(nearestInt(nextTop.X), b.inside.Max.X); x++ {
			share := clamp((float64(x)+0.5-top.X)/(nextTop.X-top.X), 0, 1)
			visit(x, top.Y+share*(nextTop.Y-top.Y), bottom+share*(nextBottom-bottom))
		}
	}
}

func (b *brush) paintBand(l *figure.Layer) {
	floor := b.place(b.area.plot.X.Min, b.area.plot.Y.Min).Y

	b.eachPixel(l, func(x int, top, bottom float64) { b.Column(x, top, min(bottom, floor)) })
}

// markCutBand puts arrowheads along the edge wherever a band goes on beyond it.
func (b *brush) markCutBand(l *figure.Layer) {
	spacing := 3 * b.cell.X
	free := 0

	b.eachPixel(l, func(x int, top, bottom float64) {
		if x < free {
			return
		}

		// On a logarithmic axis nearly every band reaches down to 0, which is no news.
		isCutBelow := bottom > float64(b.inside.Max.Y) && !b.area.plot.Y.Log
		if isCutBelow {
			b.markCut(raster.Point{X: float64(x), Y: bottom})
		}
		if top < 0 {
			b.markCut(raster.Point{X: float64(x), Y: top})
		}
		if top < 0 || isCutBelow {
			free = x + spacing
		}
	})
}

// arrowheadInPicture returns the glyph of an arrowhead that a plot's picture will have, or 0.
func arrowheadInPicture(p *figure.Plot) rune {
	const spacing = 0.005 // a few pixels

	for i := range p.Layers {
		l := &p.Layers[i]
		if l.Kind == figure.Specks || l.Kind == figure.Bars {
			continue
		}

		for _, c := range cutsOf(p, l, spacing) {
			if c.side == figure.Above {
				return cutAbove
			}
			if l.Kind == figure.Points || !p.Y.Log {
				return cutBelow
			}
		}
	}
	return 0
}

// markCut points from the edge of the plot to something that lies above or below it.
func (b *brush) markCut(at raster.Point) {
	size := 3 * b.unit
	tip, toBase := 1.0, size
	if at.Y > 0 {
		tip, toBase = float64(b.inside.Max.Y)-1, -size
	}

	for _, side := range []float64{-size, size} {
		b.Line(raster.Point{X: at.X, Y: tip}, raster.Point{X: at.X + side, Y: tip + toBase}, pictureDashed*b.unit)
	}
}

func (b *brush) paintBars(l *figure.Layer) {
	if len(l.X) < 2 {
		return
	}

	half := halfBarWidth * (l.X[1] - l.X[0])
	for i, x := range l.X {
		if l.Y[i] > 0 {
			top, bottom := b.place(x-half, l.Y[i]), b.place(x+half, b.area.plot.Y.Min)
			top.Y = min(top.Y, bottom.Y-2*b.unit) // so that no bar is lost
			b.Box(top, bottom)
		}
	}
}

func (b *brush) paintRule(l *figure.Layer) {
	foot := b.place(l.X[0], b.area.plot.Y.Min)
	dash := math.Ceil(3 * b.unit)

	for y := 0.0; y < foot.Y; y += 2 * dash {
		b.vertical(foot.X, y, min(y+dash, foot.Y))
	}
}

// paintGaps paints stripes from bottom to top, since a mark on the axis would read as 0.
func (b *brush) paintGaps(l *figure.Layer) {
	half := b.length(gapStripeWidth) / 2

	for _, x := range l.X {
		foot := b.place(x, b.area.plot.Y.Min)
		b.Box(raster.Point{X: foot.X - half}, raster.Point{X: foot.X + half, Y: foot.Y})
	}
}

// pictureMark is the shape of a glyph: its radius in units, and how deep within it a point lies.
type pictureMark struct {
	radius float64
	depth  func(dx, dy, radius, stroke float64) float64
}

// pictureMarks are like the glyphs that stand for them in the legend. Any other is painted as '•'.
var pictureMarks = map[rune]pictureMark{
	0:   {1.3, disc}, // specks have no glyph
	'•': {2.6, disc},
	'∘': {3.2, ring},
	'○': {7, ring},
	'◆': {5.5, func(dx, dy, radius, _ float64) float64 { return (radius - math.Abs(dx) - math.Abs(dy)) / math.Sqrt2 }},
	'▲': {5, func(dx, dy, radius, _ float64) float64 {
		return min(0.7*radius-dy, (radius+dy)/2-math.Abs(dx)*math.Sqrt(3)/2)
	}},
	'×': {4, func(dx, dy, radius, stroke float64) float64 {
		dx, dy = math.Abs(dx), math.Abs(dy)
		return min(stroke/2-math.Abs(dx-dy)/math.Sqrt2, radius-max(dx, dy))
	}},
}

func disc(dx, dy, radius, _ float64) float64 { return radius - math.Sqrt(dx*dx+dy*dy) }

func ring(dx, dy, radius, stroke float64) float64 {
	return stroke/2 - math.Abs(disc(dx, dy, radius, 0)-stroke/2)
}

func (b *brush) paintPoints(l *figure.Layer) {
	mark, isKnown := pictureMarks[l.Glyph]
	if !isKnown {
		mark = pictureMarks['•']
	}

	radius, stroke := b.length(mark.radius), b.length(pictureDashed)
	if b.area.plot.Bare {
		radius = min(radius, 1.5*b.unit)
	}
	depth := func(dx, dy float64) float64 { return mark.depth(dx, dy, radius, stroke) }

	plot := b.area.plot
	floor := b.place(plot.X.Min, plot.Y.Min).Y
	b.Clip = b.Image.Bounds() // a mark on the edge is whole

	for i, x := range l.X {
		at := b.place(x, l.Y[i])
		if plot.Y.Log && l.Y[i] <= 0 {
			at.Y = floor // a zero has no place of its own
		}

		switch {
		case !(at.X >= float64(b.inside.Min.X) && at.X <= float64(b.inside.Max.X)) || math.IsNaN(at.Y):
		case at.Y >= 0 && at.Y <= float64(b.inside.Max.Y):
			b.Shape(at, radius, depth)
		case l.Kind == figure.Points:
			b.markCut(at)
		}
	}
}
