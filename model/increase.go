package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/quantile"
)

// notANumber is why a forecast is missing if its arithmetic failed.
const notANumber = "the model's arithmetic failed on these counts and settings"

// reported is what is already known of a measure on the forecast date.
type reported struct {
	total     float64
	firstWeek float64 // the count of those days of the first week that have passed
}

// increase is what a measure is forecast to add to what is reported.
type increase struct {
	missing  string
	reported reported
	weeks    []quantile.Period // one for each horizon
	days     []quantile.Period // nil unless they are asked for
}

// noIncrease returns what is known before any model runs.
func noIncrease(p *place, m data.Measure) increase {
	return increase{missing: p.reports[m].Missing, reported: p.reported(m)}
}

func (in *increase) fill(d distribution, schedule Schedule, wanted resolution) {
	in.weeks = d.Weeks(schedule.daysToEnds())
	if wanted == weeksAndDays {
		in.days = d.Days(schedule.days())
	}
}

// add adds another increase on the same schedule, level by level.
func (in *increase) add(other *increase) {
	if in.weeks == nil {
		in.weeks = slices.Clone(other.weeks)
		in.days = slices.Clone(other.days)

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
}

// round makes the quantiles whole counts that rise with the level and are at most the ceiling.
// If any of them is not a number, the forecast is missing.
func (in *increase) round(ceiling float64) {
	for _, periods := range [...][]quantile.Period{in.weeks, in.days} {
		for i := range periods {
			period := &periods[i]
			if floats.HasNaN(period.Count[:]) || floats.HasNaN(period.Running[:]) {
				*in = increase{missing: notANumber, reported: in.reported}
				return
			}

			roundLevels(&period.Count, ceiling)
			roundLevels(&period.Running, ceiling)
		}
	}
}

func roundLevels(values *quantile.Values, ceiling float64) {
	for level, value := range values {
		values[level] = min(math.Floor(value+0.5), ceiling)
	}

	if !slices.IsSorted(values[:]) {
		slices.Sort(values[:])
	}
}

// outlook returns the forecast of what will be reported.
func (in *increase) outlook() Outlook {
	total := in.reported.total
	o := Outlook{Missing: in.missing, Total: total}

	for week := range in.weeks {
		passed := 0.0
		if week == 0 {
			passed = in.reported.firstWeek
		}

		o.Weekly[week] = onTopOf(passed, &in.weeks[week].Count)
		o.Cumulative[week] = onTopOf(total, &in.weeks[week].Running)
	}

	for day := range in.days {
		o.Daily = append(o.Daily, onTopOf(0, &in.days[day].Count))
		o.Running = append(o.Running, onTopOf(total, &in.days[day].Running))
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
