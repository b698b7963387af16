package icc

import "math"

// Exact returns the curve with the least loss.
//
// For a fixed N the curve is linear in β, γ and δ = −N·γ·ln κ, so the best of
// those come from a linear solve. What is left is a search in one dimension: a
// short scan for the right valley, then Brent's method.
func (p *Problem) Exact() Curve {
	var s search
	s.start(p)
	for goesOn := true; goesOn; {
		goesOn = s.step(s.solve(s.n))
	}
	return s.best
}

// ExactAll is [Problem.Exact] for problems with the same number of days, and
// faster where the processor has vector instructions. Its curves may differ from
// Exact's by rounding, and none depends on the other problems.
func ExactAll(problems []Problem) []Curve {
	curves := make([]Curve, len(problems))
	if len(problems) > 0 {
		exactAll(problems, curves)
	}
	return curves
}

func exactOneByOne(problems []Problem, curves []Curve) {
	for i := range problems {
		curves[i] = problems[i].Exact()
	}
}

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
	precision symmetric
	pivot     float64
	leastN    float64
	moments   [5]float64 // Σ w·tⁱ
	counted   [3]float64 // Σ w·y·tⁱ
	squares   float64    // Σ w·y², and the prior's μ·B⁻¹·μᵀ
	pullBeta  float64    // B⁻¹·μ
	pullGamma float64
}

func (s *profile) prepare(p *Problem) {
	s.Problem, s.precision, s.pivot = p, p.Prior.precision(), p.Before[0]
	for _, before := range p.Before {
		if before > s.pivot {
			s.pivot = before
		}
	}
	s.leastN = max(p.MinN, s.pivot*(1+1e-9), 1e-3)
	var m0, m1, m2, m3, m4, y0, y1, y2, yy float64
	for k, before := range p.Before {
		t, w, y := s.pivot-before, p.Weights[k], p.Counts[k]
		wt, wy := w*t, w*y
		m0, m1, m2, m3, m4 = m0+w, m1+wt, m2+wt*t, m3+wt*t*t, m4+wt*t*t*t
		y0, y1, y2, yy = y0+wy, y1+wy*t, y2+wy*t*t, yy+wy*y
	}
	s.moments, s.counted = [5]float64{m0, m1, m2, m3, m4}, [3]float64{y0, y1, y2}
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

type solution struct{ beta, gamma, logKappa, loss float64 }

// solve returns the best curve for one N.
func (s *profile) solve(n float64) solution {
	room := n - s.pivot
	perRoom, perN := 1/room, 1/n
	var logs, logsT, logsLogs, logsY float64
	weights, counts := s.Weights[:len(s.Before)], s.Counts[:len(s.Before)]
	for k, before := range s.Before {
		v := n - before
		log := tableLog(v * perRoom)
		wvl := weights[k] * v * log
		term := wvl * v
		logs, logsT, logsLogs, logsY = logs+term, logsT+term*(s.pivot-before), logsLogs+term*log, logsY+wvl*counts[k]
	}
	m, y := &s.moments, &s.counted
	ones, onesT := (room*m[0]+2*m[1])*room+m[2], (room*m[1]+2*m[2])*room+m[3]
	onesTT, onesY, tY := (room*m[2]+2*m[3])*room+m[4], room*y[0]+y[1], room*y[1]+y[2]
	slack := 1 / ones
	meanT, meanLog, meanY := onesT*slack, logs*slack, onesY*slack
	q := quadratic{
		h: symmetric{
			s.precision.bb + (onesTT-onesT*meanT)*perN*perN,
			s.precision.bg - (logsT-logs*meanT)*perN,
			s.precision.gg + logsLogs - logs*meanLog,
		},
		pullBeta: s.pullBeta - (tY-onesY*meanT)*perN, pullGamma: s.pullGamma + logsY - logs*meanY,
		rest:     s.squares - onesY*meanY,
		meanBeta: (s.pivot - meanT) * perN, meanGamma: tableLog(room*perN) + meanLog, meanCount: meanY, slack: slack,
	}
	if s.Anchored {
		return q.minimum(true, 0, s.MaxR0)
	}
	best := q.minimum(false, 0, s.MaxR0)
	best.logKappa = q.meanGamma + (best.beta*q.meanBeta-q.meanCount)/best.gamma
	if limit := s.MaxLogKappa; limit > 0 && math.Abs(best.logKappa) > limit {
		return q.minimum(true, math.Copysign(limit, best.logKappa), s.MaxR0)
	}
	return best
}

// minimum solves the 2×2 system. A fixed κ enters as one more observation
// (Sherman–Morrison), which keeps its huge weight out of the determinant.
func (q *quadratic) minimum(fixed bool, logKappa, maxR0 float64) solution {
	h := q.h
	perDet := 1 / (h.bb*h.gg - h.bg*h.bg)
	beta, gamma := (h.gg*q.pullBeta-h.bg*q.pullGamma)*perDet, (h.bb*q.pullGamma-h.bg*q.pullBeta)*perDet
	loss := q.rest - beta*q.pullBeta - gamma*q.pullGamma
	if fixed {
		a, b := q.meanBeta, q.meanGamma-logKappa
		towardBeta, towardGamma := (h.gg*a-h.bg*b)*perDet, (h.bb*b-h.bg*a)*perDet
		miss := q.meanCount - beta*a - gamma*b
		gain := miss / (q.slack + a*towardBeta + b*towardGamma)
		beta, gamma, loss = beta+gain*towardBeta, gamma+gain*towardGamma, loss+gain*miss
	}
	if beta > 0 && beta <= maxR0*gamma && perDet > 0 {
		return solution{beta, gamma, logKappa, loss}
	}
	// The allowed (β, γ) form a cone, so the minimum lies on one of its two edges.
	low, high := q.onRay(tiny, fixed, logKappa), q.onRay(maxR0*(1-1e-12), fixed, logKappa)
	if low.loss < high.loss {
		return low
	}
	return high
}

// tiny stands in for 0 where β and γ must be positive.
const tiny = 1e-9

// onRay returns the minimum along β = r0·γ.
func (q *quadratic) onRay(r0 float64, fixed bool, logKappa float64) solution {
	curvature, pull := q.h.form(r0, 1), r0*q.pullBeta+q.pullGamma
	var slope, weight float64
	if fixed {
		slope, weight = r0*q.meanBeta+q.meanGamma-logKappa, 1/q.slack
	}
	gamma := (pull + weight*slope*q.meanCount) / (curvature + weight*slope*slope)
	if !(gamma > tiny) || math.IsInf(gamma, 0) {
		gamma = tiny
	}
	miss := gamma*slope - q.meanCount
	return solution{r0 * gamma, gamma, logKappa, q.rest + gamma*(gamma*curvature-2*pull) + weight*miss*miss}
}

func (s *profile) curve(n float64) Curve {
	best := s.solve(n)
	return Curve{best.beta, best.gamma, n, best.logKappa}
}
