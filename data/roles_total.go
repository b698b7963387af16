package data

import (
	"cmp"
	_ "embed" // for the names of countries
	"fmt"
	"math"
	"slices"
	"strings"

	"epicovda/internal/safe"
)

// unassigned is the share of a total by which its parts may miss it.
const unassigned = 0.02

// markUnnamedTotal finds the location that holds all the others, as a country does its provinces.
func markUnnamedTotal(locations []Location, american bool) (doubts []string) {
	var parts []*Location
	for i := range locations {
		if locations[i].Role == Part {
			parts = append(parts, &locations[i])
		}
	}
	if len(parts) < 2 {
		return nil
	}

	largest := slices.MaxFunc(parts, func(a, b *Location) int { return cmp.Compare(finalCount(a), finalCount(b)) })
	if finalCount(largest) <= 0 || largest.Cases.Unit.IsRate() {
		return nil
	}

	others := slices.DeleteFunc(parts, func(l *Location) bool { return l == largest })
	isOneOfTwo := len(others) == 1 // of two equal places, neither is the total
	if !isOneOfTwo && equalsSum(largest, others) {
		largest.Role = Total

		return nil
	}
	if american || !isLoneCountry(largest, others) {
		return nil
	}

	ratio := ratioToSum(largest, others)

	switch {
	case ratio >= 1-unassigned && !isOneOfTwo:
		largest.Role = Total

		return []string{fmt.Sprintf("%q taken as the total, since it is a country and outweighs all the other places "+
			"(rename it if it does not hold them)", largest.Name)}
	case ratio >= 0.5:
		return []string{fmt.Sprintf("%q is added to the other places, though it is a country and they are not "+
			"(rename it Total if it holds them)", largest.Name)}
	}

	return nil
}

// finalCount returns a location's last total of cases, or of deaths if it reports no cases.
func finalCount(l *Location) float64 { return l.Series(l.Lead(endOfTime)).Latest(endOfTime) }

func sumOn(locations []*Location, measure Measure, date Date) (sum float64) {
	for _, l := range locations {
		sum += l.Series(measure).Latest(date)
	}

	return sum
}

// equalsSum tells whether a location equals the sum of others early, midway and at the end:
// in its totals, or in what they rose by since its first report.
func equalsSum(l *Location, others []*Location) bool {
	const leastRise = 50 // a smaller one could match by chance

	measure := l.Lead(endOfTime)
	own := l.Series(measure)

	matchesFrom := func(ownStart, othersStart float64) bool {
		for _, i := range []int{own.Len() / 3, own.Len() * 2 / 3, own.Len() - 1} {
			rise := own.Totals[i] - ownStart
			if math.Abs(sumOn(others, measure, own.Dates[i])-othersStart-rise) > unassigned*rise {
				return false
			}
		}

		return true
	}

	hasRisen := own.Len() > 3 && finalCount(l)-own.Totals[0] >= leastRise

	return matchesFrom(0, 0) || (hasRisen && matchesFrom(own.Totals[0], sumOn(others, measure, own.First())))
}

// ratioToSum divides a location's last total by that of others, or else its rise by theirs, if that gives more.
func ratioToSum(l *Location, others []*Location) float64 {
	measure := l.Lead(endOfTime)
	own := l.Series(measure)
	sum := sumOn(others, measure, own.Last())

	ofTotals := finalCount(l) / max(sum, 1)
	ofRises := (finalCount(l) - own.Totals[0]) / max(sum-sumOn(others, measure, own.First()), 1)

	return max(ofTotals, ofRises)
}

// isLoneCountry tells whether a location is a country among places that are none.
// A few may be named like one, as Belgium's Luxembourg is.
func isLoneCountry(l *Location, others []*Location) bool {
	const placesPerNamesake = 5

	if !isCountry(l) {
		return false
	}

	namesakes := 0
	for _, other := range others {
		if isCountry(other) {
			namesakes++
		}
	}

	return placesPerNamesake*namesakes <= len(others)
}

// countries has a line for each folded name of a country. TestTheListOfCountriesIsCurrent writes it.
//
//go:embed countries.txt
var countries string

func isCountry(l *Location) bool {
	name := safe.Fold(l.Name)
	for line := range strings.Lines(countries) {
		if strings.TrimSpace(line) == name {
			return true
		}
	}

	return false
}
