package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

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
func spreadOf(examples []example, lead *Lead, history int, s Settings) Spread {
	const (
		enoughWeeks = 26 // of outcomes, to measure the size of errors by
		enoughRows  = 30
	)

	h := float64(lead.Weeks)
	result := Spread{Base: 0.05 + 0.08*h, Small: max(0.39-0.06*h, 0), Least: s.LeastSpread, Shape: heavyTails}
	if len(examples) == 0 {
		return result
	}

	errors := make([]float64, len(examples))
	sizes := make([]float64, len(examples))
	smallness := make([]float64, len(examples))
	for i := range examples {
		errors[i] = examples[i].change - lead.Change(&examples[i].terms)
		sizes[i] = math.Abs(errors[i])
		smallness[i] = examples[i].smallness
	}

	base, small := line(smallness, sizes, result.Small)
	seen := ramp(history-lead.Weeks, 0, enoughWeeks) * min(float64(len(examples))/enoughRows, 1)
	result.Base += seen * (base - result.Base)
	result.Small += seen * (small - result.Small)

	for i := range errors {
		errors[i] /= result.Size(smallness[i])
	}
	slices.Sort(errors)
	for i, level := range quantile.Levels {
		result.Shape[i] += lead.Trust * (quantileOf(errors, level) - result.Shape[i])
	}

	return result
}

// line fits y = base + slope·x by least squares. Where x hardly varies, it keeps the usual slope.
func line(x, y []float64, usualSlope float64) (base, slope float64) {
	const leastDeviation = 0.05

	slope = usualSlope
	if len(x) > 1 && stat.StdDev(x, nil) >= leastDeviation {
		_, slope = stat.LinearRegression(x, y, nil, false)
	}

	return stat.Mean(y, nil) - slope*stat.Mean(x, nil), slope
}

// quantileOf interpolates sorted values in a straight line, at the index level·(n − 1).
func quantileOf(sorted []float64, level float64) float64 {
	at := level * float64(len(sorted)-1)
	below := int(at)
	above := min(below+1, len(sorted)-1)

	return sorted[below] + (at-float64(below))*(sorted[above]-sorted[below])
}

// Calibration returns how large the errors of a place will be, as a multiple of σ and at most 1.
// It is for a nation, in which the errors of the parts cancel to some degree.
func (l *Lead) Calibration(panel *Panel, place terms.Place, s Settings) float64 {
	const (
		priorWeeks = 10   // with fewer than this, the place is mostly taken to be like the others
		optimism   = 1.15 // the weights were fitted to the very errors that the parts share, so those look too small
	)

	seen, expected := 0.0, 0.0
	examples := panel.examples([]terms.Place{place}, l.Weeks, s)
	for i := range examples {
		seen += math.Abs(examples[i].change - l.Change(&examples[i].terms))
		expected += l.Spread.Size(examples[i].smallness)
	}

	prior := priorWeeks * l.Spread.Size(place[0].Smallness)

	return min(1, optimism*(seen+prior)/(expected+prior))
}
