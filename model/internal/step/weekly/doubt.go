package weekly

import "math"

// Doubt is how far the last week may lie from its cleaned count, if the reports are read another way.
// The zero value is no doubt.
type Doubt struct {
	Below, Above float64 // counts, from 0 up
}

// DoubtOf compares weeks as they were reported with the same weeks cleaned.
//
//   - A last week that was not believed may be true.
//   - A sudden fall that was believed because it has lasted may be a lapse in reporting.
//   - A leap in the last two weeks that was believed may be an artefact.
func DoubtOf(counts, cleaned Values, factor float64) Doubt {
	last := len(counts) - 1
	start := cleaned[last]
	if math.IsNaN(start) {
		start = cleaned.Filled()[last]
	}
	if factor == 0 || math.IsNaN(start) {
		return Doubt{}
	}

	other := counts[last]
	if other == start {
		other = levelBeforeBreak(cleaned, factor)
	}
	if math.IsNaN(other) || other < 0 {
		return Doubt{}
	}

	return Doubt{Below: max(0, start-other), Above: max(0, other-start)}
}

// levelBeforeBreak returns the count before the fall or the leap that some weeks end with, or NaN.
func levelBeforeBreak(counts Values, factor float64) float64 {
	last := len(counts) - 1

	for first := last; first > max(0, last-longestLapse); first-- {
		if endOfDip(counts, first, factor) > last {
			return counts[first-1]
		}
		if first > last-longestDip && isFarAbove(counts[first], expected(counts[:first], factor), factor) {
			return counts[first-1]
		}
	}

	return math.NaN()
}

// IsTakingOff tells whether the last week is far above the one two before it, and has doubled twice on the way,
// or has leapt together with most places.
func IsTakingOff(cleaned Values, factor, commonGrowth float64) bool {
	const doubled = 2

	if factor == 0 || len(cleaned) < 3 {
		return false
	}

	first, second, third := cleaned[len(cleaned)-3], cleaned[len(cleaned)-2], cleaned[len(cleaned)-1]
	isSteady := second >= doubled*first

	return isFarAbove(third, first, factor) && third >= doubled*second && (isSteady || commonGrowth > factor)
}
