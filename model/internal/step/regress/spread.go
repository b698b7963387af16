package regress

import (
	"math"

	"epicovda/model/internal/rank"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/spread"
	"epicovda/model/internal/step/terms"
)

// Spread describes the errors of a lead. Their mean size is σ = max(Base + Small·smallness, Least).
type Spread struct {
	Base, Small, Least float64
	Shape              quantile.Values // the quantiles of error / σ
}

// Size returns σ for counts of some smallness.
func (s *Spread) Size(smallness float64) float64 { return max(s.Base+s.Small*smallness, s.Least) }

// heavyTails is the shape of errors where there are too few to tell: Student's t with 5 degrees of freedom.
var heavyTails = spread.StudentsT(5)

// spreadOf measures the errors that a lead's weights make on the examples.
// Over a short history it leans on a rule of thumb.
func spreadOf(e *examples, lead *Lead, history int, s Settings) Spread {
	const (
		enoughWeeks = 26 // of outcomes, to measure the size of errors by
		enoughRows  = 30
	)

	h := float64(lead.Weeks)
	result := Spread{Base: 0.05 + 0.08*h, Small: max(0.39-0.06*h, 0), Least: s.LeastSpread, Shape: heavyTails}
	if e.len() == 0 {
		return result
	}

	errors := e.errors(&lead.Weights)
	sizes := make([]float64, len(errors))
	for i, err := range errors {
		sizes[i] = math.Abs(err)
	}

	base, small := line(e.smallness, sizes, result.Small)
	seen := ramp(history-lead.Weeks, 0, enoughWeeks) * min(float64(e.len())/enoughRows, 1)
	result.Base += seen * (base - result.Base)
	result.Small += seen * (small - result.Small)

	for i := range errors {
		errors[i] /= result.Size(e.smallness[i])
	}
	for i, measured := range rank.Select(errors, quantile.Levels[:]) {
		result.Shape[i] += lead.Trust * (measured - result.Shape[i])
	}

	return result
}

// line fits y = base + slope·x by least squares. Where x hardly varies, it keeps the usual slope.
func line(x, y []float64, usualSlope float64) (base, slope float64) {
	const leastDeviation = 0.05

	n := float64(len(x))
	var meanX, meanY, xx, xy float64
	for i := range x {
		meanX += x[i] / n
		meanY += y[i] / n
	}
	for i := range x {
		xx += (x[i] - meanX) * (x[i] - meanX)
		xy += (x[i] - meanX) * y[i]
	}

	slope = usualSlope
	if xx >= n*leastDeviation*leastDeviation {
		slope = xy / xx
	}

	return meanY - slope*meanX, slope
}

// Calibration returns how large the errors of a place will be, as a multiple of σ and at most 1.
// It is for a nation, in which the errors of the parts cancel to some degree.
func (l *Lead) Calibration(panel *Panel, place terms.Place, s Settings) float64 {
	const (
		priorWeeks = 10   // with fewer than this, the place is mostly taken to be like the others
		optimism   = 1.15 // the weights were fitted to the very errors that the parts share, so those look too small
	)

	e := panel.examples([]terms.Place{place}, l.Weeks, s)
	defer e.release()

	seen, expected := 0.0, 0.0
	for i, err := range e.errors(&l.Weights) {
		seen += math.Abs(err)
		expected += l.Spread.Size(e.smallness[i])
	}

	prior := priorWeeks * l.Spread.Size(place[0].Smallness)

	return min(1, optimism*(seen+prior)/(expected+prior))
}
