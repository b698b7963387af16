package backtest_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// noReport stands for a week without a value.
const noReport = -1

// byWeek returns a series with a value for each week. The first ends on sunday.
func byWeek(unit data.Unit, values ...float64) data.Series {
	o := data.Observations{Unit: unit}
	for week, value := range values {
		date := sunday + data.Date(7*week)

		if value == noReport {
			o.Add(data.Observation{Date: date, Reason: data.Unreported})
		} else {
			o.Add(data.Observation{Date: date, Value: value})
		}
	}

	return o.Series()
}

func baselineAtEnd(s data.Series) model.Outlook {
	l := &data.Location{Cases: s}

	return backtest.Baseline(l, data.Cases, model.ScheduleOf(l, s.Last()+7))
}

func runFast(t *testing.T, snapshot *data.Snapshot, dates ...data.Date) *backtest.Result {
	settings, err := model.Preset("fast")
	require.NoError(t, err)

	result, err := backtest.Run(t.Context(), model.NewForecaster(snapshot), settings, backtest.Plan{Dates: dates})
	require.NoError(t, err)

	return result
}

func TestTheBaselineOfARateIsInItsUnitAndBounds(t *testing.T) {
	got := baselineAtEnd(byWeek(data.Share, 0.7, 0.9, 0.7, 0.9, 0.7, 0.9))

	assert.InDelta(t, 0.7, got.Weekly[0][model.Low95], 1e-6, "every change was 0.2")
	assert.InDelta(t, 0.9, got.Weekly[0][model.Median], 1e-6)
	assert.Equal(t, 1.0, got.Weekly[0][model.High95])
	assert.Zero(t, got.Cumulative)
}

func TestTheBaselineBridgesAMissingWeek(t *testing.T) {
	for missing := range 8 {
		counts := slices.Repeat([]float64{700}, 8)
		counts[missing] = noReport

		got := baselineAtEnd(byWeek(data.Count, counts...))

		for _, value := range got.Weekly[0] {
			assert.InDelta(t, 700, value, 1e-6, "week %d is missing", missing)
		}
		assert.InDelta(t, 8*700, got.Cumulative[0][model.Median], 1e-6, "seven weeks reported, and one to come")
	}
}

func TestRatesAreScoredInTheirOwnUnitAndNeverSummed(t *testing.T) {
	rates := byWeek(data.Percent, 1.5, 1.5, 1.5, 1.5, 1.5, 1.75)
	snapshot := data.NewSnapshot("rates", []data.Location{
		{Code: "a", Population: 1e6, Cases: rates},
		{Code: "b", Population: 2e6, Cases: rates},
	})

	result := runFast(t, snapshot, sunday+28)

	require.Len(t, result.Model.Rows, 2, "one week of each place")
	assert.Equal(t, "in percentage points", result.Model.Unit())
	assert.InDelta(t, 0.25, result.Baseline.Mean(backtest.Filter{Target: data.Rate}, score.WIS), 1e-6)

	for _, line := range backtest.Table([]backtest.Scores{result.Model, result.Baseline}, 1) {
		assert.Equal(t, data.Rate, line.Target)
		assert.Positive(t, line.RelativeWIS)
	}
}

func TestNothingIsScoredAcrossAGap(t *testing.T) {
	counts := byWeek(data.Count, 700, 700, noReport, 700, 700, 700, noReport, 700, 700)

	result := runFast(t, onePlace(0, counts), sunday+28)

	horizonsOf := func(target data.Target) (horizons []int) {
		for row := range result.Model.Select(backtest.Filter{Target: target}) {
			horizons = append(horizons, row.Horizon)
		}

		return horizons
	}
	assert.Equal(t, []int{1, 3, 4}, horizonsOf(data.IncidentCases))
	assert.Equal(t, []int{1}, horizonsOf(data.CumulativeCases))

	for _, row := range result.Baseline.Rows {
		assert.InDelta(t, 0, row.WIS.Sum(), 1e-6, "the baseline is exact on steady counts")
	}
}

func TestTheBaselineOfCountsThatAreNoNumbersIsMissing(t *testing.T) {
	for _, last := range []float64{math.NaN(), math.Inf(1)} {
		got := baselineAtEnd(byWeek(data.Count, 700, 700, 700, last))

		assert.Contains(t, got.Missing, "arithmetic failed", last)
	}
}

func TestAShareIsNotScoredAgainstPercentages(t *testing.T) {
	shares := onePlace(0, byWeek(data.Share, 0.02, 0.02))
	percentages := onePlace(0, byWeek(data.Percent, 2, 2))
	forecast := []data.Prediction{{
		Location: shares.Locations[0].Code,
		Target:   data.Rate,
		Date:     sunday,
		End:      sunday + 7,
		Levels:   []float64{0.5},
		Values:   []float64{0.02},
	}}

	assert.Len(t, backtest.NewJudge(shares, shares, false).Score("x", forecast).Rows, 1)
	assert.Empty(t, backtest.NewJudge(percentages, shares, false).Score("x", forecast).Rows)
}
