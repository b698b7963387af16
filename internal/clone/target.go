package clone

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/internal/unitname"
)

// The columns and the output that the hubverse names alike in every hub.
const (
	LocationColumn = "location"
	HorizonColumn  = "horizon"
	TypeColumn     = "output_type"
	IDColumn       = "output_type_id"
	ValueColumn    = "value"

	Quantile = "quantile"
)

// endColumns are the names that hubs give to the last day of a forecast's week.
var endColumns = []string{"target_end_date", "target_date"}

// Target is something that a hub has forecast.
type Target struct {
	ID          string       `json:"target_id"`
	Name        string       `json:"target_name"`
	Units       string       `json:"target_units"`
	Keys        named[Value] `json:"target_keys"` // the cells that mark its rows; none in a hub of one target
	IsStepAhead bool         `json:"is_step_ahead"`
	TimeUnit    string       `json:"time_unit"`
}

// cumulativeWords match a folded name.
var cumulativeWords = regexp.MustCompile(`\b(cum|cumulative)\b`)

// Unit returns what the target's values are.
func (t Target) Unit() data.Unit { return unitname.In(t.Units) }

func (t Target) isCumulative() bool { return cumulativeWords.MatchString(safe.Fold(t.ID)) }

// TaskFor returns the task in which a round asks for a target's quantiles, or nil.
func (r *Round) TaskFor(t Target) *Task {
	for i := range r.Tasks {
		task := &r.Tasks[i]

		_, hasQuantiles := task.Outputs.Find(Quantile)
		if hasQuantiles && slices.ContainsFunc(task.Targets, func(own Target) bool { return own.ID == t.ID }) {
			return task
		}
	}

	return nil
}

// Levels returns the quantile levels of a task, rising: those that it requires or, if it requires none, all.
func (t *Task) Levels() (levels []float64) {
	output, _ := t.Outputs.Find(Quantile)
	ids := output.IDs.Required
	if len(ids) == 0 {
		ids = output.IDs.Optional
	}

	for _, id := range ids {
		if level, err := strconv.ParseFloat(string(id), 64); err == nil {
			levels = append(levels, level)
		}
	}
	slices.Sort(levels)

	return levels
}

// EndColumn returns the name of the column for the last day of a forecast's week, or "".
func (t *Task) EndColumn() string {
	for _, name := range endColumns {
		if _, found := t.Columns.Find(name); found {
			return name
		}
	}

	return ""
}

// Targets returns those that are forecast by quantiles some weeks ahead, in the hub's order.
func (h *Hub) Targets() (targets []Target) {
	for i := range h.Rounds {
		round := &h.Rounds[i]

		for _, task := range round.Tasks {
			for _, t := range task.Targets {
				isKnown := slices.ContainsFunc(targets, func(known Target) bool { return known.ID == t.ID })
				if !isKnown && t.IsStepAhead && t.TimeUnit == "week" && round.TaskFor(t) != nil {
					targets = append(targets, t)
				}
			}
		}
	}

	return targets
}

// Target returns the one of [Hub.Targets] that has a name, in any letter case; for "", the first.
func (h *Hub) Target(name string) (Target, error) {
	targets := h.Targets()
	if targets == nil {
		return Target{}, fmt.Errorf("%s has no target that is forecast by quantiles, week by week", h.Name)
	}

	var names []string
	for _, t := range targets {
		if name == "" || strings.EqualFold(name, t.ID) {
			return t, nil
		}
		names = append(names, safe.Shell(safe.Text(t.ID)))
	}

	return Target{}, fmt.Errorf("%s has no weekly quantiles of %q; pass --target-name %s",
		h.Name, name, strings.Join(names, " or "))
}
