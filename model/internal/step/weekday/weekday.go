// Package weekday puts a place's weekday pattern of reporting back into a forecast.
package weekday

import (
	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/step/report"
)

const (
	// weeks is how far back the pattern is measured. Places change their habits, so it is short.
	weeks = 4

	// cushion is added to each weekday's sum, so that with few counts the factors stay near 1.
	cushion = 5
)

// Scale multiplies each day of the forecast by what its weekday usually gets of a mean day.
// Interpolated counts have no pattern, but a source that reports in weekly batches has.
func Scale(paths ensemble.Paths, r *report.Reports) ensemble.Paths {
	counts := r.Cleaned
	if r.Batched {
		counts = r.Arrived
	} else if r.Sparse {
		return paths
	}

	factors := factorsOf(counts)
	scaled := paths.Blank(paths.Members)
	for day := range paths.Days() {
		floats.ScaleTo(scaled.On(day), factors[day%daily.Week], paths.On(day))
	}

	return scaled
}

// factorsOf returns the factors of the seven days that follow the last count.
func factorsOf(counts []float64) (factors [daily.Week]float64) {
	var sums [daily.Week]float64
	total := 0.0
	for back := 1; back <= min(weeks, len(counts)/daily.Week); back++ {
		week := daily.Last(counts, back*daily.Week)[:daily.Week]
		for day, count := range week {
			sums[day] += daily.Positive(count)
			total += daily.Positive(count)
		}
	}

	for day, sum := range sums {
		factors[day] = (sum + cushion) / (total/daily.Week + cushion)
	}

	return factors
}
