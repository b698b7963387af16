package explorer

import (
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/study"
)

// driveAsLarge opens the sample, and starts its backtest anew as if only so many forecasts could be kept.
func driveAsLarge(t *testing.T, mostKept int) *driver {
	d := driveSample(t)
	d.after("")

	d.MostKept = mostKept
	d.Backtest = nil
	d.backtesting.Started = false
	return d
}

func TestTheHeatMapAndTheScoreFillIn(t *testing.T) {
	whole := driveSample(t).after("3")

	d := driveAsLarge(t, 100)
	d.send("3")
	for d.Backtest == nil {
		d.Update(<-d.inbox)
	}

	// The first of 28 dates is 3.6% of them.
	screen := d.View().Content
	assert.Contains(t, screen, "updating")
	assert.Contains(t, screen, "Filling in: the table is of 3% of the forecasts.")
	assert.Regexp(t, `WIS [\d.,]+ \(baseline [\d.,]+\) on 3% so far`, screen)
	assert.Regexp(t, `week 1: [\d.,]+`, screen, "the cursor's cell comes first")

	d.send("4")
	assert.Contains(t, d.View().Content, "Working…", "no other page draws from a part")

	assert.Equal(t, whole, d.after("3"))
	assert.Len(t, d.Runs, 1, "a part is no run")
}

func TestALargeBacktestShowsTheSameScreens(t *testing.T) {
	small, large := driveSample(t), driveAsLarge(t, 8)

	for _, keys := range []string{"1 a", "tab down", "a", "down down down", "p tab right", "3", "c", "4", "c"} {
		require.Equal(t, small.after(keys), large.after(keys), keys)
	}
	require.True(t, large.Backtest.LacksForecasts())
}

func TestThePresetsOpenWhileAHugeBacktestTurnsToAnotherTarget(t *testing.T) {
	d := driveAsLarge(t, 8)
	d.after("3")
	d.contesting.Started = true
	d.contest = &study.Contest{} // which scored nothing

	d.send("c P")

	require.Nil(t, d.Backtest)
	assert.Contains(t, d.View().Content, "No forecast of total deaths")
}

func TestAnOldScoreGivesWayOnceItsSuccessorHasProvedLong(t *testing.T) {
	d := driveSample(t)
	require.Contains(t, d.after(""), "(baseline ")

	d.backtesting.Running = true
	assert.Contains(t, d.View().Content, "(baseline ")

	d.backtesting.Share = 0.1
	d.Update(tea.WindowSizeMsg{Width: 100, Height: 30})
	assert.NotContains(t, d.View().Content, "(baseline ")
	assert.Contains(t, d.View().Content, "backtest running…")
	assert.False(t, d.pageIsUpdating(), "the forecast can be exported meanwhile")

	d.send("3")
	assert.True(t, d.pageIsUpdating())
}

func TestTheScreenSaysWhenOnlyThePinIsStillToCome(t *testing.T) {
	d := driveAsLarge(t, 100)
	d.send("p 3")
	for d.Backtest == nil || d.Backtest.Partial.Awaited == "" {
		d.Update(<-d.inbox)
	}

	assert.Contains(t, d.View().Content, "These are final; those of A are still to come.")
	assert.NotContains(t, d.View().Content, "% so far")
}
