//go:build !purego

package icc

import (
	"context"
	"math"
)

// trialBatch is the problem and the trial of one search for each SIMD lane.
type trialBatch struct {
	priorBeta, priorGamma vector
	bb, twiceBG, gg       vector // the prior's precision
	days                  []fitDay

	beta, gamma, n, c0       vector // the trial
	squares, kappa, logKappa vector // its misfit
}

// misfitAVX2 is nelderMead.misfit for each lane, to the last bit, on at least one day.
//
//go:noescape
func misfitAVX2(b *trialBatch)

func (b *trialBatch) load(lane int, m *nelderMead) {
	b.priorBeta[lane] = m.Prior.Beta
	b.priorGamma[lane] = m.Prior.Gamma
	b.bb[lane] = m.precision.bb
	b.twiceBG[lane] = 2 * m.precision.bg
	b.gg[lane] = m.precision.gg

	loadDays(b.days, lane, m.Problem)
}

func (b *trialBatch) propose(lane int, trial *vertex) {
	b.beta[lane] = trial.beta
	b.gamma[lane] = trial.gamma
	b.n[lane] = trial.n
	b.c0[lane] = trial.c0
}

func (b *trialBatch) misfit(lane int) misfit {
	return misfit{squares: b.squares[lane], kappa: b.kappa[lane], logKappa: b.logKappa[lane]}
}

// laneSimplex is the search that runs in one lane.
type laneSimplex struct {
	nelderMead
	result *Curve // where its curve goes; nil while the lane is idle
}

// simplexAll runs a search in each lane of each batch. When one ends, its lane is refilled with the next problem.
func simplexAll(ctx context.Context, solvers []Simplex, problems []Problem, curves []Curve) error {
	// One batch is evaluated while the searches of the other move.
	const batchCount = 2

	days := len(problems[0].Before)
	if !hasVectors || days == 0 {
		return simplexOneByOne(ctx, solvers, problems, curves)
	}

	var batches [batchCount]trialBatch
	for i := range batches {
		batches[i].days = make([]fitDay, days)
	}

	var searches [batchCount][lanes]laneSimplex
	var started, finished int
	for step := 0; finished < len(problems); step++ {
		if step%stepsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}

		batch := &batches[step%batchCount]
		for lane := range lanes {
			m := &searches[step%batchCount][lane]

			if m.result != nil {
				more := m.step(m.loss(batch.misfit(lane)))
				if !more {
					*m.result = m.best()
					m.result = nil
					finished++
				}
			}

			if m.result == nil && started < len(problems) {
				m.start(solvers[started], &problems[started])
				m.result = &curves[started]
				batch.load(lane, &m.nelderMead)
				started++
			}

			batch.propose(lane, &m.trial)
		}

		misfitAVX2(batch)
	}
	return nil
}

// tableConstants are read by the macro TABLE_LOG in simplex_amd64.s.
var tableConstants = [11]vector(broadcast([]float64{ //nolint:unused // see above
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
}))
