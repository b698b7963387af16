package icc

// Exact returns the curve with the least loss.
//
// For a fixed N the curve is linear in β, γ and δ = −N·γ·ln κ, so the best of
// those come from a linear solve. What is left is a search in one dimension: a
// short scan for the right valley, then Brent's method.
func (p *Problem) Exact() Curve {
	var s search
	s.start(p)
	for more := true; more; {
		more = s.step(s.solve(s.n))
	}
	return s.best
}

// ExactAll is [Problem.Exact] for problems with the same number of days, and
// faster where the processor has vector instructions. Its curves may differ from
// Exact's by rounding, and none depends on the other problems.
func ExactAll(problems []Problem) []Curve {
	curves := make([]Curve, len(problems))
	if len(problems) > 0 {
		exactAll(problems, curves)
	}
	return curves
}

func exactOneByOne(problems []Problem, curves []Curve) {
	for i := range problems {
		curves[i] = problems[i].Exact()
	}
}
