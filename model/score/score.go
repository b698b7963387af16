// Package score measures quantile forecasts against what was observed. Lower scores are better.
package score

import (
	"math"

	"epicovda/data"
)

// Intervals is the number of central intervals whose coverage is counted.
const Intervals = 11

// Indexes of the two intervals that tables report.
const (
	Central50 = 4
	Central95 = 9
)

// Nominal returns the share that an interval is meant to cover: 0.1, 0.2 … 0.9, 0.95, 0.98.
func Nominal(interval int) float64 {
	return [Intervals]float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98}[interval]
}

// Parts are the three terms that add up to an interval score or a WIS.
type Parts struct {
	Dispersion      float64 // for the width
	Overprediction  float64 // for being too high
	Underprediction float64 // for being too low
}

// Sum returns the score.
func (p Parts) Sum() float64 { return p.Dispersion + p.Overprediction + p.Underprediction }

func (p *Parts) add(other Parts, weight float64) {
	p.Dispersion += weight * other.Dispersion
	p.Overprediction += weight * other.Overprediction
	p.Underprediction += weight * other.Underprediction
}

// Interval returns the score of a central (1 − α) interval [low, high]:
//
//	(high − low) + (2/α)·(low − y)₊ + (2/α)·(y − high)₊
func Interval(low, high, alpha, observed float64) Parts {
	parts := Parts{Dispersion: high - low}
	if observed < low {
		parts.Overprediction = 2 / alpha * (low - observed)
	} else if observed > high {
		parts.Underprediction = 2 / alpha * (observed - high)
	}
	return parts
}

// Score is how one prediction did.
type Score struct {
	AbsoluteError float64 // of the median
	IntervalScore float64 // of the 95% interval; NaN if the prediction has none
	WIS           Parts

	has, covers uint16 // a bit for each interval
}

// Covers tells whether an interval held the observation, bounds included, and whether the prediction has that interval.
func (s Score) Covers(interval int) (covers, has bool) {
	return s.covers>>interval&1 == 1, s.has>>interval&1 == 1
}

// Of scores a prediction, and multiplies the scores by scale. It is false for a
// prediction without a median. With the K central intervals that its levels form,
//
//	WIS = (|y − median|/2 + Σ (α/2)·IS(α)) / (K + ½)
func Of(p data.Prediction, observed, scale float64) (s Score, ok bool) {
	const near = 1e-9
	var sum Parts
	s.IntervalScore = math.NaN()
	weight, interval := 0.5, Intervals-1
	for low, high := 0, len(p.Levels)-1; low <= high; {
		switch off := p.Levels[low] + p.Levels[high] - 1; {
		case off < -near:
			low++
			continue
		case off > near:
			high--
			continue
		case low == high:
			s.AbsoluteError, ok = scale*math.Abs(observed-p.Values[low]), true
			sum.add(Interval(p.Values[low], p.Values[low], 1, observed), 0.25)
		default:
			alpha := 2 * p.Levels[low]
			parts := Interval(p.Values[low], p.Values[high], alpha, observed)
			sum.add(parts, alpha/2)
			weight++
			for interval > 0 && Nominal(interval) > 1-alpha+near {
				interval--
			}
			if math.Abs(Nominal(interval)-1+alpha) < near {
				if s.has |= 1 << interval; observed >= p.Values[low] && observed <= p.Values[high] {
					s.covers |= 1 << interval
				}
				if interval == Central95 {
					s.IntervalScore = scale * parts.Sum()
				}
			}
		}
		low, high = low+1, high-1
	}
	s.WIS.add(sum, scale/weight)
	return s, ok
}
