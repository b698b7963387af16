package model

import (
	"cmp"
	"math"

	"epicovda/model/icc"
)

// Member is one fit of the ensemble.
type Member struct {
	Window  int // days
	Problem icc.Problem
	Curve   icc.Curve
	Path    []float64 // its daily counts over the forecast
}

func (s *FitSettings) usesSimplex() bool { return s.Solver == "simplex" || s.Version < 3 }

// window is what the members of one window share.
type window struct {
	settings   *FitSettings
	random     stream
	population float64
	start      float64 // cumulative count before the first day
	smoothed   []float64
	deviations []float64
	weights    []float64
}

func newWindow(r *Reports, days int, population float64, random stream, s *FitSettings) window {
	first := max(0, len(r.Smoothed)-days)
	w := window{settings: s, random: random, population: population, start: r.before(first, s.WindowStart), smoothed: r.Smoothed[first:]}
	w.deviations, w.weights = make([]float64, len(w.smoothed)), make([]float64, len(w.smoothed))
	for k, count := range w.smoothed {
		if day := first + k; day == len(r.Smoothed)-1 && count <= 0 {
			count = (math.Abs(r.Smoothed[day-1]) + math.Abs(r.Smoothed[day-2])) / 2
		}
		variance := max(s.Noise*math.Abs(count), s.NoiseFloor)
		w.deviations[k], w.weights[k] = math.Sqrt(variance), 1/variance
	}
	if population == 0 {
		w.population = s.UnknownN * max(r.Total, r.before(len(r.Smoothed), "smoothed"), 100)
	}
	return w
}

// newProblem returns a problem to pose, in memory for two values a day.
func (w *window) newProblem(memory []float64) icc.Problem {
	days := len(w.smoothed)
	return icc.Problem{Before: memory[:days:days], Counts: memory[days:], Weights: w.weights, MaxR0: w.settings.MaxR0, MaxLogKappa: w.settings.MaxLogKappa}
}

// pose fills in a member's pseudo-observations and its draw of the prior's mean.
func (w *window) pose(p *icc.Problem, member int) {
	s, normals := w.settings, w.random.normals(member)
	cases := w.start
	for k, smoothed := range w.smoothed {
		// Noise is counted back from the last day, so a longer window keeps that of a shorter one.
		count := positive(smoothed + w.deviations[k]*normals[2+len(w.smoothed)-k])
		p.Before[k], p.Counts[k] = cases, count
		cases += count
	}
	p.Prior = s.Prior
	p.Prior.Beta, p.Prior.Gamma = s.Prior.Point(normals[0], normals[1])
	p.MinN = max(s.MinN*cases, 1)
	p.MaxN = max(s.MaxN*w.population, 1.25*p.MinN) // reinfections can take the count past the population
	p.Anchored = s.Version < 3 || int(float64(member+1)*s.Anchored+1e-9) > int(float64(member)*s.Anchored+1e-9)
}

// positive is max(x, 0) without the built-in's care for NaN, which costs in an inner loop.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// fit returns the curve of each member.
func (w *window) fit(memory *scratch) []icc.Curve {
	s, problems := w.settings, memory.problems[:0]
	for member := range s.Members {
		problems = append(problems, w.newProblem(memory.floats(2*len(w.smoothed))))
		w.pose(&problems[member], member)
	}
	if memory.problems = problems; !s.usesSimplex() {
		return icc.ExactAll(problems)
	}
	curves := make([]icc.Curve, s.Members)
	simplex := icc.Simplex{
		Beta: cmp.Or(s.StartBeta, s.Prior.Beta), Gamma: cmp.Or(s.StartGamma, s.Prior.Gamma), N: s.StartN * w.population, C0: s.StartC0,
		Tolerance: s.Tolerance, Evaluations: s.Evaluations,
	}
	for member := range curves {
		if s.Version < 3 {
			simplex.Penalty = w.earlyPrior(&problems[member], member)
		}
		curves[member] = simplex.Solve(&problems[member])
	}
	return curves
}

// earlyPrior returns the part of the prior that the model's first two versions
// had and the third has not. Version 1 adds a normal prior on N. Version 2 has
// independent normal priors on R0 and β·N instead of any on β and γ, with the
// means and variances that the other priors imply to first order.
func (w *window) earlyPrior(p *icc.Problem, member int) func(icc.Curve) float64 {
	s := w.settings
	cases := max(p.MinN/s.MinN, 1)
	n, nSD, z := s.PriorN*cases, s.PriorNSD*cases, w.random.normals(member)
	halfSquare := func(value, mean, sd, shift float64) float64 {
		score := (value-mean)/sd - shift
		return score * score / 2
	}
	if s.Version == 1 {
		return func(c icc.Curve) float64 { return halfSquare(c.N, n, nSD, z[2]) }
	}
	p.Prior = icc.Prior{}
	r0, betaShare, gammaShare := s.Prior.Beta/s.Prior.Gamma, s.Prior.BetaSD/s.Prior.Beta, s.Prior.GammaSD/s.Prior.Gamma
	r0SD := r0 * math.Sqrt(betaShare*betaShare+gammaShare*gammaShare-2*s.Prior.Correlation*betaShare*gammaShare)
	productSD := s.Prior.Beta * n * math.Hypot(betaShare, nSD/n)
	return func(c icc.Curve) float64 {
		return halfSquare(c.R0(), r0, r0SD, z[0]) + halfSquare(c.Beta*c.N, s.Prior.Beta*n, productSD, z[2])
	}
}
