package figure

import "math"

// Kind is how a layer is drawn.
type Kind int

// The kinds of layer.
const (
	Line      Kind = iota
	Dashed         // a line with gaps
	Stairs         // a line of box-drawing characters, where that is possible
	Points         // a glyph at each point
	Specks         // the smallest mark at each point
	OuterBand      // from Low to Y
	InnerBand      // the same, stronger
	Bars           // up to Y, each as wide as the spacing of X
	Rule           // a vertical line at X[0]
	Gaps           // a mark at each X, at no height: every Y is NaN
)

// Layer is one series. A NaN breaks a line.
type Layer struct {
	Kind      Kind
	Name      string // for the legend and the numbers; empty for neither
	Ink       Ink
	Glyph     rune // of Points
	X, Y, Low []float64
	Loose     bool // may run off the plot: the axes are not fitted to it
}

// Add appends a point.
func (l *Layer) Add(x, y float64) {
	l.X = append(l.X, x)
	l.Y = append(l.Y, y)
}

// AddRange appends a point of a band.
func (l *Layer) AddRange(x, low, high float64) {
	l.Add(x, high)
	l.Low = append(l.Low, low)
}

// Trace adds a function's values from one x to another.
func (l *Layer) Trace(from, to float64, f func(float64) float64) {
	const segments = 60 // enough for a curve to look smooth
	for i := range segments + 1 {
		x := from + (to-from)*float64(i)/segments
		l.Add(x, f(x))
	}
}

// Lift ends a line, so that the next point starts another.
func (l *Layer) Lift() { l.Add(math.NaN(), math.NaN()) }

// reaches tells whether any of a layer lies within an x axis. An axis without a range holds everything.
func (l *Layer) reaches(axis Axis) bool {
	isJoined := l.Kind != Points && l.Kind != Specks && l.Kind != Gaps

	for i, x := range l.X {
		if math.IsNaN(x) {
			continue
		}

		side := axis.SideOf(x)
		crosses := isJoined && i > 0 && !math.IsNaN(l.X[i-1]) && axis.SideOf(l.X[i-1]) != side
		if side == Within || crosses || axis.Min == axis.Max {
			return true
		}
	}
	return false
}

// Mark returns a layer of one point.
func Mark(name string, ink Ink, glyph rune, x, y float64) Layer {
	return Layer{Kind: Points, Name: name, Ink: ink, Glyph: glyph, X: []float64{x}, Y: []float64{y}}
}

// ruleAt returns a faint vertical line.
func ruleAt(x float64) Layer { return Layer{Kind: Rule, Ink: Faint, X: []float64{x}} }

// Plot is layers over two axes, drawn in order.
type Plot struct {
	Title  string
	X, Y   Axis
	Layers []Layer
	Bare   bool // one of many small plots: no ticks
	Aside  bool // the narrower, second one of two
	Thick  bool // for a projector: lines and marks are heavier

	Undrawn []Layer // would crowd the plot, and are only among its numbers
}

// With adds layers.
func (p *Plot) With(layers ...Layer) *Plot {
	p.Layers = append(p.Layers, layers...)
	return p
}
