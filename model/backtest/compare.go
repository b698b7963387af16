package backtest

import (
	"maps"
	"math"
	"slices"

	"epicovda/model"
	"epicovda/model/internal/daily"
	"epicovda/model/score"
)

// LeastDates is the fewest forecast dates, a week or more apart, on which two models can be told apart.
// Forecasts overlap for four weeks, so fewer do not hold even two independent stretches.
const LeastDates = 2 * model.Horizons

// Difference is how model B's mean score differs from model A's on the forecasts that they share.
type Difference struct {
	A, B      float64
	Low, High float64 // a 95% interval for B − A; both 0 with too few dates
	Dates     int     // how many forecast dates they share, with those of one week as one
}

// HasInterval tells whether there were enough dates for an interval.
func (d Difference) HasInterval() bool { return d.Dates >= LeastDates }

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

// Compare sets two models side by side on the forecasts that both made. The interval takes each week's
// forecasts as one, since locations move together, and allows for the targets that neighbouring weeks share.
func Compare(a, b *Scores, f Filter, metric score.Metric) Difference {
	var c Comparison
	c.Add(a, b, f, metric)

	return c.Difference()
}

// Comparison is [Compare] for scores that come in parts. Its zero is ready for use.
type Comparison struct {
	byWeek map[int]pairedSums
}

// Add takes a further part of the two models' scores. A pair counts if both have the metric.
func (c *Comparison) Add(a, b *Scores, f Filter, metric score.Metric) {
	if c.byWeek == nil {
		c.byWeek = map[int]pairedSums{}
	}

	for rowA, rowB := range pairsAmong(a, b, f.passes) {
		pair := pairedSums{a: metric.Of(&rowA.Score), b: metric.Of(&rowB.Score), count: 1}
		if !math.IsNaN(pair.a) && !math.IsNaN(pair.b) {
			c.byWeek[rowA.week()] = c.byWeek[rowA.week()].plus(pair)
		}
	}
}

// Difference returns that of all the parts.
func (c *Comparison) Difference() Difference {
	if len(c.byWeek) == 0 {
		return Difference{}
	}

	weeks := make([]weekSums, 0, len(c.byWeek))
	for _, week := range slices.Sorted(maps.Keys(c.byWeek)) {
		weeks = append(weeks, weekSums{week: week, pairedSums: c.byWeek[week]})
	}

	return differenceOver(weeks, newGauge(weeks))
}

func differenceOver(weeks []weekSums, noise gauge) Difference {
	var all pairedSums
	for _, week := range weeks {
		all = all.plus(week.pairedSums)
	}

	d := Difference{A: all.a / all.count, B: all.b / all.count, Dates: len(weeks)}
	if d.HasInterval() {
		margin := noise.halfWidth(weeks, all)
		d.Low = d.B - d.A - margin
		d.High = d.B - d.A + margin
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

// week numbers the week that a forecast starts from. It goes by the target, on which the two of a pair agree.
// Day 0 is a Monday, so weeks run to Sunday, like the reports that a backtest takes for one date.
func (row *Scored) week() int {
	return int(row.End)/daily.Week - row.Horizon
}
