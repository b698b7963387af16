package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

// painter is a plot.Plotter of one function.
type painter func(draw.Canvas)

func (p painter) Plot(c draw.Canvas, _ *plot.Plot) { p(c) }

// newAxes returns a plot whose two axes run from 0 to 1, labelled as the figure's are.
func newAxes(title string, x, y figure.Axis, c draw.Canvas, size vg.Length) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = safe.Text(title), lettering(size+1, figure.Plain).Font, 4
	for i, from := range []figure.Axis{x, y} {
		axis, most := []*plot.Axis{&p.X, &p.Y}[i], min(int([]vg.Length{c.Size().X / 6, c.Size().Y / 3.5}[i]/size), 10)
		if from.Names != nil {
			most = int([]vg.Length{c.Size().X / 5, c.Size().Y / 1.15}[i] / size)
		}
		var ticks plot.ConstantTicks
		for _, tick := range from.Ticks(most) {
			ticks = append(ticks, plot.Tick{Value: from.Share(tick.At), Label: safe.Text(tick.Label)})
		}
		axis.Min, axis.Max, axis.Padding, axis.Tick.Marker, axis.Tick.Length = 0, 1, 0, ticks, 4
		axis.Label.Text, axis.Label.Padding = safe.Text(from.Label), 4
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = lettering(size+1, figure.Plain).Font, lettering(size, figure.Plain).Font
		axis.Color, axis.Tick.Color = onPaper.imageColour(figure.Muted), onPaper.imageColour(figure.Muted)
	}
	return p
}

func paintPlot(f *figure.Plot, c draw.Canvas) {
	x, y, size := f.X, f.Y, vg.Length(10)
	if f.Bare {
		x.Label, y.Label, size = "", "", 6.5
	} else if x.Dates {
		x.Label += ", " + x.Format(x.Min) + " to " + x.Format(x.Max)
	}
	p := newAxes(f.Title, x, y, c, size)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 235}
	p.Add(grid, painter(func(c draw.Canvas) {
		for i := range f.Layers {
			paintLayer(f, &f.Layers[i], c)
		}
	}))
	p.Draw(c)
}

func washOf(l *figure.Layer) color.Color {
	wash := onPaper.rgb(l.Ink).nrgba()
	if wash.A = 40; l.Kind != figure.OuterBand {
		wash.A = 85
	}
	return wash
}

func strokeOf(l *figure.Layer) draw.LineStyle {
	style := draw.LineStyle{Color: onPaper.imageColour(l.Ink), Width: 1.6}
	switch {
	case l.Kind == figure.Dashed || l.Kind == figure.Rule:
		style.Width, style.Dashes = 1, []vg.Length{4, 3}
	case len(l.X) > 400: // a bundle of many curves
		style.Width = 0.5
	}
	return style
}

func glyphOf(l *figure.Layer) draw.GlyphStyle {
	style := draw.GlyphStyle{Color: onPaper.imageColour(l.Ink), Radius: 2.4, Shape: draw.CircleGlyph{}}
	switch l.Glyph {
	case '∘':
		style.Shape = draw.RingGlyph{}
	case '○':
		style.Shape, style.Radius = draw.RingGlyph{}, 6
	case '▲':
		style.Shape, style.Radius = draw.PyramidGlyph{}, 4
	case '×':
		style.Shape, style.Radius = draw.CrossGlyph{}, 4
	case '◆':
		style.Shape, style.Radius = draw.BoxGlyph{}, 4.5
	case 0:
		style.Radius = 1.2
	}
	return style
}

func paintLayer(f *figure.Plot, l *figure.Layer, c draw.Canvas) {
	at := func(x, y float64) vg.Point {
		const far = 100 // off the plot, but not so far that clipping loses digits
		return vg.Point{X: c.X(min(max(f.X.Share(x), -far), far)), Y: c.Y(min(max(f.Y.Share(y), -far), far))}
	}
	switch l.Kind {
	case figure.Rule:
		c.StrokeLines(strokeOf(l), []vg.Point{at(l.X[0], f.Y.Min), at(l.X[0], f.Y.Max)})
	case figure.OuterBand, figure.InnerBand:
		outline := make([]vg.Point, 2*len(l.X))
		for i, x := range l.X {
			outline[i], outline[len(outline)-1-i] = at(x, l.Y[i]), at(x, l.Low[i])
		}
		c.FillPolygon(washOf(l), c.ClipPolygonXY(outline))
	case figure.Bars:
		for i, x := range l.X {
			half := 0.47 * (l.X[1] - l.X[0])
			c.FillPolygon(washOf(l), []vg.Point{at(x-half, 0), at(x-half, l.Y[i]), at(x+half, l.Y[i]), at(x+half, 0)})
		}
	case figure.Points, figure.Specks:
		for i, x := range l.X {
			c.DrawGlyph(glyphOf(l), at(x, l.Y[i]))
		}
	default:
		pieces, style := [][]vg.Point{nil}, strokeOf(l)
		for i, x := range l.X {
			if math.IsNaN(x + l.Y[i]) {
				pieces = append(pieces, nil)
			} else {
				pieces[len(pieces)-1] = append(pieces[len(pieces)-1], at(x, l.Y[i]))
			}
		}
		if f.Bare {
			style.Width /= 2.5
		}
		for _, piece := range pieces {
			if len(piece) > 1 {
				c.StrokeLines(style, c.ClipLinesXY(piece)...)
			}
		}
	}
}

func fillShare(c draw.Canvas, fill color.Color, left, bottom, right, top float64) {
	const overlap = 0.25 // hides the seams between neighbours
	c.SetColor(fill)
	c.Fill(vg.Rectangle{Min: vg.Point{X: c.X(left), Y: c.Y(bottom)}, Max: vg.Point{X: c.X(right) + overlap, Y: c.Y(top) + overlap}}.Path())
}

func paintHeat(h *figure.Heat, c draw.Canvas) {
	const barWidth = 75
	rows, columns := float64(len(h.Rows)), float64(len(h.Columns))
	cells := draw.Crop(c, 0, -barWidth, 0, 0)
	x := figure.Axis{Label: h.ColumnTitle, Names: h.Columns, Min: -0.5, Max: columns - 0.5}
	y := figure.Axis{Label: h.RowTitle, Names: h.Rows, Min: rows - 0.5, Max: -0.5}
	margin := newAxes("", x, y, cells, 8).DataCanvas(cells).Min.X - cells.Min.X
	tiles := draw.Tiles{Rows: 1, Cols: len(h.Blocks), PadX: 8, PadLeft: margin}
	for b, block := range h.Blocks {
		tile, title := tiles.At(cells, b, 0), block.Title
		if h.Dates == nil {
			title = ""
		}
		p := newAxes(title, x, y, tile, 8)
		if b == 0 {
			tile.Min.X -= margin
		} else {
			p.HideY()
			p.Y.Label.Text = ""
		}
		p.Add(painter(func(c draw.Canvas) {
			for i, value := range block.Values {
				if row, column := float64(i/len(h.Columns)), float64(i%len(h.Columns)); !math.IsNaN(value) {
					fillShare(c, onPaper.heat(h.Scale, h.Scale.Share(value)).nrgba(), column/columns, 1-(row+1)/rows, (column+1)/columns, 1-row/rows)
				}
			}
		}))
		p.Draw(tile)
	}
	paintColourBar(h.Scale, draw.Crop(c, c.Size().X-barWidth+15, -45, c.Size().Y/5, -c.Size().Y/5))
}

func paintColourBar(scale figure.Scale, c draw.Canvas) {
	const steps = 100
	for i := range steps {
		fillShare(c, onPaper.heat(scale, float64(i)/(steps-1)).nrgba(), 0, float64(i)/steps, 1, float64(i+1)/steps)
	}
	style := lettering(9, figure.Plain)
	style.YAlign = text.YCenter
	for _, tick := range (figure.Axis{Min: scale.Min, Max: scale.Max, Log: scale.Log}).Ticks(8) {
		c.FillText(style, vg.Point{X: c.Max.X + 4, Y: c.Y(scale.Share(tick.At))}, tick.Label)
	}
	style.Rotation, style.XAlign = math.Pi/2, text.XCenter
	c.FillText(style, vg.Point{X: c.Max.X + 38, Y: c.Center().Y}, safe.Text(scale.Label))
}
