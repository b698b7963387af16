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

const (
	// changeCushion is added to each week's count, so that a few cases more or less are no change.
	changeCushion = 10

	// changeShare is how much of the last week's change counts as a further error on the lower side.
	changeShare = 0.5
)

// expectedWidth is the error to expect at scaleLead, before any is seen. Change
// in either direction widens the lower side: growth ends, and declines go on.
func expectedWidth(fitted []float64, scale float64) width {
	change := weeklyGrowth(fitted, daily.Week, changeCushion)

	return width{above: scale, below: math.Hypot(scale, changeShare*change)}
}

const (
	// scaleLead is how many days ahead the error is just the scale of the settings.
	scaleLead = 14

	// As a share of that scale, the error starts at atOnce, and grows by growthToLead every scaleLead days.
	atOnce       = 0.7
	growthToLead = 0.3

	// Counts scatter by countingNoise times a Poisson count's variance. countingCushion keeps that finite at 0.
	countingNoise   = 2
	countingCushion = 3
)

// over returns the width for a sum over the days [from, to) of the forecast:
//
//	√((width·(0.7 + 0.3·middle day/14))² + 2/(sum + 3))
func (w width) over(from, to int, sum float64) width {
	middleDay := float64(from+to) / 2
	byLead := atOnce + growthToLead*middleDay/scaleLead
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
