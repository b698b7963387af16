package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
)

// layout says where in a table the dates, places and counts are.
type layout struct {
	rowDates    []data.Date // of a long table
	columnDates []data.Date // of a wide one: for each of its channels' columns
	places      placeColumns
	population  *column
	channels    []channel
}

// channel is one measure as the table holds it.
type channel struct {
	measure data.Measure
	name    string // what it goes by, for messages
	counts  string // what that name says: cumulative, incident or nothing
	columns []int  // one, or one for each date
	place   string // where the column's name holds the location

	// Where a column says what each row counts: the rows that are this channel's.
	kindColumn int
	kind       string
}

func (r *reading) findLayout() (l layout, err error) {
	dated := r.datedColumns()
	var when []*column
	if dated == nil {
		if when, err = r.findDateColumns(); err != nil {
			return l, err
		}
	}
	if l.population, err = r.findPopulation(); err != nil {
		return l, err
	}
	if l.places, err = r.findPlaces(); err != nil {
		return l, err
	}
	switch {
	case dated != nil:
		if l.columnDates, err = r.readHeaderDates(dated); err == nil {
			l.channels, err = r.unlabelledChannels(dated, "")
		}
	case when != nil:
		if l.channels, err = r.findChannels(l.places); err == nil {
			r.dropRowsWithoutCounts(l.channels, when[0])
			l.rowDates, err = r.readRowDates(when)
		}
	case l.population != nil && l.places.chosen != nil && !r.hasCounts():
		r.note("populations only")
	default:
		err = r.ask("no column holds dates", "date-column", nil)
	}
	return l, err
}

// datedColumns returns the columns of a table that has dates for column names.
func (r *reading) datedColumns() []int {
	var dated []int
	for _, c := range r.columns {
		if table.IsDate(c.name) || table.IsSerialDate(c.name) {
			dated = append(dated, c.index)
		}
	}
	hasDateColumn := slices.ContainsFunc(r.columns, func(c column) bool { return dateWords.in(c.words) && mostly(c.sample, table.IsDate) })
	if len(dated) < 2 || r.options.DateColumn != "" || hasDateColumn {
		return nil
	}
	// A misspelt date among the others must be an error, not a column left out.
	var span []int
	for i := dated[0]; i <= dated[len(dated)-1]; i++ {
		if c := &r.columns[i]; c.name != "" || len(c.sample) > 0 {
			c.taken, span = true, append(span, i)
		}
	}
	return span
}

func (r *reading) readHeaderDates(dated []int) ([]data.Date, error) {
	cells := make([]string, len(dated))
	for i, column := range dated {
		cells[i] = r.table.Header[column]
	}
	options := table.DateOptions{Order: r.options.DateOrder, Weeks: r.options.Weeks}
	dates, how, err := r.table.Dates(cells, func(int) int { return table.HeaderRow }, options)
	if err != nil {
		return nil, err
	}
	if i := slices.Index(dates, 0); i >= 0 {
		return nil, r.table.At(table.HeaderRow, fmt.Errorf("column %d has counts and no date; give it one", dated[i]+1))
	}
	r.note("a column for each date%s", aside(how))
	return dates, r.checkSpan(dates, func(int) int { return table.HeaderRow })
}

func aside(text string) string {
	if text == "" {
		return ""
	}
	return ", " + text
}

// findDateColumns returns a column of dates, or the year and week, or the year, month and day.
func (r *reading) findDateColumns() ([]*column, error) {
	first := func(set wordSet) *column {
		if found := r.free(func(c *column) bool {
			return c.numeric && set.in(c.words) && meaningOf(c.name).quantity <= anything
		}); found != nil {
			return found[0]
		}
		return nil
	}
	year, month, day, week := first(yearWords), first(monthWords), first(dayWords), first(weekWords)
	var best *column
	bestMerit := 0
	for _, c := range r.free(func(*column) bool { return true }) {
		if merit := dateMerit(c); merit > bestMerit {
			best, bestMerit = c, merit
		}
	}
	if r.options.DateColumn != "" {
		var err error
		if best, err = r.take("date-column", r.options.DateColumn); err != nil {
			return nil, err
		}
	}
	var when []*column
	switch {
	case year != nil && month != nil && day != nil && r.options.DateColumn == "" && r.options.DateOrder == "":
		when = []*column{year, month, day} // these cannot be read in the wrong order
	case year != nil && week != nil && year != week && (best == nil || best == week) && len(week.sample[0]) <= 2:
		when = []*column{year, week}
	case best != nil:
		when = []*column{best}
	}
	for _, c := range []*column{best, year, month, day, week} {
		if c != nil {
			c.taken = true
		}
	}
	return when, nil
}

// dateMerit is positive for a column that can hold the dates, and larger for a likelier one.
func dateMerit(c *column) int {
	named := (dateWords.in(c.words) || weekWords.in(c.words)) && meaningOf(c.name).quantity <= anything
	var merit int
	switch {
	case mostly(c.sample, table.IsDate) && (named || !c.numeric || meaningOf(c.name).quantity == nothing):
		merit = 20
	case (named || c.index == 0 && len(c.words) == 0) && mostly(c.sample, table.IsNumericDate):
		merit = 10
	default:
		return 0
	}
	if named {
		merit += 6 - min(len(c.words), 3)
	}
	if otherDateWords.in(c.words) || strings.EqualFold(c.name, "Date_of_report") {
		merit -= 9
	}
	if len(c.sample) > 1 && len(slices.Compact(slices.Clone(c.sample))) == 1 {
		merit -= 2 // one date all through is the day of the download
	}
	if slices.Contains(c.words, "end") || slices.Contains(c.words, "ending") {
		merit++
	}
	return merit
}

// dropRowsWithoutCounts removes notes, rows of blanks, and a closing row of sums.
func (r *reading) dropRowsWithoutCounts(channels []channel, date *column) {
	t := r.table
	t.Keep(func(row int) bool {
		if cell := t.Cell(row, date.index); cell == "" || cell[0] > '9' {
			if data.IsTotalName(cell) || (cell == "" && data.IsTotalName(t.Cell(row, 0))) {
				return false
			}
		}
		return slices.ContainsFunc(channels, func(c channel) bool { return !table.Missing(t.Cell(row, c.columns[0])) })
	})
	if column := t.Column("as_of"); column >= 0 && column != date.index && t.Len() > 0 {
		if releases, _, err := t.DateColumn(table.DateOptions{Order: r.options.DateOrder}, column); err == nil {
			latest := slices.Max(releases)
			t.Keep(func(row int) bool { return releases[row] == latest })
			r.note("only the release as of %s", latest)
		}
	}
}

func (r *reading) readRowDates(when []*column) ([]data.Date, error) {
	if r.table.Len() == 0 {
		return nil, r.table.At(table.HeaderRow, errors.New("every count under this header is empty; fill them in, or name another column with --cases-column"))
	}
	options := table.DateOptions{Order: r.options.DateOrder, Weeks: r.options.Weeks}
	var indexes []int
	for _, c := range when {
		if indexes = append(indexes, c.index); mmwrWords.in(c.words) {
			options.Weeks = cmp.Or(options.Weeks, "mmwr")
		}
	}
	dates, how, err := r.table.DateColumn(options, indexes...)
	if err != nil {
		return nil, err
	}
	if row := slices.Index(dates, 0); row >= 0 {
		return nil, r.table.At(row, fmt.Errorf("this row has counts and no date in %s; give it one, or remove it", quoted(when...)))
	}
	if len(when) == 1 && !weekWords.in(when[0].words) && strings.Contains(how, "weeks") && r.options.Weeks == "" && !table.IsDate(when[0].sample[0]) {
		cause := fmt.Sprintf("%q could be a month, which is too coarse to forecast, or a week", when[0].sample[0])
		return nil, r.table.At(0, &AmbiguityError{Cause: cause, Flag: "weeks", Choices: []string{"iso", "mmwr"}})
	}
	r.note("dates from %s%s", quoted(when...), aside(how))
	return dates, r.checkSpan(dates, func(row int) int { return row })
}

// checkSpan refuses dates that lie too far apart, and names the one that is farthest out.
func (r *reading) checkSpan(dates []data.Date, rowOf func(int) int) error {
	first, last, middle := slices.Min(dates), slices.Max(dates), dates[len(dates)/2]
	if last-first <= maxDays {
		return nil
	}
	stray := first
	if last-middle > middle-first {
		stray = last
	}
	return r.table.At(rowOf(slices.Index(dates, stray)),
		fmt.Errorf("%s makes the dates run from %s to %s, past the limit of %d years; correct it, or keep fewer years", stray, first, last, maxDays/365))
}

func (r *reading) findPopulation() (*column, error) {
	for _, name := range r.options.Population {
		if r.table.Column(name) >= 0 && !table.IsNumber(name) {
			r.populationColumns = append(r.populationColumns, name)
			return r.take("population", name)
		}
	}
	found := r.free(func(c *column) bool {
		return c.numeric && populationWords.in(c.words) && meaningOf(c.name).quantity <= anything && !slices.Contains(c.words, "density") && !vetoWords.in(c.words)
	})
	if found == nil {
		return nil, nil
	}
	best := slices.MinFunc(found, func(a, b *column) int { return len(a.words) - len(b.words) })
	best.taken = true
	r.note("populations from %s", quoted(best))
	return best, nil
}
