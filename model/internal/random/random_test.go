package random

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat"
)

func TestBranchIsSplitMix64(t *testing.T) {
	// The first outputs of the reference generator, seeded with 0.
	assert.Equal(t, Stream(0xe220a8397b1dcdaf), Stream(0).Branch(0))
	assert.Equal(t, Stream(0x6e789e6aa1b965f4), Stream(0).Branch(1))
}

func TestMembersGetIndependentStandardNormals(t *testing.T) {
	var first, second []float64
	for member := range 4000 {
		run := For(1, "AZ", 737000).Normals(member)
		first = append(first, run[0])
		second = append(second, run[1])
	}

	mean, deviation := stat.MeanStdDev(first, nil)
	assert.InDelta(t, 0, mean, 0.05)
	assert.InDelta(t, 1, deviation, 0.05)
	assert.InDelta(t, 0, stat.Correlation(first, second, nil), 0.05)
}

func TestSeedPlaceAndDateEachPickOtherNumbers(t *testing.T) {
	stream := For(1, "AZ", 737000)

	assert.NotEqual(t, stream, For(2, "AZ", 737000))
	assert.NotEqual(t, stream, For(1, "AK", 737000))
	assert.NotEqual(t, stream, For(1, "AZ", 737001))
}
