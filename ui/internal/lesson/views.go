package lesson

import (
	"cmp"
	"fmt"
	"slices"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

const viewsDays = 80

var twoViews = Lesson{
	Title:    "Two views of one outbreak",
	Question: "play it. Where on the arch does the marker move right fastest?",
	Controls: []Control{{Name: "day", High: viewsDays, Step: 1, Start: 20, Pace: 10}, betaControl, r0Control},
	draw:     drawTwoViews,
	answer:   answerTwoViews,
}

func twoViewsOf(s State) (days []icc.State, today int, curve icc.Curve) {
	outbreak, curve := outbreakOf(s.Values[1], s.Values[2], population)
	return outbreak.Solve(viewsDays), int(s.Values[0]), curve
}

func drawTwoViews(page *figure.Page, s State, _ figure.Scene) {
	days, today, curve := twoViewsOf(s)
	introduce(page, figure.Plain, "ICC means incidence versus cumulative cases: each day's new cases against "+
		"all cases so far, C. Time drops out, and an arch is left. At first a case infects β people a day, and R0 in all.")
	introduce(page, figure.Blue, equationOf(curve))

	epidemic := figure.Layer{Name: "SIR outbreak", Ink: figure.Blue}
	for _, day := range days {
		epidemic.Add(day.Day, day.Incidence)
	}

	now := days[today]
	name := fmt.Sprintf("day %d: %s new, %s in all", today, figure.Count(now.Incidence), figure.Count(now.Cases))

	_, peak := curve.Peak()
	time, plane := timeAndPlane(viewsDays, population, roundUp(peak))
	time.With(epidemic, figure.Mark(name, figure.Orange, '◆', now.Day, now.Incidence))
	plane.With(wholeCurve(epidemic.Name, figure.Blue, curve), figure.Mark(name, figure.Orange, '◆', now.Cases, now.Incidence))
	show(page, time, plane)
}

func answerTwoViews(s State, _ figure.Scene) string {
	days, _, _ := twoViewsOf(s)
	fastest := slices.MaxFunc(days, func(a, b icc.State) int { return cmp.Compare(a.Incidence, b.Incidence) })

	return fmt.Sprintf("at the highest point that it reaches: on day %.0f, by %s cases a day. "+
		"New cases are what moves it right, so its speed is its height.", fastest.Day, figure.Count(fastest.Incidence))
}
