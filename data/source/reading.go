package source

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/internal/safe"
)

// sheet is what one file holds.
type sheet struct {
	path      string
	locations []data.Location
	incident  [2]bool // by measure: the file held counts per period
	unnamed   bool    // its one location is named after the file
	papers    bool    // laid out as the files of the paper's authors
	label     string
	credit    string
	notes     []string

	populationColumns []string // values of --population that named a column
}

// reading is a table on its way to a sheet.
type reading struct {
	sheet
	table     *table.Table
	options   Options
	publisher publisher
	columns   []column
	summed    []int // columns that --where sums over
}

// column is what the header and a sample of the cells say about a column.
type column struct {
	index   int
	name    string
	words   []string
	sample  []string
	numeric bool
	taken   bool // it already has a role
}

// readTable works out a table's layout and collects its counts.
func readTable(t *table.Table, options Options) (sheet, error) {
	r := &reading{sheet: sheet{path: t.Name}, table: t, options: options, publisher: recognise(t)}
	r.credit, r.label, r.papers = r.publisher.credit, r.publisher.label, r.publisher.papers
	r.note("%s", t.Format)
	if r.publisher.name != "" {
		r.note("recognised: %s", r.publisher.name)
	}
	if err := r.applyWhere(); err != nil {
		return sheet{}, err
	}
	if t.Len() == 0 {
		return sheet{}, t.At(table.HeaderRow, fmt.Errorf("no rows of counts follow this header; the file needs a row for each date"))
	}
	for i, name := range t.Header {
		sample := t.Sample(i)
		r.columns = append(r.columns, column{index: i, name: name, words: wordsOf(name), sample: sample, numeric: mostly(sample, table.IsNumber)})
	}
	l, err := r.findLayout()
	if err != nil {
		return sheet{}, err
	}
	if err := r.collect(l); err != nil {
		return sheet{}, err
	}
	return r.sheet, nil
}

func mostly(cells []string, is func(string) bool) bool {
	count := 0
	for _, cell := range cells {
		if is(cell) {
			count++
		}
	}
	return count > 0 && 3*count >= 2*len(cells)
}

func (r *reading) note(format string, args ...any) {
	r.notes = append(r.notes, safe.Text(fmt.Sprintf(format, args...)))
}

// free returns the columns without a role that pass the test.
func (r *reading) free(test func(*column) bool) []*column {
	var found []*column
	for i := range r.columns {
		if c := &r.columns[i]; !c.taken && len(c.sample) > 0 && test(c) {
			found = append(found, c)
		}
	}
	return found
}

// indexOf finds the column that a flag names.
func (r *reading) indexOf(flag, name string) (int, error) {
	i := slices.Index(r.table.Header, name)
	if i < 0 {
		i = r.table.Column(name)
	}
	if i < 0 {
		return 0, r.ask(fmt.Sprintf("there is no column %q", name), flag, r.table.Header)
	}
	return i, nil
}

// take gives a role to the column that a flag names.
func (r *reading) take(flag, name string) (*column, error) {
	i, err := r.indexOf(flag, name)
	if err != nil {
		return nil, err
	}
	r.columns[i].taken = true
	return &r.columns[i], nil
}

// ask reports what the header leaves open.
func (r *reading) ask(cause, flag string, choices []string) error {
	const most = 12
	if len(choices) == 0 {
		choices = r.table.Header
	}
	return r.table.At(table.HeaderRow, &AmbiguityError{Cause: cause, Flag: flag, Choices: choices[:min(len(choices), most)]})
}

func namesOf(columns []*column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.name
	}
	return names
}

func quoted(columns ...*column) string {
	names := namesOf(columns)
	for i, name := range names {
		names[i] = strconv.Quote(name)
	}
	return strings.Join(names, ", ")
}

func (r *reading) applyWhere() error {
	for _, where := range r.options.Where {
		name, value, _ := strings.Cut(where, "=")
		i, err := r.indexOf("where", name)
		if err != nil {
			return r.table.At(table.HeaderRow, fmt.Errorf("there is no column %q; --where takes one of %s", name, strings.Join(r.table.Header, ", ")))
		}
		if value == "*" {
			r.summed = append(r.summed, i)
			continue
		}
		choices := whereChoices(name, r.table.Factor(i).Values)
		if r.table.Keep(func(row int) bool { return strings.EqualFold(r.table.Cell(row, i), value) }); r.table.Len() == 0 {
			return r.ask(fmt.Sprintf("no row has %q in column %q", value, name), "where", choices)
		}
		r.note("only the rows with %s", where)
	}
	return nil
}

func whereChoices(column string, values []string) []string {
	choices := make([]string, len(values))
	for i, value := range values {
		choices[i] = column + "=" + safe.Text(value)
	}
	return choices
}

// stem returns a file's name without its folder and extensions.
func stem(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}
