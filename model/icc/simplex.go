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

type vertex struct{ beta, gamma, n, c0, loss float64 }

// toward returns v + share·(to − v).
func (v *vertex) toward(to *vertex, share float64) vertex {
	keep := 1 - share
	return vertex{beta: keep*v.beta + share*to.beta, gamma: keep*v.gamma + share*to.gamma, n: keep*v.n + share*to.n, c0: keep*v.c0 + share*to.c0}
}

// walk is a simplex on its way, with its vertices ranked from best to worst.
type walk struct {
	*Problem
	penalty     func(Curve) float64
	precision   symmetric
	vertices    [5]vertex
	worst       int // the number of free parameters
	evaluations int
}

// Solve walks from the start, moved inside the problem's bounds if need be, to a local minimum.
func (s Simplex) Solve(p *Problem) Curve {
	start := vertex{beta: min(s.Beta, 0.9*p.MaxR0*s.Gamma), gamma: s.Gamma, n: min(max(s.N, 1.1*p.MinN), p.MaxN), c0: s.C0}
	w := walk{Problem: p, penalty: s.Penalty, precision: p.Prior.precision(), worst: 4}
	if p.Anchored {
		start.c0, w.worst = 0, 3
	} else if w.evaluate(&start); math.IsInf(start.loss, 1) {
		start.c0 = 0
	}
	for i := range w.worst + 1 {
		v := start
		if i > 0 {
			coordinate := [...]*float64{&v.beta, &v.gamma, &v.n, &v.c0}[i-1]
			if *coordinate *= 1.05; *coordinate == 0 {
				*coordinate = 0.00025
			}
		}
		w.evaluate(&v)
		w.insert(&v, i)
	}
	for w.evaluations < s.Evaluations && !w.converged(s.Tolerance) {
		w.step()
	}
	best := w.vertices[0]
	return Curve{best.beta, best.gamma, best.n, math.Log1p(-best.c0 / best.n)}
}

func (w *walk) evaluate(v *vertex) {
	w.evaluations++
	perN := 1 / v.n
	kappa := 1 - v.c0*perN
	curve := Curve{v.beta, v.gamma, v.n, tableLog(kappa)}
	if !(kappa > 0) || !w.allows(curve) {
		v.loss = math.Inf(1)
		return
	}
	sum := w.precision.form(v.beta-w.Prior.Beta, v.gamma-w.Prior.Gamma)
	weights, counts, nGamma := w.Weights[:len(w.Before)], w.Counts[:len(w.Before)], v.n*v.gamma
	for k, before := range w.Before {
		u := 1 - before*perN
		miss := counts[k] - (v.beta*before+nGamma*(tableLog(u)-curve.LogKappa))*u
		sum += weights[k] * miss * miss
	}
	if v.loss = sum / 2; w.penalty != nil {
		v.loss += w.penalty(curve)
	}
}

// insert ranks v among the vertices before the slot, which it overwrites. Ties keep their order.
func (w *walk) insert(v *vertex, slot int) {
	for ; slot > 0 && v.loss < w.vertices[slot-1].loss; slot-- {
		w.vertices[slot] = w.vertices[slot-1]
	}
	w.vertices[slot] = *v
}

func (w *walk) converged(tolerance float64) bool {
	const tenUlps, coordinateTolerance = 10 * 0x1p-52, 1e-4
	best := &w.vertices[0]
	if spread := w.vertices[w.worst].loss - best.loss; spread > tolerance && spread > tenUlps*best.loss {
		return false
	}
	limit := max(coordinateTolerance, tenUlps*max(best.n, math.Abs(best.c0)))
	for i := 1; i <= w.worst; i++ {
		v := &w.vertices[i]
		if math.Abs(v.n-best.n) > limit || math.Abs(v.c0-best.c0) > limit || math.Abs(v.beta-best.beta) > limit || math.Abs(v.gamma-best.gamma) > limit {
			return false
		}
	}
	return true
}

func (w *walk) step() {
	var beta, gamma, n, c0 float64
	for i := range w.worst {
		v := &w.vertices[i]
		beta, gamma, n, c0 = beta+v.beta, gamma+v.gamma, n+v.n, c0+v.c0
	}
	share := 1 / float64(w.worst)
	centre, worst := vertex{beta: beta * share, gamma: gamma * share, n: n * share, c0: c0 * share}, &w.vertices[w.worst]
	next := centre.toward(worst, -1)
	w.evaluate(&next)
	switch reflected := next.loss; {
	case reflected < w.vertices[0].loss:
		expanded := centre.toward(worst, -2)
		if w.evaluate(&expanded); expanded.loss < reflected {
			next = expanded
		}
	case reflected < w.vertices[w.worst-1].loss:
	case reflected < worst.loss:
		next = centre.toward(worst, -0.5)
		if w.evaluate(&next); next.loss > reflected {
			w.shrink()
			return
		}
	default:
		next = centre.toward(worst, 0.5)
		if w.evaluate(&next); next.loss >= worst.loss {
			w.shrink()
			return
		}
	}
	w.insert(&next, w.worst)
}

func (w *walk) shrink() {
	best := w.vertices[0]
	for i := 1; i <= w.worst; i++ {
		v := best.toward(&w.vertices[i], 0.5)
		w.evaluate(&v)
		w.insert(&v, i)
	}
}
