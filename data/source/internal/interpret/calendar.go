package interpret

import (
	"math"
	"slices"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
)

const daysPerWeek = 7

// calendar is the dates on which the series of a measure could have a value.
type calendar struct {
	first, last data.Date
	step        data.Date   // days from one to the next
	published   []data.Date // for each day, when it or a later one was first published; nil without versions
}

func (j judge) calendarOf(measure data.Measure) calendar {
	cal := calendar{first: math.MaxInt32}
	intervals := map[data.Date]int{}
	hasVersions := false

	for _, values := range j.Each(measure) {
		var previous data.Date
		for o := range observe.Latest(values) {
			if previous != 0 {
				intervals[o.Date-previous]++
			}
			previous = o.Date

			if o.Reason != data.Unreported {
				cal.first = min(cal.first, o.Date)
				cal.last = max(cal.last, o.Date)
			}
			hasVersions = hasVersions || o.Published != 0
		}
	}

	cal.step = usualStep(intervals)
	if j.IsLineList && cal.step != daysPerWeek {
		cal.step = 1 // cases that happen to lie some days apart set no calendar
	}
	if hasVersions && cal.last != 0 {
		cal.published = j.firstPublications(measure, cal)
	}

	return cal
}

// usualStep returns a week if all intervals are whole weeks, or else the interval that most have, or else a day.
func usualStep(intervals map[data.Date]int) data.Date {
	all, weekly := 0, 0
	for days, count := range intervals {
		all += count
		if days%daysPerWeek == 0 {
			weekly += count
		}
	}

	for days, count := range intervals {
		if 2*count > all && (weekly < all || count == all) {
			return days
		}
	}
	if all > 0 && weekly == all {
		return daysPerWeek
	}

	return 1
}

func (j judge) firstPublications(measure data.Measure, cal calendar) []data.Date {
	published := slices.Repeat([]data.Date{math.MaxInt32}, int(cal.last-cal.first)+1)
	for _, values := range j.Each(measure) {
		for o := range observe.All(values) {
			if o.Date >= cal.first && o.Date <= cal.last {
				published[o.Date-cal.first] = min(published[o.Date-cal.first], o.Published)
			}
		}
	}

	for day := len(published) - 2; day >= 0; day-- {
		published[day] = min(published[day], published[day+1])
	}

	return published
}

// knownFrom returns the day from which one could see that a date has no row, or 0.
func (c calendar) knownFrom(date data.Date) data.Date {
	if c.published == nil {
		return 0
	}

	return c.published[min(max(date, c.first), c.last)-c.first]
}

// periodsIn returns how many periods of a length make up some days, to the nearest one.
func periodsIn(days, period data.Date) int { return int((days + (period-1)/2) / period) }

// periodAt returns the days that reports usually cover around the one with an index, which may be one past the last.
// It is the longer of the medians on either side, so that a change from daily to weekly reports leaves no gaps.
func periodAt(dates []data.Observation, i int) data.Date {
	const (
		reach      = 5 // intervals on each side
		leastAfter = 2 // one long interval after another is not yet a habit
	)

	median := func(from, to int) data.Date {
		var buffer [reach]data.Date
		intervals := buffer[:0]
		for k := from; k < to; k++ {
			intervals = append(intervals, dates[k].Date-dates[k-1].Date)
		}
		if len(intervals) == 0 {
			return 0
		}
		slices.Sort(intervals)

		return intervals[(len(intervals)-1)/2]
	}

	before := median(max(1, i-reach), i)
	after := median(i+1, min(len(dates), i+1+reach))
	if before != 0 && (i <= leastAfter || len(dates)-i <= leastAfter) && after != 0 {
		return min(before, after)
	}

	return max(before, after)
}

// followsAbsence tells whether the report with an index comes a period or more late.
func followsAbsence(dates []data.Observation, i int) bool {
	days := dates[i].Date - dates[i-1].Date
	if days == 1 {
		return false
	}

	period := periodAt(dates, i)

	return period != 0 && periodsIn(days, period) > 1
}
