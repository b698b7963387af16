package hub_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

func roundFile(column string, rows ...string) string {
	text := column + ",horizon,target_end_date,target,location,output_type,output_type_id,value\n"
	for _, row := range rows {
		text += row + ",ILI incidence,AT,quantile,0.5,7\n"
	}
	return text
}

func TestEachHubsFirstWeekAfterTheDataIsWeek1(t *testing.T) {
	for name, c := range map[string]struct{ text, lastWeek string }{
		"a Saturday that ends horizon 0": {
			roundFile("origin_date", "2025-01-25,-1,2025-01-18", "2025-01-25,0,2025-01-25", "2025-01-25,1,2025-02-01"),
			"2025-01-18",
		},
		"a Wednesday after horizon 1": {
			roundFile("origin_date", "2025-01-29,0,2025-01-19", "2025-01-29,1,2025-01-26", "2025-01-29,2,2025-02-02"),
			"2025-01-19",
		},
		"a Monday within horizon 1": {
			roundFile("origin_date", "2025-01-20,0,2025-01-18", "2025-01-20,1,2025-01-25", "2025-01-20,2,2025-02-01"),
			"2025-01-18",
		},
		"no horizons": {
			roundFile("reference_date", "2025-01-25,NA,2025-01-18", "2025-01-25,NA,2025-01-25", "2025-01-25,,2025-02-01"),
			"2025-01-18",
		},
	} {
		models, err := readIn(t, data.OtherRate, c.text)
		require.NoError(t, err, name)
		assert.Equal(t, 1, models[0].Past, name)
		require.Len(t, models[0].Predictions, 2, name)

		for i, p := range models[0].Predictions {
			assert.Equal(t, data.Rate, p.Target, name)
			assert.Equal(t, i+1, p.Horizon, name)
			assert.Equal(t, c.lastWeek, p.Date.String(), name)
			assert.Equal(t, p.Date+data.Date(7*(i+1)), p.End, name)
		}
	}
}

func TestEndDatesMustFitTheirHorizons(t *testing.T) {
	for want, text := range map[string]string{
		"line 2: horizon 0 of the round of 2025-01-25 ends on 2025-01-25, but target_end_date is 2025-02-01": roundFile(
			"reference_date", "2025-01-25,0,2025-02-01"),
		"line 2: horizon 1 of the round of 2025-01-25 ends on 2025-02-01": roundFile(
			"reference_date", "2025-01-25,1,2025-01-25"),
		"line 3: horizon 2 of the round of 2025-01-29 ends on 2025-02-02": roundFile(
			"origin_date", "2025-01-29,1,2025-01-26", "2025-01-29,2,2025-02-09"),
		"line 3: horizon 1 of the round of 2025-01-25 ends on 2025-02-01, but target_end_date is 2025-01-26": roundFile(
			"origin_date", "2025-01-25,0,2025-01-25", "2025-01-25,1,2025-01-26"),
	} {
		_, err := read(t, text)
		assert.ErrorContains(t, err, want)
	}
}

// The second week ends on 2024-01-20 from Tuesday the 2nd to Monday the 8th.
func TestALegacyForecastInAnotherWeekIsCounted(t *testing.T) {
	for date, want := range map[string]int{"2024-01-01": 1, "2024-01-02": 0, "2024-01-08": 0, "2024-01-13": 1} {
		models, err := read(t, strings.ReplaceAll(legacy, "2024-01-06", date))
		require.NoError(t, err)
		assert.Equal(t, want, models[0].Misdated, date)
	}
}
