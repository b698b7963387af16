package chart

import (
	"slices"
	"strings"

	"epicovda/ui/internal/figure"
)

const (
	columnGap       = 3
	narrowColumnGap = 2 // where the table would not fit otherwise
	minColumns      = 2 // a name and one value
)

// tableLines lays a table out, the header first. Columns that do not fit the
// width are dropped from the right, except that a last column of words may run over.
func tableLines(t *figure.Table, width int) []string {
	layout := layoutOf(t, width)

	last := len(t.Header) - 1
	endsInWords := slices.Contains(t.Left, last) && t.Header[last] != ""
	for !endsInWords && len(layout.widths) > minColumns && layout.width() > width {
		layout.widths = layout.widths[:len(layout.widths)-1]
	}
	return layout.lines(t)
}

// WholeTable lays a table out, the header first, with all its columns even where they run over the width.
func WholeTable(t *figure.Table, width int) []string { return layoutOf(t, width).lines(t) }

// tableLayout has the widths of the columns that are shown.
type tableLayout struct {
	widths []int
	gap    int
}

func layoutOf(t *figure.Table, width int) tableLayout {
	layout := tableLayout{widths: make([]int, len(t.Header)), gap: columnGap}
	for _, row := range headerAndRows(t) {
		for i, cell := range layout.shown(row) {
			layout.widths[i] = max(layout.widths[i], Width(cell))
		}
	}

	if layout.width() > width {
		layout.gap = narrowColumnGap
	}
	return layout
}

func headerAndRows(t *figure.Table) [][]string { return append([][]string{t.Header}, t.Rows...) }

func alignsLeft(t *figure.Table, column int) bool {
	return column == 0 || slices.Contains(t.Left, column)
}

// shown returns those of a row's cells that have a column.
func (l tableLayout) shown(row []string) []string { return row[:min(len(row), len(l.widths))] }

func (l tableLayout) width() int {
	total := l.gap * (len(l.widths) - 1)
	for _, width := range l.widths {
		total += width
	}
	return total
}

func (l tableLayout) lines(t *figure.Table) []string {
	gap := strings.Repeat(" ", l.gap)

	lines := make([]string, 0, 1+len(t.Rows))
	for _, row := range headerAndRows(t) {
		var line strings.Builder
		for i, cell := range l.shown(row) {
			padding := strings.Repeat(" ", l.widths[i]-Width(cell))
			if alignsLeft(t, i) {
				line.WriteString(cell + padding)
			} else {
				line.WriteString(padding + cell)
			}
			line.WriteString(gap)
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	return lines
}

// drawTable draws the header and as many of a table's lines as there is room for. It returns the next y.
func (c *canvas) drawTable(t *figure.Table, lines []string, y, room int) int {
	indent := 0
	if t.Selected > 0 {
		indent = 1 // for the cursor
	}
	c.write(indent, y, c.width, lines[0], figure.Muted)
	y++

	for _, row := range rowsInSight(t, room-1) {
		ink := t.InkOf(row)
		switch {
		case row != t.Selected:
			c.write(indent, y, c.width, lines[row], ink)
		case ink == figure.Plain:
			c.writeBold(0, y, c.width, "›"+lines[row], figure.Blue)
		default:
			c.writeBold(0, y, c.width, "›"+lines[row], ink)
		}
		y++
	}
	return y
}

// rowsInSight returns at most count rows, from 1: the selected one, the marked ones, and those around the selected one.
func rowsInSight(t *figure.Table, count int) (rows []int) {
	add := func(row int) {
		if row >= 1 && row <= len(t.Rows) && len(rows) < count && !slices.Contains(rows, row) {
			rows = append(rows, row)
		}
	}

	add(t.Selected)
	for _, mark := range t.Marks {
		add(mark.Row)
	}
	for distance := 1; distance <= len(t.Rows) && len(rows) < count; distance++ {
		add(t.Selected - distance)
		add(t.Selected + distance)
	}

	slices.Sort(rows)
	return rows
}
