package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// usualBins is how many bars fit in a histogram that takes up to half a page.
const usualBins = 10

// histogramOf counts values in equal bins. counted says what the values belong to.
func histogramOf(x Axis, counted string, values []float64, bins int) *Plot {
	const leastRange = 0.05 // of the lowest value, so that nearly equal values do not look spread out

	plot := &Plot{X: x, Y: Axis{Label: counted}}
	if len(values) == 0 {
		return plot.Fit()
	}

	low := slices.Min(values)
	width := max(slices.Max(values)-low, leastRange*math.Abs(low), tiny) / float64(bins)
	plot.X.Min, plot.X.Max = low, low+float64(bins)*width

	bars := Layer{Kind: Bars, Name: counted, Ink: Blue}
	for bin := range bins {
		bars.Add(low+(float64(bin)+0.5)*width, 0)
	}
	for _, v := range values {
		bin := min(int((v-low)/width), bins-1)
		bars.Y[bin]++
	}
	return plot.With(bars).Fit()
}

func normalOf(values []float64) distuv.Normal {
	mean, sd := stat.MeanStdDev(values, nil)
	return distuv.Normal{Mu: mean, Sigma: max(sd, tiny)}
}

// normalHistogram lays the counts that a normal distribution expects over a histogram of locations.
func normalHistogram(name string, values []float64) *Plot {
	const bins = 6 // three of these share a row

	plot := histogramOf(Axis{Label: name}, "locations", values, bins)
	normal := normalOf(values)
	area := float64(len(values)) * (plot.X.Max - plot.X.Min) / bins

	curve := Layer{Name: "normal", Ink: Orange}
	curve.Trace(plot.X.Min, plot.X.Max, func(x float64) float64 { return area * normal.Prob(x) })

	plot.Y.Max = 0 // to be fitted again, with the curve
	return plot.With(curve).Fit()
}

// qqPlot sets the i-th lowest of n values against the normal quantile at (i − ½)/n.
func qqPlot(name string, values []float64) *Plot {
	normal := normalOf(values)
	points := Layer{Kind: Points, Name: "fits", Glyph: '•'}
	line := Layer{Name: "normal", Ink: Orange}

	for i, value := range slices.Sorted(slices.Values(values)) {
		z := distuv.UnitNormal.Quantile((float64(i) + 0.5) / float64(len(values)))
		points.Add(z, value)
		line.Add(z, normal.Mu+z*normal.Sigma)
	}

	plot := &Plot{X: Axis{Label: "normal z", Floating: true}, Y: Axis{Label: "QQ of " + name, Floating: true}}
	return plot.With(line, points).Fit()
}
