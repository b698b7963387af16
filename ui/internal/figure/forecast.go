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
	Fans  string // one of ForecastFans, on the pages of all dates
	Time  TimeWindow

	BesideDeaths bool // the page will stand beside a forecast of deaths, and carries its warnings too
}

// ShowsAllDates tells whether the page is of the backtest's forecasts, and not of one.
func (o ForecastOptions) ShowsAllDates() bool { return o.Show == "dates" || o.Show == "locations" }

// Forecast is view 1: a fan over the reports.
func Forecast(s Scene, o ForecastOptions) Page {
	if s.IsRate() && o.Scale == cumulativeScale {
		o.Scale = weeklyScale
		page := Forecast(s, o)
		page.Say(Plain, "A rate has no running total, so each week's own value is shown.")
		return page
	}

	if o.ShowsAllDates() {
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

	from, to := s.timeline(o).dates(o.Time)
	plot := s.countsPlot(from, to, o)
	plot.Y.Floating = o.Scale == cumulativeScale
	plot.With(ruleAt(day(f.Date)))

	missing := f.Outlooks[s.Measure].Missing
	if missing == "" {
		theirs, theirName := s.rivalFan(&page, o.Scale)
		plot.With(fanOf(f, s.Measure, o.Scale).beside(s.medianName(), theirs, theirName)...)
		page.Table = s.weekTable(f, o.Scale)
		if o.Scale == dailyScale {
			s.sayDaysDiffer(&page, f)
		}
	} else {
		page.Say(Warning, "No forecast: "+missing+".")
	}

	plot.With(s.reportsAround(f, o.Scale, from, to)...)
	page.Panels = [][]Panel{Row(s.withinBounds(fitFanInSight(plot)))}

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

// sayDaysDiffer warns that the daily fan is not the forecast in the table, with the last week as an example.
func (s Scene) sayDaysDiffer(page *Page, f *model.Detail) {
	const last = model.Horizons - 1

	outlook := &f.Outlooks[s.Measure]
	verb, divisor := "add up", 1.0
	if s.IsRate() {
		verb, divisor = "average", daysPerWeek
	}

	end := int(f.Ends[last] - f.Date)
	if end < daysPerWeek || end > len(outlook.Daily) {
		page.Say(Plain, "Days' medians need not "+verb+" to the weeks', which are scored.")
		return
	}

	sum := 0.0
	for _, q := range outlook.Daily[end-daysPerWeek : end] {
		sum += q[model.Median]
	}

	spell := InFull(s.Snapshot().Unit())
	ofDays, ofWeek := spell(sum/divisor), spell(outlook.Weekly[last][model.Median])
	if ofDays == ofWeek {
		page.Say(Plain, "Days' medians need not "+verb+" to the weeks', which are scored.")
		return
	}
	page.Say(Plain, fmt.Sprintf("Days' medians do not %s to the weeks', which are scored: %s against %s in week %d.",
		verb, ofDays, ofWeek, model.Horizons))
}

// rivalFan returns A's fan or other people's, and says on the page if they have none here.
func (s Scene) rivalFan(page *Page, scale string) (theirs fan, name string) {
	if pinned := s.Forecast.Pinned; pinned != nil {
		if missing := pinned.Outlooks[s.Measure].Missing; missing != "" {
			page.Say(Orange, "A has no forecast: "+missing+".")
			return fan{}, ""
		}
		return fanOf(pinned, s.Measure, scale), "A"
	}

	other := s.Other()
	if other == nil {
		return fan{}, ""
	}

	theirs = fanOfPredictions(s.othersPredictions(scale))
	if theirs.days == nil {
		page.Say(Orange, fmt.Sprintf("%s has no %s for this place and date.", other.Name, s.countsName(scale)))
	}
	if scale == dailyScale {
		theirs = theirs.perDay(s.Snapshot().Unit())
	}
	return theirs, other.Name
}

// othersPredictions returns other people's forecast for the place and the weeks of ours.
func (s Scene) othersPredictions(scale string) []data.Prediction {
	f := s.Forecast.Detail
	return s.Other().Find(f.Location, targetOn(scale, f.Location, s.Measure), f.Ends[0])
}
