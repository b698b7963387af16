package lesson

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// The steps of lesson 7.
const (
	stepReports = iota
	stepSmoothing
	stepCopies
	stepPrior
	stepCurves
	stepTrajectories
	stepFan
	stepOutcome
)

var stepTexts = [...]string{
	"All that the model knows is the daily reports up to the forecast date. They dip at weekends and jump with backlogs.",
	"A weekly mean, taken twice, irons out the weekday pattern. The model takes the result as close to the truth.",
	"The truth could have been reported in many ways. Each member gets its own noisy copy of the last days: pseudo-observations.",
	"A few days cannot fix four parameters. Each member draws β and γ from earlier outbreaks, the prior, and its fit is pulled toward that draw.",
	"Each member fits one ICC curve to its copy. The curves agree where there are data, and part ways beyond.",
	"Stepping along each curve, as the saw-tooth did, turns it into one possible future.",
	"The quantiles of those futures, with some added spread, are the forecast: a median, and bands for 50% and 95%.",
	"The later reports show how it went. Press ] to try the next week, and / for another place.",
}

var fitToForecast = Lesson{
	Title:    "From a fit to a forecast",
	Question: "at the curves, which window spreads most, and why?",
	Answer:   "mostly the shortest. Three noisy days say little, so the prior and chance decide; the longest is steadier, and slower to see a turn.",
	Controls: []Control{{
		Name: "step", High: stepOutcome, Step: 1, Pace: 0.4,
		Names: []string{"1 reports", "2 smoothing", "3 pseudo-observations", "4 the prior's pull", "5 curves", "6 trajectories", "7 the fan", "8 what happened"},
	}},
	draw: func(page *figure.Page, s State, scene figure.Scene) {
		step := int(s.Values[0])
		if page.Intro[0].Text = stepTexts[step]; scene.Forecast == nil {
			return
		}
		f := scene.Forecast.Fitted
		place := fmt.Sprintf("%s, %s", f.Location.Title(), f.Date)
		if page.Credit = scene.Credit(); scene.Snapshot().Simulated {
			place += " (simulated)"
		}
		*page = scene.WithDoubts(*page)
		if f.Members == nil {
			page.Say(figure.Warning, fmt.Sprintf("No forecast for %s: %s. Press / for another place.", place, f.Outlooks[f.Fitted].Missing))
			return
		}
		windows := figure.Windows(f.Members, scene.Forecast.Settings.Fit.Members)
		var plot *figure.Plot
		switch step {
		case stepPrior:
			plot = priorPull(windows, scene.Forecast.Settings)
		case stepCurves:
			points, _ := figure.PlanePoints(&f.Reports[f.Fitted], 28)
			plot = figure.PlaneOf(scene.Snapshot(), f.Fitted)
			plot.With(figure.MemberCurves(windows, len(f.Members))...).With(figure.WithoutGaps(points, f)...)
			plot.X.Floating = true
			figure.PlaneInUnit(figure.FramePlane(plot, f.Members, 21), f.Scale)
		default:
			plot = overTime(f, windows, step)
			plot.Y.Label = "daily " + study.Label(scene.Snapshot(), f.Fitted)
			place += ": " + plot.Y.Label
		}
		if plot.Title = place; step == stepCurves {
			plot.Title += fmt.Sprintf(": %d curves", len(f.Members))
		}
		page.Panels = [][]figure.Panel{figure.Row(plot)}
	},
}

func priorPull(windows [][]model.Member, settings model.Settings) *figure.Plot {
	plot := &figure.Plot{X: figure.Axis{Label: "β", Floating: true}, Y: figure.Axis{Label: "γ", Floating: true}}
	plot.With(figure.Ellipses(figure.Line, "prior, 1 and 2 sd", figure.Muted, settings.Fit.Prior, 1, 2))
	for w, members := range windows {
		fits := figure.Layer{Kind: figure.Points, Name: fmt.Sprintf("fits of %d days", members[0].Window), Ink: figure.SeriesInk(w), Glyph: []rune("•∘×")[w%3]}
		for _, m := range members {
			fits.Add(m.Curve.Beta, m.Curve.Gamma)
		}
		plot.With(fits)
	}
	return plot.Fit()
}

// overTime builds the picture up step by step, on axes that hold still.
func overTime(f *model.Detail, windows [][]model.Member, step int) *figure.Plot {
	const history = 35
	from, to := f.Date-history, f.Ends[model.Horizons-1]
	lastRead := f.Date - data.Date(f.Skipped)
	series := func(layer *figure.Layer, values []float64, last data.Date) {
		for i, value := range values {
			if date := last - data.Date(len(values)-1-i); date >= from {
				layer.Add(float64(date), figure.InUnit(value, f.Scale))
			}
		}
		layer.Lift()
	}
	reports, fan := figure.ReportedPoints(f.Location, f.Fitted, "daily", from, to, f.Schedule), figure.DailyFan(f, f.Fitted)
	plot := &figure.Plot{X: figure.Axis{Label: "date", Dates: true, Min: float64(from), Max: float64(to)}}
	figure.FitFan(plot.With(slices.Concat(fan, reports)...))
	plot.Layers = []figure.Layer{{Kind: figure.Rule, Ink: figure.Faint, X: []float64{float64(f.Date)}}}
	for w, members := range windows {
		layer := figure.Layer{Name: fmt.Sprintf("%d days", members[0].Window), Ink: figure.SeriesInk(w)}
		for _, m := range members {
			switch step {
			case stepCopies:
				series(&layer, m.Problem.Counts, lastRead)
			case stepTrajectories:
				series(&layer, m.Path, to)
			}
		}
		if step == stepCopies {
			layer.Kind = figure.Specks
			plot.Layers = slices.Insert(plot.Layers, 1, layer) // the longest underneath
		} else {
			plot.With(layer)
		}
	}
	if step >= stepFan {
		plot.With(fan...)
	}
	if smoothed := (figure.Layer{Name: "smoothed", Ink: figure.Purple}); step >= stepSmoothing && step != stepCopies {
		series(&smoothed, f.Reports[f.Fitted].Smoothed, lastRead)
		plot.With(smoothed)
	}
	if step == stepCopies { // come closer, where the copies are
		plot.X.Min, plot.X.Max, plot.Y.Max = float64(lastRead)-float64(len(windows[len(windows)-1][0].Problem.Counts)+3), float64(f.Date+1), 0
		plot.Y.Min, plot.Y.Floating = 0, true
		return plot.Fit()
	}

	known, later, gaps := reports[0], reports[1], reports[2:]
	plot.With(known).With(gaps...)
	if step == stepOutcome {
		plot.With(later)
	}
	return plot
}
