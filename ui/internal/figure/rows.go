package figure

// barRow is a named value, drawn as a bar to the left or the right of 0.
type barRow struct {
	name  string
	share float64
	ink   Ink
}

// rowsOfShares returns a plot of rows, from the top down. Each row's name ends in its percentage.
func rowsOfShares(label string, rows []barRow) *Plot {
	const leastRange = 0.1 // keeps changes of a few percent from looking large

	plot := &Plot{
		X: Axis{Label: label, Percent: true},
		Y: Axis{Min: float64(len(rows)) - 0.5, Max: -0.5},
	}
	for i, row := range rows {
		plot.With(Layer{Kind: Bars, Name: row.name, Ink: row.ink, X: []float64{row.share}, Y: []float64{float64(i)}})
		plot.Y.Names = append(plot.Y.Names, row.name+": "+changeText(row.share))
		plot.X.Min = min(plot.X.Min, row.share)
		plot.X.Max = max(plot.X.Max, row.share)
	}

	missing := max(leastRange-(plot.X.Max-plot.X.Min), 0)
	plot.X.Min -= missing / 2
	plot.X.Max += missing / 2
	return plot
}

// IsOfRows tells whether the plot has a layer for each of the names on its y axis: one bar, from 0 to X[0].
func (p *Plot) IsOfRows() bool { return p.Y.Names != nil }

// changeText is signedPercent without a sign before what rounds to 0%.
func changeText(share float64) string {
	if Percent(share) == "0%" {
		return "0%"
	}
	return signedPercent(share)
}
