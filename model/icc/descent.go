package icc

import "math"

const (
	goldenSection = 0.3819660112501051 // (3 − √5)/2
	leastMove     = 1e-4               // in q, which runs from 0 to at most 1
	probeMove     = 10 * leastMove     // from an end of the range, as a share of the valley's width
	maxMoves      = 40                 // twice what golden sections alone need to reach leastMove

	// A descent ends when a parabola promises less than lossTolerance, which is a
	// likelihood within 0.01%. It is trusted only if its points lie within trustedRise.
	lossTolerance = 2e-4
	trustedRise   = 1000 * lossTolerance
)

// descent is Brent's method for the bottom of one valley.
type descent struct {
	best, second, third point   // the lowest so far
	low, high           float64 // the bottom lies between these
	last, beforeLast    float64 // moves
	moves               int
	probing             bool // it is testing whether the loss falls inward from an end of the range
}

// start takes three known points with the lowest in the middle; at an end of
// the range, two of them are the same. It returns the next point to try, if any.
func (d *descent) start(left, best, right point) (at float64, more bool) {
	width := right.at - left.at
	*d = descent{
		best:       best,
		second:     left,
		third:      right,
		low:        left.at,
		high:       right.at,
		last:       width,
		beforeLast: width,
		probing:    left == best || right == best,
	}
	if right.loss < left.loss {
		d.second, d.third = right, left
	}

	if d.probing {
		inward := left.at + right.at - 2*best.at
		return best.at + math.Copysign(probeMove*width, inward), true
	}
	return d.propose()
}

// step takes the point that was tried, and returns the next, if any.
func (d *descent) step(tried point) (at float64, more bool) {
	if d.probing {
		if tried.loss >= d.best.loss {
			return 0, false // the end of the range is the bottom
		}
		d.best = tried
		d.probing = false
		return d.propose()
	}

	// The worse of the tried point and the best becomes a bound.
	better := tried.loss <= d.best.loss
	above := tried.at > d.best.at
	switch {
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
func (d *descent) propose() (at float64, more bool) {
	if d.moves == maxMoves || d.high-d.low <= 4*leastMove {
		return 0, false
	}

	best := d.best
	toSecond := d.second.at - best.at
	toThird := d.third.at - best.at
	slopeSecond := (d.second.loss - best.loss) / toSecond
	slopeThird := (d.third.loss - best.loss) / toThird
	curvature := (slopeThird - slopeSecond) / (toThird - toSecond)
	move := (toSecond - slopeSecond/curvature) / 2

	hasBottom := curvature > 0 && best.at+move > d.low && best.at+move < d.high
	promised := curvature * move * move
	if hasBottom && d.moves > 1 && promised < lossTolerance && d.third.loss-best.loss < trustedRise {
		return 0, false
	}

	// Parabolas converge only while their moves halve every second time.
	if !hasBottom || math.Abs(move) >= math.Abs(d.beforeLast)/2 {
		d.last = d.toFartherBound()
		move = goldenSection * d.last
	} else if math.Abs(move) < leastMove {
		move = math.Copysign(leastMove, d.low+d.high-2*best.at)
	}

	d.beforeLast, d.last = d.last, move
	d.moves++
	return best.at + move, true
}

// toFartherBound returns the move from the best point to the farther of low and high.
func (d *descent) toFartherBound() float64 {
	if d.best.at-d.low > d.high-d.best.at {
		return d.low - d.best.at
	}
	return d.high - d.best.at
}
