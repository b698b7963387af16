package explorer

import (
	"slices"

	"epicovda/ui/internal/figure"
)

type forecastView struct {
	basicView
	options figure.ForecastOptions
}

func (v *forecastView) reset() {
	v.options = figure.ForecastOptions{Scale: figure.DefaultScale(v.Study), Show: figure.ForecastShows[0]}
}

func (v *forecastView) page(scene figure.Scene) figure.Page { return figure.Forecast(scene, v.options) }

func (v *forecastView) actions() []action {
	scales := figure.Scales
	if v.options.Show != "date" {
		scales = scales[1:] // a backtest keeps no days
	}
	return slices.Concat([]action{
		v.measureAction(),
		cycle("v", "the counts", scales, &v.options.Scale),
		cycle("a", "one forecast, or all of them", figure.ForecastShows, &v.options.Show),
		on("L", "log", "a linear or a logarithmic axis", func() { v.options.Log = !v.options.Log }),
	}, v.browsing())
}

func (v *forecastView) command() []string {
	words := []string{"forecast", "--scale", v.options.Scale, "--show", v.options.Show}
	if v.options.Log {
		words = append(words, "--log")
	}
	return words
}
