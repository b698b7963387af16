package model

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/icc"
)

const (
	leastFits = 3          // for a prior; two are always perfectly correlated
	leftOut   = "left out" // why a point does not count that the plan excludes

	fixesNoCurve = "fixes no curve" // why a wave does not count
)

// PriorPoint is the part of one location, or of one of its waves, in a prior.
type PriorPoint struct {
	Location *data.Location
	Curve    icc.Curve
	Dropped  int    // last days left out to get a fit inside the bounds
	Unused   string // why it does not count, if it does not

	From, Until data.Date // the days of its wave; 0 unless the estimate is by wave
}

// PriorEstimate is a prior, and the fits behind it.
type PriorEstimate struct {
	Plan   PriorPlan
	Points []PriorPoint
	Prior  icc.Prior // zero with fewer than three points in use
	R0     float64   // the slope of β on γ through the origin
	ByWave bool      // each point is a wave, and a location may have many
}

// EstimatePrior fits EpiGro to the early outbreak of each location that the plan picks, and takes the
// mean and covariance of (β, γ). If the data up to the plan's end spans more than a year, it fits each
// whole wave instead. With fewer than three fits it returns an error, and the points that there are.
func EstimatePrior(ctx context.Context, s *data.Snapshot, plan PriorPlan) (PriorEstimate, error) {
	e := PriorEstimate{Plan: plan, ByWave: isByWave(s, plan.Until)}
	fitAll := fitEarlyOutbreaks
	if e.ByWave {
		fitAll = fitWaves
	}

	var err error
	e.Points, err = fitAll(ctx, s, plan)
	if err != nil {
		return PriorEstimate{}, err
	}

	betas, gammas := e.Used()
	if len(betas) < leastFits {
		return e, e.tooFew(len(betas), s.Unit())
	}

	e.Prior = priorOf(betas, gammas)
	_, e.R0 = stat.LinearRegression(gammas, betas, nil, true)

	return e, nil
}

func fitEarlyOutbreaks(ctx context.Context, s *data.Snapshot, plan PriorPlan) ([]PriorPoint, error) {
	locations := partsOver(s, plan.Threshold, min(plan.On, plan.Until))
	points := make([]PriorPoint, len(locations))
	err := parallel.For(ctx, len(locations), nil, func(i int) { points[i] = priorPoint(locations[i], plan) })

	return points, err
}

func (e PriorEstimate) tooFew(used int, unit data.Unit) error {
	size := fmt.Sprintf("over %g cases on %s", e.Plan.Threshold, e.Plan.On)
	if unit.IsRate() {
		size = fmt.Sprintf("a rate over %g by %s", e.Plan.Threshold, e.Plan.On)
	}

	count := fmt.Sprintf("locations, and there are %d with %s", used, size)
	switch {
	case e.ByWave:
		count = fmt.Sprintf("whole waves, and has %d from the %d with %s", used, len(e.Points), size)
	case used == 1:
		count = "locations, and there is 1 with " + size
	}

	return fmt.Errorf("a prior needs fits of %d %s; %s", leastFits, count, e.mend())
}

// mend says what to do about too few fits. More waves are unlikely to help where enough were tried in vain.
func (e PriorEstimate) mend() string {
	unfixed := 0
	for _, p := range e.Points {
		if p.Unused == fixesNoCurve {
			unfixed++
		}
	}

	if unfixed >= leastFits {
		return fmt.Sprintf("%d fix no curve, so try more places or seasons", unfixed)
	}

	return "lower the threshold or take later dates"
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
		if plan.leavesOut(point) {
			point.Unused = leftOut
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
