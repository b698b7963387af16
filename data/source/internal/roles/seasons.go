package roles

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/words"
)

const (
	lastWeek = 53 // of a long year
	midYear  = 27 // the first week of its second half
)

var twoYears = regexp.MustCompile(`^(\d{4}) ?[-/–_] ?(\d\d)?(\d\d)$`)

// firstYearOf returns 2024 for a season such as 2024-25 or 2024/2025, and 0 for any other cell.
func firstYearOf(cell string) int {
	match := twoYears.FindStringSubmatch(cell)
	if match == nil {
		return 0
	}

	first, _ := strconv.Atoi(match[1]) // the pattern lets only digits through
	second, _ := strconv.Atoi(match[3])
	if second != (first+1)%100 {
		return 0
	}

	return first
}

// holdsSeasons tells whether a column has only cells such as 2024-25, which is then no week 25.
func (c *column) holdsSeasons() bool {
	isOther := func(cell string) bool { return firstYearOf(cell) == 0 }

	return len(c.sample) > 0 && !words.Week.In(c.words) && !slices.ContainsFunc(c.sample, isOther)
}

// seasonColumn returns the first column of seasons, or nil.
func (f *finder) seasonColumn() *column {
	if flagged := f.named(f.options.DateColumn); flagged != nil && flagged.holdsSeasons() {
		return flagged
	}

	found := f.free((*column).holdsSeasons)
	if found == nil {
		return nil
	}

	return found[0]
}

// seasonWeek is a week of the calendar, in the season that starts in a year.
type seasonWeek struct{ year, week int }

// datesOfSeasonWeeks dates rows by a season and a week. The weeks before the season's first are those of its second year.
func (f *finder) datesOfSeasonWeeks() ([]data.Date, table.DateReading, error) {
	t, season, week := f.Table, f.when[0], f.when[1]
	pairs := t.Factor(season.index, week.index)

	weeks := make([]seasonWeek, len(pairs.Values))
	for i, row := range pairs.FirstRow {
		weeks[i].year = firstYearOf(t.Cell(row, season.index))
		weeks[i].week, _ = wholeNumber(t.Cell(row, week.index))
		if weeks[i].year == 0 || weeks[i].week < 1 || weeks[i].week > lastWeek {
			return nil, table.DateReading{}, t.At(row,
				fmt.Errorf("%.40q is not a season and a week, such as 2024-25 and 40; correct it", pairs.Values[i]))
		}
	}

	start := firstWeekOfSeason(weeks)
	if start == 0 || words.Season.In(week.words) {
		return nil, table.DateReading{}, t.At(table.HeaderRow,
			errors.New("nothing shows in which year of its season each week lies; add a column of years or of dates"))
	}
	if start == lastWeek+1 {
		f.Remarks.Doubt("the numbers in %q taken as weeks of each season's second year "+
			"(add a column of dates if they count from the season's start)", week.name)
	}

	cells := make([]string, len(weeks))
	for i, w := range weeks {
		if w.week < start {
			w.year++
		}
		cells[i] = fmt.Sprint(w.year, " ", w.week)
	}

	distinct, how, err := t.Dates(cells, func(i int) int { return pairs.FirstRow[i] }, f.dateOptions(week))
	if err != nil {
		return nil, how, err
	}

	dates := make([]data.Date, t.Len())
	for row, code := range pairs.Codes {
		dates[row] = distinct[code]
	}

	return dates, how, nil
}

// firstWeekOfSeason returns the week from which a season lies in its first year, or 0 if nothing shows it.
// It is past the last week if all lie in the second year.
func firstWeekOfSeason(weeks []seasonWeek) int {
	const leastBreak = 4 // weeks between two seasons

	var numbers []int
	for _, w := range weeks {
		numbers = append(numbers, w.week)
	}
	numbers = slices.Compact(slices.Sorted(slices.Values(numbers)))

	switch {
	case numbers[0] >= midYear:
		return numbers[0]
	case numbers[len(numbers)-1] < midYear:
		return lastWeek + 1
	}

	start, longest := 0, leastBreak
	for i := 1; i < len(numbers); i++ {
		if pause := numbers[i] - numbers[i-1]; pause > longest && numbers[i] >= midYear {
			start = numbers[i]
			longest = pause
		}
	}
	if start != 0 {
		return start
	}

	return firstWeekByOrder(weeks)
}

// firstWeekByOrder returns the earliest week that a season's rows list on the old year's side of New Year, or 0.
func firstWeekByOrder(weeks []seasonWeek) (start int) {
	bySeason := map[int][]int{}
	for _, w := range weeks {
		bySeason[w.year] = append(bySeason[w.year], w.week)
	}

	for _, listed := range bySeason {
		newYear := slices.Index(listed, 1)

		var oldYear []int
		switch {
		case newYear > 0 && listed[newYear-1] >= lastWeek-1:
			oldYear = listed[:newYear]
		case newYear >= 0 && newYear+1 < len(listed) && listed[newYear+1] >= lastWeek-1:
			oldYear = listed[newYear+1:] // the newest row comes first
		default:
			continue
		}

		if first := slices.Min(oldYear); start == 0 || first < start {
			start = first
		}
	}

	return start
}
