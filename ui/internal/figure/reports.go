package figure

import (
	"math"
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// gapName stands for a period without a value, in legends and tables.
const gapName = "gap"

// point is a period as a plot shows it.
type point struct {
	date   data.Date
	value  float64
	reason data.Reason // 0 if the value is whole; only a partial one has a value besides
}

// ReportedPoints returns the layers of the reports from one date to another: those known on the forecast date,
// those that came later, sums that lack some of their parts, and gaps.
func ReportedPoints(
	l *data.Location, m data.Measure, scale string, from, to data.Date, schedule model.Schedule,
) []Layer {
	known := Layer{Kind: Points, Name: "reported", Glyph: '•'}
	later := Layer{Kind: Points, Name: "later", Glyph: '∘'}

	points := pointsOf(l, m, scale, from, to, schedule.Ends[0])
	for _, p := range points {
		switch {
		case p.reason != 0:
			continue
		case p.date <= schedule.Date:
			known.Add(day(p.date), p.value)
		default:
			later.Add(day(p.date), p.value)
		}
	}
	return append([]Layer{known, later}, gapLayers(points)...)
}

// reportedLine joins the whole reports with a line, which breaks at each gap.
func reportedLine(points []point) Layer {
	line := Layer{Kind: Line, Name: "reported"}
	for _, p := range points {
		if p.reason == 0 {
			line.Add(day(p.date), p.value)
		} else if len(line.X) > 0 {
			line.Lift()
		}
	}
	return line
}

// gapLayers returns a layer for the partial values and one for the other gaps, where there are any.
func gapLayers(points []point) []Layer {
	partial := Layer{Kind: Points, Name: data.Partial.String(), Ink: Muted, Glyph: '▲'}
	gaps := Layer{Kind: Gaps, Name: gapName, Ink: Warning}

	for _, p := range points {
		switch p.reason {
		case data.Partial:
			partial.Add(day(p.date), p.value)
		case data.Unreported, data.Hidden:
			gaps.Add(day(p.date), math.NaN())
		}
	}
	return withoutEmpty(partial, gaps)
}

func withoutEmpty(layers ...Layer) []Layer {
	return slices.DeleteFunc(layers, func(l Layer) bool { return len(l.X) == 0 })
}

// pointsOf returns a location's periods on a scale. Daily reports make up weeks of which one ends on weekEnd.
func pointsOf(l *data.Location, m data.Measure, scale string, from, to, weekEnd data.Date) (points []point) {
	series := l.Series(m).Until(to)
	onlyWeekEnds := scale == weeklyScale && series.Spacing() == 1

	for period := range series.Periods() {
		if period.Date < from || (onlyWeekEnds && (period.Date-weekEnd)%daysPerWeek != 0) {
			continue
		}

		p, ok := pointOn(scale, l, m, period)
		if ok {
			p.value = max(p.value, 0) // a correction would fall off the axis
			points = append(points, p)
		}
	}
	return points
}

// pointOn returns a period on a scale. It is false without the earlier report that this needs.
func pointOn(scale string, l *data.Location, m data.Measure, period data.Period) (p point, ok bool) {
	series := l.Series(m)
	p = point{date: period.Date, reason: period.Reason}

	switch {
	case !period.HasValue():
		return p, true
	case scale == weeklyScale:
		return weekTo(period, l, m)
	case scale == cumulativeScale || series.Unit.IsRate():
		p.value = series.Latest(period.Date)
		return p, true
	}

	// The first total may hold all that came before it.
	isFirst := period.Date == series.First() && !series.HasGap(0, period.Date-1)
	p.value = period.Value / float64(period.Days)
	return p, !isFirst
}

// weekTo returns the week that a report ends. A gap in any of its days is a gap of the week.
func weekTo(last data.Period, l *data.Location, m data.Measure) (week point, ok bool) {
	series := l.Series(m)
	start := last.Date - daysPerWeek
	week.date = last.Date

	if !series.HasGap(start, last.Date) {
		week.value, ok = l.Observed(targetOn(weeklyScale, l, m), last.Date)
		return week, ok
	}

	for _, gap := range series.Until(last.Date).Gaps {
		if gap.Date > start && gap.Reason != data.Partial {
			week.reason = gap.Reason
			return week, true
		}
	}

	week.reason = data.Partial
	week.value = series.Latest(last.Date) - series.Latest(start)
	if series.Unit.IsRate() {
		week.value = last.Value
	}
	return week, start >= series.First()
}
