package assemble

import (
	"cmp"
	"slices"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/remark"
)

// stop is the members of a family whose rows end before the others', so that their sum falls.
type stop struct {
	place  string
	labels []string
	date   data.Date // the last that any of them has a value for
}

// stopIn finds members that ended within the last half year, if they had over 5% of the sum in their last four weeks.
// What others bring that began later is set against that, since one set of age groups may replace another.
func (f family) stopIn(measure data.Measure) *stop {
	const (
		leastSilence = 7 // days; fewer may only be another day of the week to report on
		halfYear     = 182
		recentDays   = 28
		leastShare   = 0.05
		leastCount   = 20 // rows of fewer may end because there are no more cases
	)

	firsts := make([]data.Date, len(f))
	lasts := make([]data.Date, len(f))
	for i, m := range f {
		firsts[i], lasts[i] = m.reportedSpan(measure)
	}
	end := slices.Max(lasts)

	found := stop{place: f[0].Place}
	var lost float64
	for i, m := range f {
		isStopped := lasts[i] <= end-leastSilence && lasts[i] >= end-halfYear
		if isStopped && !m.isPassing(measure) {
			found.labels = append(found.labels, m.label)
			found.date = max(found.date, lasts[i])
			lost += m.countBetween(measure, lasts[i]-recentDays, lasts[i])
		}
	}
	if lost < leastCount {
		return nil
	}

	var ofAll, gained float64
	for i, m := range f {
		ofAll += m.countBetween(measure, found.date-recentDays, found.date)
		if firsts[i] > found.date {
			gained += m.countBetween(measure, found.date, found.date+recentDays)
		}
	}
	if lost-gained <= leastShare*ofAll {
		return nil
	}

	return &found
}

// reportedSpan returns the first and the last date that are not unreported, or 0.
func (m member) reportedSpan(measure data.Measure) (first, last data.Date) {
	for o := range observe.Latest(m.Values[measure]) {
		if o.Reason != data.Unreported {
			first = cmp.Or(first, o.Date)
			last = o.Date
		}
	}

	return first, last
}

func (m member) countBetween(measure data.Measure, after, until data.Date) float64 {
	if m.Values[measure] == nil {
		return 0
	}
	series := m.Values[measure].Series()

	return series.Latest(until) - series.Latest(after)
}

// noteStop keeps the first stop of a family that is added up, of cases or else of deaths.
func (s *Sheet) noteStop(f family) {
	for _, measure := range observe.Measures {
		if found := f.stopIn(measure); found != nil {
			s.stops = append(s.stops, *found)

			return
		}
	}
}

// doubtStops words the stops in a column as one doubt, and forgets them.
func (s *Sheet) doubtStops(column string) {
	if len(s.stops) == 0 {
		return
	}

	first := s.stops[0]
	where := ""
	if first.place != "" {
		where = " for " + first.place
	}

	others := ""
	if len(s.stops) > 1 {
		others = ", as in " + remark.Count(len(s.stops)-1, "more sum")
	}

	s.Remarks.Doubt("the sum%s lacks %s in %q after %s%s (--where leaves such rows out)",
		where, remark.Names(first.labels...), column, first.date, others)
	s.stops = nil
}
