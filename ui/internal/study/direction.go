package study

import (
	"math"

	"epicovda/data"
	"epicovda/model"
)

// Direction is which way a week lies from the last one. Its values are the words on screen.
type Direction string

// The directions.
const (
	Rising  Direction = "rising"
	Steady  Direction = "steady"
	Falling Direction = "falling"
)

const (
	steadyShare      = 0.1 // a smaller change of the last week's value is steady
	steadyDeviations = 2   // so is one within that many standard deviations of a Poisson count
	leastSteadyCount = 2   // and one of that many, where the last count is 0
)

// Course is the likeliest direction of a forecast, and the chance of each.
type Course struct {
	Direction   Direction
	Probability float64 // of that direction; at most 0.99, where the quantiles end

	Rising, Steady, Falling float64 // they add up to 1
}

// Course returns that of a week ahead, from 1. It is false where [Place.WhyNoCourse] has a reason.
func (p *Place) Course(week int) (Course, bool) {
	if p.WhyNoCourse() != "" {
		return Course{}, false
	}
	return CourseOf(p.Last(), p.Ahead[week-1], p.Location.Cases.Unit), true
}

// WhyNoCourse is the one rule for withholding a direction, which takes a forecast and a sound last week to start from.
// It is "" if the place has both.
func (p *Place) WhyNoCourse() string {
	switch {
	case p.Ahead == nil:
		return "no forecast"
	case p.Last() < 0:
		return "a correction"
	case p.HasOddEnd:
		return "odd last reports"
	case math.IsNaN(p.Last()):
		return "no whole week since"
	}
	return ""
}

// SteadyBand returns the lowest and the highest value that count as steady after a week's.
// They lie 10% from it; for a count at least 2√count and at least 2, and are whole.
func SteadyBand(last float64, unit data.Unit) (low, high float64) {
	last = max(last, 0)

	reach := steadyShare * last
	if unit.IsRate() {
		return last - reach, last + reach
	}

	reach = max(reach, steadyDeviations*math.Sqrt(last), leastSteadyCount)
	return max(math.Ceil(last-reach), 0), math.Floor(last + reach)
}

// CourseOf says where a week's quantiles lie against the [SteadyBand] of the last week's value.
func CourseOf(last float64, week model.Quantiles, unit data.Unit) Course {
	low, high := SteadyBand(last, unit)
	if !unit.IsRate() { // a whole count stands for all that rounds to it
		low -= 0.5
		high += 0.5
	}

	c := Course{Direction: Steady}
	c.Rising = 1 - shareUpTo(high, week)
	if low > 0 {
		c.Falling = shareUpTo(math.Nextafter(low, 0), week)
	}
	c.Steady = 1 - c.Rising - c.Falling

	c.Probability = c.Steady
	if c.Rising > c.Probability {
		c.Direction, c.Probability = Rising, c.Rising
	}
	if c.Falling > c.Probability {
		c.Direction, c.Probability = Falling, c.Falling
	}
	return c
}

// shareUpTo returns the chance of at most a value, on straight lines between the quantiles.
// Beyond them it stays at the first or the last level.
func shareUpTo(value float64, q model.Quantiles) float64 {
	levels := model.Levels()
	if value < q[0] {
		return levels[0]
	}

	for i := 1; i < len(q); i++ {
		if value < q[i] {
			return levels[i-1] + (levels[i]-levels[i-1])*(value-q[i-1])/(q[i]-q[i-1])
		}
	}
	return levels[len(levels)-1]
}
