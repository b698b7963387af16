package clone

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"epicovda/data"
)

// Round is what a hub asks for by one deadline.
type Round struct {
	Date   data.Date
	Column string    // that holds Date in each row; "" if only the file's name does
	Due    data.Date // the last day to submit; 0 if the hub does not say
	Tasks  []Task

	Formats []string // that its files may have; nil if they are the hub's
	Derived []string // the columns whose values follow from the others'
}

// Task is some columns with the values that they may take, and the kinds of output for them.
type Task struct {
	Columns named[Allowed] `json:"task_ids"`
	Outputs named[Output]  `json:"output_type"`
	Targets []Target       `json:"target_metadata"`
}

// Allowed is the values of a column. With none at all, the column is to be left empty.
type Allowed struct {
	Required []Value `json:"required"`
	Optional []Value `json:"optional"`
}

// All returns the required values, and then the optional ones.
func (a Allowed) All() []Value { return slices.Concat(a.Required, a.Optional) }

// Has tells whether a value is among them.
func (a Allowed) Has(v Value) bool {
	return slices.Contains(a.Required, v) || slices.Contains(a.Optional, v)
}

// Value is a text, or a number in its shortest spelling.
type Value string

// NumberValue spells a number as a Value.
func NumberValue(number float64) Value { return Value(strconv.FormatFloat(number, 'f', -1, 64)) }

// UnmarshalJSON reads a text, a number or a truth value.
func (v *Value) UnmarshalJSON(encoded []byte) error {
	var text string
	if json.Unmarshal(encoded, &text) == nil {
		*v = Value(text)
		return nil
	}

	*v = Value(encoded)
	if number, err := strconv.ParseFloat(string(encoded), 64); err == nil {
		*v = NumberValue(number)
	}

	return nil
}

// Output is the rules of one kind of output, such as quantiles.
type Output struct {
	IsRequired *bool   `json:"is_required"` // nil in older hubs, where required ids say so
	IDs        Allowed `json:"output_type_id"`

	Samples *Samples `json:"output_type_id_params"` // nil for other kinds, and in older hubs, which list the ids

	Value struct {
		Type    string   `json:"type"` // "double" or "integer"
		Minimum *float64 `json:"minimum"`
		Maximum *float64 `json:"maximum"`
	} `json:"value"`
}

// Samples is the rules for simulated paths.
type Samples struct {
	IsRequired bool   `json:"is_required"` // where schema 3 has it
	Type       string `json:"type"`        // of their ids: "character" or "integer"
	MaxLength  int    `json:"max_length"`  // of an id; 0 for any
	Fewest     int    `json:"min_samples_per_task"`
	Most       int    `json:"max_samples_per_task"`

	// Compound names the columns that may be simulated apart. A sample runs through the values of the others.
	Compound []string `json:"compound_taskid_set"`
}

// named is a JSON object in the order of its keys.
type named[T any] []Named[T]

// Named is one key of an object, and its value.
type Named[T any] struct {
	Name  string
	Rules T
}

// Find returns the value of a key.
func (n named[T]) Find(name string) (rules T, found bool) {
	i := slices.IndexFunc(n, func(entry Named[T]) bool { return entry.Name == name })
	if i < 0 {
		return rules, false
	}

	return n[i].Rules, true
}

func (n *named[T]) UnmarshalJSON(encoded []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(encoded))
	opening, err := decoder.Token()
	if err != nil || opening == nil {
		return err
	}
	if opening != json.Delim('{') {
		return errors.New("a list or a single value stands where names with values belong")
	}

	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}

		entry := Named[T]{Name: fmt.Sprint(key)}
		if err := decoder.Decode(&entry.Rules); err != nil {
			return err
		}
		*n = append(*n, entry)
	}

	return nil
}

// roundGroup is an entry of tasks.json: one round, or many that ask for the same.
type roundGroup struct {
	IsFromColumn bool   `json:"round_id_from_variable"`
	ID           string `json:"round_id"` // a column's name, or the round's own
	Tasks        []Task `json:"model_tasks"`

	Formats []string `json:"file_format"`
	Derived []string `json:"derived_task_ids"`

	Due struct {
		RelativeTo string `json:"relative_to"`
		End        Value  `json:"end"` // days, or a date
	} `json:"submissions_due"`
}

func (h *Hub) readTasks() error {
	path := filepath.Join(h.Path, ConfigFolder, tasksFile)

	var file struct {
		Groups  []roundGroup `json:"rounds"`
		Derived []string     `json:"derived_task_ids"`
	}
	if err := readJSON(path, &file); err != nil {
		return err
	}

	for _, group := range file.Groups {
		if group.Derived == nil {
			group.Derived = file.Derived
		}
		h.Rounds = append(h.Rounds, group.rounds()...)
	}
	if h.Rounds == nil {
		return fmt.Errorf("%s names no round by a date; only hubs of forecasts by date can be used", path)
	}
	slices.SortStableFunc(h.Rounds, func(a, b Round) int { return cmp.Compare(a.Date, b.Date) })

	return nil
}

// rounds returns those that are named by a date, each with the tasks that are open in it.
func (g roundGroup) rounds() (rounds []Round) {
	position := map[Value]int{}

	for _, task := range g.Tasks {
		ids, column := []Value{Value(g.ID)}, ""
		if g.IsFromColumn {
			allowed, _ := task.Columns.Find(g.ID)
			ids, column = allowed.All(), g.ID
		}

		for _, id := range ids {
			date, err := data.ParseDate(string(id))
			if err != nil {
				continue
			}

			if _, seen := position[id]; !seen {
				position[id] = len(rounds)
				rounds = append(rounds, Round{Date: date, Column: column, Due: g.dueFor(date), Formats: g.Formats, Derived: g.Derived})
			}
			round := &rounds[position[id]]
			round.Tasks = append(round.Tasks, task)
		}
	}

	return rounds
}

func (g roundGroup) dueFor(round data.Date) data.Date {
	days, err := strconv.Atoi(string(g.Due.End))
	if err == nil && g.Due.RelativeTo == g.ID {
		return round + data.Date(days)
	}

	date, _ := data.ParseDate(string(g.Due.End)) // 0 unless it is one

	return date
}
