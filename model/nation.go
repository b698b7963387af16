package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/report"
)

// Parts add up to a total if they come this close to it in the last week, and in the last four together.
const (
	toleratedShare = 0.05 // leaves room for cases that are assigned to no part
	recentDays     = 4 * daily.Week
)

// recipe says what a location's forecast is made from.
type recipe struct {
	origin

	summed [measures]bool // whether a measure is the sum of the parts' forecasts
	parts  []origin       // nil unless some measure is
	direct bool           // whether the method has to run on the location's own reports
}

// recipeOf decides, for each measure, between the sum of a nation's parts and a direct forecast.
func recipeOf(known *data.Snapshot, o origin) recipe {
	r := recipe{origin: o}
	if !o.location.IsNation() || o.location.Cases.Unit.IsRate() {
		r.direct = true
		return r
	}

	parts := partsOf(known, o)
	for m := range data.Measure(measures) {
		own := report.Of(o.location.Series(m), o.schedule.Date)

		// A measure without reports gets its reason either way.
		r.summed[m] = o.location.Role == data.Added || own.Missing != "" || addUpTo(own.Counts, parts, m)

		if !r.summed[m] {
			r.direct = true
		} else if own.Missing == "" {
			r.parts = parts
		}
	}

	return r
}

// needs returns the origins that the method has to run on.
func (r recipe) needs() []origin {
	if r.direct {
		return append([]origin{r.origin}, r.parts...)
	}

	return r.parts
}

// partsOf returns the nation's parts, on its schedule.
func partsOf(known *data.Snapshot, nation origin) []origin {
	var parts []origin
	for _, l := range known.Parts() {
		part := nation
		part.location = l
		parts = append(parts, part)
	}

	return parts
}

// addUpTo tells whether the parts that can be forecast make up a nation's recent daily counts.
func addUpTo(nation []float64, parts []origin, m data.Measure) bool {
	var lastWeek, recent float64
	for _, part := range parts {
		counts := report.Of(part.location.Series(m), part.schedule.Date).Counts

		lastWeek += floats.Sum(daily.Last(counts, daily.Week))
		recent += floats.Sum(daily.Last(counts, min(recentDays, len(nation))))
	}

	agrees := func(sum float64, days int) bool {
		own := floats.Sum(daily.Last(nation, days))
		return math.Abs(sum-own) <= toleratedShare*math.Abs(own)
	}

	return agrees(lastWeek, daily.Week) && agrees(recent, recentDays)
}

// sumOfParts adds up the parts' increases of a measure, level by level.
func sumOfParts(nation *place, m data.Measure, parts []origin, increasesOf map[origin]*[measures]increase) increase {
	sum := noIncrease(nation, m)
	if sum.missing != "" {
		return sum
	}

	sum.missing = "none of its parts has a forecast"
	for _, part := range parts {
		own := &increasesOf[part][m]

		// A part that has stopped reporting adds nothing to the nation's reports either. One that failed does.
		switch own.missing {
		case "":
			sum.missing = ""
			sum.add(own)
		case report.NotANumber:
			return increase{missing: "for its part " + part.location.Title() + ", " + own.missing, reported: sum.reported}
		}
	}
	sum.finish(nation.ceiling(m))

	return sum
}
