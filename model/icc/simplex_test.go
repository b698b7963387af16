package icc_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
	"epicovda/model/icc"
)

func randomProblem(days int, random *rand.Rand) icc.Problem {
	truth := icc.Curve{Beta: 0.15 + 0.3*random.Float64(), Gamma: 0.13, N: math.Pow(10, 3+4*random.Float64())}
	return problemOn(truth, truth.FinalSize()*random.Float64(), days, 9*random.Float64(), random)
}

// The path of a search turns on the last bit of a loss, so nothing but equality will do.
func TestSimplexAllGivesTheBitsOfEachSearchAlone(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		days := rapid.IntRange(0, 15).Draw(t, "days")
		random := drawRandom(t)
		problems := make([]icc.Problem, rapid.IntRange(0, 20).Draw(t, "problems"))
		solvers := make([]icc.Simplex, len(problems))
		want := make([]icc.Curve, len(problems))
		withPenalties := random.IntN(10) == 0 // one takes all out of the vector code

		for i := range problems {
			problems[i] = randomProblem(days, random)
			problems[i].Anchored = random.IntN(3) == 0
			problems[i].MaxLogKappa = float64(i%3) / 10
			problems[i].MaxR0 = 1.5 + float64(i%5)*5
			problems[i].Prior.Beta += 0.05 * random.Float64()

			// Without data the search follows the prior: out of bounds, or down to where losses tie.
			if i%5 == 4 {
				clear(problems[i].Weights)
				problems[i].Prior.Beta *= random.NormFloat64()
				problems[i].Prior.Gamma *= random.NormFloat64()
			}

			solvers[i] = papersStart(&problems[i])
			solvers[i].Evaluations = 1 + random.IntN([]int{20, 500, 5000}[i%3])
			solvers[i].Tolerance = []float64{1e-7, 1e-2}[i%2]
			if withPenalties && i%4 == 1 {
				solvers[i].Penalty = func(c icc.Curve) float64 { return math.Abs(c.Beta - 2*c.Gamma) }
			}

			want[i] = solvers[i].Solve(&problems[i])
		}

		got, err := icc.SimplexAll(t.Context(), solvers, problems)
		require.NoError(t, err)
		require.Equal(t, want, got)
	})
}

func TestASearchEndsSoonAfterItsContext(t *testing.T) {
	const (
		cancelAt = 300
		mostMore = 2000 // evaluations, of which a millisecond holds ten times as many
	)

	ctx, cancel := context.WithCancel(t.Context())
	problem := randomProblem(14, rand.New(rand.NewPCG(1, 1)))

	// A loss that is never the same twice keeps a search from converging.
	evaluations := 0
	solver := papersStart(&problem)
	solver.Penalty = func(icc.Curve) float64 {
		evaluations++
		if evaluations == cancelAt {
			cancel()
		}
		return float64(evaluations)
	}

	_, err := icc.SimplexAll(ctx, slices.Repeat([]icc.Simplex{solver}, 20), slices.Repeat([]icc.Problem{problem}, 20))

	assert.ErrorIs(t, err, context.Canceled)
	assert.Less(t, evaluations, cancelAt+mostMore)
}
