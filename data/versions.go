package data

import (
	"cmp"
	"fmt"
	"slices"
)

// usualDeadline is how long after a week's end its versions still count: the hubs' deadline is the Wednesday after Saturday.
const usualDeadline = 4

// HasVersions tells whether any series has a History.
func (s *Snapshot) HasVersions() bool {
	return slices.ContainsFunc(s.Locations, func(l Location) bool {
		return l.Cases.History != nil || l.Deaths.History != nil
	})
}

// Revised returns the snapshot without its versions, so that a forecast from any date sees the latest values.
func (s *Snapshot) Revised() *Snapshot {
	revised := *s
	revised.Locations = slices.Clone(s.Locations)
	for i := range revised.Locations {
		revised.Locations[i].Cases.History = nil
		revised.Locations[i].Deaths.History = nil
	}

	return &revised
}

// AsOf returns the snapshot as it stood at the end of a day, with the versions up to then.
// Its locations keep their order and roles. A series without versions stays as it is.
func (s *Snapshot) AsOf(day Date) *Snapshot {
	known := *s
	known.Locations = slices.Clone(s.Locations)

	for i := range known.Locations {
		l := &known.Locations[i]
		l.Cases = l.Cases.asOf(day)
		l.Deaths = l.Deaths.asOf(day)
	}

	for i := range known.Locations {
		if l := &known.Locations[i]; l.Role == Added {
			sum := addUp(known.Parts())
			l.Cases = sum.Cases
			l.Deaths = sum.Deaths
		}
	}

	return &known
}

func (s Series) asOf(day Date) Series {
	if s.History == nil {
		return s
	}

	// A date that was published only later is a gap, which the whole history knows of.
	known := s.History.AsOf(day)
	known.History = s.History.publishedBy(day)

	return known
}

func (o *Observations) publishedBy(day Date) *Observations {
	return &Observations{
		Unit:       o.Unit,
		Cumulative: o.Cumulative,
		dates:      keepPublished(o.dates, o.published, day),
		values:     keepPublished(o.values, o.published, day),
		published:  keepPublished(o.published, o.published, day),
		reasons:    keepPublished(o.reasons, o.published, day),
		standIns:   keepPublished(o.standIns, o.published, day),
	}
}

func keepPublished[T Date | Reason | float64](column []T, published []Date, day Date) []T {
	if column == nil || published == nil {
		return column
	}

	kept := make([]T, 0, len(column))
	for i, entry := range column {
		if published[i] <= day {
			kept = append(kept, entry)
		}
	}

	return kept
}

// CutOff says which versions a forecast sees.
type CutOff struct {
	Day     Date   // the last day of publication that it sees; 0 if the data has no versions
	Missing string // why there can be no forecast in real time; empty if there can
}

// CutOffs returns, for each location, what a forecast from a date sees in real time.
//
// It sees the first version that reports its date and, for weekly data, any later one up to four days after that date.
// If the date was first reported a week or more later, nobody could have made the forecast.
// The snapshot's DaysToDeadline replaces the four days, and each whole week in it delays the other limit too.
// A location without versions of its own, such as a sum, takes the latest cut-off of the others.
func (s *Snapshot) CutOffs(date Date) []CutOff {
	cutOffs := make([]CutOff, len(s.Locations))

	var latest CutOff
	for i := range s.Locations {
		l := &s.Locations[i]
		own := l.Series(l.Lead(date)).cutOff(date, Date(cmp.Or(s.DaysToDeadline, usualDeadline)))
		cutOffs[i] = own

		if own.Day != 0 && (latest.Day == 0 || own.isAfter(latest)) {
			latest = own
		}
	}

	// Nothing with versions is reported yet; what is published later must stay out all the same.
	if latest.Day == 0 && s.HasVersions() {
		latest.Day = date
	}

	for i := range cutOffs {
		cutOffs[i] = cmp.Or(cutOffs[i], latest)
	}

	return cutOffs
}

// isAfter orders cut-offs by their day. Each that allows a forecast comes after those that do not.
func (c CutOff) isAfter(other CutOff) bool {
	if (c.Missing == "") != (other.Missing == "") {
		return c.Missing == ""
	}

	return c.Day > other.Day
}

// cutOff is zero if the series has no versions, or no report up to the date.
func (s Series) cutOff(date, toDeadline Date) CutOff {
	if s.History == nil {
		return CutOff{}
	}

	first, found := s.History.firstOfLastReport(date)
	if !found {
		return CutOff{}
	}

	// A forecast from daily data is dated as asked, and one from sparser data at its last report.
	wait := toDeadline / daysPerWeek * daysPerWeek
	deadline := date + wait
	if s.Until(first.Date).Spacing() > 1 {
		deadline = first.Date + toDeadline
	}

	if first.Published-first.Date < wait+daysPerWeek || first.Published <= deadline {
		return CutOff{Day: max(first.Published, deadline)}
	}

	return CutOff{
		Day: deadline,
		Missing: fmt.Sprintf("%s was first reported on %s, too late for a forecast in real time; --revised uses the latest data",
			first.Date, first.Published),
	}
}

// firstOfLastReport finds the last date up to a given one that any version reports, and returns its first report.
func (o *Observations) firstOfLastReport(date Date) (first Observation, found bool) {
	end, _ := slices.BinarySearch(o.dates, date+1)

	for i := end - 1; i >= 0 && (!found || o.dates[i] == first.Date); i-- {
		if at := o.At(i); at.Reason != Unreported {
			first = at
			found = true
		}
	}

	return first, found
}
