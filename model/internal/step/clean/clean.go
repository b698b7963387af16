// Package clean replaces reporting artefacts, such as backlogs and corrections, with the level around them.
package clean

import (
	"math"
	"slices"

	"epicovda/model/internal/daily"
)

const (
	// reach is how many days on either side set the level: enough that one backlog's week is the minority.
	reach = daily.Week

	// deviations is how far above its level, in a Poisson count's standard deviations, chance may take a day.
	deviations = 5
)

// Counts returns the counts with each artefact replaced by the level L: the centred
// 15-day median of the centred 7-day mean. An artefact is a negative day, or one above
//
//	factor·L + 5·√(L + 1)
//
// A report that follows days without any covers those days too, and is judged against that many days' level.
func Counts(counts []float64, factor float64) []float64 {
	means := daily.CentredMean(counts, daily.Week/2, false)
	cleaned := slices.Clone(counts)

	var sorted [2*reach + 1]float64
	for day, count := range counts {
		around := means[max(0, day-reach):min(len(means), day+reach+1)]
		if isPlainlyOrdinary(count, around, factor) {
			continue
		}

		covered := float64(daysCovered(counts, day))
		level := covered * max(0, daily.SortedMedian(append(sorted[:0], around...)))

		if count < 0 {
			cleaned[day] = level / covered
		} else if count > factor*level+deviations*math.Sqrt(level+1) {
			cleaned[day] = level
		}
	}

	return cleaned
}

// isPlainlyOrdinary spares most days the sorting for a median. It may say no of an ordinary day.
func isPlainlyOrdinary(count float64, around []float64, factor float64) bool {
	if count <= deviations {
		return count >= 0
	}

	enough := count / factor
	high := 0
	for _, mean := range around {
		if mean >= enough {
			high++
		}
	}

	return 2*high > len(around)
}

// daysCovered counts a day and the days of zeros right before it, up to a week.
func daysCovered(counts []float64, day int) int {
	days := 1
	for days < daily.Week && days <= day && counts[day-days] == 0 {
		days++
	}

	return days
}
