package hub

import (
	"cmp"
	"fmt"

	"epicovda/data"
	"epicovda/internal/safe"
)

// defaultNames are what a hubverse file calls its targets unless it is told a name.
var defaultNames = [...]string{
	data.CumulativeCases:  "wk cum case",
	data.IncidentCases:    "wk inc case",
	data.CumulativeDeaths: "wk cum death",
	data.IncidentDeaths:   "wk inc death",
	data.Rate:             "rate",
}

// isDefaultName tells whether this program may have given a target its name, whatever the data counted.
func isDefaultName(p parsedTarget) bool { return p.name == defaultNames[p.target] }

// targetFlag spells the flag that names a target, for a shell.
func targetFlag(p parsedTarget) string { return "--target-name " + safe.Shell(p.name) }

// Targets returns the targets for [HubverseFor] to write from a snapshot: the one that a name stands for or,
// for "", all under their plain names. It refuses a name that says something else than what was forecast.
// If nothing shows that the name is right, the doubt says so.
func Targets(snapshot *data.Snapshot, name string) (targets map[data.Target]string, doubt string, err error) {
	targets = map[data.Target]string{}
	if name == "" {
		for target, plain := range defaultNames {
			targets[data.Target(target)] = plain
		}
		return targets, "", nil
	}

	p := parseTarget(name).in(snapshot.Unit())
	if p.isOpen && !snapshot.Has(data.Cases) {
		p.target = data.IncidentDeaths
	}
	if err := checkName(p, p.target); err != nil {
		return nil, "", err
	}

	e := evidenceOf(snapshot)
	clash := cmp.Or(e.otherDisease(p), e.otherLabel(p))

	switch {
	case e.otherUnit(p) != "":
		return nil, "", fmt.Errorf("%s; name another target, or pass --unit if the data was misread", e.otherUnit(p))
	case !snapshot.Has(p.target.Measure()):
		return nil, "", fmt.Errorf("%q is about %s, and %s has none; name another target", p.name, p.target.Measure(), e.Name)
	case clash != "" && !isDefaultName(p):
		return nil, "", fmt.Errorf("%s; name another target or, if the data is misnamed, rename its column or file", clash)
	}

	targets[p.target] = name
	if p.isOpen && p.subject.Disease == "" {
		return targets, fmt.Sprintf("%q does not say what it counts, and is written with %s (--target-name names another)",
			p.name, snapshot.TargetName(p.target)), nil
	}
	if unsaid := cmp.Or(clash, e.unsaid(p)); unsaid != "" {
		return targets, unsaid + " (--target-name names another)", nil
	}
	return targets, "", nil
}

// checkName refuses a name that cannot stand for four weeks' forecasts of a target.
func checkName(p parsedTarget, target data.Target) error {
	const mend = `name a weekly target with --target-name, such as "wk inc flu hosp"`

	switch {
	case !p.isWeekly:
		return fmt.Errorf("%q is no week's value or running total, and only those are forecast; %s", p.name, mend)
	case p.horizon > 0:
		return fmt.Errorf("a hubverse file has its horizons in a column; pass %s", targetFlag(p))
	case p.target != target && (!p.isOpen || target.Cumulative()):
		return fmt.Errorf("%q stands for %s, and cannot name forecasts of %s; %s", p.name, p.target, target, mend)
	}
	return nil
}
