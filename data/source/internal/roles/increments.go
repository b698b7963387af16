package roles

import (
	"fmt"

	"epicovda/data"
	"epicovda/data/source/internal/option"
	"epicovda/internal/safe"
)

// A reporting triangle has a row for what each day of report adds to a date. It looks like a file of
// versions, but its rows add up. --where COLUMN=* says so.

// summedDates returns the column of dates that --where sums over, or nil.
func (f *finder) summedDates() *column {
	found := filter(f.summed, func(c *column) bool { return c.holdsDates() && (f.version == nil || f.version == c) })
	if len(found) != 1 || f.RowDates == nil {
		return nil
	}

	return found[0]
}

// readIncrements makes versions of a column whose rows add up. They are dated if none comes before what it reports.
func (f *finder) readIncrements(c *column) {
	cells := f.Table.Factor(c.index)
	dates, _, err := f.Table.Dates(cells.Values, func(i int) int { return cells.FirstRow[i] }, f.dateOptions(c))

	areDated := err == nil && f.options.VersionColumn != option.None
	for row := 0; areDated && row < len(f.RowDates); row++ {
		areDated = dates[cells.Codes[row]] >= f.RowDates[row]
	}
	if !areDated {
		dates = make([]data.Date, len(cells.Values))
	}

	f.Versions = rankVersions(cells, dates)
	f.Versions.AreIncrements = true
	f.Increments = c.name
	f.summed = filter(f.summed, func(other *column) bool { return other != c })
	f.Remarks.Note("rows summed over %q", c.name)
}

// checkVersionsReplace makes sure that the versions are no increments.
func (f *finder) checkVersionsReplace(d division) error {
	if f.Versions.Ranks == nil || f.Versions.AreIncrements || !shrinks(f, d, f.Versions.Ranks) {
		return nil
	}
	if f.options.VersionColumn == "" && f.version.holdsDates() {
		return f.askAboutIncrements(f.version)
	}

	f.Remarks.Doubt("each date takes its latest value by %q, though most are far below an earlier one "+
		"(--where '%[1]s=*' if the rows add up)", f.version.name)

	return nil
}

func (f *finder) askAboutIncrements(c *column) error {
	cause := fmt.Sprintf("the values of one place and date fall as %q goes on, so each row may add to those before it "+
		"(if instead it replaces them, pass --version-column %s)", c.name, safe.Shell(c.name))

	return f.Ask(cause, "where", WhereChoices(c.name, []string{option.Every})...)
}

// shrinks tells whether, of the dates that have several counts, many end far below their largest.
// Revisions seldom do. The order says how late each row is.
func shrinks[T data.Date | int32](f *finder, d division, order []T) bool {
	const (
		mostGroups  = 20  // which are enough to tell
		farBelow    = 0.7 // of the largest
		leastShare  = 0.4 // of the dates
		leastShrunk = 3
	)

	if f.RowDates == nil || len(f.Channels) == 0 || f.Unit.IsRate() {
		return false
	}

	type course struct {
		latest, largest float64
		order           T
		rows            int
	}

	revised, shrunk := 0, 0
	for _, rows := range d.rows[:min(len(d.rows), mostGroups)] {
		courses := map[data.Date]course{}
		for _, row := range rows {
			value, isCount := f.countIn(int(row))
			if !isCount {
				continue
			}

			c := courses[f.RowDates[row]]
			if c.rows == 0 || order[row] > c.order {
				c.latest = value
				c.order = order[row]
			}
			c.largest = max(c.largest, value)
			c.rows++
			courses[f.RowDates[row]] = c
		}

		for _, c := range courses {
			if c.rows > 1 && c.largest > 0 {
				revised++
			}
			if c.largest > 0 && c.latest < farBelow*c.largest {
				shrunk++
			}
		}
	}

	return shrunk >= leastShrunk && float64(shrunk) >= leastShare*float64(revised)
}

// countIn returns a row's value in the first channel, if it is a plain whole number.
func (f *finder) countIn(row int) (value float64, found bool) {
	channel := f.Channels[0]
	if channel.Kind != "" && f.Table.Cell(row, channel.KindColumn) != channel.Kind {
		return 0, false
	}

	count, found := wholeNumber(f.Table.Cell(row, channel.Columns[0]))

	return float64(count), found
}
