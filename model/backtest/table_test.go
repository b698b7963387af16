package backtest_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

func TestRelativeWISIsOverSharedForecasts(t *testing.T) {
	models := []backtest.Scores{*weekly("a", 2, 4, none), *weekly("b", none, 1, 6), *weekly("baseline", 4, 4, 4)}
	skills := map[string]float64{
		"a":        math.Cbrt(4.0 / 1 * 6 / 8),
		"b":        math.Cbrt(1.0 / 4 * 7 / 8),
		"baseline": math.Cbrt(8.0 / 6 * 8 / 7),
	}

	for reference, divisor := range map[int]float64{-1: 1, 0: skills["a"], 2: skills["baseline"]} {
		lines := backtest.Table(models, reference)
		require.Len(t, lines, 6)

		for _, line := range lines {
			assert.InDelta(t, skills[line.Model]/divisor, line.RelativeWIS, 1e-12, "%s to %d", line.Model, reference)
		}
	}
}

func TestTheTableHasALineForEachHorizonAndOneForAll(t *testing.T) {
	modelWith := func(name string, first, second, deaths float64) backtest.Scores {
		rows := []backtest.Scored{scored(0, 1, deaths), scored(0, 2, second), scored(0, 1, first)}
		rows[0].Target = data.IncidentDeaths

		return backtest.Scores{Model: name, Rows: rows}
	}

	lines := backtest.Table([]backtest.Scores{modelWith("a", 1, 8, 5), modelWith("b", 2, 4, 20)}, 1)
	require.Len(t, lines, 10)

	for i, want := range []struct {
		target        data.Target
		horizon       int
		wis, relative float64
	}{
		{data.CumulativeCases, 1, 1, 1.0 / 2},
		{data.CumulativeCases, 2, 8, 8.0 / 4},
		{data.CumulativeCases, 0, 4.5, 9.0 / 6},
		{data.IncidentDeaths, 1, 5, 5.0 / 20},
		{data.IncidentDeaths, 0, 5, 5.0 / 20},
	} {
		assert.Equal(t, "a", lines[i].Model)
		assert.Equal(t, want.target, lines[i].Target)
		assert.Equal(t, want.horizon, lines[i].Horizon)
		assert.InDelta(t, want.wis, lines[i].WIS.Sum(), 1e-12)
		assert.InDelta(t, want.relative, lines[i].RelativeWIS, 1e-12)
	}
}

func TestRelativeWISNeedsARival(t *testing.T) {
	for name, models := range map[string][]backtest.Scores{
		"alone":             {*weekly("a", 1)},
		"nothing in common": {*weekly("a", 1), *weekly("b", none, 1)},
		"one is perfect":    {*weekly("a", 1), *weekly("b", 0)},
	} {
		lines := backtest.Table(models, -1)
		require.Len(t, lines, 2*len(models))

		for _, line := range lines {
			assert.True(t, math.IsNaN(line.RelativeWIS), name)
		}
	}
}

func TestMeanIsOverTheRowsThatPassAndHaveTheMetric(t *testing.T) {
	scores := weekly("a", 1, 2, 9)
	scores.Rows = append(scores.Rows, scored(0, 2, 20), scored(1, 2, none))
	isLater := func(row *backtest.Scored) bool { return row.Date > sunday }

	assert.Equal(t, 8.0, scores.Mean(backtest.Filter{}, score.WIS))
	assert.Equal(t, 4.0, scores.Mean(backtest.Filter{Horizons: []int{1}}, score.WIS))
	assert.Equal(t, 5.5, scores.Mean(backtest.Filter{Keep: isLater}, score.WIS))
	assert.True(t, math.IsNaN(scores.Mean(backtest.Filter{Target: data.IncidentCases}, score.WIS)))
}

func TestNoModelsMakeAnEmptyTable(t *testing.T) {
	assert.Empty(t, backtest.Table(nil, -1))
}
