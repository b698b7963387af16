// Package rank finds the quantiles of many equally long samples at once.
package rank

import "slices"

// Quantiles writes, for each sample in turn, its quantile at each level.
func Quantiles(samples [][]float64, levels, into []float64) {
	n := len(samples[0])
	sorted := make([]float64, n)
	for s, sample := range samples {
		copy(sorted, sample)
		slices.Sort(sorted)
		for l, level := range levels {
			at := min(max(level*float64(n)-0.5, 0), float64(n-1))
			i := int(at)
			into[s*len(levels)+l] = sorted[i] + (at-float64(i))*(sorted[min(i+1, n-1)]-sorted[i])
		}
	}
}
