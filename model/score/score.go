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

// levelTolerance is how far apart two quantile levels may be and still count as
// one. Decimal levels are not exact in binary: 1 − 2·0.35 is not quite 0.3.
const levelTolerance = 1e-9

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
	LogWIS        float64 // the WIS of ln(value + 1), with negative values as 0

	has, covers uint16 // a bit for each interval
}

// Covers tells whether an interval held the observation, bounds included, and
// whether the prediction has that interval.
func (s Score) Covers(interval int) (covers, has bool) {
	return s.covers>>interval&1 == 1, s.has>>interval&1 == 1
}

// Of scores a prediction, and multiplies all scores but LogWIS by scale. It is false for a
// prediction without a median. With the K central intervals that its levels form,
//
//	WIS = (|y − median|/2 + Σ (α/2)·IS(α)) / (K + ½)
func Of(p data.Prediction, observed, scale float64) (s Score, ok bool) {
	// The median is an interval with α = 1 and no width. Its interval score is
	// 2·|y − median|, and a quarter of that is its term in the WIS.
	const medianWeight = 0.25

	s.IntervalScore = math.NaN()
	var sum Parts
	logs := newLogScale(observed)
	divisor := 0.5 // K + ½
	interval := Intervals - 1

	// Levels are paired from the outside in. One without a partner is skipped.
	low, high := 0, len(p.Levels)-1
	for low <= high {
		asymmetry := p.Levels[low] + p.Levels[high] - 1
		if asymmetry < -levelTolerance {
			low++
			continue
		}
		if asymmetry > levelTolerance {
			high--
			continue
		}

		lower, upper := p.Values[low], p.Values[high]
		if low == high {
			s.AbsoluteError = scale * math.Abs(observed-lower)
			sum.add(Interval(lower, upper, 1, observed), medianWeight)
			logs.addMedian(lower)
			ok = true
			break
		}

		alpha := 2 * p.Levels[low]
		parts := Interval(lower, upper, alpha, observed)
		sum.add(parts, alpha/2)
		logs.addInterval(lower, upper, alpha)
		divisor++

		for interval > 0 && Nominal(interval) > 1-alpha+levelTolerance {
			interval--
		}
		if math.Abs(Nominal(interval)-1+alpha) < levelTolerance {
			s.setCoverage(interval, lower <= observed && observed <= upper)
			if interval == Central95 {
				s.IntervalScore = scale * parts.Sum()
			}
		}

		low++
		high--
	}

	s.WIS.add(sum, scale/divisor)
	s.LogWIS = logs.total() / divisor
	return s, ok
}

// setCoverage records that the prediction has an interval, and whether that held the observation.
func (s *Score) setCoverage(interval int, covers bool) {
	s.has |= 1 << interval
	if covers {
		s.covers |= 1 << interval
	}
}
