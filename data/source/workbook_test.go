package source_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"epicovda/data/source"
)

func TestACountMergedOverDaysIsNotReadForEach(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetRow("Sheet1", "A1", &[]string{"date", "new cases"}))
	for day := 1; day <= 20; day++ {
		row := []string{fmt.Sprintf("2020-04-%02d", day), "70"}
		require.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", day+1), &row))
	}
	require.NoError(t, book.MergeCell("Sheet1", "B5", "B7"))
	saved, err := book.WriteToBuffer()
	require.NoError(t, err)

	_, err = read(saved.String(), source.Options{})

	require.ErrorContains(t, err, `line 7: a number of "new cases" is merged with the row above`)
}

func TestHiddenRowsOfAWorkbookAreRead(t *testing.T) {
	book := excelize.NewFile()
	for i, row := range [][]string{{"date", "new cases"}, {"2020-04-01", "70"}, {"2020-04-02", "90"}, {"2020-04-03", "80"}} {
		require.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	require.NoError(t, book.SetRowVisible("Sheet1", 3, false))
	saved, err := book.WriteToBuffer()
	require.NoError(t, err)

	cases, _ := mustRead(t, saved.String(), source.Options{})

	require.Equal(t, "70 90 80", cases)
}
