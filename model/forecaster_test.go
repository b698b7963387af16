package model_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
)

// modelOf makes a model of a function.
type modelOf func(model.Round) ([]model.Forecast, error)

func (modelOf) Name() string { return "custom" }

func (m modelOf) Forecast(_ context.Context, r model.Round) ([]model.Forecast, error) { return m(r) }

func TestAnyModelIsShownOnlyThePast(t *testing.T) {
	snapshot := simulated(t)
	dates := []data.Date{data.NewDate(2031, 6, 1), data.NewDate(2031, 6, 8)}

	// It answers with the latest date that it can find.
	peeking := modelOf(func(r model.Round) ([]model.Forecast, error) {
		_, last := r.Known.Span()

		forecasts := make([]model.Forecast, len(r.Locations))
		for i, l := range r.Locations {
			forecasts[i].Date = max(last, l.Cases.Last(), l.Deaths.Last())
		}

		return forecasts, nil
	})

	for _, places := range [][]*data.Location{snapshot.All()[:1], snapshot.All()} {
		got, err := model.NewForecaster(snapshot).Run(t.Context(), peeking, model.Request{Locations: places, Dates: dates})
		require.NoError(t, err)
		require.Len(t, got, len(dates)*len(places))

		for i, f := range got {
			assert.Equal(t, dates[i/len(places)], f.Date)
			assert.Same(t, places[i%len(places)], f.Location)
		}
	}
}

func TestAModelsFailureIsPassedOn(t *testing.T) {
	forecaster := model.NewForecaster(simulated(t))
	request := model.Request{Locations: forecaster.Snapshot().All()[:1], Dates: []data.Date{data.NewDate(2031, 6, 1)}}

	broken := errors.New("broken")
	failing := modelOf(func(model.Round) ([]model.Forecast, error) { return nil, broken })
	_, err := forecaster.Run(t.Context(), failing, request)
	assert.ErrorIs(t, err, broken)

	silent := modelOf(func(model.Round) ([]model.Forecast, error) { return nil, nil })
	_, err = forecaster.Run(t.Context(), silent, request)
	assert.EqualError(t, err, "the model custom made 0 forecasts for 1 locations")
}

func TestACancelledForecastStops(t *testing.T) {
	const fitsPerPlace = 150

	ctx, cancel := context.WithCancel(t.Context())
	forecaster := model.NewForecaster(simulated(t))
	request := model.Request{
		Dates:    []data.Date{data.NewDate(2031, 6, 1), data.NewDate(2031, 7, 1), data.NewDate(2031, 8, 1)},
		Progress: func(int, int) { cancel() },
	}

	_, err := forecaster.Forecast(ctx, preset(t, "fast"), request)

	assert.ErrorIs(t, err, context.Canceled)
	assert.LessOrEqual(t, forecaster.Fits(), fitsPerPlace*runtime.GOMAXPROCS(0))
}

// Each setting is stepped once with a warm cache. The result must be a cold one's, and only a fit's settings may refit.
func TestOnlyWhatASettingTouchesIsComputedAgain(t *testing.T) {
	snapshot := simulated(t)
	date := data.NewDate(2031, 6, 29)
	request := model.Request{Locations: snapshot.All()[:1], Dates: []data.Date{date}}

	for _, name := range []string{"fast", "blend"} {
		warm := model.NewForecaster(snapshot)
		refits := func(s model.Settings) int {
			before := warm.Fits()
			got, err := warm.Forecast(t.Context(), s, request)
			require.NoError(t, err)
			require.Equal(t, forecast(t, snapshot, s, date, request.Locations...), got)

			return warm.Fits() - before
		}

		start := preset(t, name, "members", "10")
		require.GreaterOrEqual(t, refits(start), 30)

		for _, setting := range model.Catalog() {
			for _, by := range []int{-1, 1} {
				next := setting.Step(start, 0, by)
				count := refits(next)

				// A longer memory, or the relative spread itself, needs forecasts of dates that were not yet made.
				needsMore := next.Spread.Memory > start.Spread.Memory || (next.Spread.Model == "relative" && name == "fast")
				if slices.Contains([]string{"Deaths", "Spread", "Trend"}, setting.Group) && !needsMore {
					assert.Zero(t, count, "%s: %s", name, setting.Key)
				}
			}
		}

		if name == "fast" {
			assert.Equal(t, 10, refits(preset(t, name, "members", "10", "windows", "3,5,20")), "one window changed")
		}
	}
}

func TestEverySettingChangesSomeForecast(t *testing.T) {
	snapshot := realdata.Load(t, "paper/jhu")

	// These are not for this data, or no part of a forecast.
	skipped := []string{"weekly_windows", "n_unknown", "prior_until"}

	// These are limits that two steps do not reach.
	farValues := map[string]string{
		"death_days_at": "VT:5", "delay_max": "5", "few_deaths": "1000", "ratio_max": "0.001",
		"noise_floor": "50", "evaluations": "100", "r0_max": "1.2", "n_max": "0.01",
		"tolerance": "1e-12", "fallback_delay": "20", "fallback_ratio": "0.001", "few_ratio": "0.001",
	}

	starts := []model.Settings{
		preset(t, "fast", "members", "4"),
		preset(t, "blend", "members", "4"),
		preset(t, "paper", "members", "1"),
		preset(t, "paper", "members", "1", "model_version", "1"),
	}

	differ := func(a, b model.Settings) bool {
		return slices.ContainsFunc([]data.Date{realdata.PaperFrom, realdata.PaperFrom + 56}, func(date data.Date) bool {
			ofA, ofB := forecast(t, snapshot, a, date), forecast(t, snapshot, b, date)
			return !assert.ObjectsAreEqual(predictions(ofA), predictions(ofB))
		})
	}

	for _, setting := range model.Catalog() {
		if slices.Contains(skipped, setting.Key) || !setting.IsOfModel(starts[0]) {
			continue
		}

		start := starts[slices.IndexFunc(starts, func(s model.Settings) bool { return setting.Needs(s) == "" })]
		up, down := setting.Step(start, 0, 2), setting.Step(start, 0, -2)
		if value, isFar := farValues[setting.Key]; isFar {
			require.NoError(t, setting.Set(&up, value))
		}

		assert.True(t, differ(start, up) || differ(start, down), setting.Key)
	}
}

func TestAForgetfulForecasterFitsAgain(t *testing.T) {
	snapshot := simulated(t)
	forecaster := model.NewForecaster(snapshot).Forgetful()
	s := preset(t, "fast", "members", "10")
	date := data.NewDate(2031, 6, 29)
	request := model.Request{Locations: snapshot.All()[:1], Dates: []data.Date{date}}

	for range 2 {
		got, err := forecaster.Forecast(t.Context(), s, request)
		require.NoError(t, err)
		assert.Equal(t, forecast(t, snapshot, s, date, request.Locations...), got)
	}
	assert.Equal(t, 2*3*10, forecaster.Fits())
}
