//go:build !purego

package icc

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
)

// vertexBatch is a vertex for each SIMD lane.
type vertexBatch struct{ beta, gamma, n, c0, loss vector }

func (b *vertexBatch) set(lane int, v vertex) {
	b.beta[lane], b.gamma[lane], b.n[lane], b.c0[lane], b.loss[lane] = v.beta, v.gamma, v.n, v.c0, v.loss
}

func (b *vertexBatch) get(lane int) vertex {
	return vertex{beta: b.beta[lane], gamma: b.gamma[lane], n: b.n[lane], c0: b.c0[lane], loss: b.loss[lane]}
}

// searchBatch is a nelderMead for each lane, while that makes its first four moves. Its fields are named as there.
type searchBatch struct {
	priorBeta, priorGamma          vector
	bb, twiceBG, gg                vector // the prior's precision
	minN, maxN, maxR0, maxLogKappa vector
	tolerance                      vector
	days                           []fitDay

	// The worst is always the last. An anchored lane starts with a blank, which adds nothing and is never beaten.
	vertices [5]vertexBatch
	anchored [lanes]uint64 // all ones, or 0
	perOther vector        // 1/worst

	trial           vertexBatch
	reflected       vertexBatch //nolint:unused // only assembly needs it
	reach           vector      // which stands for the move
	evaluationsLeft vector
}

// lossAVX2 sets each trial's loss as nelderMead.loss does without a penalty, to the last bit, on at least one day.
//
//go:noescape
func lossAVX2(b *searchBatch)

// stepAVX2 is nelderMead.step for each lane. It leaves to the caller, with a bit for
// each lane, those that are to shrink and those that may have come to their end.
//
//go:noescape
func stepAVX2(b *searchBatch) (shrinks, mayEnd uint64)

// loadProblem puts into a lane what stays the same throughout a search.
func (b *searchBatch) loadProblem(lane int, m *nelderMead) {
	b.priorBeta[lane] = m.Prior.Beta
	b.priorGamma[lane] = m.Prior.Gamma
	b.bb[lane] = m.precision.bb
	b.twiceBG[lane] = 2 * m.precision.bg
	b.gg[lane] = m.precision.gg

	b.minN[lane] = m.MinN
	b.maxN[lane] = m.MaxN
	b.maxR0[lane] = m.MaxR0
	b.maxLogKappa[lane] = cmp.Or(m.MaxLogKappa, math.Inf(1))
	b.tolerance[lane] = m.solver.Tolerance
	b.perOther[lane] = 1 / float64(m.worst)

	b.anchored[lane] = 0
	if m.Anchored {
		b.anchored[lane] = math.MaxUint64
		b.vertices[0].set(lane, vertex{loss: math.Inf(-1)})
	}

	loadDays(b.days, lane, m.Problem)
}

// inUse returns the batches that hold a search's vertices.
func (b *searchBatch) inUse(m *nelderMead) []vertexBatch {
	return b.vertices[len(b.vertices)-1-m.worst:]
}

// load hands a search to a lane, with a reflection to evaluate.
func (b *searchBatch) load(lane int, m *nelderMead) {
	for i := range b.inUse(m) {
		b.inUse(m)[i].set(lane, m.vertices[i])
	}

	b.trial.set(lane, m.trial)
	b.reach[lane] = reach[reflection]
	b.evaluationsLeft[lane] = float64(m.solver.Evaluations - m.evaluations)
}

// unload takes a search back from its lane, between two iterations.
func (b *searchBatch) unload(lane int, m *nelderMead) {
	for i := range b.inUse(m) {
		m.vertices[i] = b.inUse(m)[i].get(lane)
	}

	m.evaluations = m.solver.Evaluations - int(b.evaluationsLeft[lane])
}

// laneSimplex is the search that runs in one lane.
type laneSimplex struct {
	nelderMead
	result *Curve // where its curve goes
}

// toReflection makes a search's rarer moves in plain Go, until a reflection is next. It is false if the search has ended.
func (m *nelderMead) toReflection() (more bool) {
	for more = true; more && m.move != reflection; {
		more = m.step(m.loss(m.misfit()))
	}
	return more
}

const simplexBatches = 2 // enough that the processor overlaps their work

// simplexLanes runs a search in each lane of each batch. When one ends, its lane is refilled with the next problem.
type simplexLanes struct {
	batches  [simplexBatches]searchBatch
	searches [simplexBatches][lanes]laneSimplex
	busy     [simplexBatches]uint64 // a bit for each lane that has a search

	// What is still to start.
	solvers  []Simplex
	problems []Problem
	curves   []Curve
}

func simplexAll(ctx context.Context, solvers []Simplex, problems []Problem, curves []Curve) error {
	days := len(problems[0].Before)
	hasPenalty := slices.ContainsFunc(solvers, func(s Simplex) bool { return s.Penalty != nil })
	if !hasVectors || days == 0 || hasPenalty {
		return simplexOneByOne(ctx, solvers, problems, curves)
	}

	all := &simplexLanes{solvers: solvers, problems: problems, curves: curves}
	for i := range all.batches {
		all.batches[i].days = make([]fitDay, days)
		for lane := range lanes {
			all.refill(i, lane)
		}
	}

	for step := 0; all.busy != [simplexBatches]uint64{}; step++ {
		if step%stepsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}

		for i, busy := range all.busy {
			if busy != 0 {
				lossAVX2(&all.batches[i])
			}
		}

		for i, busy := range all.busy {
			if busy == 0 {
				continue
			}

			shrinks, mayEnd := stepAVX2(&all.batches[i])
			for left := busy & (shrinks | mayEnd); left != 0; left &= left - 1 {
				lane := bits.TrailingZeros64(left)
				all.takeOver(i, lane, shrinks>>lane&1 == 1)
			}
		}
	}
	return nil
}

// takeOver shrinks a lane's simplex, or else sees whether its search has ended.
func (all *simplexLanes) takeOver(batch, lane int, shrinks bool) {
	b, m := &all.batches[batch], &all.searches[batch][lane]
	b.unload(lane, &m.nelderMead)

	var more bool
	if shrinks {
		more = m.shrink() && m.toReflection()
	} else {
		more = m.reflect()
	}
	if more {
		b.load(lane, &m.nelderMead)
		return
	}

	*m.result = m.best()
	all.busy[batch] &^= 1 << lane
	all.refill(batch, lane)
}

// refill starts searches until one needs the idle lane, or none is left.
func (all *simplexLanes) refill(batch, lane int) {
	b, m := &all.batches[batch], &all.searches[batch][lane]

	for len(all.problems) > 0 {
		m.start(all.solvers[0], &all.problems[0])
		result := &all.curves[0]
		all.solvers, all.problems, all.curves = all.solvers[1:], all.problems[1:], all.curves[1:]

		if m.toReflection() {
			m.result = result
			all.busy[batch] |= 1 << lane
			b.loadProblem(lane, &m.nelderMead)
			b.load(lane, &m.nelderMead)
			return
		}
		*result = m.best()
	}
}

// stepConstants are read by simplex_step_amd64.s.
var stepConstants = [9]vector(broadcast([]float64{ //nolint:unused // see above
	0: reach[reflection],
	1: reach[expansion],
	2: reach[outsideContraction],
	3: reach[insideContraction],

	4: 1,
	5: math.Inf(1),
	6: math.Float64frombits(math.MaxInt64), // all bits but the sign
	7: parameterTolerance,
	8: tenUlps,
}))

// tableConstants are read by simplex_amd64.s.
var tableConstants = [13]vector(broadcast([]float64{ //nolint:unused // see above
	0: 1,

	// To round x to a point of the table, and to find that point's place in it, in bytes.
	1: math.Float64frombits(1 << (restBits - 1)),
	2: math.Float64frombits((1<<indexBits - 1) * 16),

	// To take 2ᵉ out of x.
	3: math.Float64frombits(oneBits - 1<<(restBits-1)),
	4: math.Float64frombits(^uint64(mantissaMask)),

	// To turn e into a float64, and that into e·ln 2.
	5: math.Float64frombits(twoTo52Bits),
	6: 1<<mantissaBits + exponentBias,
	7: math.Ln2,

	// The coefficients of the series.
	8: 1.0 / 4, 1.0 / 3, 1.0 / 2,

	11: math.Float64frombits(math.MaxInt64), // all bits but the sign
	12: math.Inf(1),
}))
