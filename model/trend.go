package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// dampedTrend continues the last week's mean at a share of its recent growth rate, which dies away.
func dampedTrend(counts []float64, days int, s *TrendSettings) []float64 {
	level, rate := max(0, meanOfLast(counts, 7)), 0.0
	if span := min(s.Days, len(counts)-7); span > 0 {
		// A count a week on either side keeps a jump from 0 to 1 from looking like growth.
		const cushion = 1.0 / 7
		earlier := max(0, meanOfLast(counts[:len(counts)-span], 7))
		rate = min(max(s.Gain*math.Log((level+cushion)/(earlier+cushion))/float64(span), -s.Limit), s.Limit)
	}
	trend := make([]float64, days)
	for day := range trend {
		level, rate = level*math.Exp(rate), rate*s.Damping
		trend[day] = level
	}
	return trend
}

// mixTrend moves the members' mean a share of the way to the trend, and keeps their spread.
func mixTrend(cases paths, counts []float64, s *TrendSettings) {
	means := cases.means()
	for day, trend := range dampedTrend(counts, cases.days(), s) {
		mixed := (1-s.Share)*means[day] + s.Share*trend
		if mixed < means[day] {
			floats.Scale(mixed/means[day], cases.on(day)) // a shift down would make members negative
		} else {
			floats.AddConst(mixed-means[day], cases.on(day))
		}
	}
}

// weekdayFactors returns how much each of the seven days after the last usually
// gets of a mean day, over the last four weeks. With few counts they stay near 1.
func weekdayFactors(counts []float64) (factors [7]float64) {
	const weeks, cushion = 4, 5
	all := 0.0
	for week := 1; week <= weeks && 7*week <= len(counts); week++ {
		for day, count := range counts[len(counts)-7*week:][:7] {
			factors[day], all = factors[day]+positive(count), all+positive(count)
		}
	}
	for day := range factors {
		factors[day] = (factors[day] + cushion) / (all/7 + cushion)
	}
	return factors
}
