package smooth

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/internal/testkit/near"
)

func TestSmoothingTwiceHasTriangularWeights(t *testing.T) {
	impulse := make([]float64, 41)
	impulse[20] = 49

	for day, got := range Counts(impulse, Settings{Days: 7, Passes: 2, Edges: "shrink"}) {
		assert.InDelta(t, max(0, 7-math.Abs(float64(day-20))), got, 1e-12, "day %d", day)
	}
}

func TestTheEdges(t *testing.T) {
	counts := []float64{7, 0, 14, 0, 0, 7, 21, 35}

	for edges, want := range map[string][]float64{
		"shrink":     {7, 7, 21.0 / 5, 7, 11, 63.0 / 5, 63.0 / 5, 63.0 / 5},
		"supplement": {21.0 / 4, 21.0 / 5, 28.0 / 6, 7, 11, 77.0 / 6, 77.0 / 6, 77.0 / 6},
	} {
		near.Slices(t, want, Counts(counts, Settings{Days: 7, Passes: 1, Edges: edges}), 1e-12, edges)
	}
}

func TestNoSmoothingLeavesTheLastDaysAlone(t *testing.T) {
	want := []float64{1, 2, 3, 4}

	assert.Equal(t, want, Counts([]float64{1, 2, 3, 4}, Settings{Days: 7, Passes: 0}))
	assert.Equal(t, want, Counts([]float64{1, 2, 3, 4}, Settings{Days: 1, Passes: 2}))
}
