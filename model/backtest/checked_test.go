package backtest_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// spoiled is standstill with a change to each round's forecasts.
type spoiled struct {
	standstill
	spoil func([]model.Forecast) []model.Forecast
}

func (s spoiled) Forecast(ctx context.Context, r model.Round) ([]model.Forecast, error) {
	forecasts, err := s.standstill.Forecast(ctx, r)
	for i := range forecasts {
		forecasts[i].Location = r.Locations[i]
	}

	return s.spoil(forecasts), err
}

// evaluateSpoiled backtests the places a and b on one date. Each has 140 cases by then.
func evaluateSpoiled(t *testing.T, spoil func([]model.Forecast) []model.Forecast) error {
	f := model.NewForecaster(snapshotOf(
		data.Location{Code: "a", Cases: steady(41, 0, 10)},
		data.Location{Code: "b", Cases: steady(41, 0, 10)},
	))
	_, err := backtest.Evaluate(t.Context(), f, spoiled{spoil: spoil}, backtest.Plan{Dates: []data.Date{sunday + 14}})

	return err
}

func TestForecastsOfTheWrongPlacesAreRefused(t *testing.T) {
	err := evaluateSpoiled(t, func(f []model.Forecast) []model.Forecast { return f[:1] })
	assert.ErrorContains(t, err, "standstill made 1 forecasts for 2 locations")

	err = evaluateSpoiled(t, func(f []model.Forecast) []model.Forecast { return slices.Repeat(f, 2) })
	assert.ErrorContains(t, err, "standstill made 4 forecasts for 2 locations")

	err = evaluateSpoiled(t, func(f []model.Forecast) []model.Forecast { return []model.Forecast{f[1], f[0]} })
	assert.ErrorContains(t, err, "standstill cannot be scored for a from 2024-01-21: its forecast is of b")
}

func TestMalformedQuantilesAreRefused(t *testing.T) {
	const highest = len(model.Quantiles{}) - 1

	for want, spoil := range map[string]func(*model.Outlook){
		"week 1 of inc_case, a quantile is NaN":  func(o *model.Outlook) { o.Weekly[0][0] = math.NaN() },
		"week 2 of inc_case, a quantile is -Inf": func(o *model.Outlook) { o.Weekly[1][0] = math.Inf(-1) },
		"week 4 of cum_case, a quantile is +Inf": func(o *model.Outlook) { o.Cumulative[3][highest] = math.Inf(1) },
		"week 3 of cum_case, the quantiles fall": func(o *model.Outlook) { o.Cumulative[2][highest] = 139 },
	} {
		err := evaluateSpoiled(t, func(f []model.Forecast) []model.Forecast {
			spoil(&f[1].Outlooks[data.Cases])

			return f
		})

		assert.ErrorContains(t, err, "standstill cannot be scored for b from 2024-01-21: in "+want)
	}
}

func TestAMissingOutlookMayHoldAnything(t *testing.T) {
	err := evaluateSpoiled(t, func(f []model.Forecast) []model.Forecast {
		f[0].Outlooks[data.Deaths].Weekly[0][0] = math.NaN()

		return f
	})

	assert.NoError(t, err)
}
