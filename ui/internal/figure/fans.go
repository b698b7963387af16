package figure

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// fansOverTime shows every forecast date's fan over the truth, for one location or a page of them.
func fansOverTime(s Scene, o ForecastOptions) Page {
	if o.Scale == "daily" {
		o.Scale = "weekly" // a backtest keeps weeks only
	}
	page := s.page(s.Location.Title(), o.Scale+" "+s.label(), "all forecast dates")
	if reason := s.withoutBacktest(); reason != "" {
		return page.saying(reason)
	}
	if o.Show == "dates" {
		page.Panels = [][]Panel{Row(s.fansOf(s.Location, o, 1))}
		return page
	}
	const mostInImage = 60
	locations := s.Snapshot().All()
	across, down := max(1, s.Width/17), max(1, (s.Height-3)/5)
	every := (len(s.Backtest.Dates)-1)/15 + 1 // a small plot has no more columns than that
	if s.Image {
		across, down, every = min(6, len(locations)), mostInImage/6, 1
	}
	if every > 1 {
		page.Say(Muted, fmt.Sprintf("One date in %d is drawn; a saved picture has all.", every))
	}
	first := max(0, slices.Index(locations, s.Location)) / (across * down) * (across * down)
	shown := locations[first:min(len(locations), first+across*down)]
	page.Title = s.page(o.Scale+" "+s.label(), fmt.Sprintf("locations %d to %d of %d", first+1, first+len(shown), len(locations))).Title
	for row := range slices.Chunk(shown, across) {
		panels := make([]Panel, across)
		for i, l := range row {
			plot := s.fansOf(l, o, every)
			if plot.Title, plot.Bare = l.Title(), true; l == s.Location && !s.Image {
				plot.Title = "›" + plot.Title
			}
			panels[i].Plot = plot
		}
		page.Panels = append(page.Panels, panels)
	}
	return page
}

func (s Scene) fansOf(l *data.Location, o ForecastOptions, every int) *Plot {
	cumulative, dates := o.Scale == "cumulative", s.Backtest.Dates
	from, to := dates[0]-14, dates[len(dates)-1]+7*model.Horizons
	plot := &Plot{X: Axis{Label: "date", Dates: true, Min: day(from), Max: day(to)}, Y: Axis{Label: o.Scale + " " + s.label(), Log: o.Log}}
	var schedule model.Schedule
	var rivals []Layer
	own := make([][]Layer, 0, len(dates))
	each := func(forecasts []*model.Forecast, draw func(*model.Forecast, fan)) {
		for i, f := range forecasts {
			if i%every == 0 && f.Outlooks[s.Measure].Missing == "" {
				draw(f, weeklyFan(f, s.Measure, cumulative))
			}
		}
	}
	each(s.Backtest.Own[l], func(f *model.Forecast, weeks fan) {
		schedule, own = f.Schedule, append(own, weeks.bands(Blue, s.medianName()))
		if other := s.Other(); other != nil {
			rivals = append(rivals, fanOfPredictions(other.Find(l, data.TargetOf(s.Measure, cumulative), f.Ends[0])).outline(other.Name)[0])
		}
	})
	each(s.Backtest.Pinned[l], func(_ *model.Forecast, pinned fan) { rivals = append(rivals, pinned.outline("A")[0]) })
	// All outer bands lie under all inner ones, and those under the lines.
	const layersOfAFan = 3
	plot.Layers = make([]Layer, 0, layersOfAFan*len(own)+len(rivals)+1)
	for depth := range layersOfAFan {
		for _, layers := range own {
			plot.With(layers[depth])
		}
	}
	schedule.Date = to
	truth := ReportedPoints(l, s.Measure, o.Scale, from, to, schedule)[0]
	truth.Kind = Line
	return FitFan(plot.With(rivals...).With(truth))
}
