package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"epicovda/data"
)

// Heat is a grid of coloured cells, in one block or several side by side.
type Heat struct {
	Rows, Columns []string
	Dates         []data.Date // what the columns stand for, if they are dates
	Blocks        []HeatBlock
	Scale         Scale
	RowTitle      string
	ColumnTitle   string
	Cursor        *Cell
}

// HeatBlock holds a value for each row and column, row by row. NaN is an empty cell.
type HeatBlock struct {
	Title  string
	Values []float64
}

// Cell is a place in a heat map.
type Cell struct{ Block, Row, Column int }

// At returns a cell's value.
func (h *Heat) At(c Cell) float64 { return h.Blocks[c.Block].Values[h.indexOf(c)] }

func (h *Heat) set(c Cell, value float64) { h.Blocks[c.Block].Values[h.indexOf(c)] = value }

func (h *Heat) indexOf(c Cell) int { return c.Row*len(h.Columns) + c.Column }

// nearest returns the cell itself, or the last one in each direction in which it lies beyond the map.
func (h *Heat) nearest(c Cell) Cell {
	return Cell{
		Block:  min(c.Block, len(h.Blocks)-1),
		Row:    min(c.Row, len(h.Rows)-1),
		Column: min(c.Column, len(h.Columns)-1),
	}
}

// Scale maps values to colours.
type Scale struct {
	Label     string
	Min, Max  float64
	Log       bool
	Diverging bool // the middle is neutral
}

// Share returns where a value lies on the scale, from 0 to 1.
func (s Scale) Share(value float64) float64 {
	return min(max(s.axis().Share(value), 0), 1)
}

func (s Scale) axis() Axis { return Axis{Min: s.Min, Max: s.Max, Log: s.Log} }

// values returns those of all blocks.
func (h *Heat) values() (all []float64) {
	for _, block := range h.Blocks {
		all = append(all, block.Values...)
	}
	return all
}

// divergingScale returns a scale around 0 that holds most of a heat map's values, and ends on a round number.
func divergingScale(label string, heat *Heat) Scale {
	const (
		samplesPerBlock = 300  // enough for a bound that is rounded to one digit
		heldShare       = 0.9  // a few extreme cells must not wash out the rest
		limitOfZeros    = 1e-3 // a map of zeros needs a range too
	)

	sizes := []float64{0}
	for _, block := range heat.Blocks {
		stride := 1 + len(block.Values)/samplesPerBlock
		for i := 0; i < len(block.Values); i += stride {
			size := math.Abs(block.Values[i])
			if size > 0 { // false for an empty cell too
				sizes = append(sizes, size)
			}
		}
	}
	slices.Sort(sizes)

	high := stat.Quantile(heldShare, stat.Empirical, sizes, nil)
	if high <= tiny {
		high = limitOfZeros
	}
	unit := math.Pow10(exponentOf(high))
	limit := unit * math.Ceil(high/unit)
	return Scale{Label: label, Min: -limit, Max: limit, Diverging: true}
}
