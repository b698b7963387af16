package clone

import (
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/data"
)

// AtLevels returns a prediction at a hub's levels. One that it lacks lies on a straight line against the normal
// quantiles of the levels, through the nearest two. No value is below 0.
func AtLevels(p data.Prediction, levels []float64) data.Prediction {
	z := distuv.UnitNormal.Quantile

	values := make([]float64, len(levels))
	for i, level := range levels {
		value, found := p.At(level)
		if !found {
			above, _ := slices.BinarySearch(p.Levels, level)
			above = min(max(above, 1), len(p.Levels)-1)
			below := above - 1

			share := (z(level) - z(p.Levels[below])) / (z(p.Levels[above]) - z(p.Levels[below]))
			value = p.Values[below] + share*(p.Values[above]-p.Values[below])
		}
		values[i] = max(value, 0)
	}

	p.Levels = levels
	p.Values = values

	return p
}
