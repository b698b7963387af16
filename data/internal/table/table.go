// Package table turns the bytes of a file, however it was saved, into cells,
// and cells into dates and numbers.
package table

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/internal/parquetfile"
	"epicovda/internal/safe"
)

// Limits on one table, which are the same in any format.
const (
	MaxBytes   = parquetfile.MaxBytes
	maxRows    = parquetfile.MaxRows
	maxCells   = parquetfile.MaxCells
	maxColumns = parquetfile.MaxColumns
)

// guessBytes is how much of a file is read to guess its encoding and its separator.
const guessBytes = 1 << 20

// Table is a header and the rows under it. Cells are trimmed, and empty rows,
// titles and notes are left out. All text lies in one string, which keeps a
// file of millions of rows small.
type Table struct {
	Name   string   // the file, for messages
	Format string   // how it was stored, in words
	Header []string // printable
	Title  string   // the lines above the header

	separator  rune
	epoch1904  bool // serial dates count from 1904, as in old Mac workbooks
	countsRows bool // the file has no lines, so its rows are numbered from 1
	headerLine int
	text       string
	cellStarts []uint32 // one for each cell, and the end of the last
	rows       []row

	mergedNumberLines map[int]int // by column: the last line whose number is merged with the one above
}

type row struct {
	firstCell uint32 // an index into cellStarts
	cells     uint32 // how many
	line      uint32 // in the file
}

// Len returns the number of rows under the header.
func (t *Table) Len() int { return len(t.rows) }

// Cell returns a cell's text, which is empty beyond the end of a short row.
func (t *Table) Cell(row, column int) string {
	r := t.rows[row]
	if column < 0 || column >= int(r.cells) {
		return ""
	}

	i := int(r.firstCell) + column
	return t.text[t.cellStarts[i]:t.cellStarts[i+1]]
}

// HeaderRow stands for the header where a row is asked for.
const HeaderRow = -1

// Line returns the line of the file on which a row starts. In a Parquet file, it is the row's number.
func (t *Table) Line(row int) int {
	if row == HeaderRow {
		return t.headerLine
	}
	return int(t.rows[row].line)
}

// Position words where a row is, as "line 5", or in a Parquet file as "row 4" or "header".
func (t *Table) Position(row int) string {
	switch {
	case !t.countsRows:
		return fmt.Sprintf("line %d", t.Line(row))
	case row == HeaderRow:
		return "header"
	}
	return fmt.Sprintf("row %d", t.Line(row))
}

// At puts the file and a row's position before an error.
func (t *Table) At(row int, err error) error {
	return fmt.Errorf("%s %s: %w", t.Name, t.Position(row), err)
}

// Column returns the index of the first column that has one of the names,
// whatever its letter case and punctuation, or -1.
func (t *Table) Column(names ...string) int {
	for _, name := range names {
		folded := safe.Fold(name)
		if i := slices.IndexFunc(t.Header, func(h string) bool { return safe.Fold(h) == folded }); i >= 0 {
			return i
		}
	}
	return -1
}

// Keep drops the rows for which keep is false.
func (t *Table) Keep(keep func(row int) bool) {
	first := 0
	for first < len(t.rows) && keep(first) {
		first++
	}
	if first == len(t.rows) {
		return // mostly all are kept, which needs no copy
	}

	kept := append(make([]row, 0, len(t.rows)), t.rows[:first]...)
	for i := first + 1; i < len(t.rows); i++ {
		if keep(i) {
			kept = append(kept, t.rows[i])
		}
	}
	t.rows = kept
}

// Sample returns up to 60 cells of a column that are not missing, from all over the table.
func (t *Table) Sample(column int) []string {
	const size = 60

	// Each stretch of rows gives its first cell that is not missing.
	var cells []string
	stride := t.Len()/size + 1
	for start := 0; start < t.Len(); start += stride {
		for r := start; r < min(start+stride, t.Len()); r++ {
			if cell := t.Cell(r, column); !Missing(cell) {
				cells = append(cells, cell)
				break
			}
		}
	}
	return cells
}

// Factor is a column as its distinct values and, for each row, which one it holds.
type Factor struct {
	Values   []string
	FirstRow []int // where each value first stands
	Codes    []int32
}

// Factor returns the distinct values of some columns, joined by spaces, in order of appearance.
func (t *Table) Factor(columns ...int) Factor {
	const usualValues = 400 // about the dates of a year

	capacity := min(t.Len(), usualValues)
	codes := make(map[string]int32, capacity)
	f := Factor{
		Values:   make([]string, 0, capacity),
		FirstRow: make([]int, 0, capacity),
		Codes:    make([]int32, t.Len()),
	}

	for r := range t.rows {
		cell := t.Cell(r, columns[0])
		for _, column := range columns[1:] {
			cell += " " + t.Cell(r, column)
		}

		// A sorted column mostly repeats the row above, which spares the map.
		if r > 0 && f.Values[f.Codes[r-1]] == cell {
			f.Codes[r] = f.Codes[r-1]
			continue
		}

		code, seen := codes[cell]
		if !seen {
			code = int32(len(f.Values))
			codes[cell] = code
			f.Values = append(f.Values, cell)
			f.FirstRow = append(f.FirstRow, r)
		}
		f.Codes[r] = code
	}
	return f
}

// builder collects rows, from whatever kind of file.
type builder struct {
	table *Table
	text  strings.Builder
}

// add appends a row without the empty cells at its end, unless it has no others.
func (b *builder) add(cells []string, line int) error {
	for len(cells) > 0 && trim(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	if err := b.startRow(len(cells), line); err != nil {
		return err
	}

	for _, cell := range cells {
		b.table.cellStarts = append(b.table.cellStarts, uint32(b.text.Len()))
		b.text.WriteString(trim(cell))
	}
	return nil
}

// startRow appends a row of some cells, which the caller then adds. One of none is left out.
func (b *builder) startRow(cells, line int) error {
	const maxText = 2 * MaxBytes // text may grow when it is converted to UTF-8

	if cells == 0 {
		return nil
	}

	t := b.table
	if cells > maxColumns || len(t.rows) >= maxRows || len(t.cellStarts) > maxCells || b.text.Len() > maxText {
		return fmt.Errorf("%s line %d: the table is past the limit of %d rows, %d columns or %d cells; "+
			"keep only the places and dates that you need", t.Name, line, maxRows, maxColumns, maxCells)
	}

	t.rows = append(t.rows, row{firstCell: uint32(len(t.cellStarts)), cells: uint32(cells), line: uint32(line)})
	return nil
}

// finish returns the table of the rows that were added.
func (b *builder) finish() (*Table, error) {
	t := b.table
	if len(t.rows) == 0 {
		return nil, fmt.Errorf("%s is empty; it needs a header line and rows of dates and counts", t.Name)
	}

	b.seal()
	return t, t.frame()
}

// seal hands the text to the table, whose cells can then be read.
func (b *builder) seal() {
	b.table.cellStarts = append(b.table.cellStarts, uint32(b.text.Len()))
	b.table.text = b.text.String()
}

// trim removes spaces, and the ="04" wrapping that keeps a spreadsheet from dropping a zero.
func trim(cell string) string {
	cell = strings.TrimSpace(cell)
	if len(cell) > 2 && cell[0] == '=' && cell[1] == '"' && cell[len(cell)-1] == '"' {
		return cell[2 : len(cell)-1]
	}
	return cell
}
