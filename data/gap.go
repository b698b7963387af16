package data

import (
	"iter"
	"slices"
)

// Reason is why the value of a period is not known, or not wholly.
type Reason uint8

// The reasons.
const (
	Unreported Reason = iota + 1 // the cell says so, or the row is absent
	Hidden                       // a small count that the source withholds, as in "<5"
	Partial                      // a sum, some of whose parts have a gap
)

// String returns unreported, hidden or partial, and "" for no reason.
func (r Reason) String() string { return [...]string{"", "unreported", "hidden", "partial"}[r] }

// Gap is a period whose value is not known. Like a report, it covers the days since the report or gap
// before it. A Partial gap has a report on the same date, which holds what is known.
type Gap struct {
	Date    Date
	Reason  Reason
	StandIn float64 // an estimate of what is Hidden, or of what a Partial report lacks
}

// Period is a report or a gap, with the days that it covers.
type Period struct {
	Observation     // its Value is that of these days alone
	Days        int // up to its Date
}

// Periods returns the reports and the gaps, in order. The first is given the usual number of days;
// where the source has running totals, its value holds all that came before.
func (s Series) Periods() iter.Seq[Period] {
	return func(yield func(Period) bool) {
		report, gap := 0, 0
		previous := Date(0)

		for report < s.Len() || gap < len(s.Gaps) {
			var p Period
			if gap < len(s.Gaps) && (report == s.Len() || s.Gaps[gap].Date <= s.Dates[report]) {
				p.Date = s.Gaps[gap].Date
				p.Reason = s.Gaps[gap].Reason
				p.StandIn = s.Gaps[gap].StandIn
				gap++
			}
			if report < s.Len() && (p.Reason == 0 || p.Date == s.Dates[report]) {
				p.Date = s.Dates[report]
				p.Value = s.valueOf(report)
				report++
			}

			p.Days = int(p.Date - previous)
			if previous == 0 {
				p.Days = s.firstSpacing()
			}
			previous = p.Date

			if !yield(p) {
				return
			}
		}
	}
}

// valueOf returns what report i says of its own period.
func (s Series) valueOf(i int) float64 {
	if i == 0 || s.Unit.IsRate() {
		return s.Totals[i]
	}

	return s.increase(i)
}

// firstSpacing returns the usual number of days between the first reports.
func (s Series) firstSpacing() int {
	if s.Len() == 0 {
		return 1
	}

	return s.Until(s.Dates[min(spacingGaps, s.Len()-1)]).Spacing()
}

// gapsUntil returns the gaps that end by a date.
func (s Series) gapsUntil(date Date) []Gap {
	n, _ := slices.BinarySearchFunc(s.Gaps, date+1, func(g Gap, d Date) int { return int(g.Date - d) })
	if n == 0 {
		return nil
	}

	return s.Gaps[:n:n]
}

// HasGap tells whether a gap ends after one date, and by another.
func (s Series) HasGap(after, until Date) bool {
	gaps := s.gapsUntil(until)

	return len(gaps) > 0 && gaps[len(gaps)-1].Date > after
}

// Bridged returns the series with estimates in place of its gaps. What is hidden or partial gets its stand-in.
// What is unreported gets a straight line from the week before it to the week after it, or is left off at the end.
func (s Series) Bridged() Series {
	if len(s.Gaps) == 0 {
		return s
	}

	periods := slices.Collect(s.Periods())
	filled := Observations{Unit: s.Unit}

	for i := 0; i < len(periods); {
		if p := periods[i]; p.Reason != Unreported {
			filled.Add(Observation{Date: p.Date, Value: p.Value + p.StandIn})
			i++

			continue
		}

		length := slices.IndexFunc(periods[i:], func(p Period) bool { return p.Reason != Unreported })
		if length < 0 {
			break
		}
		if i > 0 {
			bridge(&filled, periods[:i], periods[i+length:])
		}
		i += length
	}

	return filled.Series()
}

// bridge adds estimates for the days between two runs of periods, in periods as long as the next.
func bridge(filled *Observations, before, after []Period) {
	from := dailyLevel(slices.Backward(before), filled.Unit)
	to := dailyLevel(slices.All(after), filled.Unit)

	step := after[0].Days
	start := before[len(before)-1].Date
	days := int(after[0].Date-start) - step
	pieces := max(1, (days+step/2)/step)

	done := 0
	for piece := 1; piece <= pieces; piece++ {
		end := days - (pieces-piece)*step

		value := from + (to-from)*float64(piece)/float64(pieces+1)
		if !filled.Unit.IsRate() {
			value *= float64(end - done)
		}

		filled.Add(Observation{Date: start + Date(end), Value: value})
		done = end
	}
}

// dailyLevel returns the rate, or the count of a mean day, over the first known periods that make up a week.
// A whole week evens out the weekdays.
func dailyLevel(periods iter.Seq2[int, Period], unit Unit) float64 {
	sum, days := 0.0, 0
	for _, p := range periods {
		if p.Reason == Unreported {
			continue
		}

		value := p.Value + p.StandIn
		if unit.IsRate() {
			value *= float64(p.Days)
		}
		sum += value
		days += p.Days

		if days >= daysPerWeek {
			break
		}
	}

	return max(0, sum/float64(days))
}
