// Package roles finds the role of each column of a table: dates, versions, places, strata and values.
// It goes by the header and by the cells. Where they leave the numbers in doubt, it asks.
package roles

import (
	"errors"
	"fmt"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

// Layout says where in a table the observations are.
type Layout struct {
	Description
	Table *table.Table

	RowDates    []data.Date // of a long table
	ColumnDates []data.Date // of a wide one: for each column of a channel
	Versions    Versions
	Channels    []Channel
	Groups      []Group
	Population  int // a column, or NoColumn
}

// NoColumn stands in for the index of a column that the table lacks.
const NoColumn = -1

// Description is what a file says about its values. It outlives the table.
type Description struct {
	Path       string
	HeaderLine int
	Publisher  Publisher
	Remarks    remark.List

	Measures   [2]Counted // by data.Measure
	Label      string     // what the cases are, when they are something else
	Disease    string     // empty if the file does not say
	Unit       data.Unit  // as the name of the values says
	LikelyUnit data.Unit  // as the file's name or title says
	IsLineList bool       // each row is a case
	IsUnnamed  bool       // nothing says what is counted
	HasSeasons bool       // a column is named for seasons

	Increments string // the column of dates whose rows are added up, if there is one

	PlaceColumn       string // empty if the rows name no place
	Strata            []Stratum
	PopulationColumns []string // the values of --population that named a column
}

// Counted describes the values of one measure. It is zero if the file has none.
type Counted struct {
	Name string     // what they go by
	Form words.Form // what that name says

	Window int // the days that it says each value covers, or 0
}

// Channel is where a table holds one measure.
type Channel struct {
	Measure data.Measure
	Columns []int  // one, or one for each date; none in a line list
	Place   string // where the column's name holds the location

	// Where a column says what each row counts: the rows that are this channel's.
	KindColumn int
	Kind       string
}

// Group is the rows that form one series for each measure.
type Group struct {
	Place  string
	Title  string   // the place's name, where Place is a code
	Labels []string // for each of the Strata
	Rows   []int32
}

// Ask reports what a file leaves open, with the flag that settles it.
func (d *Description) Ask(cause, flag string, choices ...string) error {
	const mostChoices = 12 // more would not fit on a screen

	question := &table.AmbiguityError{Cause: cause, Flag: flag, Choices: choices[:min(len(choices), mostChoices)]}

	return fmt.Errorf("%s line %d: %w", d.Path, d.HeaderLine, question)
}

// finder is a table on its way to a layout.
type finder struct {
	Layout
	options option.Options

	columns []column
	summed  []*column // by --where COLUMN=*
	when    []*column // a column of dates, or those of their parts
	dated   []int     // the columns that have a date for a name
	version *column
	issue   *column // orders the versions of one day
	places  placeColumns
	topic   string // what columns with a single value say about all rows
}

// Find works out a table's layout. It drops the rows that are not to be read from the table.
func Find(t *table.Table, options option.Options) (*Layout, error) {
	f := &finder{options: options}
	f.Table = t
	f.Population = NoColumn
	f.Description = Describe(t)

	steps := []func() error{
		f.profileColumns,
		f.takeFlaggedColumns,
		f.findDateColumns,
		f.findVersionColumn,
		f.findPopulation,
		f.findDisease,
		f.askWhichBreakdown,
		f.findLineList,
		f.findPlaceColumns,
		f.findChannels,
		f.readDates,
		f.readVersions,
		f.groupRows,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	f.nameColumnsLeftOut()

	return &f.Layout, nil
}

// Describe returns what is known of a table before its columns have roles.
func Describe(t *table.Table) Description {
	d := Description{Path: t.Name, HeaderLine: t.Line(table.HeaderRow), Publisher: recognise(t)}

	d.Remarks.Note("%s", t.Format)
	if d.Publisher.Name != "" {
		d.Remarks.Note("recognised: %s", d.Publisher.Name)
	}

	return d
}

func (f *finder) profileColumns() error {
	summed, err := Filter(f.Table, f.options.Where, &f.Description)
	if err != nil {
		return err
	}
	if f.Table.Len() == 0 {
		return f.Table.At(table.HeaderRow,
			errors.New("no rows of counts follow this header; the file needs a row for each date"))
	}

	f.columns = make([]column, len(f.Table.Header))
	for i := range f.columns {
		f.columns[i] = profile(f.Table, i)
		f.HasSeasons = f.HasSeasons || words.Season.In(f.columns[i].words)
	}
	for _, i := range summed {
		f.columns[i].taken = true
		f.summed = append(f.summed, &f.columns[i])
	}

	return nil
}

// takeFlaggedColumns keeps the columns that flags name from being guessed to be anything else.
func (f *finder) takeFlaggedColumns() error {
	flags := []struct{ name, value string }{
		{"date-column", f.options.DateColumn},
		{"version-column", f.options.VersionColumn},
		{"location-column", f.options.LocationColumn},
		{"cases-column", f.options.CasesColumn},
		{"deaths-column", f.options.DeathsColumn},
	}

	for _, flag := range flags {
		if flag.name == "date-column" && f.flaggedDateParts() != nil {
			continue
		}

		c := f.named(flag.value)
		if c != nil {
			c.taken = true
			continue
		}

		isWord := flag.value == option.None || (flag.value == option.Every && flag.name == "location-column")
		if flag.value == "" || isWord {
			continue
		}

		choices := f.Table.Header
		if flag.name == "date-column" && strings.Contains(flag.value, ",") {
			choices = f.dateChoices()
		}

		return f.Ask(fmt.Sprintf("there is no column %q", flag.value), flag.name, choices...)
	}

	return nil
}

func (f *finder) findPopulation() error {
	for _, name := range f.options.Population {
		if c := f.named(name); c != nil && !table.IsNumber(name) {
			c.taken = true
			f.Population = c.index
			f.PopulationColumns = append(f.PopulationColumns, name)

			return nil
		}
	}

	var best *column
	for _, c := range f.free(isPopulation) {
		if best == nil || len(c.words) < len(best.words) {
			best = c
		}
	}
	if best != nil {
		best.taken = true
		f.Population = best.index
		f.Remarks.Note("populations from %s", quoted(best))
	}

	return nil
}

func isPopulation(c *column) bool {
	return c.numeric && words.Population.In(c.words) && !c.has("density") &&
		c.meaning.CouldBeCount() && !c.meaning.NamesCounts()
}

func (f *finder) nameColumnsLeftOut() {
	leftOut := f.free(func(c *column) bool { return c.numeric && !c.isLabel() })
	if leftOut != nil {
		f.Remarks.Note("columns of numbers left out: %s", quoted(leftOut...))
	}
}
