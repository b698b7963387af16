package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/icc"
)

// The pages of view 2.
const (
	MembersPage  = "members"
	OutbreakPage = "outbreak"
	EpiGroPage   = "epigro"
	SeasonsPage  = "seasons"
	WeeksPage    = "weeks"
	WhyPage      = "why"
	WeightsPage  = "weights"
)

// marginDays are shown before the longest window, and after the forecast date.
const marginDays = 2 * daysPerWeek

// ICC is view 2: the members' curves over the reports, in the last weeks or over the whole outbreak.
// Of reports that span years, that is the last wave.
func ICC(s Scene, show string) Page { return s.iccPage(show, false) }

// ICCWithLater is ICC with the reports that came after those that the forecast read.
func ICCWithLater(s Scene, show string) Page { return s.iccPage(show, true) }

func (s Scene) iccPage(show string, withLater bool) Page {
	if s.Forecast == nil {
		return s.newPage(s.Location.Title(), "ICC curves").saying(waiting)
	}

	f := s.Forecast.Detail
	wave := shownWave(f)
	page := s.newPage(f.Location.Title(), planeName(show, wave), "fitted on "+f.Date.Format(longDate))
	noFit := "No fit: " + f.Outlooks[f.Fitted].Missing + "."
	if f.Reports[f.Fitted].Smoothed == nil {
		return page.saying(noFit)
	}

	windows := Windows(f.Members, curveSettings(s.Forecast.Settings).Fit.Members)
	var later []Layer
	if withLater {
		later = laterInPlane(&page, f)
	}
	page.Panels = [][]Panel{Row(s.membersPlane(windows, show, wave, later))}

	switch {
	case windows != nil:
		page.Table = memberTable(windows, s.curvesPerWindow(), f.Scale)
		if wave.before > 0 {
			page.Say(Muted, "N includes the "+Rough(InUnit(wave.before, f.Scale))+" before this wave.")
		}
	case IsSeasonal(s.Forecast.Settings) && f.Outlooks[f.Fitted].Missing == "" && blendShare(f) == 0:
		page.Say(Plain, "This forecast is a regression's, and has no curves. The page why says what moved it.")
	case f.Location.IsNation():
		page.Say(Muted, "This forecast is the sum of its parts, so it has no curves. Pick a part to see some.")
	default:
		page.Say(Warning, noFit)
	}

	if windows != nil && IsSeasonal(s.Forecast.Settings) {
		page.Say(Plain, describeBlendsCurves(f))
	}

	s.explainArea(&page)
	s.warnOfEnd(&page, f.Fitted == data.Deaths)
	if windows != nil {
		s.warnOfPrior(&page, curveSettings(s.Forecast.Settings), f.Date)
	}
	return s.withComparison(page)
}

// planeName tells the pages apart. The explorer holds the axes of a title still, which would cut one page to fit another.
func planeName(show string, wave planeOrigin) string {
	switch {
	case show == MembersPage:
		return "ICC curves"
	case wave.since != 0:
		return "this wave"
	}
	return "whole outbreak"
}

// planeOrigin is where the x axis of a forecast's plane starts. It is zero if that is before the first report.
type planeOrigin struct {
	since  data.Date
	before float64 // the model's cumulative count up to then
}

// shownWave returns the start of the wave that holds the last weeks, if the reports span years.
func shownWave(f *model.Detail) planeOrigin {
	last := lastDayRead(f)
	points, err := model.PointsInWave(knownLocation(f), last-data.Date(recentDays(f.Members)-1), last)
	if err != nil || points.Since == 0 {
		return planeOrigin{}
	}

	reports := &f.Reports[f.Fitted]
	daysBefore := max(len(reports.Smoothed)-int(last-points.Since+1), 0)
	return planeOrigin{since: points.Since, before: reports.History + floats.Sum(reports.Smoothed[:daysBefore])}
}

// recentDays returns how many days the page of the members shows.
func recentDays(members []model.Member) int {
	longest := 0
	for _, m := range members {
		longest = max(longest, m.Window)
	}
	return marginDays + longest
}

// curveSettings returns the settings that a forecast's curves were fitted with. The seasonal model's are blend's.
func curveSettings(settings model.Settings) model.Settings {
	if !IsSeasonal(settings) {
		return settings
	}

	blend, _ := model.Preset("blend") // it is built in
	return blend
}

// blendShare returns how much of a seasonal forecast of the fitted measure is blend's.
func blendShare(f *model.Detail) float64 {
	if drivers := f.Drivers[f.Fitted]; drivers != nil {
		return drivers.BlendShare
	}
	return 1
}

func describeBlendsCurves(f *model.Detail) string {
	if blendShare(f) == 0 {
		return "These curves are the preset blend's, which has a share in the deaths only."
	}
	return "These curves are the preset blend's, which has " + Percent(blendShare(f)) + " of this forecast."
}

// knownLocation returns a forecast's location as the forecast saw it.
func knownLocation(f *model.Detail) *data.Location { return cmp.Or(f.Known.Location, f.Location) }

// lastDayRead returns the day on which a forecast's Reports end.
func lastDayRead(f *model.Detail) data.Date { return f.Date - data.Date(f.Skipped) }

// membersPlane draws the members' curves, a few of A's, and the reports.
func (s Scene) membersPlane(windows [][]model.Member, show string, wave planeOrigin, later []Layer) *Plot {
	const pinnedCurves = 2 // for each window; more would hide ours

	f := s.Forecast.Detail
	plot := PlaneOf(s.Snapshot(), f.Fitted)
	plot.With(MemberCurves(windows, s.curvesPerWindow())...)

	if s.Forecast.Pinned != nil && s.Pinned != nil {
		pinned := Windows(s.Forecast.Pinned.Members, curveSettings(*s.Pinned).Fit.Members)
		curves := MemberCurves(pinned, pinnedCurves)
		if f.Scale > 0 {
			curves = layersInUnit(s.Forecast.Pinned.Scale/f.Scale, curves...) // skip_last may have hidden a peak from one
		}

		for _, layer := range curves {
			layer.Kind = Dashed
			layer.Name = "A"
			layer.Ink = Muted
			plot.With(layer)
		}
	}

	reports := &f.Reports[f.Fitted]
	days := len(reports.Smoothed)
	switch {
	case show == MembersPage && windows != nil:
		days = recentDays(f.Members)
		plot.X.Floating = true
	case wave.since != 0:
		days = int(lastDayRead(f) - wave.since + 1)
	}

	reported, smoothed := PlanePoints(reports, days)
	layers := WithoutGaps(reported, f)
	if len(layers[0].X) > s.Width {
		layers[0].Kind = Specks
	}
	plot.With(smoothed).With(layers...).With(later...)

	moveLeft(plot, wave.before)
	countFrom(plot, wave.since)
	return PlaneInUnit(framePlane(plot, f.Members, marginDays, wave.before), f.Scale)
}

// WithoutGaps splits the reported layer of PlanePoints into true reports, and any estimates for gaps.
func WithoutGaps(reported Layer, f *model.Detail) []Layer {
	return splitReports(reported, knownLocation(f).Series(f.Fitted), lastDayRead(f))
}

// curvesPerWindow returns how many members of each window are drawn.
func (s Scene) curvesPerWindow() int {
	const (
		leastCurves   = 5   // fewer do not show a spread
		cellsPerCurve = 300 // more curves run together
	)

	if s.Image {
		return curveSettings(s.Forecast.Settings).Fit.Members
	}
	return max(leastCurves, s.Width*s.Height/cellsPerCurve)
}

func memberTable(windows [][]model.Member, drawn int, scale float64) *Table {
	table := &Table{Header: []string{"medians", "β", "γ", "R0", "N", "drawn"}}
	for _, members := range windows {
		table.Add(
			windowName(members),
			Number(medianOf(members, func(m model.Member) float64 { return m.Curve.Beta })),
			Number(medianOf(members, func(m model.Member) float64 { return m.Curve.Gamma })),
			Number(medianOf(members, func(m model.Member) float64 { return m.Curve.R0() })),
			Rough(medianOf(members, func(m model.Member) float64 { return InUnit(m.Curve.N, scale) })),
			fmt.Sprintf("%d of %d", min(drawn, len(members)), len(members)),
		)
	}
	return table
}

// CurveLine returns a curve between two cumulative counts, where it is positive.
// It keeps the first point under 0, so that the line reaches the axis.
func CurveLine(name string, ink Ink, c icc.Curve, from, to float64) Layer {
	line := Layer{Name: name, Ink: ink}
	line.Trace(from, to, c.At)

	afterPositive := false
	for i, y := range line.Y {
		if y < 0 && !afterPositive {
			line.Y[i] = math.NaN()
		}
		afterPositive = y > 0
	}
	return line
}

// PlanePoints returns the reported and the smoothed counts of the last days, each at the cumulative count before it.
func PlanePoints(r *model.Reports, days int) (reported, smoothed Layer) {
	reported = Layer{Kind: Points, Name: "reported", Glyph: '•'}
	smoothed = Layer{Name: "smoothed", Ink: Muted}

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

func windowName(members []model.Member) string { return fmt.Sprintf("%d days", members[0].Window) }

// MemberCurves returns a layer for each window, with up to most of its members' curves.
func MemberCurves(windows [][]model.Member, most int) (layers []Layer) {
	for w, members := range windows {
		layer := Layer{Name: windowName(members), Ink: SeriesInk(w), Loose: true}
		for _, m := range members[:min(most, len(members))] {
			line := CurveLine("", Plain, m.Curve, m.Problem.Before[0], totalAfter(m, len(m.Path)))
			layer.X = append(layer.X, line.X...)
			layer.Y = append(layer.Y, line.Y...)
			layer.Lift()
		}
		layers = append(layers, layer)
	}
	return layers
}

// totalAfter returns a member's cumulative count some days into the forecast. MinN stands for the count so far.
func totalAfter(m model.Member, days int) float64 { return m.Problem.MinN + floats.Sum(m.Path[:days]) }

// FramePlane fits a plane to its points and to where most members are some days into the forecast.
func FramePlane(plot *Plot, members []model.Member, days int) *Plot {
	return framePlane(plot, members, days, 0)
}

// framePlane is FramePlane for a plane whose x leaves out some earlier cases.
func framePlane(plot *Plot, members []model.Member, days int, before float64) *Plot {
	const aboveMedian = 1.3 // leaves room for the members above the median

	if len(members) == 0 {
		return plot.Fit()
	}
	reach := medianOf(members, func(m model.Member) float64 { return totalAfter(m, days) })
	height := medianOf(members, func(m model.Member) float64 { return slices.Max(m.Path[:days]) })

	// The corner is a layer only while the axes are fitted.
	corner := Layer{X: []float64{reach - before}, Y: []float64{aboveMedian * height}}
	plot.With(corner).Fit()
	plot.Layers = plot.Layers[:len(plot.Layers)-1]
	return plot
}

// medianOf returns the members' middle value, or the lower of the two in the middle.
func medianOf(members []model.Member, value func(model.Member) float64) float64 {
	values := make([]float64, len(members))
	for i, m := range members {
		values[i] = value(m)
	}

	slices.Sort(values)
	return stat.Quantile(0.5, stat.Empirical, values, nil)
}
