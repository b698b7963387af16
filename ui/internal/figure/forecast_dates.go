package figure

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// forecastsOfAllDates shows every forecast date's fan over the reports, for one location or a page of them.
func (s Scene) forecastsOfAllDates(o ForecastOptions) Page {
	if o.Scale == dailyScale {
		o.Scale = weeklyScale // a backtest keeps weeks only
	}

	page := s.newPage(s.Location.Title(), s.countsName(o.Scale), "all forecast dates")
	if reason := s.whyNoBacktest(); reason != "" {
		return page.saying(reason)
	}

	if o.Show == "dates" {
		page.Panels = [][]Panel{Row(s.fansPlot(s.Location, o, 1))}
		return page
	}
	return s.gridOfLocations(o)
}

// grid is the layout of many small plots of fans.
type grid struct {
	across, down int
	stride       int // one forecast date in this many is drawn
}

func (s Scene) gridLayout() grid {
	const (
		imageAcross, imageDown = 6, 10 // holds all US states

		plotWidth, plotHeight = 17, 5 // the least cells in which a fan can be made out
		textHeight            = 3     // the lines of the page that are not plots
		mostFans              = 15    // a small plot has no more columns than that
	)

	if s.Image {
		return grid{across: min(imageAcross, len(s.Snapshot().Locations)), down: imageDown, stride: 1}
	}
	return grid{
		across: max(1, s.Width/plotWidth),
		down:   max(1, (s.Height-textHeight)/plotHeight),
		stride: (len(s.Backtest.Dates)-1)/mostFans + 1,
	}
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
	if layout.stride > 1 {
		page.Say(Muted, fmt.Sprintf("One date in %d is drawn; a saved picture has all.", layout.stride))
	}

	for row := range slices.Chunk(locations[first:end], layout.across) {
		panels := make([]Panel, layout.across)
		for i, l := range row {
			plot := s.fansPlot(l, o, layout.stride)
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

// fansPlot draws a location's fans, of one forecast date in stride, with the rival's medians and the reports.
func (s Scene) fansPlot(l *data.Location, o ForecastOptions, stride int) *Plot {
	const history = 2 * daysPerWeek // of reports before the first forecast

	dates := s.Backtest.Dates
	from := dates[0] - history
	to := dates[len(dates)-1] + model.Horizons*daysPerWeek
	own := s.drawnForecasts(s.Backtest.Own[l], stride)
	rivals := s.rivalMedians(l, own, o.Scale, stride)

	// All outer bands lie under all inner ones, and those under the lines.
	const layersPerFan = 3
	n := len(own)
	plot := s.countsPlot(from, to, o)
	plot.Layers = make([]Layer, layersPerFan*n, layersPerFan*n+len(rivals)+1)
	for i, f := range own {
		weeks := fanByWeek(f, s.Measure, o.Scale)
		plot.Layers[i] = weeks.outerBand()
		plot.Layers[n+i] = weeks.innerBand()
		plot.Layers[2*n+i] = weeks.median(s.medianName(), Blue)
	}

	var weekEnd data.Date
	if n > 0 {
		weekEnd = own[n-1].Ends[0]
	}
	points := pointsOf(l, s.Measure, o.Scale, from, to, weekEnd)
	plot.With(rivals...).With(reportedLine(points)).With(gapLayers(points)...)

	return s.withinBounds(FitFan(plot))
}

// drawnForecasts returns one forecast in stride, without those that lack the selected measure.
func (s Scene) drawnForecasts(all []*model.Forecast, stride int) []*model.Forecast {
	drawn := make([]*model.Forecast, 0, len(all))
	for i, f := range all {
		if i%stride == 0 && f.Outlooks[s.Measure].Missing == "" {
			drawn = append(drawn, f)
		}
	}
	return drawn
}

// rivalMedians returns other people's medians for the dates of our own forecasts, or A's.
func (s Scene) rivalMedians(l *data.Location, own []*model.Forecast, scale string, stride int) (medians []Layer) {
	if other := s.Other(); other != nil {
		for _, f := range own {
			theirs := other.Find(l, targetOn(scale, l, s.Measure), f.Ends[0])
			medians = append(medians, fanOfPredictions(theirs).median(other.Name, Orange))
		}
	}

	for _, f := range s.drawnForecasts(s.Backtest.Pinned[l], stride) {
		medians = append(medians, fanByWeek(f, s.Measure, scale).median("A", Orange))
	}
	return medians
}
