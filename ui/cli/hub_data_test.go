package cli_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/fakehub"
)

// hubWithAPause has a baseline with a WIS of 40 and a team with 10. The baseline has no file of the fourth round.
func hubWithAPause(t *testing.T) *fakehub.Hub {
	h := fakehub.Usual().Write(t)
	for name, miss := range map[string]float64{"Made-baseline": 40, "team-model": 10} {
		h.AddModel(t, name, func(_, place, week int, _ float64) float64 { return h.Observe(place, week) + miss })
	}

	require.NoError(t, os.Remove(filepath.Join(h.Dir, h.FileName("Made-baseline", 3))))
	return h
}

func TestAHubsFolderIsDataInEveryCommand(t *testing.T) {
	h := hubWithAPause(t)

	assert.Contains(t, run(t, "data show", h.Dir), "Made Hub")
	assert.Contains(t, run(t, "forecast", h.Dir), "with seasonal")
	assert.Contains(t, run(t, "forecast --preset fast", h.Dir, "--target-name", h.Target), "with fast")
	assert.Contains(t, run(t, "forecast --format hubverse", h.Dir), ","+h.Target+",")
	assert.Contains(t, run(t, "tune --vary widen --budget 2 --format json", h.Dir), `"2024-11-16"`)

	assert.Regexp(t, `(?s)7 dates from 2024-11-16 to 2025-01-04.*Real time.*seasonal`, run(t, "backtest", h.Dir))
	assert.Contains(t, run(t, "backtest --from 2024-11-16 --to 2025-01-04", h.Dir), "8 dates")
}

func TestAHubsFlagsAreRefusedWhereTheyNameNothing(t *testing.T) {
	h := hubWithAPause(t)

	for line, mend := range map[string]string{
		"backtest HUB --target-name other":                               "pass --target-name 'wk inc flu hosp'",
		"forecast HUB --target-name other":                               "pass --target-name 'wk inc flu hosp'",
		"backtest sample --target-name other":                            "--target-name is for a hub's folder",
		"backtest HUB HUB":                                               "open one at a time",
		"plot scores sample --baseline team-model":                       "--baseline is for a hub's league",
		"plot scores HUB --baseline team":                                "such as team-model",
		"plot forecast HUB --compare team":                               "is no file, and no model in",
		"plot forecast HUB --compare team-model --compare Made-baseline": "takes one of a hub's models",
	} {
		_, stderr, code := call(strings.ReplaceAll(line, "HUB", h.Dir))
		assert.NotZero(t, code, line)
		assert.Contains(t, stderr, mend, line)
	}
}

// leagueLines returns the rows of a league's table, without their padding.
func leagueLines(t *testing.T, text string) (lines []string) {
	for _, line := range regexp.MustCompile(`(?m)^ *\d+ \S+ .*%$`).FindAllString(text, -1) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}

	require.NotEmpty(t, lines, text)
	return lines
}

func TestPlotDrawsTheLeagueOfHubLeague(t *testing.T) {
	h := hubWithAPause(t)
	withoutBaseline := fakehub.Usual().Write(t)
	withoutBaseline.AddModel(t, "team-model", withoutBaseline.Flat)

	for _, c := range []struct{ hub, flags, plotRange, leagueRange, row string }{
		{hub: h.Dir, row: `team-model all 10.00 0.250`},
		{hub: h.Dir, flags: "--baseline team-model", row: `Made-baseline 88% 40.00\* 4.000`},
		{hub: h.Dir, flags: "--score log_wis --preset blend --revised", row: `epicovda-blend \(backtest\) all`},
		{hub: withoutBaseline.Dir, row: `epicovda-baseline \(backtest\) all \S+ 1.000 1.000`},
		{
			hub:         h.Dir,
			plotRange:   "--from 2024-11-30 --to 2024-12-21",
			leagueRange: "--from 2024-12-07 --to 2024-12-28",
			row:         `team-model all 10.00 0.250`,
		},
	} {
		plotted := leagueLines(t, run(t, "plot scores --size 120x40 "+c.flags+" "+c.plotRange, c.hub))
		assert.Equal(t, leagueLines(t, run(t, "hub league "+c.flags+" "+c.leagueRange, c.hub)), plotted, c)
		assert.Regexp(t, c.row, strings.Join(plotted, "\n"))
	}
}

func TestCompareTakesAHubsModelByNameOrFolder(t *testing.T) {
	h := hubWithAPause(t)

	for _, name := range []string{"TEAM-model", filepath.Join(h.Dir, "model-output", "team-model")} {
		assert.Regexp(t, `(?s)forecast of Sat 2025-01-04.*\+ team-model`,
			run(t, "plot forecast --size 120x40", h.Dir, "--compare", name))
	}
}
