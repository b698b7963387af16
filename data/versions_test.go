package data_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

// published returns a place with a report of 10 at each step, first published with one of the delays.
// A delay under 0 leaves the report out.
func published(code string, step data.Date, delays ...data.Date) data.Location {
	var o data.Observations
	for i, delay := range delays {
		date := saturday + step*data.Date(i)
		if delay >= 0 {
			o.Add(data.Observation{Date: date, Published: date + delay, Value: 10})
		}
	}

	return data.Location{Code: code, Name: code, Cases: o.Series()}
}

func TestTheCutOffOfAForecast(t *testing.T) {
	const third = 14 // days to the third week's end

	for name, c := range map[string]struct {
		place      data.Location
		asked, day data.Date // after the first report
		tooLate    bool
	}{
		"weekly, on the day":     {published("a", 7, 0, 0, 0, 0), third, third + 4, false},
		"weekly, on Thursday":    {published("a", 7, 4, 4, 5, 4), third, third + 5, false},
		"weekly, six days late":  {published("a", 7, 4, 4, 6, 4), third, third + 6, false},
		"weekly, a week late":    {published("a", 7, 4, 4, 7, 4), third, third + 4, true},
		"weekly, asked midweek":  {published("a", 7, 1, 1, 1, 1), third + 6, third + 4, false},
		"weekly, never reported": {published("a", 7, 1, 1, -1, 1), third, 7 + 4, false},
		"daily, the next day":    {published("a", 1, 1, 1, 1, 1), 2, 3, false},
		"daily, on the day":      {published("a", 1, 0, 0, 0, 0), 2, 2, false},
		"daily, a week late":     {published("a", 1, 1, 1, 7, 7), 2, 2, true},
		"daily, after the last":  {published("a", 1, 1, 1, 1), 5, 5, false},
		"before any report":      {published("a", 7, 4, 4), -3, -3, false},
	} {
		got := data.NewSnapshot("", []data.Location{c.place}).CutOffs(saturday + c.asked)[0]

		assert.Equal(t, saturday+c.day, got.Day, name)
		assert.Equal(t, c.tooLate, got.Missing != "", name)
	}
}

func TestASumWaitsForThePartsThatComeInTime(t *testing.T) {
	s := data.NewSnapshot("", []data.Location{
		published("a", 7, 4, 4, 11),
		published("b", 7, 4, 4, 6),
		published("c", 7, 4, 4, 4),
	})

	cutOffs := s.CutOffs(saturday + 14)

	require.Len(t, cutOffs, 4)
	assert.Contains(t, cutOffs[0].Missing, "2024-01-20 was first reported on 2024-01-31")
	assert.Equal(t, []data.CutOff{{Day: saturday + 20}, {Day: saturday + 18}, {Day: saturday + 20}}, cutOffs[1:])
}

func TestASnapshotAsOfADayHoldsNothingLater(t *testing.T) {
	var revised data.Observations
	revised.Add(data.Observation{Date: saturday, Published: saturday + 4, Value: 5})
	revised.Add(data.Observation{Date: saturday, Published: saturday + 11, Value: 8})
	s := data.NewSnapshot("", []data.Location{{Code: "a", Cases: revised.Series()}, published("b", 7, 4, 4)})

	known := s.AsOf(saturday + 10)

	assert.Equal(t, []float64{5}, known.Locations[0].Cases.Totals)
	assert.Equal(t, 1, known.Locations[0].Cases.History.Len())
	assert.Equal(t, []float64{15}, known.Locations[2].Cases.Totals, "the sum is made again")
	assert.Equal(t, []float64{18, 28}, s.Locations[2].Cases.Totals, "the original stays")
}

func TestRevisedDataHasNoCutOff(t *testing.T) {
	s := data.NewSnapshot("", []data.Location{published("a", 7, 4, 4, 30)})

	assert.Equal(t, []data.CutOff{{}}, s.Revised().CutOffs(saturday+14))
	assert.False(t, s.Revised().HasVersions())
	assert.True(t, s.HasVersions())
}

func TestDeathsHaveVersionsAsCasesDo(t *testing.T) {
	var deaths data.Observations
	deaths.Add(data.Observation{Date: saturday, Published: saturday + 4, Value: 5})
	deaths.Add(data.Observation{Date: saturday, Published: saturday + 11, Value: 8})
	s := data.NewSnapshot("", []data.Location{{Code: "a", Deaths: deaths.Series()}, {Code: "b", Deaths: deaths.Series()}})

	known := s.AsOf(saturday + 10)

	assert.Equal(t, []float64{5}, known.Locations[0].Deaths.Totals)
	assert.Equal(t, []float64{10}, known.Locations[2].Deaths.Totals)
	assert.Equal(t, saturday+4, s.CutOffs(saturday)[0].Day)
	assert.True(t, s.HasVersions())
	assert.False(t, s.Revised().HasVersions())
}
