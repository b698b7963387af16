package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

// The layout of a heat map, in points.
const (
	heatTickSize  = 8
	heatTickWidth = 0.5
	heatTitleRoom = 13
	heatLabelGap  = 8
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
	x := figure.Axis{Label: h.ColumnTitle, Max: 1}
	if len(h.Dates) > 1 { // a narrow block has room for one date only
		x.Label += ", " + h.Dates[0].String() + " to " + h.Dates[len(h.Dates)-1].String()
	}

	// A cell reaches half a unit to either side of its index, and the first row is on top.
	y := figure.Axis{Label: h.RowTitle, Names: h.Rows, Min: float64(len(h.Rows)) - 0.5, Max: -0.5}

	frame := draw.Crop(c, 0, -colourStripWidth, 0, 0)
	if !isSweep(h) { // its title would repeat the names of the axes
		frame.Max.Y -= heatTitleRoom
	}

	// The blocks share one frame, so that their rows line up. A blank tick keeps the room for their own.
	p := newAxes("", x, y, frame, heatTickSize)
	p.X.Tick.Marker = plot.ConstantTicks{{Value: 0.5, Label: " "}}
	p.X.Tick.Color, p.X.Color = color.White, color.White
	p.Draw(frame)

	inside := p.DataCanvas(frame)
	tiles := draw.Tiles{Rows: 1, Cols: len(h.Blocks), PadX: imageBlockGap}
	for b, block := range h.Blocks {
		paintBlock(h, block, tiles.At(inside, b, 0))
	}

	inset := c.Size().Y / 5 // the bar takes the middle three fifths of the height
	bar := draw.Crop(c, c.Size().X-colourStripWidth+colourBarGap, -colourLabelsRoom, inset, -inset)
	paintColourBar(h.Scale, bar)
}

// paintBlock fills a canvas with a block's cells, and writes its title above and its columns' names below.
func paintBlock(h *figure.Heat, block figure.HeatBlock, c draw.Canvas) {
	paintCells(h, block, c)

	if !isSweep(h) {
		style := textStyle(heatTickSize+1, figure.Plain)
		style.XAlign = text.XCenter
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y + heatTitleRoom}, safe.Text(block.Title))
	}

	style := textStyle(heatTickSize, figure.Plain)
	stroke := draw.LineStyle{Color: onPaper.imageColour(figure.Muted), Width: heatTickWidth}
	for _, label := range columnLabels(h.Columns, style, c.Size().X) {
		tick := c.Min.X + label.tick
		c.StrokeLine2(stroke, tick, c.Min.Y, tick, c.Min.Y-axisPadding)
		c.FillText(style, vg.Point{X: c.Min.X + label.start, Y: c.Min.Y - axisPadding}, label.name)
	}
}

// columnLabel is a column's name, with its tick and its ends from the left of its block.
type columnLabel struct {
	name             string
	tick, start, end vg.Length
}

// columnLabels names every n-th column, for the least n at which the names keep apart and within the block.
func columnLabels(names []string, style text.Style, width vg.Length) []columnLabel {
	all := make([]columnLabel, len(names))
	for i, name := range names {
		name = safe.Text(name)
		length := style.Width(name)
		tick := width * (vg.Length(i) + 0.5) / vg.Length(len(names))
		start := max(min(tick-length/2, width-length), 0)
		all[i] = columnLabel{name: name, tick: tick, start: start, end: start + length}
	}

	for stride := 1; stride <= len(all); stride++ {
		var labels []columnLabel
		fits := true
		for i := 0; i < len(all) && fits; i += stride {
			isClear := i == 0 || all[i].start >= all[i-stride].end+heatLabelGap
			fits = isClear && all[i].end <= width+imageBlockGap/2
			labels = append(labels, all[i])
		}
		if fits {
			return labels
		}
	}
	return nil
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
