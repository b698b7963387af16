package data

import (
	"math"
	"slices"

	"epicovda/internal/safe"
)

// Folded names that mark an aggregate.
var (
	totalNames = []string{
		"world", "global", "total", "totals", "grand total", "all", "overall", "national", "nation", "nationwide", "statewide",
		"all regions", "all locations", "all states", "all countries", "all ages", "nacional", "total nacional", "todos", "tous", "ensemble",
		"france entiere", "gesamt", "insgesamt", "summe", "bundesweit", "totale", "totaal", "landelijk",
	}
	groupNames = []string{
		"africa", "asia", "europe", "oceania", "north america", "south america", "americas", "european union", "european union 27",
		"eu eea", "eu eea total", "high income", "low income", "lower middle income", "upper middle income", "high income countries",
		"low income countries", "lower middle income countries", "upper middle income countries", "world excl china",
		"world excl china and south korea", "world excl china south korea japan and singapore", "asia excl china",
	}
)

// IsTotalName tells whether a name such as "Total" or "World" marks the sum of other rows.
func IsTotalName(name string) bool { return slices.Contains(totalNames, safe.Fold(name)) }

// assignRoles marks at most one Total: by its name, or else by its counts.
func assignRoles(locations []Location) {
	if len(locations) < 2 {
		return
	}
	american := mostlyStates(locations)
	found := false
	for i := range locations {
		l := &locations[i]
		named := IsTotalName(l.Name) || (american && l.Code == "US")
		switch {
		case named && !found:
			l.Role, found = Total, true
		case named || slices.Contains(groupNames, safe.Fold(l.Name)):
			l.Role = Group
		default:
			l.Role = Part
		}
	}
	if !found {
		markUnnamedTotal(locations)
	}
}

// markUnnamedTotal finds a location, such as a country among its provinces,
// that equals the sum of the others early, midway and at the end.
func markUnnamedTotal(locations []Location) {
	const tolerance = 0.02
	final := func(l *Location) float64 { return l.Series(l.Lead(math.MaxInt32)).Latest(math.MaxInt32) }
	largest, parts := &locations[0], 0
	for i := range locations {
		if l := &locations[i]; l.Role == Part {
			if parts++; largest.Role != Part || final(l) > final(largest) {
				largest = l
			}
		}
	}
	measure := largest.Lead(math.MaxInt32)
	own := largest.Series(measure)
	if parts < 3 || final(largest) <= 0 {
		return
	}
	for _, i := range []int{own.Len() / 3, own.Len() * 2 / 3, own.Len() - 1} {
		others := -own.Totals[i]
		for _, l := range locations {
			if l.Role == Part {
				others += l.Series(measure).Latest(own.Dates[i])
			}
		}
		if math.Abs(others-own.Totals[i]) > tolerance*own.Totals[i] {
			return
		}
	}
	largest.Role = Total
}

func mostlyStates(locations []Location) bool {
	states := 0
	for _, l := range locations {
		if state, ok := FindState(l.Code); ok && state.Code == l.Code {
			states++
		}
	}
	return 3*states > 2*len(locations)
}

// addUp builds the nation of a source that reports none.
func addUp(parts []*Location) Location {
	nation := Location{Code: "All", Name: "All locations", Role: Added}
	var cases, deaths []Series
	var copies []Location
	unknown := 0
	for _, part := range parts {
		cases, deaths, copies = append(cases, part.Cases), append(deaths, part.Deaths), append(copies, *part)
		if nation.Population += part.Population; part.Population == 0 {
			unknown++
		}
	}
	// A few places without people, such as ships, do not make the sum unknown.
	if 5*unknown > len(parts) {
		nation.Population = 0
	}
	if mostlyStates(copies) {
		nation.Code, nation.Name = "US", "US"
		if len(parts) < 50 {
			nation.Name = "Sum of these states"
		}
	}
	nation.Cases, nation.Deaths = Sum(cases...), Sum(deaths...)
	return nation
}
