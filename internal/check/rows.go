package check

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/scan"
)

// outputColumns counts those that end a round's header: the kind of output, its id and the value.
const outputColumns = 3

// file is a forecast file while it is checked.
type file struct {
	*Report

	checker *Checker
	path    string
	round   *clone.Round
	tasks   []*task
	limit   *populationLimit // nil if the hub sets none

	answers  []*answer // by their first line
	answerTo map[answerKey]*answer
	dated    []datedRows
}

// row has its cells in the order of the round's header.
type row struct {
	line            int
	cells           []string // those of the task
	kind, id, value string
}

func (c *Checker) checkForecasts(path string, report *Report) {
	if _, err := os.Stat(path); err != nil {
		report.breachf(0, "there is no such file, or it cannot be read; check the path")
		return
	}

	round := c.checkName(path, report)
	if isParquet(path) {
		report.lineWord = "row"
	}
	if round == nil {
		round = c.roundOfFirstRow(path)
	}

	c.checkRows(path, path, round, report)
}

// checkRows reads the rows from a source, and checks them as those of a path.
func (c *Checker) checkRows(source, path string, round *clone.Round, report *Report) {
	rows, err := scan.Open(source)
	if err != nil {
		report.unreadable(source, err)
		return
	}
	defer rows.Close()

	if round == nil {
		report.breachf(0, "its rows name no round of the hub either, so they were not checked")
		return
	}
	if round.Due != 0 && c.Today > round.Due {
		report.remarkf("The deadline of round %s was %s.", round.Date, round.Due)
	}

	c.newFile(path, round, report).check(rows)
}

// scanError matches the line and the cause in an error of package scan, after the file's name.
var scanError = regexp.MustCompile(`^(?: (?:line|row) (\d+))?: (.*)`)

func (r *Report) unreadable(path string, err error) {
	parts := scanError.FindStringSubmatch(strings.TrimPrefix(err.Error(), path))
	if parts == nil {
		r.breachf(0, "%v", err)
		return
	}

	line, _ := strconv.Atoi(parts[1]) // 0 if there is none
	r.breachf(line, "%s", parts[2])
}

// roundOfFirstRow lets the rows of a file be checked although its name is wrong. It may return nil.
func (c *Checker) roundOfFirstRow(path string) *clone.Round {
	rows, err := scan.Open(path)
	if err != nil {
		return nil
	}
	defer rows.Close()

	if !rows.Next() || len(rows.Cells()) != len(rows.Header) {
		return nil
	}
	for i, cell := range rows.Cells() {
		date, _ := data.ParseDate(string(cell)) // 0 is no round
		if round := c.Hub.Round(date); round != nil && round.Column == rows.Header[i] {
			return round
		}
	}

	return nil
}

func (c *Checker) newFile(path string, round *clone.Round, report *Report) *file {
	f := &file{Report: report, checker: c, path: path, round: round, answerTo: map[answerKey]*answer{}}

	header := round.Header()
	for i := range round.Tasks {
		f.tasks = append(f.tasks, newTask(round, &round.Tasks[i], header[:len(header)-outputColumns]))
	}

	var err error
	f.limit, err = c.populationLimit(round)
	if err != nil {
		f.remarkf("Counts were not held against populations: %v.", err)
	}
	if others := c.validations.others(round); others != nil {
		f.remarkf("The hub also runs checks that are not made here: %s.", strings.Join(others, ", "))
	}

	return f
}

func (f *file) check(rows *scan.Scanner) {
	positions, isWhole := f.checkHeader(rows.Header, rows.Line())
	if !isWhole {
		return
	}

	count := 0
	for rows.Next() {
		count++

		cells := rows.Cells()
		if len(cells) != len(rows.Header) {
			f.breachf(rows.Line(), "the row has %d cells, and the header %d", len(cells), len(rows.Header))
			continue
		}
		f.checkRow(rowOf(cells, positions, rows.Line()))
	}

	f.checkDates()

	switch {
	case rows.Err() != nil:
		f.unreadable(rows.Name, rows.Err()) // what seems to be missing may lie beyond
	case count == 0:
		f.breachf(rows.Line(), "the file has no rows")
	default:
		f.checkAnswers()
		f.checkSamples()
		f.checkRequired()
	}
}

// checkHeader returns where the file has each of the round's columns, and whether it has all.
func (f *file) checkHeader(header []string, line int) (positions []int, isWhole bool) {
	wanted := f.round.Header()

	for i, name := range header {
		switch {
		case !slices.Contains(wanted, name):
			f.breachf(line, "the hub has no column %q; its columns are %s", name, strings.Join(wanted, ","))
		case slices.Index(header, name) < i:
			f.breachf(line, "the column %s stands twice", name)
		}
	}

	for _, name := range wanted {
		positions = append(positions, slices.Index(header, name))
		if !slices.Contains(header, name) {
			f.breachf(line, "the column %s is missing, and no row can be checked without it", name)
		}
	}

	return positions, !slices.Contains(positions, -1)
}

func rowOf(cells [][]byte, positions []int, line int) *row {
	texts := make([]string, len(positions))
	for i, position := range positions {
		texts[i] = string(cells[position])
	}
	last := texts[len(texts)-outputColumns:]

	return &row{line: line, cells: texts[:len(texts)-outputColumns], kind: last[0], id: last[1], value: last[2]}
}

func (f *file) checkRow(r *row) {
	t := f.nearestTask(r)
	q, isAsked := f.checkCells(t, r)

	o := t.output(r.kind)
	if o == nil {
		var names []string
		for _, own := range t.outputs {
			names = append(names, own.name)
		}
		f.breachf(r.line, "%s %q is not allowed%s; the hub takes %s", clone.TypeColumn, r.kind, forTarget(t, r), listed(names))

		return
	}

	id, hasID := f.checkID(o, r)
	value := f.checkValue(t, o, r)

	if isAsked && hasID {
		f.add(t, o, q, entry{line: r.line, id: id, value: value})
	}
}

func (f *file) nearestTask(r *row) (nearest *task) {
	least := math.MaxInt

	for _, t := range f.tasks {
		distance := t.distance(r)
		if distance == 0 {
			return t
		}
		if distance < least {
			nearest, least = t, distance
		}
	}

	return nearest
}

// forTarget names a row's target, since another target may allow what this one does not.
func forTarget(t *task, r *row) string {
	if id := t.targetOf(r.cells).ID; id != "" {
		return " for " + strconv.Quote(id)
	}

	return ""
}

// checkCells returns a row's question, and whether the hub asks it.
func (f *file) checkCells(t *task, r *row) (q question, isAsked bool) {
	q = make(question, len(t.columns))
	isAsked = true
	hasDates := t.hasDates()

	for i := range t.columns {
		c, cell := &t.columns[i], r.cells[i]
		v, found := c.find(cell)

		switch {
		case c.name == f.round.Column && cell != f.round.Date.String():
			f.breachf(r.line, "%s is %q in a file of round %s", c.name, cell, f.round.Date)
		case !found && c.isKey:
			f.breachf(r.line, "%s %q is not allowed; the hub takes %s", c.name, cell, listed(f.valuesOf(i)))
		case !found:
			f.breachf(r.line, "%s %q is not allowed%s; %s", c.name, cell, forTarget(t, r), c.advice())
		}

		if !c.isDerived {
			q[i] = v
			isAsked = isAsked && found
		}
		if i == t.horizon || i == t.end {
			hasDates = hasDates && v != empty
		}
	}

	if hasDates {
		f.addDated(t, r)
	}

	return q, isAsked
}

// valuesOf returns what any task allows in a column.
func (f *file) valuesOf(column int) (values []clone.Value) {
	for _, t := range f.tasks {
		for _, v := range t.columns[column].all {
			if !slices.Contains(values, v) {
				values = append(values, v)
			}
		}
	}

	return values
}

func (f *file) checkID(o *output, r *row) (id clone.Value, isValid bool) {
	if o.Samples == nil {
		id, isValid = o.ids.findLevel(r.id)
		if !isValid {
			f.breachf(r.line, "%s %q is not allowed for %s; %s", clone.IDColumn, r.id, o.name, o.ids.advice())
		}

		return id, isValid
	}

	_, notWhole := strconv.Atoi(r.id)
	length := utf8.RuneCountInString(r.id)

	switch {
	case r.id == "" || r.id == "NA":
		f.breachf(r.line, "the sample has no %s", clone.IDColumn)
		return empty, false
	case o.Samples.Type == "integer" && notWhole != nil:
		f.breachf(r.line, "the sample's id %q must be a whole number", r.id)
	case o.Samples.MaxLength > 0 && length > o.Samples.MaxLength:
		f.breachf(r.line, "the sample's id %q has %d characters, and the hub allows %d", r.id, length, o.Samples.MaxLength)
	}

	return clone.Value(r.id), true
}

// checkValue returns a row's number, or NaN if it has none.
func (f *file) checkValue(t *task, o *output, r *row) float64 {
	if r.value == "" || r.value == "NA" {
		f.breachf(r.line, "the value is missing")
		return math.NaN()
	}
	if o.Value.Type == "character" {
		return math.NaN()
	}

	value, isNumber := parseNumber(r.value)
	if !isNumber {
		f.breachf(r.line, "the value %q is no number", r.value)
		return math.NaN()
	}

	least, most := o.bounds()
	switch {
	case value < least:
		f.breachf(r.line, "the value %s is below the minimum, %s", r.value, clone.NumberValue(least))
	case value > most:
		f.breachf(r.line, "the value %s is above the maximum, %s", r.value, clone.NumberValue(most))
	}

	if o.Value.Type == "integer" && value != math.Trunc(value) {
		f.breachf(r.line, "the value %s must be a whole number", r.value)
	}

	population := f.limit.of(func(name string) string { return t.cell(r.cells, name) })
	if value >= population {
		f.breachf(r.line, "the value %s is not below the place's population, %s", r.value, clone.NumberValue(population))
	}

	return value
}

// bounds returns the range of the values. A probability has one whether or not the hub says so.
func (o *output) bounds() (least, most float64) {
	least, most = o.Range()
	if o.name == pmf || o.name == cdf {
		return max(least, 0), min(most, 1)
	}

	return least, most
}
