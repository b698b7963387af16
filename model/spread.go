package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
)

// The relative spread. With m the centre's sum over a target's days and t the
// quantile of Student's t, the quantile is
//
//	(m + 2)·stretch(t·k·√(s²·reach² + 2/(m + 3))) − 2
//
// s is the measure's scale, reach grows with the lead, and k follows the model's own recent errors.
const countShift = 2 // lets a centre near 0 reach both 0 and a few

// stretch is exp below the centre and (1 + x/4)⁴ above it, where exp of a t tail is absurdly large.
func stretch(x float64) float64 {
	if x < 0 {
		return math.Exp(x)
	}
	root := (1 + x/4) * (1 + x/4)
	return root * root
}

// unstretch is the inverse of stretch.
func unstretch(ratio float64) float64 {
	if ratio < 1 {
		return math.Log(ratio)
	}
	return 4 * (math.Sqrt(math.Sqrt(ratio)) - 1)
}

// weeklyGrowth returns ln of the last days' sum over the sum of the same days a week before, each plus a cushion.
func weeklyGrowth(counts []float64, days int, cushion float64) float64 {
	now, before := last(counts, days), last(counts[:max(0, len(counts)-7)], days)
	return math.Log((positive(floats.Sum(now)) + cushion) / (positive(floats.Sum(before)) + cushion))
}

// expectedError is the spread before any error is seen.
type expectedError struct{ above, below float64 }

// expectedErrorAt is for a forecast made some days before this one. Change in
// either direction widens the lower side: growth ends, and declines go on.
func (j *job) expectedErrorAt(m data.Measure, daysBack int) expectedError {
	scale, counts := j.settings.Spread.Scale, j.reports[j.driver].Cleaned
	if m != j.driver {
		scale = j.settings.Spread.DeathScale
	}
	return expectedError{scale, math.Hypot(scale, weeklyGrowth(counts[:max(0, len(counts)-daysBack)], 7, 10)/2)}
}

// over returns the widths for a sum over the days from one lead to another.
func (e expectedError) over(from, to int, sum float64) expectedError {
	reach, counting := 0.7+0.3*float64(from+to)/2/14, 2/(sum+3)
	return expectedError{math.Sqrt(e.above*e.above*reach*reach + counting), math.Sqrt(e.below*e.below*reach*reach + counting)}
}

func (j *job) spreadAroundCentres(outlooks *[2]Outlook) {
	for i, centre := range j.centres() {
		if centre == nil {
			continue
		}
		m, o := data.Measure(i), &outlooks[i]
		expected, k, surge := j.expectedErrorAt(m, 0), j.recentErrors(m), j.surge(m, len(centre))
		over := func(from, to int) (q Quantiles) {
			from = max(from, 0)
			sum := floats.Sum(centre[from:to])
			width, surged := expected.over(from, to, sum), floats.Sum(surge[from:to])
			for level, t := range j.tQuantiles {
				if level <= Median {
					q[level] = positive((sum+countShift)*stretch(t*k*width.below) - countShift)
				} else {
					outward := t / j.tQuantiles[High95]
					q[level] = max((sum+countShift)*stretch(t*k*width.above)-countShift, sum+(surged-sum)*outward*outward)
				}
			}
			return q
		}
		for week := range Horizons {
			o.Cumulative[week], o.Weekly[week] = over(0, j.lead(week)), over(j.lead(week)-7, j.lead(week))
		}
		for day := 0; day < j.lead(Horizons-1) && j.detail != nil; day++ {
			o.Running, o.Daily = append(o.Running, over(0, day+1)), append(o.Daily, over(day, day+1))
		}
	}
}

// recentErrors returns k: the mean size of the model's errors in the last weeks,
// relative to the spread that it expected, drawn toward 1 by three weeks' weight.
// An error's weight halves every two weeks, and one wild miss counts as 4.
func (j *job) recentErrors(m data.Measure) float64 {
	const priorWeeks, halfLife, largest = 3, 2, 4
	counts := j.reports[m].Counts
	sum, weights := float64(priorWeeks), float64(priorWeeks)
	for back := 1; back <= j.settings.Spread.Memory && 7*back < len(counts); back++ {
		centre := j.hindcast(j.location, j.Date-data.Date(7*back))[m]
		expected, since := j.expectedErrorAt(m, 7*back), last(counts, 7*back)
		for week := 1; week <= min(back, Horizons) && centre != nil; week++ {
			predicted, observed := floats.Sum(centre[:7*week]), positive(floats.Sum(since[:7*week]))
			miss, width := unstretch((observed+countShift)/(predicted+countShift)), expected.over(0, 7*week, predicted)
			weight := math.Exp2(-float64(back-week)/halfLife) / Horizons
			sum, weights = sum+weight*min(max(miss/width.above, -miss/width.below), largest), weights+weight
		}
	}
	return sum / weights
}

// surge returns the daily counts if the growth of both the last three and the
// last seven days went on, slowing by 3% a day, up to 100 times today's level or
// one person in a thousand a day. The 95% interval reaches at least that high:
// at the start of a wave there are no errors yet to learn from.
func (j *job) surge(m data.Measure, days int) []float64 {
	const slowing, highestFactor, highestShare = 0.97, 100, 0.001
	counts, fitted := make([]float64, days), j.reports[j.driver].Cleaned
	if !j.settings.Spread.Surge {
		return counts
	}
	rate := positive(min(weeklyGrowth(fitted, 3, 1), weeklyGrowth(fitted, 7, 1))) / 7
	level := max(meanOfLast(j.reports[m].Cleaned, 7), 1.0/7)
	limit := highestFactor * level
	if j.location.Population > 0 {
		limit = min(limit, highestShare*j.location.Population)
	}
	level *= math.Exp(3 * rate) // a week's mean is three days old
	for day := range counts {
		level, rate = level*math.Exp(rate), rate*slowing
		counts[day] = min(level, limit)
	}
	return counts
}
