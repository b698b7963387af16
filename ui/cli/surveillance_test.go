package cli_test

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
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

func TestNothingOddIsNotSaidOfReportsThatStop(t *testing.T) {
	whole := contentOf(t, weeklyFile(t, "date,location,new_cases", "%s,North,%d", "%s,South,%d"))
	require.Contains(t, run(t, "forecast --location All", fileWith(t, "whole.csv", whole)), "Nothing odd")

	lastOfSouth := regexp.MustCompile(`(2024-05-1[18],South),\d+\n`)
	for _, replacement := range []string{"$1,NA\n", ""} {
		path := fileWith(t, "stopped.csv", lastOfSouth.ReplaceAllString(whole, replacement))

		south := run(t, "forecast --location South", path)
		assert.Contains(t, south, "! The reports here end on May 4, and the data on May 18.")
		assert.NotContains(t, south, "Nothing odd")
		assert.Contains(t, run(t, "forecast --location South --date 2024-05-11", path), "and the data on May 11.")
		assert.NotContains(t, run(t, "data show --location South", path), "Nothing odd")

		assert.Contains(t, run(t, "forecast --location South --date 2024-04-27", path), "Nothing odd")
		assert.Contains(t, run(t, "forecast --location North", path), "Nothing odd")
	}

	path := fileWith(t, "partial.csv", lastOfSouth.ReplaceAllString(whole, "$1,NA\n"))
	sum := run(t, "forecast --location All", path)
	assert.Contains(t, sum, "! Gaps in the last four weeks: 2 partial.")
	assert.NotContains(t, sum, "Nothing odd")
	assert.NotContains(t, run(t, "data show --location All", path), "Nothing odd")
}

func TestTheSumOfCountriesIsNoNation(t *testing.T) {
	path := countriesFile(t)

	for _, command := range []string{"backtest", "plot scores", "plot calibration", "forecast"} {
		assert.NotRegexp(t, `\bUS\b|\bnation\b`, run(t, command, path), command)
	}
	assert.Regexp(t, `(?m)^All +\d+/\d+`, run(t, "plot calibration", path))
}

func TestScoresKeepTheirColoursBesideAPerfectBaseline(t *testing.T) {
	content := "date,place,new_cases\n"
	for week := range 20 {
		content += fmt.Sprintf("%s,North,700\n%[1]s,South,700\n", data.NewDate(2024, 1, 6+7*week))
	}

	// The model misses by some 70 to 550, which sets the range, and the baseline by nothing.
	screen := run(t, "plot scores --score mae --counts incident", fileWith(t, "steady.csv", content))
	assert.Regexp(t, `≤50 .* ≥1k  counts`, screen)
}

func TestReadingFlagsAreInHelpAndCompletion(t *testing.T) {
	help := run(t, "forecast --help")

	for flag, values := range map[string]string{
		"--version-column NAME":             "none",
		"--missing VALUE":                   "none",
		"--week-dates start|end":            "start end",
		"--unit count|share|percent|rate":   "count share percent rate",
		"--absent zero|missing|carried":     "zero missing carried",
		"--places states|other":             "states other",
		"--counts cumulative|incident|rows": "cumulative incident rows",
	} {
		assert.Contains(t, help, flag)

		name, _, _ := strings.Cut(flag, " ")
		offered, _, _ := strings.Cut(run(t, "__complete data show "+name, ""), ":")
		assert.Equal(t, strings.Fields(values), strings.Fields(offered), name)
	}
}

func TestAParabolaPeaksNoEarlierThanItsDays(t *testing.T) {
	// A wave on a floor, whose total outgrows the parabola's final size.
	content := "date,share_positive\n"
	for day := range 140 {
		fromPeak := float64(day-70) / 22
		content += fmt.Sprintf("%s,%.7f\n", data.NewDate(2024, 1, 1+day), 0.0002+0.0018*math.Exp(-fromPeak*fromPeak))
	}

	assert.Regexp(t, `peak date +past`, run(t, "fit", fileWith(t, "wave.csv", content)))
}
