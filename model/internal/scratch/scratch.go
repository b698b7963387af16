// Package scratch lends out memory that one forecast after another reuses, to spare the garbage collector.
package scratch

import (
	"sync"

	"epicovda/model/icc"
)

// Memory hands out slices that are not cleared, and that stay valid until [Memory.Release].
// A nil Memory allocates them, so that they last.
type Memory struct {
	floats   arena[float64]
	curves   arena[icc.Curve]
	problems arena[icc.Problem]
}

var spare = sync.Pool{New: func() any { return new(Memory) }}

// Borrow returns memory for one goroutine.
func Borrow() *Memory { return spare.Get().(*Memory) }

// Release gives the memory back, with all that was taken from it.
func (m *Memory) Release() {
	m.floats.used = 0
	m.curves.used = 0
	m.problems.used = 0
	spare.Put(m)
}

// Floats returns n numbers.
func (m *Memory) Floats(n int) []float64 {
	if m == nil {
		return make([]float64, n)
	}

	return m.floats.take(n)
}

// Curves returns n curves.
func (m *Memory) Curves(n int) []icc.Curve {
	if m == nil {
		return make([]icc.Curve, n)
	}

	return m.curves.take(n)
}

// Problems returns n problems.
func (m *Memory) Problems(n int) []icc.Problem {
	if m == nil {
		return make([]icc.Problem, n)
	}

	return m.problems.take(n)
}

type arena[T any] struct {
	block []T
	used  int
}

// take moves to a larger block when this one is full. Earlier slices keep the old one alive.
func (a *arena[T]) take(n int) []T {
	if a.used+n > len(a.block) {
		a.block = make([]T, 2*(len(a.block)+n))
		a.used = 0
	}

	start := a.used
	a.used += n

	return a.block[start:a.used:a.used]
}
