package model

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/icc"
	"epicovda/model/internal/daily"
)

// isByWave tells whether a prior from the data up to a date is estimated from waves.
func isByWave(s *data.Snapshot, until data.Date) bool {
	first, last := s.Span()

	return SpansYears(first, min(until, last))
}

// comesBack tells whether the data spans years, and its places have had two whole waves each on average.
func comesBack(s *data.Snapshot) bool {
	_, last := s.Span()

	return isByWave(s, last) && len(wholeWaves(s, last)) >= 2*len(s.Parts())
}

// placedWave is a wave with its location.
type placedWave struct {
	WavePoints

	location *data.Location
}

// wholeWaves returns those of all parts up to a date, by location and then by date.
func wholeWaves(s *data.Snapshot, until data.Date) (whole []placedWave) {
	for _, l := range s.Parts() {
		waves, _ := WavesOf(l, until) // a place without enough reports has none

		for _, w := range waves {
			if w.IsWhole {
				whole = append(whole, placedWave{WavePoints: w, location: l})
			}
		}
	}

	return whole
}

// sizeBy returns a wave's total, or its highest weekly rate, up to a date.
func (w placedWave) sizeBy(date data.Date) float64 {
	days := w.Restarted(w.From, date)
	if w.Scale == 0 {
		return floats.Sum(days.Incidence)
	}

	highest := 0.0
	for _, week := range w.Weeks()[:len(days.Incidence)/daily.Week] {
		highest = max(highest, week)
	}

	return highest / daily.Week / w.Scale
}

// defaultWaveThreshold is defaultThreshold for the waves up to a date.
func defaultWaveThreshold(s *data.Snapshot, until data.Date) float64 {
	var sizes []float64
	for _, w := range wholeWaves(s, until) {
		sizes = append(sizes, w.sizeBy(until-daysFitted))
	}

	switch {
	case sizes == nil:
		return 0
	case s.Unit().IsRate():
		return halfOfMedian(sizes)
	}

	slices.Sort(sizes)
	leastWanted := sizes[max(len(sizes)-wantedFits, 0)]

	threshold := float64(paperThreshold)
	for threshold > lowestThreshold && leastWanted <= threshold {
		threshold /= 10
	}

	return threshold
}

func fitWaves(ctx context.Context, s *data.Snapshot, plan PriorPlan) ([]PriorPoint, error) {
	isSmall := func(w placedWave) bool { return w.sizeBy(plan.On) <= plan.Threshold }
	waves := slices.DeleteFunc(wholeWaves(s, plan.Until), isSmall)

	points := make([]PriorPoint, len(waves))
	err := parallel.For(ctx, len(waves), nil, func(i int) { points[i] = fitWholeWave(waves[i], plan) })

	return points, err
}

func fitWholeWave(w placedWave, plan PriorPlan) PriorPoint {
	point := PriorPoint{Location: w.location, From: w.From, Until: w.Until()}

	fit, err := icc.FitCurve(w.Cases, w.Incidence)
	if err != nil || !isFixed(fit, floats.Sum(w.Incidence)) {
		point.Unused = fixesNoCurve

		return point
	}

	point.Curve = fit.Curve
	if plan.leavesOut(point) {
		point.Unused = leftOut
	}

	return point
}

// isFixed tells whether a wave settles its curve. One that rises more slowly than it falls does not: ever larger
// N, β and γ fit it as well, and a few such fits would swamp the prior.
func isFixed(fit icc.Fit, cases float64) bool {
	const (
		mostSize  = 5    // times the wave's cases, for a plausible N
		nearMaxR0 = 3.99 // a fit may reach its bound of 4 while it is refined
	)

	_, highN := fit.RangeOfN()

	return !fit.OnBound && highN < mostSize*cases && fit.R0() < nearMaxR0
}

// IsOf tells whether the point is that of a wave. An early outbreak is its location's only one.
func (p PriorPoint) IsOf(wave WaveDay) bool {
	holdsDate := p.From == 0 || (p.From <= wave.Date && wave.Date <= p.Until)

	return p.Location.Code == wave.Code && holdsDate
}

func (plan PriorPlan) leavesOut(p PriorPoint) bool {
	return slices.Contains(plan.Without, p.Location.Code) || slices.ContainsFunc(plan.WithoutWaves, p.IsOf)
}
