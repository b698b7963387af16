//go:build !purego

package icc

import (
	"math"

	"golang.org/x/sys/cpu"
)

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func stage(batches []curveBatch, ahead, weight, commit float64) {
	if hasVectors {
		stageAVX2(batches, ahead, weight, commit)
	} else {
		stagePortably(batches, ahead, weight, commit)
	}
}

// stageAVX2 is stagePortably for at least one batch.
//
//go:noescape
func stageAVX2(batches []curveBatch, ahead, weight, commit float64)

// The bits of three numbers, and those of a float64's mantissa.
//
//nolint:unused // they go into tables that only assembly reads
const (
	oneBits        = 0x3ff0000000000000
	rootOfHalfBits = 0x3fe6a09e667f3bcd
	twoTo52Bits    = 0x4330000000000000

	mantissaMask = 1<<mantissaBits - 1
)

// logConstants are read by the macro LOG in vector_amd64.s.
var logConstants = [15]vector(broadcast([]float64{ //nolint:unused // see above
	0: 1,

	// To split x into e and m.
	1: math.Float64frombits(oneBits - rootOfHalfBits),
	2: math.Float64frombits(mantissaMask),
	3: math.Float64frombits(rootOfHalfBits),

	// To turn e into a float64, and that into e·ln 2.
	4: math.Float64frombits(twoTo52Bits),
	5: 1<<mantissaBits + exponentBias,
	6: math.Ln2,

	// The coefficients of the series.
	7: 2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15,
}))

// broadcast puts each value into all lanes of a vector.
//
//nolint:unused // it makes tables that only assembly reads
func broadcast(values []float64) []vector {
	vectors := make([]vector, len(values))
	for i, value := range values {
		vectors[i] = vector{value, value, value, value}
	}
	return vectors
}

// fitDay is one day of each lane's problem.
type fitDay struct{ before, count, weight vector }

// loadDays puts a problem's days into a lane.
func loadDays(days []fitDay, lane int, p *Problem) {
	for k, before := range p.Before {
		day := &days[k]
		day.before[lane] = before
		day.count[lane] = p.Counts[k]
		day.weight[lane] = p.Weights[k]
	}
}
