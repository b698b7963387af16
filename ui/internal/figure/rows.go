package figure

import (
	"math"
	"strings"
)

// barRow is a named value, drawn as a bar to the left or the right of 0.
type barRow struct {
	name   string
	factor float64
	ink    Ink
}

// rowsOfFactors returns a plot of rows, from the top down. Each row's name ends in its change.
// The scale is logarithmic, so that bars which cancel are equally long.
func rowsOfFactors(label string, rows []barRow) *Plot {
	const leastRange = 0.1 // keeps changes of a few percent from looking large

	plot := &Plot{
		X: Axis{Label: label, Factors: true},
		Y: Axis{Min: float64(len(rows)) - 0.5, Max: -0.5},
	}
	for i, row := range rows {
		length := math.Log(row.factor)

		plot.With(Layer{Kind: Bars, Name: row.name, Ink: row.ink, X: []float64{length}, Y: []float64{float64(i)}})
		plot.Y.Names = append(plot.Y.Names, row.name+": "+changeText(row.factor))
		plot.X.Min = min(plot.X.Min, length)
		plot.X.Max = max(plot.X.Max, length)
	}

	missing := max(leastRange-(plot.X.Max-plot.X.Min), 0)
	plot.X.Min -= missing / 2
	plot.X.Max += missing / 2
	return plot
}

// IsOfRows tells whether the plot has a layer for each of the names on its y axis: one bar, from 0 to X[0].
func (p *Plot) IsOfRows() bool { return p.Y.Names != nil }

// leastAsFactor is the smallest change that is not spelt as a percentage: −99% hides how large a fall is.
const leastAsFactor = 2

// changeText spells a factor: a small one as a percentage, without a sign before 0%, and a large one with × or ÷.
func changeText(factor float64) string {
	const digits = 2

	times := func(factor float64) string { return strings.TrimSuffix(Digits(factor, digits), ".0") }

	switch {
	case factor >= leastAsFactor:
		return "×" + times(factor)
	case factor <= 1.0/leastAsFactor:
		return "÷" + times(1/factor)
	case Percent(factor-1) == "0%":
		return "0%"
	}
	return signedPercent(factor - 1)
}
