//go:build !purego

package icc

import "math"

const (
	batchCount   = 3  // enough that the processor overlaps their divisions
	maxBatchDays = 32 // longer problems are solved one by one
)

// fitBatch is the profile of one problem for each SIMD lane. Its fields are named as in profile.
type fitBatch struct {
	n, pivot                     vector
	moments                      [5]vector
	countMoments                 [3]vector
	squares, pullBeta, pullGamma vector
	bb, bg, gg                   vector        // the prior's precision
	anchored                     [lanes]uint64 // all ones, or 0

	// The minimum without regard to the bounds. With κ free, miss is −γ·ln κ.
	beta, gamma, loss, miss, perDet vector

	days [maxBatchDays]fitDay
}

// solveAVX2 is profile.solve for each lane of each batch, without regard to the bounds.
//
//go:noescape
func solveAVX2(batches *[batchCount]fitBatch, days int)

// load puts a problem's profile into a lane.
func (b *fitBatch) load(lane int, s *profile) {
	b.pivot[lane] = s.pivot
	b.squares[lane] = s.squares
	b.pullBeta[lane] = s.pullBeta
	b.pullGamma[lane] = s.pullGamma
	b.bb[lane] = s.precision.bb
	b.bg[lane] = s.precision.bg
	b.gg[lane] = s.precision.gg

	for i, moment := range s.moments {
		b.moments[i][lane] = moment
	}
	for i, moment := range s.countMoments {
		b.countMoments[i][lane] = moment
	}

	b.anchored[lane] = 0
	if s.Anchored {
		b.anchored[lane] = math.MaxUint64
	}

	loadDays(b.days[:], lane, s.Problem)
}

// solution returns a lane's result. The few that break a bound are solved again in the plain way.
func (b *fitBatch) solution(lane int, s *search) solution {
	found := solution{beta: b.beta[lane], gamma: b.gamma[lane], loss: b.loss[lane]}
	if !s.Anchored {
		found.logKappa = -b.miss[lane] / found.gamma
	}

	if allowsRates(found.beta, found.gamma, s.MaxR0) && b.perDet[lane] > 0 && s.allowsKappa(found.logKappa) {
		return found
	}
	return s.solve(s.n)
}

// laneSearch is the search that runs in one lane.
type laneSearch struct {
	search
	result *Curve // where its curve goes; nil while the lane is idle
}

// exactAll runs a search in each lane of each batch. When one converges, its lane is refilled with the next problem.
func exactAll(problems []Problem, curves []Curve) {
	days := len(problems[0].Before)
	if !hasVectors || days > maxBatchDays {
		exactOneByOne(problems, curves)
		return
	}

	var batches [batchCount]fitBatch
	var searches [batchCount * lanes]laneSearch
	var started, finished int
	for finished < len(problems) {
		for i := range searches {
			s := &searches[i]
			batch, lane := &batches[i/lanes], i%lanes

			if s.result != nil {
				more := s.step(batch.solution(lane, &s.search))
				if !more {
					*s.result = s.best
					s.result = nil
					finished++
				}
			}

			if s.result == nil && started < len(problems) {
				s.start(&problems[started])
				s.result = &curves[started]
				batch.load(lane, &s.profile)
				started++
			}

			batch.n[lane] = s.n
		}

		solveAVX2(&batches, days)
	}
}
