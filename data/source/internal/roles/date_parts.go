package roles

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"epicovda/data/internal/table"
	"epicovda/data/source/internal/words"
)

// A date may stand in several columns: a year or a season and a week, or a year, a month and a day.

// flaggedDateParts returns the columns of --date-column YEAR,WEEK or YEAR,MONTH,DAY in that order, or nil.
func (f *finder) flaggedDateParts() (parts []*column) {
	const mostParts = 3

	names := strings.Split(f.options.DateColumn, ",")
	if len(names) < 2 || len(names) > mostParts || slices.Contains(f.Table.Header, f.options.DateColumn) {
		return nil
	}

	for _, name := range names {
		parts = append(parts, f.named(strings.TrimSpace(name)))
	}
	if slices.Contains(parts, nil) {
		return nil
	}

	return yearFirst(parts)
}

// yearFirst sorts the parts of a date, as far as their cells and names show which is which.
func yearFirst(parts []*column) []*column {
	years := filter(parts, func(c *column) bool { return c.holdsYears() || c.holdsSeasons() })
	if len(years) != 1 {
		return parts
	}

	rest := filter(parts, func(c *column) bool { return c != years[0] })
	switch {
	case len(rest) == 1 || words.Month.In(rest[0].words) || words.Day.In(rest[1].words):
		return append(years, rest...)
	case words.Day.In(rest[0].words) || words.Month.In(rest[1].words):
		return append(years, rest[1], rest[0])
	}

	return parts
}

// couldBeWeeks tells whether a column of small numbers is not named for months or days.
func (c *column) couldBeWeeks() bool {
	return words.Week.In(c.words) || (!words.Month.In(c.words) && !words.Day.In(c.words))
}

// checkFlaggedWeeks refuses a year beside months or days, whose numbers would pass for weeks.
func (f *finder) checkFlaggedWeeks() error {
	if len(f.when) != 2 || !f.when[1].numeric || f.when[1].couldBeWeeks() {
		return nil
	}
	if words.Month.In(f.when[1].words) {
		return f.refuseMonths()
	}

	return f.Table.At(table.HeaderRow,
		fmt.Errorf("column %q holds no weeks; --date-column takes YEAR,WEEK or YEAR,MONTH,DAY", f.when[1].name))
}

func (f *finder) refuseMonths() error {
	return f.Table.At(table.HeaderRow, errors.New("a year and a month are too coarse to forecast; "+
		"give --date-column a column of dates, YEAR,WEEK or YEAR,MONTH,DAY"))
}

// dateChoices returns what --date-column could be: years beside weeks, or beside months and days, or else any column.
func (f *finder) dateChoices() (choices []string) {
	for i := range f.columns {
		if year := &f.columns[i]; year.holdsYears() || year.holdsSeasons() {
			choices = append(choices, f.datesWithYear(year)...)
		}
	}
	if choices != nil {
		return choices
	}

	for _, c := range f.columns {
		if !c.holdsSeasons() {
			choices = append(choices, c.name)
		}
	}

	return choices
}

// datesWithYear returns the values of --date-column that start with a column of years or seasons.
func (f *finder) datesWithYear(year *column) (choices []string) {
	const months, days = 12, 31

	holdsPart := func(c *column, most int) bool { return c.holdsWholes(1, most) && !c.namesValues() }

	if next := f.columns[year.index+1:]; len(next) >= 2 && year.holdsYears() {
		month, day := &next[0], &next[1]
		if holdsPart(month, months) && holdsPart(day, days) && !words.Week.In(month.words) {
			choices = append(choices, year.name+","+month.name+","+day.name)

			// With the counts named elsewhere, these are not a week and its count.
			if f.free(func(c *column) bool { return c.numeric && c.namesValues() }) != nil {
				return choices
			}
		}
	}

	for i := range f.columns {
		if week := &f.columns[i]; holdsPart(week, lastWeek) && week.couldBeWeeks() {
			choices = append(choices, year.name+","+week.name)
		}
	}

	return choices
}
