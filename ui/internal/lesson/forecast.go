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

const daysPerWeek = 7

var fitToForecast = Lesson{
	Title:    "From a fit to a forecast",
	Question: "guess before step 5: which window's curves will spread most?",
	Controls: []Control{{
		Name: "step", High: stepOutcome, Step: 1, Pace: 0.4,
		Names: []string{
			"1 reports", "2 smoothing", "3 pseudo-observations", "4 the prior's pull",
			"5 curves", "6 trajectories", "7 the fan", "8 what happened",
		},
	}},
	UsesData: true,
	draw:     drawForecast,
	answer:   answerForecast,
}

// walkthrough is a forecast, to be shown step by step.
type walkthrough struct {
	*model.Detail
	settings model.Settings
	snapshot *data.Snapshot
	windows  [][]model.Member // none where no curves were fitted
}

func walkthroughOf(scene figure.Scene) walkthrough {
	f := scene.Forecast
	return walkthrough{
		Detail:   f.Fitted,
		settings: f.Settings,
		snapshot: scene.Snapshot(),
		windows:  figure.Windows(f.Fitted.Members, f.Settings.Fit.Members),
	}
}

func (w walkthrough) outlook() *model.Outlook { return &w.Outlooks[w.Fitted] }

func (w walkthrough) isDaily() bool { return w.Known.Location.Series(w.Fitted).Spacing() == 1 }

func (w walkthrough) place() string {
	place := fmt.Sprintf("%s, %s", w.Location.Title(), w.Date)
	if w.snapshot.Simulated {
		place += " (simulated)"
	}
	return place
}

func drawForecast(page *figure.Page, s State, scene figure.Scene) {
	if scene.Forecast == nil {
		introduce(page, figure.Muted, "Working…")
		return
	}

	w := walkthroughOf(scene)
	page.Credit = scene.Credit()
	*page = scene.WithDoubts(*page)
	if missing := w.outlook().Missing; missing != "" {
		introduce(page, figure.Warning, fmt.Sprintf("No forecast for %s: %s. Press / for another place.", w.place(), missing))
		return
	}

	step := int(s.Values[0])
	if w.windows == nil && step > stepReports && step < stepFan {
		introduce(page, figure.Plain, w.whyNoCurves())
		show(page, w.overTime(stepReports))
		return
	}

	introduce(page, figure.Plain, w.text(step))
	switch step {
	case stepCopies:
		show(page, w.copies())
	case stepPrior:
		show(page, w.priorPull())
	case stepCurves:
		show(page, w.curves())
	default:
		show(page, w.overTime(step))
	}
}

func windowName(members []model.Member) string { return fmt.Sprintf("%d days", members[0].Window) }

func (w walkthrough) priorPull() *figure.Plot {
	glyphs := []rune("•∘×")

	plot := &figure.Plot{
		Title: w.place(),
		X:     figure.Axis{Label: "β", Floating: true},
		Y:     figure.Axis{Label: "γ", Floating: true},
	}
	plot.With(figure.Ellipses(figure.Line, "prior, 1 and 2 sd", figure.Muted, w.settings.Fit.Prior, 1, 2))

	for i, members := range w.windows {
		fits := figure.Layer{
			Kind:  figure.Points,
			Name:  "fits of " + windowName(members),
			Ink:   figure.SeriesInk(i),
			Glyph: glyphs[i%len(glyphs)],
		}
		for _, m := range members {
			fits.Add(m.Curve.Beta, m.Curve.Gamma)
		}
		plot.With(fits)
	}
	return plot.Fit()
}

func (w walkthrough) curves() *figure.Plot {
	const daysBack, daysFramed = 28, 21

	points, _ := figure.PlanePoints(&w.Reports[w.Fitted], daysBack)
	plot := figure.PlaneOf(w.snapshot, w.Fitted)
	plot.Title = fmt.Sprintf("%s: %d curves", w.place(), len(w.Members))
	plot.X.Floating = true
	plot.With(figure.MemberCurves(w.windows, len(w.Members))...).With(figure.WithoutGaps(points, w.Detail)...)

	figure.PlaneInUnit(figure.FramePlane(plot, w.Members, daysFramed), w.Scale)
	return plot
}

// timePlot returns an empty plot of daily values between two dates, with a rule at the forecast date.
func (w walkthrough) timePlot(from, to data.Date) *figure.Plot {
	label := study.Label(w.snapshot, w.Fitted)
	if !w.snapshot.Unit().IsRate() {
		label += " a day"
	}

	plot := &figure.Plot{
		Title: w.place() + ": " + label,
		X:     figure.Axis{Label: "date", Dates: true, Min: float64(from), Max: float64(to)},
		Y:     figure.Axis{Label: label},
	}
	return plot.With(figure.Layer{Kind: figure.Rule, Ink: figure.Faint, X: []float64{float64(w.Date)}})
}

func (w walkthrough) firstShown() data.Date {
	const history = 35 // days

	return w.Date - history
}

func (w walkthrough) lastRead() data.Date { return w.Date - data.Date(w.Skipped) }

func (w walkthrough) lastForecast() data.Date { return w.Ends[model.Horizons-1] }

// addDays adds a line of the model's daily counts, of which the last is of that date.
func (w walkthrough) addDays(layer *figure.Layer, counts []float64, last data.Date) {
	for i, count := range counts {
		date := last - data.Date(len(counts)-1-i)
		if date >= w.firstShown() {
			layer.Add(float64(date), figure.InUnit(count, w.Scale))
		}
	}
	layer.Lift()
}

// copies comes closer, to where the members' noisy copies are.
func (w walkthrough) copies() *figure.Plot {
	const margin = 3 // days

	var layers []figure.Layer
	longest := 0
	for i, members := range w.windows {
		layer := figure.Layer{Kind: figure.Specks, Name: windowName(members), Ink: figure.SeriesInk(i)}
		for _, m := range members {
			w.addDays(&layer, m.Problem.Counts, w.lastRead())
			longest = max(longest, len(m.Problem.Counts))
		}
		layers = append(layers, layer)
	}
	slices.Reverse(layers) // the longest underneath

	plot := w.timePlot(w.lastRead()-data.Date(longest+margin), w.Date+1)
	plot.Y.Floating = true
	return plot.With(layers...).Fit()
}

// overTime builds the picture up step by step. Its y axis gives nothing of a later step away.
func (w walkthrough) overTime(step int) *figure.Plot {
	from, to := w.firstShown(), w.lastForecast()

	// What was known then may have been revised since.
	asKnown := figure.ReportedPoints(w.Known.Location, w.Fitted, "daily", from, w.Date, w.Schedule)
	known := slices.Concat(asKnown[:1], asKnown[2:])
	later := figure.ReportedPoints(w.Location, w.Fitted, "daily", w.Date+1, to, w.Schedule)[1:]
	fan := w.fan()

	framed := w.timePlot(from, to).With(known...)
	if step >= stepTrajectories {
		framed.With(fan...)
	}
	if step == stepOutcome {
		framed.With(later...)
	}
	plot := w.timePlot(from, to+1)
	plot.Y = figure.FitFan(framed).Y

	if step == stepTrajectories {
		plot.With(w.trajectories()...)
	}
	if step >= stepFan {
		plot.With(fan...)
	}
	if step >= stepSmoothing && w.windows != nil {
		smoothed := figure.Layer{Name: "smoothed", Ink: figure.Purple}
		w.addDays(&smoothed, w.Reports[w.Fitted].Smoothed, w.lastRead())
		plot.With(smoothed)
	}

	plot.With(known...)
	if step == stepOutcome {
		plot.With(later...)
	}
	return plot
}

func (w walkthrough) trajectories() (layers []figure.Layer) {
	for i, members := range w.windows {
		layer := figure.Layer{Name: windowName(members), Ink: figure.SeriesInk(i)}
		for _, m := range members {
			w.addDays(&layer, m.Path, w.lastForecast())
		}
		layers = append(layers, layer)
	}
	return layers
}

// fan returns the weekly forecast that is scored, with each week's count spread evenly over its days.
func (w walkthrough) fan() []figure.Layer {
	outer := figure.Layer{Kind: figure.OuterBand, Name: "95%", Ink: figure.Blue}
	inner := figure.Layer{Kind: figure.InnerBand, Name: "50%", Ink: figure.Blue}
	median := figure.Layer{Name: "median", Ink: figure.Blue}

	days := float64(daysPerWeek)
	if w.snapshot.Unit().IsRate() {
		days = 1 // a rate's week is a mean already
	}

	for week, end := range w.Ends {
		q := w.outlook().Weekly[week]
		edge := float64(end) + 0.5 // so that a week's last day lies inside it
		for _, x := range []float64{edge - daysPerWeek, edge} {
			outer.AddRange(x, q[model.Low95]/days, q[model.High95]/days)
			inner.AddRange(x, q[model.Low50]/days, q[model.High50]/days)
			median.Add(x, q[model.Median]/days)
		}
	}
	return []figure.Layer{outer, inner, median}
}
