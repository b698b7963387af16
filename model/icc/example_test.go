package icc_test

import (
	"fmt"

	"epicovda/model/icc"
)

// With R0 = 2, an outbreak reaches 79.68% of its people.
func ExampleCurve() {
	curve := icc.Curve{Beta: 0.5, Gamma: 0.25, N: 10_000}
	fmt.Printf("R0 %.0f, final size %.0f, %.0f new cases a day at 5000\n",
		curve.R0(), curve.FinalSize(), curve.At(5000))
	// Output: R0 2, final size 7968, 384 new cases a day at 5000
}

func ExampleFitCurve() {
	var cases, incidence []float64
	for _, day := range (icc.Outbreak{Beta: icc.Constant(0.5), Gamma: 0.25, N: 10_000, Infected: 10}).Solve(40) {
		cases = append(cases, day.Cases)
		incidence = append(incidence, day.Incidence)
	}

	fit, err := icc.FitCurve(cases, incidence)
	fmt.Printf("β %.2f, R0 %.1f, %v\n", fit.Beta, fit.R0(), err)
	// Output: β 0.50, R0 2.0, <nil>
}
