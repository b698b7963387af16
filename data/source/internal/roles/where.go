package roles

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/internal/safe"
)

// NoMatchError says that --where leaves no row of a table. Among several files, that one can be passed over.
type NoMatchError struct{ error }

func (e NoMatchError) Unwrap() error { return e.error }

// Filter keeps the rows that --where asks for, and returns the columns that it sums over.
func Filter(t *table.Table, conditions []string, d *Description) (summed []int, err error) {
	for _, condition := range conditions {
		name, value, _ := strings.Cut(condition, "=")
		name, excludes := strings.CutSuffix(name, "!")

		column := indexOf(t, name)
		if column == NoColumn {
			return nil, t.At(table.HeaderRow,
				fmt.Errorf("there is no column %q; --where takes one of %s", name, strings.Join(t.Header, ", ")))
		}
		if value == option.Every && !excludes {
			summed = append(summed, column)
			continue
		}

		cells := t.Factor(column)
		matches := make([]bool, len(cells.Values))
		for i, cell := range cells.Values {
			matches[i] = strings.EqualFold(cell, value) || strings.EqualFold(CleanText(cell), value)
		}

		t.Keep(func(row int) bool { return matches[cells.Codes[row]] != excludes })
		if excludes && !slices.Contains(matches, true) {
			d.Remarks.Doubt("--where %s leaves nothing out, since no row has that value", condition)
		}
		if t.Len() == 0 {
			cause := fmt.Sprintf("no row has %q in column %q", value, name)
			if excludes {
				cause = fmt.Sprintf("every row has %q in column %q", value, name)
			}

			return nil, NoMatchError{d.Ask(cause, "where", WhereChoices(name, cells.Values)...)}
		}
		d.Remarks.Note("only the rows with %s", condition)
	}

	return summed, nil
}

// WhereChoices returns a value of --where for each cell.
func WhereChoices(column string, cells []string) []string {
	choices := make([]string, len(cells))
	for i, cell := range cells {
		choices[i] = column + "=" + safe.Text(CleanText(cell))
	}

	return choices
}
