package icc

import "math"

// vertex is a corner of the simplex.
type vertex struct{ beta, gamma, n, c0, loss float64 }

// setBetween moves v to from + share·(to − from).
func (v *vertex) setBetween(from, to *vertex, share float64) {
	keep := 1 - share
	v.beta = keep*from.beta + share*to.beta
	v.gamma = keep*from.gamma + share*to.gamma
	v.n = keep*from.n + share*to.n
	v.c0 = keep*from.c0 + share*to.c0
}

// displace moves one of v's parameters, as fminsearch lays out its first simplex.
func (v *vertex) displace(parameter int) {
	const factor, fromZero = 1.05, 0.00025

	value := [...]*float64{&v.beta, &v.gamma, &v.n, &v.c0}[parameter]
	*value *= factor
	if *value == 0 {
		*value = fromZero
	}
}

// move is what a trial is for.
type move int

const (
	reflection move = iota
	expansion
	outsideContraction
	insideContraction

	probe     // of whether the start is within the bounds
	layout    // of a vertex of the first simplex
	shrinking // of a vertex, halfway to the best
)

// reach gives the first four moves as shares of the way from the centre of the other vertices to the worst.
var reach = [...]float64{reflection: -1, expansion: -2, outsideContraction: -0.5, insideContraction: 0.5}

// nelderMead is the state of one search. Its caller evaluates each trial in turn, so that several can go side by side.
type nelderMead struct {
	*Problem
	solver    Simplex
	precision symmetric

	vertices    [5]vertex // from best to worst
	worst       int       // the index of the last in use, which is the number of free parameters
	evaluations int

	trial     vertex // the point to evaluate next
	move      move
	from      vertex // where the move starts: the start, the centre, or the best vertex
	reflected vertex // the last reflection
	slot      int    // the vertex that a layout or a shrinking has come to
}

// start begins the search of a problem.
func (m *nelderMead) start(s Simplex, p *Problem) {
	// These margins leave room for the first simplex, which reaches 5% from the start.
	const belowMaxR0, aboveMinN = 0.9, 1.1

	*m = nelderMead{Problem: p, solver: s, precision: p.Prior.precision(), worst: 4, move: probe}
	m.from = vertex{
		beta:  min(s.Beta, belowMaxR0*p.MaxR0*s.Gamma),
		gamma: s.Gamma,
		n:     min(max(s.N, aboveMinN*p.MinN), p.MaxN),
		c0:    s.C0,
	}
	if p.Anchored {
		m.from.c0 = 0
		m.worst-- // C0 is not free
		m.move = layout
	}
	m.trial = m.from
}

func (m *nelderMead) best() Curve {
	v := &m.vertices[0]

	// Where C0 has reached N, only rounding kept the search's κ above 0.
	logKappa := math.Log1p(-v.c0 / v.n)
	if v.c0 >= v.n {
		logKappa = math.Log(0x1p-53)
	}

	return Curve{Beta: v.beta, Gamma: v.gamma, N: v.n, LogKappa: logKappa}
}

// step takes the trial's loss, and sets the next trial. It is false once the search has ended.
// The worst vertex is replaced by a better one on its line through the centre of the others, or else all shrink.
func (m *nelderMead) step(loss float64) (more bool) {
	m.evaluations++
	m.trial.loss = loss

	switch m.move {
	case reflection:
		m.reflected = m.trial
		switch {
		case loss < m.vertices[0].loss:
			return m.try(expansion)
		case loss < m.vertices[m.worst-1].loss:
			// The reflection stands.
		case loss < m.vertices[m.worst].loss:
			return m.try(outsideContraction)
		default:
			return m.try(insideContraction)
		}

	case expansion:
		if !(loss < m.reflected.loss) {
			m.trial = m.reflected
		}

	case outsideContraction:
		if !(loss <= m.reflected.loss) { // also for a NaN, as in the vector code
			return m.shrink()
		}

	case insideContraction:
		if !(loss < m.vertices[m.worst].loss) {
			return m.shrink()
		}

	default:
		return m.rebuild()
	}

	m.insert(m.worst)
	return m.reflect()
}

func (m *nelderMead) try(next move) (more bool) {
	m.move = next
	m.trial.setBetween(&m.from, &m.vertices[m.worst], reach[next])
	return true
}

// reflect starts the next iteration, if there is to be one.
func (m *nelderMead) reflect() (more bool) {
	if m.evaluations >= m.solver.Evaluations || m.converged() {
		return false
	}

	var beta, gamma, n, c0 float64
	for i := range m.worst {
		v := &m.vertices[i]
		beta += v.beta
		gamma += v.gamma
		n += v.n
		c0 += v.c0
	}
	share := 1 / float64(m.worst)
	m.from = vertex{beta: beta * share, gamma: gamma * share, n: n * share, c0: c0 * share}

	return m.try(reflection)
}

// shrink starts to move every other vertex halfway to the best.
func (m *nelderMead) shrink() (more bool) {
	m.move = shrinking
	m.from = m.vertices[0]
	m.slot = 1
	m.trial.setBetween(&m.from, &m.vertices[m.slot], 0.5)
	return true
}

// rebuild is step for the moves that make a whole simplex, a vertex at a time.
func (m *nelderMead) rebuild() (more bool) {
	if m.move == probe {
		if math.IsInf(m.trial.loss, 1) {
			m.from.c0 = 0
		}
		m.move = layout
		m.trial = m.from
		return true
	}

	m.insert(m.slot)
	m.slot++

	switch {
	case m.slot > m.worst:
		return m.reflect()
	case m.move == shrinking:
		m.trial.setBetween(&m.from, &m.vertices[m.slot], 0.5)
	default:
		m.trial = m.from
		m.trial.displace(m.slot - 1)
	}
	return true
}

// insert ranks the trial among the vertices before the slot, which it overwrites. Ties keep their order.
func (m *nelderMead) insert(slot int) {
	for ; slot > 0 && m.trial.loss < m.vertices[slot-1].loss; slot-- {
		m.vertices[slot] = m.vertices[slot-1]
	}
	m.vertices[slot] = m.trial
}

const (
	parameterTolerance = 1e-4         // fminsearch's TolX
	tenUlps            = 10 * 0x1p-52 // large numbers cannot agree more closely than this share
)

// converged tells whether the vertices agree both in their losses and in their parameters.
func (m *nelderMead) converged() bool {
	best := &m.vertices[0]
	spread := m.vertices[m.worst].loss - best.loss
	if spread > m.solver.Tolerance && spread > tenUlps*best.loss {
		return false
	}

	limit := max(parameterTolerance, tenUlps*max(best.n, math.Abs(best.c0)))
	for i := 1; i <= m.worst; i++ {
		v := &m.vertices[i]
		if math.Abs(v.n-best.n) > limit ||
			math.Abs(v.c0-best.c0) > limit ||
			math.Abs(v.beta-best.beta) > limit ||
			math.Abs(v.gamma-best.gamma) > limit {
			return false
		}
	}
	return true
}
