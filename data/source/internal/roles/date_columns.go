package roles

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/data/internal/table"
	"epicovda/data/source/internal/words"
)

// findDateColumns finds the columns that are named after dates, or else a column of
// dates, or the year and week, or the year, month and day.
func (f *finder) findDateColumns() error {
	f.dated = f.datedColumns()
	if f.dated != nil {
		return nil
	}

	f.when = f.flaggedDateParts()
	for _, c := range f.when {
		c.taken = true
	}
	if err := f.checkFlaggedWeeks(); err != nil {
		return err
	}

	season := f.seasonColumn()
	year := f.datePart(words.Year)
	month := f.datePart(words.Month)
	day := f.datePart(words.Day)
	week := f.datePart(words.Week)

	best := f.named(f.options.DateColumn)
	if f.when != nil {
		best = f.when[0]
	}
	isFlagged := best != nil
	if !isFlagged {
		best = f.likeliestDates()
	} else if best.numeric && words.Week.In(best.words) {
		week = best
	}

	hasParts := year != nil && (week != nil || (month != nil && day != nil))
	if hasParts && !isFlagged && best != nil && best.datesSomethingElse() {
		best = nil
	}

	isWeekOfSeason := season != nil && week != nil && holdsWeekNumbers(week) &&
		(best == nil || best == week || best == season || (!isFlagged && best.datesSomethingElse()))

	switch {
	case f.when != nil:
	case year != nil && month != nil && day != nil && !isFlagged && f.options.DateOrder == "":
		f.when = []*column{year, month, day} // these cannot be read in the wrong order
	case year != nil && week != nil && year != week && (best == nil || best == week || best == season) && holdsWeekNumbers(week):
		f.when = []*column{year, week}
	case isWeekOfSeason:
		f.when = []*column{season, week}
		best = nil
	case best != nil && best == season:
		return f.Ask(fmt.Sprintf("column %q holds seasons, which need a column of weeks beside them", best.name),
			"date-column", f.dateChoices()...)
	case best != nil:
		f.when = []*column{best}
	case year != nil && month != nil && day == nil && week == nil && f.free(isPopulation) == nil:
		return f.refuseMonths()
	}

	for _, c := range []*column{best, season, year, month, day, week} {
		if c != nil {
			c.taken = true
		}
	}

	return nil
}

// The numbers that could be years.
const firstYear, lastYear = 1900, 2100

func (c *column) holdsYears() bool { return c.holdsWholes(firstYear, lastYear) }

// holdsWholes tells whether all of the sample is whole numbers within bounds.
func (c *column) holdsWholes(least, most int) bool {
	return len(c.sample) > 0 && !slices.ContainsFunc(c.sample, func(cell string) bool {
		number, isWhole := wholeNumber(cell)

		return !isWhole || number < least || number > most
	})
}

func wholeNumber(cell string) (number int, isWhole bool) {
	number, err := strconv.Atoi(strings.TrimSuffix(cell, ".0"))

	return number, err == nil
}

func holdsWeekNumbers(c *column) bool {
	return len(c.sample) > 0 && len(strings.TrimSuffix(c.sample[0], ".0")) <= 2
}

// datePart returns the first column of numbers that is named by one of some words, or nil.
func (f *finder) datePart(names words.Set) *column {
	found := f.free(func(c *column) bool { return c.numeric && names.In(c.words) && !c.namesValues() })
	if found == nil {
		return nil
	}

	return found[0]
}

func (c *column) namesValues() bool {
	return c.meaning.NamesCounts() || c.meaning.Unit.IsRate() || c.meaning.Disease != ""
}

func (f *finder) likeliestDates() (best *column) {
	bestMerit := 0
	for _, c := range f.free(func(c *column) bool { return !c.holdsSeasons() }) {
		merit := dateMerit(c)
		if merit > bestMerit {
			best = c
			bestMerit = merit
		}
	}

	return best
}

// dateMerit is positive for a column that can hold the dates, and larger for a likelier one.
func dateMerit(c *column) int {
	const (
		spelt    = 20 // the cells are plainly dates
		numbered = 10 // they are numbers that may stand for dates
		keyed    = 14 // and the name says so, which outweighs plain dates of something else
		named    = 6  // less one for each of the name's first words
		other    = -9 // the name says that they are the dates of something else
		constant = -2 // one date all through is the day of the download
		weekEnd  = 1
	)

	isNamed := (words.Date.In(c.words) || words.Week.In(c.words)) && !c.meaning.NamesCounts()
	isFirstAndBare := c.index == 0 && len(c.words) == 0

	var merit int
	switch {
	case (isNamed || !c.numeric || c.meaning.Quantity == words.Nothing) && c.holdsDates():
		merit = spelt
	case isNamed && mostly(c.sample, table.IsNumericDate):
		merit = keyed
	case isFirstAndBare && mostly(c.sample, table.IsNumericDate):
		merit = numbered
	default:
		return 0
	}

	if isNamed {
		merit += named - min(len(c.words), 3)
	}
	if c.datesSomethingElse() {
		merit += other
	}
	if len(c.sample) > 1 && len(c.kinds()) == 1 {
		merit += constant
	}
	if words.End.In(c.words) {
		merit += weekEnd
	}

	return merit
}

// datesSomethingElse tells whether the name is that of a version's or a download's date.
func (c *column) datesSomethingElse() bool {
	return words.OtherDate.In(c.words) || c.namesVersions() || strings.EqualFold(c.name, "Date_of_report")
}

// datedColumns returns the columns of a table that has dates for column names.
func (f *finder) datedColumns() []int {
	var dated []int
	for _, c := range f.columns {
		if table.IsDate(c.name) || table.IsSerialDate(c.name) {
			dated = append(dated, c.index)
		}
	}
	if len(dated) < 2 || f.options.DateColumn != "" {
		return nil
	}

	isDateColumn := func(c column) bool { return words.Date.In(c.words) && c.holdsDates() }
	if slices.ContainsFunc(f.columns, isDateColumn) {
		return nil
	}

	// A misspelt date among the others, or next to them, must not be left out in silence.
	first, last := dated[0], dated[len(dated)-1]
	for first > 0 && f.columns[first-1].couldBeMisspeltDate() {
		first--
	}
	for last+1 < len(f.columns) && f.columns[last+1].couldBeMisspeltDate() {
		last++
	}

	var span []int
	for i := first; i <= last; i++ {
		c := &f.columns[i]
		if c.name != "" || len(c.sample) > 0 {
			c.taken = true
			span = append(span, i)
		}
	}

	return span
}

// couldBeMisspeltDate tells whether a column of numbers has a name such as "24-Apr" or "4/24/202".
func (c *column) couldBeMisspeltDate() bool {
	const mostWords = 1 // the month

	digits := len(slices.DeleteFunc(slices.Clone(c.words), func(word string) bool { return !table.IsNumber(word) }))
	others := len(c.words) - digits
	isDayAndMonth := table.IsDate(c.name + " 2000")

	return c.numeric && !c.taken && others <= mostWords && (isDayAndMonth || digits >= 2)
}

// datesRepeat tells whether a third or more of the rows have the date of an earlier row.
func (f *finder) datesRepeat() bool {
	if f.when == nil {
		return true // each row has them all
	}

	return 3*len(f.Table.Factor(indexesOf(f.when)...).Values) <= 2*f.Table.Len()
}
