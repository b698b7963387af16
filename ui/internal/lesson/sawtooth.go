package lesson

import (
	"fmt"
	"math"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

const (
	mostTeeth  = 20
	firstTooth = 500 // cases; an earlier tooth would be too small to see
)

var sawTooth = Lesson{
	Title:    "The saw-tooth",
	Question: "step on. Why will it stop before all 10,000 have been ill?",
	Controls: []Control{
		{Name: "steps", High: mostTeeth, Step: 1, Start: 5, Pace: 2},
		{Name: "β", Low: 1, High: 2, Step: 0.1, Start: 1.4},
		r0Control,
	},
	draw:   drawSawTooth,
	answer: answerSawTooth,
}

func sawToothCurve(s State) icc.Curve {
	_, curve := outbreakOf(s.Values[1], s.Values[2], population)
	return curve
}

func drawSawTooth(page *figure.Page, s State, _ figure.Scene) {
	const headroom = 1.1

	curve := sawToothCurve(s)
	introduce(page, figure.Plain, "The curve is a recipe. Go up from today's total C to read off the new cases. "+
		"Add them to C for tomorrow's total. Repeat, and the outbreak appears.")
	introduce(page, figure.Blue, equationOf(curve))

	teeth := figure.Layer{Name: "steps", Ink: figure.Orange}
	days := figure.Layer{Kind: figure.Points, Name: "days so far", Ink: figure.Orange, Glyph: '•'}

	var cases, incidence float64
	next := float64(firstTooth)
	today := s.Values[0]
	for day := 0.0; day <= today; day++ {
		cases = next
		incidence = max(curve.At(cases), 0)
		next = cases + math.Round(incidence) // whole people, so that the class's sums come out

		teeth.Add(cases, 0)
		teeth.Add(cases, incidence)
		days.Add(day, incidence)
	}

	_, peak := curve.Peak()
	time, plane := timeAndPlane(mostTeeth, population, headroom*peak)
	time.Aside = true
	plane.With(wholeCurve("ICC curve", figure.Blue, curve), teeth, figure.Mark("today", figure.Plain, '◆', cases, incidence))
	time.With(days, figure.Mark("today", figure.Plain, '◆', today, incidence))
	show(page, plane, time)

	page.Say(figure.Plain, fmt.Sprintf("At C = %s the curve gives %s new, so the next C is %s.",
		figure.Count(cases), figure.Count(next-cases), figure.Count(next)))
}

func answerSawTooth(s State, _ figure.Scene) string {
	curve := sawToothCurve(s)
	size := math.Round(curve.FinalSize())
	escaped := population - size

	return fmt.Sprintf("the curve reaches zero at C = %s, so %s escape. By then a case infects only %.2f others, "+
		"and the last chains die out.", figure.Count(size), figure.Count(escaped), curve.R0()*escaped/population)
}
