package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// Deaths is view 5: deaths against earlier cases, here and everywhere.
func Deaths(s Scene, show string) Page {
	if s.IsRate() {
		return s.newPage(s.Location.Title(), "deaths").saying(fmt.Sprintf(
			"This view sets deaths against earlier cases, and this data holds only %s. View 1 forecasts them.",
			study.Values(s.Snapshot().Unit())))
	}

	subject := "deaths against earlier " + s.Snapshot().Label(data.Cases)
	page := s.newPage(s.Location.Title(), subject)
	switch {
	case !s.Snapshot().Has(data.Deaths):
		return page.saying("This data has no deaths.")
	case !s.Snapshot().Has(data.Cases):
		return page.saying("This data has only deaths. They are forecast directly, with no delay from cases.")
	case s.Forecast == nil:
		return page.saying(waiting)
	}

	f := s.Forecast.Detail
	page.Title = titleOf(f.Location.Title(), subject, f.Date.String())
	if show == "here" || s.roomy() {
		s.addLocalDelay(&page, f)
	}
	hasOnlyWords := f.Delay == nil && f.Drivers[data.Deaths] != nil
	if show == "all" || s.roomy() || hasOnlyWords {
		addAllFatalities(&page, s.Forecast.Fatalities, f.Location)
	}
	return s.withComparison(page)
}

// addLocalDelay adds the regression at the chosen delay, and the error at each delay that was tried.
func (s Scene) addLocalDelay(page *Page, f *model.Detail) {
	delay := f.Delay
	if delay == nil {
		page.Notes = append(page.Notes, s.whyNoDelay(f))
		return
	}
	summary := fmt.Sprintf("τ = %d days, ratio %s", delay.Days, Percent(delay.Ratio))

	byDelay := &Plot{Title: "by delay", X: Axis{Label: "τ, days"}, Y: Axis{Label: "RMSE"}}
	if pinned := s.Forecast.Pinned; pinned != nil && pinned.Delay != nil {
		byDelay.With(errorsByDelay("A", Orange, pinned.Delay))
		summary += fmt.Sprintf(" (A: %d days, %s)", pinned.Delay.Days, Percent(pinned.Delay.Ratio))
	}
	byDelay.With(errorsByDelay("error", Blue, delay))

	regression := &Plot{
		Title: fmt.Sprintf("last %d days", delay.Window),
		X:     Axis{Label: "C(t)"},
		Y:     Axis{Label: "D(t + τ)"},
	}
	for _, r := range delay.Tried {
		if r.Days != delay.Days {
			continue
		}

		line := Layer{Name: "fit", Ink: Green}
		line.Trace(0, slices.Max(r.Cases), func(cases float64) float64 { return delay.Ratio * cases })
		regression.With(line, Layer{Kind: Points, Name: "days", Glyph: '•', X: r.Cases, Y: r.Deaths})
		byDelay.With(Mark("chosen τ", Green, '◆', float64(r.Days), math.Sqrt(r.MSE)))
	}

	page.Panels = append(page.Panels, Row(regression.Fit(), byDelay.Fit()))
	page.Say(Plain, summary+s.delayCaveat(f)+".")

	since := f.Date - data.Date(delay.Window+delay.Days)
	known := f.Known.Location
	if known.Cases.HasGap(since, f.Date) || known.Deaths.HasGap(since, f.Date) {
		page.Say(Warning, "These totals hold estimates for gaps.")
	}
}

func (s Scene) whyNoDelay(f *model.Detail) Note {
	const seasonal = "The seasonal model fits no delay: deaths follow their own weeks"

	switch {
	case f.Drivers[data.Deaths] == nil:
		reason := cmp.Or(f.Outlooks[data.Deaths].Missing, f.Outlooks[data.Cases].Missing, "deaths are forecast directly")
		return Note{"No delay here: " + reason + ".", Warning}
	case slices.ContainsFunc(f.Drivers[data.Deaths].Weights, isOfCases):
		return Note{seasonal + " and the growth of cases.", Plain}
	}
	return Note{seasonal + ".", Plain}
}

func isOfCases(w model.Weight) bool { return w.Cause == model.CasesLead }

// delayCaveat continues the summary of a delay that the forecast does not use, or that no regression found.
func (s Scene) delayCaveat(f *model.Detail) string {
	switch drivers := f.Drivers[data.Deaths]; {
	case drivers != nil && drivers.BlendShare == 0:
		return ". The forecast does not use it"
	case drivers != nil && drivers.BlendShare == 1:
		return ". The forecast here is all blend's, which uses a spread of delays"
	case drivers != nil:
		return fmt.Sprintf(". The forecast is %s blend, which uses a spread of delays; the rest uses none",
			Percent(drivers.BlendShare))
	case f.Members == nil:
		return ". The forecast uses each part's own"
	case s.Forecast.Settings.Deaths.Model == "kernel":
		return ". The forecast uses a spread of delays instead, at a ratio of " + Percent(f.KernelRatio)
	case f.Delay.Fallback != "":
		return ", assumed: " + f.Delay.Fallback
	}
	return ""
}

func errorsByDelay(name string, ink Ink, delay *model.Delay) Layer {
	line := Layer{Name: name, Ink: ink}
	for _, r := range delay.Tried {
		line.Add(float64(r.Days), math.Sqrt(r.MSE))
	}
	return line
}

// addAllFatalities adds every location's deaths against its earlier cases, and a histogram of their ratios.
func addAllFatalities(page *Page, fits []model.Fatality, here *data.Location) {
	if fits == nil {
		page.Say(Muted, "No location has over 500 cases and 10 deaths yet.")
		return
	}

	own := Layer{Name: here.Title(), Ink: Purple}
	others := Layer{Name: "other places", Ink: Faint}
	var ratios, delays []float64
	for _, fit := range fits {
		if fit.Location.Code == here.Code {
			traceFatality(&own, fit)
		} else {
			traceFatality(&others, fit)
		}
		ratios = append(ratios, fit.Ratio)
		delays = append(delays, float64(fit.Days))
	}

	plot := &Plot{Title: "all days", X: Axis{Label: "C(t)", Log: true}, Y: Axis{Label: "D(t + τ)", Log: true}}
	histogram := histogramOf(Axis{Label: "deaths per case", Percent: true}, "locations", ratios, usualBins)
	histogram.Title = "their ratios"
	page.Panels = append(page.Panels, Row(plot.With(others, own).Fit(), histogram))

	page.Say(Plain, fmt.Sprintf("%d locations: median ratio %s, median τ %.0f days.",
		len(fits), Percent(upperMedian(ratios)), upperMedian(delays)))
}

// traceFatality adds one location's line, from its last day backwards so that this day is always on it.
func traceFatality(layer *Layer, fit model.Fatality) {
	const (
		mostPoints = 30 // the lines are nearly straight
		leastCases = 50 // the first few cases would take up much of a logarithmic axis
	)

	stride := 1 + len(fit.Cases)/mostPoints
	for i := len(fit.Cases) - 1; i >= 0 && fit.Cases[i] >= leastCases; i -= stride {
		layer.Add(fit.Cases[i], fit.Deaths[i])
	}
	layer.Lift()
}

// upperMedian returns the middle value, or the higher of the two in the middle.
func upperMedian(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}
