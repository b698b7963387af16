package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

// sheet is a fixture, whose rows have commas between their cells.
type sheet struct {
	name   string
	state  string // "hidden" or "veryHidden"
	rows   []string
	merged []string // ranges, which keep the text that they cover
}

// workbookOf writes the merged ranges itself, as excelize would mend them.
func workbookOf(t testing.TB, sheets ...sheet) []byte {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetName("Sheet1", sheets[0].name))

	ranges := map[string]string{}
	for i, s := range sheets {
		_, err := book.NewSheet(s.name)
		require.NoError(t, err)
		book.WorkBook.Sheets.Sheet[i].State = s.state

		for r, row := range s.rows {
			require.NoError(t, book.SetSheetRow(s.name, fmt.Sprint("A", r+1), new(strings.Split(row, ","))))
		}
		for _, merged := range s.merged {
			ranges[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] += `<mergeCell ref="` + merged + `"/>`
		}
	}

	saved, err := book.WriteToBuffer()
	require.NoError(t, err)

	return rewritten(t, saved.Bytes(), func(name, text string) string {
		return strings.Replace(text, "</sheetData>", "</sheetData><mergeCells>"+ranges[name]+"</mergeCells>", 1)
	})
}

func rewritten(t testing.TB, archive []byte, edit func(name, text string) string) []byte {
	from, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	require.NoError(t, err)

	var result bytes.Buffer
	to := zip.NewWriter(&result)
	for _, file := range from.File {
		content, err := fs.ReadFile(from, file.Name)
		require.NoError(t, err)
		copied, err := to.Create(file.Name)
		require.NoError(t, err)
		_, err = copied.Write([]byte(edit(file.Name, string(content))))
		require.NoError(t, err)
	}
	require.NoError(t, to.Close())
	return result.Bytes()
}

func readSheets(t testing.TB, sheets ...sheet) (*Table, error) {
	return Read("a.xlsx", bytes.NewReader(workbookOf(t, sheets...)), "")
}

func linesOf(table *Table) []string {
	lines := []string{strings.Join(table.Header, ",")}
	for r := range table.Len() {
		lines = append(lines, strings.Join(table.cells(r), ","))
	}
	return lines
}

var (
	shortSheet = []string{"date,cases", "2020-04-01,1", "2020-04-02,2"}
	longSheet  = []string{"date,cases", "2020-04-01,100", "2020-04-02,200", "2020-04-03,300"}
)

func TestHiddenSheetsAreNamedAndNotRead(t *testing.T) {
	table, err := readSheets(t,
		sheet{name: "Old", state: "hidden", rows: longSheet},
		sheet{name: "Notes", rows: []string{"By the health office"}},
		sheet{name: "Data", rows: shortSheet},
		sheet{name: "Macro", state: "veryHidden", rows: longSheet},
	)

	require.NoError(t, err)
	assert.Equal(t, shortSheet, linesOf(table))
	assert.Equal(t, `workbook, sheet "Data" (the longest of 2); sheets not read: "Notes"; `+
		`hidden sheets not read: "Old", "Macro"`, table.Format)
}

func TestAWorkbookWithOnlyHiddenDataIsRefused(t *testing.T) {
	hidden := sheet{name: "Old", state: "hidden", rows: longSheet}

	_, err := readSheets(t, hidden)
	assert.EqualError(t, err, `a.xlsx has only hidden sheets ("Old"); unhide the one to read`)

	_, err = readSheets(t, hidden, sheet{name: "Empty"})
	assert.ErrorContains(t, err, `unhide the sheet to read (hidden: "Old")`)
}

func TestAMergedCellHoldsForEachOfItsRows(t *testing.T) {
	for name, c := range map[string]struct{ rows, merged, want string }{
		"places, and no further": {
			"place,day,n N,1,5 ,2,6 S,1,7 ,2,8 ,3,9", "A4:A5 A2:A3",
			"place,day,n N,1,5 N,2,6 S,1,7 S,2,8 ,3,9",
		},
		"nested":             {"year,week,n 2020,1,5 ,,6 ,2,7", "A2:A4 B2:B3", "year,week,n 2020,1,5 2020,1,6 2020,2,7"},
		"the last column":    {"day,n,place 1,5,N 2,6", "C2:C3", "day,n,place 1,5,N 2,6,N"},
		"covered text":       {"state,town,n N,x,5 y,z,6", "A2:B3", "state,town,n N,,5 N,,6"},
		"a title":            {"Report day,n 1,5 2,6", "A1:XFD1", "day,n 1,5 2,6"},
		"a tall header":      {"day,Cases ,N,S 1,5,6", "A1:A2 B1:C1", "day,N,S 1,5,6"},
		"a tall row":         {"day,n 1,5 , 2,6", "A2:A3 B2:B3", "day,n 1,5 2,6"},
		"past the last row":  {"place,n N,5 ,6", "A2:A1048576", "place,n N,5 N,6"},
		"one cell, or empty": {"place,n N,5 ,6", "A2 D2:D3", "place,n N,5 ,6"},
	} {
		data := sheet{name: "Data", rows: strings.Fields(c.rows), merged: strings.Fields(c.merged)}
		other := sheet{name: "Other", merged: []string{"A1:C9"}}

		table, err := readSheets(t, other, data)

		if assert.NoError(t, err, name) {
			assert.Equal(t, strings.Fields(c.want), linesOf(table), name)
		}
	}
}

func TestMergedCellsAreFoundByAnAbsoluteLink(t *testing.T) {
	book := workbookOf(t, sheet{name: "Data", rows: []string{"place,n", "N,5", ",6"}, merged: []string{"A2:A3"}})
	book = rewritten(t, book, func(_, text string) string {
		return strings.ReplaceAll(text, `Target="worksheets/`, `Target="/xl/worksheets/`)
	})

	table, err := Read("a.xlsx", bytes.NewReader(book), "")

	require.NoError(t, err)
	assert.Equal(t, "N", table.Cell(1, 0))
}

func TestAMergedNumberIsNoValueOfEachRow(t *testing.T) {
	rows := []string{"place,cases,deaths", "N,5,1", ",70,2", ",,3", ",,4"}
	table, err := readSheets(t, sheet{name: "Data", rows: rows, merged: []string{"A2:A5", "B3:B5"}})
	require.NoError(t, err)

	assert.NoError(t, table.CheckUnmerged(0))
	assert.ErrorContains(t, table.CheckUnmerged(1), `a.xlsx line 5: a number of "cases" is merged with the row above`)
	assert.NoError(t, table.CheckUnmerged(2))
}

func TestAMergedNumberInTheHeaderIsNoValue(t *testing.T) {
	rows := []string{",,2020", "place,code,", "N,5,1", "S,6,2"}
	table, err := readSheets(t, sheet{name: "Data", rows: rows, merged: []string{"C1:C2"}})
	require.NoError(t, err)

	assert.NoError(t, table.CheckUnmerged(2))
}

func TestADamagedRangeIsRefused(t *testing.T) {
	for _, merged := range []string{"", "A", "B3:A2", "A0:A2", "A2:ZZZZ3"} {
		_, err := readSheets(t, sheet{name: "Data", rows: shortSheet, merged: []string{merged}})
		assert.EqualError(t, err, fmt.Sprintf("a.xlsx: the merged cells %q are no range; save it as CSV", merged))
	}
}

// FuzzMergedCells goes without the archive, where a panic would be turned into an error.
func FuzzMergedCells(f *testing.F) {
	f.Add("A2:A3 B1:C2 A3:B4", "a,b,c N,1,2 ,3 ,,4")

	f.Fuzz(func(t *testing.T, merged, rows string) {
		var ranges []merge
		for text := range strings.FieldsSeq(merged) {
			next, err := parseRange(text)
			if err == nil {
				ranges = append(ranges, next)
			}
		}

		m := newMerges(ranges)
		for r, row := range strings.Fields(rows) {
			for _, cell := range m.fill(strings.Split(row, ","), r+1) {
				require.Contains(t, rows, cell)
			}
		}
	})
}
