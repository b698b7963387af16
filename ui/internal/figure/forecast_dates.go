package figure

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// allFans asks for every date's fan, though they lie over one another.
const allFans = "all"

// forecastsOfAllDates shows the backtest's fans over the reports, for one location or a page of them.
func (s Scene) forecastsOfAllDates(o ForecastOptions) Page {
	if o.Scale == dailyScale {
		o.Scale = weeklyScale // a backtest keeps weeks only
	}

	page := s.newPage(s.Location.Title(), s.countsName(o.Scale), "all forecast dates")
	if reason := s.whyNoBacktest(); reason != "" {
		return page.saying(reason)
	}

	if s.Backtest.LacksForecastsOf(s.Location) {
		return page.saying(waiting)
	}

	if o.Show == "dates" {
		dates := s.fanDates(o, s.Width)
		page.Panels = [][]Panel{Row(s.fansPlot(s.Location, o, dates))}
		s.sayFansLeftOut(&page, dates)
		return page
	}
	return s.gridOfLocations(o)
}

const imageAcross, imageDown = 6, 10 // small plots, which hold all US states

// grid is the layout of many small plots of fans.
type grid struct{ across, down int }

func (s Scene) gridLayout() grid {
	const (
		plotWidth, plotHeight = 17, 5 // the least cells in which a fan can be made out
		textHeight            = 3     // the lines of the page that are not plots
	)

	if s.Image {
		return grid{across: min(imageAcross, len(s.Snapshot().Locations)), down: imageDown}
	}
	return grid{
		across: max(1, s.Width/plotWidth),
		down:   max(1, (s.Height-textHeight)/plotHeight),
	}
}

// MostFans returns the most places whose fans a page shows, on a screen of some cells or as an image.
func MostFans(o ForecastOptions, columns, lines int) int {
	if o.Show == "dates" {
		return 1
	}

	onScreen := Scene{Width: columns, Height: lines}.gridLayout()
	return max(onScreen.across*onScreen.down, imageAcross*imageDown)
}

// gridOfLocations shows the page of small plots that holds the selected location.
func (s Scene) gridOfLocations(o ForecastOptions) Page {
	layout := s.gridLayout()
	locations := s.Snapshot().All()
	perPage := layout.across * layout.down
	selected := max(0, slices.Index(locations, s.Location))
	first := selected - selected%perPage
	end := min(len(locations), first+perPage)

	page := s.newPage(s.countsName(o.Scale), fmt.Sprintf("locations %d to %d of %d", first+1, end, len(locations)))
	dates := s.fanDates(o, s.Width/layout.across)
	s.sayFansLeftOut(&page, dates)

	for row := range slices.Chunk(locations[first:end], layout.across) {
		panels := make([]Panel, layout.across)
		for i, l := range row {
			plot := s.fansPlot(l, o, dates)
			plot.Bare = true
			plot.Title = l.Title()
			if l == s.Location && !s.Image {
				plot.Title = "›" + plot.Title
			}
			panels[i].Plot = plot
		}
		page.Panels = append(page.Panels, panels)
	}
	return page
}

// fanDates returns the backtest's dates whose fans are drawn on a plot of some columns:
// the one nearest to the selected date, and from there on those that keep clear of each other.
func (s Scene) fanDates(o ForecastOptions, columns int) []data.Date {
	const leastColumns = 4 // from one fan to the next

	dates := s.Backtest.Dates
	if o.Fans == allFans {
		return dates
	}

	from, to := s.timeline(o).dates(o.Time)
	apart := max(model.Horizons*daysPerWeek, (to-from)*leastColumns/data.Date(max(columns, 1)))

	selected, _ := slices.BinarySearch(dates, s.Date)
	selected = min(selected, len(dates)-1)

	drawn := []data.Date{dates[selected]}
	for _, date := range slices.Backward(dates[:selected]) {
		if drawn[0]-date >= apart {
			drawn = slices.Insert(drawn, 0, date)
		}
	}
	for _, date := range dates[selected+1:] {
		if date-drawn[len(drawn)-1] >= apart {
			drawn = append(drawn, date)
		}
	}
	return drawn
}

// sayFansLeftOut tells how many dates are drawn, unless all are.
func (s Scene) sayFansLeftOut(page *Page, drawn []data.Date) {
	if all := len(s.Backtest.Dates); len(drawn) < all {
		page.Say(Muted, fmt.Sprintf("%d of %d dates are drawn, to keep the fans apart.", len(drawn), all))
	}
}

// fansPlot draws a location's fans of some dates, with the rival's medians and the reports.
func (s Scene) fansPlot(l *data.Location, o ForecastOptions, dates []data.Date) *Plot {
	from, to := s.timeline(o).dates(o.Time)
	isDrawn := func(date data.Date) bool { return slices.Contains(dates, date) }

	plot := s.countsPlot(from, to, o)
	fans := s.fanLayers(l, o.Scale, isDrawn)
	if s.Image {
		plot.Undrawn = s.fanLayers(l, o.Scale, func(date data.Date) bool { return !isDrawn(date) })
	}

	weekEnd := model.ScheduleOf(l, dates[len(dates)-1]).Ends[0]
	points := pointsOf(l, s.Measure, o.Scale, from, to, weekEnd)
	plot.With(fans...).With(reportedLine(points)).With(gapLayers(points)...)

	for _, layer := range fans {
		if layer.Kind == Line && layer.Ink == Blue {
			plot.With(dashesOf(layer))
		}
	}
	return s.withinBounds(fitFanInSight(plot))
}

// fanLayers returns the fans of some dates. All outer bands lie under all inner ones, and those under the lines.
func (s Scene) fanLayers(l *data.Location, scale string, isWanted func(data.Date) bool) []Layer {
	var outer, inner, medians, rivals []Layer

	for _, f := range s.forecastsOn(s.Backtest.Own[l], isWanted) {
		weeks := fanByWeek(f, s.Measure, scale)
		outer = append(outer, weeks.outerBand())
		inner = append(inner, weeks.innerBand())
		medians = append(medians, weeks.median(s.medianName(), Blue))

		if other := s.Other(); other != nil {
			theirs := other.Find(l, targetOn(scale, l, s.Measure), f.Ends[0])
			rivals = append(rivals, fanOfPredictions(theirs).median(other.Name, Orange))
		}
	}
	for _, f := range s.forecastsOn(s.Backtest.Pinned[l], isWanted) {
		rivals = append(rivals, fanByWeek(f, s.Measure, scale).median("A", Orange))
	}
	return slices.Concat(outer, inner, medians, rivals)
}

// forecastsOn returns the forecasts of some dates, without those that lack the selected measure.
func (s Scene) forecastsOn(all []*model.Forecast, isWanted func(data.Date) bool) (wanted []*model.Forecast) {
	for _, f := range all {
		if isWanted(f.Date) && f.Outlooks[s.Measure].Missing == "" {
			wanted = append(wanted, f)
		}
	}
	return wanted
}
