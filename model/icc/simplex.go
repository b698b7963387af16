package icc

import "math"

// Simplex is the paper's solver: Nelder–Mead over (β, γ, N, C0), with
// C0 = N·(1 − κ), moving and stopping as MATLAB's fminsearch does. It often
// stalls near κ = 1, short of the minimum, and that is part of the published model.
type Simplex struct {
	Beta, Gamma, N, C0 float64 // the start
	Tolerance          float64 // on the absolute spread of the losses
	Evaluations        int     // the most to spend

	// Penalty, if set, is added to the loss. The model's first versions had priors of other forms.
	Penalty func(Curve) float64
}

// The moves of Nelder–Mead, as shares of the way from the centre of the other vertices to the worst.
const (
	reflection         = -1
	expansion          = -2
	outsideContraction = -0.5
	insideContraction  = 0.5
)

// vertex is a corner of the simplex.
type vertex struct{ beta, gamma, n, c0, loss float64 }

// toward returns v + share·(to − v), without its loss.
func (v *vertex) toward(to *vertex, share float64) vertex {
	keep := 1 - share
	return vertex{
		beta:  keep*v.beta + share*to.beta,
		gamma: keep*v.gamma + share*to.gamma,
		n:     keep*v.n + share*to.n,
		c0:    keep*v.c0 + share*to.c0,
	}
}

// displaced returns v with one of its parameters moved, as fminsearch lays out its first simplex.
func (v *vertex) displaced(parameter int) vertex {
	const factor, fromZero = 1.05, 0.00025

	moved := *v
	value := [...]*float64{&moved.beta, &moved.gamma, &moved.n, &moved.c0}[parameter]
	*value *= factor
	if *value == 0 {
		*value = fromZero
	}
	return moved
}

// nelderMead is the state of one run, with its vertices ranked from best to worst.
type nelderMead struct {
	*Problem
	penalty     func(Curve) float64
	precision   symmetric
	vertices    [5]vertex
	worst       int // the index of the last vertex in use, which is the number of free parameters
	evaluations int
}

// Solve goes from the start, moved inside the problem's bounds if need be, to a local minimum.
func (s Simplex) Solve(p *Problem) Curve {
	// These margins leave room for the first simplex, which reaches 5% from the start.
	const belowMaxR0, aboveMinN = 0.9, 1.1

	m := nelderMead{Problem: p, penalty: s.Penalty, precision: p.Prior.precision(), worst: 4}
	start := vertex{
		beta:  min(s.Beta, belowMaxR0*p.MaxR0*s.Gamma),
		gamma: s.Gamma,
		n:     min(max(s.N, aboveMinN*p.MinN), p.MaxN),
		c0:    s.C0,
	}
	if p.Anchored {
		start.c0 = 0
		m.worst-- // C0 is not free
	} else {
		m.evaluate(&start)
		if math.IsInf(start.loss, 1) {
			start.c0 = 0
		}
	}

	for i := range m.worst + 1 {
		v := start
		if i > 0 {
			v = start.displaced(i - 1)
		}
		m.evaluate(&v)
		m.insert(&v, i)
	}

	for m.evaluations < s.Evaluations && !m.converged(s.Tolerance) {
		m.step()
	}

	best := m.vertices[0]
	return Curve{Beta: best.beta, Gamma: best.gamma, N: best.n, LogKappa: math.Log1p(-best.c0 / best.n)}
}

// evaluate sets a vertex's loss: [Problem.Loss] by the faster logarithm, and the penalty.
func (m *nelderMead) evaluate(v *vertex) {
	m.evaluations++

	perN := 1 / v.n
	kappa := 1 - v.c0*perN
	curve := Curve{Beta: v.beta, Gamma: v.gamma, N: v.n, LogKappa: tableLog(kappa)}
	if !(kappa > 0) || !m.allows(curve) {
		v.loss = math.Inf(1)
		return
	}

	sum := m.precision.form(v.beta-m.Prior.Beta, v.gamma-m.Prior.Gamma)
	weights, counts := m.Weights[:len(m.Before)], m.Counts[:len(m.Before)] // spares the checks of bounds
	nGamma := v.n * v.gamma
	for k, before := range m.Before {
		u := 1 - before*perN // the share that is still susceptible
		miss := counts[k] - (v.beta*before+nGamma*(tableLog(u)-curve.LogKappa))*u
		sum += weights[k] * miss * miss
	}

	v.loss = sum / 2
	if m.penalty != nil {
		v.loss += m.penalty(curve)
	}
}

// insert ranks v among the vertices before the slot, which it overwrites. Ties keep their order.
func (m *nelderMead) insert(v *vertex, slot int) {
	for ; slot > 0 && v.loss < m.vertices[slot-1].loss; slot-- {
		m.vertices[slot] = m.vertices[slot-1]
	}
	m.vertices[slot] = *v
}

// converged tells whether the vertices agree both in their losses and in their parameters.
func (m *nelderMead) converged(tolerance float64) bool {
	const (
		parameterTolerance = 1e-4         // fminsearch's TolX
		tenUlps            = 10 * 0x1p-52 // large numbers cannot agree more closely than this share
	)

	best := &m.vertices[0]
	spread := m.vertices[m.worst].loss - best.loss
	if spread > tolerance && spread > tenUlps*best.loss {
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

// step replaces the worst vertex by a better one on its line through the centre of the others, or else shrinks.
func (m *nelderMead) step() {
	var beta, gamma, n, c0 float64
	for i := range m.worst {
		v := &m.vertices[i]
		beta += v.beta
		gamma += v.gamma
		n += v.n
		c0 += v.c0
	}
	share := 1 / float64(m.worst)
	centre := vertex{beta: beta * share, gamma: gamma * share, n: n * share, c0: c0 * share}

	worst := &m.vertices[m.worst]
	next := centre.toward(worst, reflection)
	m.evaluate(&next)
	reflectedLoss := next.loss

	switch {
	case reflectedLoss < m.vertices[0].loss:
		expanded := centre.toward(worst, expansion)
		m.evaluate(&expanded)
		if expanded.loss < reflectedLoss {
			next = expanded
		}

	case reflectedLoss < m.vertices[m.worst-1].loss:
		// The reflection stands.

	case reflectedLoss < worst.loss:
		next = centre.toward(worst, outsideContraction)
		m.evaluate(&next)
		if next.loss > reflectedLoss {
			m.shrink()
			return
		}

	default:
		next = centre.toward(worst, insideContraction)
		m.evaluate(&next)
		if next.loss >= worst.loss {
			m.shrink()
			return
		}
	}

	m.insert(&next, m.worst)
}

// shrink moves every other vertex halfway to the best.
func (m *nelderMead) shrink() {
	best := m.vertices[0]
	for i := 1; i <= m.worst; i++ {
		v := best.toward(&m.vertices[i], 0.5)
		m.evaluate(&v)
		m.insert(&v, i)
	}
}
