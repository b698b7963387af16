// Package follow runs fitted curves forward in time.
package follow

import (
	"epicovda/model/icc"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/scratch"
)

// Curves integrates dC/dt = I(C) for each curve, from the cases so far.
// A day's count is I at the start of that day.
func Curves(curves []icc.Curve, cases float64, days int, memory *scratch.Memory) ensemble.Paths {
	members := ensemble.New(len(curves), days, memory)
	icc.Advance(curves, cases, members.Counts)

	return members
}
