package fit

import (
	"math"

	"epicovda/model/icc"
	"epicovda/model/internal/random"
)

// EarlyPrior is what the model's first two versions believed beforehand.
type EarlyPrior struct {
	Rates icc.Prior // on β and γ
	N     float64   // the mean of N, as a multiple of the cases so far
	NSD   float64   // its standard deviation, likewise
	MinN  float64   // the multiple of the cases so far that a problem's MinN stands for
}

// normal is a normal prior whose mean a member has shifted by some standard deviations.
type normal struct {
	mean, deviation, shift float64
}

// penalty is the negative logarithm of the density, less its constant.
func (n normal) penalty(value float64) float64 {
	score := (value-n.mean)/n.deviation - n.shift

	return score * score / 2
}

// size returns the prior on N, which takes a member's third random number.
func (e EarlyPrior) size(p *icc.Problem, normals *random.Run) normal {
	cases := max(p.MinN/e.MinN, 1)

	return normal{mean: e.N * cases, deviation: e.NSD * cases, shift: normals[2]}
}

// onN is what version 1 adds to the prior on β and γ.
func (e EarlyPrior) onN(p *icc.Problem, normals *random.Run) func(icc.Curve) float64 {
	size := e.size(p, normals)

	return func(c icc.Curve) float64 { return size.penalty(c.N) }
}

// onR0AndBetaN is what version 2 has in place of a prior on β and γ: independent priors on
// R0 and β·N, with the means and variances that version 1's priors imply to first order.
func (e EarlyPrior) onR0AndBetaN(p *icc.Problem, normals *random.Run) func(icc.Curve) float64 {
	size := e.size(p, normals)

	// Standard deviations as shares of their means.
	beta := e.Rates.BetaSD / e.Rates.Beta
	gamma := e.Rates.GammaSD / e.Rates.Gamma
	ratio := math.Sqrt(beta*beta + gamma*gamma - 2*e.Rates.Correlation*beta*gamma)
	product := math.Hypot(beta, size.deviation/size.mean)

	meanR0 := e.Rates.Beta / e.Rates.Gamma
	meanBetaN := e.Rates.Beta * size.mean
	r0 := normal{mean: meanR0, deviation: meanR0 * ratio, shift: normals[0]}
	betaN := normal{mean: meanBetaN, deviation: meanBetaN * product, shift: size.shift}

	return func(c icc.Curve) float64 { return r0.penalty(c.R0()) + betaN.penalty(c.Beta*c.N) }
}
