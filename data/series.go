package data

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"
)

// Series is a cumulative count as it was reported. Dates rise strictly and may
// skip days. Totals may fall, where the source corrected itself.
type Series struct {
	Dates  []Date
	Totals []float64
}

// Len returns the number of reports.
func (s Series) Len() int { return len(s.Dates) }

// First returns the date of the first report, or 0 if there is none.
func (s Series) First() Date {
	if s.Len() == 0 {
		return 0
	}
	return s.Dates[0]
}

// Last returns the date of the last report, or 0 if there is none.
func (s Series) Last() Date {
	if s.Len() == 0 {
		return 0
	}
	return s.Dates[s.Len()-1]
}

// Until returns the reports up to and including the date. It shares memory with s.
func (s Series) Until(date Date) Series {
	n, _ := slices.BinarySearch(s.Dates, date+1)
	return Series{s.Dates[:n:n], s.Totals[:n:n]}
}

// On returns the total reported on exactly that date.
func (s Series) On(date Date) (total float64, reported bool) {
	i := int(date - s.First())
	if i < 0 || i >= s.Len() || s.Dates[i] != date {
		if i, reported = slices.BinarySearch(s.Dates, date); !reported {
			return 0, false
		}
	}
	return s.Totals[i], true
}

// Latest returns the total last reported up to the date, and 0 before the first report.
func (s Series) Latest(date Date) float64 {
	if known := s.Until(date); known.Len() > 0 {
		return known.Totals[known.Len()-1]
	}
	return 0
}

// Spacing returns the median number of days between the last nine reports:
// 1 for daily data, 7 for weekly data.
func (s Series) Spacing() int {
	gaps := make([]int, 0, 8)
	for i := max(1, s.Len()-8); i < s.Len(); i++ {
		gaps = append(gaps, int(s.Dates[i]-s.Dates[i-1]))
	}
	if len(gaps) == 0 {
		return 1
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// Daily returns the count of each day after the first report, up to the last,
// with negative corrections left in. Days between reports are filled from a
// monotone cubic through the totals, so the counts add up to each report.
func (s Series) Daily() []float64 {
	if s.Len() < 2 {
		return nil
	}
	counts := make([]float64, s.Last()-s.First())
	if len(counts) == s.Len()-1 {
		for i := range counts {
			counts[i] = s.Totals[i+1] - s.Totals[i]
		}
		return counts
	}
	days := make([]float64, s.Len())
	for i, date := range s.Dates {
		days[i] = float64(date - s.First())
	}
	var curve interp.FittablePredictor = &interp.FritschButland{}
	if s.Len() == 2 {
		curve = &interp.PiecewiseLinear{}
	}
	_ = curve.Fit(days, s.Totals) // neither kind returns an error
	before := s.Totals[0]
	for i := range counts {
		total := curve.Predict(float64(i + 1))
		counts[i], before = total-before, total
	}
	return counts
}

// weeklySince tells whether a series with a row for each day has come to move
// only once a week, and since when. It takes three steps a week apart, each too
// large for six empty days before it to be chance.
func (s Series) weeklySince() (since Date, weekly bool) {
	const leastStep, leastWeeks = 10, 3
	weeks, later := 0, s.Last()
	for i := s.Len() - 1; i > 0; i-- {
		step := s.Totals[i] - s.Totals[i-1]
		if step == 0 {
			continue
		}
		gap := later - s.Dates[i]
		if math.Abs(step) < leastStep || gap > 15 || (weeks > 0 && gap < 5) || s.Dates[i]-s.Dates[i-1] > 1 {
			break
		}
		weeks, later = weeks+1, s.Dates[i]
	}
	return later, weeks > leastWeeks
}

// Informative returns s without the unchanged rows between the reports of a
// source that has changed to weekly reporting.
func (s Series) Informative() Series {
	since, weekly := s.weeklySince()
	if !weekly {
		return s
	}
	kept := s.Until(since)
	for i := kept.Len(); i < s.Len(); i++ {
		if s.Totals[i] != s.Totals[i-1] {
			kept.Dates, kept.Totals = append(kept.Dates, s.Dates[i]), append(kept.Totals, s.Totals[i])
		}
	}
	return kept
}

// Sum adds series up on every date on which any of them reports. A series
// counts as 0 before its first report and keeps its total between reports.
func Sum(parts ...Series) Series {
	var first, last Date
	for _, part := range parts {
		if part.Len() > 0 && (first == 0 || part.First() < first) {
			first = part.First()
		}
		last = max(last, part.Last())
	}
	change, reported := make([]float64, last-first+1), make([]bool, last-first+1)
	for _, part := range parts {
		before := 0.0
		for i, date := range part.Dates {
			change[date-first] += part.Totals[i] - before
			reported[date-first], before = true, part.Totals[i]
		}
	}
	var sum Series
	total := 0.0
	for day := range change {
		if total += change[day]; reported[day] {
			sum.Dates, sum.Totals = append(sum.Dates, first+Date(day)), append(sum.Totals, total)
		}
	}
	return sum
}
