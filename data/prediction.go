package data

import "math"

// Target is a forecast quantity: the running total of a measure at the end of
// a week, its count during that week, or a rate.
type Target int

// The targets: two for each measure, the cumulative one first, and then Rate. Their methods rely on this order.
const (
	CumulativeCases Target = iota
	IncidentCases
	CumulativeDeaths
	IncidentDeaths
	Rate // the mean over a week's days of a series whose [Unit] is a rate
)

// TargetOf returns the cumulative or the incident target of a measure.
func TargetOf(m Measure, cumulative bool) Target {
	if cumulative {
		return Target(2 * m)
	}
	return Target(2*m + 1)
}

// Measure returns what the target counts.
func (t Target) Measure() Measure {
	if t == Rate {
		return Cases
	}
	return Measure(t / 2)
}

// Cumulative tells whether the target is a running total.
func (t Target) Cumulative() bool { return t%2 == 0 && t != Rate }

// String returns cum_case, inc_case, cum_death, inc_death or rate.
func (t Target) String() string {
	return [...]string{"cum_case", "inc_case", "cum_death", "inc_death", "rate"}[t]
}

// MarshalText writes the target as String does.
func (t Target) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// Prediction is anyone's forecast of one target at one place, as quantiles.
type Prediction struct {
	Location string    `json:"location"`
	Date     Date      `json:"forecast_date"`
	Target   Target    `json:"target"`
	Horizon  int       `json:"horizon"` // weeks ahead, from 1
	End      Date      `json:"target_end_date"`
	Levels   []float64 `json:"quantile_levels"` // rising, within (0, 1)
	Values   []float64 `json:"values"`          // one for each level
}

// At returns the value at a quantile level, if the prediction has that level.
func (p Prediction) At(level float64) (value float64, ok bool) {
	const tolerance = 1e-9 // decimal levels are not exact in binary

	for i, have := range p.Levels {
		if math.Abs(have-level) < tolerance {
			return p.Values[i], true
		}
	}
	return 0, false
}

// Observed returns what a location reported for a target's week. It is false
// unless the week is whole: reports or gaps fall on exactly the days that bound it,
// and no gap lies within. Counts per period have their first week too, unlike running totals.
// A rate has only the target Rate, and a count only the others.
func (l *Location) Observed(target Target, end Date) (value float64, reported bool) {
	series := l.Series(target.Measure())
	start := end - daysPerWeek

	value, reported = series.On(end)
	if !reported || series.Unit.IsRate() != (target == Rate) || series.HasGap(start, end) {
		return 0, false
	}
	if target.Cumulative() {
		return value, true
	}
	if target == Rate {
		return series.meanRate(start, end)
	}

	before, reported := series.On(start)
	if !reported && (series.HasGap(start-1, start) || series.startsAfter(start)) {
		return value - series.Latest(start), true
	}
	return value - before, reported
}

// startsAfter tells whether the first report counts exactly the days after a date.
func (s Series) startsAfter(date Date) bool {
	return s.FromZero && date < s.First() && s.First()-Date(s.firstSpacing()) == date
}

// meanRate returns the mean rate of the days after one date, up to a report on another, if reports cover just these.
func (s Series) meanRate(start, end Date) (mean float64, covered bool) {
	week := end - start

	days := Date(0)
	for i := s.Until(end).Len() - 1; i >= 0 && s.Dates[i] > start; i-- {
		var own Date
		if i > 0 {
			own = s.daysBefore(i)
		} else {
			own = Date(s.firstSpacing())
		}

		if own > week && own%week == 0 && s.isAmongWeeks(i) {
			own = week
		}

		mean += s.Totals[i] * (float64(own) / float64(week))
		days += own
	}

	return mean, days == week
}

// isAmongWeeks tells whether there are weekly reports both before and after report i.
// A rate that follows absent weeks is then still of its own week, since nothing carries over into it.
func (s Series) isAmongWeeks(i int) bool {
	var before, after bool
	for k := 1; k < s.Len(); k++ {
		if s.daysBefore(k) == daysPerWeek {
			before = before || k < i
			after = after || k > i
		}
	}

	return before && after
}
