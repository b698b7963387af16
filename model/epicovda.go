package model

import (
	"context"

	"epicovda/data"
	"epicovda/model/icc"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/step/fit"
	"epicovda/model/internal/step/follow"
	"epicovda/model/internal/step/perturb"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/spread"
	"epicovda/model/internal/step/trend"
	"epicovda/model/internal/step/weekday"
	"epicovda/model/internal/step/widen"
)

// Words of this file:
//   - The fitted measure is the one that curves are fitted to: cases, or deaths at a place without cases.
//   - A member is one curve of the ensemble, fitted to its own noisy copy of one window of recent days.
//   - A path is a count for each day of the forecast, and a centre is the members' mean path.

// distribution is a measure's forecast, as the increase over what is reported.
type distribution interface {
	Weeks(ends []int) []quantile.Period
	Days(count int) []quantile.Period
}

// forecast is the method. It returns a distribution for each measure that has one.
// The place's reports are already cleaned and smoothed; see [epiCovDA.prepare].
// The error, here and below, is that of the context.
func (e *epiCovDA) forecast(ctx context.Context, p *place) (byMeasure [measures]distribution, err error) {
	members, err := e.members(ctx, p)
	if err != nil {
		return byMeasure, err
	}

	if !e.settings.Spread.isRelative() {
		return e.papersSpread(p, members), nil
	}

	past, err := e.hindcasts(ctx, p)
	if err != nil {
		return byMeasure, err
	}

	return e.relativeSpread(p, members, past), nil
}

// papersSpread adds random paths to the members', and takes the quantiles of all.
// It is the way of the paper, and of the presets paper and fast.
func (e *epiCovDA) papersSpread(p *place, members ensemble.Paths) (byMeasure [measures]distribution) {
	widened := widen.Cases(members, p.fittedReports(), e.steps.widen, p.random.Branch(forCases))
	byMeasure[p.fitted] = quantile.Of(e.byWeekday(p, widened), e.settings.Spread.QuantileDays)

	if p.derivesDeaths() {
		byMeasure[data.Deaths] = quantile.Of(e.widenedDeaths(p, members), e.settings.Spread.QuantileDays)
	}

	return byMeasure
}

// relativeSpread keeps only the members' mean, and lays quantiles around it.
// It is the way of the preset blend, and is not in the paper.
func (e *epiCovDA) relativeSpread(p *place, members ensemble.Paths, past []hindcast) (byMeasure [measures]distribution) {
	for m, centre := range e.centres(p, members) {
		if centre != nil {
			byMeasure[m] = e.spreadAround(p, data.Measure(m), centre, past)
		}
	}

	return byMeasure
}

// members returns each member's path of the fitted measure. The paper mixes in no trend.
func (e *epiCovDA) members(ctx context.Context, p *place) (ensemble.Paths, error) {
	curves, err := e.cachedCurves(ctx, p)
	if err != nil {
		return ensemble.Paths{}, err
	}
	followed := e.follow(p, curves)

	return trend.Mix(followed, p.fittedReports().Cleaned, e.steps.trend), nil
}

// fitWindow gives each member a noisy copy of a window, and fits a curve to it.
func (e *epiCovDA) fitWindow(ctx context.Context, p *place, w window) ([]icc.Curve, error) {
	problems := perturb.Problems(w.Window, e.steps.perturb, w.random, p.buffers)

	return fit.Curves(ctx, problems, e.steps.fitFor(w.Population), w.random)
}

// follow runs the curves to the end of the forecast, and as far beyond as the smoothing of quantiles looks.
func (e *epiCovDA) follow(p *place, curves []icc.Curve) ensemble.Paths {
	reports := p.fittedReports()
	summedDays := e.settings.Trend.Start // the setting forecast_start: "smoothed" or "reported"
	casesSoFar := reports.Before(len(reports.Smoothed), summedDays)
	days := p.days() + e.settings.Spread.QuantileDays/2

	return follow.Curves(curves, casesSoFar, days, p.buffers)
}

func (e *epiCovDA) byWeekday(p *place, paths ensemble.Paths) ensemble.Paths {
	if !e.settings.Trend.Weekdays {
		return paths
	}

	return weekday.Scale(paths, p.fittedReports())
}

// widenedDeaths derives each member's deaths from its cases, and adds random paths around them.
func (e *epiCovDA) widenedDeaths(p *place, cases ensemble.Paths) ensemble.Paths {
	reports := &p.reports[data.Deaths]
	stream := p.random.Branch(forDeaths)

	if e.settings.Deaths.usesKernel() {
		return widen.KernelDeaths(e.meanDeaths(p, cases), reports, e.steps.widen, stream)
	}

	link := e.delayLink(p)
	delayed := widen.Delayed{Cases: cases, Ratio: link.Ratio, Early: link.Early(cases.Days())}

	return widen.DelayedDeaths(delayed, reports, e.steps.widen, stream, p.random.Branch(forEarlyDeaths))
}

// meanDeaths returns the deaths to expect from each path of cases.
func (e *epiCovDA) meanDeaths(p *place, cases ensemble.Paths) ensemble.Paths {
	if e.settings.Deaths.usesKernel() {
		link := e.kernelLink(p)
		return link.Deaths(cases)
	}

	link := e.delayLink(p)

	return link.Deaths(cases)
}

// centres returns the expected count on each day, for each measure that has one.
func (e *epiCovDA) centres(p *place, members ensemble.Paths) (byMeasure [measures][]float64) {
	mean := members.Mean()

	byMeasure[p.fitted] = e.byWeekday(p, mean).Counts
	if p.derivesDeaths() {
		byMeasure[data.Deaths] = e.meanDeaths(p, mean).Counts
	}

	return byMeasure
}

// spreadAround lays quantiles around a measure's centre, as wide as the model's errors of the last weeks call for.
func (e *epiCovDA) spreadAround(p *place, m data.Measure, centre []float64, past []hindcast) distribution {
	evidence := spread.Evidence{Own: &p.reports[m], Fitted: p.fittedReports(), Population: p.population}

	weeksReported := (len(p.reports[m].Counts) - 1) / daily.Week
	for _, h := range past[:min(len(past), weeksReported)] {
		evidence.Hindcasts = append(evidence.Hindcasts, h.centre(m, p.reports[m].Scale))
	}

	settings := e.steps.spread
	if m != p.fitted {
		settings.Scale = e.settings.Spread.DeathScale
	}

	return spread.Around(centre, evidence, settings)
}
