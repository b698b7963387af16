package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/icc"
)

// Plane returns an empty plot of incidence against cumulative counts.
func Plane(label string) *Plot {
	return &Plot{X: Axis{Label: "cumulative " + label}, Y: Axis{Label: "daily " + label}}
}

// CurveLine returns a curve between two cumulative counts, where it is positive.
func CurveLine(name string, ink Ink, c icc.Curve, from, to float64) Layer {
	line := Layer{Name: name, Ink: ink}
	line.Trace(from, to, c.At)
	for i, y := range line.Y {
		if y < 0 && (i == 0 || line.Y[i-1] <= 0 || math.IsNaN(line.Y[i-1])) {
			line.Y[i] = math.NaN()
		}
	}
	return line
}

// PlanePoints returns the reported and the smoothed counts of the last days, each at the cumulative count before it.
func PlanePoints(r *model.Reports, days int) (reported, smoothed Layer) {
	reported, smoothed = Layer{Kind: Points, Name: "reported", Glyph: '•'}, Layer{Name: "smoothed", Ink: Muted}
	total := r.History
	for i, count := range r.Smoothed {
		if i >= len(r.Smoothed)-days {
			reported.Add(total, max(r.Counts[i], 0))
			smoothed.Add(total, max(count, 0))
		}
		total += count
	}
	return reported, smoothed
}

// Windows returns the members of each window.
func Windows(members []model.Member, size int) [][]model.Member {
	return slices.Collect(slices.Chunk(members, size))
}

// MemberCurves returns a layer for each window, with up to most of its members' curves.
func MemberCurves(windows [][]model.Member, most int) (layers []Layer) {
	for w, members := range windows {
		layer := Layer{Name: fmt.Sprintf("%d days", members[0].Window), Ink: SeriesInk(w), Loose: true}
		for _, m := range members[:min(most, len(members))] {
			line := CurveLine("", 0, m.Curve, m.Problem.Before[0], m.Problem.MinN+floats.Sum(m.Path))
			layer.X, layer.Y = append(layer.X, line.X...), append(layer.Y, line.Y...)
			layer.Lift()
		}
		layers = append(layers, layer)
	}
	return layers
}

func medianOf(members []model.Member, value func(model.Member) float64) float64 {
	values := make([]float64, len(members))
	for i, m := range members {
		values[i] = value(m)
	}
	slices.Sort(values)
	return stat.Quantile(0.5, stat.Empirical, values, nil)
}

// FramePlane fits a plane to its points and to where most members are some days into the forecast.
func FramePlane(plot *Plot, members []model.Member, days int) *Plot {
	if len(members) > 0 {
		reach := medianOf(members, func(m model.Member) float64 { return m.Problem.MinN + floats.Sum(m.Path[:days]) })
		height := medianOf(members, func(m model.Member) float64 { return slices.Max(m.Path[:days]) })
		plot.With(Layer{X: []float64{reach}, Y: []float64{1.3 * height}})
		defer func() { plot.Layers = plot.Layers[:len(plot.Layers)-1] }()
	}
	return plot.Fit()
}

// ICC is view 2: the members' curves over the reports, in the last weeks or over the whole outbreak.
func ICC(s Scene, show string) Page {
	if s.Forecast == nil {
		return s.page(s.Location.Title(), "ICC curves").saying(waiting)
	}
	f, fit := s.Forecast.Detail, s.Forecast.Settings.Fit
	page := s.page(f.Location.Title(), "ICC curves", "fitted on "+f.Date.Format("Mon 2006-01-02"))
	reports := &f.Reports[f.Fitted]
	if reports.Smoothed == nil {
		return page.saying("No fit: " + f.Outlooks[f.Fitted].Missing + ".")
	}
	plot, days, windows := Plane(s.Snapshot().Label(f.Fitted)), len(reports.Smoothed), Windows(f.Members, fit.Members)
	if plot.X.Floating = show == "members" && windows != nil; plot.X.Floating {
		days = 14 + slices.MaxFunc(f.Members, func(a, b model.Member) int { return a.Window - b.Window }).Window
	}
	most := max(5, s.Width*s.Height/300)
	if s.Image {
		most = fit.Members
	}
	plot.With(MemberCurves(windows, most)...)
	if pinned := s.Forecast.Pinned; pinned != nil && s.Pinned != nil {
		for _, layer := range MemberCurves(Windows(pinned.Members, s.Pinned.Fit.Members), 2) {
			layer.Kind, layer.Name, layer.Ink = Dashed, "A", Muted
			plot.With(layer)
		}
	}
	reported, smoothed := PlanePoints(reports, days)
	if days > s.Width {
		reported.Kind = Specks
	}
	page.Panels = [][]Panel{Row(FramePlane(plot.With(smoothed, reported), f.Members, 14))}
	switch {
	case windows != nil:
		page.Table = memberTable(windows, most)
	case f.Location.IsNation():
		page.Say(Muted, "This forecast is the sum of its parts, so it has no curves. Pick a part to see some.")
	default:
		page.Say(Warning, "No fit: "+f.Outlooks[f.Fitted].Missing+".")
	}
	warnOfLatePrior(&page, s.Forecast.Settings, f.Date)
	return s.compare(page)
}

func memberTable(windows [][]model.Member, shown int) *Table {
	table := &Table{Header: []string{"medians", "β", "γ", "R0", "N", "drawn"}}
	for _, members := range windows {
		table.Add(fmt.Sprintf("%d days", members[0].Window),
			Number(medianOf(members, func(m model.Member) float64 { return m.Curve.Beta })),
			Number(medianOf(members, func(m model.Member) float64 { return m.Curve.Gamma })),
			Number(medianOf(members, func(m model.Member) float64 { return m.Curve.R0() })),
			Rough(medianOf(members, func(m model.Member) float64 { return m.Curve.N })),
			fmt.Sprintf("%d of %d", min(shown, len(members)), len(members)))
	}
	return table
}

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
	until := slices.MaxFunc(spans, func(a, b Span) int { return int(a.Until - b.Until) }).Until
	page := s.page(s.Location.Title(), "EpiGro", "data up to "+max(until, s.Date).String())
	all, err := model.PointsOf(s.Location, 0, max(until, s.Date))
	if err != nil {
		return page.saying(err.Error() + ".")
	}
	plot := Plane(s.Snapshot().Label(s.Location.Lead(until))).With(Layer{Kind: Specks, Name: "other days", Ink: Muted, X: all.Cases, Y: all.Incidence})
	page.Table = &Table{Header: []string{"days", "β", "R0", "N", "plausible N", "γ", "final size", "peak/day"}}
	var current *model.EpiGro
	for i, span := range spans {
		e, err := model.FitEpiGro(s.Location, span.From, span.Until)
		if err != nil {
			page.Say(Warning, err.Error()+".")
			continue
		}
		name, ink := e.Points.From.Format("Jan 2")+"–"+e.Points.Until().Format("Jan 2"), SeriesInk(len(spans)-1-i)
		curve := CurveLine(name, ink, e.Curve, 0, min(e.FinalSize(), 4*slices.Max(all.Cases)))
		if curve.Loose = e.OnBound; i == len(spans)-1 {
			if current = &e; e.Parabola.Rate > 0 {
				parabola := Layer{Kind: Dashed, Name: "parabola", Ink: Muted, Loose: true}
				parabola.Trace(0, e.Parabola.FinalSize, e.Parabola.At)
				plot.With(parabola)
			}
		}
		plot.With(curve, Layer{Kind: Points, Glyph: '•', Ink: ink, X: e.Points.Cases, Y: e.Points.Incidence})
		low, high := e.RangeOfN()
		_, peak := e.Peak()
		page.Table.Add(name, Digits(e.Beta, 2), Number(e.R0()), Rough(e.N), Rough(low)+"–"+Rough(high), Digits(e.Gamma, 2), Rough(e.FinalSize()), Rough(peak))
	}
	page.Panels = [][]Panel{Row(plot.Fit())}
	if current != nil {
		s.describeFit(&page, current)
	}
	return page
}

func (s Scene) describeFit(page *Page, e *model.EpiGro) {
	r0s := make([]float64, len(e.Plausible))
	for i, c := range e.Plausible {
		r0s[i] = c.R0()
	}
	histogram := histogramOf(Axis{Label: "R0"}, "fits", r0s, 10)
	histogram.Aside, page.Panels[0] = true, append(page.Panels[0], Panel{Plot: histogram})
	if e.Parabola.Rate > 0 {
		page.Say(Muted, fmt.Sprintf("Parabola: final size %s, peak %s a day.", Rough(e.Parabola.FinalSize), Rough(e.Parabola.Peak())))
	}
	if e.OnBound {
		page.Say(Warning, "! The fit is on a bound: these days do not fix it.")
	}
}

// histogramOf counts values in equal bins.
func histogramOf(x Axis, counted string, values []float64, bins int) *Plot {
	plot := &Plot{X: x, Y: Axis{Label: counted}}
	if len(values) == 0 {
		return plot.Fit()
	}
	low := slices.Min(values)
	width := max(slices.Max(values)-low, 0.05*math.Abs(low), 1e-9) / float64(bins)
	bars := Layer{Kind: Bars, Name: counted, Ink: Blue}
	for bin := range bins {
		bars.Add(low+(float64(bin)+0.5)*width, 0)
	}
	for _, v := range values {
		bars.Y[min(int((v-low)/width), bins-1)]++
	}
	plot.X.Min, plot.X.Max = low, low+float64(bins)*width
	return plot.With(bars).Fit()
}
