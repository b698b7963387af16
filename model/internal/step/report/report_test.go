package report

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/internal/testkit/near"
)

var first = data.NewDate(2024, 1, 1)

// series has a report every so many days. Its first total is the first count.
func series(every int, counts ...float64) (s data.Series) {
	for i := range counts {
		s.Dates = append(s.Dates, first+data.Date(i*every))
		s.Totals = append(s.Totals, floats.Sum(counts[:i+1]))
	}

	return s
}

func TestDailyReportsAreTheStepsOfTheTotal(t *testing.T) {
	r := Of(series(1, 100, 1, 2, 3, -4, 5, 6, 7, 999), first+7)

	counts := []float64{1, 2, 3, -4, 5, 6, 7}
	assert.Equal(t, Reports{Counts: counts, Arrived: counts, History: 100, Total: 120, Reported: 120}, r)
}

func TestRecentReportsAreFourMonthsOrTenReports(t *testing.T) {
	days := Recent(series(1, slices.Repeat([]float64{3}, 400)...), first+299)
	assert.Equal(t, slices.Repeat([]float64{3}, 120), days.Counts)
	assert.Equal(t, 900.0, days.Total)

	months := Recent(series(30, slices.Repeat([]float64{60}, 20)...), first+19*30)
	near.Slices(t, slices.Repeat([]float64{2}, 9*30), months.Counts, 1e-9)
	assert.Equal(t, 1200.0, months.Total)

	short := series(1, 5, 1, 2, 3, 4, 5, 6, 7, 8)
	assert.Equal(t, Of(short, first+8), Recent(short, first+8))
}

func TestDaysAfterTheLastReportContinueItsWeek(t *testing.T) {
	r := Of(series(1, 100, 50, 1, 2, 3, 4, 5, 6, 7), first+10)

	assert.Equal(t, []float64{50, 1, 2, 3, 4, 5, 6, 7, 4, 4}, r.Counts)
	assert.Equal(t, 178.0+2*4, r.Total)
}

func TestWeeklyReportsAreSpreadOverTheirDays(t *testing.T) {
	r := Of(series(7, 70, 70, 70, 70), first+21)

	near.Slices(t, slices.Repeat([]float64{10}, 21), r.Counts, 1e-9)
	assert.True(t, r.Sparse)
	assert.False(t, r.Batched)
}

func TestWeeklyBatchesAreSpreadAndRemembered(t *testing.T) {
	batches := slices.Repeat([]float64{0, 0, 0, 0, 0, 0, 70}, 10)
	reported := series(1, slices.Concat([]float64{70}, batches)...)

	r := Of(reported, first+70)
	assert.Equal(t, batches[:7], r.Counts[:7], "nothing says how long the first batch took to gather")
	assert.InDelta(t, 70, floats.Sum(r.Counts[7:14]), 1e-9, "the curve bends from that batch to the even weeks")
	near.Slices(t, slices.Repeat([]float64{10}, 56), r.Counts[14:], 1e-9)
	assert.Equal(t, batches, r.Arrived)
	assert.True(t, r.Batched)

	assert.False(t, Of(reported, first+72).Batched, "without a row for the last days, their weekdays are unknown")
}

func TestReasonsForNoReports(t *testing.T) {
	week := series(1, 1, 1, 1, 1, 1, 1, 1, 1)
	monthly := series(30, 1, 1, 1)

	for _, c := range []struct {
		series data.Series
		day    data.Date
		want   string
	}{
		{week, -1, "nothing is reported up to 2023-12-31"},
		{week, 6, "a forecast needs 7 days of reports after the first, and there are 6"},
		{week, 7, ""},
		{week, 7 + 14, ""},
		{week, 7 + 15, "the last report is of 2024-01-08"},
		{monthly, 60 + 90, ""},
		{monthly, 60 + 91, "the last report is of 2024-03-01"},
	} {
		assert.Equal(t, c.want, Of(c.series, first+c.day).Missing, "day %d", c.day)
	}
}

func TestCasesBeforeADay(t *testing.T) {
	r := Reports{History: 10, Counts: []float64{1, 2, -50}, Smoothed: []float64{4, 5, 6}}

	assert.Equal(t, 19.0, r.Before(2, "smoothed"))
	assert.Equal(t, 13.0, r.Before(2, "reported"))
	assert.Equal(t, 0.0, r.Before(3, "reported"), "never negative")
}

func TestAllZero(t *testing.T) {
	assert.True(t, (&Reports{Counts: []float64{0, 0}}).AllZero())
	assert.False(t, (&Reports{Counts: []float64{0, 0}, Total: 1}).AllZero())
	assert.False(t, (&Reports{Counts: []float64{1, -1}}).AllZero())
}
