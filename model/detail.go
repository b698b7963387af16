package model

import (
	"context"

	"epicovda/data"
	"epicovda/model/icc"
	"epicovda/model/internal/step/delay"
	"epicovda/model/internal/step/perturb"
	"epicovda/model/internal/step/report"
)

// Detail is a forecast with the steps that led to it.
type Detail struct {
	Forecast
	Reports     [measures]Reports // by data.Measure
	Fitted      data.Measure      // what the curves were fitted to
	Members     []Member          // none where the fitted measure is the sum of a nation's parts
	Delay       *Delay            // nil where deaths are not derived from cases
	KernelRatio float64           // deaths per convolved case, with deaths=kernel

	// Scale is the daily count that stands for a rate of 1 in Reports and Members; 0 for counts.
	Scale float64

	// Skipped is how many days before the forecast date the Reports end and the
	// members' paths start. It is 0 unless skip_last leaves reports out.
	Skipped int

	// Drivers is what moved a forecast of the seasonal model, by data.Measure; nil for any other.
	// That model has Members and a Delay only where blend has a share in it.
	Drivers [measures]*Drivers

	// Known is the data that the forecast saw. The Location of the forecast has the latest values.
	Known Known
}

// Reports is one measure of one location, day by day up to the forecast date.
type Reports struct {
	Counts   []float64 // G: each day's count; the last is the forecast date's
	Cleaned  []float64 // Counts without artefacts, or Counts itself if cleaning is off
	Smoothed []float64 // S
	History  float64   // cases before the first day that count toward C
	Total    float64   // cumulative count on the forecast date, without estimates for gaps; 0 for a rate
	Scale    float64   // the daily count that stands for a rate of 1; 0 for counts
}

// ReportsOf returns a measure's daily counts up to a date, uncleaned and unsmoothed, or
// says why there are none. Gaps are bridged, and a rate is scaled into counts. The few
// days between the last report and the date, if any, continue the last week's mean.
func ReportsOf(l *data.Location, m data.Measure, date data.Date) (r Reports, missing string) {
	reports := report.Of(l.Series(m), date)

	return exportReports(reports), reports.Missing
}

func exportReports(r report.Reports) Reports {
	return Reports{
		Counts:   r.Counts,
		Cleaned:  r.Cleaned,
		Smoothed: r.Smoothed,
		History:  r.History,
		Total:    r.Reported,
		Scale:    r.Scale,
	}
}

// Member is one fit of the ensemble.
type Member struct {
	Window  int // days
	Problem icc.Problem
	Curve   icc.Curve
	Path    []float64 // its daily counts over the forecast
}

// Delay is the paper's link from cases to deaths: deaths(t) = Ratio · cases(t − Days).
type Delay struct {
	Days     int
	Ratio    float64
	Window   int          // days in the regression
	Fallback string       // why no regression was used, if none was
	Tried    []Regression // the valid ones, by delay
}

// Regression is a line through the origin, of running deaths on running cases some days earlier.
type Regression struct {
	Days   int
	Ratio  float64
	MSE    float64
	Cases  []float64 // the points that it was fitted to
	Deaths []float64
}

func exportDelay(link delay.Link) *Delay {
	d := &Delay{Days: link.Days, Ratio: link.Ratio, Window: link.Window, Fallback: link.Fallback}
	for _, line := range link.Tried {
		d.Tried = append(d.Tried, exportLine(line))
	}

	return d
}

func exportLine(line delay.Line) Regression {
	r := Regression{Days: line.Days, Ratio: line.Ratio, MSE: line.MSE}
	for cases, deaths := range line.Points() {
		r.Cases = append(r.Cases, cases)
		r.Deaths = append(r.Deaths, deaths)
	}

	return r
}

// explain makes the forecast, and then takes its steps again to keep what they return. The fits come from the cache.
func (e *epiCovDA) explain(ctx context.Context, r Round) (*Detail, error) {
	forecasts, err := e.forecastRound(ctx, r, weeksAndDays)
	if err != nil {
		return nil, err
	}

	o := e.originOf(r.Locations[0], r.Date)
	p := e.prepare(o, nil)

	d := detailOfReports(o, p)
	d.Forecast = forecasts[0]
	if p.derivesDeaths() {
		d.Delay = exportDelay(e.delayLink(p))
	}

	if !p.hasForecast() || recipeOf(r.Known, o).summed[p.fitted] {
		return d, nil
	}

	curves, err := e.cachedCurves(ctx, p)
	if err != nil {
		return nil, err
	}

	d.Members = e.explainMembers(p, curves)
	if p.derivesDeaths() && e.settings.Deaths.usesKernel() {
		d.KernelRatio = e.kernelLink(p).Ratio
	}

	return d, nil
}

func detailOfReports(o origin, p *place) *Detail {
	d := &Detail{Skipped: o.skipped, Fitted: p.fitted, Scale: p.fittedReports().Scale}
	for m, reports := range p.reports {
		d.Reports[m] = exportReports(reports)
	}

	return d
}

func (e *epiCovDA) explainMembers(p *place, curves []icc.Curve) []Member {
	paths := e.follow(p, curves)

	var members []Member
	for _, w := range e.windows(p) {
		for _, problem := range perturb.Problems(w.Window, e.steps.perturb, w.random, nil) {
			i := len(members)
			members = append(members, Member{
				Window:  w.days,
				Problem: problem,
				Curve:   curves[i],
				Path:    paths.Path(i)[:p.days()],
			})
		}
	}

	return members
}
