package figure

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// Plane returns an empty plot of incidence against cumulative counts.
func Plane(label string) *Plot {
	return &Plot{X: Axis{Label: "cumulative " + label}, Y: Axis{Label: "daily " + label}}
}

// PlaneOf is Plane for a measure of the data. For a rate, x is the area under its curve.
func PlaneOf(s *data.Snapshot, m data.Measure) *Plot {
	if unit := s.Unit(); unit.IsRate() {
		return &Plot{X: Axis{Label: AreaUnit(unit)}, Y: Axis{Label: study.Label(s, m)}}
	}
	return Plane(s.Label(m))
}

// AreaUnit names the unit of the area under a rate's curve.
func AreaUnit(unit data.Unit) string { return unit.String() + " × days" }

// explainArea says what a page of ICC curves shows in place of running totals, if the data is a rate.
func (s Scene) explainArea(page *Page) {
	if s.IsRate() {
		page.Say(Plain, "A rate has no running total: x and sizes are the area under its curve.")
	}
}

// InUnit turns one of the model's counts back into the data's unit. scale is a model.Detail's, or 0 for counts.
func InUnit(count, scale float64) float64 { return count / cmp.Or(scale, 1) }

// PlaneInUnit is InUnit for both axes of a plane and all its layers.
func PlaneInUnit(plane *Plot, scale float64) *Plot {
	plane.Layers = layersInUnit(scale, plane.Layers...)
	for _, axis := range []*Axis{&plane.X, &plane.Y} {
		axis.Min = InUnit(axis.Min, scale)
		axis.Max = InUnit(axis.Max, scale)
	}
	return plane
}

// layersInUnit leaves the layers as they are, since they may share memory with the model.
func layersInUnit(scale float64, layers ...Layer) []Layer {
	if scale == 0 {
		return layers
	}

	convert := func(counts []float64) []float64 {
		values := make([]float64, len(counts))
		for i, count := range counts {
			values[i] = InUnit(count, scale)
		}
		return values
	}

	converted := slices.Clone(layers)
	for i, layer := range layers {
		converted[i].X = convert(layer.X)
		converted[i].Y = convert(layer.Y)
	}
	return converted
}

// splitEstimates takes the days in gaps out of a layer that has a point for each day up to a date.
// It returns the rest, and a layer of those days if there are any.
func splitEstimates(days Layer, series data.Series, last data.Date) []Layer {
	inGap := daysInGaps(series, last)

	reported := days
	reported.X, reported.Y = nil, nil
	estimated := estimatesLayer()

	for i, x := range days.X {
		date := last - data.Date(len(days.X)-1-i)
		if inGap[date] {
			estimated.Add(x, days.Y[i])
		} else {
			reported.Add(x, days.Y[i])
		}
	}
	return append([]Layer{reported}, withoutEmpty(estimated)...)
}

func estimatesLayer() Layer {
	return Layer{Kind: Points, Name: "gap, estimated", Ink: Warning, Glyph: '×'}
}

// splitReports is splitEstimates with the reports in place of the days. The days between
// two reports are interpolated, and only their mean was reported. Those after the last are estimates.
func splitReports(days Layer, series data.Series, last data.Date) []Layer {
	inGap := daysInGaps(series, last)
	informative := series.Until(last).Informative()
	endsPeriod := func(date data.Date) bool {
		_, isReported := informative.On(date)
		return isReported || inGap[date]
	}

	reported := days
	reported.X, reported.Y = nil, nil
	estimated := estimatesLayer()

	first := last - data.Date(len(days.X)-1)
	start := 0 // of the period at hand
	for i, x := range days.X {
		date := first + data.Date(i)
		isCutShort := start == 0 && !endsPeriod(first-1)

		switch {
		case inGap[date] || date > informative.Last():
			estimated.Add(x, days.Y[i])
		case !endsPeriod(date):
			continue
		case !isCutShort:
			addReport(&reported, days.X[start:i+1], days.Y[start:i+1], series.Unit)
		}
		start = i + 1
	}
	return append([]Layer{reported}, withoutEmpty(estimated)...)
}

// addReport adds the days of one report: a rate holds on each of them, and a count is one point, at their mean.
func addReport(reported *Layer, xs, ys []float64, unit data.Unit) {
	mean := stat.Mean(ys, nil)
	if unit.IsRate() {
		for _, x := range xs {
			reported.Add(x, mean)
		}
		return
	}

	reported.Add(stat.Mean(xs, nil), mean)
	if len(xs) > 1 {
		reported.Name = "reported, per day"
	}
}

// laterInPlane returns the reports of a forecast's own weeks, in the model's counts, going on from the total that
// its curves start at. They end at a gap, after which the total is not known. The page says so, or that there are none.
func laterInPlane(page *Page, f *model.Detail) []Layer {
	reports := &f.Reports[f.Fitted]
	series := f.Location.Series(f.Fitted).Until(f.Ends[model.Horizons-1])
	last := lastDayRead(f)

	later := Layer{Kind: Points, Name: "later", Glyph: '∘'}
	total := reports.History + floats.Sum(reports.Smoothed)
	for period := range series.Periods() {
		if period.Date <= last {
			continue
		}
		if period.Reason != 0 {
			page.Say(Muted, "The later reports end at a gap on "+period.Date.Format(shortDate)+".")
			return withoutEmpty(later)
		}

		daily := period.Value / float64(period.Days)
		if series.Unit.IsRate() {
			daily = period.Value * cmp.Or(f.Scale, 1)
		}

		// A report of several days lies at the mean of the totals before each.
		days := float64(min(period.Days, int(period.Date-last)))
		later.Add(total+daily*(days-1)/2, max(daily, 0))
		total += daily * days
	}

	if later.X == nil {
		page.Say(Muted, "Nothing has been reported since.")
	}
	return withoutEmpty(later)
}

// countFrom names the day from which a plane's cumulative counts start, unless that is 0.
func countFrom(plane *Plot, since data.Date) {
	if since != 0 {
		plane.X.Label = strings.TrimPrefix(plane.X.Label, "cumulative ") + " since " + since.String()
	}
}

// moveLeft takes a count off the x of each layer of a plane.
func moveLeft(plane *Plot, by float64) {
	for i := range plane.Layers {
		layer := &plane.Layers[i]
		layer.X = slices.Clone(layer.X)
		floats.AddConst(-by, layer.X)
	}
}

// daysInGaps returns the days for which the model has only estimates, as of a date.
func daysInGaps(series data.Series, date data.Date) map[data.Date]bool {
	days := map[data.Date]bool{}
	for period := range series.Until(date).Periods() {
		if period.Reason == 0 {
			continue
		}
		for back := range data.Date(period.Days) {
			days[period.Date-back] = true
		}
	}
	return days
}
