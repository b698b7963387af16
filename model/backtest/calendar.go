package backtest

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/internal/daily"
)

// defaultDates is how many dates a backtest without a start has: about one season.
const defaultDates = 30

// Calendar returns every date from which a backtest could forecast: the Sundays
// of daily data, and about one report a week of sparser data.
func Calendar(s *data.Snapshot) []data.Date {
	first, last := s.Span()
	earliest := first + daily.Week // a forecast needs a week of reports

	reference := s.Reference()
	reports := reference.Series(reference.Lead(last))
	last = max(last, reports.Bridged().Last()) // hidden counts may follow the last number

	// The Sunday after the last report still counts if it falls back to a report.
	var dates []data.Date
	for sunday := earliest.Next(time.Sunday); sunday < last+daily.Week; sunday += daily.Week {
		date := forecastDate(reports, sunday)
		if earliest <= date && date <= last {
			dates = append(dates, date)
		}
	}

	return dates
}

// forecastDate returns the Sunday itself or, if reports are sparse and one came in the week up to it, that one's date.
func forecastDate(reports data.Series, sunday data.Date) data.Date {
	known := reports.Until(sunday).Bridged()
	if known.Spacing() > 1 && sunday-known.Last() < daily.Week {
		return known.Last()
	}

	return sunday
}

// Dates returns the dates of the calendar from one date to another. Without an
// end, they stop at the last whose weeks can all be scored, or in a short
// series the last whose first week can. Without a start, they are the latest 30 that allow a forecast in real time.
func Dates(s *data.Snapshot, from, to data.Date) ([]data.Date, error) {
	hasStart := from != 0
	hasEnd := to != 0
	if hasStart && hasEnd && from > to {
		return nil, fmt.Errorf("--from %s is after --to %s; swap them", from, to)
	}

	dates := slices.DeleteFunc(Calendar(s), func(d data.Date) bool { return d < from })
	if hasEnd {
		dates = slices.DeleteFunc(dates, func(d data.Date) bool { return d > to })
	} else {
		dates = scorable(s, dates)
	}
	if !hasStart {
		dates = latestInRealTime(s, dates)
	}

	if len(dates) > 0 {
		return dates, nil
	}
	if !hasStart && !hasEnd {
		return nil, errors.New(
			"a backtest needs a week of reports before a forecast and a week after it; this data is too short")
	}

	first, last := s.Span()

	return nil, fmt.Errorf(
		"no forecast date lies in that range; the data runs from %s to %s, and a forecast needs a week of it",
		first, last)
}

// latestInRealTime returns the last dates that were reported in time for a forecast.
// If there are none it returns the last of all, whose forecasts then give the reason.
func latestInRealTime(s *data.Snapshot, dates []data.Date) []data.Date {
	isInTime := func(c data.CutOff) bool { return c.Missing == "" }

	var inTime []data.Date
	for _, date := range slices.Backward(dates) {
		if len(inTime) < defaultDates && slices.ContainsFunc(s.CutOffs(date), isInTime) {
			inTime = append(inTime, date)
		}
	}
	if inTime == nil {
		return dates[max(0, len(dates)-defaultDates):]
	}
	slices.Reverse(inTime)

	return inTime
}

// scorable returns the dates whose weeks have all ended or, if there are none, those whose first week has.
func scorable(s *data.Snapshot, dates []data.Date) []data.Date {
	complete := withWeeksEnded(s, dates, model.Horizons)
	if len(complete) > 0 {
		return complete
	}

	return withWeeksEnded(s, dates, 1)
}

// withWeeksEnded returns the dates from which a number of forecast weeks have ended by the last report.
func withWeeksEnded(s *data.Snapshot, dates []data.Date, weeks int) []data.Date {
	_, last := s.Span()
	reference := s.Reference()

	var ended []data.Date
	for _, date := range dates {
		if model.ScheduleOf(reference, date).Ends[weeks-1] <= last {
			ended = append(ended, date)
		}
	}

	return ended
}
