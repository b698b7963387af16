package figure

import (
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// weekTable lists the forecast's weeks, the rival's beside them, and how they turned out if that is known.
func (s Scene) weekTable(f *model.Detail, scale string) *Table {
	// On a narrower page, counts of six digits do not fit in full.
	const (
		fullWidth  = 62
		largeCount = 1e5
	)

	weeks := weeksOn(scale, &f.Outlooks[s.Measure])
	spell := InFull(s.Snapshot().Unit())
	if s.Width < fullWidth && weeks[model.Horizons-1][model.High95] >= largeCount {
		spell = Rough
	}

	ends := weekColumn{header: "week to"}
	if scale == cumulativeScale {
		ends.header = "total by"
	}
	for week, end := range f.Ends {
		ends.cells[week] = end.Format(shortDate)
	}

	medians, intervals := quantileColumns(weeks, spell)
	reports, positions := s.reportColumns(f, scale, spell)
	theirMedians, theirIntervals := s.rivalColumns(scale, spell)

	switch {
	case theirMedians.isEmpty():
		medians.header, intervals.header = "median", "95% interval"
	case s.Forecast.Pinned != nil:
		medians.header, intervals.header = "B", "B's 95%"
	default:
		medians.header, intervals.header = "ours", "our 95%"
	}

	// A narrow page drops columns from the right, so both medians come first.
	return tableOf(ends, medians, theirMedians, intervals, reports, positions, theirIntervals)
}

// weekColumn is a column with a cell for each week ahead.
type weekColumn struct {
	header  string
	cells   [model.Horizons]string
	isWords bool // it is aligned left, and kept even if empty
}

func (c weekColumn) isEmpty() bool { return !c.isWords && c.cells == [model.Horizons]string{} }

// tableOf leaves out the empty columns.
func tableOf(columns ...weekColumn) *Table {
	table := &Table{Rows: make([][]string, model.Horizons)}
	for i, column := range slices.DeleteFunc(columns, weekColumn.isEmpty) {
		table.Header = append(table.Header, column.header)
		if column.isWords {
			table.Left = append(table.Left, i)
		}
		for week, cell := range column.cells {
			table.Rows[week] = append(table.Rows[week], cell)
		}
	}
	return table
}

// weeksOn returns the weeks that a scale shows. Daily counts go with the weekly ones.
func weeksOn(scale string, outlook *model.Outlook) *[model.Horizons]model.Quantiles {
	if scale == cumulativeScale {
		return &outlook.Cumulative
	}
	return &outlook.Weekly
}

func quantileColumns(
	weeks *[model.Horizons]model.Quantiles, spell func(float64) string,
) (medians, intervals weekColumn) {
	for week, q := range weeks {
		medians.cells[week] = spell(q[model.Median])
		intervals.cells[week] = spell(q[model.Low95]) + " to " + spell(q[model.High95])
	}
	return medians, intervals
}

// reportColumns returns what was reported, and where that lies if it is outside our 95% interval.
func (s Scene) reportColumns(
	f *model.Detail, scale string, spell func(float64) string,
) (reports, positions weekColumn) {
	reports.header = "reported"
	for week, q := range weeksOn(scale, &f.Outlooks[s.Measure]) {
		end := f.Ends[week]

		observed, isWhole := f.Location.Observed(targetOn(scale, f.Location, s.Measure), end)
		if isWhole {
			reports.cells[week] = spell(observed)
			positions.cells[week] = positionOutside(q, observed)
		} else if f.Location.Series(s.Measure).HasGap(end-daysPerWeek, end) {
			reports.cells[week] = gapName
		}
	}

	positions.isWords = !reports.isEmpty()
	return reports, positions
}

// rivalColumns returns A's medians and intervals, or other people's. They are empty without a rival's forecast.
func (s Scene) rivalColumns(scale string, spell func(float64) string) (medians, intervals weekColumn) {
	const widthBesideName = 58 // that the other columns need; a longer name is left to the legend

	if pinned := s.Forecast.Pinned; pinned != nil && pinned.Outlooks[s.Measure].Missing == "" {
		medians, intervals = quantileColumns(weeksOn(scale, &pinned.Outlooks[s.Measure]), spell)
		medians.header, intervals.header = "A", "A's 95%"
		return medians, intervals
	}
	if s.Other() == nil {
		return medians, intervals
	}

	medians, intervals = predictionColumns(s.othersPredictions(scale), s.Forecast.Detail.Ends, spell)
	medians.header, intervals.header = s.Other().Name, "their 95%"
	if len(medians.header) > s.Width-widthBesideName {
		medians.header = "theirs"
	}
	return medians, intervals
}

// predictionColumns leaves a cell empty where the predictions lack its week or its levels.
func predictionColumns(
	predictions []data.Prediction, ends [model.Horizons]data.Date, spell func(float64) string,
) (medians, intervals weekColumn) {
	levels := model.Levels()
	for _, p := range predictions {
		week := slices.Index(ends[:], p.End)
		median, hasMedian := p.At(levels[model.Median])
		if week < 0 || !hasMedian {
			continue
		}
		medians.cells[week] = spell(median)

		low, hasLow := p.At(levels[model.Low95])
		high, hasHigh := p.At(levels[model.High95])
		if hasLow && hasHigh {
			intervals.cells[week] = spell(low) + " to " + spell(high)
		}
	}
	return medians, intervals
}

// positionOutside says on which side of the 95% interval an observation lies, or "" if it is inside.
func positionOutside(q model.Quantiles, observed float64) string {
	switch {
	case observed > q[model.High95]:
		return "above"
	case observed < q[model.Low95]:
		return "below"
	}
	return ""
}
