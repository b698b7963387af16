package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
)

// DateOptions settle what a column of dates may leave open.
type DateOptions struct {
	Order string // "dmy" or "mdy"; empty to find out
	Weeks string // "iso" or "mmwr"; empty for ISO unless a cell says otherwise
}

// Dates reads the cells of one column, or of one header, together, since only
// all of them show whether the day or the month comes first. rowOf gives a
// cell's row, for messages. A missing cell gives 0. The string says how the
// dates were read, where that is not plain.
func (t *Table) Dates(cells []string, rowOf func(cell int) int, options DateOptions) ([]data.Date, string, error) {
	dates, spellings := make([]data.Date, len(cells)), make([]spelling, len(cells))
	var shapes []string
	open := map[string][]int{} // the cells of each shape that depend on the order
	how := ""
	for i, cell := range cells {
		if Missing(cell) {
			continue
		}
		s, ok := spell(cell, true)
		switch {
		case !ok:
			return nil, "", t.At(rowOf(i), fmt.Errorf("%.40q is not a date; write it as YYYY-MM-DD, or name the right column with --date-column", cell))
		case s.shape == "serial":
			if dates[i], how = s.date, "spreadsheet day numbers"; t.epoch1904 {
				dates[i] += 1462
			}
		case s.date != 0:
			dates[i] = s.date
		case s.week > 0:
			system := cmp.Or(options.Weeks, s.weeks, "iso")
			dates[i], how = weekEnd(s.year, s.week, system), "ISO weeks, each dated on its Sunday (--weeks mmwr for epidemiological weeks)"
			if system == "mmwr" {
				how = "MMWR weeks, each dated on its Saturday"
			}
			if dates[i] == weekEnd(s.year+1, 1, system) {
				return nil, "", t.At(rowOf(i), &AmbiguityError{fmt.Sprintf("%d has no %s week 53", s.year, system), "weeks", []string{"iso", "mmwr"}})
			}
		default:
			if open[s.shape] == nil {
				shapes = append(shapes, s.shape)
			}
			spellings[i], open[s.shape] = s, append(open[s.shape], i)
		}
	}
	// Shapes that show their order go first, and then help to place the others.
	shown := func(shape string) string { return cmp.Or(options.Order, shownOrder(spellings, open[shape])) }
	slices.SortStableFunc(shapes, func(a, b string) int { return len(shown(b)) - len(shown(a)) })
	for _, shape := range shapes {
		order := cmp.Or(shown(shape), fittingOrder(dates, spellings, open[shape]))
		for _, i := range open[shape] {
			s := spellings[i]
			switch {
			case s.dayFirst == s.monthFirst:
				dates[i] = s.dayFirst
			case order == "dmy":
				dates[i], how = s.dayFirst, "day first"
			case order == "mdy":
				dates[i], how = s.monthFirst, "month first"
			default:
				cause := fmt.Sprintf("%q could be %s or %s", cells[i], s.monthFirst.Format("January"), s.dayFirst.Format("January"))
				return nil, "", t.At(rowOf(i), &AmbiguityError{cause, "date-order", []string{"dmy", "mdy"}})
			}
			if dates[i] == 0 {
				return nil, "", t.At(rowOf(i), fmt.Errorf("%q is no date in the order %s, which the others have; correct it, or pass --date-order", cells[i], order))
			}
		}
	}
	return dates, how, nil
}

// shownOrder returns the order under which more of the cells are dates.
func shownOrder(spellings []spelling, cells []int) string {
	balance := 0
	for _, i := range cells {
		if spellings[i].monthFirst == 0 {
			balance++
		} else if spellings[i].dayFirst == 0 {
			balance--
		}
	}
	return [...]string{"mdy", "", "dmy"}[1+cmp.Compare(balance, 0)]
}

// fittingOrder returns the order that puts clearly more of the cells a day or
// a week from another date, given that other spellings have settled some.
func fittingOrder(settled []data.Date, spellings []spelling, cells []int) string {
	if slices.Max(settled) == 0 {
		return ""
	}
	neighbours := func(reading func(spelling) data.Date) (count int) {
		taken := map[data.Date]bool{}
		for _, date := range settled {
			taken[date] = true
		}
		for _, i := range cells {
			taken[reading(spellings[i])] = true
		}
		for date := range taken {
			if taken[date+1] || taken[date+7] {
				count++
			}
		}
		return count
	}
	dayFirst := neighbours(func(s spelling) data.Date { return s.dayFirst })
	monthFirst := neighbours(func(s spelling) data.Date { return s.monthFirst })
	return [...]string{"mdy", "", "dmy"}[1+cmp.Compare(dayFirst, monthFirst)]
}

// DateColumn returns the date of each row, from one column or from several read as one.
func (t *Table) DateColumn(options DateOptions, columns ...int) ([]data.Date, string, error) {
	f := t.Factor(columns...)
	for i := 0; len(columns) > 1 && i < len(f.Values); i++ {
		f.Values[i] = strings.TrimSpace(strings.ReplaceAll(f.Values[i]+" ", ".0 ", " ")) // a year or a day saved as a decimal
	}
	distinct, how, err := t.Dates(f.Values, func(i int) int { return f.FirstRow[i] }, options)
	if err != nil {
		return nil, "", err
	}
	dates := make([]data.Date, t.Len())
	for r, code := range f.Codes {
		dates[r] = distinct[code]
	}
	return dates, how, nil
}
