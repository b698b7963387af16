package chart

import (
	"fmt"
	"math"
	"slices"

	"epicovda/ui/internal/figure"
)

// CellAt returns the heat map's cell at a place of the drawing, or the row of a list or of a tile.
func (d Drawing) CellAt(x, y int) (figure.Cell, bool) {
	for _, s := range d.spots {
		if s.holds(x, y) {
			return figure.Cell{Row: s.row}, true
		}
	}

	if d.heat == nil {
		return figure.Cell{}, false
	}
	return d.heat.cellAt(x, y)
}

// ReadAt returns the values of the plot at a place of the drawing, in words, or "".
func (d Drawing) ReadAt(x, y int) string {
	for _, area := range d.plots {
		if area.holds(x, y) {
			return area.read(x, y)
		}
	}
	return ""
}

func (a *heatArea) cellAt(x, y int) (figure.Cell, bool) {
	withinBlock := (x - a.x) % a.blockPitch()
	cell := figure.Cell{
		Block:  (x - a.x) / a.blockPitch(),
		Row:    a.firstRow + (y-a.y)/a.linesPerRow*a.rowsPerLine,
		Column: a.firstColumn + withinBlock/a.cellWidth,
	}
	if a.isHalved() && a.isCursor(cell) {
		cell.Row++ // a second click picks the lower half
	}

	return cell, a.holds(x, y) && withinBlock < a.blockWidth && cell.Row < len(a.heat.Rows)
}

// read names the point nearest to a cell, and the outer band there.
func (a *plotArea) read(column, row int) string {
	nearest, index := a.nearestPoint(column, row)
	if nearest == nil {
		return ""
	}

	p := a.plot
	x, y := nearest.X[index], nearest.Y[index]
	text := fmt.Sprintf("%s at %s: %s", nearest.Name, p.X.Format(x), p.Y.Format(y))

	for _, band := range p.Layers {
		i := slices.Index(band.X, x)
		if band.Kind == figure.OuterBand && i >= 0 {
			return fmt.Sprintf("%s (%s: %s to %s)", text, band.Name, p.Y.Format(band.Low[i]), p.Y.Format(band.Y[i]))
		}
	}
	return text
}

// nearestPoint searches the named layers, other than bands, for the point nearest to a cell's middle.
func (a *plotArea) nearestPoint(column, row int) (nearest *figure.Layer, index int) {
	const middleDotAcross = (dotsAcross - 1) / 2.0

	least := math.Inf(1)
	for l := range a.plot.Layers {
		layer := &a.plot.Layers[l]
		if layer.Name == "" || layer.Low != nil {
			continue
		}

		for i := range layer.Y {
			dotX, dotY := a.place(layer.X[i], layer.Y[i])
			distance := math.Hypot(dotX-float64(dotsAcross*column)-middleDotAcross, dotY-float64(dotsDown*row)-middleDotDown)
			if distance < least {
				least = distance
				nearest, index = layer, i
			}
		}
	}
	return nearest, index
}
