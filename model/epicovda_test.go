package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/model"
)

// These tests check that the steps, each tested in its own package, are joined in the right way.

var monday = data.NewDate(2024, 1, 1)

// weeksOf repeats the counts of Monday to Sunday.
func weeksOf(weeks int, counts ...float64) data.Series {
	return seriesOf(monday, 1, slices.Repeat(counts, weeks)...)
}

func steady(days int, count float64) data.Series {
	return seriesOf(monday, 1, slices.Repeat([]float64{count}, days)...)
}

// flat makes the central forecast the mean of the last week.
func flat(t *testing.T, pairs ...string) model.Settings {
	return preset(t, "blend", append([]string{"members", "2", "trend", "1", "trend_gain", "0"}, pairs...)...)
}

func dailyMedians(o model.Outlook, days int) (medians []float64) {
	for _, day := range o.Daily[:days] {
		medians = append(medians, day[model.Median])
	}

	return medians
}

func TestEachWeekdayKeepsItsShare(t *testing.T) {
	week := []float64{1300, 1200, 1100, 1000, 900, 800, 700}
	l := data.Location{Cases: weeksOf(10, week...)}

	assert.InEpsilonSlice(t, week, dailyMedians(explain(t, l, flat(t)).Outlooks[data.Cases], 7), 0.01)

	even := explain(t, l, flat(t, "weekdays", "false")).Outlooks[data.Cases]
	assert.InEpsilonSlice(t, slices.Repeat([]float64{1000}, 7), dailyMedians(even, 7), 0.01)
}

func TestWeeklyBatchesAreForecastOnTheirWeekday(t *testing.T) {
	got := explain(t, data.Location{Cases: weeksOf(12, 0, 0, 0, 0, 0, 0, 7000)}, flat(t))

	near.Slices(t, slices.Repeat([]float64{1000}, 14), got.Reports[data.Cases].Counts[69:], 1e-6)
	near.Slices(t, []float64{0, 0, 0, 0, 0, 0, 7000}, dailyMedians(got.Outlooks[data.Cases], 7), 20)
}

func TestTheFirstWeekIncludesItsReportedDays(t *testing.T) {
	// The last report is of a Monday, so Sunday and Monday are in and five days are to come.
	got := explain(t, data.Location{Cases: steady(71, 1000)}, flat(t)).Outlooks[data.Cases]

	assert.Equal(t, 71_000.0, got.Total)
	assert.Equal(t, 7000.0, got.Weekly[0][model.Median])
	assert.Equal(t, 76_000.0, got.Cumulative[0][model.Median])
	assert.Equal(t, 97_000.0, got.Cumulative[3][model.Median])
	assert.Greater(t, got.Weekly[0][0], 2000.0)
}

func TestNobodyIsCountedTwice(t *testing.T) {
	got := explain(t, data.Location{Population: 80_000, Cases: steady(70, 1000)}, flat(t)).Outlooks[data.Cases]

	assert.Equal(t, 76_000.0, got.Cumulative[0][model.Median])
	assert.Equal(t, 79_999.0, got.Cumulative[3][model.Median])
}

func TestTheSpreadFollowsTheModelsErrors(t *testing.T) {
	width := func(cases data.Series, memory string) float64 {
		s := flat(t, "clean", "false", "spread_surge", "false", "spread_memory", memory)
		week := explain(t, data.Location{Cases: cases}, s).Outlooks[data.Cases].Weekly[1]

		return math.Log(week[model.High95] / week[model.Low95])
	}

	calm := steady(84, 1000)
	assert.Less(t, width(calm, "6"), width(calm, "0"))

	twoWeeks := slices.Concat(slices.Repeat([]float64{3000}, 7), slices.Repeat([]float64{300}, 7))
	erratic := seriesOf(monday, 1, slices.Concat(slices.Repeat(twoWeeks, 5), slices.Repeat([]float64{1000}, 14))...)
	assert.Greater(t, width(erratic, "6"), width(erratic, "0"))
}

func TestSteadyCasesGiveSteadyDeaths(t *testing.T) {
	l := data.Location{Cases: steady(140, 10_000), Deaths: steady(140, 200)}

	for _, link := range []string{"kernel", "regression"} {
		got := explain(t, l, flat(t, "deaths", link, "ratio_drift", "0"))

		assert.InEpsilon(t, 1400, got.Outlooks[data.Deaths].Weekly[2][model.Median], 0.01, link)
		assert.InEpsilon(t, 0.02, got.Delay.Ratio, 0.01, link)
	}
}

func TestDeathsFollowARiseInCasesLate(t *testing.T) {
	cases := slices.Concat(slices.Repeat([]float64{10_000}, 133), slices.Repeat([]float64{20_000}, 7))
	l := data.Location{Cases: seriesOf(monday, 1, cases...), Deaths: steady(140, 200)}

	weeks := explain(t, l, flat(t, "clean", "false", "kernel_short", "false")).Outlooks[data.Deaths].Weekly

	// With a mean delay of 20 days, little of the rise shows after 10 days and most of it after 31.
	assert.Less(t, weeks[0][model.Median], 1.25*1400)
	assert.Greater(t, weeks[3][model.Median], 1.45*1400)
}

func TestFailedArithmeticIsAMissingForecast(t *testing.T) {
	l := data.Location{Population: 1e6, Cases: steady(70, 100)}
	l.Cases.Totals[68] = math.Inf(1)

	for _, name := range model.Presets() {
		got := explain(t, l, preset(t, name, "members", "2", "evaluations", "200"))

		require.Contains(t, got.Outlooks[data.Cases].Missing, "arithmetic failed", name)
		assert.Empty(t, got.Predictions(), name)
	}
}
