package scan_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/internal/scan"
)

// scanText returns the header and the rows of some text, and the line of each row.
func scanText(t require.TestingT, path, text string) (rows [][]string, lines []int, err error) {
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))

	s, err := scan.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer s.Close()

	rows = append(rows, s.Header)
	for s.Next() {
		var row []string
		for _, cell := range s.Cells() {
			row = append(row, string(cell))
		}
		rows = append(rows, row)
		lines = append(lines, s.Line())
	}

	return rows, lines, s.Err()
}

func TestAScanReadsWhatTheStandardLibraryWrites(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	cell := rapid.StringOf(rapid.RuneFrom([]rune("a1 ,\"\né")))

	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.SliceOfN(cell, 2, 4), 1, 5).Draw(t, "rows")
		var text bytes.Buffer
		out := csv.NewWriter(&text)
		out.UseCRLF = rapid.Bool().Draw(t, "CRLF")
		require.NoError(t, out.WriteAll(want))

		got, _, err := scanText(t, path, text.String())

		require.NoError(t, err)
		assert.Equal(t, want, got)
	})
}

func TestAScanCountsEveryLine(t *testing.T) {
	rows, lines, err := scanText(t, filepath.Join(t.TempDir(), "a.csv"), "\xef\xbb\xbf\"a\",b\r\n\r\n1,\"x\ny\"\n2,")

	require.NoError(t, err)
	assert.Equal(t, [][]string{{"a", "b"}, {"1", "x\ny"}, {"2", ""}}, rows)
	assert.Equal(t, []int{3, 5}, lines)
}

func TestAScanNamesTheLineThatItCannotRead(t *testing.T) {
	for text, want := range map[string]string{
		"":                   "a.csv line 1: the file is empty",
		"a,b\n1,2\n\"3,4\n5": "a.csv line 3: a quote",
		"a,b\n\"1\"2,3\n":    "a.csv line 2: a quote",

		"a,b\n" + strings.Repeat("x", 300_000): "a.csv line 2: the line does not end",
	} {
		_, _, err := scanText(t, filepath.Join(t.TempDir(), "a.csv"), text)

		assert.ErrorContains(t, err, want)
	}
}

func TestAScanOfParquetCountsRowsAcrossGroups(t *testing.T) {
	type row struct {
		Place string   `parquet:"place"`
		Value *float64 `parquet:"value,optional"`
	}
	var file bytes.Buffer
	require.NoError(t, parquet.Write(&file, []row{{"01", new(1.5)}, {"02", nil}, {"US", new(3.25)}}, parquet.MaxRowsPerRowGroup(2)))

	rows, lines, err := scanText(t, filepath.Join(t.TempDir(), "a.parquet"), file.String())

	require.NoError(t, err)
	assert.Equal(t, [][]string{{"place", "value"}, {"01", "1.5"}, {"02", ""}, {"US", "3.25"}}, rows)
	assert.Equal(t, []int{1, 2, 3}, lines)
}
