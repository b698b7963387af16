package icc

import "math"

// scanAt is where the search looks first, as shares of its range.
var scanAt = [...]float64{0, 0.2, 0.45, 0.7, 0.88, 1}

// search looks for the N with the least loss: a scan, then a descent into each
// valley that the scan shows. It runs over q = ∛(1 − leastN/N), which resolves
// both a vast N and one that is nearly used up. Its caller solves for each N
// in turn, so that several searches can go side by side.
type search struct {
	profile
	maxQ float64 // the q of MaxN
	q, n float64 // the point to solve for next

	best      Curve
	leastLoss float64

	scan    [len(scanAt)]point
	scanned int
	valley  int // the next point of the scan to descend from
	descent descent
}

// point is a value of q and the least loss there.
type point struct{ at, loss float64 }

// start begins the search of a problem, at its least N.
func (s *search) start(p *Problem) {
	s.prepare(p)
	s.maxQ = math.Cbrt(max(0, 1-s.leastN/s.MaxN))

	s.q = 0
	s.n = s.leastN
	s.scanned = 0
	s.valley = 0
}

// step takes the solution at n, and moves n on. It is false once the search has ended.
func (s *search) step(found solution) (more bool) {
	if s.scanned == 0 || found.loss < s.leastLoss || math.IsNaN(s.leastLoss) {
		s.best = found.curve(s.n)
		s.leastLoss = found.loss
	}

	tried := point{at: s.q, loss: found.loss}
	if s.scanned < len(s.scan) {
		s.q, more = s.continueScan(tried)
	} else {
		s.q, more = s.descent.step(tried)
	}
	if !more {
		s.q, more = s.startNextValley()
	}

	s.n = s.leastN / (1 - s.q*s.q*s.q)
	if s.n > s.MaxN {
		s.n = s.MaxN
	}
	return more && s.maxQ > 0
}

// continueScan takes a point of the scan, and returns the next, if any.
func (s *search) continueScan(tried point) (at float64, more bool) {
	s.scan[s.scanned] = tried
	s.scanned++

	if s.scanned == len(s.scan) {
		return tried.at, false
	}
	return scanAt[s.scanned] * s.maxQ, true
}

// startNextValley starts a descent from the next point of the scan that is no
// higher than its neighbours, and returns the first point to try, if any.
func (s *search) startNextValley() (at float64, more bool) {
	for !more && s.valley < len(s.scan) {
		left := s.scan[max(s.valley-1, 0)]
		middle := s.scan[s.valley]
		right := s.scan[min(s.valley+1, len(s.scan)-1)]
		s.valley++

		if middle.loss <= left.loss && middle.loss <= right.loss {
			at, more = s.descent.start(left, middle, right)
		}
	}
	return at, more
}
