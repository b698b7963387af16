package data

import (
	"math"
	"regexp"
	"slices"

	"epicovda/internal/safe"
)

// Folded names that mark an aggregate.
var (
	totalNames = []string{
		"world", "global", "total", "totals", "grand total", "all", "overall",
		"national", "nation", "nationwide", "statewide",
		"all regions", "all locations", "all states", "all countries", "all ages",
		"nacional", "total nacional", "todos",
		"tous", "ensemble", "france entiere",
		"gesamt", "insgesamt", "summe", "bundesweit",
		"totale", "totaal", "landelijk",
	}
	groupNames = []string{
		"africa", "asia", "europe", "oceania", "north america", "south america", "americas",
		"european union", "european union 27", "eu eea", "eu eea total",
		"high income", "low income", "lower middle income", "upper middle income",
		"high income countries", "low income countries",
		"lower middle income countries", "upper middle income countries",
		"world excl china", "world excl china and south korea",
		"world excl china south korea japan and singapore", "asia excl china",
	}
)

// usRegion matches the folded names of groups of US states: those of the health department and of the census.
var usRegion = regexp.MustCompile(`^((hhs|fema|census) ?)?(region|division|hhs|cen) ?\d+( .*)?$|` +
	`^(northeast|midwest|south|west|new england|mid(dle)? atlantic|south atlantic|mountain|pacific|` +
	`(east|west) (north|south) central|(us|u s) (territories|residents))( region| division)?$`)

// IsUSRegion tells whether a name such as "Region 4" or "New England" would, among US states, stand for several.
func IsUSRegion(name string) bool { return usRegion.MatchString(safe.Fold(name)) }

// endOfTime is later than any report.
const endOfTime Date = math.MaxInt32

// IsTotalName tells whether a name such as "Total" or "World" marks the sum of other rows.
func IsTotalName(name string) bool { return slices.Contains(totalNames, safe.Fold(name)) }

// assignRoles marks at most one Total: by its name, or else by its counts.
// It returns a doubt if that could be wrong.
func assignRoles(locations []Location) (doubts []string) {
	if len(locations) < 2 {
		return nil
	}

	american := mostlyStates(locations)
	found := false
	for i := range locations {
		l := &locations[i]
		named := IsTotalName(l.Name) || (american && l.Code == "US")
		switch {
		case named && !found:
			l.Role = Total
			found = true
		case named || slices.Contains(groupNames, safe.Fold(l.Name)) || (american && IsUSRegion(l.Name)):
			l.Role = Group
		default:
			l.Role = Part
		}
	}

	if found {
		return nil
	}

	return markUnnamedTotal(locations, american)
}

// mostlyStates tells whether over two thirds of the locations, not counting regions, are US states.
func mostlyStates(locations []Location) bool {
	states, others := 0, 0
	for i := range locations {
		if _, isState := locations[i].USState(); isState {
			states++
		} else if !IsUSRegion(locations[i].Name) {
			others++
		}
	}
	return states > 2*others
}

// addUp builds the nation of a source that reports none.
func addUp(parts []*Location) Location {
	const statesInUS = 50

	var cases, deaths []Series
	var copies []Location
	for _, part := range parts {
		cases = append(cases, part.Cases)
		deaths = append(deaths, part.Deaths)
		copies = append(copies, *part)
	}

	nation := Location{
		Code:       "All",
		Name:       "All locations",
		Population: totalPopulation(parts),
		Role:       Added,
		Cases:      Sum(cases...),
		Deaths:     Sum(deaths...),
	}
	if mostlyStates(copies) {
		nation.Code = "US"
		nation.Name = "US"
		if len(parts) < statesInUS {
			nation.Name = "Sum of these states"
		}
	}

	return nation
}

// totalPopulation returns the sum of the populations, or 0 if over a fifth of
// them are unknown. So a few places without people, such as ships, do no harm.
func totalPopulation(parts []*Location) float64 {
	total := 0.0
	unknown := 0
	for _, part := range parts {
		total += part.Population
		if part.Population == 0 {
			unknown++
		}
	}

	if 5*unknown > len(parts) {
		return 0
	}
	return total
}
