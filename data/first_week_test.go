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
