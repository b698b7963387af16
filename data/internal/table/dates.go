package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
)

// The orders of day and month, and the systems of numbered weeks, as the options spell them.
const (
	dayFirstOrder   = "dmy"
	monthFirstOrder = "mdy"

	isoWeeks  = "iso"
	mmwrWeeks = "mmwr"
)

// DateOptions settle what a column of dates may leave open.
type DateOptions struct {
	Order string // "dmy" or "mdy"; empty to find out
	Weeks string // "iso" or "mmwr"; empty to find out

	LikelyWeeks string // the system to take if no cell settles it; empty for ISO
}

// DateReading says how some dates were read.
type DateReading struct {
	Words      string // empty where that is plain
	Weeks      bool   // they were numbered weeks
	AssumedISO bool   // nothing said how those are counted
}

// Dates reads the cells of one column, or of one header, together, since only
// all of them show whether the day or the month comes first. rowOf gives a
// cell's row, for messages. A missing cell gives 0.
func (t *Table) Dates(cells []string, rowOf func(cell int) int, options DateOptions) ([]data.Date, DateReading, error) {
	r := dateReader{
		options:   options,
		epoch1904: t.epoch1904,
		dates:     make([]data.Date, len(cells)),
		spellings: make([]spelling, len(cells)),
		unordered: map[string][]int{},
	}

	for i, cell := range cells {
		if err := r.read(i, cell); err != nil {
			return nil, r.how, t.At(rowOf(i), err)
		}
	}
	if i, err := r.readWeeks(); err != nil {
		return nil, r.how, t.At(rowOf(i), err)
	}

	for _, shape := range r.shapesWithKnownOrderFirst() {
		order := cmp.Or(r.knownOrder(shape), fittingOrder(r.dates, r.spellings, r.unordered[shape]))
		for _, i := range r.unordered[shape] {
			if err := r.readInOrder(i, cells[i], order); err != nil {
				return nil, r.how, t.At(rowOf(i), err)
			}
		}
	}

	return r.dates, r.how, nil
}

// dateReader holds what is known so far about some cells of dates.
type dateReader struct {
	options   DateOptions
	epoch1904 bool

	dates []data.Date // of each cell; 0 until it is settled
	how   DateReading
	weeks []int // the cells of numbered weeks, which wait for their system

	// The cells that wait for the order of day and month.
	spellings []spelling       // by cell
	unordered map[string][]int // the cells of each shape
	shapes    []string         // in order of appearance
}

// read settles cell i, or sets it aside if it depends on the others.
func (r *dateReader) read(i int, cell string) error {
	const daysFrom1900To1904 = 1462 // between the two epochs of spreadsheets

	if Missing(cell) {
		return nil
	}
	s, ok := parseDate(cell, true)
	if !ok {
		return fmt.Errorf("%.40q is not a date; write it as YYYY-MM-DD, or name the right column with --date-column",
			cell)
	}

	switch {
	case s.shape == serialShape:
		r.how.Words = "spreadsheet day numbers"
		r.dates[i] = s.date
		if r.epoch1904 {
			r.dates[i] += daysFrom1900To1904
		}
	case s.date != 0:
		r.dates[i] = s.date
	case s.week > 0:
		r.weeks = append(r.weeks, i)
		r.spellings[i] = s
	default:
		if r.unordered[s.shape] == nil {
			r.shapes = append(r.shapes, s.shape)
		}
		r.unordered[s.shape] = append(r.unordered[s.shape], i)
		r.spellings[i] = s
	}
	return nil
}

// readInOrder settles a cell that was set aside. The order is empty if it is unknown.
func (r *dateReader) readInOrder(i int, cell, order string) error {
	s := r.spellings[i]
	switch {
	case s.dayFirst == s.monthFirst:
		r.dates[i] = s.dayFirst
	case order == dayFirstOrder:
		r.dates[i] = s.dayFirst
		r.how.Words = "day first"
	case order == monthFirstOrder:
		r.dates[i] = s.monthFirst
		r.how.Words = "month first"
	default:
		return &AmbiguityError{
			Cause:   fmt.Sprintf("%q could be %s or %s", cell, s.monthFirst.Time().Month(), s.dayFirst.Time().Month()),
			Flag:    "date-order",
			Choices: []string{dayFirstOrder, monthFirstOrder},
		}
	}

	if r.dates[i] == 0 {
		return fmt.Errorf("%q is no date in the order %s, which the others have; correct it, or pass --date-order",
			cell, order)
	}
	return nil
}

// shapesWithKnownOrderFirst sorts the shapes so that those whose order is known help to place the others.
func (r *dateReader) shapesWithKnownOrderFirst() []string {
	var known, unknown []string
	for _, shape := range r.shapes {
		if r.knownOrder(shape) != "" {
			known = append(known, shape)
		} else {
			unknown = append(unknown, shape)
		}
	}
	return append(known, unknown...)
}

// knownOrder returns the order that the options give, or else the one under
// which more cells of a shape are dates. It is empty for a tie.
func (r *dateReader) knownOrder(shape string) string {
	if r.options.Order != "" {
		return r.options.Order
	}

	var onlyDayFirst, onlyMonthFirst int
	for _, i := range r.unordered[shape] {
		if r.spellings[i].monthFirst == 0 {
			onlyDayFirst++
		} else if r.spellings[i].dayFirst == 0 {
			onlyMonthFirst++
		}
	}
	return likelierOrder(onlyDayFirst, onlyMonthFirst)
}

// fittingOrder returns the order that puts more of the cells a day or a week
// from another date. It is empty unless other spellings have settled some.
func fittingOrder(settled []data.Date, spellings []spelling, cells []int) string {
	if slices.Max(settled) == 0 {
		return ""
	}

	dayFirst := slices.Clone(settled)
	monthFirst := slices.Clone(settled)
	for _, i := range cells {
		dayFirst = append(dayFirst, spellings[i].dayFirst)
		monthFirst = append(monthFirst, spellings[i].monthFirst)
	}
	return likelierOrder(countFollowed(dayFirst), countFollowed(monthFirst))
}

// countFollowed counts the distinct dates that another follows a day or a week later.
func countFollowed(dates []data.Date) int {
	present := map[data.Date]bool{}
	for _, date := range dates {
		present[date] = true
	}

	count := 0
	for date := range present {
		if present[date+1] || present[date+daysPerWeek] {
			count++
		}
	}
	return count
}

// likelierOrder returns the order with more cells in its favour, or "" for a tie.
func likelierOrder(forDayFirst, forMonthFirst int) string {
	switch {
	case forDayFirst > forMonthFirst:
		return dayFirstOrder
	case forMonthFirst > forDayFirst:
		return monthFirstOrder
	}
	return ""
}

// DateColumn returns the date of each row, from one column or from several read as one.
func (t *Table) DateColumn(options DateOptions, columns ...int) ([]data.Date, DateReading, error) {
	f := t.Factor(columns...)
	if len(columns) > 1 {
		// A year or a day may have been saved as a decimal, as in "2020.0 3.0 14.0".
		for i, value := range f.Values {
			f.Values[i] = strings.TrimSpace(strings.ReplaceAll(value+" ", ".0 ", " "))
		}
	}

	distinct, how, err := t.Dates(f.Values, func(i int) int { return f.FirstRow[i] }, options)
	if err != nil {
		return nil, how, err
	}

	dates := make([]data.Date, t.Len())
	for r, code := range f.Codes {
		dates[r] = distinct[code]
	}
	return dates, how, nil
}
