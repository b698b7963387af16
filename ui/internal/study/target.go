package study

import (
	"fmt"
	"strings"

	"epicovda/data"
)

// Targets is the number of values of data.Target, which count from 0.
const Targets = data.Rate + 1

// IsRate tells whether the data holds rates, shares or percentages, and so has no running totals and no deaths.
func (s *Study) IsRate() bool { return s.Snapshot().Unit().IsRate() }

// Target returns what the scores on show are of.
func (s *Study) Target() data.Target { return s.TargetOf(s.Measure, !s.Incident) }

// TargetOf is [data.TargetOf], except that a rate has only one target.
func (s *Study) TargetOf(m data.Measure, cumulative bool) data.Target {
	if s.IsRate() && m == data.Cases {
		return data.Rate
	}
	return data.TargetOf(m, cumulative)
}

// TargetName says the target in words.
func (s *Study) TargetName() string { return TargetName(s.Snapshot(), s.Target()) }

// SetTarget reads "cases", "deaths" or a target's name. "" leaves the target as it is.
func (s *Study) SetTarget(name string) error {
	switch {
	case name == "":
		return nil
	case s.IsRate() && (name == data.Rate.String() || name == data.Cases.String()):
		return nil
	case s.IsRate():
		return fmt.Errorf("%s holds %s, so --target takes only rate, not %q",
			s.Snapshot().Name, Values(s.Snapshot().Unit()), name)
	case name == data.Rate.String():
		return fmt.Errorf("--target rate is for rates, but %s was read as counts; --unit says otherwise",
			s.Snapshot().Name)
	}

	for target := range data.Rate {
		switch name {
		case target.String():
			s.Measure = target.Measure()
			s.Incident = !target.Cumulative()
			return nil
		case target.Measure().String():
			s.Measure = target.Measure()
			return nil
		}
	}
	return fmt.Errorf("--target takes cases, deaths, cum_case, inc_case, cum_death or inc_death, not %q", name)
}

// Values names the values of a unit, as in "percentages".
func Values(unit data.Unit) string {
	if unit == data.Percent {
		return "percentages"
	}
	return unit.String() + "s"
}

// Label is [data.Snapshot.Label], with the unit of a rate whose name does not give it.
func Label(s *data.Snapshot, m data.Measure) string {
	label := s.Label(m)
	unit := s.Unit()

	namesUnit := strings.Contains(strings.ToLower(label), unit.String()) || strings.Contains(label, "%")
	if m != data.Cases || !unit.IsRate() || namesUnit {
		return label
	}
	return label + " (" + unit.String() + ")"
}

// TargetName is [data.Snapshot.TargetName], with the unit of a rate.
func TargetName(s *data.Snapshot, t data.Target) string {
	if t == data.Rate {
		return Label(s, data.Cases)
	}
	return s.TargetName(t)
}

// CheckUnits refuses a truth in another unit than the data's, against which every score would be wrong.
func CheckUnits(madeOn, truth *data.Snapshot) error {
	if madeOn.Unit() == truth.Unit() {
		return nil
	}
	return fmt.Errorf("%s holds %s, but %s holds %s; give --truth in the same unit",
		madeOn.Name, Values(madeOn.Unit()), truth.Name, Values(truth.Unit()))
}
