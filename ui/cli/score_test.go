package cli_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/fakehub"
	"epicovda/internal/testkit/realdata"
)

const (
	fluHosp      = "wk inc flu hosp"
	roundColumns = "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n"

	// Against 100, the quartiles 80, 90 and 120 have a WIS of (10/2 + 40/4) / 1.5.
	quartiles    = "0.25=80 0.5=90 0.75=120"
	quartilesWIS = 10.0
)

// firstRound is also the first week of the truth.
var firstRound = data.NewDate(2024, 12, 14)

// scoreFolder holds a test's files.
type scoreFolder struct {
	t   *testing.T
	dir string
}

func newScoreFolder(t *testing.T) scoreFolder { return scoreFolder{t, t.TempDir()} }

func (f scoreFolder) file(name, text string) string {
	path := filepath.Join(f.dir, name)
	require.NoError(f.t, os.MkdirAll(filepath.Dir(path), 0o755))
	require.NoError(f.t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// truth writes 12 weeks of Alabama. The first two have the value 100, in the last of some columns.
func (f scoreFolder) truth(name, columns, cells string) string {
	text := "date,location," + columns + "\n"
	for week, value := range []int{100, 100, 60, 90, 40, 70, 30, 80, 50, 90, 40, 60} {
		text += fmt.Sprintf("%s,Alabama,%s%d\n", firstRound+data.Date(7*week), cells, value)
	}
	return f.file(name, text)
}

func (f scoreFolder) fluTruth() string { return f.truth("truth.csv", "flu admissions", "") }

func (f scoreFolder) model(name string, rows ...string) string {
	return f.file("output/2024-12-14-"+name+".csv", roundColumns+strings.Join(rows, ""))
}

func (f scoreFolder) output() string { return filepath.Join(f.dir, "output") }

// forecastRows spells a forecast of the first round, from pairs of LEVEL=VALUE.
func forecastRows(target, place string, horizon int, quantiles string) (rows string) {
	for pair := range strings.FieldsSeq(quantiles) {
		rows += fmt.Sprintf("%s,%s,%d,%s,%s,quantile,%s\n",
			firstRound, target, horizon, firstRound+data.Date(7*horizon), place, strings.Replace(pair, "=", ",", 1))
	}
	return rows
}

var fluWeek1 = forecastRows(fluHosp, "01", 0, quartiles)

// scoreAll returns each model's row of all horizons, and the notes.
func scoreAll(t *testing.T, forecasts, truth string, more ...string) (rows map[string]record, notes string) {
	t.Helper()
	stdout, notes, code := call("score --raw --format csv", append(more, forecasts, "--truth", truth)...)
	require.Zero(t, code, notes)

	rows = map[string]record{}
	for _, row := range records(t, stdout, ',') {
		if row["horizon"] == "all" {
			rows[row["model"]] = row
		}
	}
	return rows, notes
}

func refusal(t *testing.T, line string, more ...string) string {
	t.Helper()
	stdout, stderr, code := call(line, more...)
	require.NotZero(t, code, stdout)
	assert.Empty(t, stdout)
	return stderr
}

func TestOddFilesScoreAsThePlainOneAndSayWhy(t *testing.T) {
	for name, c := range map[string]struct{ more, note string }{
		"plain":         {"", ""},
		"twice":         {forecastRows(fluHosp, "1", 0, quartiles), "3 rows say again"},
		"by name":       {forecastRows(fluHosp, "Alabama", 0, quartiles), "3 rows say again"},
		"past":          {forecastRows(fluHosp, "01", -1, quartiles), "3 rows about weeks before their round's first"},
		"lopsided":      {forecastRows(fluHosp, "01", 0, "0.1=5"), "1 of 1 forecasts have levels without a partner"},
		"a lone median": {forecastRows(fluHosp, "01", 1, "0.5=5"), "1 of 2 forecasts have a median and no interval"},
		"no median":     {forecastRows(fluHosp, "01", 1, "0.25=5 0.75=6"), "1 of 2 forecasts have no median"},
		"two diseases":  {forecastRows("wk inc rsv hosp", "01", 0, "0.5=x"), "is about rsv, but truth.csv holds flu"},
		"a share":       {forecastRows("wk inc flu prop ed visits", "01", 0, "0.5=x"), "in shares, but truth.csv holds counts"},
		"a peak":        {forecastRows("peak inc flu hosp", "01", 0, "0.5=x"), "1 rows that are no weekly quantiles"},
	} {
		f := newScoreFolder(t)
		rows, notes := scoreAll(t, f.model("a-b", fluWeek1, c.more), f.fluTruth())

		assert.Equal(t, "1", rows["a-b"]["n"], name)
		assert.Equal(t, quartilesWIS, rows["a-b"].number(t, "wis"), name)
		assert.Contains(t, notes, c.note, name)
		assert.Equal(t, min(len(c.note), 1), strings.Count(notes, "\n"), notes)
	}
}

func TestMediansAloneGetNoWIS(t *testing.T) {
	f := newScoreFolder(t)
	f.model("hub-baseline", fluWeek1)
	f.model("a-point", forecastRows(fluHosp, "01", 0, "0.5=93"))

	rows, _ := scoreAll(t, f.output(), f.fluTruth())
	assert.Equal(t, "7", rows["a-point"]["mae"])
	for _, column := range []string{"wis", "log_wis", "relative_wis", "dispersion"} {
		assert.Empty(t, rows["a-point"][column], column)
	}

	noMedian := f.model("a-band", forecastRows(fluHosp, "01", 0, "0.25=5 0.75=6"))
	assert.Contains(t, refusal(t, "score", noMedian, "--truth", f.fluTruth()), "no forecast has a median")
}

func TestFewerIntervalsThanTheOthersAreNamed(t *testing.T) {
	f := newScoreFolder(t)
	f.model("a-few", fluWeek1)
	f.model("a-many", fluWeek1, forecastRows(fluHosp, "01", 0, "0.1=50 0.9=150"))

	_, notes := scoreAll(t, f.output(), f.fluTruth())
	assert.Contains(t, notes, "a-few (1) have fewer than the others' 2 intervals")
}

func TestForecastsOfSomethingElseAreRefused(t *testing.T) {
	for _, c := range []struct {
		target, file, columns, cells, want string
		canVouch                           bool
	}{
		{fluHosp, "t.csv", "covid admissions", "", "is about flu, but t.csv holds covid", false},
		{fluHosp, "t.csv", "target,value", "wk inc rsv hosp,", "is about flu, but t.csv holds rsv", false},
		{fluHosp, "t.csv", "flu percent", "", "is in counts, but t.csv holds percentages", false},
		{"wk inc flu prop ed visits", "t.csv", "flu admissions", "", "is in shares, but t.csv holds counts", false},
		{"rate", "t.csv", "new cases", "", "is in rates, but t.csv holds counts", false},
		{fluHosp, "t.csv", "new flu cases", "", "is about admissions, but t.csv holds cases", true},
		{"wk inc flu case", "t.csv", "admissions", "", "is about cases, but t.csv holds admissions", true},
		{"ILI ED visits", "t.csv", "admissions", "", "is about visits, but t.csv holds admissions", true},
		{fluHosp, "covid.csv", "admissions", "", "is about flu, but covid.csv is named for covid", true},
		{fluHosp, "new-cases.csv", "value", "", "is about admissions, but new-cases.csv is named for cases", true},
	} {
		f := newScoreFolder(t)
		forecasts := f.model("a-b", forecastRows(c.target, "01", 0, quartiles))
		truth := f.truth(c.file, c.columns, c.cells)

		assert.Contains(t, refusal(t, "score", forecasts, "--truth", truth), c.want)
		assert.Contains(t, refusal(t, "plot forecast --compare", forecasts, "--data", truth), c.want)

		_, notes, code := call("score --format csv", forecasts, "--truth", truth, "--target-name", c.target)
		assert.Equal(t, c.canVouch, code == 0, notes)
		assert.Contains(t, notes, c.want)
	}
}

func TestWhatMayBeSomethingElseIsInDoubt(t *testing.T) {
	for _, c := range []struct{ target, quantiles, column, want string }{
		{fluHosp, quartiles, "admissions", "names no disease"},
		{"wk inc hosp", quartiles, "weekly value", "does not say what it counts"},
		{"wk inc case", quartiles, "admissions", "is about cases, but t.csv holds admissions"},
		{"inc_case", "0.25=900 0.5=1200 0.75=1300", "admissions", "are about 12 times the values"},
		{"rate", "0.25=0.8 0.5=0.9 0.75=1", "percent", "are about 0.009 times the values"},
	} {
		f := newScoreFolder(t)
		forecasts := f.model("a-b", forecastRows(c.target, "01", 0, c.quantiles))
		truth := f.truth("t.csv", c.column, "")

		_, notes := scoreAll(t, forecasts, truth)
		assert.Regexp(t, "In doubt: .*"+c.want, notes)

		picture := filepath.Join(f.dir, "numbers.csv")
		_, notes, code := call("plot forecast --compare", forecasts, "--data", truth, "-o", picture)
		assert.Zero(t, code, notes)
		assert.Regexp(t, "In doubt: .*"+c.want, notes)
	}
}

func TestATruthOfAnotherDiseaseThanTheDataIsRefused(t *testing.T) {
	f := newScoreFolder(t)
	forecasts := f.model("a-b", forecastRows("inc_case", "01", 0, quartiles))

	stderr := refusal(t, "score", forecasts, "--data", f.fluTruth(), "--truth", f.truth("t.csv", "rsv admissions", ""))
	assert.Contains(t, stderr, "truth.csv holds flu, but t.csv holds rsv")

	_, notes := scoreAll(t, forecasts, f.truth("t.csv", "new flu cases", ""), "--data", f.fluTruth())
	assert.Contains(t, notes, "In doubt: truth.csv holds admissions, but t.csv holds cases")
}

func TestSeveralTargetsAreAskedAbout(t *testing.T) {
	covid := forecastRows("wk inc covid hosp", "01", 0, "0.25=70 0.5=70 0.75=70")

	for name, write := range map[string]func(scoreFolder){
		"in one file":   func(f scoreFolder) { f.model("a-b", fluWeek1, covid) },
		"in two files":  func(f scoreFolder) { f.model("a-b", fluWeek1); f.model("a-b.gz", covid) },
		"in two models": func(f scoreFolder) { f.model("a-b", fluWeek1); f.model("c-d", covid) },
	} {
		f := newScoreFolder(t)
		write(f)
		truth := f.truth("t.csv", "admissions", "")

		stderr := refusal(t, "score", f.output(), "--truth", truth)
		assert.Contains(t, stderr, "pass --target-name 'wk inc flu hosp' or 'wk inc covid hosp'", name)

		rows, notes := scoreAll(t, f.output(), truth, "--target-name", "WK INC FLU HOSP")
		assert.Len(t, rows, 1, name)
		assert.Equal(t, quartilesWIS, rows["a-b"].number(t, "wis"), name)
		assert.NotContains(t, notes, "In doubt", name)
	}
}

func TestATargetNameKeepsOurOwnForecastsAndPicksTheTruth(t *testing.T) {
	f := newScoreFolder(t)
	f.model("a-b", fluWeek1)
	f.model("ours", forecastRows("inc_case", "01", 0, quartiles), forecastRows("inc_death", "01", 0, quartiles))

	flu, err := os.ReadFile(f.truth("t.csv", "target,value", fluHosp+","))
	require.NoError(t, err)
	truth := f.file("t.csv", string(flu)+"2024-12-14,Alabama,wk inc rsv hosp,7\n")

	rows, _ := scoreAll(t, f.output(), truth, "--target-name", fluHosp)
	assert.Equal(t, quartilesWIS, rows["a-b"].number(t, "wis"))
	assert.Equal(t, quartilesWIS, rows["ours"].number(t, "wis"))
}

// Against 100, quartiles that are all 100 + x have a WIS of x.
func missBy(x, horizon int) string {
	return forecastRows(fluHosp, "01", horizon, fmt.Sprintf("0.25=%d 0.5=%[1]d 0.75=%[1]d", 100+x))
}

func TestWISIsRelativeToTheHubsOwnBaseline(t *testing.T) {
	f := newScoreFolder(t)
	f.model("Ash-climate_baseline", missBy(8, 0))
	f.model("Hub-baseline", missBy(4, 0))
	f.model("Hub-ensemble", missBy(2, 0))

	rows, _ := scoreAll(t, f.output(), f.fluTruth())
	assert.Equal(t, "Hub-baseline", rows["Hub-ensemble"]["baseline"])
	assert.Equal(t, 0.5, rows["Hub-ensemble"].number(t, "relative_wis"))

	rows, _ = scoreAll(t, f.output(), f.fluTruth(), "--baseline", "ash-climate_baseline")
	assert.Equal(t, "Ash-climate_baseline", rows["Hub-ensemble"]["baseline"])
	assert.Equal(t, 0.25, rows["Hub-ensemble"].number(t, "relative_wis"))

	assert.Contains(t, run(t, "score --format json", f.output(), "--truth", f.fluTruth()), `"baseline": "Hub-baseline"`)
	assert.Contains(t, refusal(t, "score --baseline x", f.output(), "--truth", f.fluTruth()), "use one of Ash-climate")
}

func TestATeamsModelDoesNotStandInForTheBaselineOfAClone(t *testing.T) {
	h := fakehub.Usual().Write(t)
	for _, name := range []string{"Ash-climate_baseline", "Hub-baseline", "Hub-ensemble"} {
		h.AddModel(t, name, h.Flat)
	}

	folderOf := func(model string) string { return filepath.Join(h.Dir, "model-output", model) }
	truth := filepath.Join(h.Dir, "target-data", "time-series.csv")

	rows, _ := scoreAll(t, folderOf("Ash-climate_baseline"), truth, folderOf("Hub-ensemble"))
	require.Len(t, rows, 2)
	assert.Empty(t, rows["Hub-ensemble"]["baseline"])
}

func TestScoresOverOtherForecastsAreMarked(t *testing.T) {
	f := newScoreFolder(t)
	f.model("a-both", missBy(6, 0), missBy(0, 1))
	f.model("hub-baseline", missBy(4, 0))

	rows, notes := scoreAll(t, f.output(), f.fluTruth())
	assert.Equal(t, 3.0, rows["a-both"].number(t, "wis"))
	assert.Equal(t, 1.5, rows["a-both"].number(t, "relative_wis"))
	assert.Equal(t, "1", rows["a-both"]["n_shared"])
	assert.Contains(t, notes, "did not make the same forecasts")

	table := run(t, "score", f.output(), "--truth", f.fluTruth())
	assert.Contains(t, table, "* includes forecasts that another model lacks")
	assert.Regexp(t, `all +\*2 `, table)
	assert.Equal(t, 2, strings.Count(table, "*"), "the legend, and that one row")

	f.model("hub-baseline", missBy(4, 0), missBy(4, 1))
	assert.NotContains(t, run(t, "score", f.output(), "--truth", f.fluTruth()), "*")
}

func TestABrokenFileIsSkippedOnlyWithinAFolder(t *testing.T) {
	week2 := forecastRows(fluHosp, "01", 1, quartiles)

	for want, text := range map[string]string{
		"line 5":                   roundColumns + week2 + forecastRows(fluHosp, "01", 2, "0.5=many"),
		"is empty":                 "",
		"needs a column":           "version,oid\n1,2\n",
		"target_end_date is":       roundColumns + strings.ReplaceAll(week2, "12-21", "12-28"),
		"but 90 in another file":   roundColumns + week2 + forecastRows(fluHosp, "AL", 0, "0.5=91"),
		"given twice, as 90 and 9": roundColumns + week2 + forecastRows(fluHosp, "1", 1, "0.5=9"),
	} {
		f := newScoreFolder(t)
		sound := f.model("a-b", fluWeek1)
		broken := f.file("output/2024-12-21-a-b.csv", text)

		rows, notes := scoreAll(t, f.output(), f.fluTruth())
		assert.Equal(t, "1", rows["a-b"]["n"], "none of its rows count")
		assert.Regexp(t, "^Skipped a file: .*2024-12-21-a-b.csv.*"+want, notes)

		assert.Regexp(t, "^epicovda: .*"+want, refusal(t, "score", sound, broken, "--truth", f.fluTruth()))
	}

	f := newScoreFolder(t)
	f.file("output/2024-12-21-a-b.csv", "")
	assert.Regexp(t, `(?s)is empty.*no forecast file in the folder`, refusal(t, "score", f.output(), "--truth", f.fluTruth()))
}

func TestScoresAreTheSameOnAnyNumberOfCores(t *testing.T) {
	h := fakehub.Usual().Write(t)
	for m := range 9 { // 72 files, which are several batches
		h.AddModel(t, fmt.Sprint("team-", m), func(round, place, week int, level float64) float64 {
			if (round+week)%9 == m {
				return math.NaN()
			}
			return h.Flat(round, place, week, level) * (1 + float64(m)/7)
		})
	}
	h.WriteFile(t, h.FileName("team-2", 3), "")
	h.WriteFile(t, h.FileName("team-7", 1), "")

	on := func(cores int) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))

		stdout, stderr, code := call("score --format json", filepath.Join(h.Dir, "model-output"),
			"--truth", filepath.Join(h.Dir, "target-data", "time-series.csv"))
		require.Zero(t, code, stderr)
		require.Contains(t, stdout, "team-8")
		return stdout + stderr
	}
	assert.Equal(t, on(1), on(8))
}

func TestTheFilesThatWentWrong(t *testing.T) {
	folder := realdata.Path(t, "cases/forecasts")
	truth := filepath.Join(folder, "truth-admissions.csv")

	rows, notes := scoreAll(t, folder, truth, "--target-name", fluHosp)
	for _, name := range []string{"ok", "twice", "origindate", "hminus1", "threediseases"} {
		assert.Equal(t, "12", rows["made-"+name]["n"], name)
		assert.InDelta(t, 43.121, rows["made-"+name].number(t, "wis"), 0.0005, name)
	}
	assert.Empty(t, rows["made-medianonly"]["wis"])
	assert.Regexp(t, `(?s)asym: .*without a partner.*nomedian: .*no median.*baddate.csv line 2`, notes)

	for _, name := range []string{"2024-12-14-made-threediseases.csv", "2022-01-10-made-caseandhosp.csv"} {
		assert.Contains(t, refusal(t, "score", filepath.Join(folder, name), "--truth", truth), "pass --target-name")
	}
}

// The answers are twice the mean pinball loss, from a script that joins the hubs' files on place and end date.
func TestOtherHubsScoreAsByHand(t *testing.T) {
	for _, c := range []struct {
		hub, truth, target, model, n string
		wis                          float64
	}{
		{"respicast", "latest-ILI_incidence.csv", "ILI incidence", "respicast-hubEnsemble", "290", 427.20976},
		{"respicast", "latest-ARI_incidence.csv", "ARI incidence", "respicast-quantileBaseline", "223", 763.84113},
		{"metrocast", "time-series.csv", "ILI ED visits", "epiENGAGE-baseline", "90", 236.39660},
		{"metrocast", "time-series.csv", "Flu ED visits pct", "epiENGAGE-ensemble_mean", "25", 0.35224},
	} {
		hub := realdata.Path(t, "clones/"+c.hub)
		rows, _ := scoreAll(t, filepath.Join(hub, "model-output"), filepath.Join(hub, "target-data", c.truth),
			"--target-name", c.target)

		assert.Equal(t, c.n, rows[c.model]["n"], c.target)
		assert.InDelta(t, c.wis, rows[c.model].number(t, "wis"), 1e-5, c.target)
	}
}
