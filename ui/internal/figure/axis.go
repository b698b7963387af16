package figure

import (
	"math"

	"epicovda/data"
)

// Axis is a range of values and how they read.
type Axis struct {
	Label    string
	Min, Max float64
	Log      bool
	Dates    bool     // values are data.Date
	Percent  bool     // values are shares
	Factors  bool     // values are the natural logarithms of factors
	Names    []string // values are indexes into these
	Floating bool     // Fit need not include 0
	Fixed    bool     // the user chose the range, so a drawing may not widen it
}

// day returns where a date lies on an axis of dates.
func day(d data.Date) float64 { return float64(d) }

// Share returns where a value lies, with 0 at Min and 1 at Max.
func (a Axis) Share(value float64) float64 {
	if a.Log {
		value = max(value, a.Min/10) // 0 has no logarithm, so it lies a decade under the axis
		return math.Log(value/a.Min) / math.Log(a.Max/a.Min)
	}
	return (value - a.Min) / (a.Max - a.Min)
}

// Value is the inverse of Share.
func (a Axis) Value(share float64) float64 {
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, share)
	}
	return a.Min + share*(a.Max-a.Min)
}

// Side is where a value lies, seen from an axis's range.
type Side int

// The sides.
const (
	Within Side = iota
	Below
	Above
)

// SideOf tells whether a value is cut off. NaN is not, nor is 0 on a logarithmic axis, which stands on its floor.
func (a Axis) SideOf(value float64) Side {
	share := a.Share(value)
	switch {
	case share > 1+tiny:
		return Above
	case share < -tiny && (value > 0 || !a.Log):
		return Below
	}
	return Within
}

// Format spells a value of the axis in full.
func (a Axis) Format(value float64) string {
	whole := int(math.Round(value))
	switch {
	case a.Dates:
		return data.Date(whole).String()
	case a.Percent:
		return Percent(value)
	case a.Factors:
		return changeText(math.Exp(value))
	case whole >= 0 && whole < len(a.Names):
		return a.Names[whole]
	}
	return Number(value)
}

// Margins keep points off the frame of a plot.
const (
	headroom           = 0.05 // of the range, above a linear y axis
	floatingMarginLow  = 0.06 // of the range, under a floating axis
	floatingMarginHigh = 0.03 // of the range, above it
	logMargin          = 1.5  // a factor, at both ends of a logarithmic axis
)

const (
	// maxLogRange keeps a value near 0 from squeezing the rest of a logarithmic axis.
	maxLogRange = 1e5

	// tiny is the size of a rounding error, and stands in for a 0 that would be divided by.
	tiny = 1e-9
)

// Fit sets each axis that has no range yet to hold the layers that are not loose.
func (p *Plot) Fit() *Plot {
	if p.X.Min == p.X.Max {
		p.X.cover(p.extent(func(l *Layer) []float64 { return l.X }, p.X.Log))
	}

	if p.Y.Min == p.Y.Max {
		p.Y.cover(p.extent(func(l *Layer) []float64 { return l.Y }, p.Y.Log))
		if !p.Y.Log {
			p.Y.Max += headroom * (p.Y.Max - p.Y.Min)
		}
	}
	return p
}

// extent returns the lowest and the highest value of the layers that are not loose. With none, low > high.
func (p *Plot) extent(values func(*Layer) []float64, onlyPositive bool) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := range p.Layers {
		layer := &p.Layers[i]
		if layer.Loose {
			continue
		}

		for _, v := range values(layer) {
			if isFinite(v) && (v > 0 || !onlyPositive) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	return low, high
}

// cover sets the range to hold values from low to high. It is never empty.
func (a *Axis) cover(low, high float64) {
	switch {
	case low > high: // there are no values
		low, high = 1, 1
	case a.Floating && !a.Log:
		span := high - low
		low -= floatingMarginLow * span
		high += floatingMarginHigh * span
	}

	switch {
	case a.Log:
		a.Min = max(low, high/maxLogRange) / logMargin
		a.Max = high * logMargin
	case a.Floating || a.Dates:
		a.Min, a.Max = low, high
	default:
		a.Min, a.Max = 0, max(high, 0)
	}

	isEmpty := a.Max-a.Min < tiny*max(1, math.Abs(a.Max))
	if isEmpty {
		a.Max = a.Min + max(1, math.Abs(a.Min)/10)
	}
}
