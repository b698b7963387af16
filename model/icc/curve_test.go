package icc

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
)

// sir integrates S and I by the midpoint rule in small steps, and calls visit once a day.
func sir(beta, gamma, n, infected float64, days int, visit func(cases, incidence float64)) {
	const steps = 500

	s, i := n-infected, infected
	for step := range days*steps + 1 {
		if step%steps == 0 {
			visit(n-s, beta*s*i/n)
		}

		midS := s - beta*s*i/n/(2*steps)
		midI := i + (beta*s*i/n-gamma*i)/(2*steps)
		s -= beta * midS * midI / n / steps
		i += (beta*midS*midI/n - gamma*midI) / steps
	}
}

func TestCurveIsTheIncidenceOfTheSIREquations(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		beta := rapid.Float64Range(0.1, 1).Draw(t, "β")
		r0 := rapid.Float64Range(1.1, 5).Draw(t, "R0")
		n := rapid.Float64Range(1e3, 1e7).Draw(t, "N")
		seeds := rapid.Float64Range(1, 100).Draw(t, "seeds")

		curve := Curve{Beta: beta, Gamma: beta / r0, N: n, LogKappa: math.Log(1 - seeds/n)}
		solved := Outbreak{Beta: Constant(beta), Gamma: beta / r0, N: n, Infected: seeds}.Solve(60)

		day := 0
		sir(beta, beta/r0, n, seeds, 60, func(cases, incidence float64) {
			require.InDelta(t, incidence, curve.At(cases), 1e-6*n)
			require.InDelta(t, cases, solved[day].Cases, 1e-4*n)
			day++
		})
	})
}

func TestFinalSizeSolvesTheFinalSizeEquation(t *testing.T) {
	for _, r0 := range []float64{1.2, 2, 2.5, 4} {
		share := 1.0
		for range 1000 {
			share = 1 - math.Exp(-r0*share)
		}
		assert.InEpsilon(t, share*5000, Curve{Beta: 0.5, Gamma: 0.5 / r0, N: 5000}.FinalSize(), 1e-6, "R0 %g", r0)
	}
}

func TestPeakIsTheHighestPoint(t *testing.T) {
	curve := Curve{Beta: 0.5, Gamma: 0.25, N: 1e4}
	highest := 0.0
	for cases := 0.0; cases < curve.N; cases++ {
		highest = max(highest, curve.At(cases))
	}

	at, peak := curve.Peak()
	assert.InEpsilon(t, highest, peak, 1e-6)
	assert.InEpsilon(t, highest, curve.At(at), 1e-6)
	assert.Zero(t, curve.At(curve.N+1))
}

func TestStochasticRunsHaveThePapersMeanAndVariance(t *testing.T) {
	const n, runs = 4000.0, 1500
	shares := []float64{0.2, 0.4, 0.6}

	seen := make([][]float64, len(shares))
	random := rand.New(rand.NewPCG(1, 2))
	for len(seen[2]) < runs {
		Outbreak{Beta: Constant(0.5), Gamma: 0.25, N: n, Infected: 2}.Simulate(1000, random, func(s State) {
			for i, share := range shares {
				if s.Cases == math.Round(share*n) {
					seen[i] = append(seen[i], s.Incidence)
				}
			}
		})
	}

	for i, c := range shares {
		// The paper's formulas for β = ½ and R0 = 2.
		wantMean := n * 0.5 * (c + math.Log(1-c)/2) * (1 - c)
		wantVariance := n * 0.25 * (-math.Log(1-c)/2 + c/(4*(1-c))) * (1 - c) * (1 - c)
		mean, variance := stat.MeanVariance(seen[i], nil)

		// Four standard errors, and the incidence of the three cases by which a run starts ahead.
		assert.InDelta(t, wantMean, mean, 4*math.Sqrt(wantVariance/runs)+3*0.25, "mean at %g", c)
		assert.InEpsilon(t, wantVariance, variance, 4*math.Sqrt(2.0/runs), "variance at %g", c)
		assert.InEpsilon(t, wantVariance, Curve{Beta: 0.5, Gamma: 0.25, N: n}.Variance(c*n), 1e-12)
	}
}

func TestTableLogIsMathLog(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200_000 {
		x := math.Exp(random.NormFloat64() * math.Pow(10, -6+7.5*random.Float64()))
		if miss := math.Abs(tableLog(x) - math.Log(x)); miss > 1e-14*max(1, math.Abs(math.Log(x))) {
			t.Fatalf("ln %g is off by %g", x, miss)
		}
	}
}

func TestAdvanceIsPlainRungeKutta(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		const days = 31
		start := rapid.Float64Range(1, 1e6).Draw(t, "start")
		curves := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Curve {
			return Curve{
				Beta:     rapid.Float64Range(0.01, 1).Draw(t, "β"),
				Gamma:    rapid.Float64Range(0.01, 0.5).Draw(t, "γ"),
				N:        start * rapid.Float64Range(0.9, 300).Draw(t, "N"),
				LogKappa: rapid.Float64Range(-2, 0.2).Draw(t, "ln κ"),
			}
		}), 1, 70).Draw(t, "curves")

		got := make([]float64, days*len(curves))
		Advance(curves, start, got)

		for i, c := range curves {
			slope := func(cases float64) float64 { return max(c.At(cases), 0) }
			cases := start
			for day := range days {
				k1 := slope(cases)
				k2 := slope(cases + k1/2)
				k3 := slope(cases + k2/2)
				require.InDelta(t, k1, got[day*len(curves)+i], 1e-8*(k1+start))
				cases += (k1 + 2*k2 + 2*k3 + slope(cases+k3)) / 6
			}
		}
	})
}

func TestEpiGroRecoversNoiselessOutbreaks(t *testing.T) {
	var cases, incidence, logistic []float64
	sir(0.4, 0.2, 50_000, 5, 55, func(c, i float64) {
		cases = append(cases, c)
		incidence = append(incidence, i)
		logistic = append(logistic, 0.3*c*(1-c/60_000))
	})

	fit, err := FitCurve(cases, incidence)
	require.NoError(t, err)
	assert.InEpsilon(t, 2, fit.R0(), 0.01)
	assert.InEpsilon(t, 50_000, fit.N, 0.01)
	assert.False(t, fit.OnBound)

	parabola, err := FitParabola(cases, logistic)
	require.NoError(t, err)
	assert.InEpsilon(t, 60_000, parabola.FinalSize, 1e-9)
	assert.InEpsilon(t, 0.3*60_000/4, parabola.Peak(), 1e-9)
	assert.InEpsilon(t, 2*math.Log(99)/0.3, parabola.Duration(), 1e-9)
	assert.InEpsilon(t, math.Log(3)/0.3, parabola.DaysToPeak(15_000), 1e-9)

	_, err = FitCurve([]float64{0, 0, 0, 0, 0, 0}, make([]float64, 6))
	assert.Error(t, err)
}
