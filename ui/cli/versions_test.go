package cli_test

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

var (
	forecastDate = data.NewDate(2025, 1, 11) // a Saturday
	cutOff       = forecastDate + 4
)

// report is a row of a file with versions.
type report struct {
	published, date data.Date
	place           string
	count           int
}

// weeklyReports has three states over two years. Each Wednesday gives the week that has just ended,
// at four fifths of its count, and the whole count of the two weeks before.
func weeklyReports() (reports []report) {
	for week := -100; week <= 6; week++ {
		for age := range 3 {
			for i, place := range []string{"AZ", "OH", "UT"} {
				of := week - age
				count := 5 * int(60+40*math.Cos(float64(of-i)/8.3)+float64(of*of*(i+1)%7))
				if age == 0 {
					count = count * 4 / 5
				}
				reports = append(reports, report{cutOff + data.Date(7*week), forecastDate + data.Date(7*of), place, count})
			}
		}
	}
	return reports
}

func fileOf(t *testing.T, reports []report) string {
	var text strings.Builder
	text.WriteString("as_of,date,location,new_cases\n")
	for _, r := range reports {
		fmt.Fprintf(&text, "%s,%s,%s,%d\n", r.published, r.date, r.place, r.count)
	}
	return fileWith(t, "versions.csv", text.String())
}

// withPastRewritten adds a version, published on a day, that changes the last 20 weeks up to the forecast date.
// It makes the last week of Arizona 0, which would draw a warning.
func withPastRewritten(reports []report, published data.Date) []report {
	reports = slices.DeleteFunc(slices.Clone(reports), func(r report) bool {
		return r.published >= published && r.date <= forecastDate
	})

	for week := range 20 {
		date := forecastDate - data.Date(7*week)
		reports = append(reports,
			report{published, date, "AZ", min(week, 1) * 700},
			report{published, date, "OH", 900 - 20*week})
	}
	return reports
}

func withFutureChanged(reports []report) []report {
	reports = slices.Clone(reports)
	for i := range reports {
		if reports[i].published > cutOff {
			reports[i].count = reports[i].count*3/2 + 11
		}
	}
	return reports
}

// output returns all that a command prints about a file from the forecast date.
func output(t *testing.T, line, path string) string {
	t.Helper()
	stdout, stderr, code := call(line, "--data", path, "--date", forecastDate.String())
	require.Zero(t, code, "%s: %s", line, stderr)
	return stdout + stderr
}

func TestNoVersionAfterTheCutOffChangesAForecast(t *testing.T) {
	reports := weeklyReports()
	original := fileOf(t, reports)
	changedLater := fileOf(t, withFutureChanged(withPastRewritten(reports, cutOff+1)))
	changedInTime := fileOf(t, withPastRewritten(reports, cutOff))

	for _, preset := range []string{"fast", "blend", "seasonal"} {
		for _, format := range []string{"table", "csv", "json", "hubverse"} {
			line := "forecast --preset " + preset + " --format " + format
			assert.Equal(t, output(t, line, original), output(t, line, changedLater), line)
		}

		line := "forecast --format csv --preset " + preset
		assert.NotEqual(t, output(t, line, original), output(t, line, changedInTime), line)
		assert.NotEqual(t, output(t, line+" --revised", original), output(t, line+" --revised", changedLater), line)

		// The chart sets the forecast beside what came later. What stands under it does not.
		line = "forecast --location AZ --preset " + preset
		_, want, _ := strings.Cut(output(t, line, original), "week ending")
		_, got, _ := strings.Cut(output(t, line, changedLater), "week ending")
		assert.Contains(t, want, "baseline's")
		assert.Equal(t, want, got, line)
		assert.Contains(t, want, "Nothing odd")
		assert.NotContains(t, output(t, line+" --revised", changedLater), "Nothing odd")
	}
}

func TestNoVersionAfterTheCutOffChangesTheBaseline(t *testing.T) {
	// The weeks that are scored keep their counts, so only another forecast could change a score.
	scoresOn := func(reports []report, more string) (weekly []record) {
		line := fmt.Sprintf("backtest --format csv --from %[1]s --to %[1]s %s", forecastDate, more)
		for _, row := range records(t, run(t, line, fileOf(t, reports)), ',') {
			if row["model"] == "baseline" && row["target"] == "inc_case" {
				weekly = append(weekly, row)
			}
		}
		require.NotEmpty(t, weekly)
		return weekly
	}

	reports := weeklyReports()
	rewritten := withPastRewritten(reports, cutOff+1)
	assert.Equal(t, scoresOn(reports, ""), scoresOn(rewritten, ""))
	assert.NotEqual(t, scoresOn(reports, "--revised"), scoresOn(rewritten, "--revised"))
}

func TestRevisedIsAFileOfTheLatestValues(t *testing.T) {
	reports := weeklyReports()

	latest := map[string]string{}
	for _, r := range reports { // in the order of publication
		latest[r.date.String()+","+r.place] = fmt.Sprint(r.count)
	}
	plain := "date,location,new_cases\n"
	for _, key := range slices.Sorted(maps.Keys(latest)) {
		plain += key + "," + latest[key] + "\n"
	}

	line := "forecast --format csv --preset seasonal --revised --date " + forecastDate.String()
	want, notes, _ := call(line, fileWith(t, "plain.csv", plain))
	assert.Contains(t, notes, "--revised has no effect here")
	assert.Equal(t, want, run(t, line, fileOf(t, reports)))
}

func TestEveryResultSaysWhichDataItsForecastsSaw(t *testing.T) {
	path := fileOf(t, weeklyReports())

	for _, line := range []string{
		"forecast", "forecast --format csv", "forecast --format json", "forecast --location AZ",
		"backtest", "backtest --format csv", "tune --budget 1", "tune --budget 1 --format json",
		"plot forecast", "plot scores", "plot calibration --size 30x10",
	} {
		for flag, says := range map[string][2]string{"": {"real time", "revised"}, "--revised": {"revised", "real time"}} {
			stdout, stderr, code := call(line+" "+flag+" --set members=4 --data", path)
			require.Zero(t, code, "%s: %s", line, stderr)

			text := strings.ToLower(stdout + stderr)
			assert.Contains(t, text, says[0], line+flag)
			assert.NotContains(t, text, says[1], line+flag)
		}
	}

	forecasts := fileWith(t, "forecasts.csv", run(t, "forecast --format csv --date "+forecastDate.String(), path))
	assert.Contains(t, run(t, "score --data", path, forecasts), "scores are against the latest values")
	assert.NotRegexp(t, "(?i)real time|revised", run(t, "forecast --location Fennick"))
}

func TestADateThatWasReportedTooLateGivesTheReason(t *testing.T) {
	reports := slices.DeleteFunc(weeklyReports(), func(r report) bool { return r.published == cutOff })
	path := fileOf(t, reports)

	for _, line := range []string{
		"forecast --date 2025-01-11",
		"forecast --date 2025-01-11 --location AZ",
		"backtest --from 2025-01-11 --to 2025-01-11",
		"plot forecast --date 2025-01-11",
		"plot scores --from 2025-01-11 --to 2025-01-11",
	} {
		stdout, stderr, _ := call(line, path)
		assert.Contains(t, strings.Join(strings.Fields(stdout+stderr), " "),
			"2025-01-11 was first reported on 2025-01-22, too late", line)
		assert.NotContains(t, run(t, line+" --revised", path), "too late", line)
	}
}

func TestWhereTheLastDateCameTooLateAnEarlierOneIsOffered(t *testing.T) {
	reports := slices.DeleteFunc(weeklyReports(), func(r report) bool {
		return r.published == cutOff || r.date > forecastDate
	})
	path := fileOf(t, reports)

	_, stderr, code := call("forecast --date 2025-01-11", path)
	assert.Equal(t, 1, code)
	assert.Contains(t, stderr, "--date 2025-01-04 was reported in time")

	for _, line := range []string{"forecast --format csv", "forecast --format csv --location AZ"} {
		stdout, stderr, _ := call(line, path)
		assert.Equal(t, run(t, line+" --date 2025-01-04", path), stdout)
		assert.Contains(t, stderr, "This forecast is from 2025-01-04, since 2025-01-11 was first reported on 2025-01-22")
	}
	assert.Contains(t, run(t, "plot forecast", path), "forecast of Sat 2025-01-04")
	assert.Contains(t, run(t, "plot forecast --revised", path), "forecast of Sat 2025-01-11")
}

func TestTheForecastViewHasTheReportsAsKnownThenAndNow(t *testing.T) {
	path := fileOf(t, weeklyReports())
	numbers := filepath.Join(t.TempDir(), "view.csv")
	run(t, "plot forecast --location AZ --date 2025-01-11 -o", numbers, path)

	bySeries := map[string][]string{}
	for _, row := range records(t, contentOf(t, numbers), ',') {
		if row["x"] == "2025-01-04" || row["x"] == "2025-01-11" {
			bySeries[row["series"]] = append(bySeries[row["series"]], row["y"])
		}
	}

	// The counts are 5·⌊60 + 40 cos(1/8.3) + 1⌋ = 500 and 5·100, and the last was first given as four fifths.
	assert.Equal(t, map[string][]string{"known then": {"500", "400"}, "latest": {"500"}}, bySeries)
	assert.Contains(t, output(t, "forecast --location AZ", path), "Real time to Jan 15: last week 400, now 500.")
}
