package cli

import (
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/ui/internal/study"
)

// runOn runs a command line on a snapshot, whatever data it names. What it prints has its lines joined.
func runOn(t *testing.T, snapshot *data.Snapshot, line string, more ...string) (stdout, stderr string, code int) {
	var out, notes strings.Builder
	read := func(study.Source) (*data.Snapshot, error) { return snapshot, nil }

	a := &app{ctx: t.Context(), stdout: &out, stderr: &notes, read: read}
	code = a.run(append(strings.Fields(line), more...))
	return strings.Join(strings.Fields(out.String()), " "), notes.String(), code
}

// waves returns six places with 26 weeks of a wave, which rises from 1 to 10 times a size and falls back to it.
func waves(unit data.Unit, size float64) *data.Snapshot {
	var locations []data.Location
	for i, name := range strings.Fields("Ash Beech Cedar Elm Fir Oak") {
		observations := data.Observations{Unit: unit}
		for week := range 26 {
			fromPeak := float64(week-8) / (2 + 0.1*float64(i))
			value := size * (1 + 9*math.Exp(-fromPeak*fromPeak/2))
			observations.Add(data.Observation{Date: data.NewDate(2024, 1, 6+7*week), Value: value})
		}
		locations = append(locations, data.Location{Code: name, Name: name, Cases: observations.Series()})
	}
	return data.NewSnapshot("waves", locations)
}

func TestEveryResultHasTheDoubtsOnce(t *testing.T) {
	const line = "In doubt: a guess (--flag); another."
	snapshot := waves(data.Count, 1000)
	snapshot.Doubts = []string{"a guess (--flag)", "another"}

	folder := t.TempDir()
	saved := filepath.Join(folder, "saved.csv")
	_, _, code := runOn(t, snapshot, "backtest --save", saved)
	require.Zero(t, code)

	for _, command := range [][]string{
		{""}, {"forecast"}, {"forecast --location Ash"}, {"backtest"}, {"score", saved}, {"fit --location Ash"},
		{"priors --until 2024-03-30"}, {"tune --budget 2"}, {"data show"}, {"plot forecast"}, {"plot scores"}, {"plot deaths"},
	} {
		stdout, stderr, code := runOn(t, snapshot, command[0], command[1:]...)
		require.Zero(t, code, stderr)
		assert.Equal(t, 1, strings.Count(stdout, line), command)
		assert.NotContains(t, stderr, line, command)
		assert.NotContains(t, stdout, "Nothing odd", command)
	}

	for _, command := range [][]string{
		{"forecast --format csv"}, {"forecast --format json"}, {"forecast --format hubverse"},
		{"backtest --format csv"}, {"score --format json", saved}, {"priors --format toml"}, {"data export"},
		{"tune --budget 2 --format json"}, {"plot forecast -o", filepath.Join(folder, "numbers.csv")},
		{"forecast -o", filepath.Join(folder, "table.txt")}, {"forecast --date 2024-01-06"},
	} {
		stdout, stderr, _ := runOn(t, snapshot, command[0], command[1:]...)
		assert.Equal(t, 1, strings.Count(stderr, line), command)
		assert.NotContains(t, stdout, line, command)
	}
}

func TestCommandsKeepASmallShareInItsUnit(t *testing.T) {
	snapshot := waves(data.Share, 0.0002)

	for line, want := range map[string]string{
		"data show":                     `The values are shares.* last share Ash 2024-01-06 2024-06-29 0\.000200 `,
		"forecast":                      `Weekly share.* Ash 0\.000\d{3} `,
		"forecast --location Ash":       `week ending share 95% interval Sat Jul 6 0\.000\d{3} .* weekly share 0\.0000`,
		"forecast --format json":        `"target": "rate".*"unit": "share"`,
		"backtest":                      `Scores are as a share.* rate: share model .* fast 1 \d+ 0\.000\d`,
		"backtest --format csv":         `fast,rate,all,\S+,share,0\.000\d+,\d+,baseline `,
		"fit --location Ash":            `share × days.* peak share 0\.00[12]`,
		"priors --threshold 0.0005":     `with a share over 0\.0005 by`,
		"tune --budget 2 --format json": `"target": "rate"`,
	} {
		stdout, stderr, code := runOn(t, snapshot, line)
		require.Zero(t, code, stderr)
		assert.Regexp(t, want, stdout, line)
	}

	for _, line := range []string{"forecast --format hub", "tune --target cum_case"} {
		_, stderr, code := runOn(t, snapshot, line)
		assert.Equal(t, exitWrongCall, code, line)
		assert.Contains(t, stderr, "waves holds shares", line)
	}
}

func TestNothingOddIsSaidOnlyOfASoundEnd(t *testing.T) {
	var cases, deaths data.Observations
	for day := range 60 {
		o := data.Observation{Date: data.NewDate(2024, 1, 1+day), Value: 900}
		cases.Add(o)
		if day == 59 {
			o.Value = 40
		}
		deaths.Add(o)
	}
	snapshot := data.NewSnapshot("low", []data.Location{{Code: "A", Cases: cases.Series(), Deaths: deaths.Series()}})

	stdout, _, _ := runOn(t, snapshot, "forecast")
	assert.Equal(t, 1, strings.Count(stdout, "low in deaths: 40 "))
	assert.Contains(t, stdout, "skip_last=1")
	assert.NotContains(t, stdout, "Nothing odd")

	stdout, _, _ = runOn(t, snapshot, "forecast --date 2024-02-28")
	assert.Contains(t, stdout, "Nothing odd")

	_, stderr, _ := runOn(t, snapshot, "forecast --format csv")
	assert.Contains(t, stderr, "skip_last=1")

	_, stderr, _ = runOn(t, snapshot, "forecast --format csv --set skip_last=1")
	assert.Empty(t, stderr)
}

func TestReplaysOfStandardInputMayInterleave(t *testing.T) {
	var recorded recording
	source := iotest.OneByteReader(strings.NewReader("abcdef"))
	first := &replay{recording: &recorded, source: source}
	second := &replay{recording: &recorded, source: source}

	_, err := io.ReadFull(first, make([]byte, 2))
	require.NoError(t, err)

	whole, err := io.ReadAll(second)
	require.NoError(t, err)
	require.Equal(t, "abcdef", string(whole))

	rest, err := io.ReadAll(first)
	require.NoError(t, err)
	require.Equal(t, "cdef", string(rest))
}

func TestPriorsRefusesANegativeThreshold(t *testing.T) {
	for _, threshold := range []string{"-5", "-1"} {
		_, stderr, code := runOn(t, waves(data.Count, 100), "priors --threshold "+threshold)

		assert.NotZero(t, code)
		assert.Contains(t, stderr, "--threshold takes a number from 0")
	}
}
