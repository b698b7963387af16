package scratch

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSlicesNeverOverlap(t *testing.T) {
	memory := Borrow()
	defer memory.Release()

	var taken [][]float64
	for n := range 50 {
		values := memory.Floats(n)
		for i := range values {
			values[i] = float64(n)
		}
		taken = append(taken, values)
	}

	for n, values := range taken {
		assert.True(t, slices.Equal(slices.Repeat([]float64{float64(n)}, n), values), "slice %d", n)
		assert.Equal(t, n, cap(values), "appending must not reach the next slice")
	}
}
