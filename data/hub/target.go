package hub

import (
	"fmt"
	"regexp"
	"strings"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/internal/safe"
	"epicovda/internal/unitname"
)

var (
	// The groups are the horizon, its unit, cum or inc, and what is counted.
	targetName = regexp.MustCompile(`^(?:(\d+) (wk|day) ahead |wk )?(cum|inc) (?:[a-z0-9]+ )*?(case|death|hosp)s?$`)

	// horizonPrefix is the part of a legacy name that changes from week to week.
	horizonPrefix = regexp.MustCompile(`(?i)^(\d+)[ _]wk[ _]ahead[ _]`)
)

// parsedTarget is what the name of a target says.
type parsedTarget struct {
	name string // as written, less its horizon
	key  string // the same for all spellings and horizons

	isWeekly bool // a week's value or the total at its end, unlike a peak or a day's count
	isFormal bool // the name follows a hub's pattern, or states a rate
	isOwn    bool // a name of the tidy format, which stands for whatever was forecast
	isOpen   bool // like "ILI incidence", it may be a count or a rate

	target  data.Target
	horizon int       // 0 where the name has none
	unit    data.Unit // of a rate; Count where the name states none
	subject source.Subject
}

// parseTarget reads "cum_case", "2 wk ahead inc death", "wk inc flu hosp", "rate", "wk inc flu prop ed visits"
// or "ILI ED visits". Admissions and visits count as cases.
func parseTarget(name string) parsedTarget {
	folded := safe.Fold(name)
	p := parsedTarget{
		name:    safe.Text(horizonPrefix.ReplaceAllString(name, "")),
		key:     strings.TrimPrefix(horizonPrefix.ReplaceAllString(folded, ""), "wk "),
		unit:    unitname.In(name),
		subject: source.SubjectOf(name),
	}
	if ahead := horizonPrefix.FindStringSubmatch(folded); ahead != nil {
		_, _ = fmt.Sscan(ahead[1], &p.horizon) // it stays 0 if it is too large
	}

	for target := range data.Rate + 1 {
		if folded == safe.Fold(target.String()) {
			return parsedTarget{name: p.name, key: p.key, isWeekly: true, isFormal: true, isOwn: true, target: target}
		}
	}

	measure := data.Cases
	if p.subject.Event == source.Deaths {
		measure = data.Deaths
	}

	match := targetName.FindStringSubmatch(folded)
	switch {
	case p.unit.IsRate():
		p.target = data.Rate
		p.isWeekly = !derivedWords.MatchString(folded)
		p.isFormal = p.isWeekly
	case match != nil:
		p.target = data.TargetOf(measure, match[3] == "cum")
		p.isWeekly = match[2] != "day" && !derivedWords.MatchString(strings.Replace(folded, "cum ", "", 1))
		p.isFormal = p.isWeekly
	default:
		p.target = data.TargetOf(measure, false)
		p.isWeekly = folded != "" && !derivedWords.MatchString(folded)
		p.isOpen = p.subject.Event == "" || strings.Contains(folded, "incidence")
	}

	return p
}

// in returns the target as it is meant beside data in a unit.
func (p parsedTarget) in(unit data.Unit) parsedTarget {
	if p.isOpen && unit.IsRate() {
		p.target = data.Rate
	}
	return p
}

// fits tells whether a rate can be stated in a unit. A name without a unit is taken to be in it.
func (p parsedTarget) fits(unit data.Unit) bool {
	return !p.unit.IsRate() || isConvertible(p.unit, unit)
}

// TargetNamed returns the target that a hub's name such as "wk inc flu hosp" stands for.
// That of a share, a percentage or another rate, such as "wk inc flu prop ed visits", is [data.Rate].
func TargetNamed(name string) (target data.Target, known bool) {
	parsed := parseTarget(name)
	if !parsed.isFormal {
		return 0, false
	}
	return parsed.target, true
}
