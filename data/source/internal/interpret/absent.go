package interpret

import (
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

// fillAbsences settles what a period without a value is, where the values are those of each period:
// a zero that was left out, a gap, or a part of the next report. A running total needs no such verdict.
func (j judge) fillAbsences() error {
	casesVerdict := ""

	for _, measure := range observe.Measures {
		isTotal := j.Measures[measure].Form == words.Cumulative && !j.Unit.IsRate()
		if !j.Has(measure) || isTotal {
			continue
		}

		cal := j.calendarOf(measure)
		verdict, err := j.judgeAbsences(measure, cal, casesVerdict)
		if err != nil {
			return err
		}
		casesVerdict = verdict

		if err := j.fill(measure, cal, verdict); err != nil {
			return err
		}
	}

	return nil
}

func (j judge) judgeAbsences(measure data.Measure, cal calendar, ofCases string) (string, error) {
	const (
		leastAbsences = 3
		small         = 5  // beside such counts a zero is likely
		large         = 15 // beside such counts it is not
	)

	switch {
	case j.options.Absent != "":
		return j.options.Absent, nil
	case j.IsLineList || ofCases == option.Zero:
		return option.Zero, nil
	case j.Unit.IsRate():
		return option.Unknown, nil
	}

	name := j.Measures[measure].Name
	absences, beside := j.countAbsences(measure, cal)
	if absences == 0 {
		return option.Unknown, nil
	}

	if absences >= leastAbsences && !j.showsZeros(measure) {
		if beside <= small {
			j.Remarks.Doubt("absent dates taken as 0, since %q holds small counts and no 0 (--absent missing if not)", name)

			return option.Zero, nil
		}
		if beside <= large {
			cause := fmt.Sprintf("%q holds no 0 and lacks %s, which could be zeros or unknown", name, remark.Count(absences, "date"))

			return "", j.Ask(cause, "absent", option.Zero, option.Unknown, option.Carried)
		}
	}

	if ofCases == option.Carried {
		return ofCases, nil
	}
	if j.reportsCatchUp(measure) {
		j.Remarks.Doubt("absent dates taken as part of the next count, which is that much larger (--absent missing if not)")

		return option.Carried, nil
	}

	return option.Unknown, nil
}

// countAbsences counts the periods that lack a value after a series has begun,
// and returns the median of the values that stand beside them.
func (j judge) countAbsences(measure data.Measure, cal calendar) (absences int, beside float64) {
	var neighbours []float64
	note := func(days data.Date, values ...data.Observation) {
		lacking := periodsIn(days, cal.step) - 1
		if lacking <= 0 {
			return
		}

		absences += lacking
		for _, o := range values {
			if o.Reason != data.Unreported {
				neighbours = append(neighbours, o.Value+o.StandIn)
			}
		}
	}

	for _, values := range j.Each(measure) {
		var previous data.Observation
		for o := range observe.Latest(values) {
			if previous.Date != 0 && o.Date-previous.Date > cal.step {
				note(o.Date-previous.Date, previous, o)
			}
			previous = o
		}
		note((cal.last-previous.Date)/cal.step*cal.step+cal.step, previous)
	}

	if neighbours == nil {
		return absences, math.Inf(1)
	}
	slices.Sort(neighbours)

	return absences, neighbours[len(neighbours)/2]
}

// showsZeros tells whether a 0 is written where its row could have been left out.
func (j judge) showsZeros(measure data.Measure) bool {
	for strand, values := range j.Each(measure) {
		hasDeaths := map[data.Date]bool{}
		if measure == data.Cases {
			for o := range observe.Latest(strand.Values[data.Deaths]) {
				hasDeaths[o.Date] = o.Value != 0
			}
		}

		for o := range observe.Latest(values) {
			if o.Reason == 0 && o.Value == 0 && !hasDeaths[o.Date] {
				return true
			}
		}
	}

	return false
}

// reportsCatchUp tells whether a count grows with the days since the one before it, as Monday's does
// where it holds the weekend. It fits log(count / neighbours) = slope × log(days / neighbours' days).
func (j judge) reportsCatchUp(measure data.Measure) bool {
	const (
		manyAbsences = 5
		slopeOfMany  = 0.5 // halfway between no effect and a full one
		slopeOfFew   = 0.8 // a few could be chance
		leastCount   = 10  // smaller ones are too noisy to tell
	)

	var absences int
	var xy, xx float64
	for _, values := range j.Each(measure) {
		list := slices.Collect(observe.Latest(values))
		logDays := func(i int) float64 { return math.Log(float64(list[i].Date - list[i-1].Date)) }

		for i := 2; i < len(list); i++ {
			before, after := i-1, i+1
			if after == len(list) {
				after = before
			}
			if !followsAbsence(list, i) || min(list[before].Value, list[i].Value, list[after].Value) < leastCount {
				continue
			}

			x := logDays(i) - (logDays(before)+logDays(after))/2
			y := math.Log(list[i].Value) - (math.Log(list[before].Value)+math.Log(list[after].Value))/2
			xy += x * y
			xx += x * x
			absences++
		}
	}

	if absences < manyAbsences {
		return xy > slopeOfFew*xx
	}

	return xy > slopeOfMany*xx
}
