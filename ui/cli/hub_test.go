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
	"epicovda/model"
)

const (
	allLevels = "0.01 0.025 0.05 0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5 " +
		"0.55 0.6 0.65 0.7 0.75 0.8 0.85 0.9 0.95 0.975 0.99"
	caseLevels = "0.025 0.1 0.25 0.5 0.75 0.9 0.975"

	levelCount     = 23
	caseLevelCount = 7
	hubLocations   = 53 // the states, DC, Puerto Rico and the nation
)

func daysAfter(t *testing.T, date string, days int) string {
	day, err := time.Parse(time.DateOnly, date)
	require.NoError(t, err)
	return day.AddDate(0, 0, days).Format(time.DateOnly)
}

// requireQuantiles checks each forecast's levels, and that its values are whole, rising, and below the
// population in the hub's file of locations.
func requireQuantiles(t *testing.T, rows []record, levelColumn, locations string, levelsOf func(target string) string) {
	populations := record{}
	for _, r := range records(t, contentOf(t, realdata.Path(t, locations)), ',') {
		populations[r["location"]] = r["population"]
	}

	type forecast struct{ target, location, end string }
	levels := map[forecast][]string{}
	previous := map[forecast]float64{}
	for _, r := range rows {
		key := forecast{r["target"], r["location"], r["target_end_date"]}
		value := r.number(t, "value")

		require.Regexp(t, `^\d+$`, r["value"])
		require.GreaterOrEqual(t, value, previous[key])
		require.Less(t, value, populations.number(t, r["location"]))

		levels[key] = append(levels[key], r[levelColumn])
		previous[key] = value
	}

	for key, got := range levels {
		require.Equal(t, levelsOf(key.target), strings.Join(got, " "), "%v", key)
	}
}

func legacyLevels(target string) string {
	if strings.HasSuffix(target, "case") {
		return caseLevels
	}
	return allLevels
}

func TestALegacyExportMeetsTheHubsRules(t *testing.T) {
	const pointRows = 3 // one for each target
	ctp := realdata.Path(t, "paper/ctp")

	for date, firstEnd := range map[string]string{
		"2020-10-11": "2020-10-17", // on Sunday and Monday, week 1 is the week under way
		"2020-10-12": "2020-10-17",
		"2020-10-13": "2020-10-24",
		"2020-10-17": "2020-10-24",
	} {
		folder := t.TempDir()
		run(t, "forecast --format hub --model team-model --date "+date, "--data", ctp, "-o", folder)
		text := contentOf(t, filepath.Join(folder, date+"-team-model.csv"))
		require.True(t, strings.HasPrefix(text, "forecast_date,target,target_end_date,location,type,quantile,value\n"))

		rows := records(t, text, ',')
		require.Len(t, rows, hubLocations*model.Horizons*(2*levelCount+caseLevelCount+pointRows))
		for _, r := range rows {
			require.Regexp(t, `^[1-4] wk ahead (inc death|cum death|inc case)$`, r["target"])
			require.Regexp(t, `^(point NA|quantile 0\.\d+)$`, r["type"]+" "+r["quantile"])

			weeksAfterFirst := int(r["target"][0] - '1')
			require.Equal(t, date, r["forecast_date"])
			require.Equal(t, daysAfter(t, firstEnd, 7*weeksAfterFirst), r["target_end_date"])
		}

		quantiles := slices.DeleteFunc(rows, func(r record) bool { return r["type"] == "point" })
		requireQuantiles(t, quantiles, "quantile", "hubs/legacy/locations.csv", legacyLevels)
	}
}

// modelTask is one of the model tasks in a hub's tasks.json.
type modelTask struct {
	IDs     map[string]struct{ Optional []json.RawMessage } `json:"task_ids"`
	Outputs struct {
		Quantile struct {
			IDs struct{ Required []float64 } `json:"output_type_id"`
		}
	} `json:"output_type"`
}

func (k modelTask) allows(id, value string) bool {
	return slices.ContainsFunc(k.IDs[id].Optional, func(raw json.RawMessage) bool {
		return strings.Trim(string(raw), `"`) == value
	})
}

func fluSightTask(t *testing.T, target string) modelTask {
	var config struct {
		Rounds []struct {
			Tasks []modelTask `json:"model_tasks"`
		}
	}
	require.NoError(t, json.Unmarshal([]byte(contentOf(t, realdata.Path(t, "hubs/flusight/tasks.json"))), &config))

	tasks := config.Rounds[0].Tasks
	return tasks[slices.IndexFunc(tasks, func(k modelTask) bool { return k.allows("target", target) })]
}

func TestAHubverseExportPassesFluSightsTasks(t *testing.T) {
	const (
		target        = "wk inc flu hosp"
		referenceDate = "2024-01-06"
		outputColumns = 3 // output_type, output_type_id and value
	)
	admissions := realdata.Path(t, "hubs/flusight/target-hospital-admissions.csv")
	task := fluSightTask(t, target)
	levelsOf := func(string) string { return strings.Trim(fmt.Sprint(task.Outputs.Quantile.IDs.Required), "[]") }

	for _, preset := range []string{"fast", "blend"} {
		folder := t.TempDir()
		run(t, "forecast --format hubverse --date 2024-01-03 --preset "+preset,
			"--data", admissions, "--target-name", target, "-o", folder)
		rows := records(t, contentOf(t, filepath.Join(folder, referenceDate+"-epicovda-"+preset+".csv")), ',')
		require.Len(t, rows, hubLocations*model.Horizons*levelCount)

		for _, r := range rows {
			require.Len(t, r, len(task.IDs)+outputColumns)
			for id := range task.IDs {
				require.True(t, task.allows(id, r[id]), "%s of %v", id, r)
			}

			horizon, err := strconv.Atoi(r["horizon"])
			require.NoError(t, err)
			require.Equal(t, referenceDate, r["reference_date"])
			require.Equal(t, "quantile", r["output_type"])
			require.Equal(t, daysAfter(t, referenceDate, 7*horizon), r["target_end_date"])
		}
		requireQuantiles(t, rows, "output_type_id", "hubs/flusight/locations.csv", levelsOf)
	}
}

func TestAnExportScoresAsBefore(t *testing.T) {
	ctp := realdata.Path(t, "paper/ctp")
	backtest := records(t, run(t, "backtest --from 2020-07-05 --to 2020-07-05 --format csv --data", ctp), ',')

	type key struct{ target, horizon string }
	before := map[key]record{}
	for _, r := range backtest[:rowsPerModel] {
		before[key{r["target"], r["horizon"]}] = r
	}

	for format, targets := range map[string]int{"hub": 3, "hubverse": 4} {
		folder := t.TempDir()
		run(t, "forecast --date 2020-07-05 --format "+format, "--data", ctp, "-o", folder)
		got := records(t, run(t, "score --format csv", folder, "--data", ctp), ',')
		require.Len(t, got, rowsPerTarget*targets)

		for _, r := range got {
			columns := []string{"n", "mae", "medae", "interval_score", "coverage_50", "coverage_95"}
			hasFewerLevels := format == "hub" && r["target"] == "inc_case"
			if !hasFewerLevels {
				columns = append(columns, "wis")
			}

			want := before[key{r["target"], r["horizon"]}]
			for _, column := range columns {
				assert.Equal(t, want[column], r[column], "%s of %v in %s", column, r, format)
			}
		}
	}
}

func TestOthersForecastsStandBesideOursWithTheCaveat(t *testing.T) {
	flags := []string{
		"--data", realdata.Path(t, "paper/ctp"),
		"--compare", realdata.Path(t, "paper/published/COVIDhub-ensemble"),
	}

	assert.Regexp(t, `(?s)cumulative deaths.*\+ COVIDhub-ensemble.*WIS blend−COVIDhub-ensemble -0\.1.*hindsight`,
		run(t, "plot forecast --preset blend --size 120x40", flags...))
	assert.Regexp(t, `(?s)WIS difference.*COVIDhub-ensemble +0\.782 +1\.12 `,
		run(t, "plot scores --size 120x40", flags...))
}
