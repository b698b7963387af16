package weekly

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
)

// recentWeeks are those that a forecast starts from. Before them only the largest spikes are left out:
// the other artefacts teach the regression that a sudden change tends to reverse.
const recentWeeks = 6

// Clean returns weekly counts without the artefacts of reporting. A count is far from another if it differs
// by more than a factor, and by more than chance; a factor of 0 leaves only corrections out.
//
//   - A negative count is a correction, and is left out.
//   - So are the zeros of a place that then began to report, far above 0.
//   - One or two recent weeks far below the rest are left out or, if a backlog follows, share that with it.
//   - A week far above both its neighbours is left out; an old one must be far above the place's mean too.
//   - So is a last week far above where the trend led.
func Clean(counts Values, factor float64) Values {
	cleaned := slices.Clone(counts)
	for i, count := range cleaned {
		if count < 0 {
			cleaned[i] = math.NaN()
		}
	}
	if factor == 0 {
		return cleaned
	}

	dropZerosBeforeStart(cleaned, factor)
	mendDips(daily.Last(cleaned, recentWeeks), factor)
	dropSpikes(cleaned, factor)

	return cleaned
}

// DifferOfLate tells whether cleaning changed any of the weeks that a forecast starts from.
func DifferOfLate(counts, cleaned Values) bool {
	return !floats.Same(daily.Last(counts, recentWeeks), daily.Last(cleaned, recentWeeks))
}

// isFarAbove tells whether a count is over a multiple of a level, by more than five standard deviations of that
// and a few cases besides. It is false if either is NaN.
func isFarAbove(count, level, factor float64) bool {
	const (
		deviations = 5
		fewCases   = 25
	)

	return count > factor*level+deviations*math.Sqrt(factor*level)+fewCases
}

func dropZerosBeforeStart(counts Values, factor float64) {
	start := slices.IndexFunc(counts, func(count float64) bool { return count > 0 })
	if start < 0 || !isFarAbove(counts[start], 0, factor) {
		return
	}

	for i := range start {
		counts[i] = math.NaN()
	}
}

func mendDips(counts Values, factor float64) {
	const longestDip = 2 // weeks; a longer one is believed

	for start := 1; start < len(counts); start++ {
		level := counts[start-1]

		end := start
		for end < len(counts) && isFarAbove(level, counts[end], factor) {
			end++
		}

		// A spike before it is no level to have dipped from.
		followsSpike := start > 1 && isFarAbove(level, counts[start-2], factor)
		if end == start || end-start > longestDip || followsSpike {
			continue
		}

		if end < len(counts) && isBacklog(counts[end], level, end-start) {
			share(counts[start : end+1])
			continue
		}
		for i := start; i < end; i++ {
			counts[i] = math.NaN()
		}
	}
}

// isBacklog tells whether a count is nearer, as a ratio, to holding the weeks that were lacking than to the level.
func isBacklog(count, level float64, lacking int) bool {
	return count > level*math.Sqrt(float64(lacking+1))
}

func share(counts Values) {
	weeks, sum := counts.Reported()
	for i := range counts {
		counts[i] = sum / float64(weeks)
	}
}

func dropSpikes(counts Values, factor float64) {
	last := len(counts) - 1
	weeks, sum := counts.Reported()

	for i := 1; i < last; i++ {
		level := max(counts[i-1], counts[i+1])
		if i <= last-recentWeeks {
			level = max(level, sum/float64(weeks))
		}

		if isFarAbove(counts[i], level, factor) {
			counts[i] = math.NaN()
		}
	}

	if last < 1 {
		return
	}

	expected := counts[last-1]
	if last > 1 && expected > counts[last-2] {
		expected *= min((expected+1)/(counts[last-2]+1), factor)
	}
	if isFarAbove(counts[last], expected, factor) {
		counts[last] = math.NaN()
	}
}
