package figure

import (
	"fmt"

	"epicovda/data"
	"epicovda/model"
)

// ForecastOptions choose what view 1 shows.
type ForecastOptions struct {
	Scale string // one of Scales
	Show  string // one of ForecastShows
	Log   bool
}

// Forecast is view 1: a fan over the reports.
func Forecast(s Scene, o ForecastOptions) Page {
	if o.Show == "dates" || o.Show == "locations" {
		return s.withComparison(s.forecastsOfAllDates(o))
	}
	if s.Forecast == nil {
		return s.newPage(s.Location.Title(), s.countsName(o.Scale)).saying(waiting)
	}

	f := s.Forecast.Detail
	page := s.newPage(f.Location.Title(), s.countsName(o.Scale), "forecast of "+f.Date.Format(longDate))
	if !s.Snapshot().Has(s.Measure) {
		return page.saying(s.missingMeasure())
	}

	from, to := s.datesAround(f, o.Scale)
	plot := s.countsPlot(from, to, o)
	plot.Y.Floating = o.Scale == cumulativeScale
	plot.With(ruleAt(day(f.Date)))

	missing := f.Outlooks[s.Measure].Missing
	if missing == "" {
		plot.With(fanOf(f, s.Measure, o.Scale).filled(s.medianName())...)
		plot.With(s.rivalOutline(&page, o.Scale)...)
		page.Table = s.weekTable(f, o.Scale)
	} else {
		page.Say(Warning, "No forecast: "+missing+".")
	}

	plot.With(ReportedPoints(f.Location, s.Measure, o.Scale, from, to, f.Schedule)...)
	page.Panels = [][]Panel{Row(FitFan(plot))}

	warnOfLatePrior(&page, s.Forecast.Settings, f.Date)
	return s.withComparison(page)
}

// countsPlot returns an empty plot of the selected measure over some dates.
func (s Scene) countsPlot(from, to data.Date, o ForecastOptions) *Plot {
	return &Plot{
		X: Axis{Label: "date", Dates: true, Min: day(from), Max: day(to)},
		Y: Axis{Label: s.countsName(o.Scale), Log: o.Log},
	}
}

// datesAround returns the dates that a forecast's plot spans: the reports that fit, and its own weeks.
func (s Scene) datesAround(f *model.Detail, scale string) (from, to data.Date) {
	// Days of reports before the forecast. Daily ones take about a column each; weekly ones are fewer points.
	const (
		leastDailyHistory = 5 * daysPerWeek
		mostDailyHistory  = 13 * daysPerWeek
		weeklyHistory     = 16 * daysPerWeek
	)

	history := min(max(s.Width*2/3, leastDailyHistory), mostDailyHistory)
	if scale == weeklyScale || s.Snapshot().Spacing() > 1 {
		history = weeklyHistory
	}

	earliest := min(f.Location.Series(s.Measure).First(), f.Date-daysPerWeek)
	from = max(f.Date-data.Date(history), earliest)
	to = f.Ends[model.Horizons-1] + 1
	return from, to
}

// rivalOutline returns A's fan or other people's, and says on the page if they have none here.
func (s Scene) rivalOutline(page *Page, scale string) []Layer {
	if pinned := s.Forecast.Pinned; pinned != nil {
		if pinned.Outlooks[s.Measure].Missing != "" {
			return nil
		}
		return fanOf(pinned, s.Measure, scale).outline("A")
	}

	other := s.Other()
	if other == nil {
		return nil
	}

	f := s.Forecast.Detail
	theirs := fanOfPredictions(other.Find(f.Location, targetOn(scale, s.Measure), f.Ends[0]))
	if theirs.days == nil {
		page.Say(Orange, fmt.Sprintf("%s has no %s for this place and date.", other.Name, s.countsName(scale)))
	}
	if scale == dailyScale {
		theirs = theirs.perDay()
	}
	return theirs.outline(other.Name)
}

// ReportedPoints returns the reports known on the forecast date, and those that came later.
func ReportedPoints(
	l *data.Location, m data.Measure, scale string, from, to data.Date, schedule model.Schedule,
) []Layer {
	known := Layer{Kind: Points, Name: "reported", Glyph: '•'}
	later := Layer{Kind: Points, Name: "later", Glyph: '∘'}

	series := l.Series(m).Until(to)
	onlyWeekEnds := scale == weeklyScale && series.Spacing() == 1
	for i := series.Until(from - 1).Len(); i < series.Len(); i++ {
		date := series.Dates[i]
		if onlyWeekEnds && (date-schedule.Ends[0])%daysPerWeek != 0 {
			continue
		}

		count, ok := reportedCount(l, m, scale, i)
		if !ok {
			continue
		}

		count = max(count, 0) // a correction would fall off the axis
		if date <= schedule.Date {
			known.Add(day(date), count)
		} else {
			later.Add(day(date), count)
		}
	}
	return []Layer{known, later}
}

// reportedCount returns a location's i-th report on a scale. It is false without the earlier report that this needs.
func reportedCount(l *data.Location, m data.Measure, scale string, i int) (count float64, ok bool) {
	series := l.Series(m)
	switch scale {
	case weeklyScale:
		return l.Observed(targetOn(scale, m), series.Dates[i])
	case dailyScale:
		if i == 0 {
			return 0, false
		}
		days := series.Dates[i] - series.Dates[i-1]
		return (series.Totals[i] - series.Totals[i-1]) / float64(days), true
	}
	return series.Totals[i], true
}

// weekTable lists the forecast's weeks, and how they turned out if that is known.
func (s Scene) weekTable(f *model.Detail, scale string) *Table {
	const (
		forecastColumns = 3 // the others are about the report
		positionColumn  = 4

		// On a narrower page, counts of six digits do not fit in full.
		fullWidth  = 62
		largeCount = 1e5
	)

	table := &Table{Header: []string{"week to", "median", "95% interval", "reported", ""}, Left: []int{positionColumn}}
	weeks := f.Outlooks[s.Measure].Weekly
	if scale == cumulativeScale {
		table.Header[0] = "total by"
		weeks = f.Outlooks[s.Measure].Cumulative
	}

	spell := Count
	if s.Width < fullWidth && weeks[model.Horizons-1][model.High95] >= largeCount {
		spell = Rough
	}

	anyReported := false
	for week, q := range weeks {
		end := f.Ends[week]
		interval := spell(q[model.Low95]) + " to " + spell(q[model.High95])

		var report, position string
		if observed, ok := f.Location.Observed(targetOn(scale, s.Measure), end); ok {
			report = spell(observed)
			position = positionOutside(q, observed)
			anyReported = true
		}
		table.Add(end.Format(shortDate), spell(q[model.Median]), interval, report, position)
	}

	if !anyReported {
		table.Header = table.Header[:forecastColumns]
	}
	return table
}

// positionOutside says on which side of the 95% interval an observation lies, or "" if it is inside.
func positionOutside(q model.Quantiles, observed float64) string {
	switch {
	case observed > q[model.High95]:
		return "above"
	case observed < q[model.Low95]:
		return "below"
	}
	return ""
}
