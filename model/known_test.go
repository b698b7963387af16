package model_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

var firstSaturday = data.NewDate(2022, 1, 1)

// revisedWaves returns three places whose weeks are published four days after their end, too low, and
// revised one and two weeks later. Whatever is published after a day is multiplied by a factor.
func revisedWaves(weeks int, after data.Date, factor float64) *data.Snapshot {
	noise := rand.New(rand.NewPCG(1, 2))

	var places []data.Location
	for _, name := range []string{"a", "b", "c"} {
		var o data.Observations
		for week := range weeks {
			date := firstSaturday + data.Date(7*week)
			final := wave(2000, 20, 52)[week%52] + 50 + 20*noise.Float64()

			for revision, share := range []float64{0.8, 0.95, 1} {
				published := date + data.Date(4+7*revision)
				if published > after {
					share *= factor
				}
				o.Add(data.Observation{Date: date, Published: published, Value: share * final})
			}
		}
		places = append(places, data.Location{Code: name, Name: name, Cases: o.Series()})
	}

	return data.NewSnapshot("revised", places)
}

func forecastAll(t *testing.T, snapshot *data.Snapshot, s model.Settings, date data.Date) []data.Prediction {
	forecasts, err := model.NewForecaster(snapshot).Forecast(t.Context(), s, model.Request{Dates: []data.Date{date}})
	require.NoError(t, err)

	return predictions(forecasts)
}

func TestNoLaterVersionChangesAForecast(t *testing.T) {
	const weeks = 100
	date := firstSaturday + 7*90
	cutOff := date + 4

	for _, name := range model.Presets() {
		s := preset(t, name, "members", "5")
		want := forecastAll(t, revisedWaves(weeks, 0, 1), s, date)
		require.Len(t, want, 4*2*model.Horizons)

		assert.Equal(t, want, forecastAll(t, revisedWaves(weeks, cutOff, 3), s, date), name)
		assert.NotEqual(t, want, forecastAll(t, revisedWaves(weeks, cutOff-1, 3), s, date), name)
		assert.NotEqual(t, want, forecastAll(t, revisedWaves(weeks, 0, 1).Revised(), s, date), name)
	}
}

func TestAForecastInRealTimeIsThatOfTheFileAsItWas(t *testing.T) {
	date := firstSaturday + 7*20
	latest := revisedWaves(30, 0, 1)
	asItWas := latest.AsOf(date + 4).Revised()

	s := preset(t, "blend")

	assert.Equal(t, forecastAll(t, asItWas, s, date), forecastAll(t, latest, s, date))
}

func TestADateThatWasReportedLateHasNoForecast(t *testing.T) {
	var o data.Observations
	for week := range data.Date(6) {
		o.Add(data.Observation{Date: firstSaturday + 7*week, Published: firstSaturday + 7*5 + 4, Value: 100})
	}
	snapshot := onePlace(data.Location{Cases: o.Series()})
	f := model.NewForecaster(snapshot)
	late, inTime := firstSaturday+7*4, firstSaturday+7*5

	forecasts, err := f.Forecast(t.Context(), preset(t, "fast"), model.Request{Dates: []data.Date{late, inTime}})
	require.NoError(t, err)
	assert.Contains(t, forecasts[0].Outlooks[data.Cases].Missing, "2022-01-29 was first reported on 2022-02-09")
	assert.Equal(t, late, forecasts[0].Date)
	assert.Empty(t, forecasts[1].Outlooks[data.Cases].Missing)

	detail, err := f.Explain(t.Context(), preset(t, "fast"), snapshot.All()[0], late)
	require.NoError(t, err)
	assert.Equal(t, forecasts[0], detail.Forecast)
}

func TestADetailHoldsTheReportsAsTheyWereKnown(t *testing.T) {
	snapshot := revisedWaves(30, 0, 1)
	place := snapshot.All()[0]
	date := firstSaturday + 7*20
	f := model.NewForecaster(snapshot)

	detail, err := f.Explain(t.Context(), preset(t, "fast"), place, date)
	require.NoError(t, err)

	then, _ := detail.Known.Location.Observed(data.IncidentCases, date)
	now, _ := detail.Location.Observed(data.IncidentCases, date)
	assert.InEpsilon(t, 0.8*now, then, 1e-9)
	assert.Equal(t, date+4, detail.Known.Day)
	assert.Equal(t, detail.Known, f.Known(place, date))

	fits := f.Fits()
	_, err = f.Explain(t.Context(), preset(t, "fast"), place, date)
	require.NoError(t, err)
	assert.Equal(t, fits, f.Fits(), "the curves of a version are remembered")
}
