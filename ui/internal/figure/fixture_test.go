package figure

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

var (
	dayZero = data.NewDate(2021, 1, 3) // a Sunday
	nan     = math.NaN()
)

// days returns where days counted from dayZero lie on an axis of dates.
func days(offsets ...float64) (at []float64) {
	for _, offset := range offsets {
		at = append(at, float64(dayZero)+offset)
	}
	return at
}

// seriesOf reports a total every few days, from day 0 to day 70.
func seriesOf(spacing int, total func(day float64) float64) (s data.Series) {
	for day := 0; day <= 70; day += spacing {
		s.Dates = append(s.Dates, dayZero+data.Date(day))
		s.Totals = append(s.Totals, total(float64(day)))
	}
	return s
}

// sceneEvery returns a scene of two places and their sum, at North on day 28, January 31.
// By day d North has d² cases, so 2d − 1 that day and 14d − 49 that week, and d deaths.
func sceneEvery(t *testing.T, spacing int) Scene {
	t.Helper()
	square := seriesOf(spacing, func(d float64) float64 { return d * d })
	line := seriesOf(spacing, func(d float64) float64 { return d })
	snapshot := data.NewSnapshot("made up", []data.Location{
		{Code: "N", Name: "North", Cases: square, Deaths: line},
		{Code: "South_Bay", Name: "South_Bay", Cases: line, Deaths: line},
	})

	settings, err := model.Preset("fast")
	require.NoError(t, err)
	settings.PriorUntil = dayZero

	s := study.New(study.Source{}, snapshot, settings)
	s.Location = &snapshot.Locations[0]
	s.Date = dayZero + 28
	return Scene{Study: s, Width: 80, Height: 24}
}

func dailyScene(t *testing.T) Scene { return sceneEvery(t, 1) }

// changed returns settings with some keys and values set.
func changed(t *testing.T, s model.Settings, keysAndValues ...string) model.Settings {
	t.Helper()
	for i := 0; i < len(keysAndValues); i += 2 {
		require.NoError(t, s.Set(keysAndValues[i], keysAndValues[i+1]))
	}
	return s
}

// uniform returns the quantiles of a uniform distribution. With a width of 1000,
// those that a fan shows lie 25, 250, 500, 750 and 975 above its start.
func uniform(start, width float64) (q model.Quantiles) {
	for i, level := range model.Levels() {
		q[i] = start + math.Round(width*level)
	}
	return q
}

// forecastOn returns a forecast of cases made on a Sunday, with all its quantiles raised by a shift.
func forecastOn(l *data.Location, day data.Date, shift float64) model.Forecast {
	date := dayZero + day
	f := model.Forecast{Location: l}
	f.Date = date
	f.Ends = [...]data.Date{date + 6, date + 13, date + 20, date + 27}

	at := func(start float64) model.Quantiles { return uniform(start+shift, 1000) }
	f.Outlooks[data.Cases] = model.Outlook{
		Total:      784,
		Weekly:     [...]model.Quantiles{at(0), at(600), uniform(shift, 400), at(696)},
		Cumulative: [...]model.Quantiles{at(1000), at(2000), at(3000), at(2050)},
		Daily:      []model.Quantiles{at(1), at(2)},
		Running:    []model.Quantiles{at(800), at(900)},
	}
	f.Outlooks[data.Deaths].Missing = "too few deaths"
	return f
}

func withForecast(s Scene) Scene {
	s.Forecast = &study.Forecast{Settings: s.Settings, Detail: &model.Detail{Forecast: forecastOn(s.Location, 28, 0)}}
	s.Forecast.Detail.Known = s.Forecaster.Known(s.Location, dayZero+28)
	return s
}

func layersNamed(plot *Plot, name string) (layers []Layer) {
	for _, layer := range plot.Layers {
		if layer.Name == name {
			layers = append(layers, layer)
		}
	}
	return layers
}

func layerNamed(t *testing.T, plot *Plot, name string) Layer {
	t.Helper()
	layers := layersNamed(plot, name)
	require.Len(t, layers, 1, "layers named %q", name)
	return layers[0]
}

// requireNear compares numbers up to rounding. A NaN matches only a NaN.
func requireNear(t *testing.T, want []float64, got ...float64) {
	t.Helper()
	require.Len(t, got, len(want))
	near.Slices(t, want, got, 1e-6, "got %v", got)
}

func requirePoints(t *testing.T, layer Layer, x, y []float64) {
	t.Helper()
	requireNear(t, x, layer.X...)
	requireNear(t, y, layer.Y...)
}

func requireRange(t *testing.T, axis Axis, low, high float64) {
	t.Helper()
	requireNear(t, []float64{low, high}, axis.Min, axis.Max)
}
