package lesson

import (
	"fmt"
	"math"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

// The outbreak that the lessons simulate, unless a control changes it.
const (
	population = 10_000
	seeds      = 10 // people who are ill on day 0
	usualBeta  = 0.5
	usualR0    = 2
)

var (
	betaControl = Control{Name: "β", Low: 0.3, High: 1, Step: 0.05, Start: usualBeta}
	r0Control   = Control{Name: "R0", Low: 1.2, High: 4, Step: 0.1, Start: usualR0}
)

// outbreakOf returns an SIR outbreak and its ICC curve.
func outbreakOf(beta, r0, n float64) (icc.Outbreak, icc.Curve) {
	gamma := beta / r0
	return icc.Outbreak{Beta: icc.Constant(beta), Gamma: gamma, N: n, Infected: seeds},
		icc.Curve{Beta: beta, Gamma: gamma, N: n, LogKappa: math.Log1p(-seeds / n)}
}

// equationOf spells the curve of outbreakOf with its numbers filled in, for a class with calculators.
func equationOf(c icc.Curve) string {
	n := figure.Count(c.N)
	return fmt.Sprintf("new cases = (%g·C + %s·ln((%s − C)/%s))·(1 − C/%s)",
		c.Beta, figure.Count(c.Gamma*c.N), n, figure.Count(c.N-seeds), n)
}

func wholeCurve(name string, ink figure.Ink, c icc.Curve) figure.Layer {
	return figure.CurveLine(name, ink, c, 0, c.FinalSize())
}

// timeAndPlane returns the two views of an outbreak, on the same scale of incidence.
func timeAndPlane(days, n, highest float64) (time, plane *figure.Plot) {
	plane = figure.Plane("cases")
	plane.Title = "ICC plane"
	plane.X.Max = n
	plane.Y.Max = highest

	time = &figure.Plot{Title: "Against time", X: figure.Axis{Label: "day", Max: days}, Y: plane.Y}
	return time, plane
}

// roundUp returns a bound that stays the same through small changes of the value.
func roundUp(value float64) float64 {
	const headroom = 1.05

	for bound := 1.0; ; bound *= 10 {
		for _, factor := range []float64{1, 2, 5} {
			if !(headroom*value > factor*bound) {
				return factor * bound
			}
		}
	}
}
