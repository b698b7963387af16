package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// outerShare of the values may lie beyond each end of a scale, so that a few extreme ones do not wash out the rest.
const outerShare = 0.05

// sortedSample returns the values above 0, thinned out if they are many, in order.
func sortedSample(values []float64) []float64 {
	const most = 5000 // enough for bounds that are rounded to one digit

	sample := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !isFinite(v) || v <= tiny })
	stride := 1 + len(sample)/most

	kept := sample[:0]
	for i := 0; i < len(sample); i += stride {
		kept = append(kept, sample[i])
	}
	slices.Sort(kept)
	return kept
}

// scaleOf returns a logarithmic scale that holds most of some values. Its ends are 1, 2 or 5 times
// a power of ten, so that it holds still while the values change a little.
func scaleOf(label string, values []float64) Scale {
	const widestRange = 1e4 // values near 0 must not take all the colours

	sample := sortedSample(values)
	if len(sample) == 0 {
		return Scale{Label: label, Min: 0, Max: 1}
	}

	low := stat.Quantile(outerShare, stat.Empirical, sample, nil)
	high := stat.Quantile(1-outerShare, stat.Empirical, sample, nil)

	scale := Scale{Label: label, Log: true}
	scale.Min, _ = roundAround(max(low, high/widestRange))
	_, scale.Max = roundAround(high)
	if scale.Min == scale.Max {
		scale.Min /= 10
	}
	return scale
}

// roundAround returns the nearest round numbers that hold a positive value between them.
func roundAround(value float64) (below, above float64) {
	unit := math.Pow10(exponentOf(value))

	below, above = unit, 10*unit
	for _, step := range []float64{1, 2, 5, 10} {
		round := step * unit
		if round <= value*(1+tiny) {
			below = round
		}
		if round >= value*(1-tiny) {
			above = min(above, round)
		}
	}
	return below, above
}

// scaleOfRatios returns a scale around 1 that holds most of some ratios, up to a factor of 10 either way.
func scaleOfRatios(label string, ratios []float64) Scale {
	factors := make([]float64, len(ratios))
	for i, ratio := range ratios {
		factors[i] = max(ratio, 1/max(ratio, tiny))
	}

	needed := 1.0
	if sample := sortedSample(factors); len(sample) > 0 {
		needed = stat.Quantile(1-2*outerShare, stat.Empirical, sample, nil)
	}

	limits := []float64{1.25, 2, 4, 10} // their inverses are short numbers too
	i, _ := slices.BinarySearch(limits, needed*(1-tiny))
	limit := limits[min(i, len(limits)-1)]
	return Scale{Label: label, Min: 1 / limit, Max: limit, Log: true, Diverging: true}
}
