package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/tune"
)

// The search lowered the score from 10 to 8 on its own dates, and raised it from 5 to 6 on the later ones.
func TestASearchWhoseGainDidNotHoldSaysSo(t *testing.T) {
	start, err := model.Preset("fast")
	require.NoError(t, err)
	best := start
	require.NoError(t, best.Set("members", "7"))

	got := describeSearch(tune.Objective{}, tune.Outcome{
		Start:    tune.Trial{Settings: start, Score: 10},
		Best:     tune.Trial{Settings: best, Score: 8},
		Tuning:   []data.Date{100, 107, 114},
		Checking: []data.Date{142, 149},
		Check:    &backtest.Difference{A: 5, B: 6, Dates: 2},
	})

	assert.Equal(t, []string{"members=7"}, got.Changes)
	assert.Equal(t, periodJSON{From: 100, To: 114, Start: 10, Best: 8}, got.Tuned)
	assert.Equal(t, periodJSON{From: 142, To: 149, Start: 5, Best: 6}, got.HeldOut)
	assert.Contains(t, got.Verdict, "The gain did not hold")
}
