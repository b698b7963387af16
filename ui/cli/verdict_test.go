package cli_test

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// opening returns the lines of a verdict as one.
func opening(text string) string { return strings.Join(strings.SplitN(text, "\n", 3)[:2], " ") }

// levelTown has 100 cases on each day from March 1 to May 24, 2020, which is 8 days before the tests' today.
func levelTown(t *testing.T) string {
	return dailyTotals(t, 85, func(day int) float64 { return float64(100 * (day + 1)) })
}

// weeklyTown has a value for each week, the last of which ends on May 23, 2020.
func weeklyTown(t *testing.T, column string, values ...float64) string {
	text := "date,place," + column + "\n"
	for i, value := range values {
		end := time.Date(2020, time.May, 23-7*(len(values)-1-i), 0, 0, 0, 0, time.UTC)
		text += fmt.Sprintf("%s,Town,%v\n", end.Format(time.DateOnly), value)
	}
	return fileWith(t, "town.csv", text)
}

// A flat line is exactly right on level reports, so no model beats it.
func TestTheVerdictComesFirst(t *testing.T) {
	file := levelTown(t)
	for _, command := range []string{"forecast --location Town", "backtest --from 2020-03-08"} {
		got := opening(run(t, command, file))
		assert.Regexp(t, `^700 cases in the week to May 24, 8 days ago; week to May 30: \w+ \(\d+% chance\)\. (No trust earned|Trust unproven): fast`, got)
	}
}

func TestTheDataHasNoAgeWhereThatWouldMislead(t *testing.T) {
	file := levelTown(t)
	assert.Contains(t, run(t, "forecast --location Town --date 2020-04-19", file), "700 cases in the week to Apr 19; ")
	assert.Contains(t, run(t, "backtest --to 2020-04-19", file), "700 cases in the week to Apr 19; ")

	saved := filepath.Join(t.TempDir(), "check.txt")
	run(t, "forecast --location Town -o", saved, file)
	assert.Contains(t, contentOf(t, saved), "700 cases in the week to May 24; ")

	for _, line := range []string{"forecast --format json", "forecast --format csv", "backtest --format json", "backtest --format csv"} {
		stdout, stderr, _ := call(line, file)
		assert.NotRegexp(t, "ago|2020-06-01|rust", stdout+stderr, line)
	}
}

func TestTheVerdictFollowsAWave(t *testing.T) {
	// Daily cases double about every week at first, peak on May 10 and halve as fast later.
	file := dailyTotals(t, 130, func(day int) float64 { return math.Round(1e6 / (1 + math.Exp(-0.1*float64(day-70)))) })

	assert.Contains(t, opening(run(t, "forecast --location Town --date 2020-04-12", file)), "; week to Apr 18: rising")
	assert.Contains(t, opening(run(t, "forecast --location Town --date 2020-06-07", file)), "; week to Jun 13: falling")
}

func TestTheVerdictTakesNoDirectionFromAnOddLastReport(t *testing.T) {
	file := weeklyTown(t, "new_cases", append(slices.Repeat([]float64{1000, 1010}, 8), 30)...)

	assert.Contains(t, opening(run(t, "forecast --location Town", file)),
		"30 cases in the week to May 23, 9 days ago; odd last reports, so no direction.")
	assert.Regexp(t, `^1,010 cases in the week to May 16, 2 weeks ago; week to May 30: \w+ \(`,
		opening(run(t, "forecast --location Town --set skip_last=7", file)))
}

func TestTheRecordGivesWayToWarningsOnAFullScreen(t *testing.T) {
	file := dailyTotals(t, 85, func(day int) float64 {
		if day == 62 || day == 66 || day == 70 { // corrections
			return float64(1000*day - 50)
		}
		return float64(1000 * min(day+1, 80))
	})

	got := run(t, "forecast --location Town --set skip_last=1", file)
	requireWithin(t, got, 80, 23)
	assert.Regexp(t, `(?s)rust.*week ending.*correction`, got)
	assert.NotContains(t, got, "mean error")
}

func TestTheVerdictGivesARateInItsUnit(t *testing.T) {
	file := weeklyTown(t, "value", slices.Repeat([]float64{0.24, 0.25}, 5)...)

	assert.Regexp(t, `^0\.250*% in the week to May 23`, run(t, "forecast --location Town --unit percent", file))
	assert.Regexp(t, `^A share of 0\.250* in the week to May 23`, run(t, "backtest --unit share --target rate", file))
}

const fewDates = " --location Fennick --from 2031-05-04 --to 2031-05-25"

func TestABacktestKeepsTheTargetsAskedFor(t *testing.T) {
	all := records(t, run(t, "backtest --format csv"+fewDates), ',')

	for name, targets := range map[string][]string{"deaths": {"cum_death", "inc_death"}, "cum_case": {"cum_case"}} {
		want := slices.DeleteFunc(slices.Clone(all), func(r record) bool { return !slices.Contains(targets, r["target"]) })
		require.Len(t, want, 10*len(targets))
		assert.Equal(t, want, records(t, run(t, "backtest --format csv --target "+name+fewDates), ','))
	}
	assert.Regexp(t, `^Fennick: \d+ deaths in the week to May 25;`, run(t, "backtest --target deaths"+fewDates))

	_, stderr, code := call("backtest --target deaths", levelTown(t))
	assert.Equal(t, 2, code)
	assert.Contains(t, stderr, "has no deaths")
}

// The rival is our own model on two of the four dates, so on shared forecasts all is as in a backtest of those two.
func TestABacktestComparesOnSharedForecasts(t *testing.T) {
	rival := filepath.Join(t.TempDir(), "rival.csv")
	const onTwoDates = "backtest --location Fennick --from 2031-05-11 --to 2031-05-18 --target inc_case --format csv --save"
	want := records(t, run(t, onTwoDates, rival), ',')

	const compare = "backtest --target inc_case" + fewDates + " --compare"
	got := records(t, run(t, compare, rival, "--format", "csv"), ',')
	require.Len(t, got, 15)
	assert.Equal(t, want, slices.Concat(got[:5], got[10:]))
	for i, row := range got[5:10] {
		assert.Equal(t, "rival", row["model"])
		assert.Equal(t, want[i]["n"], row["n"])
		assert.Equal(t, want[i]["wis"], row["wis"])
	}

	table := run(t, compare, rival)
	assert.Contains(t, table, "forecasts are scored: 8 of fast's 16.")
	assert.Contains(t, table, "fast against rival (inc_case WIS +0%): no difference.")

	_, stderr, code := call("backtest --location Fennick --from 2031-07-06 --to 2031-07-13 --compare", rival)
	assert.Equal(t, 1, code)
	assert.Contains(t, stderr, "no forecast in common")
}

// weeklyPlaces has 20 weeks of rows, the last of which ends on May 23, 2020. A place gives "" for no row.
func weeklyPlaces(t *testing.T, columns string, places map[string]func(week int) string) string {
	const weeks = 20

	text := "date,location," + columns + "\n"
	for week := range weeks {
		end := time.Date(2020, time.May, 23-7*(weeks-1-week), 0, 0, 0, 0, time.UTC)
		for name, cellsOf := range places {
			if cells := cellsOf(week); cells != "" {
				text += fmt.Sprintf("%s,%s,%s\n", end.Format(time.DateOnly), name, cells)
			}
		}
	}
	return fileWith(t, "places.csv", text)
}

// until gives some cells before a week, and others from then on.
func until(change int, before, after string) func(week int) string {
	return func(week int) string {
		if week < change {
			return before
		}
		return after
	}
}

func overviewOf(t *testing.T, flags, file string) map[string]record {
	path := filepath.Join(t.TempDir(), "overview.csv")
	run(t, "plot overview "+flags+" -o", path, file)

	rows := map[string]record{}
	for _, row := range records(t, contentOf(t, path), ',') {
		rows[row["location"]] = row
	}
	return rows
}

func TestATotalNamesThePlaceThatItLacks(t *testing.T) {
	file := weeklyPlaces(t, "new_cases,population", map[string]func(int) string{
		"North": until(0, "", "1000,200000"),
		"South": until(10, "3000,300000", ""),
	})

	total := overviewOf(t, "--horizon 1", file)["All"]
	assert.Equal(t, "2020-03-14, stopped in cases: no later report from South, so the total lacks about 75%", total["warning"])
	assert.Equal(t, "500", total["per_100k"], "1,000 among North's 200,000")
	assert.Empty(t, total["direction"])
	assert.Empty(t, total["change"])

	got := run(t, "forecast --location All", file)
	assert.Contains(t, opening(got), "so no direction")
	assert.Contains(t, got, "no later report from South")
}

func TestTheVerdictAndTheOverviewWithholdADirectionAlike(t *testing.T) {
	level := until(0, "", "1000,100")

	for name, c := range map[string]struct {
		town         func(int) string
		place, flags string
		hasDirection bool
	}{
		"level reports":            {level, "Town", "--target deaths", true},
		"deaths after odd cases":   {until(19, "1000,100", "30,100"), "Town", "--target deaths", false},
		"cases beside odd deaths":  {until(19, "1000,100", "1000,900"), "Town", "--target cases", true},
		"a gap in the last week":   {until(19, "1000,100", ""), "All", "--target cases", false},
		"a total with an odd part": {until(19, "1000,100", "300,100"), "All", "--target cases", false},
		"the odd part skipped":     {until(19, "1000,100", "300,100"), "All", "--target cases --set skip_last=7", true},
		"an odd week after skipping": {func(week int) string {
			return cmp.Or(map[int]string{18: "5000,100", 19: "0,100"}[week], "1000,100")
		}, "Town", "--target cases --set skip_last=7", false},
	} {
		file := weeklyPlaces(t, "new_cases,new_deaths", map[string]func(int) string{"Town": c.town, "City": level})

		verdict := opening(run(t, "backtest --location "+c.place+" "+c.flags, file))
		assert.Equal(t, c.hasDirection, strings.Contains(verdict, "chance"), "%s: %s", name, verdict)
		assert.Equal(t, c.hasDirection, overviewOf(t, c.flags, file)[c.place]["direction"] != "", name)
	}
}

func TestABacktestSaysThatItsTrustIsOverAllPlaces(t *testing.T) {
	level := until(0, "", "1000")
	file := weeklyPlaces(t, "new_cases", map[string]func(int) string{"Town": level, "City": level})

	assert.Contains(t, opening(run(t, "backtest", file)), " over 3 places: fast")
	assert.Contains(t, opening(run(t, "backtest --location Town --location City", file)), " over 2 places: fast")
	assert.NotContains(t, opening(run(t, "backtest --location Town", file)), "over all")
}
