package rank

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
)

func TestMidpointRuleByHand(t *testing.T) {
	got := make([]float64, 5)
	Quantiles([][]float64{{40, 10, 30, 20}}, []float64{0.01, 0.125, 0.25, 0.5, 0.99}, got)
	require.Equal(t, []float64{10, 10, 15, 25, 40}, got)
}

func TestQuantilesAreThoseOfASort(t *testing.T) {
	levels := []float64{0.01, 0.3, 0.5, 0.975}
	property.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 320).Draw(t, "n")
		samples := rapid.SliceOfN(rapid.SliceOfN(rapid.Float64Range(-1e6, 1e6), n, n), 1, 19).Draw(t, "samples")

		got := make([]float64, len(samples)*len(levels))
		Quantiles(samples, levels, got)

		for s, sample := range samples {
			sorted := slices.Sorted(slices.Values(sample))
			for l, level := range levels {
				at := min(max(level*float64(n)+0.5, 1), float64(n))
				low, high := sorted[int(math.Floor(at))-1], sorted[int(math.Ceil(at))-1]
				want := low + (at-math.Floor(at))*(high-low)
				require.InDelta(t, want, got[s*len(levels)+l], 1e-7*(1+math.Abs(low)+math.Abs(high)))
			}
		}
	})
}
