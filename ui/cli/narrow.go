package cli

import (
	"math"
	"slices"
	"strings"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// A column of words is wrapped at easyWrap cells before another is given up, and never at fewer than tightWrap.
const (
	easyWrap  = 16
	tightWrap = 8
)

// roomFor returns the columns that a table may take. Only a terminal sets a limit, so a pipe or a file loses nothing.
func (a *app) roomFor(path string) int {
	columns, _, isTerminal := terminalSize(a.stdout)
	if !isTerminal || !meansStdout(path) {
		return math.MaxInt
	}
	return columns
}

// leastWidth returns the width of a table whose columns stand as close as they may.
func leastWidth(t *figure.Table) (width int) {
	for _, line := range chart.WholeTable(t, 0) {
		width = max(width, chart.Width(line))
	}
	return width
}

// narrowed fits a table to some room. It wraps the columns of words, and gives up
// as many of the spare columns as it must, in their order. It returns those too.
func narrowed(t *figure.Table, room int, spare ...string) (_ *figure.Table, leftOut []string) {
	for _, header := range spare {
		column := slices.Index(t.Header, header)
		if column >= 0 && leastWidth(wrappedTo(t, room, easyWrap)) > room {
			t = withoutColumn(t, column)
			leftOut = append(leftOut, header)
		}
	}
	return wrappedTo(t, room, tightWrap), leftOut
}

func withoutColumn(t *figure.Table, column int) *figure.Table {
	without := func(cells []string) []string {
		if column >= len(cells) {
			return cells
		}
		return slices.Concat(cells[:column], cells[column+1:])
	}

	rest := &figure.Table{Header: without(t.Header)}
	for _, row := range t.Rows {
		rest.Add(without(row)...)
	}
	for _, left := range t.Left {
		if left > column {
			rest.Left = append(rest.Left, left-1)
		} else if left < column {
			rest.Left = append(rest.Left, left)
		}
	}
	return rest
}

// wrappedTo wraps the columns of words at the most cells that let the table fit, or else at the least.
func wrappedTo(t *figure.Table, room, least int) *figure.Table {
	if leastWidth(t) <= room {
		return t
	}

	// The width never falls as the cells grow, so a search by halves finds the most.
	most := max(room, least)
	for least < most {
		middle := (least + most + 1) / 2
		if leastWidth(wrappedAt(t, middle)) <= room {
			least = middle
		} else {
			most = middle - 1
		}
	}
	return wrappedAt(t, least)
}

// wrappedAt continues words that take more than some cells in rows of their own.
func wrappedAt(t *figure.Table, cells int) *figure.Table {
	wrapped := &figure.Table{Header: t.Header, Left: t.Left}

	for _, row := range t.Rows {
		first := len(wrapped.Rows)
		for column, text := range row {
			pieces := []string{text}
			if column == 0 || slices.Contains(t.Left, column) {
				pieces = chart.Wrap(text, cells)
			}

			for i, piece := range pieces {
				if first+i == len(wrapped.Rows) {
					wrapped.Add(make([]string, len(row))...)
				}
				wrapped.Rows[first+i][column] = piece
			}
		}
	}
	return wrapped
}

// sayLeftOut names the columns that were given up, if any.
func (s *sheet) sayLeftOut(headers []string) {
	if len(headers) > 0 {
		s.say(figure.Muted, "A wider terminal or a pipe also gets: "+strings.Join(headers, ", ")+".")
	}
}
