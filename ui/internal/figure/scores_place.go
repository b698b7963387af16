package figure

// hasOnePlace tells whether a heat map would have a single row.
func (s Scene) hasOnePlace() bool { return len(s.Snapshot().Locations) == 1 }

// plotOfOnePlace draws the only row of a heat map over the dates, with a line for each of its blocks.
func plotOfOnePlace(heat *Heat, scoreName string, horizon int) *Plot {
	plot := &Plot{
		X: Axis{Label: heat.ColumnTitle, Dates: true},
		Y: Axis{Label: scoreName + ", " + heat.Scale.Label},
	}
	if heat.Cursor != nil {
		plot.With(ruleAt(day(heat.Dates[heat.Cursor.Column])))
	}

	for b, block := range heat.Blocks {
		week := max(horizon-1, 0) + b

		line := Layer{Kind: Line, Name: block.Title, Ink: SeriesInk(week), Y: block.Values}
		for _, date := range heat.Dates {
			line.X = append(line.X, day(date))
		}

		// A score between two dates that have none is on no line.
		plot.With(Layer{Kind: Specks, Ink: line.Ink, X: line.X, Y: line.Y}, line)
	}

	if heat.Scale.Diverging {
		plot.Y.Log = heat.Scale.Log
		plot.Y.Floating = true

		even := heat.Scale.axis().Value(0.5)
		first, last := day(heat.Dates[0]), day(heat.Dates[len(heat.Dates)-1])
		plot.With(Layer{Kind: Dashed, Ink: Muted, X: []float64{first, last}, Y: []float64{even, even}})
	}
	return plot.Fit()
}
