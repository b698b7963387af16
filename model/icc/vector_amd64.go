//go:build !purego

package icc

import (
	"math"

	"golang.org/x/sys/cpu"
)

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func stage(teams []team, ahead, weight, commit float64) {
	if hasVectors {
		stageAVX2(teams, ahead, weight, commit)
	} else {
		stagePortably(teams, ahead, weight, commit)
	}
}

// stageAVX2 is stagePortably for at least one team.
//
//go:noescape
func stageAVX2(teams []team, ahead, weight, commit float64)

// logConstants are read by the macro LOG in vector_amd64.s.
var logConstants = func() (table [15]vector) { //nolint:unused // see above
	const one, rootOfHalf, twoTo52 = 0x3ff0000000000000, 0x3fe6a09e667f3bcd, 0x4330000000000000
	for i, value := range []float64{
		1, math.Float64frombits(one - rootOfHalf), math.Float64frombits(1<<52 - 1), math.Float64frombits(rootOfHalf), math.Float64frombits(twoTo52),
		1<<52 + 1023, math.Ln2, 2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15,
	} {
		table[i] = vector{value, value, value, value}
	}
	return table
}()
