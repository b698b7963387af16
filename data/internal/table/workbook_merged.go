package table

import (
	"cmp"
	"fmt"
	"slices"
)

// merge is a range of cells that a sheet shows as one. Columns count from 0 and lines from 1.
type merge struct {
	left, right int
	top, bottom int
	text        string // of its first cell
}

// merges fills the merged cells of a sheet, whose rows it must be given in order.
type merges struct {
	waiting  []merge  // by their top line
	covering []*merge // by column: the last that began there

	// numberLines has, by column, the last line that took its number from the line above.
	numberLines map[int]int
}

func newMerges(ranges []merge) *merges {
	slices.SortFunc(ranges, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
	return &merges{waiting: ranges, numberLines: map[int]int{}}
}

// fill returns a row as the sheet shows it. A merged cell holds for each of its rows, but only in
// its first column: a title that was repeated across the sheet would look like a header.
func (m *merges) fill(cells []string, line int) []string {
	m.advanceTo(line, cells)

	// Some programs keep the text that a merged cell covers.
	for column := range min(len(cells), len(m.covering)) {
		over := m.over(column, line)
		if over != nil && (line > over.top || column > over.left) {
			cells[column] = ""
		}
	}

	// A row with nothing of its own only makes the row above taller.
	if !slices.ContainsFunc(cells, func(cell string) bool { return trim(cell) != "" }) {
		return nil
	}

	for column := range m.covering {
		over := m.over(column, line)
		if over == nil || column != over.left || line == over.top {
			continue
		}

		cells = padded(cells, column+1)
		cells[column] = over.text
		if IsNumber(trim(over.text)) {
			m.numberLines[column] = line
		}
	}
	return cells
}

// advanceTo begins the ranges that start on a line, whose cells are given.
func (m *merges) advanceTo(line int, cells []string) {
	for len(m.waiting) > 0 && m.waiting[0].top <= line {
		next := &m.waiting[0]
		m.waiting = m.waiting[1:]

		if next.left < len(cells) {
			next.text = cells[next.left]
		}
		m.covering = padded(m.covering, next.right+1)
		for column := next.left; column <= next.right; column++ {
			m.covering[column] = next
		}
	}

	// A title across the whole sheet must not slow down every row below it.
	for len(m.covering) > 0 && m.over(len(m.covering)-1, line) == nil {
		m.covering = m.covering[:len(m.covering)-1]
	}
}

// over returns the range that covers a cell of the current line, or nil.
func (m *merges) over(column, line int) *merge {
	last := m.covering[column]
	if last == nil || last.bottom < line {
		return nil
	}
	return last
}

func padded[T any](values []T, length int) []T {
	return append(values, make([]T, max(0, length-len(values)))...)
}

// CheckUnmerged refuses a column of values in which a number is merged over several rows.
// It may be their sum or the value of each, whereas a merged date or code can only hold for each.
func (t *Table) CheckUnmerged(column int) error {
	line := t.mergedNumberLines[column]
	if line <= t.headerLine {
		return nil
	}

	return fmt.Errorf("%s line %d: a number of %q is merged with the row above, and may be the sum of its rows "+
		"or the value of each; unmerge the cells, and give each row its own", t.Name, line, t.Header[column])
}
