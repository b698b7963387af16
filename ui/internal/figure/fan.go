package figure

import (
	"epicovda/data"
	"epicovda/model"
)

// fan is quantiles over time.
type fan struct {
	days      []float64
	quantiles []model.Quantiles
}

func (f *fan) add(date data.Date, q model.Quantiles) {
	f.days = append(f.days, day(date))
	f.quantiles = append(f.quantiles, q)
}

// certain returns quantiles that all have one value.
func certain(value float64) (q model.Quantiles) {
	for i := range q {
		q[i] = value
	}
	return q
}

// fanOf returns an explained forecast on a scale. Totals go day by day, from the one on the forecast date.
func fanOf(d *model.Detail, m data.Measure, scale string) (f fan) {
	outlook := &d.Outlooks[m]
	byDay := outlook.Daily

	switch scale {
	case weeklyScale:
		return fanByWeek(&d.Forecast, m, scale)
	case cumulativeScale:
		byDay = outlook.Running
		f.add(d.Date, certain(outlook.Total))
	}

	for i, q := range byDay {
		f.add(d.Date+data.Date(i+1), q)
	}
	return f
}

// fanByWeek returns a forecast at the ends of its weeks. Totals start from the one on the forecast date.
func fanByWeek(forecast *model.Forecast, m data.Measure, scale string) fan {
	outlook := &forecast.Outlooks[m]
	f := fan{days: make([]float64, 0, model.Horizons+1)}

	if scale == cumulativeScale {
		f.quantiles = make([]model.Quantiles, 0, model.Horizons+1)
		f.add(forecast.Date, certain(outlook.Total))
		f.quantiles = append(f.quantiles, outlook.Cumulative[:]...)
	} else {
		f.quantiles = outlook.Weekly[:] // not copied, since a page may hold thousands of fans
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
		median, ok := p.At(levels[model.Median])
		if !ok {
			continue
		}

		q := certain(median)
		for _, i := range []int{model.Low95, model.Low50, model.High50, model.High95} {
			if value, ok := p.At(levels[i]); ok {
				q[i] = value
			}
		}
		f.add(p.End, q)
	}
	return f
}

// perDay turns a fan of weekly counts into one of each week's daily mean, on the week's middle day.
// A week's rate is that mean already.
func (f fan) perDay(unit data.Unit) (daily fan) {
	const middleToEnd = 3

	days := float64(daysPerWeek)
	if unit.IsRate() {
		days = 1
	}

	for i, q := range f.quantiles {
		for level := range q {
			q[level] /= days
		}
		daily.add(data.Date(f.days[i])-middleToEnd, q)
	}
	return daily
}

// level returns one quantile over time, by its index in model.Quantiles.
func (f fan) level(index int) []float64 {
	values := make([]float64, len(f.days))
	for i := range values {
		values[i] = f.quantiles[i][index]
	}
	return values
}

func (f fan) band(kind Kind, name string, low, high int) Layer {
	return Layer{Kind: kind, Name: name, Ink: Blue, X: f.days, Low: f.level(low), Y: f.level(high), Loose: true}
}

func (f fan) outerBand() Layer { return f.band(OuterBand, "95%", model.Low95, model.High95) }

func (f fan) innerBand() Layer { return f.band(InnerBand, "50%", model.Low50, model.High50) }

func (f fan) median(name string, ink Ink) Layer {
	return Layer{Kind: Line, Name: name, Ink: ink, X: f.days, Y: f.level(model.Median)}
}

// filled draws the fan as two bands under its median.
func (f fan) filled(medianName string) []Layer {
	return []Layer{f.outerBand(), f.innerBand(), f.median(medianName, Blue)}
}

// beside draws the fan filled, and a rival's as an outline, if that has any days.
// The outline has an ink of its own, since in cells the rival's median is dashed too where ours crosses it.
func (f fan) beside(medianName string, rival fan, rivalName string) []Layer {
	if rival.days == nil {
		return f.filled(medianName)
	}

	edge := func(index int) Layer {
		return Layer{Kind: Dashed, Name: "its 95%", Ink: Purple, X: rival.days, Y: rival.level(index), Loose: true}
	}

	// Both medians come again on top, where an edge would otherwise break them.
	return append(f.filled(medianName),
		rival.median(rivalName, Orange), edge(model.Low95), edge(model.High95),
		rival.median("", Orange), dashesOf(f.median(medianName, Blue)),
	)
}

// dashesOf repeats a line that lies under another as dashes on top, so that both show where they run together.
func dashesOf(line Layer) Layer {
	line.Kind = Dashed
	line.Name = ""
	return line
}

// DailyFan returns a forecast's bands and median, day by day.
func DailyFan(d *model.Detail, m data.Measure) []Layer {
	return fanOf(d, m, dailyScale).filled("median")
}

// FitFan fits the axes to the reports and the median, and to the outer band as far as that does not flatten them.
func FitFan(p *Plot) *Plot {
	const mostStretch = 1.4 // times the height that the reports and the median need

	p.Fit()

	top := p.Y.Max
	for _, layer := range p.Layers {
		if layer.Kind != OuterBand {
			continue
		}
		for _, y := range layer.Y {
			top = max(top, y)
		}
	}
	p.Y.Max = min(top, p.Y.Value(mostStretch))

	if !p.Y.Log {
		p.Y.Min = max(p.Y.Min, 0)
	}
	return p
}

// fitFanInSight is FitFan for only those points that lie within the x axis.
func fitFanInSight(p *Plot) *Plot {
	inSight := Plot{X: p.X, Y: p.Y}
	for _, layer := range p.Layers {
		part := Layer{Kind: layer.Kind, Loose: layer.Loose}
		for i, y := range layer.Y {
			if p.X.SideOf(layer.X[i]) == Within {
				part.Add(layer.X[i], y)
			}
		}
		inSight.With(part)
	}

	p.Y = FitFan(&inSight).Y
	return p
}
