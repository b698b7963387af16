// Package observe turns the cells that a layout points to into observations, just as the file gives them.
package observe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/roles"
)

// File is the observations of one file, or of several that are laid out alike.
type File struct {
	roles.Description
	Strands []Strand

	HasPercentSigns bool
	AddsRepeats     bool // rows of one place and date were added up
}

// Strand is the rows that form one series for each measure: a place, or a part of one such as an age group.
type Strand struct {
	Place      string // empty if the file names none
	Title      string // the place's name, where Place is a code
	Labels     []string
	Population float64
	Values     [2]*data.Observations // by measure; nil if there are none
}

// entry is an observation and where it stands.
type entry struct {
	data.Observation
	rank int32 // of its version
	row  int32
}

type reader struct {
	*roles.Layout
	options option.Options
	file    *File

	values, populations table.Numbers
	entries             []entry // reused from one series to the next
	repeats             repeats
}

// Read collects the observations of a table. An empty cell gives none.
func Read(layout *roles.Layout, options option.Options) (*File, error) {
	r := &reader{Layout: layout, options: options, file: &File{Description: layout.Description}}
	if err := r.findDecimalMarks(); err != nil {
		return nil, err
	}

	if err := r.readGroups(); err != nil {
		return nil, err
	}

	return r.file, r.judgeRepeats()
}

func (r *reader) isRate() bool {
	if r.options.Unit != "" {
		return r.options.Unit != data.Count.String()
	}

	return r.Unit.IsRate() || r.file.HasPercentSigns
}

func (r *reader) findDecimalMarks() (err error) {
	var columns []int
	for _, channel := range r.Channels {
		columns = append(columns, channel.Columns...)
	}
	for _, column := range columns {
		if err := r.Table.CheckUnmerged(column); err != nil {
			return err
		}
	}
	if columns != nil {
		hasSign := func(cell string) bool { return strings.HasSuffix(cell, "%") }
		r.file.HasPercentSigns = slices.ContainsFunc(r.Table.Sample(columns[0]), hasSign)
	}

	if r.isRate() {
		r.values, err = r.Table.Rates(r.options.Decimal, columns...)
	} else {
		r.values, err = r.Table.Numbers(r.options.Decimal, columns...)
	}
	if err != nil || r.Population == roles.NoColumn {
		return err
	}

	// The counts may show the mark where the populations do not. Those of a wide table's last date are the largest.
	columns = append(columns[max(0, len(columns)-2):], r.Population)
	r.populations, err = r.Table.Numbers(r.options.Decimal, columns...)

	return err
}

// strandsOf returns a group's one strand, or one for each place that the columns name.
func (r *reader) strandsOf(group roles.Group) ([]Strand, error) {
	blank := Strand{Place: group.Place, Title: group.Title, Labels: group.Labels}

	var strands []Strand
	positions := map[string]int{}
	for _, channel := range r.Channels {
		if _, seen := positions[channel.Place]; !seen {
			positions[channel.Place] = len(strands)
			strands = append(strands, blank)
		}

		values, err := r.observationsOf(channel, group.Rows)
		if err != nil {
			return nil, err
		}

		strand := &strands[positions[channel.Place]]
		strand.Place = cmp.Or(channel.Place, group.Place)
		strand.Values[channel.Measure] = values
	}

	if len(strands) > 1 {
		return strands, nil
	}
	if strands == nil {
		strands = []Strand{blank}
	}

	var err error
	strands[0].Population, err = r.populationOf(group.Rows)

	return strands, err
}

// populationOf returns the first population that some rows give, or 0.
func (r *reader) populationOf(rows []int32) (float64, error) {
	if r.Population == roles.NoColumn {
		return 0, nil
	}

	for _, row := range rows {
		if table.Unreported(r.Table.Cell(int(row), r.Population)) {
			continue
		}

		people, err := r.populations.At(int(row), r.Population)
		if err != nil {
			return 0, err
		}
		if people < 0 {
			return 0, r.Table.At(int(row),
				fmt.Errorf("a population of %g is not possible; correct it, or leave the cell empty", people))
		}
		if people >= 1 {
			return people, nil
		}
	}

	return 0, nil
}

func (r *reader) observationsOf(channel roles.Channel, rows []int32) (*data.Observations, error) {
	r.entries = r.entries[:0]
	for _, row := range rows {
		if channel.Kind != "" && r.Table.Cell(int(row), channel.KindColumn) != channel.Kind {
			continue
		}
		if err := r.readRow(channel, row); err != nil {
			return nil, err
		}
	}

	inOrder := func(a, b entry) int {
		if a.Date != b.Date {
			return int(a.Date - b.Date)
		}

		return cmp.Or(int(a.rank-b.rank), int(a.row-b.row))
	}
	if !slices.IsSortedFunc(r.entries, inOrder) {
		slices.SortFunc(r.entries, inOrder)
	}

	kept := r.withoutRepeats(r.entries, channel.Measure)
	if r.Versions.AreIncrements {
		kept = accumulate(kept)
	}
	if len(kept) == 0 {
		return nil, nil
	}

	values := &data.Observations{}
	values.Grow(len(kept))
	for _, e := range kept {
		values.Add(e.Observation)
	}

	return values, nil
}

func (r *reader) readRow(channel roles.Channel, row int32) error {
	e := entry{row: row}
	e.rank, e.Published = r.Versions.Of(row)
	if r.RowDates != nil {
		e.Date = r.RowDates[row]
	}

	if r.IsLineList {
		e.Value = 1
		r.entries = append(r.entries, e)

		return nil
	}

	for i, column := range channel.Columns {
		cell := r.Table.Cell(int(row), column)
		if cell == "" {
			continue
		}

		found := e
		if r.ColumnDates != nil {
			found.Date = r.ColumnDates[i]
		}
		if !r.readCell(cell, &found.Observation) {
			return r.unreadable(int(row), column)
		}
		r.entries = append(r.entries, found)
	}

	return nil
}

// readCell fills in a value, or the reason why there is none. It returns false if the cell gives neither.
func (r *reader) readCell(cell string, into *data.Observation) bool {
	value, isNumber := r.values.Plain(cell)
	if isNumber {
		into.Value = value

		return true
	}

	if middle, isHidden := table.Hidden(cell); isHidden {
		into.Reason = data.Hidden
		into.StandIn = middle

		return true
	}

	into.Reason = data.Unreported

	return table.Unreported(cell) || strings.EqualFold(cell, r.options.Missing)
}

func (r *reader) unreadable(row, column int) error {
	_, err := r.values.At(row, column)

	cell := r.Table.Cell(row, column)
	if strings.ContainsAny(cell, "0123456789") {
		return err
	}

	return fmt.Errorf("%w, or name it with --missing if it stands for no value", err)
}
