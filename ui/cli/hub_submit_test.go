package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/fakehub"
	"epicovda/internal/testkit/realdata"
)

const (
	submitAB   = "hub submit --model a-b"
	admissions = "wk inc flu hosp"

	hubTasks  = "hub-config/tasks.json"
	hubSeries = "target-data/time-series.csv"

	thirdRound = "2024-12-07" // of the usual made-up hub
)

// editHub replaces what a pattern matches in one of a hub's files.
func editHub(t *testing.T, hub *fakehub.Hub, name, pattern, with string) {
	content := contentOf(t, filepath.Join(hub.Dir, name))
	require.Regexp(t, pattern, content)
	hub.WriteFile(t, name, regexp.MustCompile(pattern).ReplaceAllString(content, with))
}

// submitThird submits the third round, and returns the notes.
func submitThird(t *testing.T, hub *fakehub.Hub, more ...string) string {
	t.Helper()
	_, notes, code := call(submitAB+" --round "+thirdRound, append(more, hub.Dir)...)
	require.Zero(t, code, notes)
	return notes
}

func refusesThird(t *testing.T, hub *fakehub.Hub, says string, more ...string) {
	t.Helper()
	_, notes, code := call(submitAB+" --round "+thirdRound, append(more, hub.Dir)...)
	assert.Equal(t, 1, code)
	assert.Contains(t, notes, says)
}

func thirdFile(hub *fakehub.Hub) string { return submissionPath(hub.Dir, thirdRound, "a-b") }

func TestASubmissionToEachCloneMatchesItsRulesAndItsOwnFiles(t *testing.T) {
	for _, c := range []struct {
		hub, round, baseline, target, first string
		places                              int
	}{
		{"flusight", "2025-01-11", "FluSight-baseline", admissions, "0 2025-01-11", 53},
		{"covid", "2025-02-22", "CovidHub-baseline", "wk inc covid hosp", "0 2025-02-22", 53},
		{"metrocast", "2025-03-01", "epiENGAGE-baseline", "ILI ED visits", "0 2025-03-01", 6},
		{"metrocast", "2025-03-01", "epiENGAGE-baseline", "Flu ED visits pct", "-1 2025-02-22", 5},
		{"respicast", "2025-01-29", "respicast-quantileBaseline", "ILI incidence", "1 2025-01-26", 27},
		{"respicast", "2025-01-29", "respicast-quantileBaseline", "ARI incidence", "1 2025-01-26", 20},
	} {
		t.Run(c.target, func(t *testing.T) {
			hub := t.TempDir()
			require.NoError(t, os.CopyFS(hub, os.DirFS(realdata.Path(t, "clones/"+c.hub))))

			run(t, submitAB+" --round "+c.round, hub, "--target-name", c.target)
			ours := requireValidSubmission(t, hub, c.round, c.target)
			theirs := rowsOfTarget(t, submissionPath(hub, c.round, c.baseline), c.target)

			weeks := weeksIn(ours, "")
			require.Len(t, weeks, 4)
			assert.Equal(t, c.first, weeks[0])
			assert.Subset(t, weeksIn(theirs, ""), weeks)

			// The baseline's median is the last observation, so a wrong unit or place would show.
			ourMedians, theirMedians := mediansIn(t, ours, c.first), mediansIn(t, theirs, c.first)
			require.Len(t, theirMedians, c.places)
			near := 0
			for place, median := range theirMedians {
				require.Contains(t, ourMedians, place)
				if ourMedians[place] > median/2 && ourMedians[place] < 2*median {
					near++
				}
			}
			assert.Greater(t, float64(near), 0.8*float64(c.places))

			run(t, "hub check", hub, submissionPath(hub, c.round, "a-b"))
		})
	}
}

func mediansIn(t *testing.T, rows []record, week string) map[string]float64 {
	medians := map[string]float64{}
	for _, r := range rows {
		if r["output_type"] == "quantile" && r.number(t, "output_type_id") == 0.5 && r["horizon"]+" "+r["target_end_date"] == week {
			medians[r["location"]] = r.number(t, "value")
		}
	}
	return medians
}

func TestASubmissionFollowsEachKindOfHub(t *testing.T) {
	for name, change := range map[string]func(*fakehub.Hub){
		"counts in states": func(*fakehub.Hub) {},
		"percentages that come a week late, at other levels": func(h *fakehub.Hub) {
			h.Units, h.Places, h.Levels = "percentage", []string{"Austin", "El Paso"}, []float64{0.001, 0.33, 0.5, 0.999}
			h.Delay, h.FirstHorizon = 10, -1
			h.Observe = func(place, week int) float64 { return 3.25 + float64(place) + float64(week*week%5)/10 }
		},
		"rates by country on Wednesdays, without versions": func(h *fakehub.Hub) {
			h.RoundColumn, h.FirstRound, h.Due = "origin_date", data.NewDate(2024, 11, 20), 0
			h.Units, h.Places, h.Delay = "cases per 100,000 population", []string{"AT", "DE", "GB-ENG"}, -1
			h.Horizons, h.HorizonZero, h.FirstHorizon = []int{-1, 0, 1, 2, 3, 4}, -10, 1
		},
	} {
		t.Run(name, func(t *testing.T) {
			hub := fakehub.Usual()
			change(hub)
			hub.Write(t).AddModel(t, "Made-baseline", hub.Flat)
			round := hub.Round(2).String()

			run(t, submitAB+" --round "+round, hub.Dir)
			ours := requireValidSubmission(t, hub.Dir, round, admissions)
			theirs := records(t, hub.Rows(2, hub.Flat), ',')

			for place, id := range hub.Places {
				assert.Equal(t, weeksIn(theirs, id), weeksIn(ours, id))
				assert.InEpsilon(t, hub.Observe(place, 2), mediansIn(t, ours, weeksIn(theirs, id)[0])[id], 0.2)
			}
		})
	}
}

func TestTheDefaultRoundFollowsTheLatestData(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	_, notes, code := call(submitAB, hub.Dir)
	assert.Equal(t, 1, code)
	assert.Contains(t, notes, `the data ends on 2025-02-01, and Made Hub has no round 2025-02-08 for "wk inc flu hosp"; the nearest: 2025-01-11`)
	assert.NoDirExists(t, filepath.Join(hub.Dir, "model-output"))

	editHub(t, hub, hubSeries, `(?s)2024-12-11,.*`, "") // the week that ends on 2024-12-07, and all after it
	printed := run(t, submitAB, hub.Dir)
	assert.Contains(t, printed, "4 of 4 places, horizons 0 to 3, weeks ending 2024-12-07 to 2024-12-28")
	requireValidSubmission(t, hub.Dir, thirdRound, admissions)

	_, notes, code = call(submitAB+" --round 2025-01-11", hub.Dir)
	assert.Equal(t, 1, code)
	assert.Contains(t, notes, "the week that ends on 2025-01-04, and the data ends on 2024-11-30; pull")
}

func TestAPastRoundSeesNothingPublishedLater(t *testing.T) {
	then, now := fakehub.Usual().Write(t), fakehub.Usual().Write(t)
	editHub(t, then, hubSeries, `(?s)2024-12-11,.*`, "")
	editHub(t, now, hubSeries, `\z`, "2024-12-11,wk inc flu hosp,2024-11-30,01,190\n")

	submitThird(t, then)
	assert.Contains(t, submitThird(t, now), "Real time")
	assert.Equal(t, contentOf(t, thirdFile(then)), contentOf(t, thirdFile(now)))

	assert.Contains(t, submitThird(t, now, "--revised", "--force"), "Revised data")
	medianOf := func(hub *fakehub.Hub) float64 {
		return mediansIn(t, rowsOfTarget(t, thirdFile(hub), admissions), "0 2024-12-07")["01"]
	}
	assert.Greater(t, medianOf(now), 1.2*medianOf(then)) // the last week went from 113 to 190
}

func TestALaggingPlaceIsForecastFromItsLastReport(t *testing.T) {
	hub := fakehub.Usual()
	hub.Places = []string{"01", "04", "06", "08", "09", "10"}
	hub.Write(t)
	editHub(t, hub, hubSeries, `2024-12-04(,.*,01,)`, "2024-12-20$1")                    // published after the round
	editHub(t, hub, hubSeries, `.*,(2024-11-(23|30)|2024-12-..|2025-..-..),04,.*\n`, "") // two weeks behind
	editHub(t, hub, hubSeries, `.*,(2024-1.-..|2025-..-..),06,.*\n`, "")                 // long silent
	editHub(t, hub, hubSeries, `.*,08,.*\n`, "")

	notes := submitThird(t, hub)
	rows := requireValidSubmission(t, hub.Dir, thirdRound, admissions)

	assert.Equal(t, []string{"-1 2024-11-30", "0 2024-12-07", "1 2024-12-14", "2 2024-12-21"}, weeksIn(rows, "01"))
	assert.Equal(t, []string{"-1 2024-11-30", "0 2024-12-07", "1 2024-12-14"}, weeksIn(rows, "04"))
	assert.Equal(t, []string{"0 2024-12-07", "1 2024-12-14", "2 2024-12-21", "3 2024-12-28"}, weeksIn(rows, "09"))
	assert.Empty(t, slices.Concat(weeksIn(rows, "06"), weeksIn(rows, "08")))

	assert.Regexp(t, `from 2024-11-23, .*: 01 \(Alabama\)`, notes)
	assert.Contains(t, notes, "Left out 06 (California): the last report is of 2024-09-28")
	assert.Contains(t, notes, "Left out 08: the observations do not have it")

	editHub(t, hub, hubTasks, `"required": null, "optional": \[-1,0,1,2,3\]`, `"required": [0,1,2], "optional": null`)
	assert.Contains(t, submitThird(t, hub, "--force"), "Left out 04 (Arizona): the hub requires horizon 2")
	assert.Equal(t, []string{"0 2024-12-07", "1 2024-12-14", "2 2024-12-21"}, weeksIn(rowsOfTarget(t, thirdFile(hub), admissions), ""))
}

func TestValuesStayWithinTheHubsRangeAndPopulations(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	editHub(t, hub, hubTasks, `"minimum": 0`, `"minimum": 150.5, "maximum": 600.5`)
	hub.WriteFile(t, "hub-config/validations.yml", "default: {validate_model_data: {people: {fn: opt_check_tbl_counts_lt_popn}}}")
	hub.WriteFile(t, "auxiliary-data/locations.csv", "location,population\n06,300\n")

	submitThird(t, hub)
	medians := mediansIn(t, requireValidSubmission(t, hub.Dir, thirdRound, admissions), "0 2024-12-07")

	// The week itself has 127, 381 and 762.
	assert.Equal(t, []float64{151, 299, 600}, []float64{medians["01"], medians["06"], medians["US"]})
}

// hubOfTwoTargets also asks for "wk inc rsv hosp", which has the same observations.
func hubOfTwoTargets(t *testing.T) *fakehub.Hub {
	hub := fakehub.Usual().Write(t)
	editHub(t, hub, hubTasks, `\["wk inc flu hosp"\]`, `["wk inc flu hosp", "wk inc rsv hosp"]`)
	editHub(t, hub, hubTasks, `"time_unit": "week"`, `$0}, {"target_id": "wk inc rsv hosp", "target_units": "count",
		"target_keys": {"target": "wk inc rsv hosp"}, "is_step_ahead": true, $0`)
	editHub(t, hub, hubSeries, `(.*)flu(.*\n)`, "$0${1}rsv$2")
	return hub
}

func TestASecondTargetJoinsTheFirst(t *testing.T) {
	const rsvHosp = "wk inc rsv hosp"
	inTurn, together, required := hubOfTwoTargets(t), hubOfTwoTargets(t), hubOfTwoTargets(t)

	assert.Contains(t, run(t, submitAB+" --round "+thirdRound, inTurn.Dir), "also takes --target-name 'wk inc rsv hosp'")
	submitThird(t, inTurn, "--target-name", rsvHosp)
	flu := requireValidSubmission(t, inTurn.Dir, thirdRound, admissions)
	requireValidSubmission(t, inTurn.Dir, thirdRound, rsvHosp)

	submitThird(t, together, "--target-name", admissions, "--target-name", rsvHosp, "--target-name", strings.ToUpper(rsvHosp))
	assert.Equal(t, contentOf(t, thirdFile(inTurn)), contentOf(t, thirdFile(together)))

	editHub(t, required, hubTasks, `"required": null, "optional": (\["wk inc flu.*?\])`, `"required": $1`)
	submitThird(t, required)
	assert.Equal(t, contentOf(t, thirdFile(inTurn)), contentOf(t, thirdFile(required)))

	submitThird(t, inTurn, "--target-name", rsvHosp, "--force", "--location", "AZ")
	assert.Equal(t, flu, rowsOfTarget(t, thirdFile(inTurn), admissions))
	assert.Len(t, rowsOfTarget(t, thirdFile(inTurn), rsvHosp), 4*len(inTurn.Levels))
}

func TestNothingIsOverwrittenUnasked(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	header := strings.SplitAfter(hub.Rows(2, hub.Flat), "\n")[0]

	for _, earlier := range []string{hub.Rows(2, hub.Flat), "my notes\n", "", header, header + "a,b\n"} {
		hub.WriteFile(t, hub.FileName("a-b", 2), earlier)
		refusesThird(t, hub, "--force replaces")
		assert.Equal(t, earlier, contentOf(t, thirdFile(hub)))

		submitThird(t, hub, "--force")
		requireValidSubmission(t, hub.Dir, thirdRound, admissions)
	}

	files, err := os.ReadDir(filepath.Dir(thirdFile(hub)))
	require.NoError(t, err)
	assert.Len(t, files, 1)

	hub.WriteFile(t, "model-output/a-b/2024-12-07-a-b.parquet", "")
	refusesThird(t, hub, "a-b.parquet is the model's file of this round", "--force")
}

func TestAFileThatWouldBreakTheRulesIsNotWritten(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	editHub(t, hub, hubTasks, `"quantile": `, `"mean": {"is_required": true}, $0`)
	refusesThird(t, hub, "the hub also requires the mean")
	assert.NoDirExists(t, filepath.Join(hub.Dir, "model-output"))

	editHub(t, hub, hubTasks, `"mean"`, `"median"`)
	submitThird(t, hub)
	middle := mediansIn(t, rowsOfTarget(t, thirdFile(hub), admissions), "0 2024-12-07")["01"]
	assert.Contains(t, contentOf(t, thirdFile(hub)), fmt.Sprintf(",0,01,2024-12-07,median,NA,%v\n", middle))

	hub.WriteFile(t, "hub-config/admin.json", `{"file_format": ["parquet"]}`)
	refusesThird(t, hub, "takes only parquet files", "--force")
}

func TestEachRequiredAgeGroupIsForecast(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	editHub(t, hub, hubTasks, `"horizon": `, `"age_group": {"required": ["0-17", "18+"], "optional": ["65+"]}, $0`)
	editHub(t, hub, hubSeries, `(?m)^(20.*)\n`, "0-17,$1\n18+,${1}0\n") // ten times as many adults
	editHub(t, hub, hubSeries, `^`, "age_group,")

	submitThird(t, hub)
	rows := requireValidSubmission(t, hub.Dir, thirdRound, admissions)

	for group, observed := range map[string]float64{"0-17": 127, "18+": 1270} {
		own := slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return r["age_group"] != group })
		assert.InEpsilon(t, observed, mediansIn(t, own, "0 2024-12-07")["01"], 0.2)
	}
}

func TestMetadataIsDraftedOnceAndNamesFollowItsSchema(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	hub.WriteFile(t, "hub-config/model-metadata-schema.json", `{"required": ["team_name", "team_abbr"], "properties": {
		"team_name": {"type": "string"}, "team_abbr": {"maxLength": 3}, "methods_long": {}}}`)
	path := filepath.Join(hub.Dir, "model-metadata", "a-b.yml")

	for _, line := range []string{"hub submit", "hub submit --model abcd-b", "hub submit --model ../a-b", submitAB + " --target-name x"} {
		_, _, code := call(line, hub.Dir)
		assert.Equal(t, 2, code, line)
	}

	assert.Contains(t, run(t, submitAB+" --set late_weeks=4 --round "+thirdRound, hub.Dir), "left to fill in: team_name\n")
	assert.Contains(t, contentOf(t, path), "the preset seasonal and the settings late_weeks=4.")

	hub.WriteFile(t, "model-metadata/a-b.yml", "team_abbr: a\n")
	assert.Contains(t, run(t, submitAB+" --force --round "+thirdRound, hub.Dir), "a-b.yml does not pass yet")
	assert.Equal(t, "team_abbr: a\n", contentOf(t, path))
}

func TestHubCheckListsBreachesAndFails(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	hub.AddModel(t, "a-b", hub.Flat)
	folder := filepath.Dir(thirdFile(hub))
	assert.Equal(t, hub.Rounds, strings.Count(run(t, "hub check", hub.Dir, folder), " passes.\n"))

	editHub(t, hub, hub.FileName("a-b", 2), `(,0,2024-12-07,US,quantile,0.025,).*`, "${1}-1")
	printed, notes, code := call("hub check", hub.Dir, folder, "absent.csv")

	assert.Equal(t, 1, code)
	assert.Contains(t, printed, thirdFile(hub)+" line 2: the value -1 is below the minimum, 0\n")
	assert.Contains(t, printed, "absent.csv: there is no such file")
	assert.Contains(t, notes, "2 breaches in 2 of 9 files")

	_, _, code = call("hub check", hub.Dir)
	assert.Equal(t, 2, code)
	_, _, code = call("hub check", hub.Dir, t.TempDir())
	assert.Equal(t, 1, code)
}
