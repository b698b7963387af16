package spread

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
)

// width is a relative error on either side of the centre.
type width struct {
	above, below float64
}

// changeCushion is added to each week's count, so that a few cases more or less are no change.
const changeCushion = 10

// expectedWidth is the error to expect at scaleLead, before any is seen. Change
// in either direction widens the lower side: growth ends, and declines go on.
func expectedWidth(fitted []float64, scale float64) width {
	change := weeklyGrowth(fitted, daily.Week, changeCushion)

	return width{above: scale, below: math.Hypot(scale, change/2)}
}

const (
	// The error grows in a straight line: from atOnce of the scale, by growthToLead more over scaleLead days.
	scaleLead    = 14
	atOnce       = 0.7
	growthToLead = 0.3

	// Counts scatter by countingNoise times a Poisson count's variance. countingCushion keeps that finite at 0.
	countingNoise   = 2
	countingCushion = 3
)

// over returns the width for a sum over the days from one lead to another:
//
//	√((width·(0.7 + 0.3·middle day/14))² + 2/(sum + 3))
func (w width) over(from, to int, sum float64) width {
	byLead := atOnce + growthToLead*float64(from+to)/2/scaleLead
	counting := countingNoise / (sum + countingCushion)

	return width{
		above: math.Sqrt(w.above*w.above*byLead*byLead + counting),
		below: math.Sqrt(w.below*w.below*byLead*byLead + counting),
	}
}

// weeklyGrowth returns ln of the last days' sum over the sum of the same days a week before, each plus a cushion.
func weeklyGrowth(counts []float64, days int, cushion float64) float64 {
	now := floats.Sum(daily.Last(counts, days))
	before := floats.Sum(daily.Last(daily.WithoutLast(counts, daily.Week), days))

	return math.Log((daily.Positive(now) + cushion) / (daily.Positive(before) + cushion))
}
