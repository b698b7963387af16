package model

import (
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/model/internal/daily"
)

// The paper's plan for its prior.
const (
	paperThreshold = 1000
	daysFitted     = 25 // after the date on which a location must be over the threshold
)

const (
	lowestThreshold = 10
	wantedFits      = 5 // enough for a covariance
)

// paperPriorUntil is the last day of the data behind the paper's prior.
var paperPriorUntil = data.NewDate(2020, 4, 26)

// PriorPlan says which outbreaks a prior is estimated from.
type PriorPlan struct {
	Threshold float64   // a location needs more cases than this, or to have had a higher rate
	On        data.Date // on this date
	Until     data.Date // its outbreak is fitted up to this one
	Without   []string  // codes of locations to leave out

	WithoutWaves []WaveDay // waves to leave out
}

// WaveDay names a wave by its location's code and any of its days.
type WaveDay struct {
	Code string
	Date data.Date
}

// DefaultPriorPlan returns the paper's plan, more than 1,000 cases 25 days
// before the end, for data up to a date. A zero date picks 2020-04-26, as the
// paper did, if that suits the data, and otherwise the early weeks of its outbreaks.
// For rates, the threshold is about half of what the median location reaches at its peak.
//
// Where the disease comes back, a zero date picks the last, and the threshold is for each wave.
func DefaultPriorPlan(s *data.Snapshot, until data.Date) PriorPlan {
	threshold := defaultThreshold(s)
	if until == 0 {
		until = defaultEnd(s, threshold)
	}
	if isByWave(s, until) {
		threshold = defaultWaveThreshold(s, until)
	}

	return PriorPlan{Threshold: threshold, On: until - daysFitted, Until: until}
}

// defaultEnd keeps to the paper's date for data that starts with the paper's outbreak, however long it goes on.
func defaultEnd(s *data.Snapshot, threshold float64) data.Date {
	_, last := s.Span()
	early := earlyEnd(s, threshold)

	isPapers := early == paperPriorUntil && !isByWave(s, early)
	if isPapers || !comesBack(s) {
		return early
	}

	return last
}

func defaultThreshold(s *data.Snapshot) float64 {
	_, last := s.Span()
	if s.Unit().IsRate() {
		return halfOfMedianPeak(s, last)
	}

	threshold := float64(paperThreshold)
	for threshold > lowestThreshold && !enoughOver(s, threshold, last) {
		threshold /= 10
	}

	return threshold
}

// halfOfMedianPeak is a rate from which an outbreak takes a few weeks to turn.
func halfOfMedianPeak(s *data.Snapshot, date data.Date) float64 {
	var peaks []float64
	for _, l := range s.All() {
		peaks = append(peaks, sizeBy(l, date))
	}

	return halfOfMedian(peaks)
}

// halfOfMedian has two digits, to be easy to read.
func halfOfMedian(peaks []float64) float64 {
	digits := strconv.FormatFloat(daily.SortedMedian(peaks)/2, 'g', 2, 64)
	half, _ := strconv.ParseFloat(digits, 64) // it reads whatever FormatFloat writes

	return half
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
	return len(partsOver(s, threshold, date)) >= min(wantedFits, len(s.Parts()))
}

func partsOver(s *data.Snapshot, threshold float64, date data.Date) []*data.Location {
	var over []*data.Location
	for _, l := range s.Parts() {
		if sizeBy(l, date) > threshold {
			over = append(over, l)
		}
	}

	return over
}

// sizeBy returns a location's total, or its highest rate, up to a date.
func sizeBy(l *data.Location, date data.Date) float64 {
	known := l.Series(l.Lead(date)).Until(date)
	if known.Unit.IsRate() && known.Len() > 0 {
		return slices.Max(known.Totals)
	}

	return known.Latest(date)
}
