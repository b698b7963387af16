package figure

import (
	"cmp"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// Span is the days of one EpiGro fit. A zero From is the start of the outbreak.
type Span struct{ From, Until data.Date }

// String returns FROM..UNTIL, with nothing for a zero From.
func (s Span) String() string {
	if s.From == 0 {
		return ".." + s.Until.String()
	}
	return s.From.String() + ".." + s.Until.String()
}

// EpiGro shows local fits of one location together. The last span is the current one.
func EpiGro(s Scene, spans []Span) Page {
	lastFitted := slices.MaxFunc(spans, func(a, b Span) int { return int(a.Until - b.Until) }).Until
	lastShown := max(lastFitted, s.Date)
	page := s.newPage(s.Location.Title(), "EpiGro", "data up to "+lastShown.String())

	all, err := model.PointsOf(s.Location, 0, lastShown)
	if err != nil {
		return page.saying(err.Error() + ".")
	}
	measure := s.Location.Lead(lastFitted)
	series := s.Location.Series(measure)
	others := Layer{Kind: Specks, Name: "other days", Ink: Muted, X: all.Cases, Y: all.Incidence}
	soFar := InUnit(slices.Max(all.Cases), all.Scale)

	plot := PlaneOf(s.Snapshot(), measure)
	plot.With(layersInUnit(all.Scale, splitEstimates(others, series, all.Until())...)...)
	page.Panels = [][]Panel{Row(plot)}
	page.Table = &Table{Header: []string{"days", "β", "R0", "N", "plausible N", "γ", "final size", "peak/day"}}
	if s.IsRate() {
		page.Table.Header[len(page.Table.Header)-1] = "peak"
	}

	for i, span := range spans {
		fit, err := model.FitEpiGro(s.Location, span.From, span.Until)
		if err != nil {
			page.Say(Warning, err.Error()+".")
			continue
		}

		age := len(spans) - 1 - i
		if age == 0 {
			addCurrentFit(&page, plot, &fit)
		}
		plot.With(fitLayers(&fit, series, SeriesInk(age), soFar)...)
		page.Table.Add(fitRow(&fit)...)
	}

	plot.Fit()
	s.explainArea(&page)
	return page
}

func fitName(fit *model.EpiGro) string { return dateRange(fit.Points.From, fit.Points.Until()) }

// fitLayers returns a fit's curve and the points that it was fitted to, in the data's unit.
func fitLayers(fit *model.EpiGro, series data.Series, ink Ink, soFar float64) []Layer {
	const mostReach = 4 // times the cases so far; a longer curve would squeeze the points

	casesSoFar := soFar * cmp.Or(fit.Points.Scale, 1)
	curve := CurveLine(fitName(fit), ink, fit.Curve, 0, min(fit.FinalSize(), mostReach*casesSoFar))
	curve.Loose = fit.OnBound

	points := Layer{Kind: Points, Glyph: '•', Ink: ink, X: fit.Points.Cases, Y: fit.Points.Incidence}
	layers := append([]Layer{curve}, splitEstimates(points, series, fit.Points.Until())...)
	return layersInUnit(fit.Points.Scale, layers...)
}

// roughSize spells one of a fit's counts in the data's unit.
func roughSize(fit *model.EpiGro, count float64) string {
	return Rough(InUnit(count, fit.Points.Scale))
}

func fitRow(fit *model.EpiGro) []string {
	lowN, highN := fit.RangeOfN()
	_, peak := fit.Peak()

	return []string{
		fitName(fit),
		Digits(fit.Beta, 2),
		Number(fit.R0()),
		roughSize(fit, fit.N),
		roughSize(fit, lowN) + "–" + roughSize(fit, highN),
		Digits(fit.Gamma, 2),
		roughSize(fit, fit.FinalSize()),
		roughSize(fit, peak),
	}
}

// addCurrentFit adds what only the current fit shows: its plausible R0, its parabola, and a warning.
func addCurrentFit(page *Page, plane *Plot, fit *model.EpiGro) {
	r0s := make([]float64, len(fit.Plausible))
	for i, c := range fit.Plausible {
		r0s[i] = c.R0()
	}
	histogram := histogramOf(Axis{Label: "R0"}, "fits", r0s, usualBins)
	histogram.Aside = true
	page.Panels[0] = append(page.Panels[0], Panel{Plot: histogram})

	parabola := fit.Parabola
	if parabola.Rate > 0 {
		line := Layer{Kind: Dashed, Name: "parabola", Ink: Muted, Loose: true}
		line.Trace(0, parabola.FinalSize, parabola.At)
		plane.With(layersInUnit(fit.Points.Scale, line)...)

		format := "Parabola: final size %s, peak %s a day."
		if fit.Points.Scale > 0 {
			format = "Parabola: final size %s, peak %s."
		}
		page.Say(Muted, fmt.Sprintf(format,
			roughSize(fit, parabola.FinalSize), roughSize(fit, parabola.Peak())))
	}

	if fit.OnBound {
		page.Say(Warning, "! The fit is on a bound: these days do not fix it.")
	}
}
