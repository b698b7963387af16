package explorer

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/fakehub"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
)

// offBy is sure of a value that is so much too high, which makes that its WIS.
func offBy(h *fakehub.Hub, miss float64) fakehub.Forecaster {
	return func(_, place, week int, _ float64) float64 { return h.Observe(place, week) + miss }
}

// writeHub has a baseline with a WIS of 400, and models with 1, 2 and so on.
func writeHub(t *testing.T, models int) *fakehub.Hub {
	h := fakehub.Usual().Write(t)
	h.AddModel(t, "Made-baseline", offBy(h, 400))
	for i := 1; i <= models; i++ {
		h.AddModel(t, fmt.Sprintf("team%02d-model", i), offBy(h, float64(i)))
	}
	return h
}

func driveHub(t *testing.T, h *fakehub.Hub) *driver {
	d := drive(t, chart.Style{Profile: colorprofile.NoTTY}, study.Source{Paths: []string{h.Dir}})
	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	return d
}

func TestOurRowAndThePinStayInSightAmongSixtyModels(t *testing.T) {
	h := fakehub.Usual().Write(t)
	h.AddModel(t, "Made-baseline", offBy(h, 400))
	for i := 1; i <= 60; i++ {
		h.AddModel(t, fmt.Sprintf("team%02d-with_a_very_long_name", i), offBy(h, float64(i)/100))
	}

	d := driveHub(t, h)
	screen := d.after("3 p tab")
	assert.Contains(t, screen, "Our backtest ranks 61 of 62")
	assert.Contains(t, screen, "A ranks 61 of 62")
	assert.NotContains(t, screen, "team01")

	screen = d.after(strings.Repeat("pgup ", 7))
	assert.Regexp(t, `(?s)› 1 team01.* 2 team02-with_a\S*… +0\.000 +[\d.]+ +0\.02000 `, screen)
	assert.Contains(t, screen, " 61 epicovda-fast B")
	assert.Contains(t, screen, " 61 epicovda-fast A")
	assert.NotContains(t, screen, "team60")

	d.Update(tea.WindowSizeMsg{Width: 40, Height: 12})
	assert.Regexp(t, `(?s)› 1 team01.* 61 epicovda`, d.after(""))
}

func TestTheLeagueKeepsItsScoreAndItsCursorThroughChanges(t *testing.T) {
	// One misses by 30 in the smallest place, and one by 40 in the largest, which is three times as large.
	h := writeHub(t, 0)
	for name, misses := range map[string][4]float64{"in-small": {0, 30, 0, 0}, "in-large": {0, 0, 0, 40}} {
		h.AddModel(t, name, func(_, place, week int, _ float64) float64 { return h.Observe(place, week) + misses[place] })
	}

	d := driveHub(t, h)
	assert.Regexp(t, `(?s)by WIS.*in-small +0\.025 .*in-large +0\.033 `, d.after("3"))
	assert.Regexp(t, `(?s)by log WIS.*in-large.*in-small`, d.after("m"))
	assert.Regexp(t, `(?s)by log WIS.*›\d Made-baseline`, d.after("tab pgdown p"))
	assert.Regexp(t, `(?s)by WIS.*›\d Made-baseline`, d.after("p a m m a a"), "the heat map has turned to WIS")
}

func TestAPinKeepsItsScoresWhileOursMove(t *testing.T) {
	d := driveHub(t, writeHub(t, 1))
	scoresOf := func(name, screen string) []string {
		match := regexp.MustCompile(name + `(?: \(backtest\))? +([\d.]+) +([\d.]+) +([\d.]+)`).FindStringSubmatch(screen)
		require.NotNil(t, match, screen)
		return match[1:]
	}
	before := scoresOf("epicovda-fast", d.after("3"))

	d.after("p")
	d.enter("", "Preset", "seasonal")
	screen := d.after("")
	assert.Equal(t, before, scoresOf("epicovda-fast A", screen))
	assert.NotEqual(t, before, scoresOf("epicovda-seasonal B", screen))
	assert.Contains(t, screen, ", "+before[0]+").")

	assert.NotContains(t, d.after("R"), ", "+before[0]+").", "that was on other data")
}

func TestEnterTurnsToAPlaceAndDateThatTheModelHasForecast(t *testing.T) {
	h := writeHub(t, 0)
	h.AddModel(t, "team-early", func(round, place, week int, _ float64) float64 {
		if round > 5 {
			return math.NaN()
		}
		return h.Observe(place, week)
	})
	h.WriteFile(t, h.FileName("team-once", 2), h.Rows(2, func(_, place, _ int, _ float64) float64 {
		return []float64{math.NaN(), 77, math.NaN(), math.NaN()}[place]
	}))

	d := driveHub(t, h)
	d.after("a 3")
	require.Nil(t, d.Others, "no model is read before it is chosen")

	screen := d.after("tab pgup enter")
	assert.Contains(t, screen, "+ team-early")
	assert.Equal(t, "2024-12-21", d.Date.String(), "the week before the sixth round")

	assert.Contains(t, d.after("N once enter"), "team-once has no")
	d.ShowBeside("team-once")
	assert.Regexp(t, `(?s)Alabama.*\+ team-once`, d.after(""))
	assert.Equal(t, "2024-11-30", d.Date.String())

	assert.Contains(t, d.after("R"), "+ team-once")
	assert.Contains(t, d.after("r"), "+ team-once")
	assert.Len(t, d.Others, 1)
	assert.NotContains(t, d.after("N none enter"), "team-once")
}

func TestSkippedFilesAreNamed(t *testing.T) {
	h := writeHub(t, 1)
	h.WriteFile(t, h.FileName("team01-model", 1), "broken\n")
	h.WriteFile(t, h.FileName("team01-model", 2), "broken\n")

	d := driveHub(t, h)
	assert.Regexp(t, `(?s)Skipped 2024-11-30-team01-model.csv line 1.*1.*more`, d.after("3"))
	assert.Contains(t, d.after("i"), "Skipped 2024-12-07-team01-model.csv line 1")
	assert.Contains(t, d.after("esc tab pgup enter"), "Skipped 2 of its files")
}

func TestAHubWithoutALeagueOpensAndSaysWhy(t *testing.T) {
	bare := fakehub.Usual().Write(t)

	broken := fakehub.Usual().Write(t)
	broken.WriteFile(t, broken.FileName("team-model", 0), "broken\n")

	early := writeHub(t, 1)
	observations, err := os.ReadFile(filepath.Join(early.Dir, "target-data", "time-series.csv"))
	require.NoError(t, err)
	beforeFirstRound, _, _ := strings.Cut(string(observations), "2024-11-27,")
	early.WriteFile(t, "target-data/time-series.csv", beforeFirstRound)

	for reason, h := range map[string]*fakehub.Hub{
		`holds no model's forecasts`:                       bare,
		`no model has a forecast.*Skipped 2024-11-23-team`: broken,
		`no round of Made Hub has both`:                    early,
	} {
		d := driveHub(t, h)
		d.Update(tea.WindowSizeMsg{Width: 300, Height: 24})
		assert.Contains(t, d.after(""), "─ median")
		assert.Regexp(t, `(?s)No league: .*`+reason, d.after("3 tab down enter"))
		assert.Contains(t, d.after("a"), "interval score")
	}
}

func TestEscStopsTheReadingAndRStartsItAgain(t *testing.T) {
	d := driveHub(t, writeHub(t, 1))
	for !d.loadingLeague.Running {
		d.Update(<-d.inbox)
	}

	assert.Contains(t, d.after("3 esc"), "was stopped")
	assert.Nil(t, d.league)
	assert.Contains(t, d.after("r"), "1 team01-model")
}

func TestTheOpenDialogTurnsToSeasonalUnlessSettingsWereChosen(t *testing.T) {
	h := writeHub(t, 1)

	d := driveOutbreaks(t)
	assert.Contains(t, d.after("o "+h.Dir+" enter"), "with the preset seasonal")
	assert.Contains(t, d.after("3"), "epicovda-seasonal")
	assert.Contains(t, d.after("u"), "epicovda-fast")
	assert.Contains(t, d.after("T enter"), "epicovda-fast")
	assert.Equal(t, h.Target, d.Source.TargetName)

	d = driveOutbreaks(t)
	d.settingsAreGiven = true
	d.after("o " + h.Dir + " enter")
	assert.Contains(t, d.after("3"), "epicovda-fast")
}
