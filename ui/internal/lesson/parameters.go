package lesson

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

const mostPeople = 16_000

var parameterControls = []Control{
	betaControl,
	r0Control,
	{Name: "N", Low: 2000, High: mostPeople, Step: 1000, Start: population},
	{Name: "κ", Low: 0.8, High: 1.1, Step: 0.01, Start: 1},
}

var fourParameters = Lesson{
	Title:    "Four parameters",
	Question: "which of the four moves the peak and leaves the final size alone?",
	Controls: parameterControls,
	draw:     drawParameters,
	answer:   answerParameters,
}

// curveOf returns the curve of the values β, R0, N and κ.
func curveOf(values []float64) icc.Curve {
	beta, r0, n, kappa := values[0], values[1], values[2], values[3]
	return icc.Curve{Beta: beta, Gamma: beta / r0, N: n, LogKappa: math.Log(kappa)}
}

// hasOutbreak is false where κ is so high that the curve gives no whole case.
func hasOutbreak(c icc.Curve) bool {
	_, peak := c.Peak()
	return math.Round(peak) > 0
}

func drawParameters(page *figure.Page, s State, _ figure.Scene) {
	const usualTop = 700 // of the y axis, which holds still while the curves fit under it

	introduce(page, figure.Blue, "new cases = (β·C + γ·N·ln((1 − C/N)/κ))·(1 − C/N)")
	introduce(page, figure.Plain, "β is the contact rate, γ = β/R0 the recovery rate, N the people in reach. "+
		"κ is under 1 if many were ill at the start, and over 1 if many had been.")

	curve, before := curveOf(s.Values), curveOf(s.Previous)
	peakAt, peak := curve.Peak()
	_, peakBefore := before.Peak()

	plane := figure.Plane("cases")
	plane.X.Max = mostPeople
	plane.Y.Max = usualTop
	if highest := max(peak, peakBefore); highest > usualTop {
		plane.Y.Max = roundUp(highest)
	}
	if before != curve {
		ghost := wholeCurve("before", figure.Muted, before)
		ghost.Kind = figure.Dashed
		plane.With(ghost)
	}
	show(page, plane)

	if !hasOutbreak(curve) {
		plane.With(figure.Mark("no outbreak: too many have been ill", figure.Green, '▲', 0, 0))
		return
	}

	size := curve.FinalSize()
	sizeName := fmt.Sprintf("final size %s (%s of N)", figure.Count(size), figure.Percent(size/curve.N))
	plane.With(
		wholeCurve("now", figure.Blue, curve),
		figure.Mark("peak "+figure.Count(peak)+" a day", figure.Orange, '◆', peakAt, peak),
		figure.Mark(sizeName, figure.Green, '▲', size, 0),
	)
}

func answerParameters(s State, _ figure.Scene) string {
	const (
		onlyBeta = "only β: with R0 held, it just sets the pace. "
		raise    = 1.1
	)

	curve := curveOf(s.Values)
	if !hasOutbreak(curve) {
		return onlyBeta + "Lower κ or raise R0 to see it."
	}
	_, peak := curve.Peak()

	var peaks, sizes []string
	for i, control := range parameterControls {
		values := slices.Clone(s.Values)
		values[i] *= raise
		raised := curveOf(values)
		_, raisedPeak := raised.Peak()

		peaks = append(peaks, control.Name+" "+changeOf(peak, raisedPeak))
		sizes = append(sizes, control.Name+" "+changeOf(curve.FinalSize(), raised.FinalSize()))
	}
	return fmt.Sprintf("%sFrom here, a tenth more of one moves the peak (%s) and the final size (%s).",
		onlyBeta, strings.Join(peaks, ", "), strings.Join(sizes, ", "))
}

// changeOf spells a change as a signed percentage.
func changeOf(from, to float64) string {
	const rounding = 1e-9

	change := to/from - 1
	switch {
	case change > rounding:
		return "+" + figure.Percent(change)
	case change < -rounding:
		return "−" + figure.Percent(-change)
	}
	return "0"
}
