package rank

import (
	"math"
	"slices"
)

// Select returns the quantiles of one large sample at some rising levels, as R does by default (type 7):
// the i-th of n values, from 0, is at level i/(n − 1). It reorders the values, of which none may be NaN.
func Select(values, levels []float64) []float64 {
	last := len(values) - 1

	indexes := make([]int, 0, 2*len(levels))
	for _, level := range levels {
		below := int(level * float64(last))
		indexes = append(indexes, below, min(below+1, last))
	}
	settle(values, 0, slices.Sorted(slices.Values(indexes)))

	quantiles := make([]float64, len(levels))
	for i, level := range levels {
		below, above := indexes[2*i], indexes[2*i+1]
		share := level*float64(last) - float64(below)
		quantiles[i] = values[below] + share*(values[above]-values[below])
	}

	return quantiles
}

// Median returns the median of some values, or NaN if there are none. It reorders them.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}

	below, above := (len(values)-1)/2, len(values)/2
	settle(values, 0, []int{below, above})

	return (values[below] + values[above]) / 2
}

// settle puts at some rising indexes the values that sorting would. The first value has the index first.
// It is quicksort, which skips each part that holds none of the indexes.
func settle(values []float64, first int, indexes []int) {
	const sortedWhole = 12

	if len(indexes) == 0 {
		return
	}

	less := 0
	if len(values) > sortedWhole {
		less = partition(values)
	}

	// With many equal values a pivot may split nothing off, and the library's sort copes with those.
	if less == 0 {
		slices.Sort(values)
		return
	}

	split, _ := slices.BinarySearch(indexes, first+less)
	settle(values[:less], first, indexes[:split])
	settle(values[less:], first+less, indexes[split:])
}

// partition moves the values under a pivot to the front, and counts them.
// It swaps every value, so that the loop has no branch to mispredict.
func partition(values []float64) (less int) {
	n := len(values)
	a, b, c := values[n/4], values[n/2], values[3*n/4]
	pivot := max(min(a, b), min(max(a, b), c))

	for i, value := range values {
		values[i], values[less] = values[less], value

		isLess := 0
		if value < pivot {
			isLess = 1
		}
		less += isLess
	}

	return less
}
