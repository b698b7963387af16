package table

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

func column(cell string) (*Table, error) {
	return Read("cell.csv", strings.NewReader("name\tcell\tcount\nx\t"+cell+"\t1\n"), "")
}

func dateIn(t *Table) (data.Date, error) {
	dates, _, err := t.Dates([]string{t.Cell(0, 1)}, func(int) int { return 0 }, DateOptions{})
	if err != nil {
		return 0, err
	}
	return dates[0], nil
}

var spellings = []string{
	"2021-03-14", "2021/3/14", "20210314", "14.03.2021", "3/14/21",
	"14 March 2021", "Mar 14, 2021", "14-mar-21", "Sunday, 14 March 2021", "14. März 2021", "14 de marzo de 2021",
	"2021-03-14T23:30:00-08:00", "3/14/2021 5:00 PM",
	"44269", "2021-W10",
}

func TestSpellingsOfOneDay(t *testing.T) {
	for _, cell := range spellings {
		table, err := column(cell)
		require.NoError(t, err)
		date, err := dateIn(table)
		assert.NoError(t, err, cell)
		assert.Equal(t, data.NewDate(2021, 3, 14), date, cell)
	}
}

func FuzzDate(f *testing.F) {
	for _, cell := range spellings {
		f.Add(cell)
	}
	for _, week := range []string{"2020 53", "202440", "KW 1/2025", "2021-W10-7", "2024-25", "2021 53", "EW 1 2025", "1615680000"} {
		f.Add(week)
	}

	f.Fuzz(func(t *testing.T, cell string) {
		table, err := column(cell)
		if err != nil || table.Len() == 0 {
			return
		}
		if date, err := dateIn(table); err == nil && date != 0 {
			again, err := data.ParseDate(date.String())
			require.NoError(t, err)
			require.Equal(t, date, again)
		}
	})
}

func FuzzNumber(f *testing.F) {
	for _, cell := range []string{
		"1,234", "1.234,5", "1 234", "-3", "3.28e+08", "NA", "1e999", "0x10", "(5)", "2.5 %", "0.0002",
		"<5", "≤ 2,5%", "1 to 4", "*", "[c]", "X",
	} {
		f.Add(cell)
	}

	f.Fuzz(func(t *testing.T, cell string) {
		table, err := column(cell)
		if err != nil || table.Len() == 0 {
			return
		}

		if _, isHidden := Hidden(table.Cell(0, 1)); isHidden {
			require.False(t, IsNumber(table.Cell(0, 1)), "a cell is hidden or a number, never both")
		}

		numbers, err := table.Numbers("point", 1)
		if err != nil {
			return
		}

		got, err := numbers.At(0, 1)
		require.False(t, err == nil && math.IsInf(got, 0))

		plain, plainErr := strconv.ParseFloat(table.Cell(0, 1), 64)
		if err == nil && plainErr == nil && !math.IsNaN(got) {
			require.InDelta(t, plain, got, 0)
		}
	})
}
