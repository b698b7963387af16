// Package regress learns, over all places and weeks, how the terms foretell the change in a count's logarithm.
package regress

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"epicovda/data"
	"epicovda/model/internal/daily"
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

// Lead is what is learnt about the week that lies some weeks ahead.
type Lead struct {
	Weeks   int
	Weights terms.Row
	Means   terms.Row // of the terms, over the rows
	Rows    int
	Trust   float64 // the share of the fitted weights in Weights; rules of thumb have the rest
	Spread  Spread
}

// example is a week of the past, and what followed.
type example struct {
	terms     terms.Row
	change    float64 // x(t + lead) − x(t)
	smallness float64
}

// Fit learns one lead.
func Fit(panel *Panel, weeks int, s Settings) Lead {
	examples := panel.examples(panel.Places, weeks, s)
	lead := Lead{Weeks: weeks, Rows: len(examples), Trust: trust(len(panel.Shared), len(examples), s)}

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

// examples returns the weeks of some places that were reported, have all terms, and whose outcome was reported.
func (p *Panel) examples(places []terms.Place, weeks int, s Settings) []example {
	size, longest := 0, 0
	for _, place := range places {
		size += len(place)
		longest = max(longest, len(place))
	}

	calendars := make([]terms.Calendar, longest)
	for back := range calendars {
		calendars[back] = terms.CalendarOf(p.Date-data.Date(back*daily.Week), weeks, s.Terms)
	}

	examples := make([]example, size)
	count := 0
	for _, place := range places {
		for back := weeks; back < len(place); back++ {
			week, outcome := &place[back], &place[back-weeks]
			if !week.IsReported || !outcome.IsReported {
				continue
			}

			e := &examples[count]
			place.Fill(&e.terms, back, p.Shared, calendars[back])
			e.change = outcome.Log - week.Log
			e.smallness = week.Smallness

			// Every other term exists where these do.
			if !math.IsNaN(e.terms[terms.Own1] + e.terms[terms.Own2]) {
				count++
			}
		}
	}

	return examples[:count]
}

// solve returns the β of (XᵀX/n + ridge·J)·β = XᵀD/n, where J is the identity with 0 for the constant,
// and the means of the terms. A term that is not used gets the weight 0.
func solve(examples []example, used [terms.Count]bool, ridge float64) (weights, means terms.Row, ok bool) {
	if len(examples) == 0 {
		return weights, means, false
	}

	products, moments := sumProducts(examples)
	n := float64(len(examples))

	system := mat.NewSymDense(terms.Count, nil)
	for i := range terms.Count {
		means[i] = products[terms.Constant][i] / n

		for j := i; j < terms.Count; j++ {
			if used[i] && used[j] {
				system.SetSym(i, j, products[i][j]/n)
			}
		}
		if i != terms.Constant {
			system.SetSym(i, i, system.At(i, i)+ridge)
		}

		moments[i] /= n
		if !used[i] {
			moments[i] = 0
		}
	}

	var factors mat.Cholesky
	if !factors.Factorize(system) {
		return weights, means, false
	}
	err := factors.SolveVecTo(mat.NewVecDense(terms.Count, weights[:]), mat.NewVecDense(terms.Count, moments[:]))

	return weights, means, err == nil
}

// sumProducts returns the upper triangle of XᵀX, and XᵀD.
func sumProducts(examples []example) (products [terms.Count]terms.Row, moments terms.Row) {
	for k := range examples {
		e := &examples[k]

		for i, term := range &e.terms {
			if term == 0 {
				continue
			}

			moments[i] += term * e.change
			for j := i; j < terms.Count; j++ {
				products[i][j] += term * e.terms[j]
			}
		}
	}

	return products, moments
}

// Change returns the change in x that the terms of a week foretell.
func (l *Lead) Change(row *terms.Row) (change float64) {
	for term, weight := range &l.Weights {
		change += weight * row[term]
	}

	return change
}
