package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

// The axes.
const (
	bareTickSize = 6.5 // of the type on a small plot, in points
	axisPadding  = 4   // in points: the length of a tick, and the space beside a title
	maxTicks     = 10  // on an axis of numbers or dates
)

// tickRoom is the length that a tick needs, in units of the size of its type.
type tickRoom struct{ number, name vg.Length }

// Names may stand closer than numbers, since one that is left out cannot be guessed.
var (
	xTickRoom = tickRoom{number: 6, name: 5}
	yTickRoom = tickRoom{number: 3.5, name: 1.15}
)

// The layers. Lengths are in points.
const (
	lineWidth       = 1.6
	dashedLineWidth = 1
	gapStripeWidth  = 4
	bundleLineWidth = 0.5 // for a layer of many curves
	maxCurvePoints  = 400 // a layer with more is taken for many curves
	bareThinning    = 2.5 // lines on a small plot are this many times thinner
	dashOn, dashOff = 4, 3

	// The opacity of a fill, of 255.
	outerBandAlpha = 40
	innerBandAlpha = 85 // for bars too

	halfBarWidth = 0.47 // as a share of their spacing, which leaves a slit between bars

	// farShare is off the plot, but not so far that clipping loses digits.
	farShare = 100
)

var gridColour = color.Gray{Y: 235}

// marks gives the glyph of a layer its shape and radius on an image. Any other glyph is drawn as '•'.
var marks = map[rune]draw.GlyphStyle{
	0:   {Shape: draw.CircleGlyph{}, Radius: 1.2}, // specks have no glyph
	'•': {Shape: draw.CircleGlyph{}, Radius: 2.4},
	'∘': {Shape: draw.RingGlyph{}, Radius: 2.4},
	'○': {Shape: draw.RingGlyph{}, Radius: 6},
	'▲': {Shape: draw.PyramidGlyph{}, Radius: 4},
	'×': {Shape: draw.CrossGlyph{}, Radius: 4},
	'◆': {Shape: draw.BoxGlyph{}, Radius: 4.5},

	cutAbove: {Shape: arrowhead{}, Radius: arrowheadSize},
}

// painter is a plot.Plotter of one function.
type painter func(draw.Canvas)

func (p painter) Plot(c draw.Canvas, _ *plot.Plot) { p(c) }

// newAxes returns a plot whose two axes run from 0 to 1, labelled as the figure's are, in type of a size.
func newAxes(title string, x, y figure.Axis, c draw.Canvas, size vg.Length) *plot.Plot {
	p := plot.New()
	p.Title.Text = safe.Text(title)
	p.Title.TextStyle.Font = fontOf(size + 1)
	p.Title.Padding = axisPadding

	const leastRoom = 2.5 // for a tick of the y axis, in sizes of type, with its share of the room that the x axis takes
	yTicks := enoughTicks(y, yTickRoom.count(y, c.Size().Y, size), int(c.Size().Y/leastRoom/size))

	setAxis(&p.X, x, x.Ticks(xTickRoom.count(x, c.Size().X, size)), size)
	setAxis(&p.Y, y, yTicks, size)
	return p
}

// count returns how many ticks fit an axis of a length.
func (r tickRoom) count(axis figure.Axis, length, size vg.Length) int {
	if axis.Names != nil {
		return int(length / r.name / size)
	}
	return min(int(length/r.number/size), maxTicks)
}

func setAxis(axis *plot.Axis, from figure.Axis, labelled []figure.Tick, size vg.Length) {
	axis.Min, axis.Max = 0, 1
	axis.Padding = 0
	axis.Color = onPaper.imageColour(figure.Muted)

	axis.Label.Text = safe.Text(from.Label)
	axis.Label.TextStyle.Font = fontOf(size + 1)
	axis.Label.Padding = axisPadding

	var ticks plot.ConstantTicks
	for _, tick := range labelled {
		ticks = append(ticks, plot.Tick{Value: from.Share(tick.At), Label: safe.Text(tick.Label)})
	}
	axis.Tick.Marker = ticks
	axis.Tick.Length = axisPadding
	axis.Tick.Label.Font = fontOf(size)
	axis.Tick.Color = axis.Color
}

func paintPlot(f *figure.Plot, c draw.Canvas) {
	x, y := f.X, f.Y
	size := vg.Length(bodySize)
	switch {
	case f.Bare:
		x.Label, y.Label = "", ""
		size = bareTickSize
	case x.Dates:
		x.Label += ", " + x.Format(x.Min) + " to " + x.Format(x.Max)
	}

	grid := plotter.NewGrid()
	grid.Vertical.Color = nil
	grid.Horizontal.Color = gridColour

	p := newAxes(f.Title, x, y, c, size)
	p.Add(grid, painter(func(c draw.Canvas) {
		area := imageArea{Canvas: c, plot: f}
		for i := range f.Layers {
			area.paintLayer(&f.Layers[i])
			area.markCuts(&f.Layers[i])
		}
	}))
	p.Draw(c)
}

func washOf(l *figure.Layer) color.Color {
	wash := onPaper.rgb(l.Ink).nrgba()
	wash.A = innerBandAlpha
	if l.Kind == figure.OuterBand || l.Kind == figure.Gaps {
		wash.A = outerBandAlpha
	}
	return wash
}

func strokeOf(l *figure.Layer) draw.LineStyle {
	style := draw.LineStyle{Color: onPaper.imageColour(l.Ink), Width: lineWidth}
	switch {
	case l.Kind == figure.Dashed || l.Kind == figure.Rule:
		style.Width = dashedLineWidth
		style.Dashes = []vg.Length{dashOn, dashOff}
	case len(l.X) > maxCurvePoints:
		style.Width = bundleLineWidth
	}
	return style
}

func glyphOf(l *figure.Layer) draw.GlyphStyle {
	style, known := marks[l.Glyph]
	if !known {
		style = marks['•']
	}
	style.Color = onPaper.imageColour(l.Ink)
	return style
}

// imageArea is the part of an image inside a plot's axes.
type imageArea struct {
	draw.Canvas
	plot *figure.Plot
}

// place returns a point's position on the image.
func (a imageArea) place(x, y float64) vg.Point {
	return vg.Point{
		X: a.X(clamp(a.plot.X.Share(x), -farShare, farShare)),
		Y: a.Y(clamp(a.plot.Y.Share(y), -farShare, farShare)),
	}
}

func (a imageArea) paintLayer(l *figure.Layer) {
	switch l.Kind {
	case figure.Rule:
		a.stroke(strokeOf(l), []vg.Point{a.place(l.X[0], a.plot.Y.Min), a.place(l.X[0], a.plot.Y.Max)})
	case figure.OuterBand, figure.InnerBand:
		a.paintBand(l)
	case figure.Bars:
		if a.plot.IsOfRows() {
			a.paintRowBar(l)
		} else {
			a.paintBars(l)
		}
	case figure.Gaps:
		a.paintGaps(l)
	case figure.Points, figure.Specks:
		a.paintPoints(l)
	default:
		a.paintLine(l)
	}
}

// paintBand fills the outline that goes along the upper edge and back along the lower one.
func (a imageArea) paintBand(l *figure.Layer) {
	outline := make([]vg.Point, 2*len(l.X))
	for i, x := range l.X {
		outline[i] = a.place(x, l.Y[i])
		outline[len(outline)-1-i] = a.place(x, l.Low[i])
	}
	a.FillPolygon(washOf(l), a.ClipPolygonXY(outline))
}

func (a imageArea) paintBars(l *figure.Layer) {
	for i, x := range l.X {
		half := halfBarWidth * (l.X[1] - l.X[0])
		a.FillPolygon(washOf(l), a.ClipPolygonXY([]vg.Point{
			a.place(x-half, 0),
			a.place(x-half, l.Y[i]),
			a.place(x+half, l.Y[i]),
			a.place(x+half, 0),
		}))
	}
}

// paintGaps draws stripes from bottom to top, since a mark on the axis would read as 0.
func (a imageArea) paintGaps(l *figure.Layer) {
	style := draw.LineStyle{Color: washOf(l), Width: gapStripeWidth}
	if a.plot.Bare {
		style.Width /= bareThinning
	}

	for _, x := range l.X {
		a.stroke(style, []vg.Point{a.place(x, a.plot.Y.Min), a.place(x, a.plot.Y.Max)})
	}
}

func (a imageArea) paintPoints(l *figure.Layer) {
	style := glyphOf(l)
	if a.plot.Thick {
		style.Radius *= thickening
	}

	for i, x := range l.X {
		at := a.place(x, l.Y[i])
		if a.plot.Y.Log && l.Y[i] <= 0 {
			at.Y = a.Min.Y // a zero has no place of its own
		}
		a.DrawGlyph(style, at)
	}
}

// paintLine strokes each piece of a line between its NaNs.
func (a imageArea) paintLine(l *figure.Layer) {
	style := strokeOf(l)
	if a.plot.Bare {
		style.Width /= bareThinning
	}
	if a.plot.Thick {
		style.Width *= thickening
	}

	var piece []vg.Point
	for i, x := range l.X {
		if math.IsNaN(x + l.Y[i]) {
			a.stroke(style, piece)
			piece = nil
		} else {
			piece = append(piece, a.place(x, l.Y[i]))
		}
	}
	a.stroke(style, piece)
}

func (a imageArea) stroke(style draw.LineStyle, points []vg.Point) {
	if len(points) > 1 {
		a.StrokeLines(style, a.ClipLinesXY(points)...)
	}
}
