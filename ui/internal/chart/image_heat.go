package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

// The layout of a heat map, in points.
const (
	heatTickSize  = 8
	imageBlockGap = 8

	// The colour bar stands in a strip on the right, between a gap and its labels.
	colourStripWidth = 75
	colourBarGap     = 15
	colourLabelsRoom = 45
	colourLabelSize  = 9
	colourNameOffset = 38 // from the bar to the scale's name, beyond the numbers

	seamOverlap = 0.25 // hides the seams between neighbouring cells
)

const (
	colourBarSteps = 100 // enough to look smooth
	colourBarTicks = 8
)

func paintHeat(h *figure.Heat, c draw.Canvas) {
	// A cell reaches half a unit to either side of its index, and the first row is on top.
	x := figure.Axis{Label: h.ColumnTitle, Names: h.Columns, Min: -0.5, Max: float64(len(h.Columns)) - 0.5}
	y := figure.Axis{Label: h.RowTitle, Names: h.Rows, Min: float64(len(h.Rows)) - 0.5, Max: -0.5}

	// Only the first block has a y axis. Its width is set aside, so that all blocks are equally wide.
	blocks := draw.Crop(c, 0, -colourStripWidth, 0, 0)
	yAxisWidth := newAxes("", x, y, blocks, heatTickSize).DataCanvas(blocks).Min.X - blocks.Min.X
	tiles := draw.Tiles{Rows: 1, Cols: len(h.Blocks), PadX: imageBlockGap, PadLeft: yAxisWidth}

	for b, block := range h.Blocks {
		title := block.Title
		if isSweep(h) {
			title = "" // it would repeat the names of the axes
		}

		tile := tiles.At(blocks, b, 0)
		p := newAxes(title, x, y, tile, heatTickSize)
		if b == 0 {
			tile.Min.X -= yAxisWidth
		} else {
			p.HideY()
			p.Y.Label.Text = ""
		}

		p.Add(painter(func(c draw.Canvas) { paintCells(h, block, c) }))
		p.Draw(tile)
	}

	inset := c.Size().Y / 5 // the bar takes the middle three fifths of the height
	bar := draw.Crop(c, c.Size().X-colourStripWidth+colourBarGap, -colourLabelsRoom, inset, -inset)
	paintColourBar(h.Scale, bar)
}

func paintCells(h *figure.Heat, block figure.HeatBlock, c draw.Canvas) {
	rows, columns := float64(len(h.Rows)), float64(len(h.Columns))
	for i, value := range block.Values {
		if math.IsNaN(value) {
			continue
		}

		row, column := float64(i/len(h.Columns)), float64(i%len(h.Columns))
		fill := onPaper.heat(h.Scale, h.Scale.Share(value)).nrgba()
		fillShare(c, fill, column/columns, 1-(row+1)/rows, (column+1)/columns, 1-row/rows)
	}
}

// fillShare fills a rectangle whose edges are given as shares of the canvas.
func fillShare(c draw.Canvas, fill color.Color, left, bottom, right, top float64) {
	rectangle := vg.Rectangle{
		Min: vg.Point{X: c.X(left), Y: c.Y(bottom)},
		Max: vg.Point{X: c.X(right) + seamOverlap, Y: c.Y(top) + seamOverlap},
	}
	c.SetColor(fill)
	c.Fill(rectangle.Path())
}

func paintColourBar(scale figure.Scale, c draw.Canvas) {
	for i := range colourBarSteps {
		fill := onPaper.heat(scale, float64(i)/(colourBarSteps-1)).nrgba()
		fillShare(c, fill, 0, float64(i)/colourBarSteps, 1, float64(i+1)/colourBarSteps)
	}

	style := textStyle(colourLabelSize, figure.Plain)
	style.YAlign = text.YCenter
	for _, tick := range axisOf(scale).Ticks(colourBarTicks) {
		c.FillText(style, vg.Point{X: c.Max.X + axisPadding, Y: c.Y(scale.Share(tick.At))}, tick.Label)
	}

	style.Rotation = math.Pi / 2
	style.XAlign = text.XCenter
	c.FillText(style, vg.Point{X: c.Max.X + colourNameOffset, Y: c.Center().Y}, safe.Text(scale.Label))
}
