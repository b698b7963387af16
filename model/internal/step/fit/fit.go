// Package fit finds each member's ICC curve.
package fit

import (
	"epicovda/model/icc"
	"epicovda/model/internal/random"
)

// Settings pick the solver and the form of the prior.
type Settings struct {
	Exact   bool        // the true minimum, which only version 3 has a solver for
	Simplex icc.Simplex // otherwise, where the paper's search starts and stops
	Version int         // of the model: 1, 2 or 3
	Early   EarlyPrior  // for versions 1 and 2
}

// Curves returns the curve that solves each member's problem. The stream is the one that perturbed them.
func Curves(problems []icc.Problem, s Settings, stream random.Stream) []icc.Curve {
	if s.Exact {
		return icc.ExactAll(problems)
	}

	curves := make([]icc.Curve, len(problems))
	for member, problem := range problems {
		simplex := s.Simplex

		switch s.Version {
		case 1:
			simplex.Penalty = s.Early.onN(&problem, stream.Normals(member))
		case 2:
			simplex.Penalty = s.Early.onR0AndBetaN(&problem, stream.Normals(member))
			problem.Prior = icc.Prior{}
		}

		curves[member] = simplex.Solve(&problem)
	}

	return curves
}
