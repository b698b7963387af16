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
	const leastOdds = 1e-6 // keeps the logarithm finite at the final size and beyond

	return math.Log(max(p.FinalSize/cases-1, leastOdds)) / p.Rate
}

// Duration returns the days from 1% to 99% of the final size.
func (p Parabola) Duration() float64 { return 2 * math.Log(99) / p.Rate }

// FitParabola fits a parabola through the origin to points (C, I) by least squares.
func FitParabola(cases, incidence []float64) (Parabola, error) {
	const leastPoints = 3 // one more than the parameters

	if len(cases) < leastPoints || slices.Max(cases) <= 0 {
		return Parabola{}, errTooFew
	}

	// I = linear·x − square·x², where x is C scaled to at most 1.
	scale := slices.Max(cases)
	design := mat.NewDense(len(cases), 2, nil)
	for i, c := range cases {
		x := c / scale
		design.SetRow(i, []float64{x, -x * x})
	}

	var fit mat.VecDense
	if err := fit.SolveVec(design, mat.NewVecDense(len(cases), incidence)); err != nil {
		return Parabola{}, errNoBend
	}
	linear, square := fit.AtVec(0), fit.AtVec(1)
	if linear <= 0 || square <= 0 {
		return Parabola{}, errNoBend
	}

	return Parabola{Rate: linear / scale, FinalSize: scale * linear / square}, nil
}

var (
	errTooFew = errors.New("too few days with cases to fit a curve; take a longer span")
	errNoBend = errors.New("the points do not bend down yet, so they show no final size")
)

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
	epiGroMaxSize   = 20   // times the cases so far
	epiGroTolerated = 1.02 // times the least RMSE, for a curve to be plausible
)

// epiGroSteps is the size of the grid of N, whose neighbours then differ by under 1%.
const epiGroSteps = 400

// FitCurve fits an ICC curve to points (C, I) by least squares, for N between 1
// and 20 times the largest C, R0 ≤ 4 and β < 2.
func FitCurve(cases, incidence []float64) (Fit, error) {
	const leastPoints = 5 // one more than the parameters

	if len(cases) < leastPoints || slices.Max(cases) < 1 || slices.Max(cases) == slices.Min(cases) {
		return Fit{}, errTooFew
	}

	grid := newSizeGrid(cases, incidence)
	best := slices.Index(grid.rmses, slices.Min(grid.rmses))
	if best < 0 || math.IsInf(grid.rmses[best], 1) {
		return Fit{}, errors.New("no curve with β under 2 fits these days; take a longer span")
	}

	fit := Fit{Curve: grid.curve(grid.sizeAt(float64(best))), RMSE: grid.rmses[best]}
	fit.OnBound = grid.isOnBound(best, fit.Curve)
	if !fit.OnBound {
		fit = grid.refine(fit, best)
	}

	fit.Plausible = grid.plausible(fit)
	return fit, nil
}

// sizeGrid is the least RMSE at sizes N that are evenly spaced in ln N.
type sizeGrid struct {
	profile
	rmses []float64 // for each step
}

func newSizeGrid(cases, incidence []float64) *sizeGrid {
	g := &sizeGrid{rmses: make([]float64, epiGroSteps)}
	g.prepare(&Problem{
		Before:  cases,
		Counts:  incidence,
		Weights: slices.Repeat([]float64{1}, len(cases)),
		MinN:    slices.Max(cases),
		MaxR0:   epiGroMaxR0,
	})

	for step := range g.rmses {
		g.rmses[step] = g.rmse(g.sizeAt(float64(step)))
	}
	return g
}

// sizeAt returns the N of a step, which need not be whole.
func (g *sizeGrid) sizeAt(step float64) float64 {
	return g.MinN * math.Pow(epiGroMaxSize, (step+1)/epiGroSteps)
}

// rmse returns the error of the best curve for one N, or +Inf if its β is too large.
func (g *sizeGrid) rmse(n float64) float64 {
	if best := g.solve(n); best.beta < epiGroMaxBeta {
		return math.Sqrt(max(best.loss, 0) / float64(len(g.Before)))
	}
	return math.Inf(1)
}

// isOnBound tells whether the curve of a step has its N, R0 or β at the edge of what is allowed.
func (g *sizeGrid) isOnBound(step int, c Curve) bool {
	// The solver stops just inside the bounds.
	const (
		nearMaxR0    = 0.999 * epiGroMaxR0
		nearZeroBeta = 1e-6
	)

	if step == 0 || step == epiGroSteps-1 {
		return true
	}
	nextToMaxBeta := math.IsInf(g.rmses[step+1]+g.rmses[step-1], 1)
	return nextToMaxBeta || c.R0() > nearMaxR0 || c.Beta < nearZeroBeta
}

// refine looks for a better N between the two neighbours of a step.
func (g *sizeGrid) refine(fit Fit, step int) Fit {
	const fineStep = 0.02 // of a step, which settles N to about four digits

	for offset := -1.0; offset <= 1; offset += fineStep {
		n := g.sizeAt(float64(step) + offset)
		if rmse := g.rmse(n); rmse < fit.RMSE {
			fit.Curve = g.curve(n)
			fit.RMSE = rmse
		}
	}
	return fit
}

// plausible returns the curves that are nearly as good as the fit, evenly spaced in N.
func (g *sizeGrid) plausible(fit Fit) []Curve {
	const samples = epiGroSteps / 2

	tolerated := epiGroTolerated * fit.RMSE
	low, high := fit.N, fit.N
	for step, rmse := range g.rmses {
		if rmse <= tolerated {
			n := g.sizeAt(float64(step))
			low, high = min(low, n), max(high, n)
		}
	}

	var curves []Curve
	for i := range samples {
		n := low + (high-low)*float64(i)/(samples-1)
		if g.rmse(n) <= tolerated {
			curves = append(curves, g.curve(n))
		}
	}
	return curves
}

// RangeOfN returns the least and the largest plausible N.
func (f Fit) RangeOfN() (low, high float64) {
	low, high = f.N, f.N
	for _, c := range f.Plausible {
		low, high = min(low, c.N), max(high, c.N)
	}
	return low, high
}
