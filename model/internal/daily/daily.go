// Package daily has the arithmetic on counts by day that several steps share.
package daily

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Week is the number of days in a week.
const Week = 7

// Last returns the last n values, or all if there are fewer.
func Last(values []float64, n int) []float64 {
	return values[max(0, len(values)-n):]
}

// WithoutLast returns all but the last n values.
func WithoutLast(values []float64, n int) []float64 {
	return values[:max(0, len(values)-n)]
}

// MeanOfLast returns the mean of the last n values, and 0 if there are none.
func MeanOfLast(values []float64, n int) float64 {
	values = Last(values, n)

	return floats.Sum(values) / float64(max(len(values), 1))
}

// Positive is max(x, 0) without a branch, for inner loops.
func Positive(x float64) float64 {
	return (x + math.Abs(x)) / 2
}

// SortedMedian sorts the values and returns their median.
func SortedMedian(values []float64) float64 {
	slices.Sort(values)

	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// CentredMean averages each value with up to reach values on either side.
// Near an end, symmetric takes no more on one side than the other has.
func CentredMean(values []float64, reach int, symmetric bool) []float64 {
	means := make([]float64, len(values))

	for i := range values {
		left := min(reach, i)
		right := min(reach, len(values)-1-i)
		if symmetric {
			left = min(left, right)
			right = left
		}

		sum := 0.0
		for _, value := range values[i-left : i+right+1] {
			sum += value
		}
		means[i] = sum / float64(left+right+1)
	}

	return means
}
