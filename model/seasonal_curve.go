package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/report"
)

// curve is a prediction as a [distribution]. It gives the count of a week that ends on any day ahead,
// by a straight line in x between the leads.
type curve struct {
	*prediction

	toReports float64   // turns its counts into those of the reports, which scale a rate in their own way
	lastWeek  []float64 // each day's share of the last seven
}

func curveOf(p *prediction, reports *report.Reports) curve {
	c := curve{prediction: p, toReports: 1, lastWeek: make([]float64, daily.Week)}
	if reports.Scale > 0 {
		c.toReports = daily.Week * reports.Scale / p.lesson.scale
	}

	for day, count := range daily.Last(reports.Counts, daily.Week) {
		c.lastWeek[day] = max(count, 0)
	}
	if p.isLeftOut || floats.Sum(c.lastWeek) == 0 {
		floats.Scale(0, c.lastWeek)
		floats.AddConst(1, c.lastWeek)
	}
	floats.Scale(1/floats.Sum(c.lastWeek), c.lastWeek)

	return c
}

// between returns the leads on either side of a day, and how far it lies from the first to the second.
// Lead 0 is the last week. Past the last lead, that one holds.
func (p *prediction) between(day int) (before, after int, share float64) {
	before = min(day/daily.Week, len(p.logs))
	after = min(before+1, len(p.logs))

	return before, after, float64(day%daily.Week) / daily.Week
}

func (p *prediction) logAt(lead, level int) float64 {
	if lead == 0 {
		return p.start
	}

	return p.logs[lead-1][level]
}

// weekTo returns the count of the seven days up to a day ahead.
func (c curve) weekTo(day int) (counts quantile.Values) {
	before, after, share := c.between(day)

	for level := range counts {
		x := (1-share)*c.logAt(before, level) + share*c.logAt(after, level)
		counts[level] = c.toReports * max(math.Expm1(x), 0)
	}

	return counts
}

// aheadIn is weekTo without the days that have passed.
func (c curve) aheadIn(day int) quantile.Values {
	counts := c.weekTo(day)
	if day >= daily.Week {
		return counts
	}

	passed := c.toReports * math.Expm1(c.start) * floats.Sum(c.lastWeek[day:])
	for level, count := range counts {
		counts[level] = max(count-passed, 0)
	}

	return counts
}

// runningTo returns the count of all days up to one. The weeks' errors go together closely but not wholly,
// so the sum of their quantiles is drawn toward its median.
func (c curve) runningTo(day int) (sums quantile.Values) {
	const correlation = 0.75

	for end := day; end > 0; end -= daily.Week {
		counts := c.aheadIn(end)
		floats.Add(sums[:], counts[:])
	}

	weeks := max(float64(day)/daily.Week, 1)
	narrowing := math.Sqrt((1 + (weeks-1)*correlation) / weeks)
	median := sums[quantile.Median]
	for level, sum := range sums {
		sums[level] = median + narrowing*(sum-median)
	}

	return sums
}

func (c curve) Weeks(ends []int) []quantile.Period {
	weeks := make([]quantile.Period, len(ends))
	for i, end := range ends {
		weeks[i] = quantile.Period{Count: c.aheadIn(end), Running: c.runningTo(end)}
	}

	return weeks
}

// Days gives each day a seventh of the week around it.
func (c curve) Days(count int) []quantile.Period {
	const middleToEnd = 3

	days := make([]quantile.Period, count)
	for i := range days {
		days[i] = quantile.Period{Count: c.weekTo(i + 1 + middleToEnd), Running: c.runningTo(i + 1)}
		floats.Scale(1.0/daily.Week, days[i].Count[:])
	}

	return days
}
