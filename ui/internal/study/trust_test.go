package study

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/model/backtest"
)

func TestTrustTakesAClearGainAndIntervalsThatHeld(t *testing.T) {
	times := func(n int, distances ...float64) []float64 { return slices.Repeat(distances, n) }

	for want, c := range map[string]struct{ own, baseline []float64 }{
		"Trust unknown: m has no past forecast to be judged by.":          {},
		"Trust unknown: m has only 7 of the 8 past dates that it takes.":  {times(7, 0), times(7, 10)},
		"Trust earned: m beat the baseline (WIS -100%); its bands held.":  {times(8, 0), times(8, 10)},
		"Some trust: m beat the baseline (WIS -70%), but was too sure.":   {times(16, 3), times(16, 10)},
		"No trust earned: m lost to the baseline (WIS +50%).":             {times(16, 15), times(16, 10)},
		"No trust earned: m lost to the baseline.":                        {times(16, 15), times(16, 0)},
		"Trust unproven: m did not clearly beat the baseline (WIS -10%).": {append(times(8, 0), times(8, 18)...), times(16, 10)},
	} {
		own, baseline := missingBy(t, "m", c.own...), missingBy(t, "baseline", c.baseline...)
		assert.Equal(t, want, TrustIn(&own, &baseline, data.IncidentCases).Line("WIS"))
	}
}

func TestRivalsShareTheForecastsThatAllWithTheTargetMade(t *testing.T) {
	own := missingBy(t, "own", 1, 2, 3, 4)
	own.Rows[3].Target = data.IncidentDeaths
	having := func(rows ...int) (rival backtest.Scores) {
		for _, row := range rows {
			rival.Rows = append(rival.Rows, own.Rows[row])
		}
		return rival
	}

	assert.Equal(t, having(0, 1).Rows, ShareAmong(own, []backtest.Scores{having(0, 1), having()}).Rows)
	assert.Equal(t, having(1, 3).Rows, ShareAmong(own, []backtest.Scores{having(0, 1), having(1, 2, 3)}).Rows)
}

func TestAChangeThatRoundsToNothingHasNoMinus(t *testing.T) {
	assert.Equal(t, " (WIS +0%)", ScoreChange("WIS", backtest.Difference{A: 1000, B: 999}))
}

func TestAClearChangeIsNeverPrintedAsNothing(t *testing.T) {
	own := missingBy(t, "m", slices.Repeat([]float64{1003}, 16)...)
	baseline := missingBy(t, "baseline", slices.Repeat([]float64{1000}, 16)...)

	assert.Equal(t, "No trust earned: m lost to the baseline (WIS +0.3%).", TrustIn(&own, &baseline, data.IncidentCases).Line("WIS"))
}
