package explorer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/tune"
)

func (v *tuneView) rows() []row {
	rows := []row{
		v.knobRow("Setting", "The setting to sweep.", 0),
		v.knobRow("Against", "A second setting, for a heat map.", 1),
		v.countRow(rowID{"Sweep", "Stride"}, "Steps of the setting between two points.", &v.stride, 1, 20, 1),
	}
	if v.shown == "search" {
		rows = []row{v.searchedRow(), v.countRow(rowID{"Search", "Budget"}, "The most backtests to spend.", &v.budget, 2, 10_000, 10)}
	}
	const group = "Goal"
	return slices.Concat(rows, []row{
		{rowID: rowID{group, "Target"}, value: v.Target().String(), help: "What is scored. c and t switch it too.", step: func(by int) {
			target := data.Target(wrap(int(v.Target())+by, int(data.IncidentDeaths)+1))
			v.Measure, v.Incident = target.Measure(), !target.Cumulative()
		}},
		{rowID: rowID{group, "Score"}, value: v.goal.Metric.String(), help: "The score to make small.", step: v.stepMetric},
		v.weeksRow(rowID{group, "Weeks"}),
		v.placesRow(rowID{group, "Places"}),
	}, v.rangeRows(group))
}

// knobChoices are what a slot of the sweep can hold. The second can be empty.
func (v *tuneView) knobChoices(slot int) []tune.Knob {
	knobs := slices.DeleteFunc(tune.Knobs(v.Settings), func(k tune.Knob) bool { return k == v.swept[1-slot] })
	return append(make([]tune.Knob, slot), knobs...)
}

func knobName(k tune.Knob) string {
	if k.Setting == nil {
		return "none"
	}
	return k.String()
}

func (v *tuneView) pickKnob(slot int) {
	var items []item
	for _, knob := range v.knobChoices(slot) {
		it := item{label: knobName(knob), pick: func() { v.swept[slot], v.shown = knob, "sweep" }}
		if knob.Setting != nil {
			it.detail, it.about = knob.Value(v.Settings), knob.Setting.Help
		}
		items = append(items, it)
	}
	v.choose("Sweep", "", items)
}

func (v *tuneView) knobRow(label, help string, slot int) row {
	return row{
		rowID: rowID{"Sweep", label}, value: knobName(v.swept[slot]), help: help + " Enter finds one by name.",
		enter: func() { v.pickKnob(slot) },
		step: func(by int) {
			knobs := v.knobChoices(slot)
			v.swept[slot] = knobs[wrap(slices.Index(knobs, v.swept[slot])+by, len(knobs))]
		},
	}
}

// listRow is a row for a list that is typed with commas. An empty list is the default.
func (v *tuneView) listRow(id rowID, help, empty string, words []string, set func(words []string) error) row {
	r := row{rowID: id, value: strings.Join(words, ","), help: help, reset: func() { _ = set(nil) }} // an empty list is always valid
	text := r.value
	if words == nil {
		r.value = empty
	}
	r.enter = func() {
		v.ask(id.label, fmt.Sprintf("%s Separate them with commas; nothing means %s.", help, empty), text, func(typed string) error {
			var words []string
			for word := range strings.SplitSeq(typed, ",") {
				if word = strings.TrimSpace(word); word != "" && word != empty {
					words = append(words, word)
				}
			}
			return set(words)
		})
	}
	return r
}

func spellAll[T any](values []T, spell func(T) string) (words []string) {
	for _, value := range values {
		words = append(words, spell(value))
	}
	return words
}

func (v *tuneView) searchedRow() row {
	return v.listRow(rowID{"Search", "Settings"}, "The settings to search.", "usual", spellAll(v.searched, knobName), func(words []string) error {
		knobs, err := tune.ParseKnobs(v.Settings, words...)
		if err == nil {
			v.searched = knobs
		}
		return err
	})
}

func (v *tuneView) weeksRow(id rowID) row {
	r := v.listRow(id, "The weeks ahead that are scored.", "all", spellAll(v.goal.Horizons, strconv.Itoa), v.goal.SetHorizons)
	r.step = func(by int) {
		week := 0
		if len(v.goal.Horizons) > 0 {
			week = v.goal.Horizons[0]
		}
		if v.goal.Horizons = []int{wrap(week+by, model.Horizons+1)}; v.goal.Horizons[0] == 0 {
			v.goal.Horizons = nil
		}
	}
	return r
}

func (v *tuneView) placesRow(id rowID) row {
	codes := spellAll(v.goal.Locations, func(l *data.Location) string { return l.Code })
	r := v.listRow(id, "The locations that are scored. Tuning on one invites luck.", "all", codes, func(words []string) error {
		locations, err := v.Snapshot().FindAll(words)
		if err == nil {
			v.goal.Locations = locations
		}
		return err
	})
	r.step = func(by int) {
		if v.goal.Locations = nil; by > 0 {
			v.goal.Locations = []*data.Location{v.Location}
		}
	}
	return r
}
