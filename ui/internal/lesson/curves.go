package lesson

import (
	"fmt"
	"math"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

const population = 10_000

// outbreakOf returns an SIR outbreak that starts from 10 cases, and its ICC curve.
func outbreakOf(beta, r0, n float64) (icc.Outbreak, icc.Curve) {
	const seeds = 10
	return icc.Outbreak{Beta: icc.Constant(beta), Gamma: beta / r0, N: n, Infected: seeds},
		icc.Curve{Beta: beta, Gamma: beta / r0, N: n, LogKappa: math.Log1p(-seeds / n)}
}

func wholeCurve(name string, ink figure.Ink, c icc.Curve) figure.Layer {
	return figure.CurveLine(name, ink, c, 0, c.FinalSize())
}

// timeAndPlane returns the two views of an outbreak, on the same scale of incidence.
func timeAndPlane(days, n, highest float64) (time, plane *figure.Plot) {
	time, plane = &figure.Plot{Title: "Against time", X: figure.Axis{Label: "day", Max: days}}, figure.Plane("cases")
	plane.Title, plane.X.Max, plane.Y.Max = "ICC plane", n, highest
	time.Y = plane.Y
	return time, plane
}

// roundUp returns a bound that stays the same through small changes of the value.
func roundUp(value float64) float64 {
	for bound := 1.0; ; bound *= 10 {
		for _, factor := range []float64{1, 2, 5} {
			if !(1.05*value > factor*bound) {
				return factor * bound
			}
		}
	}
}

var (
	betaControl = Control{Name: "β", Low: 0.3, High: 1, Step: 0.05, Start: 0.5}
	r0Control   = Control{Name: "R0", Low: 1.2, High: 4, Step: 0.1, Start: 2}
)

var twoViews = Lesson{
	Title: "Two views of one outbreak",
	Text: "On the left, new cases are plotted against time. On the right, the same new cases are plotted against all cases so far: the ICC curve. " +
		"Time has gone, and a simple arch is left.",
	Question: "play it. Where on the right does the marker move fastest?",
	Answer:   "at the top. Each day it moves right by that day's cases, so its speed is its height. The long tails on the left shrink to the arch's two ends.",
	Controls: []Control{{Name: "day", High: 80, Step: 1, Start: 20, Pace: 10}, betaControl, r0Control},
	draw: func(page *figure.Page, s State, _ figure.Scene) {
		outbreak, curve := outbreakOf(s.Values[1], s.Values[2], population)
		states := outbreak.Solve(80)
		_, peak := curve.Peak()
		time, plane := timeAndPlane(80, population, roundUp(peak))
		epidemic, now := figure.Layer{Kind: figure.Stairs, Name: "SIR outbreak", Ink: figure.Blue}, states[int(s.Values[0])]
		for _, state := range states {
			epidemic.Add(state.Day, state.Incidence)
		}
		today := fmt.Sprintf("day %.0f: %s new, %s in all", now.Day, figure.Count(now.Incidence), figure.Count(now.Cases))
		time.With(epidemic, figure.Mark(today, figure.Orange, '◆', now.Day, now.Incidence))
		plane.With(wholeCurve("SIR outbreak", figure.Blue, curve), figure.Mark(today, figure.Orange, '◆', now.Cases, now.Incidence))
		page.Panels = [][]figure.Panel{figure.Row(time, plane)}
	},
}

var sawTooth = Lesson{
	Title: "The saw-tooth",
	Text: "The curve is a recipe. Go up from today's total to read off the new cases, then come down that far to the right: tomorrow's total. " +
		"Repeat, and the outbreak appears day by day.",
	Question: "step on to the end. Why does it stop before all 10,000 are ill?",
	Answer:   "the curve reaches zero first. By then each case infects less than one other, so the last chains die out and some people escape.",
	Controls: []Control{{Name: "steps", High: 20, Step: 1, Start: 5, Pace: 2}, {Name: "β", Low: 1, High: 2, Step: 0.1, Start: 1.4}, r0Control},
	draw: func(page *figure.Page, s State, _ figure.Scene) {
		_, curve := outbreakOf(s.Values[1], s.Values[2], population)
		_, peak := curve.Peak()
		time, plane := timeAndPlane(20, population, 1.1*peak)
		time.Aside = true
		teeth, days := figure.Layer{Name: "steps", Ink: figure.Orange}, figure.Layer{Kind: figure.Points, Name: "days so far", Ink: figure.Orange, Glyph: '•'}
		cases := 500.0
		for step := range int(s.Values[0]) + 1 {
			incidence := max(curve.At(cases), 0)
			teeth.Add(cases, 0)
			teeth.Add(cases, incidence)
			if days.Add(float64(step), incidence); step == int(s.Values[0]) {
				page.Say(figure.Plain, fmt.Sprintf("At C = %s the curve says I = %s, so the next C is %s.", figure.Count(cases), figure.Count(incidence), figure.Count(math.Round(cases)+math.Round(incidence))))
				plane.With(wholeCurve("ICC curve", figure.Blue, curve), teeth, figure.Mark("today", figure.Plain, '◆', cases, incidence))
				time.With(days, figure.Mark("today", figure.Plain, '◆', float64(step), incidence))
			}
			cases += incidence
		}
		page.Panels = [][]figure.Panel{figure.Row(plane, time)}
	},
}

var fourParameters = Lesson{
	Title: "Four parameters",
	Text: "Four numbers fix the whole curve: the contact rate β, the reproduction number R0, the number of people N within reach, and κ for how it began. " +
		"Move one, and the curve from before stays as a ghost.",
	Question: "which of the four changes the peak and leaves the final size alone?",
	Answer:   "β. With R0 held, it only sets the pace: the arch grows taller and ends where it did. R0 and N move the end, and κ mostly the start.",
	Controls: []Control{
		betaControl, r0Control, {Name: "N", Low: 2000, High: 16_000, Step: 1000, Start: population}, {Name: "κ", Low: 0.8, High: 1.1, Step: 0.01, Start: 1},
	},
	draw: func(page *figure.Page, s State, _ figure.Scene) {
		curveOf := func(v []float64) icc.Curve {
			return icc.Curve{Beta: v[0], Gamma: v[0] / v[1], N: v[2], LogKappa: math.Log(v[3])}
		}
		curve, before := curveOf(s.Values), curveOf(s.Previous)
		at, peak := curve.Peak()
		_, peakBefore := before.Peak()
		plane, ghost := figure.Plane("cases"), wholeCurve("before", figure.Muted, before)
		plane.X.Max, plane.Y.Max, ghost.Kind = 16_000, max(1000, roundUp(max(peak, peakBefore))), figure.Dashed
		if before != curve {
			plane.With(ghost)
		}
		page.Panels = [][]figure.Panel{figure.Row(plane.With(wholeCurve("now", figure.Blue, curve),
			figure.Mark("peak "+figure.Count(peak)+" a day", figure.Orange, '◆', at, peak),
			figure.Mark(fmt.Sprintf("final size %s (%s of N)", figure.Count(curve.FinalSize()), figure.Percent(curve.FinalSize()/curve.N)), figure.Green, '▲', curve.FinalSize(), 0),
		))}
	},
}

var interventions = Lesson{
	Title: "Interventions",
	Text: "A lockdown lowers β, and reopening raises it again. Each time, the points leave one ICC curve and follow another. " +
		"No single curve fits them all, so EpiCovDA fits only the last few days.",
	Question: "the window is fitted on the day shown. On day 60, which window finds the new curve: 5 days or 30?",
	Answer:   "5 days. A window that reaches back past the reopening mixes two curves and follows neither. Short windows pay for this in noise, so the model uses 3, 5 and 14.",
	Controls: []Control{
		{Name: "day", Low: 10, High: 110, Step: 1, Start: 60, Pace: 10}, {Name: "window", Low: 5, High: 40, Step: 5, Start: 30},
		{Name: "lockdown", Low: 5, High: 35, Step: 1, Start: 15}, {Name: "its β", Low: 0.1, High: 0.5, Step: 0.02, Start: 0.2}, {Name: "reopening", Low: 36, High: 80, Step: 1, Start: 45},
	},
	draw: func(page *figure.Page, s State, _ figure.Scene) {
		today, window, lockdown, locked, reopening := int(s.Values[0]), int(s.Values[1]), s.Values[2], s.Values[3], s.Values[4]
		outbreak, _ := outbreakOf(0.5, 2, population)
		phase := func(day float64) int {
			return int(min(math.Floor(day/lockdown), 1) + min(math.Floor(day/reopening), 1))
		}
		outbreak.Beta = func(day float64) float64 { return [...]float64{0.5, locked, 0.5}[phase(day)] }
		time, plane := timeAndPlane(110, population, 0)
		phases := []figure.Layer{{Name: "before", Ink: figure.Blue, Glyph: '•'}, {Name: "lockdown", Ink: figure.Green, Glyph: '∘'}, {Name: "reopened", Ink: figure.Purple, Glyph: '•'}}
		overTime, fitted, highest := append([]figure.Layer(nil), phases...), figure.Layer{}, 0.0
		future := figure.Layer{Kind: figure.Dashed, Name: "to come", Ink: figure.Faint}
		for day, state := range outbreak.Solve(110) {
			if highest = max(highest, state.Incidence); day > today {
				future.Add(state.Cases, state.Incidence)
				continue
			}
			phases[phase(state.Day)].Add(state.Cases, state.Incidence)
			if overTime[phase(state.Day)].Add(state.Day, state.Incidence); day > today-window {
				fitted.Add(state.Cases, state.Incidence)
			}
		}
		if plane.With(future); len(fitted.X) > 0 {
			if fit, err := icc.FitCurve(fitted.X, fitted.Y); err == nil {
				plane.With(figure.CurveLine("fit to the window", figure.Orange, fit.Curve, fitted.X[0], min(max(fit.FinalSize(), fitted.X[len(fitted.X)-1]), population)))
			}
		}
		for i := range phases {
			phases[i].Kind, overTime[i].Kind = figure.Points, figure.Points
		}
		time.Y.Max, plane.Y.Max = 1.25*highest, 1.25*highest
		page.Panels = [][]figure.Panel{figure.Row(time.With(overTime...), plane.With(phases...))}
	},
}
