package figure

import (
	"fmt"
	"math"

	"epicovda/data"
	"epicovda/model"
)

// ForecastOptions choose what view 1 shows.
type ForecastOptions struct {
	Scale string // one of Scales
	Show  string // one of ForecastShows
	Log   bool
}

// Forecast is view 1: a fan over the reports.
func Forecast(s Scene, o ForecastOptions) Page {
	if o.Show == "dates" || o.Show == "locations" {
		return s.compare(fansOverTime(s, o))
	}
	if s.Forecast == nil {
		return s.page(s.Location.Title(), o.Scale+" "+s.label()).saying(waiting)
	}
	f := s.Forecast.Detail
	page := s.page(f.Location.Title(), o.Scale+" "+s.label(), "forecast of "+f.Date.Format("Mon 2006-01-02"))
	if !s.Snapshot().Has(s.Measure) {
		return page.saying(s.withoutMeasure())
	}
	history := data.Date(min(max(s.Width*2/3, 35), 91))
	if o.Scale == "weekly" || s.Snapshot().Spacing() > 1 {
		history = 112
	}
	series := f.Location.Series(s.Measure)
	from, to := max(f.Date-history, min(series.First(), f.Date-7)), f.Ends[model.Horizons-1]+1
	plot := &Plot{
		X: Axis{Label: "date", Dates: true, Min: day(from), Max: day(to)},
		Y: Axis{Label: o.Scale + " " + s.label(), Log: o.Log, Floating: o.Scale == "cumulative"},
	}
	plot.With(Layer{Kind: Rule, Ink: Faint, X: []float64{day(f.Date)}})
	outlook := &f.Outlooks[s.Measure]
	if outlook.Missing == "" {
		plot.With(fanOf(f, s.Measure, o.Scale).bands(Blue, s.medianName())...)
		plot.With(s.rivalFan(&page, o.Scale)...)
		page.Table = s.weekTable(f, o.Scale == "cumulative")
	} else {
		page.Say(Warning, "No forecast: "+outlook.Missing+".")
	}
	plot.With(ReportedPoints(f.Location, s.Measure, o.Scale, from, to, f.Schedule)...)
	page.Panels = [][]Panel{Row(FitFan(plot))}
	warnOfLatePrior(&page, s.Forecast.Settings, f.Date)
	return s.compare(page)
}

func (s Scene) medianName() string {
	if s.Pinned != nil {
		return "B"
	}
	return "median"
}

// FitFan fits the axes to the reports and the median, and to the outer band as far as that does not flatten them.
func FitFan(p *Plot) *Plot {
	p.Fit()
	top := p.Y.Max
	for _, layer := range p.Layers {
		for _, y := range layer.Y {
			if layer.Kind == OuterBand {
				top = max(top, y)
			}
		}
	}
	if p.Y.Max = min(top, p.Y.Value(1.4)); !p.Y.Log {
		p.Y.Min = max(p.Y.Min, 0)
	}
	return p
}

// fan is quantiles over time.
type fan struct {
	days      []float64
	quantiles []model.Quantiles
}

func (f *fan) add(date data.Date, q model.Quantiles) {
	f.days, f.quantiles = append(f.days, day(date)), append(f.quantiles, q)
}

func (f *fan) startAt(date data.Date, value float64) {
	var q model.Quantiles
	for i := range q {
		q[i] = value
	}
	f.add(date, q)
}

func fanOf(d *model.Detail, m data.Measure, scale string) (f fan) {
	outlook := &d.Outlooks[m]
	days := outlook.Daily
	switch scale {
	case "weekly":
		return weeklyFan(&d.Forecast, m, false)
	case "cumulative":
		days = outlook.Running
		f.startAt(d.Date, outlook.Total)
	}
	for i, q := range days {
		f.add(d.Date+data.Date(i+1), q)
	}
	return f
}

func weeklyFan(forecast *model.Forecast, m data.Measure, cumulative bool) (f fan) {
	outlook := &forecast.Outlooks[m]
	f.days = make([]float64, 0, model.Horizons+1)
	if f.quantiles = outlook.Weekly[:]; cumulative {
		f.quantiles = make([]model.Quantiles, 0, model.Horizons+1)
		f.startAt(forecast.Date, outlook.Total)
		f.quantiles = append(f.quantiles, outlook.Cumulative[:]...)
	}
	for _, end := range forecast.Ends {
		f.days = append(f.days, day(end))
	}
	return f
}

// fanOfPredictions takes the five levels that a fan shows; a missing one falls back on the median.
func fanOfPredictions(predictions []data.Prediction) (f fan) {
	levels := model.Levels()
	for _, p := range predictions {
		if median, ok := p.At(0.5); ok {
			f.startAt(p.End, median)
			for _, i := range []int{model.Low95, model.Low50, model.High50, model.High95} {
				if value, ok := p.At(levels[i]); ok {
					f.quantiles[len(f.days)-1][i] = value
				}
			}
		}
	}
	return f
}

func (f fan) level(index int) []float64 {
	values := make([]float64, len(f.days))
	for i := range values {
		values[i] = f.quantiles[i][index]
	}
	return values
}

func (f fan) bands(ink Ink, name string) []Layer {
	return []Layer{
		{Kind: OuterBand, Name: "95%", Ink: ink, X: f.days, Low: f.level(model.Low95), Y: f.level(model.High95), Loose: true},
		{Kind: InnerBand, Name: "50%", Ink: ink, X: f.days, Low: f.level(model.Low50), Y: f.level(model.High50), Loose: true},
		{Kind: Line, Name: name, Ink: ink, X: f.days, Y: f.level(model.Median)},
	}
}

// outline draws a second fan so that the first shows through.
func (f fan) outline(name string) []Layer {
	return []Layer{
		{Kind: Line, Name: name, Ink: Orange, X: f.days, Y: f.level(model.Median)},
		{Kind: Dashed, Name: "its 95%", Ink: Orange, X: f.days, Y: f.level(model.Low95), Loose: true},
		{Kind: Dashed, Name: "its 95%", Ink: Orange, X: f.days, Y: f.level(model.High95), Loose: true},
	}
}

func (s Scene) rivalFan(page *Page, scale string) []Layer {
	f := s.Forecast.Detail
	if pinned := s.Forecast.Pinned; pinned != nil {
		if pinned.Outlooks[s.Measure].Missing != "" {
			return nil
		}
		return fanOf(pinned, s.Measure, scale).outline("A")
	}
	other := s.Other()
	if other == nil {
		return nil
	}
	theirs := fanOfPredictions(other.Find(f.Location, data.TargetOf(s.Measure, scale == "cumulative"), f.Ends[0]))
	if theirs.days == nil {
		page.Say(Orange, fmt.Sprintf("%s has no %s %s for this place and date.", other.Name, scale, s.label()))
	}
	for i := 0; scale == "daily" && i < len(theirs.days); i++ {
		theirs.days[i] -= 3 // a week's mean, at its middle
		for level := range theirs.quantiles[i] {
			theirs.quantiles[i][level] /= 7
		}
	}
	return theirs.outline(other.Name)
}

// ReportedPoints returns the reports known on the forecast date, and those that came later.
func ReportedPoints(l *data.Location, m data.Measure, scale string, from, to data.Date, schedule model.Schedule) []Layer {
	known, later := Layer{Kind: Points, Name: "reported", Glyph: '•'}, Layer{Kind: Points, Name: "later", Glyph: '∘'}
	series := l.Series(m).Until(to)
	isDaily := series.Spacing() == 1
	for i := series.Until(from - 1).Len(); i < series.Len(); i++ {
		date, value := series.Dates[i], series.Totals[i]
		switch {
		case scale == "weekly" && isDaily && (date-schedule.Ends[0])%7 != 0:
			continue
		case scale == "weekly":
			weekly, reported := l.Observed(data.TargetOf(m, false), date)
			if value = weekly; !reported {
				continue
			}
		case scale == "daily" && i == 0:
			continue
		case scale == "daily":
			value = (value - series.Totals[i-1]) / float64(date-series.Dates[i-1])
		}
		if date <= schedule.Date {
			known.Add(day(date), math.Max(value, 0))
		} else {
			later.Add(day(date), math.Max(value, 0))
		}
	}
	return []Layer{known, later}
}

// weekTable lists the four weeks, and how they turned out if that is known.
func (s Scene) weekTable(f *model.Detail, cumulative bool) *Table {
	table := &Table{Header: []string{"week to", "median", "95% interval", "reported", ""}, Left: []int{4}}
	if cumulative {
		table.Header[0] = "total by"
	}
	weeks, spell, anyReported := weeklyFan(&f.Forecast, s.Measure, cumulative).quantiles, Count, false
	if weeks = weeks[len(weeks)-model.Horizons:]; s.Width < 62 && weeks[model.Horizons-1][model.High95] >= 1e5 {
		spell = Rough
	}
	for week, q := range weeks {
		row := []string{f.Ends[week].Format("Jan 2"), spell(q[model.Median]), spell(q[model.Low95]) + " to " + spell(q[model.High95]), "", ""}
		if observed, reported := f.Location.Observed(data.TargetOf(s.Measure, cumulative), f.Ends[week]); reported {
			if row[3], anyReported = spell(observed), true; observed > q[model.High95] {
				row[4] = "above"
			} else if observed < q[model.Low95] {
				row[4] = "below"
			}
		}
		table.Add(row...)
	}
	if !anyReported {
		table.Header = table.Header[:3]
	}
	return table
}

// DailyFan returns a forecast's bands and median, day by day.
func DailyFan(d *model.Detail, m data.Measure) []Layer {
	return fanOf(d, m, "daily").bands(Blue, "median")
}
