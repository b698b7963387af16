package icc

import "math"

// profile is the least loss as a function of N.
//
// Cases are measured back from the largest, the pivot: tₖ = pivot − Cₖ ≥ 0. With
// room = N − pivot and vₖ = room + tₖ, the curve is
//
//	I(Cₖ) = vₖ·(level − β·tₖ/N + γ·ln(vₖ/room))
//
// where level takes up δ. These columns stay well apart even over three days.
type profile struct {
	*Problem
	precision symmetric // B⁻¹
	pivot     float64
	leastN    float64

	// The sums that do not depend on N, with weights w and counts y.
	moments             [5]float64 // Σ w·tⁱ
	countMoments        [3]float64 // Σ w·y·tⁱ
	squares             float64    // Σ w·y², and the prior's μ·B⁻¹·μᵀ
	pullBeta, pullGamma float64    // B⁻¹·μ
}

// prepare works out all that does not depend on N.
func (s *profile) prepare(p *Problem) {
	// These keep room positive, also where there are no cases yet.
	const (
		leastRoom = 1e-9 // as a share of the pivot
		smallestN = 1e-3
	)

	s.Problem = p
	s.precision = p.Prior.precision()

	s.pivot = p.Before[0]
	for _, before := range p.Before {
		if before > s.pivot {
			s.pivot = before
		}
	}
	s.leastN = max(p.MinN, s.pivot*(1+leastRoom), smallestN)

	// Single variables stay in registers, which the elements of an array do not.
	var m0, m1, m2, m3, m4, y0, y1, y2, yy float64
	for k, before := range p.Before {
		t := s.pivot - before
		w, y := p.Weights[k], p.Counts[k]
		wt, wy := w*t, w*y

		m0 += w
		m1 += wt
		m2 += wt * t
		m3 += wt * t * t
		m4 += wt * t * t * t

		y0 += wy
		y1 += wy * t
		y2 += wy * t * t
		yy += wy * y
	}
	s.moments = [5]float64{m0, m1, m2, m3, m4}
	s.countMoments = [3]float64{y0, y1, y2}

	s.squares = yy + s.precision.form(p.Prior.Beta, p.Prior.Gamma)
	s.pullBeta = s.precision.bb*p.Prior.Beta + s.precision.bg*p.Prior.Gamma
	s.pullGamma = s.precision.bg*p.Prior.Beta + s.precision.gg*p.Prior.Gamma
}

// quadratic is twice the loss at one N, as a function of θ = (β, γ), with level at its best:
//
//	θ·H·θᵀ − 2·θ·pull + rest
type quadratic struct {
	h                   symmetric
	pullBeta, pullGamma float64
	rest                float64

	// Fixing ln κ adds (β·meanBeta + γ·(meanGamma − ln κ) − meanCount)² / slack.
	meanBeta, meanGamma, meanCount, slack float64
}

// solution is the best curve for one N. Its loss is twice that of [Problem.Loss].
type solution struct{ beta, gamma, logKappa, loss float64 }

// solve returns the best curve for one N.
//
// The columns of the linear fit are v times each of 1, t and ln(v/room), and a
// sum is named after the two that it multiplies: logsT is Σ w·(v·log)·(v·t), and
// onesY is Σ w·(v·1)·y.
func (s *profile) solve(n float64) solution {
	room := n - s.pivot
	perRoom, perN := 1/room, 1/n

	// The sums with a logarithm need a pass over the days.
	var logs, logsT, logsLogs, logsY float64
	weights, counts := s.Weights[:len(s.Before)], s.Counts[:len(s.Before)] // spares the checks of bounds
	for k, before := range s.Before {
		v := n - before
		log := tableLog(v * perRoom)
		wvl := weights[k] * v * log
		term := wvl * v

		logs += term
		logsT += term * (s.pivot - before)
		logsLogs += term * log
		logsY += wvl * counts[k]
	}

	// The others are polynomials in room, since v = room + t.
	m, y := &s.moments, &s.countMoments
	ones := (room*m[0]+2*m[1])*room + m[2]
	onesT := (room*m[1]+2*m[2])*room + m[3]
	onesTT := (room*m[2]+2*m[3])*room + m[4]
	onesY := room*y[0] + y[1]
	tY := room*y[1] + y[2]

	// Taking each column's weighted mean out of it eliminates level.
	slack := 1 / ones
	meanT := onesT * slack
	meanLog := logs * slack
	meanY := onesY * slack
	q := quadratic{
		h: symmetric{
			bb: s.precision.bb + (onesTT-onesT*meanT)*perN*perN,
			bg: s.precision.bg - (logsT-logs*meanT)*perN,
			gg: s.precision.gg + logsLogs - logs*meanLog,
		},
		pullBeta:  s.pullBeta - (tY-onesY*meanT)*perN,
		pullGamma: s.pullGamma + logsY - logs*meanY,
		rest:      s.squares - onesY*meanY,
		meanBeta:  (s.pivot - meanT) * perN,
		meanGamma: tableLog(room*perN) + meanLog,
		meanCount: meanY,
		slack:     slack,
	}

	if s.Anchored {
		return q.minimum(kappaFixed, 0, s.MaxR0)
	}

	best := q.minimum(kappaFree, 0, s.MaxR0)
	best.logKappa = q.meanGamma + (best.beta*q.meanBeta-q.meanCount)/best.gamma
	if limit := s.MaxLogKappa; limit > 0 && math.Abs(best.logKappa) > limit {
		return q.minimum(kappaFixed, math.Copysign(limit, best.logKappa), s.MaxR0)
	}
	return best
}

// Whether a minimum is sought at a given ln κ.
const (
	kappaFixed = true
	kappaFree  = false
)

// tiny stands in for 0 where β and γ must be positive.
const tiny = 1e-9

// minimum solves the 2×2 system. A fixed κ enters as one more observation
// (Sherman–Morrison), which keeps its huge weight out of the determinant.
func (q *quadratic) minimum(fixed bool, logKappa, maxR0 float64) solution {
	const justInside = 1 - 1e-12 // so that rounding cannot lift β/γ over its bound

	h := q.h
	perDet := 1 / (h.bb*h.gg - h.bg*h.bg)
	beta := (h.gg*q.pullBeta - h.bg*q.pullGamma) * perDet
	gamma := (h.bb*q.pullGamma - h.bg*q.pullBeta) * perDet
	loss := q.rest - beta*q.pullBeta - gamma*q.pullGamma

	if fixed {
		// The observation is a·β + b·γ = meanCount.
		a, b := q.meanBeta, q.meanGamma-logKappa
		towardBeta := (h.gg*a - h.bg*b) * perDet
		towardGamma := (h.bb*b - h.bg*a) * perDet
		miss := q.meanCount - beta*a - gamma*b
		gain := miss / (q.slack + a*towardBeta + b*towardGamma)

		beta += gain * towardBeta
		gamma += gain * towardGamma
		loss += gain * miss
	}

	if allowsRates(beta, gamma, maxR0) && perDet > 0 {
		return solution{beta, gamma, logKappa, loss}
	}

	// The allowed (β, γ) form a cone, so the minimum lies on one of its two edges.
	low := q.onRay(tiny, fixed, logKappa)
	high := q.onRay(maxR0*justInside, fixed, logKappa)
	if low.loss < high.loss {
		return low
	}
	return high
}

// onRay returns the minimum along β = r0·γ.
func (q *quadratic) onRay(r0 float64, fixed bool, logKappa float64) solution {
	curvature := q.h.form(r0, 1)
	pull := r0*q.pullBeta + q.pullGamma

	// A fixed κ is the observation slope·γ = meanCount.
	var slope, weight float64
	if fixed {
		slope = r0*q.meanBeta + q.meanGamma - logKappa
		weight = 1 / q.slack
	}

	gamma := (pull + weight*slope*q.meanCount) / (curvature + weight*slope*slope)
	if !(gamma > tiny) || math.IsInf(gamma, 0) { // true for NaN too
		gamma = tiny
	}

	miss := gamma*slope - q.meanCount
	loss := q.rest + gamma*(gamma*curvature-2*pull) + weight*miss*miss
	return solution{r0 * gamma, gamma, logKappa, loss}
}

// curve returns the best curve for one N.
func (s *profile) curve(n float64) Curve { return s.solve(n).curve(n) }

// curve returns the solution with the N for which it was found.
func (s solution) curve(n float64) Curve {
	return Curve{Beta: s.beta, Gamma: s.gamma, N: n, LogKappa: s.logKappa}
}
