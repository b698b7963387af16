package model_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/property"
	"epicovda/model"
	"epicovda/model/icc"
)

func TestASteadyRateIsForecastInItsOwnUnit(t *testing.T) {
	rates := map[data.Unit]float64{data.Share: 0.0002, data.Percent: 1.51, data.OtherRate: 2500.5}

	for _, name := range model.Presets() {
		for unit, rate := range rates {
			for _, days := range []int{1, 7} {
				// A population this small would clip counts.
				l := data.Location{Population: 10, Cases: observed(unit, days, repeated(rate, 140/days)...)}

				got := explain(t, l, preset(t, name))
				outlook := got.Outlooks[data.Cases]

				about := fmt.Sprintf("%s, %s, every %d", name, unit, days)
				assert.InEpsilon(t, rate, outlook.Weekly[0][model.Median], 0.15, about)
				assert.InEpsilon(t, rate, outlook.Daily[0][model.Median], 0.15, about)
				assert.InEpsilon(t, rate, got.Reports[data.Cases].Counts[0]/got.Scale, 1e-6, about)

				assert.Zero(t, outlook.Total)
				assert.Zero(t, outlook.Cumulative)
				assert.Empty(t, outlook.Running)
			}
		}
	}
}

func TestARateIsForecastAsCountsThatPeakAt50ADay(t *testing.T) {
	const peakWeek = 7 * 50

	// With the peak first, every hindcast has the same scale too.
	weeks := []float64{350, 280, 315, 210, 175, 140, 175, 210, 245, 280}
	rates := floats.ScaleTo(make([]float64, len(weeks)), 4.0/peakWeek, weeks)

	for _, name := range []string{"fast", "blend"} {
		ofCounts := explain(t, data.Location{Cases: observed(data.Count, 7, weeks...)}, preset(t, name))
		ofRates := explain(t, data.Location{Cases: observed(data.Percent, 7, rates...)}, preset(t, name))

		for week, quantiles := range ofRates.Outlooks[data.Cases].Weekly {
			counts := ofCounts.Outlooks[data.Cases].Weekly[week]
			floats.Scale(peakWeek/4.0, quantiles[:])

			near.Slices(t, counts[:], quantiles[:], 0.51, "%s: they differ by the rounding of counts", name)
		}
	}
}

func TestTheFirstWeekOfADailyRateIncludesItsPastDays(t *testing.T) {
	// The forecast is made on a Monday, so two days of its first week are known.
	l := data.Location{Cases: observed(data.Percent, 1, repeated(7, 73)...)}

	got := explain(t, l, preset(t, "blend"))

	require.Equal(t, got.Date+5, got.Ends[0])
	assert.InEpsilon(t, 7, got.Outlooks[data.Cases].Weekly[0][model.Median], 0.05)
}

func TestAShareAndItsPercentageGetTheSameForecast(t *testing.T) {
	for _, name := range model.Presets() {
		s := preset(t, name, "members", "6")
		share := explain(t, data.Location{Cases: observed(data.Share, 7, wave(0.03, 14, 12)...)}, s)
		percent := explain(t, data.Location{Cases: observed(data.Percent, 7, wave(3, 14, 12)...)}, s)

		for week, quantiles := range share.Outlooks[data.Cases].Weekly {
			for level, value := range quantiles {
				assert.InDelta(t, 100*value, percent.Outlooks[data.Cases].Weekly[week][level], 1e-9, name)
			}
		}
	}
}

func TestAnyRatesGiveOrderedQuantilesWithinTheirBounds(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		unit := rapid.SampledFrom([]data.Unit{data.Share, data.Percent}).Draw(t, "unit")
		rate := rapid.OneOf(rapid.SampledFrom([]float64{0, unreported, unit.Max()}), rapid.Float64Range(0, unit.Max()))
		days := rapid.SampledFrom([]int{1, 7}).Draw(t, "days")
		l := data.Location{Cases: observed(unit, days, rapid.SliceOfN(rate, 1, 60).Draw(t, "rates")...)}

		got := forecast(t, onePlace(l), anySettings(t), l.Cases.Last())

		require.NotContains(t, got[0].Outlooks[data.Cases].Missing, "arithmetic")
		for _, p := range predictions(got) {
			require.Equal(t, data.Rate, p.Target)
			require.True(t, slices.IsSorted(p.Values), "%+v", p)
			require.True(t, p.Values[0] >= 0 && slices.Max(p.Values) <= unit.Max(), "%+v", p)
		}
	})
}

func TestRatesAreNotAddedOverPlaces(t *testing.T) {
	place := func(name string, rate float64) data.Location {
		return data.Location{Code: name, Name: name, Cases: observed(data.Percent, 7, repeated(rate, 12)...)}
	}

	// The parts happen to add up to the total.
	snapshot := data.NewSnapshot("rates", []data.Location{place("North", 1), place("South", 2), place("Total", 3)})
	total, err := model.NewForecaster(snapshot).Explain(t.Context(), preset(t, "blend"), snapshot.All()[2], saturday+77)

	require.NoError(t, err)
	assert.NotEmpty(t, total.Members)
	assert.InEpsilon(t, 3, total.Outlooks[data.Cases].Weekly[0][model.Median], 0.1)
}

// sirRates returns the daily incidence of an SIR outbreak as a share of the people, by small Euler steps.
func sirRates(beta, gamma float64, days int) []float64 {
	const stepsPerDay = 100

	rates := make([]float64, days)
	susceptible, infected := 1-1e-4, 1e-4
	for step := range days * stepsPerDay {
		newly := beta * susceptible * infected / stepsPerDay

		susceptible -= newly
		infected += newly - gamma*infected/stepsPerDay
		rates[step/stepsPerDay] += newly
	}

	return rates
}

func TestEpiGroAndThePriorRecoverAnOutbreakFromItsRate(t *testing.T) {
	var places []data.Location
	for i, beta := range []float64{0.28, 0.3, 0.32} {
		rates := observed(data.Share, 1, sirRates(beta, 0.1, 100)...)
		places = append(places, data.Location{Code: fmt.Sprint("place ", i), Cases: rates})
	}
	snapshot := data.NewSnapshot("rates", places)

	fit, err := model.FitEpiGro(snapshot.All()[1], 0, 0)
	require.NoError(t, err)
	assert.InEpsilon(t, icc.Curve{Beta: 0.3, Gamma: 0.1}.R0(), fit.R0(), 0.05)
	assert.InEpsilon(t, 1, fit.N/fit.Points.Scale, 0.05, "everyone is within reach")

	estimate, err := model.EstimatePrior(t.Context(), snapshot, model.DefaultPriorPlan(snapshot, 0))
	require.NoError(t, err)
	assert.InEpsilon(t, 0.3, estimate.Prior.Beta, 0.05)
	assert.InEpsilon(t, 0.1, estimate.Prior.Gamma, 0.1)
}
