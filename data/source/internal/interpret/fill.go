package interpret

import (
	"cmp"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
)

// mostFilled bounds the periods that are added to one file, as a table's rows are bounded.
const mostFilled = 10_000_000

// fill adds an observation for each absent period, as the verdict has it.
func (j judge) fill(measure data.Measure, cal calendar, verdict string) error {
	if verdict == option.Carried || cal.last == 0 {
		return nil
	}

	isGuess := j.options.Absent == "" && !j.IsLineList

	var latest []data.Observation
	filled := 0
	for strand, values := range j.Each(measure) {
		latest = slices.AppendSeq(latest[:0], observe.Latest(values))

		var added []data.Observation
		if verdict == option.Zero {
			added = append(cal.zeros(latest, isGuess), cal.zerosBeforeRevision(values)...)
		} else {
			added = cal.gaps(latest)
		}
		strand.Values[measure] = with(values, added)

		filled += len(added)
		if filled > mostFilled {
			return j.Ask(fmt.Sprintf("over %d dates are absent between %s and %s, too many to fill in; "+
				"correct a stray date, or keep fewer places", mostFilled, cal.first, cal.last), "absent", option.Carried)
		}
	}

	return nil
}

// NoteGaps says how many values the strands of a file lack. It is meant for when each is a whole place.
func NoteGaps(file *observe.File) {
	for _, measure := range observe.Measures {
		gaps := 0
		for _, values := range file.Each(measure) {
			if !values.Cumulative {
				gaps += countGaps(values)
			}
		}

		if gaps > 0 {
			file.Remarks.Note("%s of %s not reported: left as gaps, which a forecast bridges",
				remark.Count(gaps, "value"), measure)
		}
	}
}

// MarkGaps adds an unreported observation for each period that is absent between two others.
func MarkGaps(values *data.Observations) *data.Observations {
	return with(values, calendar{}.gaps(slices.Collect(observe.Latest(values))))
}

// countGaps counts the unreported periods after the first value.
func countGaps(values *data.Observations) (gaps int) {
	hasBegun := false
	for o := range observe.Latest(values) {
		if o.Reason != data.Unreported {
			hasBegun = true
		} else if hasBegun {
			gaps++
		}
	}

	return gaps
}

// with returns the observations and some more, in order.
func with(values *data.Observations, added []data.Observation) *data.Observations {
	if len(added) == 0 {
		return values
	}

	all := slices.AppendSeq(added, observe.All(values))
	slices.SortFunc(all, func(a, b data.Observation) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Published, b.Published))
	})

	return observe.Collect(values, slices.Values(all))
}

// between appends an observation for each whole period that ends between two dates.
func (c calendar) between(list []data.Observation, after, before, period data.Date, reason data.Reason) []data.Observation {
	for lacking := periodsIn(before-after, period) - 1; lacking > 0; lacking-- {
		date := before - data.Date(lacking)*period
		list = append(list, data.Observation{Date: date, Published: c.knownFrom(date), Reason: reason})
	}

	return list
}

// untilEnd appends an observation for each period after a date, up to the calendar's end.
func (c calendar) untilEnd(list []data.Observation, after, period data.Date, reason data.Reason) []data.Observation {
	for date := after + period; date <= c.last; date += period {
		list = append(list, data.Observation{Date: date, Published: c.knownFrom(date), Reason: reason})
	}

	return list
}

// gaps returns the periods that a series lacks once it has begun.
func (c calendar) gaps(dates []data.Observation) (added []data.Observation) {
	for i := 1; i < len(dates); i++ {
		if followsAbsence(dates, i) {
			added = c.between(added, dates[i-1].Date, dates[i].Date, periodAt(dates, i), data.Unreported)
		}
	}

	period := cmp.Or(periodAt(dates, len(dates)), c.step, 1)

	return c.untilEnd(added, dates[len(dates)-1].Date, period, data.Unreported)
}

// zeros returns a 0 for each period of the calendar that a series lacks.
// Where that is a guess, a lone absence in a run of large counts is a gap instead.
func (c calendar) zeros(dates []data.Observation, isGuess bool) (added []data.Observation) {
	const large = 30 // a count with this mean is never 0 by chance

	for date := dates[0].Date - c.step; date >= c.first; date -= c.step {
		added = append(added, data.Observation{Date: date, Published: c.knownFrom(date)})
	}

	for i := 1; i < len(dates); i++ {
		before, after := dates[i-1], dates[i]

		var reason data.Reason
		if isGuess && min(before.Value, after.Value) >= large && periodAt(dates, i) == c.step {
			reason = data.Unreported
		}
		added = c.between(added, before.Date, after.Date, c.step, reason)
	}

	return c.untilEnd(added, dates[len(dates)-1].Date, c.step, 0)
}

// zerosBeforeRevision returns the 0 that a date stood at, in the versions before its row appeared.
func (c calendar) zerosBeforeRevision(values *data.Observations) (added []data.Observation) {
	var previous data.Date
	for o := range observe.All(values) {
		if known := c.knownFrom(o.Date); o.Date != previous && known < o.Published {
			added = append(added, data.Observation{Date: o.Date, Published: known})
		}
		previous = o.Date
	}

	return added
}
