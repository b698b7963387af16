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
	raw := t.cells(header)
	for _, cell := range raw {
		t.Header = append(t.Header, safe.Text(cell))
	}
	t.headerLine, t.rows = t.Line(header), t.rows[header+1:]
	for len(raw) > 1 && t.Len() > 0 && t.isNote(t.Len()-1) {
		t.rows = t.rows[:t.Len()-1]
	}
	t.Keep(func(r int) bool {
		first := t.Cell(r, 0)
		repeatsHeader := len(raw) > 1 && strings.TrimPrefix(first, "\ufeff") == raw[0] && t.Cell(r, 1) == raw[1] && slices.Equal(t.cells(r)[1:], raw[1:])
		return !repeatsHeader && (!strings.HasPrefix(first, "#") || !t.isNote(r))
	})
	for r := range t.rows {
		if int(t.rows[r].cells) > len(t.Header) {
			return t.At(r, errors.New("this row has more cells than the header; name every column, and put quotes around a cell that holds the separator"))
		}
	}
	return nil
}

func (t *Table) cells(row int) []string {
	cells := make([]string, t.rows[row].cells)
	for column := range cells {
		cells[column] = t.Cell(row, column)
	}
	return cells
}

// filled counts the cells of a row that hold anything, and those that hold a number or a date.
func (t *Table) filled(row int) (cells, values int) {
	for _, cell := range t.cells(row) {
		if cell != "" {
			cells++
		}
		if IsNumber(cell) || IsDate(cell) {
			values++
		}
	}
	return cells, values
}

// findHeader returns the row above the first row of data, or in a table with
// dates for column names, the first row that is as wide as those below it.
func (t *Table) findHeader() int {
	head := min(t.Len(), 60)
	widths := make([]int, 0, head)
	for r := head / 2; r < head; r++ {
		widths = append(widths, int(t.rows[r].cells))
	}
	slices.Sort(widths)
	usual := widths[len(widths)/2]
	header := -1
	for r := range head {
		cells, values := t.filled(r)
		wide := int(t.rows[r].cells) >= usual && cells >= min(2, usual) && 2*cells >= usual && !strings.HasPrefix(t.Cell(r, 0), "#")
		switch {
		case header < 0 && wide:
			header = r
		case header >= 0 && values > 0 && !strings.HasSuffix(t.Cell(r, 0), ":"):
			return header
		case wide && values == 0 && int(t.rows[r].cells) >= int(t.rows[header].cells) && !t.holdsOnlyMissing(r):
			header = r // the row before was a title with separators in it
		}
	}
	return max(header, 0)
}

func (t *Table) holdsOnlyMissing(row int) bool {
	return !slices.ContainsFunc(t.cells(row)[1:], func(cell string) bool { return !Missing(cell) })
}

// isNote tells whether a row is words rather than data.
func (t *Table) isNote(row int) bool {
	cells, values := t.filled(row)
	first := t.Cell(row, 0)
	return values == 0 || (cells <= 3 && values == 1 && !IsDate(first) && (strings.Contains(first, ":") || strings.HasPrefix(first, "#")))
}
