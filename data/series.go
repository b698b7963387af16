package data

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"
)

// Series is a cumulative count, or a rate, as it was reported. Dates rise strictly
// and may skip days. Totals may fall, where the source corrected itself.
type Series struct {
	Dates  []Date
	Totals []float64 // the running totals of what was reported; of a rate, each period's own value
	Unit   Unit

	// FromZero is set if the source gave each period's own count, so that the first total holds nothing earlier.
	FromZero bool

	Gaps    []Gap         // the periods that Totals lack, by date
	History *Observations // every version that was published; nil if the source has only one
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

// Until returns the reports and gaps up to and including the date, without the History. It shares memory with s.
func (s Series) Until(date Date) Series {
	n, _ := slices.BinarySearch(s.Dates, date+1)
	until := Series{Dates: s.Dates[:n:n], Totals: s.Totals[:n:n], Unit: s.Unit, FromZero: s.FromZero}
	if s.Gaps != nil {
		until.Gaps = s.gapsUntil(date)
	}

	return until
}

// On returns the total reported on exactly that date.
func (s Series) On(date Date) (total float64, reported bool) {
	// Where no day is skipped, the date gives the index.
	i := int(date - s.First())
	if i >= 0 && i < s.Len() && s.Dates[i] == date {
		return s.Totals[i], true
	}

	i, reported = slices.BinarySearch(s.Dates, date)
	if !reported {
		return 0, false
	}
	return s.Totals[i], true
}

// Latest returns the total last reported up to the date, and 0 before the first report.
func (s Series) Latest(date Date) float64 {
	n, _ := slices.BinarySearch(s.Dates, date+1)
	if n == 0 {
		return 0
	}

	return s.Totals[n-1]
}

// increase returns what report i adds to the one before it.
func (s *Series) increase(i int) float64 { return s.Totals[i] - s.Totals[i-1] }

// daysBefore returns the days that report i covers: those since the report or the gap before it.
func (s *Series) daysBefore(i int) Date {
	previous := s.Dates[i-1]
	if s.Gaps != nil {
		if gaps := s.gapsUntil(s.Dates[i] - 1); gaps != nil {
			previous = max(previous, gaps[len(gaps)-1].Date)
		}
	}

	return s.Dates[i] - previous
}

// dailyRate returns the increase of report i for each day that it covers.
func (s *Series) dailyRate(i int) float64 { return s.increase(i) / float64(s.daysBefore(i)) }

// spacingGaps is how many gaps between reports Spacing looks at: enough to outvote a holiday.
const spacingGaps = 8

// Spacing returns the median number of days that the last eight reports cover:
// 1 for daily data, 7 for weekly data.
func (s Series) Spacing() int {
	gaps := make([]int, 0, spacingGaps)
	for i := max(1, s.Len()-spacingGaps); i < s.Len(); i++ {
		gaps = append(gaps, int(s.daysBefore(i)))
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
// It is for counts, and knows nothing of gaps; see [Series.Bridged].
func (s Series) Daily() []float64 {
	if s.Len() < 2 {
		return nil
	}

	counts := make([]float64, s.Last()-s.First())
	if len(counts) == s.Len()-1 { // no day is skipped
		for i := range counts {
			counts[i] = s.Totals[i+1] - s.Totals[i]
		}
		return counts
	}

	curve := s.interpolation()
	before := s.Totals[0]
	for i := range counts {
		total := curve.Predict(float64(i + 1))
		counts[i] = total - before
		before = total
	}
	return counts
}

// interpolation returns the total as a function of the days since the first report. It needs two reports.
func (s Series) interpolation() interp.Predictor {
	days := make([]float64, s.Len())
	for i, date := range s.Dates {
		days[i] = float64(date - s.First())
	}

	var curve interp.FittablePredictor = &interp.FritschButland{}
	if s.Len() == 2 {
		curve = &interp.PiecewiseLinear{}
	}
	_ = curve.Fit(days, s.Totals) // neither kind returns an error

	return curve
}

// weeklySince tells whether a series with a row for each day has come to move
// only once a week, and since when. It takes three steps a week apart, each too
// large for six empty days before it to be chance.
func (s Series) weeklySince() (since Date, weekly bool) {
	const (
		leastIncrease = 10
		leastWeeks    = 3
		shortestGap   = 5  // days; a holiday may move a report by two
		longestGap    = 15 // days; one report may be skipped
	)

	if s.Unit.IsRate() {
		return 0, false
	}

	since = s.Last()
	changes := 0
	for i := s.Len() - 1; i > 0; i-- {
		increase := s.increase(i)
		if increase == 0 {
			continue
		}

		// The latest change may lie as close as it likes to the end of the series.
		gap := since - s.Dates[i]
		aboutAWeek := gap <= longestGap && (changes == 0 || gap >= shortestGap)
		if !aboutAWeek || math.Abs(increase) < leastIncrease || s.daysBefore(i) > 1 {
			break
		}

		changes++
		since = s.Dates[i]
	}

	return since, changes > leastWeeks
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
			kept.Dates = append(kept.Dates, s.Dates[i])
			kept.Totals = append(kept.Totals, s.Totals[i])
		}
	}
	return kept
}
