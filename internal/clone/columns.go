package clone

import (
	"fmt"
	"slices"

	"epicovda/internal/safe"
)

// columns are indexes into a forecast file's rows, or −1.
type columns struct {
	wanted wantedCells // of the target's quantiles

	round, location int
	horizon, end    int
	level, value    int
}

func (c *Contest) columnsIn(header []string, round *Round) (columns, error) {
	task := round.TaskFor(c.Target)
	index := func(name string) int {
		if name == "" {
			return -1
		}

		return slices.Index(header, name)
	}

	wanted, missing := cellsIn(header, slices.Concat(named[Value]{{Name: TypeColumn, Rules: Quantile}}, c.Cells))
	found := columns{
		wanted:   wanted,
		round:    index(round.Column),
		location: index(LocationColumn),
		horizon:  index(HorizonColumn),
		end:      index(task.EndColumn()),
		level:    index(IDColumn),
		value:    index(ValueColumn),
	}

	_, hasPlaces := task.Columns.Find(LocationColumn)
	switch {
	case missing != "":
	case found.level < 0:
		missing = IDColumn
	case found.value < 0:
		missing = ValueColumn
	case found.location < 0 && hasPlaces:
		missing = LocationColumn
	case found.end < 0 && found.horizon < 0:
		missing = HorizonColumn
	default:
		return found, nil
	}

	return found, fmt.Errorf("the column %s is missing", safe.Text(missing))
}

// cellAt returns a cell, which is empty in a column that the file lacks.
func cellAt(cells [][]byte, column int) []byte {
	if column < 0 {
		return nil
	}

	return cells[column]
}

// wantedCells pick rows by the text in some columns.
type wantedCells []wantedCell

type wantedCell struct {
	column int
	text   string
}

// cellsIn finds some cells' columns in a header, or names one that it lacks.
func cellsIn(header []string, cells named[Value]) (wanted wantedCells, missing string) {
	for _, cell := range cells {
		column := slices.Index(header, cell.Name)
		if column < 0 {
			return nil, cell.Name
		}
		wanted = append(wanted, wantedCell{column: column, text: string(cell.Rules)})
	}

	return wanted, ""
}

func (w wantedCells) match(cells [][]byte) bool {
	for _, wanted := range w {
		if string(cells[wanted.column]) != wanted.text {
			return false
		}
	}

	return true
}
