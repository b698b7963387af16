package chart

import (
	"slices"
	"strings"

	"epicovda/ui/internal/figure"
)

// tableLines lays a table out, the header first. Columns that do not fit the
// width are dropped from the right, except that a last column of words may run over.
func tableLines(t *figure.Table, width int) []string { return layTable(t, width, true) }

// WholeTable lays a table out, the header first, with all its columns even where they run over the width.
func WholeTable(t *figure.Table, width int) []string { return layTable(t, width, false) }

func layTable(t *figure.Table, width int, mayDrop bool) []string {
	rows := append([][]string{t.Header}, t.Rows...)
	widths := make([]int, len(t.Header))
	for _, row := range rows {
		for i, cell := range row[:min(len(row), len(widths))] {
			widths[i] = max(widths[i], Width(cell))
		}
	}
	total := func(gap int) int {
		sum := -gap
		for _, w := range widths {
			sum += w + gap
		}
		return sum
	}
	gap, runsOver := 3, slices.Contains(t.Left, len(widths)-1) && t.Header[len(widths)-1] != ""
	if total(gap) > width {
		gap = 2
	}
	for mayDrop && !runsOver && len(widths) > 2 && total(gap) > width {
		widths = widths[:len(widths)-1]
	}
	lines := make([]string, len(rows))
	for r, row := range rows {
		var line strings.Builder
		for i, cell := range row[:min(len(row), len(widths))] {
			padding := strings.Repeat(" ", widths[i]-Width(cell))
			if i == 0 || slices.Contains(t.Left, i) {
				line.WriteString(cell + padding)
			} else {
				line.WriteString(padding + cell)
			}
			line.WriteString("   "[:gap])
		}
		lines[r] = strings.TrimRight(line.String(), " ")
	}
	return lines
}

// drawTable draws as many lines as there is room for, scrolled to the selected one, and returns the next y.
func (c *canvas) drawTable(lines []string, selected, y, room int) int {
	indent, first := 0, max(1, min(selected-room/2, len(lines)-room+1))
	if selected > 0 {
		indent = 1
	}
	c.write(indent, y, c.width, lines[0], figure.Muted, false)
	for i := first; i < min(len(lines), first+room-1); i++ {
		if y++; i == selected {
			c.write(0, y, c.width, "›"+lines[i], figure.Blue, true)
		} else {
			c.write(indent, y, c.width, lines[i], figure.Plain, false)
		}
	}
	return y + 1
}
