package icc

import "math"

// scanAt is where the search looks first, as shares of its range.
var scanAt = [...]float64{0, 0.2, 0.45, 0.7, 0.88, 1}

// search returns the curve with the least loss. It runs over q = ∛(1 − leastN/N),
// which resolves both a vast N and one that is nearly used up.
func (s *profile) search() (best Curve) {
	var least float64
	lossAt := func(q float64) float64 {
		n := min(s.leastN/(1-q*q*q), max(s.MaxN, s.leastN))
		found := s.solve(n)
		if found.loss < least || best.N == 0 || math.IsNaN(least) {
			best, least = Curve{found.beta, found.gamma, n, found.logKappa}, found.loss
		}
		return found.loss
	}
	if s.MaxN <= s.leastN {
		lossAt(0)
		return best
	}
	end := math.Cbrt(1 - s.leastN/s.MaxN)
	var scan [len(scanAt)]point
	for i, share := range scanAt {
		scan[i] = point{share * end, lossAt(share * end)}
	}
	for i, here := range scan {
		left, right := scan[max(i-1, 0)], scan[min(i+1, len(scan)-1)]
		if here.loss <= left.loss && here.loss <= right.loss {
			descend(lossAt, left, here, right)
		}
	}
	return best
}

type point struct{ at, loss float64 }

// descend is Brent's method, started from three known points with the lowest in
// the middle; at an end of the range, two of them are the same. It stops when a
// parabola promises less than lossTolerance. lossAt keeps the best point that it is shown.
func descend(lossAt func(float64) float64, left, best, right point) {
	const golden, step, lossTolerance = 0.3819660112501051, 1e-4, 2e-4
	if left == best || right == best {
		inward := best.at + math.Copysign(10*step*(right.at-left.at), left.at+right.at-2*best.at)
		probe := point{inward, lossAt(inward)}
		if probe.loss >= best.loss {
			return
		}
		best = probe
	}
	second, third := left, right
	if right.loss < left.loss {
		second, third = right, left
	}
	low, high := left.at, right.at
	last, beforeLast := high-low, high-low
	for i := 0; i < 40 && high-low > 4*step; i++ {
		toSecond, toThird := second.at-best.at, third.at-best.at
		slopeSecond, slopeThird := (second.loss-best.loss)/toSecond, (third.loss-best.loss)/toThird
		curvature := (slopeThird - slopeSecond) / (toThird - toSecond)
		move := (toSecond - slopeSecond/curvature) / 2
		parabolic := curvature > 0 && best.at+move > low && best.at+move < high
		if parabolic && i > 1 && curvature*move*move < lossTolerance && third.loss-best.loss < 1000*lossTolerance {
			break
		}
		if !parabolic || math.Abs(move) >= math.Abs(beforeLast)/2 {
			if last = high - best.at; best.at-low > last {
				last = low - best.at
			}
			move = golden * last
		} else if math.Abs(move) < step {
			move = math.Copysign(step, low+high-2*best.at)
		}
		beforeLast, last = last, move
		next := point{best.at + move, lossAt(best.at + move)}
		switch {
		case next.loss <= best.loss && move > 0:
			low = best.at
		case next.loss <= best.loss:
			high = best.at
		case move > 0:
			high = next.at
		default:
			low = next.at
		}
		switch {
		case next.loss <= best.loss:
			best, second, third = next, best, second
		case next.loss <= second.loss:
			second, third = next, second
		case next.loss <= third.loss:
			third = next
		}
	}
}
