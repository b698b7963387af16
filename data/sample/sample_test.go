package sample_test

import (
	"encoding/csv"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/sample"
)

func load(t *testing.T) *data.Snapshot {
	t.Helper()
	snapshot, err := sample.Load()
	require.NoError(t, err)
	return snapshot
}

func number(t *testing.T, cell string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(cell, 64)
	require.NoError(t, err)
	return value
}

func TestTheSampleSaysThatItIsNotReal(t *testing.T) {
	snapshot := load(t)

	assert.Equal(t, "sample", snapshot.Name)
	assert.True(t, snapshot.Simulated)
	assert.Contains(t, snapshot.Credit, "not real")
	require.Len(t, snapshot.Notes, 1)
	assert.Contains(t, snapshot.Notes[0], "invented regions")
}

func TestTheSampleIsSixteenRegionsAndTheirSumOver34Weeks(t *testing.T) {
	snapshot := load(t)

	assert.Len(t, snapshot.Parts(), 16)
	require.Len(t, snapshot.Locations, 17)
	assert.Equal(t, data.Added, snapshot.Locations[16].Role)

	first, last := snapshot.Span()
	assert.Equal(t, "2031-03-02", first.String())
	assert.Equal(t, "2031-10-25", last.String()) // 237 days later
}

func TestEveryRowOfTheFileIsLoadedAsItStands(t *testing.T) {
	file, err := os.Open("sample.csv")
	require.NoError(t, err)
	defer file.Close()

	rows, err := csv.NewReader(file).ReadAll()
	require.NoError(t, err)
	require.Equal(t, []string{"location", "name", "date", "cases", "deaths", "population"}, rows[0])
	require.Len(t, rows[1:], 16*238)

	snapshot := load(t)
	for _, row := range rows[1:] {
		location, err := snapshot.Find(row[0])
		require.NoError(t, err)
		date, err := data.ParseDate(row[2])
		require.NoError(t, err)

		require.Equal(t, number(t, row[3]), location.Cases.Latest(date), row)
		require.Equal(t, number(t, row[4]), location.Deaths.Latest(date), row)
		require.Equal(t, number(t, row[5]), location.Population, row)
	}
}

func TestChangingOneSnapshotLeavesTheNextAlone(t *testing.T) {
	load(t).Locations[0].Cases.Totals[0] = -1

	assert.Equal(t, 2.0, load(t).Locations[0].Cases.Totals[0]) // the file's first row
}
