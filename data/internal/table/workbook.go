package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"epicovda/internal/safe"
)

// addWorkbook reads the visible sheet of an xlsx file that has the most rows.
// Cells come unformatted, so dates arrive as serial numbers whatever their look.
func (b *builder) addWorkbook(content []byte) (best *Table, err error) {
	name := b.table.Name
	defer func() { // excelize indexes by numbers that it reads from the file
		if fault := recover(); fault != nil {
			best = nil
			err = unreadableWorkbook(name, fmt.Errorf("%v", fault))
		}
	}()

	limits := excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes}
	book, err := excelize.OpenReader(bytes.NewReader(content), limits)
	if err != nil {
		return nil, unreadableWorkbook(name, err)
	}
	defer book.Close()

	properties, _ := book.GetWorkbookProps() // without them, the usual epoch holds
	epoch1904 := properties.Date1904 != nil && *properties.Date1904

	visible, hidden := sheetsOf(book)
	if visible == nil && hidden != nil {
		return nil, fmt.Errorf("%s has only hidden sheets (%s); unhide the one to read", name, quotedList(hidden))
	}

	lastErr := unreadableWorkbook(name, errors.New("it has no sheet"))
	bestSheet := ""
	for _, sheet := range visible {
		next := &builder{table: &Table{Name: name, separator: workbookCells, epoch1904: epoch1904}}
		t, err := next.addSheet(book, sheet)
		if err != nil {
			lastErr = err
		} else if best == nil || t.Len() > best.Len() {
			best = t
			bestSheet = sheet
		}
	}

	if best == nil && hidden != nil {
		return nil, fmt.Errorf("%w; or unhide the sheet to read (hidden: %s)", lastErr, quotedList(hidden))
	}
	if best == nil {
		return nil, lastErr
	}

	best.Format = b.table.Format + describeSheets(bestSheet, visible, hidden)
	return best, nil
}

func sheetsOf(book *excelize.File) (visible, hidden []string) {
	for _, sheet := range book.GetSheetList() {
		// The only error is a name that is not allowed, which reading the sheet reports.
		isVisible, err := book.GetSheetVisible(sheet)
		if isVisible || err != nil {
			visible = append(visible, sheet)
		} else {
			hidden = append(hidden, sheet)
		}
	}
	return visible, hidden
}

// describeSheets names the sheet that was read, and those that were not.
func describeSheets(read string, visible, hidden []string) string {
	text := "workbook, sheet " + strconv.Quote(safe.Text(read))

	others := slices.DeleteFunc(slices.Clone(visible), func(sheet string) bool { return sheet == read })
	if len(others) > 0 {
		text += fmt.Sprintf(" (the longest of %d); sheets not read: %s", len(visible), quotedList(others))
	}
	if len(hidden) > 0 {
		text += "; hidden sheets not read: " + quotedList(hidden)
	}
	return text
}

func unreadableWorkbook(name string, cause error) error {
	return fmt.Errorf("%s is no readable xlsx workbook (%w); unpack it if it is a zip archive, or save it as CSV",
		name, cause)
}

// workbookCells stands for the separator of a table that is not text.
const workbookCells = -1

func (b *builder) addSheet(book *excelize.File, sheet string) (*Table, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; save it as CSV", b.table.Name, err)
	}
	defer rows.Close()

	ranges, err := mergesOf(book, sheet)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; save it as CSV", b.table.Name, err)
	}
	merged := newMerges(ranges)

	for line := 1; line <= excelize.TotalRows && rows.Next(); line++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, fmt.Errorf("%s line %d: %w; save it as CSV", b.table.Name, line, err)
		}
		if err := b.add(merged.fill(cells, line), line); err != nil {
			return nil, err
		}
	}

	b.table.mergedNumberLines = merged.numberLines
	return b.finish()
}
