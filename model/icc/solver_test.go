package icc_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/internal/testkit/oracle"
	"epicovda/internal/testkit/property"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
	"epicovda/model/icc"
)

var papersPrior = icc.Prior{Beta: 0.2374, Gamma: 0.133, BetaSD: 0.041, GammaSD: 0.0205, Correlation: 0.894}

// tolerance is by how much the exact solver's loss may exceed another's. A loss
// is minus a log-likelihood, so this is a likelihood within 1%.
func tolerance(loss float64) float64 { return 0.01 + 1e-4*loss }

// problemOn reads days off a curve, with normal noise of variance noise·I.
func problemOn(truth icc.Curve, cases float64, days int, noise float64, random *rand.Rand) icc.Problem {
	p := icc.Problem{Prior: papersPrior, MaxN: 30 * truth.N, MaxR0: 20}
	for range days {
		mean := max(truth.At(cases), 0.05)
		count := max(0, mean+math.Sqrt(noise*mean)*random.NormFloat64())

		p.Before = append(p.Before, cases)
		p.Counts = append(p.Counts, count)
		p.Weights = append(p.Weights, 1/mean)
		cases += count
	}
	p.MinN = cases
	return p
}

func papersStart(p *icc.Problem) icc.Simplex {
	return icc.Simplex{
		Beta:        papersPrior.Beta,
		Gamma:       papersPrior.Gamma,
		N:           max(p.MaxN/3, p.MinN),
		C0:          -100,
		Tolerance:   1e-7,
		Evaluations: 100_000,
	}
}

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
}

func TestExactIsNoWorseThanGonum(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		beta := rapid.Float64Range(0.1, 0.5).Draw(t, "β")
		n := math.Pow(10, rapid.Float64Range(3, 7).Draw(t, "log N"))
		truth := icc.Curve{Beta: beta, Gamma: beta / rapid.Float64Range(1.2, 3).Draw(t, "R0"), N: n}
		start := truth.FinalSize() * rapid.Float64Range(0.01, 0.95).Draw(t, "stage")
		days := rapid.IntRange(3, 21).Draw(t, "days")
		p := problemOn(truth, start, days, 1, drawRandom(t))

		theirs := p.Loss(oracle.NelderMead(&p, papersStart(&p)))
		require.LessOrEqual(t, p.Loss(p.Exact()), theirs+tolerance(theirs))
	})
}

func TestExactAllIsExactForEachAlone(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		days := rapid.IntRange(1, 40).Draw(t, "days")
		random := drawRandom(t)
		problems := make([]icc.Problem, rapid.IntRange(1, 40).Draw(t, "problems"))
		for i := range problems {
			truth := icc.Curve{Beta: 0.15 + 0.3*random.Float64(), Gamma: 0.13, N: math.Pow(10, 3+4*random.Float64())}
			problems[i] = problemOn(truth, truth.FinalSize()*random.Float64(), days, 9*random.Float64(), random)
			problems[i].Anchored = i%2 == 0
			problems[i].MaxLogKappa = float64(i%3) / 10
			problems[i].MaxR0 = 1.5 + float64(i%5)*5
		}

		for i, got := range icc.ExactAll(problems) {
			want := problems[i].Loss(problems[i].Exact())
			require.InDelta(t, want, problems[i].Loss(got), tolerance(want))
			require.Equal(t, got, icc.ExactAll(problems[i : i+1])[0])
		}
	})
}

// leastLossOnGrid fixes N at each point of a fine grid, and returns the least loss of them all.
func leastLossOnGrid(p icc.Problem) float64 {
	const points = 400

	least := math.Inf(1)
	for i := range points {
		share := math.Pow(float64(i)/(points-1), 3)
		fixed := p
		fixed.MinN = min(p.MinN*math.Pow(p.MaxN/p.MinN, share), p.MaxN)
		fixed.MaxN = fixed.MinN
		least = min(least, p.Loss(fixed.Exact()))
	}
	return least
}

// Real windows have several valleys.
func TestExactFindsTheLowestValleyOfRealFits(t *testing.T) {
	snapshot := realdata.Load(t, "paper/ctp")
	settings, err := model.Preset("fast")
	require.NoError(t, err)
	settings.Fit.Members = 2
	forecaster := model.NewForecaster(snapshot)

	for _, l := range snapshot.Parts() {
		for date := realdata.PaperFrom; date <= realdata.PaperTo; date += data.Date(14) {
			detail, err := forecaster.Explain(t.Context(), settings, l, date)
			require.NoError(t, err)

			for _, member := range detail.Members {
				p := member.Problem
				least := leastLossOnGrid(p)
				assert.LessOrEqual(t, p.Loss(member.Curve), least+tolerance(least),
					"%s %s, %d days, anchored %v", l.Code, date, member.Window, p.Anchored)
			}
		}
	}
}

// The days cover the whole arch. Its rise alone fits two sets of parameters equally well, to within the tolerance.
func TestExactRecoversNoiselessCurves(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		beta := rapid.Float64Range(0.2, 0.5).Draw(t, "β")
		truth := icc.Curve{
			Beta:     beta,
			Gamma:    beta / rapid.Float64Range(1.5, 3).Draw(t, "R0"),
			N:        math.Pow(10, rapid.Float64Range(5, 7).Draw(t, "log N")),
			LogKappa: rapid.Float64Range(-0.05, 0).Draw(t, "ln κ"),
		}
		p := problemOn(truth, 0.02*truth.N, int(30/beta), 0, rand.New(rand.NewPCG(1, 1)))
		p.Prior = icc.Prior{}

		got := p.Exact()
		require.InEpsilon(t, truth.Beta, got.Beta, 0.01)
		require.InEpsilon(t, truth.Gamma, got.Gamma, 0.01)
		require.InEpsilon(t, truth.N, got.N, 0.01)
		require.InDelta(t, truth.LogKappa, got.LogKappa, 0.002)
	})
}

// Nelder–Mead can stall short of the minimum, so ours is held to gonum's walk and not to the truth.
func TestSimplexEndsWhereGonumsDoes(t *testing.T) {
	const problems = 60
	random := rand.New(rand.NewPCG(1, 1))

	same := 0
	for range problems {
		truth := icc.Curve{Beta: 0.2 + 0.1*random.Float64(), Gamma: 0.13, N: 1e5}
		p := problemOn(truth, 1000+30_000*random.Float64(), 14, 1, random)
		theirs := p.Loss(oracle.NelderMead(&p, papersStart(&p)))
		if math.Abs(p.Loss(papersStart(&p).Solve(&p))-theirs) < tolerance(theirs) {
			same++
		}
	}
	assert.GreaterOrEqual(t, same, problems*9/10, "they stop by different rules, so a few may part")
}

func TestSolversKeepTheirBoundsOnAnyCounts(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		p := icc.Problem{
			Prior:    papersPrior,
			MaxR0:    rapid.Float64Range(1.1, 20).Draw(t, "most R0"),
			Anchored: rapid.Bool().Draw(t, "anchored"),
		}
		cases := rapid.Float64Range(0, 1e6).Draw(t, "start")
		p.Counts = rapid.SliceOfN(rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(0, 1e5)), 1, 14).Draw(t, "counts")
		for _, count := range p.Counts {
			p.Before = append(p.Before, cases)
			p.Weights = append(p.Weights, 1/max(count, 0.05))
			cases += count
		}
		p.MinN = max(cases, 1)
		p.MaxN = p.MinN * rapid.Float64Range(1.25, 1e4).Draw(t, "room")

		for name, got := range map[string]icc.Curve{
			"exact":   p.Exact(),
			"all":     icc.ExactAll([]icc.Problem{p})[0],
			"simplex": papersStart(&p).Solve(&p),
		} {
			require.Less(t, p.Loss(got), math.Inf(1), "%s gave %+v", name, got)
			require.True(t, !p.Anchored || got.LogKappa == 0, name)
		}
	})
}
