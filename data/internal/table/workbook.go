package table

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"

	"epicovda/internal/safe"
)

// addWorkbook reads the sheet of an xlsx file that has the most rows. Cells
// come unformatted, so dates arrive as serial numbers whatever their look.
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

	lastErr := unreadableWorkbook(name, errors.New("it has no sheet"))
	sheets := book.GetSheetList()
	for _, sheet := range sheets {
		format := b.table.Format + "workbook, sheet " + strconv.Quote(safe.Text(sheet))
		if len(sheets) > 1 {
			format += fmt.Sprintf(" (the longest of %d)", len(sheets))
		}

		next := &builder{table: &Table{Name: name, Format: format, separator: workbookCells, epoch1904: epoch1904}}
		t, err := next.addSheet(book, sheet)
		if err != nil {
			lastErr = err
		} else if best == nil || t.Len() > best.Len() {
			best = t
		}
	}

	if best == nil {
		return nil, lastErr
	}
	return best, nil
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

	for line := 1; line <= excelize.TotalRows && rows.Next(); line++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, fmt.Errorf("%s line %d: %w; save it as CSV", b.table.Name, line, err)
		}
		if err := b.add(cells, line); err != nil {
			return nil, err
		}
	}
	return b.finish()
}
