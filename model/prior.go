package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/icc"
)

// PriorPlan says which outbreaks a prior is estimated from.
type PriorPlan struct {
	Threshold float64   // a location needs more cases than this
	On        data.Date // on this date
	Until     data.Date // its outbreak is fitted up to this one
	Without   []string  // codes of locations to leave out
}

// DefaultPriorPlan returns the paper's plan, more than 1,000 cases 25 days
// before the end, for data up to a date. A zero date picks 2020-04-26, as the
// paper did, if that suits the data, and otherwise the early weeks of its outbreaks.
func DefaultPriorPlan(s *data.Snapshot, until data.Date) PriorPlan {
	const lead, wanted = 25, 5
	first, last := s.Span()
	plan := PriorPlan{Threshold: 1000}
	enough := func(on data.Date) bool {
		count := 0
		for _, l := range s.Parts() {
			if l.Series(l.Lead(on)).Latest(on) > plan.Threshold {
				count++
			}
		}
		return count >= min(wanted, len(s.Parts()))
	}
	for plan.Threshold > 10 && !enough(last) {
		plan.Threshold /= 10
	}
	if until == 0 {
		if until = data.NewDate(2020, 4, 26); until > last || !enough(until-lead) {
			until = first + lead
			for until < last && !enough(until-lead) {
				until += 7
			}
			until = min(until, last)
		}
	}
	plan.On, plan.Until = until-lead, until
	return plan
}

// PriorPoint is one location's part in a prior.
type PriorPoint struct {
	Location *data.Location
	Curve    icc.Curve
	Dropped  int    // last days left out to get a fit inside the bounds
	Unused   string // why it does not count, if it does not
}

// PriorEstimate is a prior, and the fits behind it.
type PriorEstimate struct {
	Plan   PriorPlan
	Points []PriorPoint
	Prior  icc.Prior // zero with fewer than three points in use
	R0     float64   // the slope of β on γ through the origin
}

// EstimatePrior fits EpiGro to the early outbreak of each location that the plan
// picks, and takes the mean and covariance of (β, γ). With fewer than three
// fits it returns an error, and the points that there are.
func EstimatePrior(ctx context.Context, s *data.Snapshot, plan PriorPlan) (PriorEstimate, error) {
	e := PriorEstimate{Plan: plan}
	for _, l := range s.Parts() {
		if on := min(plan.On, plan.Until); l.Series(l.Lead(on)).Latest(on) > plan.Threshold {
			e.Points = append(e.Points, PriorPoint{Location: l})
		}
	}
	if err := parallel.For(ctx, len(e.Points), nil, func(i int) { e.Points[i].fit(plan) }); err != nil {
		return PriorEstimate{}, err
	}
	betas, gammas := e.Used()
	if len(betas) < 3 {
		return e, fmt.Errorf("a prior needs fits of 3 locations, and there are %d with over %g cases on %s; lower the threshold or take later dates", len(betas), plan.Threshold, plan.On)
	}
	tidy := func(x, low, high float64) float64 { return min(max(math.Round(x*1e6)/1e6, low), high) }
	beta, betaSD := stat.MeanStdDev(betas, nil)
	gamma, gammaSD := stat.MeanStdDev(gammas, nil)
	e.Prior = icc.Prior{Beta: tidy(beta, 0.001, 5), Gamma: tidy(gamma, 0.001, 5), BetaSD: tidy(betaSD, 1e-4, 5), GammaSD: tidy(gammaSD, 1e-4, 5)}
	if betaSD*gammaSD > 0 {
		e.Prior.Correlation = tidy(stat.Correlation(betas, gammas, nil), -0.999, 0.999)
	}
	_, e.R0 = stat.LinearRegression(gammas, betas, nil, true)
	return e, nil
}

// fit drops the last day while the fit ends on a bound, as it does after a spike in testing.
func (p *PriorPoint) fit(plan PriorPlan) {
	const leastPoints = 15
	for ; ; p.Dropped++ {
		e, err := FitEpiGro(p.Location, 0, plan.Until-data.Date(p.Dropped))
		if err != nil || len(e.Points.Cases) < leastPoints || p.Dropped > 60 {
			p.Unused, p.Dropped = "no fit inside the bounds", 0
			return
		}
		if !e.OnBound {
			if p.Curve = e.Curve; slices.Contains(plan.Without, p.Location.Code) {
				p.Unused = "left out"
			}
			return
		}
	}
}

// Used returns the β and γ of the points that count.
func (e PriorEstimate) Used() (betas, gammas []float64) {
	for _, p := range e.Points {
		if p.Unused == "" {
			betas, gammas = append(betas, p.Curve.Beta), append(gammas, p.Curve.Gamma)
		}
	}
	return betas, gammas
}

// Adopt returns the settings with this estimate as their prior.
func (e PriorEstimate) Adopt(s Settings) Settings {
	s.Fit.Prior, s.PriorUntil = e.Prior, e.Plan.Until
	return s
}
