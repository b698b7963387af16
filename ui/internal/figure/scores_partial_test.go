package figure

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

func TestAPreviewIsOnTheHeatMapAndNotInTheTable(t *testing.T) {
	s := withBacktest(dailyScene(t))
	south := s.Snapshot().All()[1]
	s.Backtest.Rival = nil
	s.Backtest.Shared = nil
	whole := Scores(s, ScoresOptions{Score: "wis", Horizon: 1})

	s.Backtest.Partial = &study.Partial{Share: 0.5, Preview: &backtest.Result{
		Model:    backtest.Scores{Rows: []backtest.Scored{scored(south, 35, 1, 7, inBoth)}},
		Baseline: backtest.Scores{Rows: []backtest.Scored{scored(south, 35, 1, 14, inBoth)}},
	}}

	for name, want := range map[string]float64{"wis": 7, "relative": 0.5} {
		assert.InDelta(t, want, scoresHeat(s, name, 1).At(Cell{Row: 1, Column: 1}), 1e-3, name)
	}
	assert.Equal(t, whole.Table, Scores(s, ScoresOptions{Score: "wis", Horizon: 1}).Table)
}

func TestAShareSoFarIsNeverNothingOrAll(t *testing.T) {
	for share, want := range map[float64]string{0.009: "under 1%", 0.01: "1%", 0.678: "67%", 1: "99%"} {
		assert.Equal(t, want, ShareSoFar(&study.Partial{Share: share}))
	}
}
