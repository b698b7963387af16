package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

// The sizes of type, in points.
const (
	titleSize  = 16
	introSize  = 11
	bodySize   = 10
	creditSize = 8

	// letterWidth is a little more than that of an average letter at bodySize, so that wrapped lines fit.
	letterWidth       = 0.54 * bodySize
	minLettersPerLine = 10
)

// The layout of a page, in points.
const (
	pageMargin  = 18
	titleHeight = 26
	lineHeight  = 14
	sectionGap  = 8  // between the panels and the words around them
	entryGap    = 20 // between a table's columns, and between a legend's entries
	plotGapX    = 14
	plotGapY    = 10

	swatchLength = 20
	swatchGap    = 5

	// With less room than this, gonum/plot draws nonsense or never ends.
	minPanelsWidth    = 100
	minPanelRowHeight = 60
)

func fontOf(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// textStyle returns a style whose text hangs from the point that it is drawn at.
func textStyle(size vg.Length, ink figure.Ink) text.Style {
	return text.Style{
		Color:   onPaper.imageColour(ink),
		Font:    fontOf(size),
		YAlign:  text.YTop,
		Handler: plot.DefaultTextHandler,
	}
}

// paintPage lays the words out from the top and from the bottom, and gives the panels what is left.
// On an image, y runs upward.
func paintPage(page *figure.Page, c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, pageMargin, -pageMargin, pageMargin/2, -pageMargin)

	lettersPerLine := max(int(c.Size().X/letterWidth), minLettersPerLine)
	c = paintHeader(page, c, lettersPerLine)
	c = paintFooter(page, c, lettersPerLine)
	c.Min.Y += sectionGap

	if legend := legendOf(page); len(legend) > 0 {
		topLine := draw.Crop(c, 0, 0, c.Size().Y-lineHeight, 0)
		paintLegend(legend, topLine)
		c.Max.Y -= lineHeight + sectionGap
	}

	paintPanels(page.Panels, c)
}

// paintHeader paints the title and the intro, and returns the canvas below them.
func paintHeader(page *figure.Page, c draw.Canvas, lettersPerLine int) draw.Canvas {
	c.FillText(textStyle(titleSize, figure.Plain), vg.Point{X: c.Min.X, Y: c.Max.Y}, safe.Text(page.Title))
	c.Max.Y -= titleHeight

	for _, note := range wrapNotes(page.Intro, lettersPerLine) {
		c.FillText(textStyle(introSize, note.Ink), vg.Point{X: c.Min.X, Y: c.Max.Y}, safe.Text(note.Text))
		c.Max.Y -= lineHeight
	}
	return c
}

// paintFooter paints the credit, the notes and the table from the bottom up, and returns the canvas above them.
func paintFooter(page *figure.Page, c draw.Canvas, lettersPerLine int) draw.Canvas {
	c.Min.Y += lineHeight
	c.FillText(textStyle(creditSize, figure.Muted), c.Min, safe.Text(page.Credit+". Made with epicovda."))

	for _, note := range slices.Backward(wrapNotes(page.Notes, lettersPerLine)) {
		c.Min.Y += lineHeight
		c.FillText(textStyle(bodySize, note.Ink), c.Min, safe.Text(note.Text))
	}

	if page.Table != nil {
		c.Min.Y += vg.Length(lineHeight * (len(page.Table.Rows) + 1))
		if page.Panels == nil {
			c.Min.Y = c.Max.Y // a table on its own starts at the top
		}
		paintTable(page.Table, c, c.Min)
	}
	return c
}

func paintTable(t *figure.Table, c draw.Canvas, topLeft vg.Point) {
	rows := headerAndRows(t)
	plain := textStyle(bodySize, figure.Plain)

	x := topLeft.X
	for column := range t.Header {
		var width vg.Length
		for _, row := range rows {
			width = max(width, plain.Width(row[column]))
		}

		for r, row := range rows {
			style := textStyle(bodySize, t.InkOf(r))
			if r == 0 {
				style.Color = onPaper.imageColour(figure.Muted)
			}

			at := vg.Point{X: x, Y: topLeft.Y - vg.Length(r)*lineHeight}
			if !alignsLeft(t, column) {
				style.XAlign = text.XRight
				at.X += width
			}
			c.FillText(style, at, safe.Text(row[column]))
		}
		x += width + entryGap
	}
}

func paintLegend(layers []*figure.Layer, c draw.Canvas) {
	style := textStyle(bodySize, figure.Plain)
	style.YAlign = text.YCenter

	x := c.Min.X
	for _, l := range layers {
		left := vg.Point{X: x, Y: c.Center().Y}
		right := vg.Point{X: x + swatchLength, Y: c.Center().Y}
		switch l.Kind {
		case figure.OuterBand, figure.InnerBand, figure.Gaps:
			c.StrokeLines(draw.LineStyle{Color: washOf(l), Width: bodySize}, []vg.Point{left, right})
		case figure.Points, figure.Specks:
			c.DrawGlyphNoClip(glyphOf(l), left.Add(vg.Point{X: swatchLength - swatchGap}))
		default:
			c.StrokeLines(strokeOf(l), []vg.Point{left, right})
		}

		c.FillText(style, right.Add(vg.Point{X: swatchGap}), safe.Text(l.Name))
		x += swatchLength + style.Width(l.Name) + entryGap
	}
}

func paintPanels(rows [][]figure.Panel, c draw.Canvas) {
	minHeight := minPanelRowHeight * vg.Length(min(len(rows), 2)) // many rows are small plots, which need less
	if c.Size().X < minPanelsWidth || c.Size().Y < minHeight {
		return
	}

	for r, panels := range rows {
		tiles := draw.Tiles{Rows: len(rows), Cols: len(panels), PadX: plotGapX, PadY: plotGapY}
		for i, panel := range panels {
			tile := tiles.At(c, i, r)
			switch {
			case panel.Heat != nil:
				paintHeat(panel.Heat, tile)
			case panel.Plot != nil:
				paintPlot(panel.Plot, tile)
			}
		}
	}
}
