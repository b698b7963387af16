package backtest

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/model"
)

// highLevel is the level at which a central 95% interval ends.
const highLevel = 0.975

// weekSums are the sums of the forecasts that were made in one week.
type weekSums struct {
	week int
	pairedSums
}

// gauge measures the noise in a mean over some weeks. It depends on which weeks they are, and not on their scores.
//
// Neighbouring weeks are alike, so their scatter understates the noise in their mean. The slowest cosine waves
// through them vary about as much as the mean does, and almost independently of it and of each other. So k of them
// estimate its variance, with Student's t on k degrees of freedom: the equal-weighted cosine estimator.
// More waves narrow the interval, but faster ones see less of the noise. Taking √n of them is a compromise.
type gauge struct {
	waves [][]float64
	t     float64 // at highLevel

	// The variances of all the waves' amplitudes and of the plain sum, if overlap were all that weeks had in common.
	ofWaves, ofSum float64
}

// newGauge takes one week or more, in order.
func newGauge(weeks []weekSums) gauge {
	n := len(weeks)
	waves := int(math.Sqrt(float64(n)))

	g := gauge{
		t:     distuv.StudentsT{Sigma: 1, Nu: float64(waves)}.Quantile(highLevel),
		ofSum: overlapVariance(cosine(0, n), weeks),
	}
	for k := 1; k <= waves; k++ {
		wave := cosine(k, n)
		g.waves = append(g.waves, wave)
		g.ofWaves += overlapVariance(wave, weeks)
	}

	return g
}

// halfWidth returns half the width of a 95% interval for the mean of B − A. The weeks add up to all.
func (g gauge) halfWidth(weeks []weekSums, all pairedSums) float64 {
	// A week weighs as much as it has forecasts.
	mean := (all.b - all.a) / all.count
	residuals := make([]float64, len(weeks))
	for i, w := range weeks {
		residuals[i] = w.b - w.a - mean*w.count
	}

	var seen float64
	for _, wave := range g.waves {
		amplitude := floats.Dot(wave, residuals)
		seen += amplitude * amplitude
	}

	// Over few weeks even the slowest waves vary less than the sum does. This scales them up by as much as overlap explains.
	varianceOfSum := seen / g.ofWaves * g.ofSum

	return g.t * math.Sqrt(varianceOfSum) / all.count
}

// cosine returns k half periods of a cosine, at the middles of n equal steps.
func cosine(k, n int) []float64 {
	wave := make([]float64, n)
	for i := range wave {
		wave[i] = math.Cos(math.Pi * float64(k) * (float64(i) + 0.5) / float64(n))
	}

	return wave
}

// overlapVariance returns the variance of a weighted sum of weeks, if each has a variance of 1
// and two are correlated by the share of their forecast weeks that they have in common.
func overlapVariance(weights []float64, weeks []weekSums) (variance float64) {
	for i := range weeks {
		variance += weights[i] * weights[i]

		for j := i + 1; j < len(weeks) && weeks[j].week < weeks[i].week+model.Horizons; j++ {
			shared := 1 - float64(weeks[j].week-weeks[i].week)/model.Horizons
			variance += 2 * shared * weights[i] * weights[j]
		}
	}

	return variance
}
