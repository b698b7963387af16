package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"epicovda/internal/safe"
)

// addParquet reads the flat columns of a Parquet file. Its schema is the
// header, so no title or note is looked for.
func (b *builder) addParquet(content []byte) (t *Table, err error) {
	name := b.table.Name
	defer func() { // parquet-go indexes by numbers that it reads from the file
		if fault := recover(); fault != nil {
			t = nil
			err = unreadableParquet(name, fmt.Errorf("%v", fault))
		}
	}()

	if err := checkParquet(content); err != nil {
		return nil, unreadableParquet(name, err)
	}
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)),
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, unreadableParquet(name, err)
	}

	t = b.table
	columns := t.readSchema(file)
	if len(columns) == 0 {
		return nil, fmt.Errorf("%s has no column of plain text, numbers or dates; flatten it, or save it as CSV", name)
	}

	t.rows = make([]row, 0, file.NumRows())
	t.cellStarts = make([]uint32, 0, int(file.NumRows())*len(columns)+1)

	rowsBefore := 0
	for _, group := range file.RowGroups() {
		if err := b.addRowGroup(group, columns, rowsBefore); err != nil {
			return nil, unreadableParquet(name, err)
		}
		rowsBefore += int(group.NumRows())
	}

	b.seal()
	return t, nil
}

// errPastLimits says that a file is small only while it is packed.
var errPastLimits = fmt.Errorf("unpacks to more than the limit of %d MiB, %d rows, %d columns or %d cells",
	MaxBytes>>20, maxRows, maxColumns, maxCells)

func unreadableParquet(name string, cause error) error {
	if errors.Is(cause, errPastLimits) {
		return fmt.Errorf("%s %w; keep only the places and dates that you need", name, errPastLimits)
	}
	return fmt.Errorf("%s is no readable Parquet file (%s); download it again, or save it as CSV",
		name, safe.Text(cause.Error()))
}

// parquetColumn is a column whose values can be cells.
type parquetColumn struct {
	index int // among the file's leaf columns
	spell speller
}

// readSchema sets the header and the format, and returns the columns that can be read.
func (t *Table) readSchema(file *parquet.File) []parquetColumn {
	zone := writersZone(file)

	var columns []parquetColumn
	var leftOut []string
	var hasInstants bool
	for _, column := range file.Root().Columns() {
		name := safe.Text(strings.TrimSpace(column.Name()))

		var spell speller
		if column.Leaf() && !column.Repeated() {
			spell = spellerFor(column.Type(), zone)
		}
		if spell == nil {
			leftOut = append(leftOut, name)
			continue
		}

		t.Header = append(t.Header, name)
		columns = append(columns, parquetColumn{index: column.Index(), spell: spell})
		hasInstants = hasInstants || isInstant(column.Type())
	}

	t.separator = workbookCells
	t.countsRows = true
	t.Format += "Parquet"
	if hasInstants {
		t.Format += ", with times in " + zone.String()
	}
	if len(leftOut) > 0 {
		t.Format += "; columns not read, as they hold no plain text, numbers or dates: " + quotedList(leftOut)
	}
	return columns
}

// quotedList joins the first few names, each in quotes, and counts the rest.
func quotedList(names []string) string {
	const mostNamed = 8 // more would not fit a line or two

	var quoted []string
	for _, name := range names[:min(len(names), mostNamed)] {
		quoted = append(quoted, strconv.Quote(safe.Text(name)))
	}

	list := strings.Join(quoted, ", ")
	if len(names) > mostNamed {
		list += fmt.Sprintf(" and %d more", len(names)-mostNamed)
	}
	return list
}

// addRowGroup turns a stretch of the file, which is stored column by column, into rows.
func (b *builder) addRowGroup(group parquet.RowGroup, columns []parquetColumn, rowsBefore int) error {
	chunks := group.ColumnChunks()
	cursors := make([]valueCursor, len(columns))
	for i, column := range columns {
		cursors[i].pages = chunks[column.index].Pages()
		defer cursors[i].close()
	}

	cells := make([]string, len(columns))
	for row := rowsBefore + 1; row <= rowsBefore+int(group.NumRows()); row++ {
		size := b.text.Len()
		for i, column := range columns {
			value, err := cursors[i].next()
			if err != nil {
				return fmt.Errorf("row %d of column %q: %w", row, b.table.Header[i], err)
			}

			cells[i] = ""
			if !value.IsNull() {
				cells[i] = column.spell(value)
			}

			// A dictionary holds a long text once, however many rows repeat it.
			size += len(cells[i])
			if size > MaxBytes {
				return errPastLimits
			}
		}

		if err := b.add(cells, row); err != nil {
			return err
		}
	}
	return nil
}

// valueCursor walks the values of one column through its pages.
type valueCursor struct {
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader // of page; nil between pages

	batch  [128]parquet.Value
	unread []parquet.Value // the end of batch
}

// next returns a value that holds until the next call.
func (c *valueCursor) next() (parquet.Value, error) {
	for len(c.unread) == 0 {
		if err := c.refill(); err != nil {
			return parquet.Value{}, err
		}
	}

	value := c.unread[0]
	c.unread = c.unread[1:]
	return value, nil
}

// refill reads a batch of values, which is empty at the end of a page.
func (c *valueCursor) refill() (err error) {
	if c.values == nil {
		parquet.Release(c.page)
		c.page, err = c.pages.ReadPage()
		if err != nil {
			return err
		}
		c.values = c.page.Values()
	}

	n, err := c.values.ReadValues(c.batch[:])
	c.unread = c.batch[:n]

	switch {
	case errors.Is(err, io.EOF):
		c.values = nil
		return nil
	case err == nil && n == 0:
		return io.ErrNoProgress
	}
	return err
}

func (c *valueCursor) close() {
	_ = c.pages.Close() // it only hands buffers back
}
