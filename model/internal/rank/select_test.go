package rank

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/property"
)

func TestSelectInterpolatesByHand(t *testing.T) {
	assert.Equal(t, []float64{10, 15, 25, 40}, Select([]float64{40, 10, 20}, []float64{0, 0.25, 0.625, 1}))
	assert.Equal(t, []float64{7, 7}, Select([]float64{7}, []float64{0.1, 0.9}))
}

func TestSelectFindsWhatSortingWould(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		eighth := rapid.IntRange(1, 60).Draw(t, "eighth")
		value := rapid.OneOf(rapid.Float64Range(-5, 5), rapid.Just(0.0))
		values := rapid.SliceOfN(value, 8*eighth+1, 8*eighth+1).Draw(t, "values")
		sorted := slices.Sorted(slices.Values(values))

		got := Select(values, []float64{0.125, 0.5, 0.875})

		near.Slices(t, []float64{sorted[eighth], sorted[4*eighth], sorted[7*eighth]}, got, 0)
	})
}

func TestMedianByHand(t *testing.T) {
	assert.Equal(t, 3.0, Median([]float64{9, 1, 3}))
	assert.Equal(t, 4.0, Median([]float64{9, 5, 1, 3}))
	assert.True(t, math.IsNaN(Median(nil)))
}
