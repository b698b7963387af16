// Package submit makes a model's file for one round of a forecast hub.
package submit

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/internal/clone"
)

// Targets returns the named targets, each once. Without names it is the hub's first, and any that its task requires.
func Targets(hub *clone.Hub, names []string) (targets []clone.Target, err error) {
	if names == nil {
		first, err := hub.Target("")
		if err != nil {
			return nil, err
		}
		names = append([]string{first.ID}, requiredTargets(hub, first)...)
	}

	for _, name := range names {
		target, err := hub.Target(name)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(targets, func(t clone.Target) bool { return t.ID == target.ID }) {
			targets = append(targets, target)
		}
	}

	return targets, nil
}

// latestTask returns the last round that asks for one of the hub's targets, and its task for it.
func latestTask(hub *clone.Hub, target clone.Target) (round *clone.Round, task *clone.Task) {
	for i := range hub.Rounds {
		if own := hub.Rounds[i].TaskFor(target); own != nil {
			round, task = &hub.Rounds[i], own
		}
	}

	return round, task
}

func requiredTargets(hub *clone.Hub, given clone.Target) (names []string) {
	_, task := latestTask(hub, given)

	isRequired := func(key clone.Named[clone.Value]) bool {
		allowed, _ := task.Columns.Find(key.Name)
		return slices.Contains(allowed.Required, key.Rules)
	}
	for _, target := range hub.Targets() {
		if slices.ContainsFunc(target.Keys, isRequired) {
			names = append(names, target.ID)
		}
	}

	return names
}

// Contests opens a target's contest. If a further column, such as an age group, has required values
// and the choice names none, there is a contest for each.
func Contests(hub *clone.Hub, target clone.Target, choice clone.Choice) (contests []*clone.Contest, err error) {
	round, task := latestTask(hub, target)
	filters := [][]string{choice.Options.Where}

	for _, column := range task.Columns {
		_, isKey := target.Keys.Find(column.Name)
		isUsual := slices.Contains([]string{round.Column, task.EndColumn(), clone.LocationColumn, clone.HorizonColumn}, column.Name)
		isChosen := slices.ContainsFunc(choice.Options.Where, func(w string) bool { return strings.HasPrefix(w, column.Name+"=") })
		if isKey || isUsual || isChosen || len(column.Rules.Required) == 0 {
			continue
		}

		var narrower [][]string
		for _, filter := range filters {
			for _, v := range column.Rules.Required {
				narrower = append(narrower, append(slices.Clone(filter), column.Name+"="+string(v)))
			}
		}
		filters = narrower
	}

	choice.Target = target.ID
	for _, filter := range filters {
		choice.Options.Where = filter

		contest, err := hub.Contest(choice)
		if err != nil {
			return nil, err
		}
		contests = append(contests, contest)
	}

	return contests, nil
}

// Round returns the round of a date, which every contest must have. For 0 it is the round after the latest data.
func Round(contests []*clone.Contest, date data.Date) (round *clone.Round, err error) {
	var lastWeek data.Date
	if date == 0 {
		for _, c := range contests {
			if _, last := c.Observed.Span(); c.RoundAfter(last) > date {
				lastWeek, date = last, c.RoundAfter(last)
			}
		}
	}

	for _, c := range contests {
		round, err = c.Round(date)
		if err != nil && lastWeek != 0 {
			return nil, fmt.Errorf("the data ends on %s, and %w; pass --round, or pull the hub again", lastWeek, err)
		}
		if err != nil {
			return nil, err
		}
	}

	return round, nil
}
