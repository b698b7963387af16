package hub

import (
	"fmt"
	"regexp"

	"epicovda/data"
	"epicovda/internal/safe"
)

// The groups are the horizon, its unit, cum or inc, and what is counted.
var targetName = regexp.MustCompile(`^(?:(\d+) (wk|day) ahead |wk )?(cum|inc) (?:[a-z0-9]+ )*?(case|death|hosp)s?$`)

// parsedTarget is what the name of a target says.
type parsedTarget struct {
	known   bool
	target  data.Target
	horizon int       // 0 where the name has none
	unit    data.Unit // of a rate; Count where the name states none
}

// fits tells whether the target's values can be stated in a unit. A name without a unit is taken to be in it.
func (p parsedTarget) fits(unit data.Unit) bool {
	return !p.unit.IsRate() || isConvertible(p.unit, unit)
}

// parseTarget reads "cum_case", "2 wk ahead inc death", "wk inc flu hosp", "rate"
// or "wk inc flu prop ed visits". Admissions count as cases.
func parseTarget(name string) parsedTarget {
	folded := safe.Fold(name)
	if folded == data.Rate.String() {
		return parsedTarget{known: true, target: data.Rate}
	}
	if unit := rateUnitIn(name); unit.IsRate() {
		return parsedTarget{known: !derivedWords.MatchString(folded), target: data.Rate, unit: unit}
	}

	match := targetName.FindStringSubmatch(folded)
	if match == nil {
		return parsedTarget{}
	}
	horizon, unit, kind, counted := match[1], match[2], match[3], match[4]
	if unit == "day" {
		return parsedTarget{}
	}

	measure := data.Cases
	if counted == "death" {
		measure = data.Deaths
	}

	parsed := parsedTarget{known: true, target: data.TargetOf(measure, kind == "cum")}
	_, _ = fmt.Sscan(horizon, &parsed.horizon) // it stays 0 where the name has none
	return parsed
}

// TargetNamed returns the target that a hub's name such as "wk inc flu hosp" stands for.
// That of a share, a percentage or another rate, such as "wk inc flu prop ed visits", is [data.Rate].
func TargetNamed(name string) (target data.Target, known bool) {
	parsed := parseTarget(name)
	return parsed.target, parsed.known
}
