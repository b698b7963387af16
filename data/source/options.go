package source

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"epicovda/data/internal/table"
)

// Options override what the reader would guess. The zero value guesses everything.
type Options struct {
	DateColumn     string
	LocationColumn string
	CasesColumn    string
	DeathsColumn   string
	Counts         string   // "cumulative", "incident", or "rows" where each row is a case
	DateOrder      string   // "dmy" or "mdy"
	Weeks          string   // "iso" or "mmwr"
	Decimal        string   // "point" or "comma"
	Measure        string   // "cases" or "deaths", for counts that no header names
	Duplicates     string   // "last" or "sum", for rows that repeat a place and date
	Encoding       string   // the code page of text that is not Unicode
	Where          []string // COLUMN=VALUE keeps those rows, COLUMN!=VALUE the others; COLUMN=* sums over the column
	Population     []string // a number, LOCATION=NUMBER, a column's name or a file

	Stdin io.Reader // what the path "-" reads

	VersionColumn string // when each row was published; "none" if no column says
	WeekDates     string // "start" or "end": the day by which a week is dated
	Unit          string // "count", "share", "percent" or "rate"
	Absent        string // what a period without a value is: "zero", "missing", or "carried" into the next
	Missing       string // a number or word that stands for no value; "none" if no number does
	Places        string // "states" if they are those of the US, or "other"
	Rolling       string // "7", "14" or "28": the days that each count is a sum over; "none" if counts do not overlap
	Restarts      string // "yes" if running totals start again each season or year, or "no"
}

// AmbiguityError says that a file can be read in more than one way. Its Flag
// and one of its Choices, given to [Options.Set], settle it.
type AmbiguityError = table.AmbiguityError

// Flag describes one of the Options that take a single word.
type Flag struct {
	Name, Help string
	Choices    []string // empty for free text
	Value      *string
}

// Flags lists the single-valued options under their command-line names.
func (o *Options) Flags() []Flag {
	return []Flag{
		{"date-column", "the column of dates, or YEAR,WEEK", nil, &o.DateColumn},
		{"location-column", "the column of places; rows below that level are summed", nil, &o.LocationColumn},
		{"cases-column", "the column to forecast as cases", nil, &o.CasesColumn},
		{"deaths-column", "the column of deaths", nil, &o.DeathsColumn},
		{"counts", "running totals, counts per period, or a row for each case", []string{"cumulative", "incident", "rows"}, &o.Counts},
		{"date-order", "day or month first in 3/4/2020", []string{"dmy", "mdy"}, &o.DateOrder},
		{"weeks", "how numbered weeks are counted", []string{"iso", "mmwr"}, &o.Weeks},
		{"decimal", "the decimal mark", []string{"point", "comma"}, &o.Decimal},
		{"measure", "what is counted, where no header says", []string{"cases", "deaths"}, &o.Measure},
		{"duplicates", "what to do with rows that repeat a place and date", []string{"last", "sum"}, &o.Duplicates},
		{"encoding", "the code page of text that is not Unicode (default windows-1252)", nil, &o.Encoding},
		{"version-column", "the column that says when each row was published, or none", nil, &o.VersionColumn},
		{"week-dates", "the day by which a week is dated", []string{"start", "end"}, &o.WeekDates},
		{"unit", "what the values are", []string{"count", "share", "percent", "rate"}, &o.Unit},
		{"absent", "a date without a value is 0, unknown, or part of the next count", []string{"zero", "missing", "carried"}, &o.Absent},
		{"missing", "a number or word that stands for no value, or none", nil, &o.Missing},
		{"places", "whether the places are US states", []string{"states", "other"}, &o.Places},
		{"rolling", "the days that each count is a rolling sum over", []string{"7", "14", "28", "none"}, &o.Rolling},
		{"restarts", "whether running totals start again each season or year", []string{"yes", "no"}, &o.Restarts},
	}
}

// Set changes the option with that command-line name.
func (o *Options) Set(flag, value string) error {
	if flag == "where" {
		o.Where = append(slices.Clone(o.Where), value)
		return o.Validate()
	}
	for _, f := range o.Flags() {
		if f.Name == flag {
			*f.Value = value
			return o.Validate()
		}
	}
	return fmt.Errorf("there is no option --%s", flag)
}

// Validate reports an option whose value is none of its choices.
func (o *Options) Validate() error {
	for _, f := range o.Flags() {
		if *f.Value != "" && f.Choices != nil && !slices.Contains(f.Choices, *f.Value) {
			return fmt.Errorf("--%s takes %s, not %q", f.Name, strings.Join(f.Choices, " or "), *f.Value)
		}
	}
	for _, where := range o.Where {
		if !strings.Contains(where, "=") {
			return fmt.Errorf("--where takes COLUMN=VALUE, not %q", where)
		}
	}
	return nil
}
