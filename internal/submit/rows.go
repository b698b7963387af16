package submit

import (
	"math"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/internal/check"
	"epicovda/internal/clone"
)

const (
	median = "median"
	noCell = "NA"

	// rateDigits is the significant digits of a value that is no count: more than any hub's observations need.
	rateDigits = 6
)

// row has a cell for each column's name. A column that it lacks is to be empty.
type row map[string]string

// kinds returns those of output that are written: the quantiles, and the median where the hub requires it too.
func kinds(task *clone.Task) []string {
	if output, found := task.Outputs.Find(median); found && output.IsNeeded() {
		return []string{clone.Quantile, median}
	}

	return []string{clone.Quantile}
}

// isOf tells whether a row of an earlier file is of what is written for a contest.
func (r row) isOf(c *clone.Contest, round *clone.Round) bool {
	differs := func(cell clone.Named[clone.Value]) bool { return r[cell.Name] != string(cell.Rules) }

	return !slices.ContainsFunc(c.Cells, differs) && slices.Contains(kinds(round.TaskFor(c.Target)), r[clone.TypeColumn])
}

func (p *Part) rows(population check.Population) (rows []row) {
	for _, place := range p.Places {
		for _, week := range place.Weeks {
			for _, kind := range kinds(p.task()) {
				rows = append(rows, p.rowsOf(place, week, kind, population)...)
			}
		}
	}

	return rows
}

func (p *Part) rowsOf(place Place, week data.Prediction, kind string, population check.Population) (rows []row) {
	output, _ := p.task().Outputs.Find(kind)
	levels := p.task().Levels()
	if kind == median {
		levels = []float64{0.5}
	}

	for i, value := range clone.AtLevels(week, levels).Values {
		r := p.question(place, week)
		r[clone.TypeColumn] = kind
		if kind == clone.Quantile {
			r[clone.IDColumn] = string(clone.NumberValue(levels[i]))
		}

		people := population(func(column string) string { return r[column] })
		r[clone.ValueColumn] = string(clone.NumberValue(fit(value, p.Contest.Target.Unit(), output, people)))
		rows = append(rows, r)
	}

	return rows
}

// question returns the cells that say what is forecast.
func (p *Part) question(place Place, week data.Prediction) row {
	task := p.task()
	known := row{
		p.Round.Column:       p.Round.Date.String(),
		clone.LocationColumn: place.ID,
		clone.HorizonColumn:  strconv.Itoa(week.Horizon),
		task.EndColumn():     week.End.String(),
	}
	for _, cell := range p.Contest.Cells {
		known[cell.Name] = string(cell.Rules)
	}

	r := row{}
	for _, column := range task.Columns {
		values := column.Rules.All()
		cell, isKnown := known[column.Name]

		switch {
		case isKnown && len(values) > 0:
			r[column.Name] = cell
		case len(values) == 1:
			r[column.Name] = string(values[0])
		}
	}

	return r
}

// fit rounds a value and holds it within what the hub allows. A larger value never gives a smaller one.
func fit(value float64, unit data.Unit, output clone.Output, population float64) float64 {
	least, most := output.Range()
	most = min(most, unit.Max(), population-1)

	if !unit.IsRate() || output.Value.Type == "integer" {
		return max(min(math.Round(value), math.Floor(most)), math.Ceil(least), 0)
	}

	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', rateDigits, 64), 64) // it was just spelled

	return max(min(rounded, most), least)
}
