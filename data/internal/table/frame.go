package table

import (
	"errors"
	"slices"
	"strings"

	"epicovda/internal/safe"
)

// frame finds the header, and drops the title above it and the notes below the rows.
func (t *Table) frame() error {
	header := t.findHeader()
	for r := range header {
		t.Title += safe.Text(strings.Join(t.cells(r), " ")) + " "
	}

	names := t.cells(header)
	for _, name := range names {
		t.Header = append(t.Header, safe.Text(name))
	}
	t.headerLine = t.Line(header)
	t.rows = t.rows[header+1:]

	for len(names) > 1 && t.Len() > 0 && t.isNote(t.Len()-1) {
		t.rows = t.rows[:t.Len()-1]
	}
	t.Keep(func(r int) bool {
		isComment := t.startsWithHash(r) && t.isNote(r)
		return !isComment && !t.repeatsHeader(r, names)
	})

	for r := range t.rows {
		if t.width(r) > len(t.Header) {
			return t.At(r, errors.New("this row has more cells than the header; "+
				"name every column, and put quotes around a cell that holds the separator"))
		}
	}
	return nil
}

// findHeader returns the row above the first row of data, or in a table with
// dates for column names, the first row that is as wide as those below it.
func (t *Table) findHeader() int {
	const mostRows = 60 // twice the longest title that is expected

	searched := min(t.Len(), mostRows)
	usual := t.medianWidth(searched/2, searched)

	header := -1
	for r := range searched {
		filled, values := t.countCells(r)
		mostlyFilled := filled >= min(2, usual) && 2*filled >= usual
		couldBeHeader := t.width(r) >= usual && mostlyFilled && !t.startsWithHash(r)
		isData := values > 0 && !strings.HasSuffix(t.Cell(r, 0), ":") // unlike "Updated:", then a date

		switch {
		case header < 0:
			if couldBeHeader {
				header = r
			}
		case isData:
			return header
		case couldBeHeader && values == 0 && t.width(r) >= t.width(header) && !t.holdsOnlyMissing(r):
			header = r // the row before was a title with separators in it
		}
	}
	return max(header, 0)
}

// width returns the number of cells in a row, up to the last that holds anything.
func (t *Table) width(row int) int { return int(t.rows[row].cells) }

// medianWidth returns the median width of the rows from first up to end, which is left out.
func (t *Table) medianWidth(first, end int) int {
	widths := make([]int, 0, end-first)
	for r := first; r < end; r++ {
		widths = append(widths, t.width(r))
	}

	slices.Sort(widths)
	return widths[len(widths)/2]
}

func (t *Table) cells(row int) []string {
	cells := make([]string, t.width(row))
	for column := range cells {
		cells[column] = t.Cell(row, column)
	}
	return cells
}

// countCells counts the cells of a row that hold anything, and those that hold a number or a date.
func (t *Table) countCells(row int) (filled, values int) {
	for _, cell := range t.cells(row) {
		if cell != "" {
			filled++
		}
		if IsNumber(cell) || IsDate(cell) {
			values++
		}
	}
	return filled, values
}

// repeatsHeader tells whether a row is the header again, as in files that were joined end to end.
func (t *Table) repeatsHeader(row int, names []string) bool {
	// Two cells are compared first, which spares copying the cells of nearly every row.
	return len(names) > 1 &&
		strings.TrimPrefix(t.Cell(row, 0), byteOrderMark) == names[0] &&
		t.Cell(row, 1) == names[1] &&
		slices.Equal(t.cells(row)[1:], names[1:])
}

func (t *Table) startsWithHash(row int) bool { return strings.HasPrefix(t.Cell(row, 0), "#") }

// holdsOnlyMissing tells whether all cells of a row after its first are missing.
func (t *Table) holdsOnlyMissing(row int) bool {
	return !slices.ContainsFunc(t.cells(row)[1:], func(cell string) bool { return !Missing(cell) })
}

// isNote tells whether a row is words rather than data: it has no value, or is a label with one.
func (t *Table) isNote(row int) bool {
	const mostCells = 3 // a label, its value and a remark

	filled, values := t.countCells(row)
	if values == 0 {
		return true
	}

	first := t.Cell(row, 0)
	isLabel := strings.Contains(first, ":") || t.startsWithHash(row)
	return filled <= mostCells && values == 1 && isLabel && !IsDate(first)
}
