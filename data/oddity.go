package data

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Oddity is something in the reports that a forecaster should know about.
type Oddity struct {
	Location string `json:"location"`
	Kind     string `json:"kind"` // gap, correction, backlog, spike, weekly, stopped or total
	Date     Date   `json:"date"`
	Text     string `json:"text"`
}

// Oddities returns what is odd in a location's reports up to a date, oldest first.
func (s *Snapshot) Oddities(l *Location, until Date) []Oddity {
	var found []Oddity
	for _, m := range []Measure{Cases, Deaths} {
		series := l.Series(m).Until(until)
		if series.Len() < 2 || l.Role == Added {
			continue
		}
		note := func(kind string, date Date, text string) {
			found = append(found, Oddity{l.Code, kind, date, s.Label(m) + ": " + text})
		}
		findJumps(series, note)
		findSilences(series, until, note)
		if l.Role == Total {
			s.compareWithParts(series, m, note)
		}
	}
	slices.SortStableFunc(found, func(a, b Oddity) int { return cmp.Compare(a.Date, b.Date) })
	return found
}

type noteFunc func(kind string, date Date, text string)

// findJumps notes corrections, backlogs, and spikes that the next report takes back.
func findJumps(s Series, note noteFunc) {
	const neighbours, leastBacklog = 7, 20
	step := func(i int) float64 { return s.Totals[i] - s.Totals[i-1] }
	rate := func(i int) float64 { return step(i) / float64(s.Dates[i]-s.Dates[i-1]) }
	for i := 1; i < s.Len(); i++ {
		if step(i) < 0 {
			note("correction", s.Dates[i], fmt.Sprintf("the total falls by %.0f", -step(i)))
			continue
		}
		if step(i) < leastBacklog {
			continue
		}
		var highest, second float64
		for j := max(1, i-neighbours); j < min(s.Len(), i+neighbours+1); j++ {
			if r := rate(j); j != i {
				highest, second = max(highest, r), max(second, min(highest, r))
			}
		}
		switch {
		case i+1 < s.Len() && -step(i+1) > step(i)/2 && rate(i) > 2*second:
			note("spike", s.Dates[i], fmt.Sprintf("%.0f added, and %.0f taken back in the next report", step(i), -step(i+1)))
			i++
		case rate(i) > 3*highest+5*math.Sqrt(highest+1):
			note("backlog", s.Dates[i], fmt.Sprintf("%.0f in one report, far above those around it", step(i)))
		}
	}
}

// findSilences notes gaps, weekly reporting, and a series that has stopped.
func findSilences(s Series, until Date, note noteFunc) {
	for i := 1; i < s.Len(); i++ {
		gap := int(s.Dates[i] - s.Dates[i-1])
		if gap > 1 && 2*gap > 3*max(s.Until(s.Dates[i]).Spacing(), s.Until(s.Dates[min(i+6, s.Len()-1)]).Spacing()) {
			note("gap", s.Dates[i], fmt.Sprintf("no report for %d days before this one", gap-1))
		}
	}
	if since, weekly := s.weeklySince(); weekly {
		note("weekly", since, "reported once a week from here on")
	} else if s.Len() > 18 && s.Spacing() >= 7 && s.Until(s.Dates[8]).Spacing() == 1 {
		i := s.Len() - 1
		for s.Dates[i]-s.Dates[i-1] > 1 {
			i--
		}
		note("weekly", s.Dates[i], "reported once a week from here on")
	}
	moved := s.Len() - 1
	for moved > 0 && s.Totals[moved] == s.Totals[moved-1] {
		moved--
	}
	patience := Date(max(14, 3*s.Spacing()))
	lastMonth := s.Totals[moved] - s.Latest(s.Dates[moved]-28)
	switch {
	case until-s.Last() > patience:
		note("stopped", s.Last(), "the last report")
	case moved > 0 && s.Last()-s.Dates[moved] > patience && lastMonth >= 50:
		note("stopped", s.Dates[moved], "the total no longer changes after this report")
	}
}

func (s *Snapshot) compareWithParts(total Series, m Measure, note noteFunc) {
	sum, own := s.SumOfParts(m, total.Last()), total.Latest(total.Last())
	if math.Abs(sum-own) > 0.05*max(sum, own)+10 {
		note("total", total.Last(), fmt.Sprintf("the total is %.0f, but its parts add up to %.0f", own, sum))
	}
}

// SumOfParts adds up the totals that the parts had last reported by a date.
func (s *Snapshot) SumOfParts(m Measure, date Date) float64 {
	sum := 0.0
	for i := range s.Locations {
		if l := &s.Locations[i]; l.Role == Part {
			sum += l.Series(m).Latest(date)
		}
	}
	return sum
}
