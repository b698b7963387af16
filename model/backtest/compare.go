package backtest

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"epicovda/data"
	"epicovda/model/score"
)

const (
	// leastDates is the fewest forecast dates from which a bootstrap says anything.
	leastDates = 5

	// resamples leaves 50 means beyond each end of the interval.
	resamples = 2000

	// longestRun is the most neighbouring dates that are drawn together. Dates further apart share few targets.
	longestRun = 3

	// The levels at which a central 95% interval ends.
	lowLevel  = 0.025
	highLevel = 0.975
)

// Difference is how model B's mean score differs from model A's on the forecasts that they share.
type Difference struct {
	A, B      float64
	Low, High float64 // a 95% interval for B − A; both 0 with too few dates
	Dates     int     // how many forecast dates they share
}

// HasInterval tells whether there were enough dates for an interval.
func (d Difference) HasInterval() bool { return d.Dates >= leastDates }

// Clear tells whether the difference stands out from the noise.
func (d Difference) Clear() bool { return d.Low > 0 || d.High < 0 }

// Verdict says in words how B does against A.
func (d Difference) Verdict() string {
	switch {
	case d.Dates == 0:
		return "no forecasts in common"
	case d.A == d.B:
		return "no difference"
	case !d.HasInterval():
		return "too few dates to tell"
	case !d.Clear():
		return "within noise"
	case d.B < d.A:
		return "better"
	}

	return "worse"
}

// Compare sets two models side by side, with a paired bootstrap over forecast
// dates. Dates are drawn whole, since locations move together, and in runs of
// up to three, since the targets of neighbouring dates overlap.
func Compare(a, b *Scores, f Filter, metric score.Metric) Difference {
	dates := sumsByDate(a.filtered(f), b.filtered(f), metric)
	if len(dates) == 0 {
		return Difference{}
	}

	var all pairedSums
	for _, sums := range dates {
		all = all.plus(sums)
	}

	d := Difference{A: all.a / all.count, B: all.b / all.count, Dates: len(dates)}
	if d.HasInterval() {
		d.Low, d.High = bootstrapInterval(dates)
	}

	return d
}

// pairedSums are two models' scores, summed over a count of forecasts that both made.
type pairedSums struct {
	a, b  float64
	count float64
}

func (s pairedSums) plus(other pairedSums) pairedSums {
	return pairedSums{a: s.a + other.a, b: s.b + other.b, count: s.count + other.count}
}

// sumsByDate returns the sums of each of A's forecast dates, in order. A pair counts if both have the metric.
func sumsByDate(a, b *Scores, metric score.Metric) []pairedSums {
	byDate := map[data.Date]pairedSums{}
	for rowA, rowB := range Pairs(a, b) {
		pair := pairedSums{a: metric.Of(&rowA.Score), b: metric.Of(&rowB.Score), count: 1}
		if !math.IsNaN(pair.a) && !math.IsNaN(pair.b) {
			byDate[rowA.Date] = byDate[rowA.Date].plus(pair)
		}
	}

	ordered := make([]pairedSums, 0, len(byDate))
	for _, date := range slices.Sorted(maps.Keys(byDate)) {
		ordered = append(ordered, byDate[date])
	}

	return ordered
}

// bootstrapInterval returns a 95% interval for the mean of B − A. Its seed is fixed, so that a verdict repeats.
func bootstrapInterval(dates []pairedSums) (low, high float64) {
	random := rand.New(rand.NewPCG(1, 1))
	run := min(longestRun, len(dates)/leastDates+1) // shorter with few dates, to leave several runs to draw

	means := make([]float64, resamples)
	for i := range means {
		means[i] = resampledMean(dates, run, random)
	}
	slices.Sort(means)

	return quantileOf(means, lowLevel), quantileOf(means, highLevel)
}

// resampledMean draws as many dates as there are, and returns their mean of B − A.
// Each run of dates starts at random, and wraps from the last date to the first.
func resampledMean(dates []pairedSums, run int, random *rand.Rand) float64 {
	var difference, count float64
	next := 0

	for drawn := range dates {
		if drawn%run == 0 {
			next = random.IntN(len(dates))
		}

		sums := dates[next%len(dates)]
		difference = difference + sums.b - sums.a
		count += sums.count
		next++
	}

	return difference / count
}
