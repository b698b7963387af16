// Package oracle solves an assimilation with gonum's general optimiser, for
// tests and benchmarks to hold this project's solvers against.
package oracle

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"epicovda/model/icc"
)

// NelderMead minimises a problem's loss over (β, γ, N, C0), from the same first
// simplex and with the same coefficients as [icc.Simplex]. It stops by gonum's
// default rule, at the simplex's tolerance: no gain in 100 iterations.
func NelderMead(p *icc.Problem, start icc.Simplex) icc.Curve {
	curveAt := func(x []float64) icc.Curve {
		return icc.Curve{Beta: x[0], Gamma: x[1], N: x[2], LogKappa: math.Log1p(-x[3] / x[2])}
	}
	loss := func(x []float64) float64 {
		if x[3] >= x[2] {
			return math.Inf(1)
		}
		return p.Loss(curveAt(x))
	}

	method := &optimize.NelderMead{Reflection: 1, Expansion: 2, Contraction: 0.5, Shrink: 0.5}
	method.InitialVertices = firstSimplex([]float64{start.Beta, start.Gamma, start.N, start.C0})
	for _, vertex := range method.InitialVertices {
		method.InitialValues = append(method.InitialValues, loss(vertex))
	}

	settings := &optimize.Settings{
		FuncEvaluations: start.Evaluations,
		Converger:       &optimize.FunctionConverge{Absolute: start.Tolerance, Iterations: 100},
	}
	result, err := optimize.Minimize(optimize.Problem{Func: loss}, method.InitialVertices[0], settings, method)
	if err != nil {
		panic(err) // only tests call this, with a feasible start
	}
	return curveAt(result.X)
}

// firstSimplex returns the start, and then the start with each parameter in turn made larger.
func firstSimplex(start []float64) [][]float64 {
	const factor = 1.05 // as in MATLAB's fminsearch

	vertices := [][]float64{start}
	for i := range start {
		vertex := slices.Clone(start)
		vertex[i] *= factor
		vertices = append(vertices, vertex)
	}
	return vertices
}
