package cli_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/realdata"
)

const (
	allLevels  = "0.01 0.025 0.05 0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5 0.55 0.6 0.65 0.7 0.75 0.8 0.85 0.9 0.95 0.975 0.99"
	caseLevels = "0.025 0.1 0.25 0.5 0.75 0.9 0.975"
)

func daysAfter(t *testing.T, date string, days int) string {
	day, err := time.Parse(time.DateOnly, date)
	require.NoError(t, err)
	return day.AddDate(0, 0, days).Format(time.DateOnly)
}

// requireQuantiles checks each forecast's levels, and that its values are whole, rising, and below the hub's population.
func requireQuantiles(t *testing.T, rows []record, levelColumn, locations string, levelsOf func(target string) string) {
	people := map[string]string{}
	for _, r := range records(t, contentOf(t, realdata.Path(t, locations)), ',') {
		people[r["location"]] = r["population"]
	}
	levels, last := map[[3]string][]string{}, map[[3]string]float64{}
	for _, r := range rows {
		key := [3]string{r["target"], r["location"], r["target_end_date"]}
		require.Regexp(t, `^\d+$`, r["value"])
		require.GreaterOrEqual(t, r.number(t, "value"), last[key])
		require.Less(t, r.number(t, "value"), record(people).number(t, r["location"]))
		levels[key], last[key] = append(levels[key], r[levelColumn]), r.number(t, "value")
	}
	for key, got := range levels {
		require.Equal(t, levelsOf(key[0]), strings.Join(got, " "), "%v", key)
	}
}

func TestALegacyExportMeetsTheHubsRules(t *testing.T) {
	for date, firstEnd := range map[string]string{"2020-10-11": "2020-10-17", "2020-10-12": "2020-10-17", "2020-10-13": "2020-10-24", "2020-10-17": "2020-10-24"} {
		folder := t.TempDir()
		run(t, "forecast --format hub --model team-model --date "+date, "--data", realdata.Path(t, "paper/ctp"), "-o", folder)
		text := contentOf(t, filepath.Join(folder, date+"-team-model.csv"))
		require.True(t, strings.HasPrefix(text, "forecast_date,target,target_end_date,location,type,quantile,value\n"))
		rows := records(t, text, ',')
		for _, r := range rows {
			require.Regexp(t, `^[1-4] wk ahead (inc death|cum death|inc case)$`, r["target"])
			require.Regexp(t, `^(point NA|quantile 0\.\d+)$`, r["type"]+" "+r["quantile"])
			require.Equal(t, []string{date, daysAfter(t, firstEnd, 7*int(r["target"][0]-'1'))}, []string{r["forecast_date"], r["target_end_date"]})
		}
		require.Len(t, rows, 53*4*(23+23+7+3))
		requireQuantiles(t, slices.DeleteFunc(rows, func(r record) bool { return r["type"] == "point" }), "quantile", "hubs/legacy/locations.csv", func(target string) string {
			if strings.HasSuffix(target, "case") {
				return caseLevels
			}
			return allLevels
		})
	}
}

// task is one of the model tasks in a hub's tasks.json.
type task struct {
	IDs     map[string]struct{ Optional []json.RawMessage } `json:"task_ids"`
	Outputs struct {
		Quantile struct {
			IDs struct{ Required []float64 } `json:"output_type_id"`
		}
	} `json:"output_type"`
}

func (k task) allows(id, value string) bool {
	return slices.ContainsFunc(k.IDs[id].Optional, func(raw json.RawMessage) bool { return strings.Trim(string(raw), `"`) == value })
}

func TestAHubverseExportPassesFluSightsTasks(t *testing.T) {
	const target = "wk inc flu hosp"
	var config struct {
		Rounds []struct {
			Tasks []task `json:"model_tasks"`
		}
	}
	require.NoError(t, json.Unmarshal([]byte(contentOf(t, realdata.Path(t, "hubs/flusight/tasks.json"))), &config))
	tasks := config.Rounds[0].Tasks
	ours := tasks[slices.IndexFunc(tasks, func(k task) bool { return k.allows("target", target) })]
	for _, preset := range []string{"fast", "blend"} {
		folder := t.TempDir()
		run(t, "forecast --format hubverse --date 2024-01-03 --preset "+preset,
			"--data", realdata.Path(t, "hubs/flusight/target-hospital-admissions.csv"), "--target-name", target, "-o", folder)
		rows := records(t, contentOf(t, filepath.Join(folder, "2024-01-06-epicovda-"+preset+".csv")), ',')
		require.Len(t, rows, 53*4*23)
		for _, r := range rows {
			for id := range ours.IDs {
				require.True(t, ours.allows(id, r[id]), "%s of %v", id, r)
			}
			horizon, _ := strconv.Atoi(r["horizon"])
			require.Len(t, r, len(ours.IDs)+3)
			require.Equal(t, []string{"2024-01-06", "quantile", daysAfter(t, "2024-01-06", 7*horizon)}, []string{r["reference_date"], r["output_type"], r["target_end_date"]})
		}
		requireQuantiles(t, rows, "output_type_id", "hubs/flusight/locations.csv", func(string) string {
			return strings.Trim(fmt.Sprint(ours.Outputs.Quantile.IDs.Required), "[]")
		})
	}
}

func TestAnExportScoresAsBefore(t *testing.T) {
	ctp := realdata.Path(t, "paper/ctp")
	want := map[[2]string]record{}
	for _, r := range records(t, run(t, "backtest --from 2020-07-05 --to 2020-07-05 --format csv --data", ctp), ',')[:20] {
		want[[2]string{r["target"], r["horizon"]}] = r
	}
	for format, targets := range map[string]int{"hub": 3, "hubverse": 4} {
		folder := t.TempDir()
		run(t, "forecast --date 2020-07-05 --format "+format, "--data", ctp, "-o", folder)
		got := records(t, run(t, "score --format csv", folder, "--data", ctp), ',')
		require.Len(t, got, 5*targets)
		for _, r := range got {
			for _, column := range []string{"n", "mae", "medae", "interval_score", "wis", "coverage_50", "coverage_95"} {
				if format != "hub" || r["target"] != "inc_case" || column != "wis" { // that target has 7 levels there
					assert.Equal(t, want[[2]string{r["target"], r["horizon"]}][column], r[column], "%s of %v in %s", column, r, format)
				}
			}
		}
	}
}

func TestOthersForecastsStandBesideOursWithTheCaveat(t *testing.T) {
	flags := []string{"--data", realdata.Path(t, "paper/ctp"), "--compare", realdata.Path(t, "paper/published/COVIDhub-ensemble")}
	assert.Regexp(t, `(?s)cumulative deaths.*─ COVIDhub-ensemble.*WIS blend−COVIDhub-ensemble -0\.1.*hindsight`, run(t, "plot forecast --preset blend --size 120x40", flags...))
	assert.Regexp(t, `(?s)WIS difference.*COVIDhub-ensemble +0\.782 +1\.12 `, run(t, "plot scores --size 120x40", flags...))
}
