package icc_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/model/icc"
)

// trialAfter returns the N that a search tries once its trials have had some losses.
//
// The first simplex has the losses 1 to 4. Its worst vertex has N = 1,050, and the others 1,000.
func trialAfter(losses ...float64) float64 {
	losses = append([]float64{1, 2, 3, 4}, losses...)

	var tried []float64
	solver := icc.Simplex{Beta: 0.2, Gamma: 0.1, N: 1000, Evaluations: len(losses) + 1}
	solver.Penalty = func(c icc.Curve) float64 {
		tried = append(tried, c.N)
		return losses[min(len(tried), len(losses))-1]
	}

	solver.Solve(&icc.Problem{MinN: 1, MaxN: 1e6, MaxR0: 20, Anchored: true})
	return tried[len(losses)]
}

func TestEachMoveOfTheSimplexIsFminsearchs(t *testing.T) {
	const shrunk = 1000

	for name, c := range map[string]struct {
		losses []float64
		next   float64
	}{
		"it starts with a reflection":                    {nil, 950},
		"a new best is expanded":                         {[]float64{0.5}, 900},
		"a tie with the best is not":                     {[]float64{1}, 1000 - 100.0/3},
		"a better expansion stands":                      {[]float64{0.5, 0.4}, 1000 - 200.0/3},
		"an equal expansion gives way":                   {[]float64{0.5, 0.5}, 1000 - 100.0/3},
		"a tie with the second worst contracts outside":  {[]float64{3}, 975},
		"an outside contraction may tie with reflection": {[]float64{3.5, 3.5}, 1025},
		"it shrinks if that beats only the worst":        {[]float64{3.5, 3.7}, shrunk},
		"a tie with the worst contracts inside":          {[]float64{4}, 1025},
		"an inside contraction that is better stands":    {[]float64{5, 3.9}, 975},
		"it shrinks if that ties with the worst":         {[]float64{5, 4}, shrunk},
	} {
		assert.InDelta(t, c.next, trialAfter(c.losses...), 1e-9, name)
	}
}
