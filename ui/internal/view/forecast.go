package view

import (
	"slices"

	"epicovda/ui/internal/figure"
)

// Forecast shows a fan over the reports.
var Forecast = &View{
	Name:  "forecast",
	Tab:   "Forecast",
	Digit: "1",
	New:   func(s *Session) State { return &forecastState{base: base{s}} },
}

type forecastState struct {
	base
	options figure.ForecastOptions
}

func (v *forecastState) Reset() {
	v.options = figure.ForecastOptions{Scale: figure.DefaultScale(v.Study), Show: figure.ForecastShows[0]}
}

func (v *forecastState) Options() []Option {
	scaleFlag := Flag{Name: "scale", Help: "forecast: the `COUNTS`, daily, weekly or cumulative"}
	scales := figure.Scales
	if v.Study != nil {
		scales = figure.ScalesOf(v.Study)
	}
	if v.Needs().Backtest {
		scales = scales[1:] // a backtest keeps no days
	}

	return []Option{
		choiceOption(scaleFlag, figure.Scales, &v.options.Scale).
			with(cycle("v", "the counts", scales, &v.options.Scale)),
		showOption("one forecast, or all of them", figure.ForecastShows, &v.options.Show),
		switchOption("log", "forecast: a logarithmic axis", &v.options.Log).
			with(On("L", "log", "a linear or a logarithmic axis", func() { v.options.Log = !v.options.Log })),
	}
}

func (v *forecastState) Keys() []Key {
	return slices.Concat([]Key{v.MeasureKey()}, keysOf(v.Options()), v.browsingKeys())
}

func (v *forecastState) Needs() Needs { return Needs{Backtest: v.options.Show != "date"} }

func (v *forecastState) Page(scene figure.Scene) figure.Page {
	return figure.Forecast(scene, v.options)
}
