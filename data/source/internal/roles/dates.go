package roles

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

const daysPerWeek = 7

func (f *finder) readDates() error {
	switch {
	case f.dated != nil:
		return f.readHeaderDates()
	case f.when != nil:
		return f.readRowDates()
	}

	return nil // a file of populations
}

func (f *finder) dateOptions(columns ...*column) table.DateOptions {
	options := table.DateOptions{Order: f.options.DateOrder, Weeks: cmp.Or(f.options.Weeks, f.Publisher.weeks)}

	for _, c := range columns {
		if words.MMWR.In(c.words) {
			options.LikelyWeeks = "mmwr"
		} else if words.ISO.In(c.words) {
			options.LikelyWeeks = "iso"
		}
	}

	return options
}

func (f *finder) readHeaderDates() error {
	inHeader := func(int) int { return table.HeaderRow }

	// A name that lacks its year is set aside, and then takes it from its neighbour.
	cells := make([]string, len(f.dated))
	for i, column := range f.dated {
		name := f.Table.Header[column]
		if name == "" {
			return f.Table.At(table.HeaderRow, fmt.Errorf("column %d has counts and no date; give it one", column+1))
		}
		if table.IsNumericDate(name) || !table.IsDate(name+" 2000") {
			cells[i] = name
		}
	}

	dates, how, err := f.Table.Dates(cells, inHeader, f.dateOptions())
	if err != nil {
		return err
	}
	for i := range dates {
		if dates[i] != 0 {
			continue
		}
		if err := f.dateByNeighbour(dates, i); err != nil {
			return err
		}
	}

	f.ColumnDates = dates
	f.Remarks.Note("a column for each date%s", aside(how.Words))
	f.doubtWeekSystem(how)
	if f.options.WeekDates == "start" && !how.Weeks {
		f.moveToWeekEnds(dates)
	}

	return f.checkSpan(dates, inHeader)
}

// dateByNeighbour dates a column such as "24-Apr", if that puts it within a week of the next.
func (f *finder) dateByNeighbour(dates []data.Date, i int) error {
	name := f.Table.Header[f.dated[i]]

	neighbour := dates[min(i+1, len(dates)-1)]
	if i > 0 {
		neighbour = dates[i-1]
	}

	year := neighbour.Time().Year()
	for _, year := range []int{year, year + 1, year - 1} {
		cell := []string{fmt.Sprint(name, " ", year)}
		read, _, err := f.Table.Dates(cell, func(int) int { return table.HeaderRow }, table.DateOptions{})
		if err != nil {
			continue
		}

		if apart := max(read[0]-neighbour, neighbour-read[0]); apart > 0 && apart <= daysPerWeek {
			dates[i] = read[0]
			f.Remarks.Note("column %q taken as %s", name, read[0])

			return nil
		}
	}

	return f.Table.At(table.HeaderRow, fmt.Errorf("column %q has counts and no whole date; write it as YYYY-MM-DD", name))
}

func aside(text string) string {
	if text == "" {
		return ""
	}

	return ", " + text
}

func (f *finder) readRowDates() error {
	if err := f.dropRowsWithoutDates(); err != nil {
		return err
	}

	dates, how, err := f.datesOfRows()
	if err != nil {
		return err
	}

	first := f.when[0]
	couldBeMonths := how.Weeks && len(f.when) == 1 && !words.Week.In(first.words) && !table.IsDate(first.sample[0])
	if couldBeMonths && f.options.Weeks == "" && !slices.ContainsFunc(f.valuesOf(first), endsPastDecember) {
		cause := fmt.Sprintf("%q could be a month, which is too coarse to forecast, or a week", first.sample[0])

		return f.Table.At(0, &table.AmbiguityError{Cause: cause, Flag: "weeks", Choices: []string{"iso", "mmwr"}})
	}

	f.RowDates = dates
	f.Remarks.Note("dates from %s%s", quoted(f.when...), aside(how.Words))
	f.doubtWeekSystem(how)
	if !how.Weeks && f.datesStartWeeks() {
		f.moveToWeekEnds(dates)
	}

	return f.checkSpan(dates, func(row int) int { return row })
}

func (f *finder) datesOfRows() ([]data.Date, table.DateReading, error) {
	if len(f.when) == 2 && f.when[0].holdsSeasons() {
		return f.datesOfSeasonWeeks()
	}

	return f.Table.DateColumn(f.dateOptions(f.when...), indexesOf(f.when)...)
}

// endsPastDecember tells whether a cell such as 202340 can only be a week.
func endsPastDecember(cell string) bool {
	const yearAndNumber = len("202340")

	return len(cell) >= yearAndNumber && cell[len(cell)-2:] > "12"
}

func (f *finder) doubtWeekSystem(how table.DateReading) {
	if how.AssumedISO {
		f.Remarks.Doubt("weeks taken as ISO weeks, which end on Sunday (--weeks mmwr if on Saturday)")
	}
}

// dropRowsWithoutDates removes notes, blank rows, a closing row of sums, and counts that have no date.
func (f *finder) dropRowsWithoutDates() error {
	t := f.Table
	undated, firstUndated := 0, 0

	t.Keep(func(row int) bool {
		cell := t.Cell(row, f.when[0].index)
		if cell == "" || cell[0] > '9' {
			if data.IsTotalName(cell) || (cell == "" && data.IsTotalName(t.Cell(row, 0))) {
				return false
			}
		}

		lacksDate := slices.ContainsFunc(f.when, func(c *column) bool { return table.Unreported(t.Cell(row, c.index)) })
		if !f.holdsValue(row) {
			return !lacksDate && (table.IsNumericDate(cell) || table.IsNumber(cell))
		}

		if lacksDate {
			undated++
			firstUndated = cmp.Or(firstUndated, t.Line(row))
		}

		return !lacksDate
	})

	return f.judgeUndated(undated, firstUndated)
}

func (f *finder) holdsValue(row int) bool {
	hasValue := func(c Channel) bool { return !table.Unreported(f.Table.Cell(row, c.Columns[0])) }

	return f.IsLineList || slices.ContainsFunc(f.Channels, hasValue)
}

func (f *finder) judgeUndated(undated, firstLine int) error {
	const (
		harmlessShare = 0.02
		largestShare  = 0.2 // more suggests that a date was written once for several rows
	)

	share := float64(undated) / float64(undated+f.Table.Len())
	leftOut := fmt.Sprintf("%s with no date in %s left out, the first on line %d",
		remark.Count(undated, "row"), quoted(f.when...), firstLine)

	switch {
	case undated == 0 && f.Table.Len() == 0:
		return f.Table.At(table.HeaderRow, errors.New("every count under this header is empty; "+
			"fill them in, or name another column with --cases-column"))
	case undated == 0:
	case f.Table.Len() == 0 || (share > largestShare && !f.IsLineList):
		return fmt.Errorf("%s line %d: this row and %d more have counts and no date in %s; give each one, or remove them",
			f.Path, firstLine, undated-1, quoted(f.when...))
	case share > harmlessShare:
		f.Remarks.Doubt("%s (--date-column picks another column)", leftOut)
	default:
		f.Remarks.Note("%s", leftOut)
	}

	return nil
}

// datesStartWeeks tells whether each date is the first day of its week.
func (f *finder) datesStartWeeks() bool {
	if f.options.WeekDates != "" {
		return f.options.WeekDates == "start"
	}

	name := f.when[0].words
	if words.End.In(name) {
		return false
	}

	isStart := words.Start.In(name) && !words.Onset.In(name)
	week := slices.IndexFunc(f.columns, func(c column) bool { return words.Week.In(c.words) && !c.namesValues() })
	if (!isStart && week < 0) || !areWeekly(f.RowDates) {
		return false
	}
	if isStart {
		return true
	}

	// ISO weeks start on Monday. MMWR weeks start on Sunday, when ISO weeks end.
	weekday := slices.Max(f.RowDates).Time().Weekday()
	if weekday == time.Monday || (weekday == time.Sunday && words.MMWR.In(f.columns[week].words)) {
		f.Remarks.Doubt("each %s taken as the first day of its week (--week-dates end if the last)", weekday)

		return true
	}
	if weekday == time.Sunday {
		f.Remarks.Doubt("each Sunday taken as the last day of its week (--week-dates start if the first)")
	}

	return false
}

// areWeekly tells whether most of the distinct dates are a week from the next.
func areWeekly(dates []data.Date) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(dates)))

	weeks := 0
	for i := 1; i < len(distinct); i++ {
		if distinct[i]-distinct[i-1] == daysPerWeek {
			weeks++
		}
	}

	return 2*weeks >= len(distinct)-1
}

func (f *finder) moveToWeekEnds(dates []data.Date) {
	for i := range dates {
		dates[i] += daysPerWeek - 1
	}

	f.Remarks.Note("weeks dated by their first day, so each ends six days later")
}

// checkSpan refuses dates that lie too far apart, and names the one that is farthest out.
func (f *finder) checkSpan(dates []data.Date, rowOf func(int) int) error {
	first, last := slices.Min(dates), slices.Max(dates)
	if last-first <= option.MaxDays {
		return nil
	}

	stray := first
	if middle := dates[len(dates)/2]; last-middle > middle-first {
		stray = last
	}

	return f.Table.At(rowOf(slices.Index(dates, stray)),
		fmt.Errorf("%s makes the dates run from %s to %s, past the limit of %d years; correct it, or keep fewer years",
			stray, first, last, option.MaxYears))
}
