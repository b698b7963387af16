// Package icc is about incidence-versus-cumulative-cases curves: the curve of
// the SIR model, solvers that fit it to counts, EpiGro's fits, and SIR
// simulations. Time is in days, and counts are people.
package icc

import "math"

// Curve is the daily incidence of an SIR outbreak as a function of its cumulative cases C:
//
//	I(C) = (β·C + N·γ·(ln(1 − C/N) − ln κ)) · (1 − C/N)
//
// It holds ln κ because κ itself under- and overflows in real fits.
type Curve struct {
	Beta     float64 // contact rate, per day
	Gamma    float64 // removal rate, per day
	N        float64 // people involved in the outbreak
	LogKappa float64 // 0 for an outbreak that starts from next to no cases
}

// R0 returns the basic reproduction number β/γ.
func (c Curve) R0() float64 { return c.Beta / c.Gamma }

// At returns I(C). It is negative where the outbreak cannot be, and 0 for C ≥ N.
func (c Curve) At(cases float64) float64 {
	if cases >= c.N {
		return 0
	}

	share := cases / c.N
	return (c.Beta*cases + c.N*c.Gamma*(math.Log1p(-share)-c.LogKappa)) * (1 - share)
}

// mostInfected returns the C at which I(C)/(1 − C/N), which is concave, is largest.
func (c Curve) mostInfected() float64 { return max(0, c.N*(1-1/c.R0())) }

// FinalSize returns the largest C at which the incidence falls to 0, or 0 if it is never positive.
func (c Curve) FinalSize() float64 {
	const bisections = 60 // more than the 53 bits of a float64

	low, high := c.mostInfected(), c.N
	if c.At(low) <= 0 {
		return 0
	}

	for range bisections {
		middle := (low + high) / 2
		if c.At(middle) > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// Peak returns the C at which the incidence is largest, and that incidence.
func (c Curve) Peak() (cases, incidence float64) {
	const trisections = 80 // each keeps two thirds of the range, which leaves 1e-14 of it

	low, high := 0.0, c.mostInfected()
	for range trisections {
		left := (2*low + high) / 3
		right := (low + 2*high) / 3
		if c.At(left) < c.At(right) {
			low = left
		} else {
			high = right
		}
	}
	return low, max(0, c.At(low))
}

// Variance returns the variance of the incidence of a stochastic SIR outbreak
// at the moment when it has C cases, for large N and κ = 1 (Sahneh et al., 2021):
//
//	N·β²·(−ln(1 − c)/R0 + c/(R0²·(1 − c)))·(1 − c)²   with c = C/N
func (c Curve) Variance(cases float64) float64 {
	if cases <= 0 || cases >= c.N {
		return 0
	}

	share := cases / c.N
	rest := 1 - share
	r0 := c.R0()
	return c.N * c.Beta * c.Beta * (-math.Log1p(-share)/r0 + share/(r0*r0*rest)) * rest * rest
}
