package data

import "math"

// Target is a forecast quantity: the running total of a measure at the end of
// a week, or its count during that week.
type Target int

// The targets: two for each measure, the cumulative one first. Their methods rely on this order.
const (
	CumulativeCases Target = iota
	IncidentCases
	CumulativeDeaths
	IncidentDeaths
)

// TargetOf returns the cumulative or the incident target of a measure.
func TargetOf(m Measure, cumulative bool) Target {
	if cumulative {
		return Target(2 * m)
	}
	return Target(2*m + 1)
}

// Measure returns what the target counts.
func (t Target) Measure() Measure { return Measure(t / 2) }

// Cumulative tells whether the target is a running total.
func (t Target) Cumulative() bool { return t%2 == 0 }

// String returns cum_case, inc_case, cum_death or inc_death.
func (t Target) String() string {
	return [...]string{"cum_case", "inc_case", "cum_death", "inc_death"}[t]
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
// unless reports fall on exactly the days that bound it.
func (l *Location) Observed(target Target, end Date) (value float64, reported bool) {
	series := l.Series(target.Measure())
	value, reported = series.On(end)
	if target.Cumulative() || !reported {
		return value, reported
	}

	before, reported := series.On(end - daysPerWeek)
	return value - before, reported
}
