package data_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
)

func TestTheFirstWeekIsObservedIfTheSourceCountsByPeriod(t *testing.T) {
	totals := data.Series{Dates: []data.Date{saturday, saturday + 7}, Totals: []float64{900, 920}}
	daily := seriesEvery(1, data.Count, 1, 2, 3, 4, 5, 6, 7, 8)

	for name, c := range map[string]struct {
		series data.Series
		end    data.Date
		want   float64
	}{
		"weekly counts":      {weekly(10, 20), saturday, 10},
		"their sum":          {data.Sum(weekly(10, 20), weekly(3, 4)), saturday, 13},
		"seven days":         {daily, saturday + 6, 28},
		"six days":           {daily, saturday + 5, unreported},
		"a fortnight":        {seriesEvery(14, data.Count, 10, 20), saturday, unreported},
		"running totals":     {totals, saturday, unreported},
		"a sum that has any": {data.Sum(weekly(10, 20), totals), saturday, unreported},
	} {
		l := data.Location{Cases: c.series}
		got, whole := l.Observed(data.IncidentCases, c.end)

		assert.Equal(t, c.want != unreported, whole, name)
		if whole {
			assert.Equal(t, c.want, got, name)
		}
	}
}

func TestAWeeklyRateIsObservedAfterAnAbsentWeek(t *testing.T) {
	for _, c := range []struct {
		days  []data.Date
		whole bool
	}{
		{[]data.Date{0, 7, 21, 28}, true},
		{[]data.Date{0, 7, 21, 35}, false}, // the source may have turned to fortnights
		{[]data.Date{-7, 7, 21, 28}, false},
		{[]data.Date{4, 11, 21, 28}, false},
	} {
		l := data.Location{Cases: data.Series{Unit: data.OtherRate, Totals: []float64{1, 2, 3, 4}}}
		for _, day := range c.days {
			l.Cases.Dates = append(l.Cases.Dates, saturday+day)
		}

		got, whole := l.Observed(data.Rate, saturday+21)
		assert.Equal(t, c.whole, whole, c.days)
		if whole {
			assert.Equal(t, 3.0, got)
		}
	}
}
