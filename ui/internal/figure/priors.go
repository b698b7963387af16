package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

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
		return s.page("prior").saying(waiting)
	}
	betas, gammas := e.Used()
	page := s.page(fmt.Sprintf("prior from %d locations", len(betas)), "data up to "+e.Plan.Until.String())
	plane := s.priorPlane(e)
	if o.Cursor >= 0 && o.Cursor < len(e.Points) {
		p := e.Points[o.Cursor]
		text := p.Location.Title() + ": "
		if p.Curve.Gamma > 0 {
			plane.With(Mark("selected", Gold, '◆', p.Curve.Beta, p.Curve.Gamma))
			text += fmt.Sprintf("β %s, γ %s, R0 %s ", Number(p.Curve.Beta), Number(p.Curve.Gamma), Number(p.Curve.R0()))
		}
		if p.Unused != "" {
			text += "(" + p.Unused + ")"
		}
		page.Intro = []Note{{Text: text}}
	}
	if page.Panels = [][]Panel{Row(plane.Fit())}; o.Problem != nil {
		page.Say(Warning, "No estimate: "+o.Problem.Error()+".")
		return page
	}
	r0s := make([]float64, len(betas))
	for i := range r0s {
		r0s[i] = betas[i] / gammas[i]
	}
	histograms := Row(normalHistogram("β", betas), normalHistogram("γ", gammas), normalHistogram("R0", r0s))
	qqs := Row(qqPlot("β", betas), qqPlot("γ", gammas), qqPlot("R0", r0s))
	switch {
	case s.Image || (s.roomy() && s.Height >= 50):
		page.Panels = append(page.Panels, histograms, qqs)
	case s.roomy() && o.Show == "histograms":
		page.Panels = [][]Panel{histograms, qqs}
	case s.roomy() && o.Show == "qq":
		page.Panels = append(page.Panels, qqs)
	case s.roomy():
		page.Panels = append(page.Panels, histograms)
	case o.Show == "histograms":
		page.Panels = [][]Panel{histograms}
	case o.Show == "qq":
		page.Panels = [][]Panel{qqs}
	}
	page.Table = &Table{Header: []string{"", "β", "γ", "R0", "corr."}}
	add := func(name string, p icc.Prior, r0 float64) {
		page.Table.Add(name, fmt.Sprintf("%.3f ±%.3f", p.Beta, p.BetaSD), fmt.Sprintf("%.3f ±%.3f", p.Gamma, p.GammaSD), Number(r0), fmt.Sprintf("%.2f", p.Correlation))
	}
	add("estimate", e.Prior, e.R0)
	if used := s.Settings.Fit.Prior; used == e.Prior {
		add("in use", used, e.R0)
	} else {
		add("in use", used, used.Beta/used.Gamma)
	}
	warnOfLatePrior(&page, s.Settings, s.Date)
	return s.compare(page)
}

func (s Scene) priorPlane(e *model.PriorEstimate) *Plot {
	plot := &Plot{X: Axis{Label: "β, per day", Floating: true}, Y: Axis{Label: "γ, per day", Floating: true}}
	plot.With(Ellipses(Dashed, "in use", Muted, s.Settings.Fit.Prior, 2))
	if s.Pinned != nil && s.Pinned.Fit.Prior != s.Settings.Fit.Prior {
		plot.With(Ellipses(Dashed, "A", Orange, s.Pinned.Fit.Prior, 2))
	}
	if e.Prior.BetaSD > 0 {
		plot.With(Ellipses(Line, "1 and 2 sd", Blue, e.Prior, 1, 2))
	}
	used, unused := Layer{Kind: Points, Name: "fits", Glyph: '•'}, Layer{Kind: Points, Name: "left out", Ink: Warning, Glyph: '×'}
	for _, p := range e.Points {
		if p.Unused == "" {
			used.Add(p.Curve.Beta, p.Curve.Gamma)
		} else if p.Curve.Gamma > 0 {
			unused.Add(p.Curve.Beta, p.Curve.Gamma)
		}
	}
	return plot.With(used, unused)
}

// Ellipses returns a prior's contours at some numbers of standard deviations.
func Ellipses(kind Kind, name string, ink Ink, prior icc.Prior, radii ...float64) Layer {
	const points = 48
	layer := Layer{Kind: kind, Name: name, Ink: ink}
	for _, radius := range radii {
		for i := range points + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / points)
			layer.Add(prior.Point(radius*cos, radius*sin))
		}
		layer.Lift()
	}
	return layer
}

func normalOf(values []float64) distuv.Normal {
	mean, sd := stat.MeanStdDev(values, nil)
	return distuv.Normal{Mu: mean, Sigma: max(sd, 1e-9)}
}

func normalHistogram(name string, values []float64) *Plot {
	const bins = 6
	plot, normal := histogramOf(Axis{Label: name}, "locations", values, bins), normalOf(values)
	perBin := float64(len(values)) * (plot.X.Max - plot.X.Min) / bins
	curve := Layer{Name: "normal", Ink: Orange}
	curve.Trace(plot.X.Min, plot.X.Max, func(x float64) float64 { return perBin * normal.Prob(x) })
	plot.Y.Max = 0
	return plot.With(curve).Fit()
}

func qqPlot(name string, values []float64) *Plot {
	normal, points, line := normalOf(values), Layer{Kind: Points, Name: "fits", Glyph: '•'}, Layer{Name: "normal", Ink: Orange}
	for i, value := range slices.Sorted(slices.Values(values)) {
		z := distuv.UnitNormal.Quantile((float64(i) + 0.5) / float64(len(values)))
		points.Add(z, value)
		line.Add(z, normal.Mu+z*normal.Sigma)
	}
	return (&Plot{X: Axis{Label: "normal z", Floating: true}, Y: Axis{Label: "QQ of " + name, Floating: true}}).With(line, points).Fit()
}
