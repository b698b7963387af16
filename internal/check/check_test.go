package check_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/check"
	"epicovda/internal/clone"
	"epicovda/internal/testkit/fakehub"
	"epicovda/internal/testkit/realdata"
)

const (
	usualPath   = "model-output/a-b/2025-01-04-a-b.csv"
	tasksPath   = "hub-config/tasks.json"
	furtherPath = "hub-config/validations.yml"
)

// smallHub copies the hub of testdata, which has every kind of output.
func smallHub(t *testing.T) *fakehub.Hub {
	hub := &fakehub.Hub{Dir: t.TempDir()}
	require.NoError(t, os.CopyFS(hub.Dir, os.DirFS("testdata/hub")))

	return hub
}

func contentOf(t *testing.T, path ...string) string {
	content, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)

	return string(content)
}

// good returns a file that passes, less some lines.
func good(t *testing.T, without ...int) string {
	var text strings.Builder
	for i, line := range slices.Collect(strings.Lines(contentOf(t, "testdata/good.csv"))) {
		if !slices.Contains(without, i+1) {
			text.WriteString(line)
		}
	}

	return text.String()
}

func replaced(t *testing.T, text, old, with string) string {
	require.Contains(t, text, old)

	return strings.ReplaceAll(text, old, with)
}

func edit(t *testing.T, hub *fakehub.Hub, name, old, with string) {
	hub.WriteFile(t, name, replaced(t, contentOf(t, hub.Dir, name), old, with))
}

func checkerOf(t *testing.T, folder string) *check.Checker {
	hub, err := clone.Open(folder)
	require.NoError(t, err)
	checker, err := check.New(hub)
	require.NoError(t, err)

	return checker
}

func reportOn(t *testing.T, hub *fakehub.Hub, name, content string) *check.Report {
	path := hub.WriteFile(t, name, content)

	return checkerOf(t, hub.Dir).File(path)
}

// assertBreaches wants just these, each by the start of its line.
func assertBreaches(t *testing.T, report *check.Report, starts ...string) {
	t.Helper()

	lines := report.Lines("f")
	require.Len(t, lines, len(starts), strings.Join(lines, "\n"))
	for i, start := range starts {
		assert.True(t, strings.HasPrefix(lines[i], "f"+start), "%s\ndoes not start with\nf%s", lines[i], start)
	}
}

func TestAGoodFilePassesHoweverItIsSaved(t *testing.T) {
	quoted := `"` + strings.NewReplacer(",", `","`, "\n", "\"\n\"").Replace(strings.TrimSpace(good(t))) + `"`

	var reversed strings.Builder
	for line := range strings.Lines(good(t)) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		slices.Reverse(cells)
		reversed.WriteString(strings.Join(cells, ",") + "\n")
	}

	for _, content := range []string{good(t), quoted, reversed.String(), "\ufeff" + replaced(t, good(t), "\n", "\r\n")} {
		assertBreaches(t, reportOn(t, smallHub(t), usualPath, content))
	}
}

func TestEachBrokenRuleIsFoundOnItsLine(t *testing.T) {
	with := func(old, text string) string { return replaced(t, good(t), old, text) }
	plus := func(rows ...string) string {
		return good(t) + "2025-01-04," + strings.Join(rows, "\n2025-01-04,") + "\n"
	}

	for _, c := range []struct{ content, breach string }{
		{"", " line 1: the file is empty"},
		{strings.SplitAfter(good(t), "\n")[0], " line 1: the file has no rows"},
		{with("\n", ",extra\n"), ` line 1: the hub has no column "extra"`},
		{with("\n", ",value\n"), " line 1: the column value stands twice"},
		{"target,horizon,location,target_end_date,output_type,output_type_id,value\n", " line 1: the column reference_date is missing"},
		{plus("hosp,0"), " line 20: the row has 3 cells, and the header 8"},
		{with("median,,20", `median,,"20`), " line 9: a quote"},

		{with("2025-01-04,hosp,0,US,2025-01-04,mean", "2025-01-11,hosp,0,US,2025-01-04,mean"),
			` line 8: reference_date is "2025-01-11" in a file of round 2025-01-04`},
		{plus("flu,0,US,2025-01-04,mean,NA,1"), ` line 20: target "flu" is not allowed; the hub takes hosp, peak`},
		{plus("hosp,0,1,2025-01-04,mean,NA,1"), ` line 20: location "1" is not allowed for "hosp"; the hub takes US, 01`},
		{plus("hosp,0,02,2025-01-04,mean,NA,1"), ` line 20: location "02" is not allowed for "hosp"`},
		{plus("hosp,2,US,2025-01-18,mean,NA,1"), ` line 20: horizon "2" is not allowed`},
		{plus("hosp,1.0,US,2025-01-11,mean,NA,1"), ` line 20: horizon "1.0" is not allowed`},
		{plus("hosp,NA,US,2025-01-11,mean,NA,1"), ` line 20: horizon "NA" is not allowed`},
		{plus("peak,0,02,NA,mean,NA,1"), ` line 20: horizon "0" is not allowed for "peak"; leave it empty`},
		{plus("hosp,1,US,1/11/2025,mean,NA,1"), ` line 20: target_end_date "1/11/2025" is not allowed`},
		{plus("hosp,1,US,2025-01-18,mean,NA,1"), " line 20: target_end_date is 2025-01-18, but counted from the round, horizon 1 ends on 2025-01-11"},
		{plus("hosp,0,US,2025-01-04,pmf,low,1"), ` line 20: output_type "pmf" is not allowed for "hosp"`},
		{plus("hosp,0,US,2025-01-04,quantile,0.6,20"), ` line 20: output_type_id "0.6" is not allowed for quantile`},
		{plus("hosp,1,US,2025-01-11,mean,0.5,20"), ` line 20: output_type_id "0.5" is not allowed for mean`},
		{plus("hosp,0,US,2025-01-04,quantile,0.5,20"), " line 20: the row is a duplicate of line 3"},
		{plus("hosp,0,US,2025-01-04,mean,,15"), " line 20: the row is a duplicate of line 8"},

		{with("0.25,10", "0.25,NA"), " line 2: the value is missing"},
		{with("0.25,10", "0.25,ten"), ` line 2: the value "ten" is no number`},
		{with("0.25,10", "0.25,NaN"), ` line 2: the value "NaN" is no number`},
		{with("0.25,10", "0.25,0x1p2"), ` line 2: the value "0x1p2" is no number`},
		{with("999.5", "Inf"), ` line 5: the value "Inf" is no number`},
		{with("0.25,10", "0.25,-0.1"), " line 2: the value -0.1 is below the minimum, 0"},
		{with("NA,5000", "NA,5000.1"), " line 19: the value 5000.1 is above the maximum, 5000"},
		{with("median,,20", "median,,20.5"), " line 9: the value 20.5 must be a whole number"},
		{with("999.5", "1000"), " line 5: the value 1000 is not below the place's population, 1000"},

		{good(t, 3), ` line 2: the quantile of target "hosp", horizon "0", location "US" lacks the required output_type_id 0.5`},
		{with("0.75,20", "0.75,19.99"), " line 4: the quantile falls: 19.99 at 0.75 is below 20 at 0.5, on line 3"},
		{with("0.25,0\n", "0.25,22\n"), " line 6: the quantile falls"},
		{with("100,1", "100,0.5"), " line 18: the cdf falls: 0.5 at 100 is below 0.6 at 10"},
		{with("high,0.7", "high,0.700001"), ` line 14: the pmf of target "peak", location "02" adds up to 1.000001`},
		{good(t, 15), ` line 14: the pmf of target "peak", location "02" lacks the required output_type_id high`},

		{good(t, 11, 12, 13), ` line 10: target "hosp", horizon "0", location "US" has 1 samples, and the hub wants at least 2`},
		{good(t, 12, 13) + "2025-01-04,hosp,0,US,2025-01-04,sample,s3,1\n", ` line 10: target "hosp", horizon "0", location "US" has 3 samples`},
		{with("s2,14", "s3,14"), ` line 13: the sample "s3" has no row for target "hosp", horizon "0"`},
		{replaced(t, good(t, 12, 13), "s2", "s222"), ` line 11: the sample's id "s222" has 4 characters`},
		{plus("hosp,0,US,2025-01-04,sample,NA,1"), " line 20: the sample has no output_type_id"},

		{good(t, 5, 6, 7), ` line 9: the hub also requires the quantile of target "hosp", horizon "1", location "US"`},
		{good(t, 14, 15), ` line 14: the hub also requires the pmf of target "peak", location "02"`},
		{replaced(t, good(t, 5, 6, 7, 8, 9, 10, 11, 12, 13), "US", "01"),
			` line 2: the hub also requires the quantile of target "hosp", horizon "0", location "US"`},
	} {
		t.Run(c.breach, func(t *testing.T) { assertBreaches(t, reportOn(t, smallHub(t), usualPath, c.content), c.breach) })
	}
}

func TestEveryBreachIsListedInOrder(t *testing.T) {
	content := strings.NewReplacer("0.75,20", "0.75,19", "low,0.3", "low,-0.3", "high,0.7", "high,1.3").Replace(good(t))

	assertBreaches(t, reportOn(t, smallHub(t), usualPath, content),
		" line 4: the quantile falls", " line 14: the value -0.3 is below the minimum, 0", " line 15: the value 1.3 is above the maximum, 1")
}

func TestTextFromAFileCannotSteerTheTerminal(t *testing.T) {
	lines := reportOn(t, smallHub(t), usualPath, replaced(t, good(t), "0.25,10", "0.25,\x1b[2J")).Lines("\x1b[1m")

	require.Len(t, lines, 1)
	assert.NotContains(t, lines[0], "\x1b")
}

func TestNameFolderAndRoundMustAgree(t *testing.T) {
	for name, breach := range map[string]string{
		"model-output/a-b/forecast.csv":                       ": the file's name must be ROUND-TEAM-MODEL.csv",
		"model-output/a-b/2025-01-05-a-b.csv":                 ": the file's name says 2025-01-05, which is no round of the hub; the nearest is 2025-01-04",
		"model-output/a-c/2025-01-04-a-b.csv":                 ": the file is in the wrong folder",
		"2025-01-04-a-b.csv":                                  ": the file is in the wrong folder",
		"model-output/ab/2025-01-04-ab.csv":                   `: in the file's name, "ab" is not TEAM-MODEL`,
		"model-output/a-b-c/2025-01-04-a-b-c.csv":             `: in the file's name, "a-b-c" is not TEAM-MODEL`,
		"model-output/a-b c/2025-01-04-a-b c.csv":             `: in the file's name, the model's name "b c" has characters`,
		"model-output/ninechars-b/2025-01-04-ninechars-b.csv": `: in the file's name, the team's name "ninechars" has 9 characters`,
		"model-output/a-b/2025-01-04-a-b.txt":                 ": the hub takes no .txt files",
		"model-output/a-b/2025-01-04-a-b.parquet":             ": the file's name ends in .parquet, but that is not what it holds",
	} {
		t.Run(name, func(t *testing.T) {
			// The rows are checked all the same.
			assertBreaches(t, reportOn(t, smallHub(t), name, good(t, 3)), breach, " line 2: the quantile of")
		})
	}

	hub := smallHub(t)
	assertBreaches(t, checkerOf(t, hub.Dir).File(filepath.Join(hub.Dir, usualPath)), ": there is no such file")

	hub.WriteFile(t, "model-output/a-b/2025-01-04-a-b.gz.parquet", "")
	assertBreaches(t, reportOn(t, hub, usualPath, good(t)), ": 2025-01-04-a-b.gz.parquet is of the same round")
}

func TestARoundMayHaveItsOwnFormats(t *testing.T) {
	hub := smallHub(t)
	edit(t, hub, tasksPath, `"model_tasks"`, `"file_format": ["parquet"], "model_tasks"`)

	assertBreaches(t, reportOn(t, hub, usualPath, good(t)), ": the hub takes no .csv files; it takes parquet")
}

func TestPlaceDeadlineAndMetadataAreOnlyRemarks(t *testing.T) {
	hub, elsewhere := smallHub(t), &fakehub.Hub{Dir: t.TempDir()}
	path := elsewhere.WriteFile(t, "2025-01-04-a-b.csv", good(t))
	checker := checkerOf(t, hub.Dir)

	checker.Today = data.NewDate(2025, 1, 2)
	report := checker.File(path)
	assertBreaches(t, report)
	assert.Regexp(t, `outside the hub.*also needs .*a-b\.yml.*deadline of round 2025-01-04 was 2025-01-01`, report.Remarks)

	checker.Today = data.NewDate(2025, 1, 1)
	hub.WriteFile(t, "model-metadata/a-b.yaml", "team_abbr: a\n")
	assert.Regexp(t, `a-b\.yaml does not pass yet[^.]*\.\]$`, checker.File(path).Remarks)

	hub.WriteFile(t, "model-metadata/a-b.yaml", "team_abbr: a\nmodel_abbr: b\n")
	assert.Empty(t, checker.File(hub.WriteFile(t, usualPath, good(t))).Remarks)

	assertBreaches(t, checker.File(elsewhere.WriteFile(t, "model-output/a-c/2025-01-04-a-b.csv", good(t))), ": the file is in the wrong folder")
}

func TestMetadataIsCheckedWithItsNameAndFolder(t *testing.T) {
	const content = "team_abbr: a\nmodel_abbr: b\n"

	assertBreaches(t, reportOn(t, smallHub(t), "model-metadata/a-b.yml", content))
	assertBreaches(t, reportOn(t, smallHub(t), "model-output/a-b.yml", content), ": the file is in the wrong folder")
	assertBreaches(t, reportOn(t, smallHub(t), "model-metadata/a.yml", content), ": in the file's name", ` line 2: model_abbr is "b"`)
}

func TestATaskMayBeLeftOutUnlessEachColumnHasRequiredValues(t *testing.T) {
	hub := smallHub(t)
	withoutPeak := good(t, 14, 15, 16, 17, 18, 19)

	report := reportOn(t, hub, usualPath, withoutPeak)
	assertBreaches(t, report)
	assert.Regexp(t, "has no peak", report.Remarks)

	edit(t, hub, tasksPath, `{"required": null, "optional": ["US", "01", "02"]}`, `{"required": ["US", "01"], "optional": null}`)
	assertBreaches(t, reportOn(t, hub, usualPath, withoutPeak),
		`: the hub also requires the pmf of target "peak", location "US"`, `: the hub also requires the pmf of target "peak", location "01"`)
}

func TestRequiredValuesOfSeveralColumnsCombine(t *testing.T) {
	hub := smallHub(t)
	edit(t, hub, tasksPath, `{"required": null, "optional": [0, 1]}`, `{"required": [1], "optional": [0]}`)
	const requires = ` line 2: the hub also requires the quantile of target "hosp", `

	assertBreaches(t, reportOn(t, hub, usualPath, replaced(t, good(t, 5, 6, 7, 8, 9, 10, 11, 12, 13), "US", "01")),
		requires+`horizon "1", location "01"`, requires+`horizon "0", location "US"`, requires+`horizon "1", location "US"`)
}

func TestOlderSchemasSayWhatIsRequiredInOtherWays(t *testing.T) {
	const task = `{"rounds": [{"round_id_from_variable": false, "round_id": "2025-01-04", "model_tasks": [{
		"task_ids": {"location": {"required": null, "optional": ["US"]}},
		"output_type": {"quantile": {"output_type_id": {"required": [0.5], "optional": [0.1, 0.9]}, "value": {"type": "double"}}, OTHER}}]}]}`

	for _, c := range []struct {
		other, rows string
		breaches    []string
	}{
		{`"mean": {"output_type_id": {"required": null, "optional": ["NA"]}}`, "US,quantile,0.1,-1\n", nil},
		{`"mean": {"output_type_id": {"required": ["NA"], "optional": null}}`, "US,mean,NA,1\n", nil},
		{`"mean": {"output_type_id": {"required": ["NA"], "optional": null}}`, "", []string{" line 2: the hub also requires the mean"}},
		{`"sample": {"output_type_id": {"required": [1, 2], "optional": [3]}}`, "US,sample,1,1\nUS,sample,4,1\n",
			[]string{` line 3: the sample of location "US" lacks the required output_type_id 2`, ` line 4: output_type_id "4"`}},
		{`"sample": {"output_type_id_params": {"is_required": true, "type": "integer"}}`, "", []string{" line 2: the hub also requires the sample"}},
		{`"sample": {"output_type_id_params": {"is_required": false, "type": "integer"}}`, "", nil},
		{`"sample": {"output_type_id_params": {"type": "integer"}}`, "US,sample,s1,1\n", []string{` line 3: the sample's id "s1" must be a whole`}},
		{`"cdf": {"output_type_id": {"optional": ["EW52", "EW01"]}}`, "US,cdf,EW01,0.2\nUS,cdf,EW52,0.3\n", []string{" line 3: the cdf falls"}},
	} {
		hub := smallHub(t)
		hub.WriteFile(t, tasksPath, replaced(t, task, "OTHER", c.other))

		content := "location,output_type,output_type_id,value\nUS,quantile,0.5,1\n" + c.rows
		assertBreaches(t, reportOn(t, hub, usualPath, content), c.breaches...)
	}
}

func TestTheHubsOwnFilesSayWhenAHorizonEnds(t *testing.T) {
	hub := smallHub(t)
	onlyMean := good(t, 5, 6, 7, 9, 10, 11, 12, 13)
	weekEarlier := replaced(t, onlyMean, "US,2025-01-04", "US,2024-12-28")
	wrongFour := func(says string) []string {
		return []string{" line 2: target_end_date is " + says, " line 3: ", " line 4: ", " line 5: "}
	}

	// A file is no example to itself.
	assertBreaches(t, reportOn(t, hub, usualPath, weekEarlier), wrongFour("2024-12-28, but counted from the round")...)

	hub.WriteFile(t, "model-output/Small-baseline/2025-01-04-Small-baseline.csv", weekEarlier)
	assertBreaches(t, reportOn(t, hub, usualPath, weekEarlier))
	assertBreaches(t, reportOn(t, hub, usualPath, onlyMean),
		wrongFour("2025-01-04, but by the hub's 2025-01-04-Small-baseline.csv horizon 0 ends on 2024-12-28")...)

	hub.WriteFile(t, furtherPath, `default: {validate_model_data: {dates: {fn: opt_check_tbl_horizon_timediff,
    args: {t0_colname: reference_date, t1_colname: target_end_date}}}}`)
	assertBreaches(t, reportOn(t, hub, usualPath, weekEarlier), wrongFour("2024-12-28, but by the hub's validations.yml")...)
}

func TestWithoutAnExampleRowsAreHeldAgainstEachOther(t *testing.T) {
	hub := fakehub.Usual()
	hub.HorizonZero = -10
	hub.Write(t)

	content := strings.Replace(hub.Rows(0, hub.Flat), ",0,2024-11-13,", ",0,2024-11-20,", 1)
	report := reportOn(t, hub, hub.FileName("a-b", 0), content)

	assertBreaches(t, report, " line 2: target_end_date is 2024-11-20, but by the other rows horizon 0 ends on 2024-11-13")
	assert.Regexp(t, "only held against each other", report.Remarks)
}

func TestHorizonsMayBeDaysOrMonths(t *testing.T) {
	for unit, c := range map[string]struct{ end, breach string }{
		"day":   {"2025-01-05", " line 5: target_end_date is 2025-01-11, but counted from the round, horizon 1 ends on 2025-01-05"},
		"month": {"2025-02-28", " line 5: target_end_date is 2025-01-11, but counted from the round, horizon 1 ends in February 2025"},
	} {
		hub := smallHub(t)
		edit(t, hub, tasksPath, `"week"`, `"`+unit+`"`)
		edit(t, hub, tasksPath, "2025-01-18", c.end)

		content := replaced(t, good(t), "2025-01-11", c.end)
		assertBreaches(t, reportOn(t, hub, usualPath, content))
		assertBreaches(t, reportOn(t, hub, usualPath, replaced(t, content, c.end+",quantile,0.75", "2025-01-11,quantile,0.75")), c.breach)
	}
}

func TestThePopulationBoundsTheTargetsThatTheHubNames(t *testing.T) {
	const hosp, peak = " line 5: the value 1000 is not below", " line 19: the value 5000 is not below"
	content := strings.NewReplacer("999.5", "1000", ",02,", ",01,").Replace(good(t))

	for targets, breaches := range map[string][]string{
		`!expr list(target = 'hosp')`:                             {hosp},
		`!expr list(target = c("hosp", "peak"))`:                  {hosp, peak},
		`!expr list(list(target = 'x'), list(target = 'peak'))`:   {peak},
		`!expr list(target = c('hosp', 'peak'), location = "01")`: {peak},
		`{target: peak}`:        {peak},
		`[{target: [x, hosp]}]`: {hosp},
		`null`:                  {hosp, peak},
	} {
		hub := smallHub(t)
		edit(t, hub, furtherPath, `!expr list(target = 'hosp')`, targets)
		assertBreaches(t, reportOn(t, hub, usualPath, content), breaches...)
	}

	for remark, change := range map[string][2]string{
		"are no plain list":                     {`list(target = 'hosp')`, "targets()"},
		"the clone lacks":                       {"args:", "args:\n        popn_file_path: absent.csv"},
		"lacks the column location or people":   {"args:", "args:\n        popn_col: people"},
		"checks that are not made here: custom": {"opt_check_tbl_counts_lt_popn", "custom"},
	} {
		hub := smallHub(t)
		edit(t, hub, furtherPath, change[0], change[1])

		report := reportOn(t, hub, usualPath, content)
		assertBreaches(t, report)
		assert.Regexp(t, remark, report.Remarks)
	}
}

func TestParquetIsCheckedByRow(t *testing.T) {
	type row struct {
		Round    int32   `parquet:"reference_date,date"`
		Target   string  `parquet:"target"`
		Horizon  *int32  `parquet:"horizon"`
		Location string  `parquet:"location"`
		End      *string `parquet:"target_end_date"`
		Kind     string  `parquet:"output_type"`
		ID       string  `parquet:"output_type_id"`
		Value    float64 `parquet:"value"`
	}
	const january4 = 20092 // days since 1970

	hub := smallHub(t)
	path := hub.WriteFile(t, "model-output/a-b/2025-01-04-a-b.snappy.parquet", "")
	rows := []row{{january4, "peak", nil, "01", nil, "pmf", "low", 0.25}, {january4, "peak", nil, "01", nil, "pmf", "high", 0.75}}

	require.NoError(t, parquet.WriteFile(path, rows))
	assertBreaches(t, checkerOf(t, hub.Dir).File(path))

	require.NoError(t, parquet.WriteFile(path, append(rows, rows[0])))
	assertBreaches(t, checkerOf(t, hub.Dir).File(path), " row 3: the row is a duplicate of row 1")
}

func TestTheHubsOwnBaselinesPass(t *testing.T) {
	for hub, baseline := range map[string]string{
		"flusight":  "FluSight-baseline",
		"covid":     "CovidHub-baseline",
		"metrocast": "epiENGAGE-baseline",
		"respicast": "respicast-quantileBaseline",
	} {
		folder := realdata.Path(t, "clones/"+hub)
		checker := checkerOf(t, folder)

		files, err := filepath.Glob(filepath.Join(folder, "model-output", baseline, "*"))
		require.NoError(t, err)
		require.NotEmpty(t, files)

		for _, file := range files {
			assert.Empty(t, checker.File(file).Lines(file))
		}
	}
}
