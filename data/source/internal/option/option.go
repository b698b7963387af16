// Package option carries the user's flags to the stages of the reader.
package option

import "io"

// Options is source.Options, which documents the fields and converts to it.
type Options struct {
	DateColumn     string
	LocationColumn string
	CasesColumn    string
	DeathsColumn   string
	Counts         string
	DateOrder      string
	Weeks          string
	Decimal        string
	Measure        string
	Duplicates     string
	Encoding       string
	Where          []string
	Population     []string

	Stdin io.Reader

	VersionColumn string
	WeekDates     string
	Unit          string
	Absent        string
	Missing       string
	Places        string
	Rolling       string
	Restarts      string
}

// Values that several stages look for.
const (
	None  = "none" // in place of a column's name or a marker
	Every = "*"    // in place of a column's name or a cell
	Rows  = "rows" // for Counts: each row is a case
	Last  = "last" // for Duplicates
	Sum   = "sum"  // for Duplicates
)

// The values of Absent.
const (
	Zero    = "zero"
	Unknown = "missing"
	Carried = "carried"
)

// The values of Places.
const (
	States = "states"
	Other  = "other"
)

// The values of Restarts.
const (
	Yes = "yes"
	No  = "no"
)

// Limits on what is read.
const (
	MaxLocations = 20_000
	MaxYears     = 100
	MaxDays      = MaxYears*365 + MaxYears/4
)

// StdinName stands for the path "-" in messages.
const StdinName = "standard input"
