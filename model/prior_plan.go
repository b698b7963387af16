package model

import (
	"epicovda/data"
	"epicovda/model/internal/daily"
)

// The paper's plan for its prior.
const (
	paperThreshold = 1000
	daysFitted     = 25 // after the date on which a location must be over the threshold
)

// paperPriorUntil is the last day of the data behind the paper's prior.
var paperPriorUntil = data.NewDate(2020, 4, 26)

// PriorPlan says which outbreaks a prior is estimated from.
type PriorPlan struct {
	Threshold float64   // a location needs more cases than this
	On        data.Date // on this date
	Until     data.Date // its outbreak is fitted up to this one
	Without   []string  // codes of locations to leave out
}

// DefaultPriorPlan returns the paper's plan, more than 1,000 cases 25 days
// before the end, for data up to a date. A zero date picks 2020-04-26, as the
// paper did, if that suits the data, and otherwise the early weeks of its outbreaks.
func DefaultPriorPlan(s *data.Snapshot, until data.Date) PriorPlan {
	const lowestThreshold = 10

	_, last := s.Span()
	threshold := float64(paperThreshold)
	for threshold > lowestThreshold && !enoughOver(s, threshold, last) {
		threshold /= 10
	}

	if until == 0 {
		until = earlyEnd(s, threshold)
	}

	return PriorPlan{Threshold: threshold, On: until - daysFitted, Until: until}
}

// earlyEnd returns the paper's date if it suits the data, and otherwise the first that does.
func earlyEnd(s *data.Snapshot, threshold float64) data.Date {
	first, last := s.Span()
	suits := func(until data.Date) bool { return enoughOver(s, threshold, until-daysFitted) }

	if paperPriorUntil <= last && suits(paperPriorUntil) {
		return paperPriorUntil
	}

	until := first + daysFitted
	for until < last && !suits(until) {
		until += daily.Week
	}

	return min(until, last)
}

// enoughOver tells whether enough parts for a covariance, or all that there are, have passed a threshold by a date.
func enoughOver(s *data.Snapshot, threshold float64, date data.Date) bool {
	const wanted = 5

	return len(partsOver(s, threshold, date)) >= min(wanted, len(s.Parts()))
}

func partsOver(s *data.Snapshot, threshold float64, date data.Date) []*data.Location {
	var over []*data.Location
	for _, l := range s.Parts() {
		if l.Series(l.Lead(date)).Latest(date) > threshold {
			over = append(over, l)
		}
	}

	return over
}
