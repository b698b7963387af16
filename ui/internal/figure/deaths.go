package figure

import (
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// Deaths is view 5: deaths against earlier cases, here and everywhere.
func Deaths(s Scene, show string) Page {
	page := s.page(s.Location.Title(), "deaths against earlier "+s.Snapshot().Label(data.Cases))
	switch {
	case !s.Snapshot().Has(data.Deaths):
		return page.saying("This data has no deaths.")
	case !s.Snapshot().Has(data.Cases):
		return page.saying("This data has only deaths. They are forecast directly, with no delay from cases.")
	case s.Forecast == nil:
		return page.saying(waiting)
	}
	f := s.Forecast.Detail
	page.Title = s.page(f.Location.Title(), "deaths against earlier "+s.Snapshot().Label(data.Cases), f.Date.String()).Title
	if show == "here" || s.roomy() {
		s.addLocalDelay(&page, f)
	}
	if show == "all" || s.roomy() {
		addAllFatalities(&page, s.Forecast.Fatalities, f.Location)
	}
	return s.compare(page)
}

func (s Scene) addLocalDelay(page *Page, f *model.Detail) {
	delay := f.Delay
	if delay == nil {
		page.Say(Warning, "No delay here: "+f.Outlooks[data.Cases].Missing+f.Outlooks[data.Deaths].Missing+".")
		return
	}
	points := &Plot{Title: fmt.Sprintf("last %d days", delay.Window), X: Axis{Label: "C(t)"}, Y: Axis{Label: "D(t + τ)"}}
	errors := &Plot{Title: "by delay", X: Axis{Label: "τ, days"}, Y: Axis{Label: "RMSE"}}
	errors.With(errorsByDelay("error", Blue, delay))
	for _, r := range delay.Tried {
		if r.Days == delay.Days {
			line := Layer{Name: "fit", Ink: Green}
			line.Trace(0, slices.Max(r.Cases), func(cases float64) float64 { return delay.Ratio * cases })
			points.With(line, Layer{Kind: Points, Name: "days", Glyph: '•', X: r.Cases, Y: r.Deaths})
			errors.With(Mark("chosen τ", Green, '◆', float64(r.Days), math.Sqrt(r.MSE)))
		}
	}
	summary := fmt.Sprintf("τ = %d days, ratio %s", delay.Days, Percent(delay.Ratio))
	if pinned := s.Forecast.Pinned; pinned != nil && pinned.Delay != nil {
		errors.Layers = slices.Insert(errors.Layers, 0, errorsByDelay("A", Orange, pinned.Delay))
		summary += fmt.Sprintf(" (A: %d days, %s)", pinned.Delay.Days, Percent(pinned.Delay.Ratio))
	}
	switch {
	case f.Members == nil:
		summary += ". The forecast uses each part's own"
	case s.Forecast.Settings.Deaths.Model == "kernel":
		summary += ". The forecast uses a spread of delays instead, at a ratio of " + Percent(f.KernelRatio)
	case delay.Fallback != "":
		summary += ", assumed: " + delay.Fallback
	}
	page.Panels = append(page.Panels, Row(points.Fit(), errors.Fit()))
	page.Say(Plain, summary+".")
}

func errorsByDelay(name string, ink Ink, delay *model.Delay) Layer {
	line := Layer{Name: name, Ink: ink}
	for _, r := range delay.Tried {
		line.Add(float64(r.Days), math.Sqrt(r.MSE))
	}
	return line
}

func addAllFatalities(page *Page, fits []model.Fatality, here *data.Location) {
	if fits == nil {
		page.Say(Muted, "No location has over 500 cases and 10 deaths yet.")
		return
	}
	plot := &Plot{Title: "all days", X: Axis{Label: "C(t)", Log: true}, Y: Axis{Label: "D(t + τ)", Log: true}}
	others, own := Layer{Name: "other places", Ink: Faint}, Layer{Name: here.Title(), Ink: Purple}
	var ratios, delays []float64
	for _, fit := range fits {
		line := &others
		if fit.Location == here {
			line = &own
		}
		for i := len(fit.Cases) - 1; i >= 0 && fit.Cases[i] >= 50; i -= 1 + len(fit.Cases)/30 {
			line.Add(fit.Cases[i], fit.Deaths[i])
		}
		line.Lift()
		ratios, delays = append(ratios, fit.Ratio), append(delays, float64(fit.Days))
	}
	histogram := histogramOf(Axis{Label: "deaths per case", Percent: true}, "locations", ratios, 10)
	histogram.Title = "their ratios"
	page.Panels = append(page.Panels, Row(plot.With(others, own).Fit(), histogram))
	slices.Sort(ratios)
	slices.Sort(delays)
	page.Say(Plain, fmt.Sprintf("%d locations: median ratio %s, median τ %.0f days.", len(fits), Percent(ratios[len(fits)/2]), delays[len(fits)/2]))
}
