//go:build !purego

package icc

import "math"

const (
	crews         = 3  // enough that the processor overlaps their divisions
	longestCrewed = 32 // days; longer problems are solved one by one
)

// crew is the profiles of four problems, side by side.
type crew struct {
	n, pivot                     vector
	moments                      [5]vector
	counted                      [3]vector
	squares, pullBeta, pullGamma vector
	bb, bg, gg                   vector
	anchored                     [lanes]uint64 // all ones, or 0

	// The minimum without regard to the bounds. With κ free, miss is −γ·ln κ.
	beta, gamma, loss, miss, perDet vector

	days [longestCrewed]crewDay
}

type crewDay struct{ before, count, weight vector }

// solveAVX2 is profile.solve for each lane of each crew, up to the bounds.
//
//go:noescape
func solveAVX2(crews *[crews]crew, days int)

func (c *crew) seat(lane int, s *profile) {
	c.pivot[lane], c.squares[lane], c.pullBeta[lane], c.pullGamma[lane] = s.pivot, s.squares, s.pullBeta, s.pullGamma
	c.bb[lane], c.bg[lane], c.gg[lane] = s.precision.bb, s.precision.bg, s.precision.gg
	for i, moment := range s.moments {
		c.moments[i][lane] = moment
	}
	for i, sum := range s.counted {
		c.counted[i][lane] = sum
	}
	if c.anchored[lane] = 0; s.Anchored {
		c.anchored[lane] = math.MaxUint64
	}
	for k, before := range s.Before {
		day := &c.days[k]
		day.before[lane], day.count[lane], day.weight[lane] = before, s.Counts[k], s.Weights[k]
	}
}

// solution returns a lane's result. The few that break a bound are solved again in the plain way.
func (c *crew) solution(lane int, s *search) solution {
	found := solution{beta: c.beta[lane], gamma: c.gamma[lane], loss: c.loss[lane]}
	if !s.Anchored {
		found.logKappa = -c.miss[lane] / found.gamma
	}
	if found.beta > 0 && found.beta <= s.MaxR0*found.gamma && c.perDet[lane] > 0 && (s.MaxLogKappa == 0 || math.Abs(found.logKappa) <= s.MaxLogKappa) {
		return found
	}
	return s.solve(s.n)
}

// exactAll keeps twelve searches going. When one ends, the next problem takes its seat.
func exactAll(problems []Problem, curves []Curve) {
	days := len(problems[0].Before)
	if !hasVectors || days > longestCrewed {
		exactOneByOne(problems, curves)
		return
	}
	var all [crews]crew
	var seats [crews * lanes]struct {
		search
		curve *Curve // nil while the seat is empty
	}
	for next, running := 0, 0; running > 0 || next < len(problems); solveAVX2(&all, days) {
		for i := range seats {
			seat, c, lane := &seats[i], &all[i/lanes], i%lanes
			if seat.curve != nil && !seat.step(c.solution(lane, &seat.search)) {
				*seat.curve, seat.curve, running = seat.best, nil, running-1
			}
			if seat.curve == nil && next < len(problems) {
				seat.start(&problems[next])
				c.seat(lane, &seat.profile)
				seat.curve, next, running = &curves[next], next+1, running+1
			}
			c.n[lane] = seat.n
		}
	}
}
