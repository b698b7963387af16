package figure

// hasOnePlace tells whether a heat map would have a single row.
func (s Scene) hasOnePlace() bool { return len(s.Snapshot().Locations) == 1 }

// weekMarks tell the weeks ahead apart without colour.
var weekMarks = []rune("1234")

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

		points := Layer{Kind: Points, Name: block.Title, Ink: SeriesInk(week), Glyph: weekMarks[week], Y: block.Values}
		for _, date := range heat.Dates {
			points.X = append(points.X, day(date))
		}
		plot.With(Layer{Kind: Line, Ink: points.Ink, X: points.X, Y: points.Y}, points)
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
