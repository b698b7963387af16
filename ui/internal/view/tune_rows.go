package view

import (
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/model/tune"
)

const goalGroup = "Goal"

func (v *tuneState) Rows() []Row {
	rows := v.sweepRows()
	if v.show == searchPage {
		rows = v.searchRows()
	}

	goalRows := []Row{v.targetRow(), v.metricRow(), v.weeksRow(), v.placesRow()}
	return slices.Concat(rows, goalRows, v.UI.RangeRows(goalGroup))
}

func (v *tuneState) sweepRows() []Row {
	return []Row{
		v.knobRow("Setting", "The setting to sweep.", 0),
		v.knobRow("Against", "A second setting, for a heat map.", 1),
		v.numberRow(RowID{"Sweep", "Stride"}, "Steps of the setting between two points.", &v.stride, strides),
	}
}

func (v *tuneState) searchRows() []Row {
	names := formatAll(v.searched, knobName)
	return []Row{
		v.listRow(RowID{"Search", "Settings"}, "The settings to search.", "usual", names, v.setSearched),
		v.numberRow(RowID{"Search", "Budget"}, "The most backtests to spend.", &v.budget, explorerBudgets),
	}
}

// knobChoices returns what the sweep's first (0) or second (1) slot can hold. The second can be empty.
func (v *tuneState) knobChoices(slot int) []tune.Knob {
	inOtherSlot := v.swept[1-slot]
	knobs := slices.DeleteFunc(tune.Knobs(v.Settings), func(k tune.Knob) bool {
		return k == inOtherSlot || v.isOfOtherModel(k)
	})

	if slot == 0 {
		return knobs
	}
	return slices.Insert(knobs, 0, tune.Knob{})
}

func (v *tuneState) isOfOtherModel(k tune.Knob) bool {
	return k.Setting != nil && !k.Setting.IsOfModel(v.Settings)
}

// dropKnobsOfOtherModel turns the sweep and the search to the chosen model, once that has changed.
func (v *tuneState) dropKnobsOfOtherModel() {
	if slices.ContainsFunc(v.swept[:], v.isOfOtherModel) {
		v.swept = [2]tune.Knob{v.DefaultSweep()}
	}
	if slices.ContainsFunc(v.searched, v.isOfOtherModel) {
		v.searched = nil
	}
}

func knobName(k tune.Knob) string {
	if k.Setting == nil {
		return "none"
	}
	return k.String()
}

func (v *tuneState) pickKnob(slot int) {
	var items []Item
	for _, knob := range v.knobChoices(slot) {
		item := Item{Label: knobName(knob)}
		item.Pick = func() {
			v.swept[slot] = knob
			v.show = sweepPage
		}
		if knob.Setting != nil {
			item.Detail = knob.Value(v.Settings)
			item.About = knob.Setting.Help
		}
		items = append(items, item)
	}

	v.UI.Choose("Sweep", items)
}

func (v *tuneState) knobRow(label, help string, slot int) Row {
	return Row{
		RowID: RowID{"Sweep", label},
		Value: knobName(v.swept[slot]),
		Help:  help + " Enter finds one by name.",
		Enter: func() { v.pickKnob(slot) },
		Step: func(by int) {
			knobs := v.knobChoices(slot)
			v.swept[slot] = knobs[Wrap(slices.Index(knobs, v.swept[slot])+by, len(knobs))]
		},
	}
}

func (v *tuneState) targetRow() Row {
	const targets = int(data.IncidentDeaths) + 1

	return Row{
		RowID: RowID{goalGroup, "Target"},
		Value: v.Target().String(),
		Help:  "What is scored. c and t switch it too.",
		Step: func(by int) {
			if v.IsRate() {
				v.sayOnlyRate()
				return
			}

			target := data.Target(Wrap(int(v.Target())+by, targets))
			v.Measure = target.Measure()
			v.Incident = !target.Cumulative()
		},
	}
}

func (v *tuneState) metricRow() Row {
	return Row{
		RowID: RowID{goalGroup, "Score"},
		Value: v.goal.Metric.String(),
		Help:  "The score to make small.",
		Step:  v.stepMetric,
	}
}

func (v *tuneState) weeksRow() Row {
	weeks := formatAll(v.goal.Horizons, strconv.Itoa)
	row := v.listRow(RowID{goalGroup, "Weeks"}, "The weeks ahead that are scored.", "all", weeks, v.goal.SetHorizons)

	row.Step = func(by int) {
		horizon := stepHorizon(firstHorizon(v.goal.Horizons), by)
		if horizon == allHorizons {
			v.goal.Horizons = nil
		} else {
			v.goal.Horizons = []int{horizon}
		}
	}
	return row
}

func (v *tuneState) placesRow() Row {
	const help = "The locations that are scored. Tuning on one invites luck."
	row := v.listRow(RowID{goalGroup, "Places"}, help, "all", codesOf(v.goal.Locations), v.setPlaces)

	row.Step = func(by int) {
		if by > 0 {
			v.goal.Locations = []*data.Location{v.Location}
		} else {
			v.goal.Locations = nil
		}
	}
	return row
}
