package data

import "slices"

// Observation is one published value of a series, or the reason why there is none.
type Observation struct {
	Date      Date    // the last day of its period
	Published Date    // 0 if the source does not say
	Value     float64 // 0 if it is Unreported or Hidden
	Reason    Reason  // 0 for a whole value
	StandIn   float64 // as in a Gap
}

// HasValue tells whether anything was reported.
func (o Observation) HasValue() bool { return o.Reason == 0 || o.Reason == Partial }

// Observations are the values of one series as a source published them, in order of date and then of publication.
type Observations struct {
	Unit       Unit
	Cumulative bool // the values are running totals, not those of each period

	// A column is nil while all its entries are 0, which halves the memory of a plain file.
	dates     []Date
	values    []float64
	published []Date
	reasons   []Reason
	standIns  []float64
}

// Len returns the number of observations.
func (o *Observations) Len() int { return len(o.dates) }

// Grow makes room for n more observations.
func (o *Observations) Grow(n int) {
	o.dates = slices.Grow(o.dates, n)
	o.values = slices.Grow(o.values, n)
}

// Add appends an observation, which must not come before the last.
func (o *Observations) Add(next Observation) {
	o.published = appendToColumn(o.published, o.Len(), next.Published)
	o.reasons = appendToColumn(o.reasons, o.Len(), next.Reason)
	o.standIns = appendToColumn(o.standIns, o.Len(), next.StandIn)

	o.dates = append(o.dates, next.Date)
	o.values = append(o.values, next.Value)
}

func appendToColumn[T Date | Reason | float64](column []T, length int, entry T) []T {
	if column == nil {
		if entry == 0 {
			return nil
		}
		column = make([]T, length, length+1)
	}

	return append(column, entry)
}

// At returns the observation with an index.
func (o *Observations) At(i int) Observation {
	at := Observation{Date: o.dates[i], Value: o.values[i]}
	if o.published != nil {
		at.Published = o.published[i]
	}
	if o.reasons != nil {
		at.Reason = o.reasons[i]
	}
	if o.standIns != nil {
		at.StandIn = o.standIns[i]
	}

	return at
}

// Series returns each date's latest value. If dates of publication are known, the observations become its History.
func (o *Observations) Series() Series {
	s := o.AsOf(endOfTime)
	if o.published != nil {
		s.History = o
	}

	return s
}

// AsOf returns the series as it stood at the end of a day. It may share memory with o.
func (o *Observations) AsOf(day Date) Series {
	accumulates := !o.Cumulative && !o.Unit.IsRate()
	s := Series{Unit: o.Unit, FromZero: accumulates}

	if o.published == nil && o.reasons == nil && !accumulates {
		s.Dates = slices.Clip(o.dates)
		s.Totals = slices.Clip(o.values)

		return s
	}

	total := 0.0
	publishedUpTo := Date(0)
	for from := 0; from < o.Len(); {
		latest, isPublished, next := o.latestOfDate(from, day)
		from = next
		if isPublished {
			publishedUpTo = latest.Date
		}

		// A running total makes up for a missing report in the next one, and nothing is missing before the start.
		started := s.Len() > 0 || len(s.Gaps) > 0
		if latest.Reason != 0 && !o.Cumulative && (started || latest.Reason != Unreported) {
			s.Gaps = append(s.Gaps, Gap{Date: latest.Date, Reason: latest.Reason, StandIn: latest.StandIn})
		}
		if !latest.HasValue() {
			continue
		}

		if s.Dates == nil {
			s.Dates = make([]Date, 0, o.datesFrom(from)+1)
			s.Totals = make([]float64, 0, cap(s.Dates))
		}
		if !accumulates {
			total = 0
		}
		total += latest.Value
		s.Dates = append(s.Dates, latest.Date)
		s.Totals = append(s.Totals, total)
	}

	// The dates after the last that was published had not come yet.
	return s.Until(publishedUpTo)
}

// latestOfDate looks at the observations of one date, which start at an index. It returns
// the last that was published by a day, and the index at which the next date starts.
func (o *Observations) latestOfDate(from int, day Date) (latest Observation, isPublished bool, next int) {
	latest = Observation{Date: o.dates[from], Reason: Unreported}

	for next = from; next < o.Len() && o.dates[next] == latest.Date; next++ {
		if o.published == nil || o.published[next] <= day {
			latest = o.At(next)
			isPublished = true
		}
	}

	return latest, isPublished, next
}

// datesFrom counts the distinct dates from an index on.
func (o *Observations) datesFrom(from int) (count int) {
	for i := from; i < o.Len(); i++ {
		if i == from || o.dates[i] != o.dates[i-1] {
			count++
		}
	}

	return count
}
