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

// logConstants are read by the macro LOG in vector_amd64.s.
var logConstants = func() (table [15]vector) { //nolint:unused // see above
	// The bits of three numbers, and the layout of a float64.
	const (
		one        = 0x3ff0000000000000
		rootOfHalf = 0x3fe6a09e667f3bcd
		twoTo52    = 0x4330000000000000

		mantissaMask = 1<<mantissaBits - 1
	)

	values := [len(table)]float64{
		0: 1,

		// To split x into e and m.
		1: math.Float64frombits(one - rootOfHalf),
		2: math.Float64frombits(mantissaMask),
		3: math.Float64frombits(rootOfHalf),

		// To turn e into a float64, and that into e·ln 2.
		4: math.Float64frombits(twoTo52),
		5: 1<<mantissaBits + exponentBias,
		6: math.Ln2,

		// The coefficients of the series.
		7: 2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15,
	}

	for i, value := range values {
		table[i] = vector{value, value, value, value}
	}
	return table
}()
