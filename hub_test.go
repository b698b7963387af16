//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/fakehub"
	"epicovda/internal/testkit/realdata"
)

const ourRow = `\d epicovda-seasonal +[\d.]+ +[\d.]+ +[\d.]+`

// hubOfMisses has models that are sure of a value that is so much too high, which makes that their WIS.
func hubOfMisses(t *testing.T, misses map[string]float64) *fakehub.Hub {
	h := fakehub.Usual().Write(t)
	for name, miss := range misses {
		h.AddModel(t, name, func(_, place, week int, _ float64) float64 { return h.Observe(place, week) + miss })
	}
	return h
}

func TestOurRowMovesInAHubsLeague(t *testing.T) {
	h := hubOfMisses(t, map[string]float64{"Made-baseline": 400, "team-close": 2, "team-far": 100})

	term := start(t, h.Dir)
	term.Await(`(?s)real time.*Preset +seasonal`)
	term.Press("3")
	term.Await(`(?s)ranks 2 of 4\..*1 team-close +0\.005 .*3 team-far +0\.250 .*4 Made-baseline +1\.000 `)
	before := term.Await(ourRow)

	term.Press(down, down, down, down, enter, "5", enter)
	term.Await(`ranks \d of 4 \(was 2, `)
	assert.Regexp(t, `Widen +5 `, term.Settle())
	assert.NotEqual(t, before, term.Await(ourRow))

	term.Press("u")
	term.Await(before)
	term.Press(tab, up, enter)
	term.Await(`(?s)Date +2025-01-04.*─ team-close`)
}

func TestTheFirstScreenDoesNotWaitForAHubsForecasts(t *testing.T) {
	h := fakehub.Usual().Write(t)
	h.AddModel(t, "Made-baseline", h.Flat)

	// Nothing ever writes to this file, so reading it never ends.
	endless := h.WriteFile(t, h.FileName("team-slow", 0), "")
	require.NoError(t, os.Remove(endless))
	require.NoError(t, syscall.Mkfifo(filepath.Clean(endless), 0o600))

	term := start(t, h.Dir)
	term.Await(firstWeek)
	term.Await(scored)
	term.Press("3")
	term.Await(`Reading the hub's forecasts`)
	term.Press(escape)
	term.Await(`was stopped`)
	term.Press("q")
	assert.Zero(t, term.Wait())
}

func TestFluSightsLeagueOnScreen(t *testing.T) {
	term := start(t, realdata.Path(t, "clones/flusight"))
	term.Await(`real time`)
	term.Press("3")

	term.Await(`27 rounds, 2024-11-23 to 2025-05-31`)
	for model, scores := range map[string]string{
		"UMass-flusion":         `0.663 +0.651 +96.67\*`,
		"FluSight-ensemble":     `0.670 +0.624 +95.11`,
		"UMass-trends_ensemble": `0.858 +0.874 +121.9`,
		"FluSight-baseline":     `1.000 +1.000 +142.1`,
	} {
		assert.Regexp(t, fmt.Sprintf(`\d %s +%s`, model, scores), term.Settle())
	}

	term.Await(`›1 epicovda-seasonal`)
	term.Press(down, down, enter, "fast", enter)
	term.Await(`(?s)ranks [2-5] of 5 \(was 1, .*1 UMass-flusion +0.663 .*›[2-5] epicovda-fast`)
}
