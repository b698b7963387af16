package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/report"
)

// reported is what is already known of a measure on the forecast date.
type reported struct {
	total     float64
	firstWeek float64 // the count of those days of the first week that have passed

	unit  data.Unit
	scale float64 // the daily count that stands for a rate of 1
}

// inWeek returns the count of the days that have passed in a week of the forecast, from 0.
func (r reported) inWeek(week int) float64 {
	if week > 0 {
		return 0
	}

	return r.firstWeek
}

// asRate returns the mean rate of some days, from the counts that have passed and that are to come in them.
func (r reported) asRate(passed float64, toCome *quantile.Values, days float64) (rates Quantiles) {
	for level, count := range toCome {
		rate := (passed + count) / days / r.scale
		rates[level] = min(max(rate, 0), r.unit.Max())
	}

	return rates
}

// increase is what a measure is forecast to add to what is reported.
type increase struct {
	missing  string
	reported reported
	weeks    []quantile.Period // one for each horizon
	days     []quantile.Period // after the forecast date; nil unless they are asked for
	skipped  []quantile.Period // one that ends on the forecast date, if days before that are left out
}

// noIncrease returns what is known before any model runs.
func noIncrease(p *place, m data.Measure) increase {
	return increase{missing: p.reports[m].Missing, reported: p.reported(m)}
}

func (in *increase) fill(d distribution, o origin, wanted resolution) {
	in.weeks = d.Weeks(o.schedule.daysToEnds())
	if wanted == weeksAndDays {
		in.days = d.Days(o.schedule.days())[o.skipped:]
	}
	if o.skipped > 0 {
		in.skipped = d.Weeks([]int{o.skipped})
	}
}

// add adds another increase on the same schedule, level by level.
func (in *increase) add(other *increase) {
	if in.weeks == nil {
		in.weeks = slices.Clone(other.weeks)
		in.days = slices.Clone(other.days)
		in.skipped = slices.Clone(other.skipped)

		return
	}

	addTo := func(sums, periods []quantile.Period) {
		for i := range periods {
			floats.Add(sums[i].Count[:], periods[i].Count[:])
			floats.Add(sums[i].Running[:], periods[i].Running[:])
		}
	}
	addTo(in.weeks, other.weeks)
	addTo(in.days, other.days)
	addTo(in.skipped, other.skipped)
}

// finish makes the quantiles rise with the level, and those of counts whole and at most the ceiling.
// If any of them is NaN or infinite, the forecast is missing.
func (in *increase) finish(ceiling float64) {
	for _, periods := range [...][]quantile.Period{in.weeks, in.days, in.skipped} {
		for i := range periods {
			period := &periods[i]
			if !report.AreNumbers(period.Count[:]) || !report.AreNumbers(period.Running[:]) {
				*in = increase{missing: report.NotANumber, reported: in.reported}
				return
			}

			if !in.reported.unit.IsRate() {
				roundLevels(&period.Count, ceiling)
				roundLevels(&period.Running, ceiling)
			}
			sortLevels(&period.Count)
			sortLevels(&period.Running)
		}
	}
}

func roundLevels(values *quantile.Values, ceiling float64) {
	for level, value := range values {
		values[level] = min(math.Floor(value+0.5), ceiling)
	}
}

func sortLevels(values *quantile.Values) {
	if !slices.IsSorted(values[:]) {
		slices.Sort(values[:])
	}
}

// outlook returns the forecast of what will be reported.
func (in *increase) outlook() Outlook {
	if in.reported.unit.IsRate() {
		return in.outlookOfRate()
	}

	total := in.reported.total
	o := Outlook{Missing: in.missing, Total: total}
	if in.skipped != nil {
		o.Total += in.skipped[0].Running[Median]
	}

	for week := range in.weeks {
		o.Weekly[week] = onTopOf(in.reported.inWeek(week), &in.weeks[week].Count)
		o.Cumulative[week] = onTopOf(total, &in.weeks[week].Running)
	}

	for day := range in.days {
		o.Daily = append(o.Daily, onTopOf(0, &in.days[day].Count))
		o.Running = append(o.Running, onTopOf(total, &in.days[day].Running))
	}

	return o
}

func (in *increase) outlookOfRate() Outlook {
	o := Outlook{Missing: in.missing}

	for week := range in.weeks {
		o.Weekly[week] = in.reported.asRate(in.reported.inWeek(week), &in.weeks[week].Count, daily.Week)
	}
	for day := range in.days {
		o.Daily = append(o.Daily, in.reported.asRate(0, &in.days[day].Count, 1))
	}

	return o
}

func onTopOf(reported float64, increase *quantile.Values) (sums Quantiles) {
	reported = math.Round(reported)
	for level, value := range increase {
		sums[level] = daily.Positive(value + reported)
	}

	return sums
}
