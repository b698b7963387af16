// Package regress learns, over all places and weeks, how the terms foretell the change in a count's logarithm.
package regress

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"epicovda/data"
	"epicovda/model/internal/step/terms"
)

// Settings are those of the regression.
type Settings struct {
	Terms terms.Settings
	Used  [terms.Count]bool

	Ridge   float64
	FitFrom int // weeks of history at which the fitted weights begin to replace the rules of thumb
	FitFull int // and at which they have

	GrowthLimit float64 // on the common growth of a week that a forecast goes by, as a factor
	LeastSpread float64
	Widen       float64
	MostAbove   float64 // the highest quantile of the first week, as a multiple of the median
}

// Panel is the places that a regression learns from.
type Panel struct {
	Date   data.Date // the end of the last week
	Places []terms.Place
	Shared []terms.Shared
}

// LeastSmallness returns the smallness of the place whose counts are now largest.
func (p *Panel) LeastSmallness() float64 {
	least := 1.0
	for _, place := range p.Places {
		if len(place) > 0 {
			least = min(least, place[0].Smallness)
		}
	}

	return least
}

// Lead is what is learnt about the week that lies some weeks ahead.
type Lead struct {
	Weeks   int
	Weights terms.Row
	Means   terms.Row // of the terms, over the rows
	Rows    int
	Trust   float64 // the share of the fitted weights in Weights; rules of thumb have the rest
	Spread  Spread
}

// Fit learns one lead.
func Fit(panel *Panel, weeks int, s Settings) Lead {
	examples := panel.examples(panel.Places, weeks, s)
	defer examples.release()

	lead := Lead{Weeks: weeks, Rows: examples.len(), Trust: trust(len(panel.Shared), examples.len(), s)}

	lead.Weights = rulesOfThumb(weeks, panel, s)
	fitted, means, ok := solve(examples, learnable(len(panel.Shared), s), s.Ridge)
	if !ok {
		lead.Trust = 0
	}
	for term := range lead.Weights {
		lead.Weights[term] += lead.Trust * (fitted[term] - lead.Weights[term])
	}

	lead.Means = means
	lead.Spread = spreadOf(examples, &lead, len(panel.Shared), s)

	return lead
}

// solve returns the β of (XᵀX/n + ridge·J)·β = XᵀD/n, where J is the identity with 0 for the constant,
// and the means of the terms. A term that is not used gets the weight 0.
func solve(e *examples, used [terms.Count]bool, ridge float64) (weights, means terms.Row, ok bool) {
	n := float64(e.len())
	if n == 0 {
		return weights, means, false
	}

	// Most data has no deaths, and then two columns hold only zeros.
	for i, column := range e.terms {
		used[i] = used[i] && slices.ContainsFunc(column, func(value float64) bool { return value != 0 })
	}

	system := mat.NewSymDense(terms.Count, nil)
	var moments terms.Row
	for i, column := range e.terms {
		means[i] = floats.Dot(column, e.terms[terms.Constant]) / n

		for j := i; j < terms.Count; j++ {
			if used[i] && used[j] {
				system.SetSym(i, j, floats.Dot(column, e.terms[j])/n)
			}
		}
		if i != terms.Constant {
			system.SetSym(i, i, system.At(i, i)+ridge)
		}
		if used[i] {
			moments[i] = floats.Dot(column, e.changes) / n
		}
	}

	var factors mat.Cholesky
	if !factors.Factorize(system) {
		return weights, means, false
	}
	err := factors.SolveVecTo(mat.NewVecDense(terms.Count, weights[:]), mat.NewVecDense(terms.Count, moments[:]))

	return weights, means, err == nil
}

// Change returns the change in x that the terms of a week foretell.
func (l *Lead) Change(row *terms.Row) (change float64) {
	for term, weight := range &l.Weights {
		change += weight * row[term]
	}

	return change
}
