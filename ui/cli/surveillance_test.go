package cli_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// countriesFile has two countries whose codes are those of Delaware and Montana.
func countriesFile(t *testing.T) string {
	return weeklyFile(t, "date,location,new_cases", "%s,AT,%d", "%s,DE,%d", "%s,FR,%d", "%s,MT,%d", "%s,PL,%d")
}

func TestAHubsFileTakesNoCountryForAState(t *testing.T) {
	path := countriesFile(t)

	places := map[string]bool{}
	for _, row := range records(t, run(t, "forecast --format hubverse", path), ',') {
		places[row["location"]] = true
	}
	assert.Equal(t, map[string]bool{"AT": true, "DE": true, "FR": true, "MT": true, "PL": true, "All": true}, places)

	written, _, code := call("forecast --format hub", path)
	assert.NotZero(t, code)
	assert.Empty(t, written)
}

func TestRatesGoToAHubAndComeBackInTheirUnit(t *testing.T) {
	path := weeklyFile(t, "date,percent_visits", "%s,1.%03d")
	const forecast = "forecast --date 2024-03-30 --format "

	ours := records(t, run(t, forecast+"csv", path), ',')
	inPercent := records(t, run(t, forecast+"hubverse", path), ',')
	require.Equal(t, "rate", inPercent[0]["target"])
	require.InEpsilon(t, ours[0].number(t, "value"), inPercent[0].number(t, "value"), 1e-5)

	submitted := filepath.Join(t.TempDir(), "shares.csv")
	run(t, forecast+"hubverse", path, "--target-name", "wk inc flu prop ed visits", "-o", submitted)
	inShares := records(t, contentOf(t, submitted), ',')
	require.InEpsilon(t, ours[0].number(t, "value")/100, inShares[0].number(t, "value"), 1e-5)

	// The file has 1.131 for April 6, the end of the first week.
	const medianRow = 11
	require.Equal(t, "0.5", ours[medianRow]["quantile_level"])
	miss := ours[medianRow].number(t, "value") - 1.131

	scores := records(t, run(t, "score --format csv", submitted, "--data", path), ',')
	assert.Equal(t, "percent", scores[0]["unit"])
	assert.InDelta(t, max(miss, -miss), scores[0].number(t, "mae"), 1e-4)

	assert.Contains(t, run(t, "plot forecast --date 2024-03-30", path, "--compare", submitted), "its 95%")
}
