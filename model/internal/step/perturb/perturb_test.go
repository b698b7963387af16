package perturb

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/near"
	"epicovda/model/icc"
	"epicovda/model/internal/random"
)

const stream = random.Stream(7)

var settings = Settings{
	Members: 10, Noise: 4, NoiseFloor: 0.25, Anchored: 0.3,
	Prior: icc.Prior{Beta: 0.3, Gamma: 0.1, BetaSD: 0.02, GammaSD: 0.01, Correlation: 0.6},
	MinN:  2, MaxN: 0.5, MaxR0: 20, MaxLogKappa: 3,
}

func TestEachMemberGetsItsOwnNoiseAndPrior(t *testing.T) {
	window := Window{Smoothed: []float64{1, 400, 900, 1600}, First: 1, Before: 5000, Population: 1e6}
	problems := Problems(window, settings, stream, nil)
	require.Len(t, problems, 10)

	for member, p := range problems {
		// Variances are 4 times the counts, so the deviations are 40, 60 and 80.
		z := stream.Normals(member)
		counts := []float64{400 + 40*z[5], 900 + 60*z[4], 1600 + 80*z[3]}

		near.Slices(t, counts, p.Counts, 1e-9)
		near.Slices(t, []float64{5000, 5000 + counts[0], 5000 + counts[0] + counts[1]}, p.Before, 1e-9)
		assert.Equal(t, []float64{1.0 / 1600, 1.0 / 3600, 1.0 / 6400}, p.Weights)

		assert.InDelta(t, 0.3+0.02*z[0], p.Prior.Beta, 1e-12)
		assert.InDelta(t, 0.1+0.01*(0.6*z[0]+0.8*z[1]), p.Prior.Gamma, 1e-12)

		assert.InDelta(t, 2*(5000+counts[0]+counts[1]+counts[2]), p.MinN, 1e-9)
		assert.Equal(t, []float64{5e5, 20, 3}, []float64{p.MaxN, p.MaxR0, p.MaxLogKappa})

		// ⌊0.3·n⌋ rises at n = 4, 7 and 10.
		assert.Equal(t, member == 3 || member == 6 || member == 9, p.Anchored, "member %d", member)
	}
}

func TestZerosAreNotCertain(t *testing.T) {
	problems := Problems(Window{Smoothed: []float64{0, -2, 6, 0}, Population: 1e6}, settings, stream, nil)

	// The floor; then 4·|−2| and 4·6; and for the last day 4·(2 + 6)/2.
	assert.Equal(t, []float64{4, 1.0 / 8, 1.0 / 24, 1.0 / 16}, problems[0].Weights)
	for _, p := range problems {
		for _, count := range p.Counts {
			assert.GreaterOrEqual(t, count, 0.0)
		}
	}
}

func TestNHasRoomWhenTheCasesPassThePopulation(t *testing.T) {
	p := Problems(Window{Smoothed: []float64{5, 5, 5}, Before: 1000, Population: 100}, settings, stream, nil)[0]

	assert.InEpsilon(t, 1.25, p.MaxN/p.MinN, 1e-12)
}
