package fit

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/model/icc"
	"epicovda/model/internal/random"
)

const stream = random.Stream(3)

var (
	rates   = icc.Prior{Beta: 0.3, Gamma: 0.1, BetaSD: 0.09, GammaSD: 0.02, Correlation: 0.5}
	early   = EarlyPrior{Rates: rates, N: 5, NSD: 2, MinN: 2}
	simplex = icc.Simplex{Beta: 0.25, Gamma: 0.12, N: 30_000, Tolerance: 1e-12, Evaluations: 100_000}
)

// onCurve has counts on the curve with β = 0.3, γ = 0.1 and N = 20,000, each with a weight.
func onCurve(weight float64) icc.Problem {
	p := icc.Problem{Prior: rates, MinN: 10_000, MaxN: 1e6, MaxR0: 20, Anchored: true}
	for cases := 1000.0; cases < 10_000; cases += 1000 {
		left := 1 - cases/20_000
		p.Before = append(p.Before, cases)
		p.Counts = append(p.Counts, (0.3*cases+2000*math.Log(left))*left)
		p.Weights = append(p.Weights, weight)
	}

	return p
}

func curveOf(t *testing.T, p icc.Problem, s Settings) icc.Curve {
	t.Helper()
	curves, err := Curves(t.Context(), []icc.Problem{p}, s, stream)
	require.NoError(t, err)

	return curves[0]
}

func TestBothSolversFindTheCurveBehindTheCounts(t *testing.T) {
	for _, exact := range []bool{true, false} {
		curve := curveOf(t, onCurve(1), Settings{Exact: exact, Simplex: simplex, Version: 3})

		assert.InEpsilonSlice(t, []float64{0.3, 0.1, 20_000}, []float64{curve.Beta, curve.Gamma, curve.N}, 0.01)
	}
}

// Without data, a fit is the member's draw from the prior. MinN stands for 5,000 cases, so N is 25,000 ± 10,000.
func TestWithoutDataTheEarlyVersionsReturnTheirPriors(t *testing.T) {
	problem := onCurve(0)
	z := stream.Normals(0)

	curve := curveOf(t, problem, Settings{Simplex: simplex, Version: 1, Early: early})
	assert.InEpsilon(t, 25_000+10_000*z[2], curve.N, 1e-3)
	assert.InEpsilon(t, 0.3, curve.Beta, 1e-3)

	// As shares of their means, β varies by 0.3, γ by 0.2 and N by 0.4.
	// So R0 varies by √(0.09 + 0.04 − 0.06), and β·N by √(0.09 + 0.16) = 0.5.
	curve = curveOf(t, problem, Settings{Simplex: simplex, Version: 2, Early: early})
	assert.InEpsilon(t, 3*(1+math.Sqrt(0.07)*z[0]), curve.R0(), 1e-3)
	assert.InEpsilon(t, 7500*(1+0.5*z[2]), curve.Beta*curve.N, 1e-3)
}

func TestAPenaltyIsHalfTheSquaredScore(t *testing.T) {
	// (22 − 10)/3 − 1 = 3.
	assert.Equal(t, 4.5, normal{mean: 10, deviation: 3, shift: 1}.penalty(22))
}
