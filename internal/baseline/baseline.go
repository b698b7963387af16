// Package baseline tells a hub's own baseline from the models of teams that have the word in their names.
package baseline

import (
	"slices"
	"strings"
)

// Choose returns the most likely baseline among some names of the form TEAM-MODEL, or "" if none has the word.
// The owners are any text that names the hub and those who run it; they may be "".
//
// In this order it prefers a team that the owners name, a model called "baseline" and nothing else,
// a team that also has a model called "ensemble", as hubs do, and one with any kind of ensemble.
// A team's model with none of these is not chosen.
func Choose(names []string, owners string) (chosen string) {
	var best []int

	for _, name := range names {
		team, model := split(name)
		if !strings.Contains(team+model, "baseline") {
			continue
		}

		hasSibling := func(matches func(model, word string) bool) bool {
			return slices.ContainsFunc(names, func(other string) bool {
				otherTeam, otherModel := split(other)
				return otherTeam == team && matches(otherModel, "ensemble")
			})
		}

		merits := []int{
			count(team != "" && slices.Contains(strings.FieldsFunc(strings.ToLower(owners), isNoLetter), team)),
			count(model == "baseline"),
			count(hasSibling(strings.EqualFold)),
			count(hasSibling(strings.Contains)),
		}
		isOnlyATeams := team != "" && slices.Max(merits) == 0
		if !isOnlyATeams && (best == nil || slices.Compare(merits, best) > 0) {
			chosen, best = name, merits
		}
	}

	return chosen
}

// split returns the two parts of a name, in lower case. A name of one part has no team.
func split(name string) (team, model string) {
	team, model, found := strings.Cut(strings.ToLower(name), "-")
	if !found {
		return "", team
	}

	return team, model
}

func isNoLetter(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') && r != '_' }

func count(holds bool) int {
	if holds {
		return 1
	}

	return 0
}
