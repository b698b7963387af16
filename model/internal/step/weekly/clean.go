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

const (
	longestDip   = 2  // weeks; a longer one is believed while it lasts
	longestLapse = 13 // weeks; a longer one is no lapse in reporting, whatever follows
)

// Clean returns weekly counts without the artefacts of reporting. A count is far from another if it differs
// by more than a factor, and by more than chance; a factor of 0 leaves only corrections out.
//
//   - A negative count is a correction, and is left out. So is a recent leap that it takes back.
//   - So are the zeros of a place that then began to report, far above 0.
//   - Recent weeks far below the one before are left out or, if a backlog follows, share that with it.
//     More than two are believed while they last.
//   - A week far above both its neighbours is left out; an old one must be far above the place's mean too.
//     So are two recent weeks in a row.
//   - So is a last week far above where the trend led, and where the common growth of all places did.
func Clean(counts Values, factor, commonGrowth float64) Values {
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
	dropCorrected(daily.Last(counts, recentWeeks), daily.Last(cleaned, recentWeeks))
	dropDoubleSpikes(daily.Last(cleaned, recentWeeks), factor)
	mendDips(cleaned, factor)
	dropSpikes(cleaned, factor, commonGrowth)

	return cleaned
}

// DifferOfLate tells whether cleaning changed any of the weeks that a forecast starts from.
func DifferOfLate(counts, cleaned Values) bool {
	return !floats.Same(daily.Last(counts, recentWeeks), daily.Last(cleaned, recentWeeks))
}

// Mends returns what cleaning added to each of the last weeks that were reported.
// A week that was left out counts as the one before it.
func Mends(counts, cleaned Values) []float64 {
	const weeks = recentWeeks + longestLapse

	mends := Values(daily.Last(cleaned, weeks)).Filled()
	floats.Sub(mends, daily.Last(counts, weeks))
	for i, mend := range mends {
		if math.IsNaN(mend) {
			mends[i] = 0
		}
	}

	return mends
}

// Mend adds a part's mends to the weeks of its nation, if one of them is large there.
// Smaller ones are the nation's usual noise, which its intervals allow for.
func (v Values) Mend(mends []float64) {
	for back := 1; back <= min(len(v), len(mends), recentWeeks); back++ {
		if IsFelt(mends[len(mends)-back], v[len(v)-back]) {
			shared := min(len(v), len(mends))
			floats.Add(daily.Last(v, shared), daily.Last(mends, shared))

			return
		}
	}
}

// IsFelt tells whether a change in a part's week is large beside the nation's count.
func IsFelt(change, nation float64) bool {
	const leastShare = 0.1

	return math.Abs(change) > leastShare*math.Abs(nation)
}

// CommonGrowth returns the factor by which the median place's last week exceeds the one before. It is 1 among
// so few places that one of them could set it.
func CommonGrowth(places []Values, scale float64) float64 {
	const leastPlaces = 3

	var growths []float64
	for _, counts := range places {
		last := daily.Last(counts, 2)
		if len(last) == 2 && last[0] >= 0 && last[1] >= 0 {
			growths = append(growths, (scale*last[1]+1)/(scale*last[0]+1))
		}
	}
	if len(growths) < leastPlaces {
		return 1
	}

	slices.Sort(growths)

	return growths[(len(growths)-1)/2]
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

// dropCorrected leaves out a week that more than doubled and was then corrected.
func dropCorrected(counts, cleaned Values) {
	const doubled = 2

	for i := 1; i+1 < len(counts); i++ {
		if counts[i+1] < 0 && isFarAbove(counts[i], cleaned[i-1], doubled) {
			cleaned[i] = math.NaN()
		}
	}
}

func dropDoubleSpikes(counts Values, factor float64) {
	for i := 1; i+2 < len(counts); i++ {
		if isFarAbove(min(counts[i], counts[i+1]), max(counts[i-1], counts[i+2]), factor) {
			counts[i], counts[i+1] = math.NaN(), math.NaN()
		}
	}
}

func mendDips(counts Values, factor float64) {
	firstRecent := len(counts) - recentWeeks

	for start := max(1, firstRecent-longestLapse); start < len(counts); start++ {
		end := endOfDip(counts, start, factor)
		weeks := end - start
		hasEnded := end < len(counts)

		isOld := end <= firstRecent+1
		if weeks == 0 || isOld || weeks > longestLapse || (weeks > longestDip && !hasEnded) {
			continue
		}

		level := counts[start-1]
		if hasEnded && isBacklog(counts[end], level, float64(weeks)*level) {
			share(counts[start : end+1])
			continue
		}
		for i := start; i < end; i++ {
			counts[i] = math.NaN()
		}
	}
}

// endOfDip returns the first week from a start on that is not far below the week before the start.
func endOfDip(counts Values, start int, factor float64) int {
	level := counts[start-1]

	// A spike is no level to have dipped from.
	if start > 1 && isFarAbove(level, counts[start-2], factor) {
		return start
	}

	end := start
	for end < len(counts) && isFarAbove(level, counts[end], factor) {
		end++
	}

	return end
}

// isBacklog tells whether a count is nearer, as a ratio, to holding what was lacking besides its due than to its due.
func isBacklog(count, due, lacking float64) bool {
	return count > math.Sqrt(due*(due+lacking))
}

func share(counts Values) {
	weeks, sum := counts.Reported()
	for i := range counts {
		counts[i] = sum / float64(weeks)
	}
}

func dropSpikes(counts Values, factor, commonGrowth float64) {
	last := len(counts) - 1
	weeks, sum := counts.Reported()

	for i := 1; i < last; i++ {
		next := i + 1
		for next < last && math.IsNaN(counts[next]) {
			next++
		}

		level := max(counts[i-1], counts[next])
		if i <= last-recentWeeks {
			level = max(level, sum/float64(weeks))
		}

		if isFarAbove(counts[i], level, factor) {
			counts[i] = math.NaN()
		}
	}

	// A gap after a spike must not hide it.
	for last > 0 && math.IsNaN(counts[last]) {
		last--
	}
	if last < 1 {
		return
	}

	due := max(expected(counts[:last], factor), commonGrowth*counts[last-1])
	if isFarAbove(counts[last], due, factor) {
		counts[last] = math.NaN()
	}
}

// expected returns the count after some weeks if their last growth goes on, by at most a factor.
func expected(counts Values, factor float64) float64 {
	last := len(counts) - 1
	if last > 0 && counts[last] > counts[last-1] {
		return counts[last] * min((counts[last]+1)/(counts[last-1]+1), factor)
	}

	return counts[last]
}
