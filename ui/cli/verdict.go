package cli

import (
	"fmt"
	"strings"
	"time"

	"epicovda/data"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

const (
	daysPerWeek  = 7
	daysPerMonth = 30.44
	daysPerYear  = 365.25

	// staleDays is the most that weekly data lags as a rule: a week until it is published, and one until the next is.
	staleDays = 14

	// wholeWeekSearch is how many days before the last report a whole week may end, and still be the last week.
	wholeWeekSearch = 28

	// verdictLines is the most that a verdict should take.
	verdictLines = 2

	// verdictWeek is the week of the forecast, from 1, whose direction is given.
	verdictWeek = 1
)

// clock is replaced in tests.
var clock = time.Now

// verdict opens the text of forecast and backtest.
type verdict struct {
	state   string // the last count, its age and the direction
	isStale bool

	trust     study.Trust
	scoreName string
}

// addTo gives each sentence a line, or runs them together if one is too long for that.
// If that is not enough, the score is left to the table.
func (v verdict) addTo(text *sheet) {
	ink := figure.Plain
	if v.isStale {
		ink = figure.Warning
	}

	trust := v.trust.Line(v.scoreName)
	if max(chart.Width(v.state), chart.Width(trust)) <= text.width {
		text.say(ink, v.state)
		text.say(figure.Plain, trust)
		return
	}

	if len(chart.Wrap(v.state+" "+trust, text.width)) > verdictLines {
		trust = v.trust.Line("")
	}
	text.say(ink, v.state+" "+trust)
}

// todayFor returns the day to count the data's age from, or 0 where an age would mislead:
// if a date was asked for, if the data is simulated, and in a file, which is read later.
func todayFor(s *study.Study, asked data.Date, path string) data.Date {
	if asked != 0 || s.Snapshot().Simulated || !meansStdout(path) {
		return 0
	}
	return data.NewDate(clock().Date())
}

// verdictOn says where a place stands, from the data that its forecast saw. The trust is left to the caller.
func verdictOn(s *study.Study, forecast *study.Forecast, today data.Date) verdict {
	known := forecast.Detail.Known
	series := known.Location.Series(s.Measure).Until(s.Date)
	place := s.PlaceOf(forecast)
	if place.End == 0 {
		return verdict{state: "No report of " + s.Snapshot().Label(s.Measure) + "."}
	}

	last, end, isWhole := lastWholeWeek(known.Location, s.TargetOf(s.Measure, false), place.End)
	if !isWhole {
		return verdict{
			state:   "No whole week to count; the last report is of " + dateAndAge(series.Last(), today) + ".",
			isStale: today-series.Last() > staleDays,
		}
	}

	return verdict{
		state:   amountOf(s, last) + " in the week to " + dateAndAge(end, today) + "; " + describeCourse(&place) + ".",
		isStale: today-end > staleDays,
	}
}

// lastWholeWeek returns the value and the end of the last week up to a date that was reported without a gap.
func lastWholeWeek(l *data.Location, target data.Target, until data.Date) (value float64, end data.Date, found bool) {
	for end = until; end >= until-wholeWeekSearch; end-- {
		value, found = l.Observed(target, end)
		if found {
			return value, end, true
		}
	}
	return 0, 0, false
}

// amountOf spells a week's value with what it is of. A rate goes by its unit, since its name is often long.
func amountOf(s *study.Study, value float64) string {
	switch unit := s.Snapshot().Unit(); {
	case unit == data.Percent:
		return figure.Rate(value) + "%"
	case unit.IsRate():
		return "A " + unit.String() + " of " + figure.Rate(value)
	}
	return figure.Count(value) + " " + s.Snapshot().Label(s.Measure)
}

// describeCourse gives the forecast's direction from the last week, or the reason for giving none.
func describeCourse(place *study.Place) string {
	course, isKnown := place.Course(verdictWeek)
	switch {
	case place.Ahead == nil:
		return place.WhyNoCourse()
	case !isKnown:
		return place.WhyNoCourse() + ", so no direction"
	}

	end := place.Ends[verdictWeek-1].Format("Jan 2")
	return fmt.Sprintf("week to %s: %s (%s chance)", end, course.Direction, figure.Percent(course.Probability))
}

// dateAndAge spells a day, and how long before today it was, unless today is 0 or earlier.
func dateAndAge(day, today data.Date) string {
	parts := []string{day.Format("Jan 2")}
	if today >= day {
		parts = append(parts, age(int(today-day)))
	}
	return strings.Join(parts, ", ")
}

// age spells some days in the longest unit of which they hold two or more, rounded down.
func age(days int) string {
	span := float64(days)

	switch {
	case days == 0:
		return "today"
	case days == 1:
		return "yesterday"
	case span >= 2*daysPerYear:
		return fmt.Sprintf("%d years ago", int(span/daysPerYear))
	case span >= 2*daysPerMonth:
		return fmt.Sprintf("%d months ago", int(span/daysPerMonth))
	case days >= 2*daysPerWeek:
		return fmt.Sprintf("%d weeks ago", days/daysPerWeek)
	}
	return fmt.Sprintf("%d days ago", days)
}
