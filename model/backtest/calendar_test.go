package backtest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model/backtest"
)

// daysAfter returns dates as days after sunday.
func daysAfter(dates []data.Date) []int {
	var days []int
	for _, date := range dates {
		days = append(days, int(date-sunday))
	}

	return days
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func TestCalendar(t *testing.T) {
	for name, c := range map[string]struct {
		series data.Series
		want   []int
	}{
		"daily, Sunday to Sunday":   {reports(sunday, 1, ones(21)...), []int{7, 14, 21}},
		"daily, Monday to Saturday": {reports(sunday+1, 1, ones(26)...), []int{14, 21}},
		"six days":                  {reports(sunday, 1, ones(6)...), nil},
		"weekly on Saturdays":       {reports(sunday+6, 7, ones(3)...), []int{13, 20, 27}},
		"weekly on Mondays":         {reports(sunday+1, 7, ones(3)...), []int{8, 15, 22}},
		"weekly on Sundays":         {reports(sunday, 7, ones(3)...), []int{7, 14, 21}},
		"every other Sunday":        {reports(sunday, 14, ones(2)...), []int{7, 14, 21, 28}},
		"every third day":           {reports(sunday, 3, ones(7)...), []int{12, 21}},
	} {
		assert.Equal(t, c.want, daysAfter(backtest.Calendar(onePlace(0, c.series))), name)
	}
}

func TestTheCalendarFollowsTheNation(t *testing.T) {
	snapshot := snapshotOf(
		data.Location{Code: "a", Cases: reports(sunday+6, 7, ones(2)...)},
		data.Location{Code: "all", Role: data.Total, Deaths: steady(21, 0, 1)},
	)

	assert.Equal(t, []int{7, 14, 21}, daysAfter(backtest.Calendar(snapshot)))
}

// From a Sunday the first week ends 6 days later, and the fourth 27.
func TestDates(t *testing.T) {
	for name, c := range map[string]struct {
		days     int
		from, to data.Date
		want     []int
	}{
		"a fourth week ends on the last day": {days: 48, want: []int{7, 14, 21}},
		"a day short of that":                {days: 47, want: []int{7, 14}},
		"no fourth week ends":                {days: 27, want: []int{7, 14, 21}},
		"a day short of a first week":        {days: 26, want: []int{7, 14}},
		"a start":                            {days: 48, from: sunday + 14, want: []int{14, 21}},
		"a start too late for four weeks":    {days: 48, from: sunday + 29, want: []int{35, 42}},
		"an end, even if it is not scorable": {days: 28, to: sunday + 28, want: []int{7, 14, 21, 28}},
		"both":                               {days: 48, from: sunday + 8, to: sunday + 27, want: []int{14, 21}},
		"one day":                            {days: 48, from: sunday + 14, to: sunday + 14, want: []int{14}},
	} {
		dates, err := backtest.Dates(onePlace(0, steady(c.days, 0, 1)), c.from, c.to)
		require.NoError(t, err, name)
		assert.Equal(t, c.want, daysAfter(dates), name)
	}
}

func TestWithoutAStartDatesAreTheLatest30(t *testing.T) {
	snapshot := onePlace(0, steady(299, 0, 1))

	dates, err := backtest.Dates(snapshot, 0, 0)
	require.NoError(t, err)
	require.Len(t, dates, 30)
	assert.Equal(t, sunday+266, dates[29], "the last Sunday whose fourth week has ended")

	dates, err = backtest.Dates(snapshot, sunday, 0)
	require.NoError(t, err)
	assert.Len(t, dates, 266/7)
}

func TestDatesSaysWhyThereAreNone(t *testing.T) {
	short := onePlace(0, steady(12, 0, 1))

	_, err := backtest.Dates(short, 0, 0)
	assert.ErrorContains(t, err, "this data is too short")

	_, err = backtest.Dates(short, sunday+1, sunday)
	assert.EqualError(t, err, "--from 2024-01-08 is after --to 2024-01-07; swap them")

	for _, bounds := range [][2]data.Date{{sunday + 400, sunday + 500}, {sunday + 400, 0}, {0, sunday}} {
		_, err = backtest.Dates(short, bounds[0], bounds[1])
		assert.ErrorContains(t, err, "the data runs from 2024-01-07 to 2024-01-19")
	}
}
