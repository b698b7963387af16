package figure

import (
	"cmp"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// Span is the days of one EpiGro fit. A zero From is the start of the outbreak, or of the last wave.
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

	known, err := s.KnownForFit(s.Location, lastShown)
	if err != nil {
		return page.saying(err.Error() + ".")
	}

	all, err := model.PointsOf(known.Location, 0, lastShown)
	if err != nil {
		return page.saying(err.Error() + ".")
	}

	fits := s.fitSpans(spans)
	all = aroundFit(all, fits[len(fits)-1].Points)
	if all.Since != 0 {
		page.Title = titleOf(s.Location.Title(), "EpiGro", "wave from "+all.Since.String(), "data up to "+lastShown.String())
	}

	measure := known.Location.Lead(lastFitted)
	series := known.Location.Series(measure)
	others := Layer{Kind: Specks, Name: "other days", Ink: Muted, X: all.Cases, Y: all.Incidence}

	plot := PlaneOf(s.Snapshot(), measure)
	countFrom(plot, all.Since)
	plot.With(layersInUnit(all.Scale, splitEstimates(others, series, all.Until())...)...)
	page.Panels = [][]Panel{Row(plot)}
	page.Table = &Table{Header: []string{"days", "β", "R0", "N", "plausible N", "γ", "final size", "peak/day"}}
	if s.IsRate() {
		page.Table.Header[len(page.Table.Header)-1] = "peak"
	}

	for i, fit := range fits {
		if fit.problem != nil {
			page.Say(Warning, fit.problem.Error()+".")
			continue
		}

		age := len(spans) - 1 - i
		if age == 0 {
			addCurrentFit(&page, plot, &fit.EpiGro)
		}
		soFar := max(lastTotal(all), lastTotal(fit.Points))
		plot.With(fitLayers(&fit.EpiGro, fit.known.Location.Series(measure), SeriesInk(age), soFar)...)
		page.Table.Add(fitRow(&fit.EpiGro)...)
	}

	plot.Fit()
	s.explainArea(&page)
	if series.Until(lastFitted).Spacing() > 1 {
		page.Say(Muted, "The days between reports are interpolated.")
	}
	return page
}

// spanFit is the fit of a span to the data as it was known at its end, or why there is none.
type spanFit struct {
	model.EpiGro
	known   model.Known
	problem error
}

func (s Scene) fitSpans(spans []Span) []spanFit {
	fits := make([]spanFit, len(spans))
	for i, span := range spans {
		fits[i].EpiGro, fits[i].known, fits[i].problem = s.FitWave(span.From, span.Until)
	}
	return fits
}

// aroundFit returns the days to show with a fit: all of them or, if the fit goes by wave, those to the end of its wave.
func aroundFit(all, fitted model.Points) model.Points {
	if fitted.Since == 0 {
		return all
	}
	return all.Restarted(fitted.Since, model.WaveOn(all.Waves(), fitted.Until()).Until())
}

// lastTotal returns the points' highest cumulative count, in the data's unit.
func lastTotal(p model.Points) float64 {
	if len(p.Cases) == 0 {
		return 0
	}
	return InUnit(slices.Max(p.Cases), p.Scale)
}

// fitName gives the year too where the fit is of one wave among those of several years.
func fitName(fit *model.EpiGro) string {
	const withYear = shortDate + " '06"

	p := fit.Points
	if p.Since != 0 {
		return p.From.Format(withYear) + "–" + p.Until().Format(withYear)
	}
	return dateRange(p.From, p.Until())
}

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
