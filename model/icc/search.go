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
	q, n  float64 // the point to solve for next
	best  Curve
	least float64

	end     float64
	scan    [len(scanAt)]point
	scanned int
	valley  int // the next point of the scan to descend from
	descent descent
}

type point struct{ at, loss float64 }

func (s *search) start(p *Problem) {
	s.prepare(p)
	s.scanned, s.valley, s.end = 0, 0, math.Cbrt(max(0, 1-s.leastN/s.MaxN))
	s.q, s.n = 0, s.leastN
}

// step takes the solution at n, and moves n on. It is false once the search has ended.
func (s *search) step(found solution) bool {
	if s.scanned == 0 || found.loss < s.least || math.IsNaN(s.least) {
		s.best, s.least = Curve{found.beta, found.gamma, s.n, found.logKappa}, found.loss
	}
	here, goesOn := point{s.q, found.loss}, false
	if s.scanned == len(s.scan) {
		s.q, goesOn = s.descent.step(here)
	} else if s.scan[s.scanned], s.scanned = here, s.scanned+1; s.scanned < len(s.scan) {
		s.q, goesOn = scanAt[s.scanned]*s.end, true
	}
	for ; !goesOn && s.valley < len(s.scan); s.valley++ {
		left, here, right := s.scan[max(s.valley-1, 0)], s.scan[s.valley], s.scan[min(s.valley+1, len(s.scan)-1)]
		if here.loss <= left.loss && here.loss <= right.loss {
			s.q, goesOn = s.descent.start(left, here, right)
		}
	}
	if s.n = s.leastN / (1 - s.q*s.q*s.q); s.n > s.MaxN {
		s.n = s.MaxN
	}
	return goesOn && s.end > 0
}

// descent is Brent's method. It stops when a parabola promises less than lossTolerance.
type descent struct {
	best, second, third point
	low, high           float64
	last, beforeLast    float64 // moves
	moves               int
	probing             bool // whether the loss falls inward from an end of the range
}

const golden, leastMove, lossTolerance = 0.3819660112501051, 1e-4, 2e-4

// start takes three known points with the lowest in the middle; at an end of
// the range, two of them are the same. It returns the next point to try, if any.
func (d *descent) start(left, best, right point) (at float64, goesOn bool) {
	width := right.at - left.at
	*d = descent{best: best, second: left, third: right, low: left.at, high: right.at, last: width, beforeLast: width, probing: left == best || right == best}
	if right.loss < left.loss {
		d.second, d.third = right, left
	}
	if d.probing {
		return best.at + math.Copysign(10*leastMove*width, left.at+right.at-2*best.at), true
	}
	return d.propose()
}

// step takes the point that was tried, and returns the next, if any.
func (d *descent) step(tried point) (at float64, goesOn bool) {
	better, above := tried.loss <= d.best.loss, tried.at > d.best.at
	switch {
	case d.probing && tried.loss >= d.best.loss:
		return 0, false
	case d.probing:
		d.best, d.probing = tried, false
		return d.propose()
	case better && above:
		d.low = d.best.at
	case better:
		d.high = d.best.at
	case above:
		d.high = tried.at
	default:
		d.low = tried.at
	}
	switch {
	case better:
		d.best, d.second, d.third = tried, d.best, d.second
	case tried.loss <= d.second.loss:
		d.second, d.third = tried, d.second
	case tried.loss <= d.third.loss:
		d.third = tried
	}
	return d.propose()
}

// propose returns the bottom of the parabola through the three best points, or a golden section where that is unsafe.
func (d *descent) propose() (at float64, goesOn bool) {
	best := d.best
	toSecond, toThird := d.second.at-best.at, d.third.at-best.at
	slopeSecond, slopeThird := (d.second.loss-best.loss)/toSecond, (d.third.loss-best.loss)/toThird
	curvature := (slopeThird - slopeSecond) / (toThird - toSecond)
	move := (toSecond - slopeSecond/curvature) / 2
	parabolic := curvature > 0 && best.at+move > d.low && best.at+move < d.high
	switch {
	case d.moves == 40 || d.high-d.low <= 4*leastMove:
		return 0, false
	case parabolic && d.moves > 1 && curvature*move*move < lossTolerance && d.third.loss-best.loss < 1000*lossTolerance:
		return 0, false
	case !parabolic || math.Abs(move) >= math.Abs(d.beforeLast)/2:
		if d.last = d.high - best.at; best.at-d.low > d.last {
			d.last = d.low - best.at
		}
		move = golden * d.last
	case math.Abs(move) < leastMove:
		move = math.Copysign(leastMove, d.low+d.high-2*best.at)
	}
	d.beforeLast, d.last, d.moves = d.last, move, d.moves+1
	return best.at + move, true
}
