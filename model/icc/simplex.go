package icc

import (
	"context"
	"math"
)

// Simplex is the paper's solver: Nelder–Mead over (β, γ, N, C0), with
// C0 = N·(1 − κ), moving and stopping as MATLAB's fminsearch does. It often
// stalls near κ = 1, short of the minimum, and that is part of the published model.
type Simplex struct {
	Beta, Gamma, N, C0 float64 // the start
	Tolerance          float64 // on the absolute spread of the losses
	Evaluations        int     // the most to spend

	// Penalty, if set, is added to the loss. The model's first versions had priors of other forms.
	Penalty func(Curve) float64
}

// stepsPerCheck is how often a search asks whether it should stop: well within each millisecond.
const stepsPerCheck = 256

// Solve goes from the start, moved inside the problem's bounds if need be, to a local minimum.
func (s Simplex) Solve(p *Problem) Curve {
	curve, _ := s.solve(context.Background(), p) // which never ends
	return curve
}

// SimplexAll is [Simplex.Solve] for each solver and the problem at its index. The problems have the same
// number of days. It gives the same curves, faster where the processor has vector instructions.
// The error is that of the context, which ends a search midway.
func SimplexAll(ctx context.Context, solvers []Simplex, problems []Problem) ([]Curve, error) {
	curves := make([]Curve, len(problems))
	if len(problems) == 0 {
		return curves, nil
	}

	if err := simplexAll(ctx, solvers, problems, curves); err != nil {
		return nil, err
	}
	return curves, nil
}

func simplexOneByOne(ctx context.Context, solvers []Simplex, problems []Problem, curves []Curve) (err error) {
	for i := 0; i < len(problems) && err == nil; i++ {
		curves[i], err = solvers[i].solve(ctx, &problems[i])
	}
	return err
}

func (s Simplex) solve(ctx context.Context, p *Problem) (Curve, error) {
	var m nelderMead
	m.start(s, p)

	for more := true; more; {
		if m.evaluations%stepsPerCheck == 0 && ctx.Err() != nil {
			return Curve{}, ctx.Err()
		}
		more = m.step(m.loss(m.misfit()))
	}
	return m.best(), nil
}

// misfit is a trial's sum of squares, which is twice [Problem.Loss] without regard to the bounds.
type misfit struct{ squares, kappa, logKappa float64 }

// misfit evaluates the trial, by the faster logarithm.
func (m *nelderMead) misfit() misfit {
	v := &m.trial
	perN := 1 / v.n
	kappa := 1 - v.c0*perN
	logKappa := tableLog(kappa)

	sum := m.precision.form(v.beta-m.Prior.Beta, v.gamma-m.Prior.Gamma)
	weights, counts := m.Weights[:len(m.Before)], m.Counts[:len(m.Before)] // spares the checks of bounds
	nGamma := v.n * v.gamma
	for k, before := range m.Before {
		u := 1 - before*perN // the share that is still susceptible
		miss := counts[k] - (v.beta*before+nGamma*(tableLog(u)-logKappa))*u
		sum += weights[k] * miss * miss
	}

	return misfit{squares: sum, kappa: kappa, logKappa: logKappa}
}

// loss returns the trial's loss with the penalty, or +Inf outside the bounds.
func (m *nelderMead) loss(f misfit) float64 {
	curve := Curve{Beta: m.trial.beta, Gamma: m.trial.gamma, N: m.trial.n, LogKappa: f.logKappa}
	if !(f.kappa > 0) || !m.allows(curve) {
		return math.Inf(1)
	}

	if m.solver.Penalty != nil {
		return f.squares/2 + m.solver.Penalty(curve)
	}
	return f.squares / 2
}
