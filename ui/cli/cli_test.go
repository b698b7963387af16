package cli_test

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/realdata"
	"epicovda/model"
	"epicovda/ui/cli"
)

// TestMain keeps the user's own downloads and locale out of the tests.
func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "epicovda")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(home)

	environment := map[string]string{
		"HOME":           home,
		"XDG_CACHE_HOME": home,
		"LocalAppData":   home,
		"LC_ALL":         "C.UTF-8",
		"TERM":           "xterm",
	}
	for name, value := range environment {
		if err := os.Setenv(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// call runs the words of a command line, and then further arguments as they are.
func call(line string, more ...string) (stdout, stderr string, code int) {
	var out, notes strings.Builder
	args := append(strings.Fields(line), more...)
	code = cli.Run(context.Background(), args, strings.NewReader(""), &out, &notes)
	return out.String(), notes.String(), code
}

func run(t *testing.T, line string, more ...string) string {
	t.Helper()
	stdout, stderr, code := call(line, more...)
	require.Zero(t, code, "%s %q: %s", line, more, stderr)
	require.NotRegexp(t, `NaN|Inf\b|%!|\x1b`, stdout)
	return stdout
}

// record is a row of a CSV file, by column.
type record map[string]string

func (r record) number(t *testing.T, column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	require.NoError(t, err, "%s of %v", column, r)
	return value
}

func records(t *testing.T, text string, separator rune) (all []record) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = separator
	rows, err := reader.ReadAll()
	require.NoError(t, err)

	for _, row := range rows[1:] {
		r := record{}
		for i, column := range rows[0] {
			r[column] = row[i]
		}
		all = append(all, r)
	}
	return all
}

func contentOf(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func fileWith(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestFailuresHaveTheirCodeAndSayWhatToChange(t *testing.T) {
	for _, c := range []struct {
		line, says string
		code       int
	}{
		{"forcast", `did you mean "forecast"`, 2},
		{"xyzzy", `there is no command or file "xyzzy"`, 2},
		{"forecast --nonsense", "unknown flag", 2},
		{"forecast --format xml", "table, csv, json, hub, hubverse", 2},
		{"forecast --date 14.6.2020", "YYYY-MM-DD", 2},
		{"forecast --date 2020-06-14", "pick a date from 2031-03-02", 2},
		{"forecast --location Fenick", `the nearest is "Fennick"`, 2},
		{"forecast --preset best", "paper, fast, blend", 2},
		{"forecast --set windos=3", `did you mean "windows"`, 2},
		{"forecast --set members=1000000", "from 1 to 2000", 2},
		{"forecast --set members", "KEY=VALUE", 2},
		{"forecast --seed x", "seed takes", 2},
		{"forecast --counts some", "cumulative or incident", 2},
		{"forecast --theme pink", "dark, light", 2},
		{"backtest --from 2031-08-01 --to 2031-06-01", "swap them", 2},
		{"score", "at least 1 arg", 2},
		{"fit", "--location", 2},
		{"tune --budget 0", "--budget takes", 2},
		{"plot", "forecast, icc", 2},
		{"plot icc --size 0x0", "--size takes", 2},
		{"plot icc --show all", "members, outbreak, epigro", 2},
		{"plot icc -o figure.gif", ".png", 2},
		{"plot learn --lesson 9", "from 1 to 8", 2},
		{"learn nine", "from 1 to 8", 2},
		{"data", "show, export", 2},
		{"absent.csv", "cannot open absent.csv", 1},
		{"forecast --data nyt", "epicovda data fetch nyt", 1},
		{"forecast --config absent.toml", "absent.toml", 1},
		{"forecast --date 2031-03-04", "needs 7 days", 1},
		{"forecast --format hub", "US states", 1},
		{"config -o absent/folder.toml", "cannot write", 1},
		{"tune --from 2031-06-01 --to 2031-06-20", "widen --from and --to", 1},
	} {
		stdout, stderr, code := call(c.line)
		assert.Equal(t, c.code, code, c.line)
		assert.Contains(t, stderr, c.says, c.line)
		assert.Empty(t, stdout, c.line)
	}
}

func TestAnUnknownDownloadIsAWrongCall(t *testing.T) {
	mirror := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		t.Errorf("asked for %s", r.URL)
	}))
	defer mirror.Close()

	stdout, stderr, code := call("data fetch moon --from", mirror.URL)
	assert.Equal(t, 2, code)
	assert.Contains(t, stderr, "paper, ctp")
	assert.Empty(t, stdout)
}

// asUTF16 encodes ASCII text as Windows programs save it: a byte order mark, then two bytes a letter.
func asUTF16(text string) string {
	return "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
}

func TestSettingsApplyInOrder(t *testing.T) {
	config := fileWith(t, "mine.toml", asUTF16("members = 7\r\nnoise = 2\r\n"))
	got := run(t, "config --set noise=3 --seed 9 --preset blend --config", config)

	for _, line := range []string{`deaths = "kernel"`, "members = 7", "noise = 3", "seed = 9"} {
		assert.Contains(t, got, "\n"+line+"\n")
	}
	assert.Equal(t, got, run(t, "config --config", fileWith(t, "saved.toml", got)))
}

func TestTheFormatsKeepTheirColumns(t *testing.T) {
	for _, c := range []struct{ line, header string }{
		{
			"forecast --format csv",
			"location,forecast_date,target,horizon,target_end_date,quantile_level,value\n",
		},
		{
			"backtest --from 2031-09-01 --format csv",
			"model,target,horizon,n,mae,medae,interval_score,wis,coverage_50,coverage_95,",
		},
		{
			"data export",
			"location,name,date,cases,deaths,population\n",
		},
		{
			"forecast --format hubverse --date 2031-06-01",
			"reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n",
		},
	} {
		assert.True(t, strings.HasPrefix(run(t, c.line), c.header), c.line)
	}

	for line, keys := range map[string]string{
		"fit --location fennick":          "beta gamma r0 n n_low n_high",
		"priors":                          "mean covariance r0 locations",
		"forecast":                        "forecasts missing",
		"tune --budget 2 --set members=4": "tuned held_out verdict",
		"data show":                       "notes locations oddities",
	} {
		var got map[string]json.RawMessage
		require.NoError(t, json.Unmarshal([]byte(run(t, line+" --format json")), &got), line)
		for key := range strings.FieldsSeq(keys) {
			assert.Contains(t, got, key, line)
		}
	}
}

// The rows of a table of scores: a target has one for each week and one for all, and a model has four targets.
const (
	rowsPerTarget = model.Horizons + 1
	rowsPerModel  = 4 * rowsPerTarget
)

func TestSavedForecastsScoreAsTheirBacktest(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "fast.csv")
	direct := records(t, run(t, "backtest --from 2031-08-01 --format csv --save", saved), ',')
	again := records(t, run(t, "score --format csv", saved), ',')
	require.Len(t, again, rowsPerModel)

	for i := range again {
		again[i]["relative_wis"] = direct[i]["relative_wis"] // the file holds no baseline
		assert.Empty(t, again[i]["baseline"])
		again[i]["baseline"] = "baseline"
	}
	assert.Equal(t, direct[:rowsPerModel], again)

	last := direct[2*rowsPerModel-1]
	assert.Equal(t, "baseline", last["model"])
	assert.Equal(t, "all", last["horizon"])
	assert.Equal(t, "1", last["relative_wis"])
}

func TestTunedSettingsCanBeUsed(t *testing.T) {
	best := filepath.Join(t.TempDir(), "best.toml")
	printed := run(t, "tune --set members=4 --set anchored=0 --vary anchored --target cases --budget 3 -o", best)

	assert.Regexp(t, `(?s)tuned .*held out .*Best: anchored=0\.\d`, printed)
	assert.Regexp(t, `\nanchored = 0\.\d\n`, run(t, "config --config", best))
}

func TestAnEstimatedPriorIsWarnedOfOnlyBeforeItsLastDay(t *testing.T) {
	const warning = "The prior was estimated on data up to 2031-05-01"
	prior := filepath.Join(t.TempDir(), "prior.toml")
	run(t, "priors --until 2031-05-01 -o", prior)

	_, notes, _ := call("forecast --date 2031-04-20 --config", prior)
	assert.Contains(t, notes, warning)

	_, notes, code := call("forecast --date 2031-05-01 --config", prior)
	assert.Zero(t, code)
	assert.NotContains(t, notes, warning)
}

func TestTheCheckOfOnePlaceFitsOneScreen(t *testing.T) {
	for place, says := range map[string]string{
		"Eastwold --date 2031-07-20": "backlog in cases",
		"Larkspur --date 2031-06-15": "correction",
		"all":                        "Nothing odd",
		"Fennick --date 2031-03-12":  "No earlier forecast",
	} {
		got := run(t, "forecast --location "+place)
		assert.Regexp(t, `(?s)simulated.*median.*week ending.*95% interval.*baseline`, got)
		assert.Contains(t, got, says)
		requireWithin(t, got, 80, 23)
	}
}

func TestEveryHelpHasExamples(t *testing.T) {
	for _, command := range []string{
		"", "forecast", "backtest", "score", "fit", "priors", "tune", "plot", "learn", "config",
		"data", "data show", "data export", "data fetch", "data list", "completion",
	} {
		assert.Regexp(t, `Examples:\n.*epicovda`, run(t, command+" --help"))
	}

	assert.Contains(t, run(t, "--version"), "epicovda version ")
	assert.Contains(t, run(t, ""), "simulated")
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"forecast --location fen": "Fennick",
		"tune --set anch":         "anchored=",
		"--preset b":              "blend",
		"plot cal":                "calibration",
	} {
		assert.Contains(t, run(t, "__complete "+line), want)
	}
}

func TestEveryExpectedCountIsExportedAndEveryFileForecast(t *testing.T) {
	exported := map[string][]record{}
	for _, want := range records(t, contentOf(t, realdata.Path(t, "formats/EXPECTED.tsv")), '\t') {
		files := want["files"]
		if exported[files] == nil {
			exported[files] = exportAndForecast(t, files)
		}

		day := want["date"]
		if strings.HasPrefix(files, "dengue/") {
			// The table gives these weeks by their first day, as the files do.
			first, err := time.Parse(time.DateOnly, day)
			require.NoError(t, err)
			day = first.AddDate(0, 0, 6).Format(time.DateOnly)
		}

		var got []string
		for _, r := range exported[files] {
			place := want["location"]
			isPlace := place == "" || r["name"] == place || r["location"] == place
			if isPlace && r["date"] == day {
				got = append(got, r["cases"], r["deaths"])
			}
		}
		assert.Equal(t, []string{want["cases"], want["deaths"]}, got, "%v", want)
	}
}

// exportAndForecast checks that files, joined by +, read back from their export and can be forecast.
// It returns the export.
func exportAndForecast(t *testing.T, files string) []record {
	var flags []string
	for file := range strings.SplitSeq(files, "+") {
		flags = append(flags, "--data", realdata.Path(t, "formats/"+file))
	}

	clean := run(t, "data export", flags...)
	assert.Equal(t, clean, run(t, "data export", fileWith(t, "clean.csv", clean)), "%s reads back", files)

	const leastRows = 2 * model.Horizons * levelCount // one place's cumulative and weekly counts
	for _, preset := range []string{"fast", "blend"} {
		forecast := run(t, "forecast --format csv --preset "+preset, flags...)
		assert.Greater(t, strings.Count(forecast, "\n"), leastRows, files)
	}
	return records(t, clean, ',')
}

func TestAFaultyTotalIsWarnedOf(t *testing.T) {
	for _, command := range []string{"forecast", "backtest --from 2020-09-13 --to 2020-09-13"} {
		_, notes, code := call(command, "--data", realdata.Path(t, "paper/jhu"))
		assert.Zero(t, code)
		assert.Contains(t, notes, "its parts add up to", command)
	}
}
