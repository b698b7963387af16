// Package fit finds each member's ICC curve.
package fit

import (
	"context"
	"slices"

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
// The error is that of the context.
func Curves(ctx context.Context, problems []icc.Problem, s Settings, stream random.Stream) ([]icc.Curve, error) {
	if s.Exact {
		return icc.ExactAll(problems), ctx.Err()
	}

	problems = slices.Clone(problems)
	solvers := make([]icc.Simplex, len(problems))
	for member := range problems {
		solver, problem := &solvers[member], &problems[member]
		*solver = s.Simplex

		switch s.Version {
		case 1:
			solver.Penalty = s.Early.onN(problem, stream.Normals(member))
		case 2:
			solver.Penalty = s.Early.onR0AndBetaN(problem, stream.Normals(member))
			problem.Prior = icc.Prior{}
		}
	}

	return icc.SimplexAll(ctx, solvers, problems)
}
