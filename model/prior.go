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
	const leastFits = 3 // two are always perfectly correlated

	locations := partsOver(s, plan.Threshold, min(plan.On, plan.Until))
	e := PriorEstimate{Plan: plan, Points: make([]PriorPoint, len(locations))}
	err := parallel.For(ctx, len(locations), nil, func(i int) { e.Points[i] = priorPoint(locations[i], plan) })
	if err != nil {
		return PriorEstimate{}, err
	}

	betas, gammas := e.Used()
	if len(betas) < leastFits {
		size := fmt.Sprintf("over %g cases on", plan.Threshold)
		if s.Unit().IsRate() {
			size = fmt.Sprintf("a rate over %g by", plan.Threshold)
		}

		return e, fmt.Errorf("a prior needs fits of %d locations, and there are %d with %s %s; "+
			"lower the threshold or take later dates", leastFits, len(betas), size, plan.On)
	}

	e.Prior = priorOf(betas, gammas)
	_, e.R0 = stat.LinearRegression(gammas, betas, nil, true)

	return e, nil
}

// priorPoint drops the last day while the fit ends on a bound, as it does after a spike in testing.
func priorPoint(l *data.Location, plan PriorPlan) PriorPoint {
	const (
		leastDays   = 15 // fewer show no bend
		mostDropped = 60 // bounds the work on a long series
	)

	for dropped := 0; dropped <= mostDropped; dropped++ {
		e, err := FitEpiGro(l, 0, plan.Until-data.Date(dropped))
		if err != nil || len(e.Points.Cases) < leastDays {
			break
		}
		if e.OnBound {
			continue
		}

		point := PriorPoint{Location: l, Curve: e.Curve, Dropped: dropped}
		if slices.Contains(plan.Without, l.Code) {
			point.Unused = "left out"
		}

		return point
	}

	return PriorPoint{Location: l, Unused: "no fit inside the bounds"}
}

// priorOf returns the sample's moments to six decimals, within the ranges of their settings.
func priorOf(betas, gammas []float64) icc.Prior {
	tidy := func(x, low, high float64) float64 {
		return min(max(math.Round(x*1e6)/1e6, low), high)
	}

	beta, betaSD := stat.MeanStdDev(betas, nil)
	gamma, gammaSD := stat.MeanStdDev(gammas, nil)
	prior := icc.Prior{
		Beta:    tidy(beta, leastRate, mostRate),
		Gamma:   tidy(gamma, leastRate, mostRate),
		BetaSD:  tidy(betaSD, leastRateSD, mostRate),
		GammaSD: tidy(gammaSD, leastRateSD, mostRate),
	}
	if betaSD*gammaSD > 0 {
		prior.Correlation = tidy(stat.Correlation(betas, gammas, nil), -mostCorrelation, mostCorrelation)
	}

	return prior
}

// Used returns the β and γ of the points that count.
func (e PriorEstimate) Used() (betas, gammas []float64) {
	for _, p := range e.Points {
		if p.Unused == "" {
			betas = append(betas, p.Curve.Beta)
			gammas = append(gammas, p.Curve.Gamma)
		}
	}

	return betas, gammas
}

// Adopt returns the settings with this estimate as their prior.
func (e PriorEstimate) Adopt(s Settings) Settings {
	s.Fit.Prior = e.Prior
	s.PriorUntil = e.Plan.Until

	return s
}
