package backtest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// checkedModel turns a model's malformed forecasts into an error. Their scores would look like any others.
// It serves one date, whose rounds come one after another.
type checkedModel struct {
	model.Model

	known map[string]*data.Location // gets each location that the model is shown, by its code
}

func (m checkedModel) Forecast(ctx context.Context, r model.Round) ([]model.Forecast, error) {
	forecasts, err := m.Model.Forecast(ctx, r)
	if err != nil {
		return nil, err
	}
	if len(forecasts) != len(r.Locations) {
		return forecasts, nil // which [model.Forecaster.Run] refuses
	}

	for i, l := range r.Locations {
		m.known[l.Code] = l

		if err := checkForecast(&forecasts[i], l); err != nil {
			return nil, fmt.Errorf("the model %s cannot be scored for %s from %s: %w", m.Name(), l.Code, r.Date, err)
		}
	}

	return forecasts, nil
}

// checkForecast checks all that would be scored of the forecast that was asked for a location.
func checkForecast(f *model.Forecast, asked *data.Location) error {
	if f.Location != nil && f.Location.Code != asked.Code {
		return fmt.Errorf("its forecast is of %s; keep the order of Round.Locations", f.Location.Code)
	}
	f.Location = asked // as Run will set it

	for _, p := range f.Predictions() {
		if err := checkQuantiles(p.Values); err != nil {
			return fmt.Errorf("in week %d of %s, %w", p.Horizon, p.Target, err)
		}
	}

	return nil
}

func checkQuantiles(values []float64) error {
	for _, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("a quantile is %g; where there is no forecast, say why in Outlook.Missing", value)
		}
	}

	if !slices.IsSorted(values) {
		return errors.New("the quantiles fall as the level rises; sort them")
	}

	return nil
}
