package data

import "math"

// Unit is what the values of a series are.
type Unit int

// The units. All but Count are rates: each value stands for its own period, and
// is never rounded, accumulated or added over places.
const (
	Count     Unit = iota
	Share          // from 0 to 1
	Percent        // from 0 to 100
	OtherRate      // with no upper bound, such as cases per 100,000 people
)

// String returns count, share, percent or rate.
func (u Unit) String() string { return [...]string{"count", "share", "percent", "rate"}[u] }

// IsRate tells whether the values are anything but counts.
func (u Unit) IsRate() bool { return u != Count }

// Max returns the largest value that the unit allows, or +Inf.
func (u Unit) Max() float64 {
	switch u {
	case Share:
		return 1
	case Percent:
		return 100
	}

	return math.Inf(1)
}
