package model

import (
	"gonum.org/v1/gonum/floats"

	"epicovda/model/icc"
)

// paths holds the daily counts of an ensemble's members, day after day.
type paths struct {
	members int
	values  []float64
}

func (p paths) days() int { return len(p.values) / p.members }

// on returns every member's count on a day of the forecast, from 0.
func (p paths) on(day int) []float64 { return p.values[day*p.members : (day+1)*p.members] }

// means returns the members' mean for each day.
func (p paths) means() []float64 {
	means := make([]float64, p.days())
	for day := range means {
		means[day] = floats.Sum(p.on(day)) / float64(p.members)
	}
	return means
}

// scratch lends out memory that one forecast after another reuses.
type scratch struct {
	memory   []float64
	used     int
	curves   []icc.Curve
	problems []icc.Problem
}

// floats returns n values that are not cleared.
func (s *scratch) floats(n int) []float64 {
	if s.used+n > len(s.memory) {
		s.memory, s.used = make([]float64, 2*(len(s.memory)+n)), 0
	}
	s.used += n
	return s.memory[s.used-n : s.used : s.used]
}

func (s *scratch) paths(members, days int) paths { return paths{members, s.floats(members * days)} }
