package model

import (
	"math"
	"slices"
)

// clean replaces reporting artefacts with the level L around them: the centred
// 15-day median of the centred 7-day mean. An artefact is a negative day, or one
// above factor·L + 5·√(L + 1). A report that follows days without any covers those
// days too, and is judged against that many days' level.
func clean(counts []float64, factor float64) []float64 {
	const reach = 7
	means, cleaned := centredMean(counts, 3, false), slices.Clone(counts)
	var window [2*reach + 1]float64
	for i, count := range counts {
		around := means[max(0, i-reach):min(len(means), i+reach+1)]
		if count >= 0 && (count <= 5 || mostExceed(around, count/factor)) {
			continue // no median needed to see that it is ordinary
		}
		days := 1
		for days < 7 && i >= days && counts[i-days] == 0 {
			days++
		}
		level := float64(days) * max(0, median(append(window[:0], around...)))
		if count < 0 {
			cleaned[i] = level / float64(days)
		} else if count > factor*level+5*math.Sqrt(level+1) {
			cleaned[i] = level
		}
	}
	return cleaned
}

func mostExceed(values []float64, limit float64) bool {
	above := 0
	for _, v := range values {
		if v >= limit {
			above++
		}
	}
	return 2*above > len(values)
}

// median sorts the values.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
