package check

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"epicovda/internal/clone"
)

// The kinds of output with rules of their own, beside [clone.Quantile].
const (
	pmf = "pmf"
	cdf = "cdf"
)

// empty stands for a cell that has nothing in it, or NA.
const empty clone.Value = ""

// choices is the values that a column may take.
type choices struct {
	all      []clone.Value // nil if it is to be empty
	required []clone.Value

	indexOf map[clone.Value]int
	numbers []float64 // nil unless all values are numbers
}

func choicesOf(allowed clone.Allowed) choices {
	isEmpty := func(v clone.Value) bool { return v == "NA" || v == empty }
	c := choices{
		all:      slices.DeleteFunc(allowed.All(), isEmpty),
		required: slices.DeleteFunc(slices.Clone(allowed.Required), isEmpty),
		indexOf:  map[clone.Value]int{},
	}
	if len(c.all) == 0 || slices.ContainsFunc(allowed.All(), isEmpty) {
		c.indexOf[empty] = -1
	}

	for i, v := range c.all {
		c.indexOf[v] = i

		// A code such as 01 is text.
		if number, isNumber := parseNumber(string(v)); isNumber && clone.NumberValue(number) == v {
			c.numbers = append(c.numbers, number)
		}
	}
	if len(c.numbers) < len(c.all) {
		c.numbers = nil
	}

	return c
}

// find returns the value that a cell spells exactly.
func (c choices) find(cell string) (v clone.Value, found bool) {
	if _, found := c.indexOf[clone.Value(cell)]; found {
		return clone.Value(cell), true
	}
	_, mayBeEmpty := c.indexOf[empty]

	return empty, mayBeEmpty && cell == "NA"
}

// findLevel is find for the id of an output, where 0.010 is a way to write 0.01.
func (c choices) findLevel(cell string) (v clone.Value, found bool) {
	const tolerance = 1e-9 // and 0.15000000000000002 to write 0.15

	if v, found := c.find(cell); found {
		return v, true
	}

	number, isNumber := parseNumber(cell)
	i := slices.IndexFunc(c.numbers, func(own float64) bool { return math.Abs(own-number) < tolerance })
	if !isNumber || i < 0 {
		return empty, false
	}

	return c.all[i], true
}

// rank orders the values: numbers by size, and others as the hub lists them.
func (c choices) rank(v clone.Value) float64 {
	if c.numbers != nil && v != empty {
		return c.numbers[c.indexOf[v]]
	}

	return float64(c.indexOf[v])
}

// advice says what a cell may hold.
func (c choices) advice() string {
	if len(c.all) == 0 {
		return "leave it empty, or write NA"
	}

	return "the hub takes " + listed(c.all)
}

// parseNumber reads a finite decimal number.
func parseNumber(cell string) (number float64, isNumber bool) {
	number, err := strconv.ParseFloat(cell, 64)

	return number, err == nil && !strings.ContainsAny(cell, "xX_iInN")
}

// task is a [clone.Task] as rows are matched to it.
type task struct {
	*clone.Task

	columns []column // all of the round's, but for the three of the output
	outputs []output

	horizon, end int // indexes into columns, or −1
}

type column struct {
	choices

	name      string
	isKey     bool // it names the target
	isDerived bool // its value follows from the others', so it tells no two questions apart
}

type output struct {
	clone.Output

	name string
	ids  choices
}

func newTask(round *clone.Round, rules *clone.Task, names []string) *task {
	t := &task{Task: rules, horizon: slices.Index(names, clone.HorizonColumn), end: slices.Index(names, rules.EndColumn())}

	for _, name := range names {
		allowed, _ := rules.Columns.Find(name)
		hasKey := func(target clone.Target) bool {
			_, found := target.Keys.Find(name)
			return found
		}

		t.columns = append(t.columns, column{
			choices:   choicesOf(allowed),
			name:      name,
			isKey:     slices.ContainsFunc(rules.Targets, hasKey),
			isDerived: name == round.Column || slices.Contains(round.Derived, name),
		})
	}

	// Older hubs do not say that the end date follows from the horizon.
	if t.hasDates() && !t.columns[t.horizon].isDerived {
		t.columns[t.end].isDerived = true
	}

	for _, o := range rules.Outputs {
		t.outputs = append(t.outputs, output{Output: o.Rules, name: o.Name, ids: choicesOf(o.Rules.IDs)})
	}

	return t
}

// hasDates tells whether the task has both horizons and the days on which they end.
func (t *task) hasDates() bool {
	return t.horizon >= 0 && t.end >= 0 && t.columns[t.horizon].numbers != nil && len(t.columns[t.end].all) > 0
}

func (t *task) output(name string) *output {
	i := slices.IndexFunc(t.outputs, func(o output) bool { return o.name == name })
	if i < 0 {
		return nil
	}

	return &t.outputs[i]
}

// distance is 0 for a row of the task. A row that fits no task is taken to be meant for the nearest.
func (t *task) distance(r *row) (distance int) {
	const ofTarget, ofOther = 100, 1 // the target says most about what was meant

	for i := range t.columns {
		_, found := t.columns[i].find(r.cells[i])

		switch {
		case found:
		case t.columns[i].isKey:
			distance += ofTarget
		default:
			distance += ofOther
		}
	}

	o := t.output(r.kind)
	if o == nil {
		return distance + 2*ofOther // and so its id fits none either
	}
	if _, found := o.ids.findLevel(r.id); !found && o.Samples == nil {
		distance += ofOther
	}

	return distance
}

// targetOf returns the target that some cells name, or none.
func (t *task) targetOf(cells []string) clone.Target {
	for _, target := range t.Targets {
		differs := func(key clone.Named[clone.Value]) bool { return t.cell(cells, key.Name) != string(key.Rules) }
		if !slices.ContainsFunc(target.Keys, differs) {
			return target
		}
	}

	return clone.Target{}
}

// cell returns that of a column, which is empty if the round has no such column.
func (t *task) cell(cells []string, name string) string {
	for i := range t.columns {
		if t.columns[i].name == name {
			return cells[i]
		}
	}

	return ""
}

// question has a value for each column of a task. Those of derived columns are empty.
type question []clone.Value

func (q question) key() string {
	var key strings.Builder
	for _, v := range q {
		key.WriteString(string(v))
		key.WriteByte(0)
	}

	return key.String()
}

// describe words a question, as in `horizon "1", location "US"`.
func (t *task) describe(q question) string {
	var parts []string
	for i, v := range q {
		if v != empty {
			parts = append(parts, t.columns[i].name+" "+strconv.Quote(string(v)))
		}
	}
	if parts == nil {
		return "the round"
	}

	return strings.Join(parts, ", ")
}
