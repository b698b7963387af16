// Package weekly turns what a place has reported into a value for each week, and takes the artefacts out.
package weekly

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/clean"
	"epicovda/model/internal/step/report"
)

// Values holds a count or a mean rate for each week, oldest first. A week that was not reported is NaN.
type Values []float64

// Of returns the weeks that end on a date, and seven, fourteen and more days before it. It is nil without any.
// Of daily reports, a day that is some factor above those around it is taken for a backlog; 0 takes none for one.
func Of(series data.Series, date data.Date, backlogFactor float64) Values {
	known := series.Until(date)
	if known.Len() == 0 {
		return nil
	}

	isOffBeat := func(d data.Date) bool { return (date-d)%daily.Week != 0 }
	if slices.ContainsFunc(known.Dates, isOffBeat) {
		return fromDays(known, date, backlogFactor)
	}

	return fromWeeks(known, date)
}

// fromWeeks takes reports that all fall on the ends of weeks. One that covers several weeks is shared among them.
func fromWeeks(known data.Series, date data.Date) Values {
	var values Values

	for p := range known.Periods() {
		weeksBack := int(date-p.Date) / daily.Week
		if values == nil {
			values = slices.Repeat(Values{math.NaN()}, weeksBack+1)
		}
		if p.Reason == data.Unreported {
			continue
		}

		last := len(values) - 1 - weeksBack
		covered := values[max(0, last+1-max(1, p.Days/daily.Week)) : last+1]
		value := p.Value + p.StandIn
		if !known.Unit.IsRate() {
			value /= float64(len(covered))
		}
		for i := range covered {
			covered[i] = value
		}
	}

	if !known.Unit.IsRate() && holdsAllBefore(values) {
		return values[1:]
	}

	return values
}

// holdsAllBefore tells whether the first count is so large that it must be a running total of earlier weeks.
func holdsAllBefore(values Values) bool {
	const (
		weeksCompared = 3
		factor        = 3
	)

	if len(values) < 2 {
		return false
	}

	largest := 0.0
	for _, value := range values[1:min(len(values), 1+weeksCompared)] {
		if value > largest {
			largest = value
		}
	}

	return isFarAbove(values[0], largest, factor)
}

// fromDays adds days up. A week counts as reported unless most of its days are gaps.
func fromDays(known data.Series, date data.Date, backlogFactor float64) Values {
	reports := report.Of(known, date)
	if backlogFactor > 0 && !reports.Sparse && reports.Missing == "" {
		reports.Counts = clean.Counts(reports.Counts, backlogFactor)
	}

	values := make(Values, len(reports.Counts)/daily.Week)
	counts := daily.Last(reports.Counts, len(values)*daily.Week)
	for week := range values {
		values[week] = floats.Sum(counts[week*daily.Week:][:daily.Week])
		if known.Unit.IsRate() {
			values[week] /= daily.Week * reports.Scale
		}
	}

	for week, days := range daysInGaps(known, date, len(values)) {
		if 2*days > daily.Week {
			values[week] = math.NaN()
		}
	}

	return values
}

// daysInGaps counts the unreported days in each of the last weeks.
func daysInGaps(known data.Series, date data.Date, weeks int) []int {
	if len(known.Gaps) == 0 {
		return nil
	}

	days := make([]int, weeks)
	for p := range known.Periods() {
		if p.Reason != data.Unreported {
			continue
		}

		for back := range p.Days {
			if week := weeks - 1 - (int(date-p.Date)+back)/daily.Week; week >= 0 {
				days[week]++
			}
		}
	}

	return days
}

// Reported returns the number of weeks that have a value, and their sum.
func (v Values) Reported() (weeks int, sum float64) {
	for _, value := range v {
		if !math.IsNaN(value) {
			weeks++
			sum += value
		}
	}

	return weeks, sum
}

// Filled returns the weeks with each unreported one repeating the one before it.
func (v Values) Filled() []float64 {
	filled := slices.Clone(v)
	for t := 1; t < len(filled); t++ {
		if math.IsNaN(filled[t]) {
			filled[t] = filled[t-1]
		}
	}

	return filled
}
