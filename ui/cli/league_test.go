package cli_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/fakehub"
	"epicovda/model"
)

// leagueHub has a baseline that is 400 too high, a model that is 2 too low in 7 of 8 rounds, and one with a single file.
func leagueHub(t *testing.T) *fakehub.Hub {
	h := fakehub.Usual().Write(t)
	offBy := func(e float64) fakehub.Forecaster {
		return func(_, place, week int, _ float64) float64 { return h.Observe(place, week) + e }
	}

	h.AddModel(t, "Made-baseline", offBy(400))
	h.AddModel(t, "=Team-good", offBy(-2))
	h.WriteFile(t, h.FileName("=Team-good", 3), "no,forecast\n")
	h.WriteFile(t, h.FileName("A-climate_baseline", 0), h.Rows(0, offBy(0)))
	return h
}

func TestALeagueAsCSVAndJSON(t *testing.T) {
	h := leagueHub(t)

	text, notes, code := call("hub league --format csv", h.Dir)

	require.Zero(t, code, notes)
	assert.True(t, strings.HasPrefix(text, "rank,model,n,share,wis,relative_wis,relative_log_wis,coverage_50,coverage_95,"))
	assert.Contains(t, text, "\n1,'=Team-good,84,0.875,2,0.005,")
	assert.Contains(t, text, "\n2,epicovda-seasonal,96,1,")
	assert.Contains(t, text, ",true,Made-baseline\n3,Made-baseline,96,1,400,1,1,0,0,")
	assert.Contains(t, notes, "2024-12-14-=Team-good.csv line 1: the column output_type is missing.")
	assert.Contains(t, notes, "Not ranked, with under 75% of the forecasts: A-climate_baseline.")

	var rows []struct {
		Model       string
		Backtest    bool
		RelativeWIS float64 `json:"relative_wis"`
	}
	require.NoError(t, json.Unmarshal([]byte(run(t, "hub league --format json --preset blend --baseline =team-GOOD", h.Dir)), &rows))
	require.Len(t, rows, 3)
	assert.Equal(t, "epicovda-blend", rows[1].Model)
	assert.True(t, rows[1].Backtest)
	assert.Equal(t, 200.0, rows[2].RelativeWIS)
}

func TestALeaguesTableMarksTheBacktestAndMeansOverOtherForecasts(t *testing.T) {
	h := leagueHub(t)
	words := func(line string) string { return strings.Join(strings.Fields(run(t, line, h.Dir)), " ") }

	text := words("hub league")

	assert.Contains(t, text, "8 rounds from 2024-11-23 to 2025-01-11, 3 places, 96 forecasts. Ranked by WIS relative to Made-baseline")
	assert.Contains(t, text, "1 =Team-good 88% 2.000* 0.005")
	assert.Contains(t, text, "2 epicovda-seasonal (backtest) all")
	assert.Contains(t, text, "* Over that model's own forecasts")
	assert.Contains(t, text, "It sees only what had been published")

	text = words("hub league --revised --score log_wis --from 2024-12-21")

	assert.Contains(t, text, "4 rounds from 2024-12-21 to 2025-01-11, 3 places, 48 forecasts. Ranked by log WIS")
	assert.Contains(t, text, "It sees the latest values")
	assert.NotContains(t, text, "*")
}

// The hub has all 23 levels and no nation, so the league and the backtest score the same forecasts.
func TestOurRowInALeagueIsTheBacktestsScore(t *testing.T) {
	levels := model.Levels()
	h := fakehub.Usual()
	h.Places, h.Levels = []string{"01", "04", "06"}, levels[:]
	h.Write(t).AddModel(t, "Made-baseline", h.Flat)

	ours := records(t, run(t, "hub league --format csv", h.Dir), ',')
	backtest := records(t, run(t, "backtest --preset seasonal --raw --format csv --from 2024-11-16 --to 2025-01-04 "+
		"--location AL --location AZ --location CA", h.Dir+"/target-data/time-series.csv"), ',')

	i := slices.IndexFunc(backtest, func(r record) bool { return r["target"] == "inc_case" && r["horizon"] == "all" })
	require.Equal(t, "epicovda-seasonal", ours[0]["model"])
	assert.InDelta(t, backtest[i].number(t, "wis"), ours[0].number(t, "wis"), 1e-6)
	assert.Equal(t, backtest[i]["coverage_50"], ours[0]["coverage_50"])
}

func TestALeagueSaysWhatItCouldNotScore(t *testing.T) {
	h := fakehub.Usual().Write(t)
	h.AddModel(t, "Made-baseline", h.Flat)

	// Arizona is never reported, and the first round's week comes a month late.
	var kept string
	for line := range strings.Lines(contentOf(t, h.Dir+"/target-data/time-series.csv")) {
		if !strings.Contains(line, ",04,") {
			kept += strings.Replace(line, "2024-11-20,", "2024-12-25,", 1)
		}
	}
	h.WriteFile(t, "target-data/time-series.csv", kept)

	text := strings.Join(strings.Fields(run(t, "hub league --to 2024-11-23", h.Dir)), " ")

	assert.Contains(t, text, "- epicovda-seasonal (backtest) 0%")
	assert.Contains(t, text, "Ours lacks many forecasts")
	assert.Contains(t, text, "for want of observations: 04.")
}
