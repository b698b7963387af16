// Package ensemble holds the daily counts of many members, as they pass from step to step.
package ensemble

import (
	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/scratch"
)

// Paths is a count for each member on each day of a forecast.
type Paths struct {
	Members int
	Counts  []float64 // day after day

	memory *scratch.Memory // where paths that derive from these are kept
}

// New returns paths whose counts are yet to be filled in.
func New(members, days int, memory *scratch.Memory) Paths {
	return Paths{Members: members, Counts: memory.Floats(members * days), memory: memory}
}

// Of returns paths from each day's counts.
func Of(days ...[]float64) Paths {
	p := New(len(days[0]), len(days), nil)
	for day, counts := range days {
		copy(p.On(day), counts)
	}

	return p
}

// Blank returns paths over the same days, with counts yet to be filled in.
func (p Paths) Blank(members int) Paths { return New(members, p.Days(), p.memory) }

// Spare returns n numbers to work in, which last as long as p.
func (p Paths) Spare(n int) []float64 { return p.memory.Floats(n) }

// Days returns the length of a path.
func (p Paths) Days() int { return len(p.Counts) / p.Members }

// On returns every member's count on a day of the forecast, from 0.
func (p Paths) On(day int) []float64 { return p.Counts[day*p.Members : (day+1)*p.Members] }

// Path returns a copy of one member's counts.
func (p Paths) Path(member int) []float64 {
	path := make([]float64, p.Days())
	for day := range path {
		path[day] = p.On(day)[member]
	}

	return path
}

// Mean returns the members' mean as the only member, in memory that lasts.
func (p Paths) Mean() Paths {
	mean := New(1, p.Days(), nil)
	for day := range mean.Counts {
		mean.Counts[day] = floats.Sum(p.On(day)) / float64(p.Members)
	}

	return mean
}
