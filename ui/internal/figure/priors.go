package figure

import (
	"fmt"
	"math"
	"regexp"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/icc"
)

// PriorsOptions choose what view 6 shows.
type PriorsOptions struct {
	Estimate *model.PriorEstimate // nil until it has arrived
	Problem  error                // why it holds no prior
	Show     string               // one of PriorShows; a larger page shows more at once
	Cursor   int                  // the selected point, or −1
}

// Priors is view 6: the fits behind a prior estimated from the data.
func Priors(s Scene, o PriorsOptions) Page {
	e := o.Estimate
	if e == nil {
		return s.newPage("prior").saying(waiting)
	}

	betas, gammas := e.Used()
	page := s.newPage("prior from "+PriorSources(e), "data up to "+e.Plan.Until.String())

	plane := s.priorPlane(e)
	if o.Cursor >= 0 && o.Cursor < len(e.Points) {
		selected := e.Points[o.Cursor]
		if hasFit(selected) {
			plane.With(Mark("selected", Gold, '◆', selected.Curve.Beta, selected.Curve.Gamma))
		}
		page.Intro = []Note{{Text: describePriorPoint(selected)}}
		if selected.Location.Code != s.Location.Code {
			page.Say(Muted, s.Location.Title()+" is not among the fits.")
		}
	}
	plane.Fit()

	if o.Problem != nil {
		page.Panels = [][]Panel{Row(plane)}
		page.Say(Warning, "No estimate: "+o.Problem.Error()+".")
		return page
	}

	page.Panels = s.priorPanels(o.Show, plane, betas, gammas)
	page.Table = priorTable(e, s.Settings.Fit.Prior)

	s.warnOfPrior(&page, s.Settings, s.Date)
	return s.withComparison(page)
}

// PriorSources says how many locations an estimate comes from, or how many of the waves that were fitted.
func PriorSources(e *model.PriorEstimate) string {
	betas, _ := e.Used()
	if e.ByWave {
		return fmt.Sprintf("%d of %s", len(betas), countOf(len(e.Points), "wave"))
	}
	return countOf(len(betas), "location")
}

// warnOfPrior says when the prior in use is of another disease, or else when it is from later data.
func (s Scene) warnOfPrior(page *Page, settings model.Settings, date data.Date) {
	if IsForeignPrior(settings, s.Snapshot()) {
		page.Say(Warning, "! The built-in prior is COVID-19's (US, 2020).")
		return
	}
	warnOfLatePrior(page, settings, date)
}

// IsForeignPrior tells whether the prior is the built-in one, and nothing says that the data is of COVID-19 too.
// Simulated data is of no disease.
func IsForeignPrior(settings model.Settings, s *data.Snapshot) bool {
	builtIn, _ := model.Preset(model.DefaultPreset) // it is built in
	if settings.Fit.Prior != builtIn.Fit.Prior || s.Simulated || s.PaperLayout {
		return false
	}

	const firstYear = 2019
	first, _ := s.Span()
	return first.Time().Year() < firstYear || !namesCOVID.MatchString(s.Name+" "+s.Credit+" "+s.CaseLabel)
}

// namesCOVID also knows two publishers by their credit, whose layouts hold nothing else.
var namesCOVID = regexp.MustCompile(`(?i)covid|corona|sars.?cov|Johns Hopkins|JHU|New York Times`)

func hasFit(p model.PriorPoint) bool { return p.Curve.Gamma > 0 }

func describePriorPoint(p model.PriorPoint) string {
	text := p.Location.Title() + ": "
	if p.From != 0 {
		text = p.Location.Title() + ", wave from " + p.From.String() + ": "
	}
	if hasFit(p) {
		text += fmt.Sprintf("β %s, γ %s, R0 %s ", Number(p.Curve.Beta), Number(p.Curve.Gamma), Number(p.Curve.R0()))
	}
	if p.Unused != "" {
		text += "(" + p.Unused + ")"
	}
	return text
}

// priorPlane draws the fits' (β, γ) among the contours of the estimate and of the priors in use.
func (s Scene) priorPlane(e *model.PriorEstimate) *Plot {
	plot := &Plot{X: Axis{Label: "β, per day", Floating: true}, Y: Axis{Label: "γ, per day", Floating: true}}

	plot.With(Ellipses(Dashed, "in use", Muted, s.Settings.Fit.Prior, 2))
	if s.Pinned != nil && s.Pinned.Fit.Prior != s.Settings.Fit.Prior {
		plot.With(Ellipses(Dashed, "A", Orange, s.Pinned.Fit.Prior, 2))
	}
	if e.Prior.BetaSD > 0 {
		plot.With(Ellipses(Line, "1 and 2 sd", Blue, e.Prior, 1, 2))
	}

	used := Layer{Kind: Points, Name: "fits", Glyph: '•'}
	unused := Layer{Kind: Points, Name: "left out", Ink: Warning, Glyph: '×'}
	for _, p := range e.Points {
		switch {
		case p.Unused == "":
			used.Add(p.Curve.Beta, p.Curve.Gamma)
		case hasFit(p):
			unused.Add(p.Curve.Beta, p.Curve.Gamma)
		}
	}
	return plot.With(used, unused)
}

// priorPanels returns the row that show asks for, and as many others as fit.
func (s Scene) priorPanels(show string, plane *Plot, betas, gammas []float64) [][]Panel {
	const heightOfThreeRows = 50

	r0s := make([]float64, len(betas))
	for i := range r0s {
		r0s[i] = betas[i] / gammas[i]
	}

	points := Row(plane)
	histograms := Row(normalHistogram("β", betas), normalHistogram("γ", gammas), normalHistogram("R0", r0s))
	qqs := Row(qqPlot("β", betas), qqPlot("γ", gammas), qqPlot("R0", r0s))

	switch {
	case s.Image || (s.roomy() && s.Height >= heightOfThreeRows):
		return [][]Panel{points, histograms, qqs}
	case s.roomy() && show == "histograms":
		return [][]Panel{histograms, qqs}
	case s.roomy() && show == "qq":
		return [][]Panel{points, qqs}
	case s.roomy():
		return [][]Panel{points, histograms}
	case show == "histograms":
		return [][]Panel{histograms}
	case show == "qq":
		return [][]Panel{qqs}
	}
	return [][]Panel{points}
}

// priorTable sets the estimate beside the prior in use.
func priorTable(e *model.PriorEstimate, inUse icc.Prior) *Table {
	table := &Table{Header: []string{"", "β", "γ", "R0", "corr."}}
	add := func(name string, p icc.Prior, r0 float64) {
		beta := fmt.Sprintf("%.3f ±%.3f", p.Beta, p.BetaSD)
		gamma := fmt.Sprintf("%.3f ±%.3f", p.Gamma, p.GammaSD)
		table.Add(name, beta, gamma, Number(r0), fmt.Sprintf("%.2f", p.Correlation))
	}

	// An estimate's R0 is a slope through its points. Of any other prior only the means are known.
	r0InUse := inUse.Beta / inUse.Gamma
	if inUse == e.Prior {
		r0InUse = e.R0
	}

	add("estimate", e.Prior, e.R0)
	add("in use", inUse, r0InUse)
	return table
}

// Ellipses returns a prior's contours at some numbers of standard deviations.
func Ellipses(kind Kind, name string, ink Ink, prior icc.Prior, radii ...float64) Layer {
	const segments = 48 // enough to look round

	layer := Layer{Kind: kind, Name: name, Ink: ink}
	for _, radius := range radii {
		for i := range segments + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / segments)
			layer.Add(prior.Point(radius*cos, radius*sin))
		}
		layer.Lift()
	}
	return layer
}
