package widen

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/report"
)

// The least that the members' variance counts for in ζ, as a share of their mean.
const (
	nearlyNothing = 1e-4 // only keeps members that agree almost exactly from inflating ζ without bound
	poisson       = 1
)

// zeta returns ζ, by which the members' variance falls short of the reports' own scatter:
//
//	ζ = max(MinZeta, scatter / max(variance, leastShare·mean))
//
// The mean and the variance are those of the first day's counts times the ratio.
func zeta(firstDay []float64, ratio, leastShare float64, r *report.Reports, s Settings) float64 {
	mean, variance := meanAndVariance(firstDay)
	if variance*ratio <= 0 {
		return s.MinZeta
	}

	own := max(ratio*ratio*variance, leastShare*ratio*mean)

	return max(s.MinZeta, scatter(r, s.ZetaDays)/own)
}

// scatter returns the paper's q: the variance of the smoothed minus the reported counts over the last days.
func scatter(r *report.Reports, days int) float64 {
	if days < 2 {
		return 0
	}

	smoothed := daily.Last(r.Smoothed, days)
	residuals := make([]float64, len(smoothed))
	floats.SubTo(residuals, smoothed, daily.Last(r.Cleaned, days))

	return stat.Variance(residuals, nil)
}

// meanAndVariance is several times faster than gonum's, and gives one value a variance of 0.
func meanAndVariance(values []float64) (mean, variance float64) {
	mean = floats.Sum(values) / float64(len(values))
	freedom := float64(max(len(values)-1, 1))

	// With two sums of squares, the processor overlaps the additions.
	var even, odd float64
	for ; len(values) >= 2; values = values[2:] {
		first := values[0] - mean
		second := values[1] - mean
		even += first * first
		odd += second * second
	}
	for _, last := range values {
		even += (last - mean) * (last - mean)
	}

	return mean, (even + odd) / freedom
}
