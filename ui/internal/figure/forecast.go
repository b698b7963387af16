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

	BesideDeaths bool // the page will stand beside a forecast of deaths, and carries its warnings too
}

// Forecast is view 1: a fan over the reports.
func Forecast(s Scene, o ForecastOptions) Page {
	if s.IsRate() && o.Scale == cumulativeScale {
		o.Scale = weeklyScale
		page := Forecast(s, o)
		page.Say(Plain, "A rate has no running total, so each week's own value is shown.")
		return page
	}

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

	plot.With(s.reportsAround(f, o.Scale, from, to)...)
	page.Panels = [][]Panel{Row(s.withinBounds(FitFan(plot)))}

	s.sayWhatWasKnown(&page, f)
	s.warnOfEnd(&page, o.BesideDeaths || s.Measure == data.Deaths)
	s.warnOfForecastsPrior(&page, f)
	return s.withComparison(page)
}

// warnOfForecastsPrior names a prior of another disease, unless a small page is crowded, or else one from later data.
func (s Scene) warnOfForecastsPrior(page *Page, f *model.Detail) {
	const crowded = 2 // notes; more would leave too few lines for the fan at 80×24

	settings := s.Forecast.Settings
	switch {
	case !s.restsOnCurves(f):
		warnOfLatePrior(page, settings, f.Date)
	case len(page.Notes) >= crowded && !s.roomy():
		warnOfLatePrior(page, curveSettings(settings), f.Date)
	default:
		s.warnOfPrior(page, curveSettings(settings), f.Date)
	}
}

// restsOnCurves tells whether ICC curves, and so their prior, have a share in the forecast of the selected measure.
func (s Scene) restsOnCurves(f *model.Detail) bool {
	drivers := f.Drivers[s.Measure]
	return f.Outlooks[s.Measure].Missing == "" && (drivers == nil || drivers.BlendShare > 0)
}

// countsPlot returns an empty plot of the selected measure over some dates.
func (s Scene) countsPlot(from, to data.Date, o ForecastOptions) *Plot {
	return &Plot{
		X: Axis{Label: "date", Dates: true, Min: day(from), Max: day(to)},
		Y: Axis{Label: s.countsName(o.Scale), Log: o.Log},
	}
}

// withinBounds ends the y axis of a share at 1, and that of a percentage at 100.
func (s Scene) withinBounds(plot *Plot) *Plot {
	plot.Y.Max = min(plot.Y.Max, s.Snapshot().Unit().Max())
	return plot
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
	theirs := fanOfPredictions(other.Find(f.Location, targetOn(scale, f.Location, s.Measure), f.Ends[0]))
	if theirs.days == nil {
		page.Say(Orange, fmt.Sprintf("%s has no %s for this place and date.", other.Name, s.countsName(scale)))
	}
	if scale == dailyScale {
		theirs = theirs.perDay(s.Snapshot().Unit())
	}
	return theirs.outline(other.Name)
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

	spell := InFull(s.Snapshot().Unit())
	if s.Width < fullWidth && weeks[model.Horizons-1][model.High95] >= largeCount {
		spell = Rough
	}

	anyReported := false
	for week, q := range weeks {
		end := f.Ends[week]
		interval := spell(q[model.Low95]) + " to " + spell(q[model.High95])

		var report, position string
		observed, isWhole := f.Location.Observed(targetOn(scale, f.Location, s.Measure), end)
		if isWhole {
			report = spell(observed)
			position = positionOutside(q, observed)
		} else if f.Location.Series(s.Measure).HasGap(end-daysPerWeek, end) {
			report = gapName
		}

		anyReported = anyReported || report != ""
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
