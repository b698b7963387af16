package score

import "math"

// logScale adds up the terms of a WIS on ln(value + 1). Logarithms would be most of the cost of scoring, so
// a width takes one, of its ends' ratio, and all the misses share one, of the product of their ratios.
type logScale struct {
	observed float64 // plus 1
	sum      float64
	misses   float64 // the product of the ratios that are not yet in the sum
}

// plusOne returns what the logarithm is taken of. A negative value, which is a correction, counts as 0.
func plusOne(value float64) float64 {
	if value < 0 {
		return 1
	}
	return value + 1
}

func newLogScale(observed float64) logScale { return logScale{observed: plusOne(observed), misses: 1} }

// addInterval adds (α/2)·IS(α), which is (α/2)·width + miss.
func (l *logScale) addInterval(low, high, alpha float64) {
	low, high = plusOne(low), plusOne(high)
	l.sum += alpha / 2 * math.Log(high/low)

	if l.observed < low {
		l.addMiss(low / l.observed)
	} else if l.observed > high {
		l.addMiss(l.observed / high)
	}
}

func (l *logScale) addMiss(ratio float64) {
	product := l.misses * ratio
	if product > math.MaxFloat64 {
		l.sum += math.Log(ratio)
	} else {
		l.misses = product
	}
}

// addMedian adds half of the median's error.
func (l *logScale) addMedian(median float64) {
	l.sum += math.Abs(math.Log(plusOne(median)/l.observed)) / 2
}

func (l *logScale) total() float64 { return l.sum + math.Log(l.misses) }
