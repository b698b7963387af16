package clone

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/internal/safe"
)

// Weeks is how many weeks after the data a contest is about.
const Weeks = 4

// Contest is one target of a hub, with its observations.
type Contest struct {
	Hub      *Hub
	Target   Target
	Observed *data.Snapshot
	Quantity data.Target // what the target is of Observed

	Rounds []*Round // that ask for the target
	Models []Model

	// Cells mark the target's rows: its keys, and the value chosen for each further column, such as an age group.
	Cells named[Value]

	calendar
}

// Choice says which contest of a hub to open.
type Choice struct {
	Target  string   // "" for the first
	Paths   []string // of the observations; nil for the hub's own
	Options source.Options
}

// Contest reads a target's observations, and finds out what weeks its rounds are about.
func (h *Hub) Contest(choice Choice) (*Contest, error) {
	target, err := h.Target(choice.Target)
	if err != nil {
		return nil, err
	}

	c := &Contest{Hub: h, Target: target}
	for i := range h.Rounds {
		if h.Rounds[i].TaskFor(target) != nil {
			c.Rounds = append(c.Rounds, &h.Rounds[i])
		}
	}

	if c.Rounds[len(c.Rounds)-1].TaskFor(target).Levels() == nil {
		return nil, fmt.Errorf("%s lists no quantile levels under output_type_id; a %s older than version 2 cannot be used",
			h.Name, tasksFile)
	}

	if c.Cells, err = c.chooseCells(choice.Options.Where); err != nil {
		return nil, err
	}
	if c.Models, err = h.Models(); err != nil {
		return nil, err
	}
	if err := c.observe(choice); err != nil {
		return nil, err
	}
	if err := c.findCalendar(); err != nil {
		return nil, err
	}

	return c, nil
}

// chooseCells gives a value to each column that is no date, place or horizon.
func (c *Contest) chooseCells(where []string) (named[Value], error) {
	round := c.Rounds[len(c.Rounds)-1]
	task := round.TaskFor(c.Target)
	cells := slices.Clone(c.Target.Keys)

	for _, column := range task.Columns {
		_, isKey := cells.Find(column.Name)
		if isKey || slices.Contains([]string{round.Column, task.EndColumn(), LocationColumn, HorizonColumn}, column.Name) {
			continue
		}

		values := column.Rules.All()
		isChosen := func(v Value) bool { return slices.Contains(where, column.Name+"="+string(v)) }
		if i := slices.IndexFunc(values, isChosen); i >= 0 {
			values = values[i : i+1]
		} else if len(column.Rules.Required) == 1 {
			values = column.Rules.Required
		}

		switch len(values) {
		case 0: // it stays empty
		case 1:
			cells = append(cells, Named[Value]{Name: column.Name, Rules: values[0]})
		default:
			return nil, c.askFor(column.Name, values)
		}
	}

	return cells, nil
}

func (c *Contest) askFor(column string, values []Value) error {
	question := &source.AmbiguityError{
		Cause: safe.Text(fmt.Sprintf("%s has %q forecast apart for each %s", c.Hub.Name, c.Target.ID, column)),
		Flag:  "where",
	}
	for _, v := range values {
		question.Choices = append(question.Choices, safe.Text(column+"="+string(v)))
	}

	return question
}

// NationID is what the hubs of the US call it.
const NationID = "US"

// Place is a location of the hub.
type Place struct {
	ID       string         // as forecast files have it; "" in a hub without a column of places
	Location *data.Location // of the observations; nil if they lack it
}

// Places returns those that a round asks for.
func (c *Contest) Places(round *Round) (places []Place) {
	allowed, found := round.TaskFor(c.Target).Columns.Find(LocationColumn)
	if !found {
		return []Place{{Location: c.Observed.Reference()}}
	}

	for _, id := range allowed.All() {
		places = append(places, Place{ID: string(id), Location: c.Observed.Lookup(string(id))})
	}

	return places
}

// Round returns the round of a date. If there is none, the error names the nearest.
func (c *Contest) Round(date data.Date) (*Round, error) {
	i := slices.IndexFunc(c.Rounds, func(r *Round) bool { return r.Date >= date })
	if i >= 0 && c.Rounds[i].Date == date {
		return c.Rounds[i], nil
	}
	if i < 0 {
		i = len(c.Rounds)
	}

	var nearest []string
	for _, r := range c.Rounds[max(i-1, 0):min(i+1, len(c.Rounds))] {
		nearest = append(nearest, r.Date.String())
	}

	return nil, fmt.Errorf("%s has no round %s for %q; the nearest: %s",
		c.Hub.Name, date, safe.Text(c.Target.ID), strings.Join(nearest, ", "))
}
