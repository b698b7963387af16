// Package parquetfile reads the flat columns of a Parquet file as rows of text, and refuses a damaged file.
package parquetfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"

	"epicovda/internal/safe"
)

// Magic is how a Parquet file starts.
const Magic = "PAR1"

// Limits on what a file unpacks to, set well above the largest public surveillance files.
const (
	MaxBytes   = 512 << 20
	MaxRows    = 10_000_000
	MaxCells   = 100_000_000
	MaxColumns = 30_000
)

// ErrPastLimits says that a file is small only while it is packed.
var ErrPastLimits = fmt.Errorf("unpacks to more than the limit of %d MiB, %d rows, %d columns or %d cells",
	MaxBytes>>20, MaxRows, MaxColumns, MaxCells)

// File is a Parquet file that is being read.
type File struct {
	Header  []string
	LeftOut []string       // the columns that hold no plain text, numbers or dates
	Zone    *time.Location // in which instants are spelt; nil if there are none
	Rows    int

	name    string
	columns []column
	groups  []parquet.RowGroup // those still to come

	cursors     []valueCursor // in the current group
	leftInGroup int64
	row         int // the number of the last one read
	size        int // of all cells so far
	cells       []string
}

// column is one whose values can be cells.
type column struct {
	index int // among the file's leaf columns
	spell speller
}

// Open reads a file's schema. The name is for messages. The caller closes the file.
func Open(name string, content []byte) (f *File, err error) {
	defer recoverInto(&err, name)

	if err := checkSizes(content); err != nil {
		return nil, Unreadable(name, err)
	}
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)),
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, Unreadable(name, err)
	}

	opened := &File{Rows: int(file.NumRows()), name: name, groups: file.RowGroups()}
	opened.readSchema(file)
	if len(opened.columns) == 0 {
		return nil, fmt.Errorf("%s has no column of plain text, numbers or dates; flatten it, or save it as CSV", name)
	}

	return opened, nil
}

// recoverInto turns a panic into an error: parquet-go indexes by numbers that it reads from the file.
func recoverInto(err *error, name string) {
	if fault := recover(); fault != nil {
		*err = Unreadable(name, fmt.Errorf("%v", fault))
	}
}

// Unreadable words what is wrong with a file.
func Unreadable(name string, cause error) error {
	if errors.Is(cause, ErrPastLimits) {
		return fmt.Errorf("%s %w; keep only the places and dates that you need", name, ErrPastLimits)
	}

	return fmt.Errorf("%s is no readable Parquet file (%s); download it again, or save it as CSV",
		name, safe.Text(cause.Error()))
}

func (f *File) readSchema(file *parquet.File) {
	zone := writersZone(file)

	for _, c := range file.Root().Columns() {
		name := safe.Text(strings.TrimSpace(c.Name()))

		var spell speller
		if c.Leaf() && !c.Repeated() {
			spell = spellerFor(c.Type(), zone)
		}
		if spell == nil {
			f.LeftOut = append(f.LeftOut, name)
			continue
		}

		f.Header = append(f.Header, name)
		f.columns = append(f.columns, column{index: c.Index(), spell: spell})
		if isInstant(c.Type()) {
			f.Zone = zone
		}
	}

	f.cells = make([]string, len(f.columns))
}

// Next returns the next row's cells, or nil at the end. The list holds until the next call. A null is "".
func (f *File) Next() (cells []string, err error) {
	defer recoverInto(&err, f.name)

	for f.leftInGroup == 0 {
		if len(f.groups) == 0 {
			return nil, nil
		}
		f.startGroup()
	}
	f.leftInGroup--
	f.row++

	for i, c := range f.columns {
		value, err := f.cursors[i].next()
		if err != nil {
			return nil, Unreadable(f.name, fmt.Errorf("row %d of column %q: %w", f.row, f.Header[i], err))
		}

		f.cells[i] = ""
		if !value.IsNull() {
			f.cells[i] = c.spell(value)
		}

		// A dictionary holds a long text once, however many rows repeat it.
		f.size += len(f.cells[i])
		if f.size > MaxBytes {
			return nil, Unreadable(f.name, ErrPastLimits)
		}
	}

	return f.cells, nil
}

// startGroup turns to the next stretch of rows, which is stored column by column.
func (f *File) startGroup() {
	f.Close()

	group := f.groups[0]
	f.groups = f.groups[1:]
	f.leftInGroup = group.NumRows()

	chunks := group.ColumnChunks()
	cursors := make([]valueCursor, len(f.columns))
	for i, c := range f.columns {
		cursors[i].pages = chunks[c.index].Pages()
	}
	f.cursors = cursors
}

// Close hands the file's buffers back.
func (f *File) Close() {
	for i := range f.cursors {
		f.cursors[i].close()
	}
	f.cursors = nil
}
