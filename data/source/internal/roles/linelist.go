package roles

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

// findLineList tells whether each row is a case.
func (f *finder) findLineList() error {
	if f.when == nil {
		return nil
	}

	person := f.personColumn()
	isFlagged := f.options.Counts == option.Rows
	f.IsLineList = isFlagged || f.looksLikeLineList(person)
	if !f.IsLineList {
		return nil
	}

	f.Remarks.Note("a row for each case, counted by date and place")
	if person == nil && !isFlagged {
		f.Remarks.Doubt("each row counted as one case (--cases-column names a column of counts)")
	}
	if person != nil {
		person.taken = true
		f.doubtRepeatedPersons(person)
	}
	for _, c := range f.free(f.namesEachPerson) {
		c.taken = true
	}

	if err := f.askAboutNonCases(); err != nil {
		return err
	}

	return f.askWhichDates()
}

// askAboutNonCases asks which rows count, where a column says that some are no cases.
func (f *finder) askAboutNonCases() error {
	for _, c := range f.free(func(c *column) bool { return !c.numeric && len(c.kinds()) <= fewKinds }) {
		isVerdict := words.Verdict.In(c.words)
		isNoCase := func(cell string) bool { return words.DeniesCase(cell) || (isVerdict && words.IsNegative(cell)) }

		cells := f.valuesOf(c)
		first := slices.IndexFunc(cells, isNoCase)
		if first < 0 || len(cells) == 1 || words.Remark.In(c.words) {
			continue
		}

		cause := fmt.Sprintf("the rows with %q in %q may be no cases (!= leaves them out, * counts all)", cells[first], c.name)
		choices := slices.Concat(
			WhereChoices(c.name+"!", cells[first:first+1]),
			WhereChoices(c.name, []string{option.Every}),
			WhereChoices(c.name, slices.DeleteFunc(cells, isNoCase)),
		)

		return f.Ask(cause, "where", choices...)
	}

	return nil
}

// personColumn returns a column such as case_id, or nil.
func (f *finder) personColumn() *column {
	found := f.free(func(c *column) bool {
		isNumbered := words.Code.In(c.words) || c.has("no") || c.has("number") || c.has("nr")
		isCoded := len(c.words) == 1 && !c.numeric // as in a column "patient" of P1, P2
		isNamed := (words.Person.In(c.words) && (isNumbered || isCoded)) || slices.Equal(c.words, []string{"id"})

		// A count named "case number" repeats itself, and so does the id of a place.
		isNearlyUnique := 10*len(c.kinds()) >= 9*len(c.sample)

		return isNamed && isNearlyUnique && (words.Code.In(c.words) || f.datesRepeat())
	})
	if found == nil {
		return nil
	}

	return found[0]
}

// namesEachPerson tells whether a column such as "name" differs in nearly every row, and so holds no places.
func (f *finder) namesEachPerson(c *column) bool {
	return c.level() == words.NameLevel && 10*len(f.valuesOf(c)) >= 9*f.Table.Len()
}

// areCountsGiven tells whether a flag or the publisher says that a column holds the counts.
func (f *finder) areCountsGiven() bool {
	return f.options.CasesColumn != "" || f.options.DeathsColumn != "" || f.options.Counts != "" || f.Publisher.Name != ""
}

// looksLikeLineList takes the column that numbers the persons, or nil.
func (f *finder) looksLikeLineList(person *column) bool {
	if f.areCountsGiven() {
		return false
	}
	hasPerson := person != nil

	// A count is no answer about each person, such as 0 or 1 for "died".
	values := f.free(func(c *column) bool { return couldHoldValues(c) && !isPlaceColumn(c) })
	isCount := func(c *column) bool {
		isNamed := c.meaning.Quantity != words.Nothing || c.namesValues()
		isAnswer := (hasPerson && holdsFlags(c)) || holdsOnlyWords(c)

		return isNamed && c.meaning.Strangers == 0 && !isAnswer
	}
	if slices.ContainsFunc(values, isCount) {
		return false
	}

	hasAges := f.free(isPersonsAge) != nil
	hasNumbers := f.free(func(c *column) bool { return c.numeric && !c.isLabel() && !isPlaceColumn(c) }) != nil
	if !hasNumbers {
		return hasPerson || hasAges || f.datesRepeat()
	}

	hasSex := f.free(func(c *column) bool { return words.Stratum.In(c.words) }) != nil

	// The rows of any database have an "id" or a "record_id".
	namesPersons := hasPerson && words.Person.In(person.words) && !person.has("record")

	return namesPersons || (hasAges && (hasPerson || hasSex))
}

func holdsFlags(c *column) bool {
	return !slices.ContainsFunc(c.sample, func(cell string) bool { return cell != "0" && cell != "1" })
}

// holdsOnlyWords tells whether a column is such as one of "yes" and "no".
func holdsOnlyWords(c *column) bool {
	hasDigit := func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

	return !slices.ContainsFunc(c.sample, hasDigit) && !mostly(c.sample, isWithheld)
}

// isPersonsAge tells whether a column holds ages in years, too many to be groups.
func isPersonsAge(c *column) bool {
	const mostGroups = 12

	return c.numeric && c.isLabel() && words.Age.In(c.words) && len(c.kinds()) > min(mostGroups, len(c.sample)/2)
}

func (f *finder) doubtRepeatedPersons(person *column) {
	repeats := f.Table.Len() - len(f.valuesOf(person))
	if repeats > 0 {
		f.Remarks.Doubt("%s with the %q of an earlier one counted as cases too; remove any that are copies",
			remark.Count(repeats, "row"), person.name)
	}
}

// askWhichDates asks whether cases are counted by onset, by report or otherwise, which gives different curves.
func (f *finder) askWhichDates() error {
	others := f.free(func(c *column) bool {
		return c.holdsDates() && !words.OtherDate.In(c.words) && len(c.kinds()) > 1
	})
	if f.options.DateColumn != "" || len(f.when) > 1 || others == nil {
		return nil
	}

	all := append([]*column{f.when[0]}, others...)
	cause := fmt.Sprintf("each row is a case, and could be dated by any of %s", quoted(all...))

	return f.Ask(cause, "date-column", namesOf(all)...)
}

// askIfRowsAreCases asks about numbers that are not named as counts, in rows that lie as
// persons do: many of one series share a date, or most series lack most dates.
func (f *finder) askIfRowsAreCases(d division, m moments) error {
	const (
		leastRepeated = 0.1 // of the rows; fewer are mistakes
		leastFilled   = 0.3 // of the rows that a table of counts would have
	)

	if f.IsLineList || f.RowDates == nil || f.areCountsGiven() || f.options.Duplicates != "" || len(f.Channels) != 1 {
		return nil
	}

	c := &f.columns[f.Channels[0].Columns[0]]
	isNamed := c.meaning.Strangers == 0 || c.namesValues() || words.MeaningOf(f.topic).NamesCounts()
	if isNamed || f.Channels[0].Kind != "" {
		return nil
	}

	rows := float64(f.Table.Len())
	whole := float64(d.count()) * float64(len(slices.Compact(slices.Sorted(slices.Values(m.of)))))
	if float64(d.repeats) < leastRepeated*rows && rows >= leastFilled*whole {
		return nil
	}

	return f.Ask(fmt.Sprintf("each row could be one case, or %q could count the cases", c.name),
		"counts", option.Rows, string(words.Incident), string(words.Cumulative))
}

// countRows makes the one channel of a line list.
func (f *finder) countRows() {
	measure := data.Cases
	if f.options.Measure == data.Deaths.String() {
		measure = data.Deaths
	}

	f.Channels = []Channel{{Measure: measure}}
	f.Measures[measure] = Counted{Name: "the rows", Form: words.Incident}
}
