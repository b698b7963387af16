// Package spread lays quantiles around a central forecast, at widths relative to its size.
//
// With m the centre's sum over a target's days and t a quantile of Student's t, the quantile is
//
//	(m + 2)·stretch(t·k·width) − 2
//
// The width is the relative error to expect (width.go), and k follows the model's own recent
// errors (memory.go). While counts grow fast, the upper quantiles are raised further (surge.go).
package spread

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/report"
)

// countShift lets a centre near 0 reach both 0 and a few.
const countShift = 2

// Settings say how wide the spread is.
type Settings struct {
	Scale float64         // the relative error expected two weeks ahead
	Tails quantile.Values // see [StudentsT]
	Surge bool            // make the 95% interval reach as high as the latest growth would lead
}

// StudentsT returns the quantiles of Student's t. They are costly, and the same for all places.
func StudentsT(freedom float64) (tails quantile.Values) {
	for i, level := range quantile.Levels {
		tails[i] = distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(level)
	}

	return tails
}

// Evidence is what is known of a place on the forecast date.
type Evidence struct {
	Own        *report.Reports // of the measure that is forecast
	Fitted     *report.Reports // of the measure that the curves were fitted to, whose growth sets the widths
	Population float64         // 0 if unknown

	// Hindcasts are the centres that the model would have forecast one, two and more weeks earlier.
	// Each covers a whole number of weeks, or is nil if there was none.
	Hindcasts [][]float64
}

// Distribution is a centre with its spread.
type Distribution struct {
	centre   []float64       // by day
	surge    []float64       // by day; zeros if there is no such bound
	tails    quantile.Values // t, by level
	expected width
	k        float64 // 1 if recent errors were as large as expected
}

// Around returns the distribution around a central forecast of each day.
func Around(centre []float64, e Evidence, s Settings) *Distribution {
	d := &Distribution{
		centre:   centre,
		surge:    make([]float64, len(centre)),
		tails:    s.Tails,
		expected: expectedWidth(e.Fitted.Cleaned, s.Scale),
		k:        recentErrors(e, s.Scale),
	}
	if s.Surge {
		d.surge = surge(e, len(centre))
	}

	return d
}

// Weeks returns the weeks that end the given numbers of days ahead.
func (d *Distribution) Weeks(ends []int) []quantile.Period {
	weeks := make([]quantile.Period, len(ends))
	for week, end := range ends {
		weeks[week].Count = d.sumOver(max(0, end-daily.Week), end)
		weeks[week].Running = d.sumOver(0, end)
	}

	return weeks
}

// Days returns the first days of the forecast.
func (d *Distribution) Days(count int) []quantile.Period {
	days := make([]quantile.Period, count)
	for day := range days {
		days[day].Count = d.sumOver(day, day+1)
		days[day].Running = d.sumOver(0, day+1)
	}

	return days
}

// sumOver returns the quantiles of the sum of the days [from, to). Day 0 follows the forecast date.
func (d *Distribution) sumOver(from, to int) (quantiles quantile.Values) {
	sum := floats.Sum(d.centre[from:to])
	surged := floats.Sum(d.surge[from:to])
	width := d.expected.over(from, to, sum)

	for level, t := range d.tails {
		if level <= quantile.Median {
			quantiles[level] = daily.Positive(countAtMiss(sum, t*d.k*width.below))
			continue
		}

		// The 97.5% level is at least the surge. Other levels go toward it by the square of their t.
		outward := t / d.tails[quantile.High95]
		leastBySurge := sum + (surged-sum)*outward*outward
		quantiles[level] = max(countAtMiss(sum, t*d.k*width.above), leastBySurge)
	}

	return quantiles
}

// countAtMiss returns the count that misses a centre by a relative error, which is negative below the centre.
func countAtMiss(centre, miss float64) float64 {
	return (centre+countShift)*stretch(miss) - countShift
}

// missOf is the inverse of countAtMiss: the relative error by which a count misses a centre.
func missOf(centre, count float64) float64 {
	return unstretch((count + countShift) / (centre + countShift))
}

// stretch turns a relative error into a factor. It is exp(x) below the centre,
// and (1 + x/4)⁴ above it, where exp of a t tail is absurdly large.
func stretch(x float64) float64 {
	if x < 0 {
		return math.Exp(x)
	}

	square := (1 + x/4) * (1 + x/4)

	return square * square
}

// unstretch is the inverse of stretch.
func unstretch(ratio float64) float64 {
	if ratio < 1 {
		return math.Log(ratio)
	}

	return 4 * (math.Sqrt(math.Sqrt(ratio)) - 1)
}
