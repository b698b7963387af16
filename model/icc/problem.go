package icc

import "math"

// Prior is a bivariate normal distribution of (β, γ).
type Prior struct {
	Beta, Gamma     float64 // means
	BetaSD, GammaSD float64
	Correlation     float64 // strictly between −1 and 1
}

// Covariance returns the matrix B.
func (p Prior) Covariance() [2][2]float64 {
	both := p.Correlation * p.BetaSD * p.GammaSD
	return [2][2]float64{{p.BetaSD * p.BetaSD, both}, {both, p.GammaSD * p.GammaSD}}
}

// Point maps two independent standard normal numbers to a draw of (β, γ).
func (p Prior) Point(z1, z2 float64) (beta, gamma float64) {
	correlated := p.Correlation*z1 + math.Sqrt(1-p.Correlation*p.Correlation)*z2
	return p.Beta + p.BetaSD*z1, p.Gamma + p.GammaSD*correlated
}

// symmetric is a 2×2 matrix over (β, γ).
type symmetric struct{ bb, bg, gg float64 }

// form returns (b, g)·M·(b, g)ᵀ.
func (m symmetric) form(b, g float64) float64 { return m.bb*b*b + 2*m.bg*b*g + m.gg*g*g }

// precision returns B⁻¹, which is 0 for the zero Prior.
func (p Prior) precision() symmetric {
	if p.BetaSD == 0 {
		return symmetric{}
	}

	both := p.BetaSD * p.GammaSD
	scale := 1 / (both * both * (1 - p.Correlation*p.Correlation))
	return symmetric{
		bb: scale * p.GammaSD * p.GammaSD,
		bg: -scale * p.Correlation * both,
		gg: scale * p.BetaSD * p.BetaSD,
	}
}

// Problem is one assimilation: find the curve with the least
//
//	½ Σₖ wₖ·(Countsₖ − I(Beforeₖ))²  +  ½ ((β, γ) − μ)·B⁻¹·((β, γ) − μ)ᵀ
//
// where β, γ > 0 and the bounds hold. The three slices have one length, at least 1.
type Problem struct {
	Before  []float64 // cumulative cases before each day
	Counts  []float64 // each day's cases
	Weights []float64 // 1/σ² for each day
	Prior   Prior     // the zero Prior has no pull

	MinN, MaxN  float64 // MinN is at least the largest of Before
	MaxR0       float64
	MaxLogKappa float64 // bound on |ln κ|; 0 for none
	Anchored    bool    // κ is fixed at 1
}

// allows tells whether a curve keeps all the bounds.
func (p *Problem) allows(c Curve) bool {
	return c.Beta > 0 && c.Gamma > 0 && c.Beta <= p.MaxR0*c.Gamma &&
		c.N >= p.MinN && c.N <= p.MaxN &&
		p.allowsKappa(c.LogKappa)
}

func (p *Problem) allowsKappa(logKappa float64) bool {
	return p.MaxLogKappa == 0 || math.Abs(logKappa) <= p.MaxLogKappa
}

// allowsRates tells whether 0 < β ≤ maxR0·γ.
func allowsRates(beta, gamma, maxR0 float64) bool { return beta > 0 && beta <= maxR0*gamma }

// Loss returns the quantity to minimise, or +Inf outside the bounds.
func (p *Problem) Loss(c Curve) float64 {
	if !p.allows(c) {
		return math.Inf(1)
	}

	sum := p.Prior.precision().form(c.Beta-p.Prior.Beta, c.Gamma-p.Prior.Gamma)
	for k, before := range p.Before {
		miss := p.Counts[k] - c.At(before)
		sum += p.Weights[k] * miss * miss
	}
	return sum / 2
}
