package icc

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Parabola is EpiGro version 1, I(C) = rate·C·(1 − C/size), under which cases grow logistically.
type Parabola struct {
	Rate      float64 // per day
	FinalSize float64
}

// At returns I(C).
func (p Parabola) At(cases float64) float64 { return p.Rate * cases * (1 - cases/p.FinalSize) }

// Peak returns the largest incidence, which comes at half the final size.
func (p Parabola) Peak() float64 { return p.Rate * p.FinalSize / 4 }

// DaysToPeak returns how long after reaching C cases the peak comes; negative once it is past.
func (p Parabola) DaysToPeak(cases float64) float64 {
	return math.Log(max(p.FinalSize/cases-1, 1e-6)) / p.Rate
}

// Duration returns the days from 1% to 99% of the final size.
func (p Parabola) Duration() float64 { return 2 * math.Log(99) / p.Rate }

// FitParabola fits a parabola through the origin to points (C, I) by least squares.
func FitParabola(cases, incidence []float64) (Parabola, error) {
	if len(cases) < 3 || slices.Max(cases) <= 0 {
		return Parabola{}, errTooFew
	}
	scale := slices.Max(cases)
	design := mat.NewDense(len(cases), 2, nil)
	for i, c := range cases {
		design.SetRow(i, []float64{c / scale, -(c / scale) * (c / scale)})
	}
	var fit mat.VecDense
	if err := fit.SolveVec(design, mat.NewVecDense(len(cases), incidence)); err != nil || fit.AtVec(0) <= 0 || fit.AtVec(1) <= 0 {
		return Parabola{}, errors.New("the points do not bend down yet, so they show no final size")
	}
	return Parabola{Rate: fit.AtVec(0) / scale, FinalSize: scale * fit.AtVec(0) / fit.AtVec(1)}, nil
}

var errTooFew = errors.New("too few days with cases to fit a curve; take a longer span")

// Fit is EpiGro version 2: the best ICC curve, and those nearly as good.
type Fit struct {
	Curve
	RMSE      float64
	Plausible []Curve // evenly spaced in N, with an RMSE within 2% of the least
	OnBound   bool    // the best N, R0 or β is at the edge of what is allowed
}

// The bounds of an EpiGro fit.
const (
	epiGroMaxR0     = 4
	epiGroMaxBeta   = 2
	epiGroMaxSize   = 20 // times the cases so far
	epiGroTolerated = 1.02
)

// FitCurve fits an ICC curve to points (C, I) by least squares, for N between 1
// and 20 times the largest C, R0 ≤ 4 and β < 2.
func FitCurve(cases, incidence []float64) (Fit, error) {
	const steps = 400
	if len(cases) < 5 || slices.Max(cases) < 1 || slices.Max(cases) == slices.Min(cases) {
		return Fit{}, errTooFew
	}
	last := slices.Max(cases)
	var s profile
	s.prepare(&Problem{Before: cases, Counts: incidence, Weights: slices.Repeat([]float64{1}, len(cases)), MinN: last, MaxR0: epiGroMaxR0})
	rmse := func(n float64) float64 {
		if best := s.solve(n); best.beta < epiGroMaxBeta {
			return math.Sqrt(max(best.loss, 0) / float64(len(cases)))
		}
		return math.Inf(1)
	}
	sizeAt := func(step float64) float64 { return last * math.Pow(epiGroMaxSize, (step+1)/steps) }
	errs := make([]float64, steps)
	for i := range errs {
		errs[i] = rmse(sizeAt(float64(i)))
	}
	best := slices.Index(errs, slices.Min(errs))
	if best < 0 || math.IsInf(errs[best], 1) {
		return Fit{}, errors.New("no curve with β under 2 fits these days; take a longer span")
	}
	fit := Fit{Curve: s.curve(sizeAt(float64(best))), RMSE: errs[best]}
	fit.OnBound = best == 0 || best == steps-1 || math.IsInf(errs[best+1]+errs[best-1], 1) || fit.R0() > 0.999*epiGroMaxR0 || fit.Beta < 1e-6
	for offset := -1.0; offset <= 1 && !fit.OnBound; offset += 0.02 {
		if n := sizeAt(float64(best) + offset); rmse(n) < fit.RMSE {
			fit.Curve, fit.RMSE = s.curve(n), rmse(n)
		}
	}
	low, high := fit.N, fit.N
	for i, err := range errs {
		if n := sizeAt(float64(i)); err <= epiGroTolerated*fit.RMSE {
			low, high = min(low, n), max(high, n)
		}
	}
	for i := range steps / 2 {
		if n := low + (high-low)*float64(i)/(steps/2-1); rmse(n) <= epiGroTolerated*fit.RMSE {
			fit.Plausible = append(fit.Plausible, s.curve(n))
		}
	}
	return fit, nil
}

// RangeOfN returns the least and the largest plausible N.
func (f Fit) RangeOfN() (low, high float64) {
	low, high = f.N, f.N
	for _, c := range f.Plausible {
		low, high = min(low, c.N), max(high, c.N)
	}
	return low, high
}
