package cli_test

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/realdata"
)

// question matches a refusal that names the flag which settles it.
var question = regexp.MustCompile(`pass --[a-z-]+ `)

// expectation is a row of an EXPECTED.tsv, with the arguments that open its file.
type expectation struct {
	record
	input []string
}

func TestEveryFileThatWentWrongIsReadRight(t *testing.T) {
	checks := map[string]func(*testing.T, expectation){
		"total":        checkTotal,
		"total-or-ask": checkTotalOrQuestion,
		"level":        checkLevel,
		"rate":         checkRate,
		"warns":        checkWarns,
		"quiet":        checkQuiet,
		"not-a-state":  checkNotAState,
	}

	for _, folder := range []string{"cases", "today"} {
		for _, want := range expectations(t, folder) {
			t.Run(want.record["file"], func(t *testing.T) {
				require.Contains(t, checks, want.record["check"])
				checks[want.record["check"]](t, want)
			})
		}
	}
}

func expectations(t *testing.T, folder string) (all []expectation) {
	lines := strings.Split(strings.TrimSpace(contentOf(t, realdata.Path(t, folder+"/EXPECTED.tsv"))), "\n")
	header := strings.Split(lines[0], "\t")

	for _, line := range lines[1:] {
		want := expectation{record: record{}}
		for i, cell := range strings.Split(line, "\t") {
			want.record[header[i]] = cell
		}

		words := csv.NewReader(strings.NewReader("--data " + want.record["flags"]))
		words.Comma = ' '
		flags, err := words.Read()
		require.NoError(t, err)

		want.input = slices.Insert(flags, 1, realdata.Path(t, folder+"/"+want.record["file"]))
		want.input = slices.DeleteFunc(want.input, func(word string) bool { return word == "" })
		all = append(all, want)
	}

	return all
}

// rowsAtPlace runs a command that writes CSV, and returns the rows of the expected place.
func (e expectation) rowsAtPlace(t *testing.T, command string) []record {
	place := e.record["location"]
	rows := slices.DeleteFunc(records(t, run(t, command, e.input...), ','), func(r record) bool {
		return place != "" && r["location"] != place && r["name"] != place
	})
	require.NotEmpty(t, rows)

	return rows
}

func (e expectation) median(t *testing.T, command, target, horizon string) float64 {
	rows := slices.DeleteFunc(e.rowsAtPlace(t, command+" --format csv"), func(r record) bool {
		return r["target"] != target || r["horizon"] != horizon || r["quantile_level"] != "0.5"
	})
	require.Len(t, rows, 1)

	return rows[0].number(t, "value")
}

func checkTotal(t *testing.T, want expectation) {
	rows := slices.DeleteFunc(want.rowsAtPlace(t, "data export"), func(r record) bool {
		return r["date"] != want.record["date"]
	})
	require.Len(t, rows, 1)

	for _, measure := range []string{"cases", "deaths"} {
		if want.record[measure] != "" {
			assert.Equal(t, want.record[measure], rows[0][measure], measure)
		}
	}
}

func checkTotalOrQuestion(t *testing.T, want expectation) {
	_, refusal, code := call("data export", want.input...)
	if code == 0 {
		checkTotal(t, want)
	} else {
		assert.Regexp(t, question, refusal)
	}
}

func checkLevel(t *testing.T, want expectation) {
	measure, target := "cases", "inc_case"
	if want.record["deaths"] != "" {
		measure, target = "deaths", "inc_death"
	}

	assert.InEpsilon(t, want.number(t, measure), want.median(t, "forecast --preset blend", target, "2"), 0.3)
}

func checkRate(t *testing.T, want expectation) {
	ratio := want.median(t, "forecast", "rate", "1") / want.number(t, "cases")

	assert.Greater(t, ratio, 0.5)
	assert.Less(t, ratio, 2.0)
}

func checkWarns(t *testing.T, want expectation) {
	screen, notes, code := call("forecast", want.input...)
	if code != 0 {
		assert.Regexp(t, question, notes)
		return
	}

	assert.NotContains(t, screen, "Nothing odd")
	assert.Regexp(t, `(?m)^! |In doubt: `, screen+notes)
}

func checkQuiet(t *testing.T, want expectation) {
	assert.Contains(t, run(t, "forecast", want.input...), "Nothing odd")
}

func checkNotAState(t *testing.T, want expectation) {
	row := want.rowsAtPlace(t, "data export")[0]

	assert.Equal(t, want.record["location"], row["location"])
	assert.Equal(t, want.record["location"], row["name"])
	assert.Empty(t, row["population"])
}
