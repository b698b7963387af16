package backtest_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/model"
	"epicovda/model/backtest"
)

// baselineAfter returns the baseline on the Sunday that ends some weeks, each with its count spread evenly.
func baselineAfter(weeks ...float64) model.Outlook {
	var days []float64
	for _, count := range weeks {
		days = append(days, slices.Repeat([]float64{count / 7}, 7)...)
	}

	l := &data.Location{Cases: reports(sunday, 1, days...)}

	return backtest.Baseline(l, data.Cases, model.ScheduleOf(l, l.Cases.Last()))
}

// intervals returns the quantiles at 2.5%, 25%, 50%, 75% and 97.5%.
func intervals(q model.Quantiles) []float64 {
	return []float64{q[model.Low95], q[model.Low50], q[model.Median], q[model.High50], q[model.High95]}
}

func TestTheBaselinesFirstWeekHasTheQuantilesOfPastChanges(t *testing.T) {
	outlook := baselineAfter(70, 98, 56, 70)
	assert.Equal(t, 294.0, outlook.Total)

	// The changes are −42, −28, −14, 14, 28 and 42, and level q lies at index 5q.
	// So 2.5% is −42 + 14/8, and 25% is −28 + 14/4.
	weekly := []float64{70 - 40.25, 70 - 24.5, 70, 70 + 24.5, 70 + 40.25}
	near.Slices(t, weekly, intervals(outlook.Weekly[0]), 1e-9)

	// From a Sunday, six of the week's days are still to come.
	for i, total := range intervals(outlook.Cumulative[0]) {
		assert.InDelta(t, 294+weekly[i]*6/7, total, 1e-4)
	}
}

// Every change is ±70, so a walk is a run of coin tosses. Four falls in a row
// have a chance of 1 in 16, which puts the ends of the 95% interval at the extremes.
func TestTheBaselineAddsAChangeEachWeek(t *testing.T) {
	outlook := baselineAfter(slices.Repeat([]float64{770, 700}, 100)...)

	for week, totalReach := range []float64{60, 60 + 140, 60 + 140 + 210, 60 + 140 + 210 + 280} {
		counts := outlook.Weekly[week]
		reach := 70 * float64(week+1)
		assert.InDelta(t, 700-reach, counts[model.Low95], 1e-3, "week %d", week+1)
		assert.InDelta(t, 700, counts[model.Median], 1e-3, "week %d", week+1)
		assert.InDelta(t, 700+reach, counts[model.High95], 1e-3, "week %d", week+1)

		totals := outlook.Cumulative[week]
		flat := 147_000 + 600 + 700*float64(week)
		assert.InDelta(t, flat-totalReach, totals[model.Low95], 1e-3, "week %d", week+1)
		assert.InDelta(t, flat, totals[model.Median], 1e-3, "week %d", week+1)
		assert.InDelta(t, flat+totalReach, totals[model.High95], 1e-3, "week %d", week+1)
	}
}

// With one past change of 70 a step is uniform on ±70, and the sum of two is
// triangular: below the median, its quantile is −140·(1 − √(2q)).
func TestTheBaselinesStepsAreIndependent(t *testing.T) {
	second := baselineAfter(770, 700).Weekly[1]

	for i, level := range model.Levels() {
		tail := min(level, 1-level)
		want := 700 + math.Copysign(140*(1-math.Sqrt(2*tail)), level-0.5)
		assert.InDelta(t, want, second[i], 14, "level %v, within the noise of 256 walks", level)
	}
}

func TestTheBaselineNeverFallsAndKeepsItsMedian(t *testing.T) {
	outlook := baselineAfter(700, 7)

	for week := range model.Horizons {
		assert.Zero(t, outlook.Weekly[week][model.Low50])
		assert.GreaterOrEqual(t, outlook.Cumulative[week][0], 707.0)
		assert.InDelta(t, 707+6+7*float64(week), outlook.Cumulative[week][model.Median], 1e-9)
	}
}

func TestTheBaselineTakesANegativeWeekForZero(t *testing.T) {
	outlook := baselineAfter(70, -14)

	// The changes are −84 and 84.
	near.Slices(t, []float64{0, 0, 0, 42, 79.8}, intervals(outlook.Weekly[0]), 1e-9)
}

func TestTheBaselineNeedsAWeekOfReports(t *testing.T) {
	assert.Contains(t, baselineAfter().Missing, "needs 7 days")

	outlook := baselineAfter(70)
	require.Empty(t, outlook.Missing)
	assert.Equal(t, []float64{70, 70, 70, 70, 70}, intervals(outlook.Weekly[model.Horizons-1]))
}
