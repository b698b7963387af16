package view

import (
	"fmt"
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
	width   int // of the page on screen, on which its usual window of time depends
	fans    fans
}

func (v *forecastState) Reset() {
	v.options = figure.ForecastOptions{
		Scale: figure.DefaultScale(v.Study),
		Show:  figure.ForecastShows[0],
		Fans:  figure.ForecastFans[0],
	}
}

func (v *forecastState) Options() []Option {
	scaleFlag := Flag{Name: "scale", Help: "forecast: the `COUNTS`, weekly (the default), cumulative or daily"}
	scales := figure.Scales
	if v.Study != nil {
		scales = figure.ScalesOf(v.Study)
	}
	if v.Needs().Backtest {
		scales = scales[1:] // a backtest keeps no days
	}

	return []Option{
		choiceOption(scaleFlag, figure.Scales, &v.options.Scale).
			with(cycle("v", "the counts", scales, &v.options.Scale).OfferedIf(len(scales) > 1)),
		showOption("one forecast, or all of them", figure.ForecastShows, &v.options.Show),
		v.fansOption(),
		v.zoomOption(),
		v.panOption(),
		switchOption("log", "forecast: a logarithmic axis", &v.options.Log).
			with(On("L", "log", "a linear or a logarithmic axis", func() { v.options.Log = !v.options.Log })),
	}
}

func (v *forecastState) fansOption() Option {
	flag := Flag{Name: "fans", Help: "forecast: `WHICH` dates' fans to draw, those that lie apart (the default) or all"}
	key := cycle("f", "the fans that are drawn", figure.ForecastFans, &v.options.Fans)

	applies := v.options.ShowsAllDates()
	return choiceOption(flag, figure.ForecastFans, &v.options.Fans).onlyIf(applies).with(key.OfferedIf(applies))
}

func (v *forecastState) zoomOption() Option {
	weeks := &v.options.Time.Weeks
	option := numberOption("zoom", "forecast: show `N` weeks of time (default: what suits the page)", 0, weeks)

	setWeeks := option.Set
	option.Set = func(words []string) error {
		if err := setWeeks(words); err != nil || *weeks < figure.LeastWeeks {
			return fmt.Errorf("--zoom takes the number of weeks to show, %d or more, not %s", figure.LeastWeeks, words[0])
		}
		return nil
	}

	zoom := func(by int) { v.options.Time = v.Scene(v.width, 0).Zoomed(v.options, by) }
	return option.onlyIf(*weeks != 0).with(Pairs("- + _ =", "- +", "zoom", "show more weeks, or fewer", zoom))
}

func (v *forecastState) panOption() Option {
	weeks := &v.options.Time.Pan
	option := numberOption("pan", "forecast: move what is shown by `N` weeks; negative for earlier", 0, weeks)

	pan := func(by int) { v.options.Time = v.Scene(v.width, 0).Panned(v.options, by) }
	return option.onlyIf(*weeks != 0).with(Pairs(", .", ", .", "pan", "show earlier weeks, or later ones", pan))
}

func (v *forecastState) Keys() []Key {
	var usual figure.TimeWindow
	back := On("z", "back", "undo the zoom and the pan", func() { v.options.Time = usual })

	first := []Key{back.OfferedIf(v.options.Time != usual), v.MeasureKey()}
	return slices.Concat(first, keysOf(v.Options()), v.browsingKeys())
}

func (v *forecastState) Needs() Needs { return Needs{Backtest: v.options.ShowsAllDates()} }

func (v *forecastState) Page(scene figure.Scene) figure.Page {
	scene.Backtest = v.fans.addedTo(scene.Backtest)
	if !scene.Image {
		v.width = scene.Width
	}
	return figure.Forecast(scene, v.options)
}
