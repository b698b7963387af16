package figure

import (
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// LeastWeeks is the narrowest window of time. It holds a forecast and the week before it.
const LeastWeeks = model.Horizons + 1

// zoomWeeks are the widths that zooming steps through, besides the page's usual one and the whole of the data.
var zoomWeeks = []int{LeastWeeks, 8, 13, 26, 52, 104, 208}

// TimeWindow is the part of time that view 1 shows. It moves with the forecast date. Zero is the page's usual one.
type TimeWindow struct {
	Weeks int // its width
	Pan   int // weeks by which it is moved; negative for earlier
}

// Zoomed returns the page's window a step narrower, for 1, or wider, for −1.
func (s Scene) Zoomed(o ForecastOptions, by int) TimeWindow {
	t := s.timeline(o)
	usual, whole := weeksIn(t.to-t.from), weeksIn(t.last-t.first)

	widths := slices.DeleteFunc(slices.Clone(zoomWeeks), func(weeks int) bool { return weeks > whole })
	widths = append(widths, max(usual, LeastWeeks), max(whole, LeastWeeks))
	slices.Sort(widths)
	widths = slices.Compact(widths)

	from, to := t.dates(o.Time)
	current, _ := slices.BinarySearch(widths, weeksIn(to-from))

	window := o.Time
	window.Weeks = widths[min(max(current-by, 0), len(widths)-1)]
	if window.Weeks == usual {
		window.Weeks = 0
	}
	return window
}

// Panned returns the page's window a step later, for 1, or earlier, for −1. It stops at the ends of the data.
func (s Scene) Panned(o ForecastOptions, by int) TimeWindow {
	const stepsPerWindow = 4 // so that most of what was in sight stays

	t := s.timeline(o)
	from, to := t.dates(TimeWindow{Weeks: o.Time.Weeks})
	earliest, latest := -weeksIn(from-t.first), weeksIn(t.last-to)
	within := func(pan int) int { return min(max(pan, earliest), latest) }

	window := o.Time
	window.Pan = within(within(window.Pan) + by*max(1, weeksIn(to-from)/stepsPerWindow))
	return window
}

// weeksIn rounds days up to weeks.
func weeksIn(days data.Date) int { return (int(days) + daysPerWeek - 1) / daysPerWeek }

// timeline is the dates that a page can show.
type timeline struct {
	from, to    data.Date // what it usually shows
	first, last data.Date // as far as a window can go
	focusEnd    data.Date // the end of the selected forecast, which zooming keeps in sight
	isCentred   bool      // that forecast lies in the middle of a window, and not at its right
}

// timeline is zero while the page waits for its forecasts.
func (s Scene) timeline(o ForecastOptions) (t timeline) {
	const (
		history      = 2 * daysPerWeek // of reports before the backtest's first forecast
		forecastDays = model.Horizons * daysPerWeek
	)

	switch {
	case o.ShowsAllDates() && s.Backtest != nil && len(s.Backtest.Dates) > 0:
		dates := s.Backtest.Dates
		t.from, t.to = dates[0]-history, dates[len(dates)-1]+forecastDays
		t.focusEnd = min(max(s.Date, dates[0])+forecastDays, t.to)
		t.isCentred = true
	case !o.ShowsAllDates() && s.Forecast != nil:
		t.from, t.to = s.datesAround(s.Forecast.Detail, o.Scale)
		t.focusEnd = t.to
	default:
		return t
	}

	first, last := s.Snapshot().Span()
	t.first, t.last = min(first, t.from), max(last, t.to)
	return t
}

// dates returns the ends of a window, which lie within the timeline.
func (t timeline) dates(window TimeWindow) (from, to data.Date) {
	whole := weeksIn(t.last - t.first) // a bound on both numbers, so that neither can overflow a date

	width, end := t.to-t.from, t.to
	if window.Weeks > 0 {
		width = min(data.Date(min(window.Weeks, whole)*daysPerWeek), t.last-t.first)
		end = t.focusEnd
		if t.isCentred {
			end = min(end+(width-LeastWeeks*daysPerWeek)/2, t.to)
		}
	}

	within := func(end data.Date) data.Date { return min(max(end, t.first+width), t.last) }
	pan := min(max(window.Pan, -whole), whole)
	to = within(within(end) + data.Date(pan*daysPerWeek))
	return to - width, to
}

// datesAround returns the dates that a forecast's plot usually spans: the reports that fit, and its own weeks.
func (s Scene) datesAround(f *model.Detail, scale string) (from, to data.Date) {
	// The reports before the forecast. Daily ones take about a column each.
	const (
		leastDays, mostDays   = 5 * daysPerWeek, 13 * daysPerWeek
		leastWeeks, mostWeeks = 8, 16
		columnsPerWeek        = 5 // with fewer, the fan is too narrow to read
	)

	history := min(max(s.Width*2/3, leastDays), mostDays)
	if scale == weeklyScale || s.Snapshot().Spacing() > 1 {
		history = min(max(s.Width/columnsPerWeek, leastWeeks), mostWeeks) * daysPerWeek
	}

	earliest := min(f.Location.Series(s.Measure).First(), f.Date-daysPerWeek)
	from = max(f.Date-data.Date(history), earliest)
	to = f.Ends[model.Horizons-1] + 1
	return from, to
}
