package model

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
)

// Reports is one measure of one location, day by day up to the forecast date.
type Reports struct {
	Counts   []float64 // G: each day's count; the last is the forecast date's
	Cleaned  []float64 // Counts without artefacts, or Counts itself if cleaning is off
	Smoothed []float64 // S
	History  float64   // cases before the first day that count toward C
	Total    float64   // cumulative count on the forecast date

	missing string
	sparse  bool      // interpolated between reports
	batched bool      // has a row for each day, but moves once a week
	arrived []float64 // Counts as they came in, before such batches were spread over their days
}

const leastDays = 7

func isStale(known data.Series, date data.Date) bool {
	return int(date-known.Last()) > max(14, 3*known.Spacing())
}

// ReportsOf returns a measure's daily counts up to a date, uncleaned and unsmoothed, or
// says why there are none. The few days between the last report and the date, if
// any, continue the last week's mean.
func ReportsOf(l *data.Location, m data.Measure, date data.Date) (r Reports, missing string) {
	known := l.Series(m).Until(date)
	switch days := int(known.Last() - known.First()); {
	case known.Len() == 0:
		return r, "nothing is reported up to " + date.String()
	case isStale(known, date):
		return r, "the last report is of " + known.Last().String()
	case days < leastDays:
		return r, fmt.Sprintf("a forecast needs %d days of reports after the first, and there are %d", leastDays, days)
	}
	informative := known.Informative()
	r = Reports{Counts: informative.Daily(), History: known.Totals[0], Total: known.Latest(date), sparse: informative.Spacing() > 1}
	if r.Counts == nil {
		r.Counts = known.Daily()
	}
	usual := max(0, meanOfLast(r.Counts, 7))
	for len(r.Counts) < int(date-known.First()) {
		r.Counts = append(r.Counts, usual)
	}
	r.Total += usual * float64(date-known.Last())
	if r.arrived, r.batched = r.Counts, informative.Len() < known.Len() && known.Last() == date; r.batched {
		r.arrived = known.Daily()
	}
	return r, ""
}

func prepare(l *data.Location, m data.Measure, date data.Date, s *FitSettings) Reports {
	r, missing := ReportsOf(l, m, date)
	if r.missing = missing; missing != "" {
		return r
	}
	if !s.FirstRow {
		r.History = 0
	}
	if r.Cleaned = r.Counts; s.Clean {
		r.Cleaned = clean(r.Counts, s.CleanFactor)
	}
	r.Smoothed = smooth(r.Cleaned, s.SmoothDays, s.SmoothPasses, s.SmoothEdges)
	return r
}

// before returns the cumulative count before a day, from "smoothed" or "reported" counts.
func (r *Reports) before(day int, from string) float64 {
	counts := r.Smoothed
	if from == "reported" {
		counts = r.Counts
	}
	return max(0, r.History+floats.Sum(counts[:day]))
}

func (r *Reports) allZero() bool {
	return r.Total <= 0 && !slices.ContainsFunc(r.Counts, func(count float64) bool { return count > 0 })
}

func last(values []float64, n int) []float64 { return values[max(0, len(values)-n):] }

func meanOfLast(values []float64, n int) float64 {
	values = last(values, n)
	return floats.Sum(values) / float64(max(len(values), 1))
}
