// Package report turns what a place has reported into a count for each day, up to a forecast's date.
package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
)

const (
	// leastDays is the shortest history to forecast from: one of each weekday.
	leastDays = daily.Week

	// A series is stale after a silence of more than staleDays, and more than staleGaps of its usual gaps.
	staleDays = 14
	staleGaps = 3
)

// NotANumber is why a forecast is missing if its arithmetic failed.
const NotANumber = "the model's arithmetic failed on these counts and settings"

// Reports is one measure of one place, day by day. The last day is the forecast date.
type Reports struct {
	Missing string // why there is nothing to forecast from; empty if there is something

	Counts   []float64 // G
	Cleaned  []float64 // Counts without artefacts; filled in by a later step
	Smoothed []float64 // S; filled in by a later step
	History  float64   // cases before the first day that count toward C
	Total    float64   // cumulative count on the forecast date
	Reported float64   // Total without the estimates for gaps; 0 for a rate
	Scale    float64   // the daily count that stands for a rate of 1; 0 for counts

	Sparse  bool      // Counts are interpolated between reports
	Batched bool      // the source has a row for each day, but moves once a week
	Arrived []float64 // Counts as they came in, before such batches were spread over their days
}

// Of returns a series' daily counts up to a date, with its gaps bridged and a rate scaled into counts.
// The few days between the last report and the date, if any, continue the last week's mean.
func Of(series data.Series, date data.Date) Reports {
	known := series.Until(date)
	bridged := known.Bridged()
	if missing := whyMissing(bridged, date); missing != "" {
		return Reports{Missing: missing}
	}

	// The solvers return some curve whatever they are given, so this would not show later.
	if !AreNumbers(bridged.Totals) {
		return Reports{Missing: NotANumber}
	}

	if known.Unit.IsRate() {
		counts, scale := asCounts(bridged)
		r, _ := byDay(counts, counts, date)
		r.Scale = scale

		return r
	}

	// Days that are late will be added to the total, but those of a gap never will.
	r, usual := byDay(bridged, bridged.Informative(), date)
	r.Reported = known.Latest(date) + usual*float64(date-lastPeriod(known))

	return r
}

// Recent is Of for the last four months, or the last ten reports if they take longer. A long history is costly
// to spread over days. The Total lacks the estimates for earlier gaps, and a rate has the Scale of these days.
func Recent(series data.Series, date data.Date) Reports {
	const (
		days    = 120
		reports = 10
	)

	known := series.Until(date)
	first, _ := slices.BinarySearch(known.Dates, date-days)
	first = min(first, known.Len()-reports)
	if first <= 0 {
		return Of(known, date)
	}

	earlier := known.Until(known.Dates[first])
	recent := data.Series{
		Dates:  known.Dates[first:],
		Totals: known.Totals[first:],
		Unit:   known.Unit,
		Gaps:   known.Gaps[len(earlier.Gaps):],
	}

	return Of(recent, date)
}

// AreNumbers tells whether no value is NaN or infinite. Either would carry over into their sum.
func AreNumbers(values []float64) bool {
	sum := floats.Sum(values)

	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// lastPeriod returns the date of the last report or gap.
func lastPeriod(s data.Series) data.Date {
	if len(s.Gaps) == 0 {
		return s.Last()
	}

	return max(s.Last(), s.Gaps[len(s.Gaps)-1].Date)
}

// byDay spreads the informative ones of the known reports over their days. The days after them get the usual count.
func byDay(known, informative data.Series, date data.Date) (r Reports, usual float64) {
	r = Reports{
		Counts:  informative.Daily(),
		History: known.Totals[0],
		Total:   known.Latest(date),
		Sparse:  informative.Spacing() > 1,
		Batched: informative.Len() < known.Len() && known.Last() == date,
	}

	usual = max(0, daily.MeanOfLast(r.Counts, daily.Week))
	for len(r.Counts) < int(date-known.First()) {
		r.Counts = append(r.Counts, usual)
	}
	r.Total += usual * float64(date-known.Last())

	r.Arrived = r.Counts
	if r.Batched {
		r.Arrived = known.Daily()
	}

	return r, usual
}

func whyMissing(known data.Series, date data.Date) string {
	days := int(known.Last() - known.First())

	switch {
	case known.Len() == 0:
		return "nothing is reported up to " + date.String()
	case IsStale(known, date):
		return "the last report is of " + known.Last().String()
	case days < leastDays:
		return fmt.Sprintf("a forecast needs %d days of reports after the first, and there are %d", leastDays, days)
	}

	return ""
}

// IsStale tells whether a series has been silent for too long to forecast from a date.
func IsStale(known data.Series, date data.Date) bool {
	return int(date-known.Last()) > max(staleDays, staleGaps*known.Spacing())
}

// Before returns C before a day: the history plus the "smoothed" or the "reported" counts.
func (r *Reports) Before(day int, from string) float64 {
	counts := r.Smoothed
	if from == "reported" {
		counts = r.Counts
	}

	return max(0, r.History+floats.Sum(counts[:day]))
}

// AllZero tells whether there has never been a count above 0.
func (r *Reports) AllZero() bool {
	isPositive := func(count float64) bool { return count > 0 }

	return r.Total <= 0 && !slices.ContainsFunc(r.Counts, isPositive)
}
