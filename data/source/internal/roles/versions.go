package roles

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
)

// Versions says which version of the data each row belongs to. It is zero if the table does not say.
type Versions struct {
	Ranks []int32     // for each row; a later version has a higher one
	Dates []data.Date // for each rank; all 0 if the versions are numbered

	AreIncrements bool // each adds to those before it, and does not replace them
}

// Of returns the rank of a row's version, and the day on which that was published.
func (v Versions) Of(row int32) (rank int32, published data.Date) {
	if v.Ranks == nil {
		return 0, 0
	}

	return v.Ranks[row], v.Dates[v.Ranks[row]]
}

func (f *finder) findVersionColumn() error {
	f.version = f.named(f.options.VersionColumn)
	if f.options.VersionColumn != "" {
		return nil
	}

	found := f.free(func(c *column) bool {
		isNumbered := len(c.words) == 1 && mostly(c.sample, isVersionNumber)

		return c.namesVersions() && !c.meaning.NamesCounts() && (isNumbered || mostly(c.sample, table.IsNumericDate))
	})
	if found == nil {
		return nil
	}

	// A day says more than a week, and a week more than a number.
	dated := slices.IndexFunc(found, (*column).holdsDates)
	if dated < 0 {
		dated = slices.IndexFunc(found, func(c *column) bool { return mostly(c.sample, table.IsNumericDate) })
	}
	f.version = found[max(dated, 0)]
	f.version.taken = true

	if numbered := filter(found, func(c *column) bool { return c.numeric && c != f.version }); len(numbered) > 0 {
		f.issue = numbered[0]
		f.issue.taken = true
	}

	return nil
}

func (c *column) namesVersions() bool {
	return words.Version.In(c.words) || (c.has("as") && c.has("of"))
}

func isVersionNumber(cell string) bool { return table.IsNumber(strings.TrimLeft(cell, "vV")) }

func (f *finder) readVersions() error {
	if f.IsLineList {
		return nil
	}
	if c := f.summedDates(); c != nil {
		f.readIncrements(c)

		return nil
	}
	if f.version == nil {
		return nil
	}

	columns := []int{f.version.index}
	if f.issue != nil {
		columns = append(columns, f.issue.index)
	}

	cells := f.Table.Factor(columns...)
	dates := make([]data.Date, len(cells.Values))
	if !mostly(f.version.sample, isVersionNumber) || mostly(f.version.sample, table.IsNumericDate) {
		rowOf := func(i int) int { return cells.FirstRow[i] }

		days := make([]string, len(dates))
		for i, row := range cells.FirstRow {
			days[i] = f.Table.Cell(row, f.version.index)
		}

		var err error
		dates, _, err = f.Table.Dates(days, rowOf, f.dateOptions(f.when...))
		if err != nil {
			return f.askIfUnreadable(err)
		}
	}

	f.Versions = rankVersions(cells, dates)
	f.Remarks.Note("versions from %s, of which each place and date takes its latest", quoted(f.version))

	return f.checkVersionsFollowDates()
}

// askIfUnreadable passes on a question about the dates of the versions, and turns an error into one.
func (f *finder) askIfUnreadable(err error) error {
	if table.IsAmbiguity(err) {
		return err
	}

	return f.Ask(fmt.Sprintf("column %q names versions, but not all by a date", f.version.name),
		"version-column", option.None)
}

// rankVersions orders versions by date, then by number or time of day. A row without one is the latest.
func rankVersions(cells table.Factor, dates []data.Date) Versions {
	latest := slices.Max(dates)
	order := make([]int, len(dates))
	for i := range order {
		order[i] = i
		dates[i] = cmp.Or(dates[i], latest)
	}

	length := func(cell string) int {
		if table.Missing(cell) {
			return table.MaxBytes
		}

		return len(cell) // 9 comes before 10
	}
	slices.SortFunc(order, func(a, b int) int {
		ofA, ofB := cells.Values[a], cells.Values[b]

		return cmp.Or(cmp.Compare(dates[a], dates[b]), cmp.Compare(length(ofA), length(ofB)), cmp.Compare(ofA, ofB))
	})

	versions := Versions{Ranks: cells.Codes}
	rankOf := make([]int32, len(order))
	for rank, i := range order {
		rankOf[i] = int32(rank)
		versions.Dates = append(versions.Dates, dates[i])
	}
	for row, code := range cells.Codes {
		versions.Ranks[row] = rankOf[code]
	}

	return versions
}

// checkVersionsFollowDates refuses a column of versions that mostly come before what they would report.
func (f *finder) checkVersionsFollowDates() error {
	early := 0
	for row, date := range f.RowDates {
		if _, published := f.Versions.Of(int32(row)); published != 0 && published < date {
			early++
		}
	}
	if 2*early <= len(f.RowDates) {
		return nil
	}

	return f.Ask(fmt.Sprintf("most dates in %q come before those of their rows, so it holds no versions", f.version.name),
		"version-column", option.None)
}

// askAboutSecondDates asks about a column of dates that tells the rows of one place and date apart.
func (f *finder) askAboutSecondDates(second *column, d division) error {
	later := second
	dates, _, err := f.Table.DateColumn(f.dateOptions(second), second.index)
	if err == nil && len(f.when) == 1 && slices.Max(dates) <= slices.Max(f.RowDates) && slices.Min(dates) < slices.Min(f.RowDates) {
		later = f.when[0]
	}

	if err == nil && later == second && shrinks(f, d, dates) {
		return f.askAboutIncrements(second)
	}

	cause := fmt.Sprintf("rows of one place and date differ in column %q, so %q may say when each was published "+
		"(if instead they add up, pass --where '%s=*')", second.name, later.name, second.name)

	return f.Ask(cause, "version-column", later.name)
}
