package chart

import (
	"image/color"
	"slices"
	"strings"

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
	pageMargin   = 18
	titleLeading = 3
	titleGap     = 7
	lineHeight   = 14
	sectionGap   = 8  // between the panels and the words around them
	entryGap     = 20 // between a table's columns
	plotGapX     = 14
	plotGapY     = 10

	// On a narrow page, these shares of its width are less than pageMargin and titleSize.
	maxMarginShare = 0.025
	maxTitleShare  = 0.035

	legendEntryGap = 12
	swatchLength   = 20
	swatchGap      = 5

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
// It tells whether that was enough. On an image, y runs upward.
func paintPage(page *figure.Page, c draw.Canvas) (hasRoom bool) {
	c.SetColor(color.White)
	c.Fill(c.Path())

	margin := min(pageMargin, maxMarginShare*c.Size().X)
	c = draw.Crop(c, margin, -margin, margin/2, -margin)

	lettersPerLine := max(int(c.Size().X/letterWidth), minLettersPerLine)
	c = paintTitle(page.Title, c)
	c = paintIntro(page, c, lettersPerLine)
	c = paintFooter(page, c, lettersPerLine)
	c = paintLegend(page, c)

	return paintPanels(page.Panels, c)
}

// paintTitle sets a long title smaller, and then on several lines. It returns the canvas below it.
func paintTitle(title string, c draw.Canvas) draw.Canvas {
	if title == "" {
		return c
	}

	title = safe.Text(title)
	style := textStyle(titleSize, figure.Plain)
	fitting := min(titleSize*c.Size().X/style.Width(title), maxTitleShare*c.Size().X)
	style.Font.Size = max(min(fitting, titleSize), introSize)

	for _, line := range wrapTitle(title, style, c.Size().X) {
		c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y}, line)
		c.Max.Y -= style.Font.Size + titleLeading
	}
	c.Max.Y -= titleGap
	return c
}

// wrapTitle breaks a title between its parts, and within one only if that is longer than a line.
func wrapTitle(title string, style text.Style, length vg.Length) (lines []string) {
	const separator = " · "

	for part := range strings.SplitSeq(title, separator) {
		if last := len(lines) - 1; last >= 0 && fitsLine(lines[last]+separator+part, style, length) {
			lines[last] += separator + part
		} else {
			lines = append(lines, wrapToFit(part, style, length)...)
		}
	}
	return lines
}

func fitsLine(words string, style text.Style, length vg.Length) bool {
	const slack = 0.01 // for text that was sized to fit exactly
	return style.Width(words) <= length+slack
}

// wrapToFit breaks text into lines of at most a length.
func wrapToFit(words string, style text.Style, length vg.Length) []string {
	isTooLong := func(line string) bool { return !fitsLine(line, style, length) }

	lines := []string{words}
	for letters := Width(words); letters > minLettersPerLine && slices.ContainsFunc(lines, isTooLong); letters-- {
		lines = Wrap(words, letters)
	}
	return lines
}

// paintIntro returns the canvas below the intro.
func paintIntro(page *figure.Page, c draw.Canvas, lettersPerLine int) draw.Canvas {
	for _, note := range wrapNotes(page.Intro, lettersPerLine) {
		c.FillText(textStyle(introSize, note.Ink), vg.Point{X: c.Min.X, Y: c.Max.Y}, safe.Text(note.Text))
		c.Max.Y -= lineHeight
	}
	return c
}

// paintFooter paints the credit, the notes and the table from the bottom up, and returns the canvas above them.
func paintFooter(page *figure.Page, c draw.Canvas, lettersPerLine int) draw.Canvas {
	if page.Credit != "" {
		style := textStyle(creditSize, figure.Muted)
		credit := safe.Text(page.Credit + ". Made with epicovda.")
		for _, line := range slices.Backward(wrapToFit(credit, style, c.Size().X)) {
			c.Min.Y += lineHeight
			c.FillText(style, c.Min, line)
		}
	}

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

	c.Min.Y += sectionGap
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
		if x+width > c.Max.X {
			return // half a number would be misread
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

// paintLegend takes as many lines as the entries need, and returns the canvas below them.
func paintLegend(page *figure.Page, c draw.Canvas) draw.Canvas {
	layers := legendOf(page.Plots())
	if hasCuts(page) {
		layers = append(layers, cutEntry(cutAbove))
	}
	if len(layers) == 0 {
		return c
	}

	style := textStyle(bodySize, figure.Plain)
	style.YAlign = text.YCenter

	at := vg.Point{X: c.Min.X, Y: c.Max.Y - lineHeight/2}
	for _, l := range layers {
		swatch := swatchLengthOf(l)
		width := swatch + swatchGap + style.Width(l.Name)
		if at.X > c.Min.X && at.X+width > c.Max.X {
			at = vg.Point{X: c.Min.X, Y: at.Y - lineHeight}
		}

		paintSwatch(l, c, at)
		c.FillText(style, at.Add(vg.Point{X: swatch + swatchGap}), safe.Text(l.Name))
		at.X += width + legendEntryGap
	}

	c.Max.Y = at.Y - lineHeight/2 - sectionGap
	return c
}

func swatchLengthOf(l *figure.Layer) vg.Length {
	if l.Kind == figure.Points || l.Kind == figure.Specks {
		return 2 * glyphOf(l).Radius
	}
	return swatchLength
}

func paintSwatch(l *figure.Layer, c draw.Canvas, left vg.Point) {
	right := left.Add(vg.Point{X: swatchLength})
	switch l.Kind {
	case figure.OuterBand, figure.InnerBand, figure.Gaps:
		half := vg.Point{Y: bodySize / 2}
		c.FillPolygon(washOf(l), []vg.Point{left.Sub(half), left.Add(half), right.Add(half), right.Sub(half)})
	case figure.Points, figure.Specks:
		c.DrawGlyphNoClip(glyphOf(l), left.Add(vg.Point{X: glyphOf(l).Radius}))
	default:
		c.StrokeLines(strokeOf(l), []vg.Point{left, right})
	}
}

// paintPanels tells whether there was room for them.
func paintPanels(rows [][]figure.Panel, c draw.Canvas) (hasRoom bool) {
	if len(rows) > 0 && rows[0][0].List != nil {
		rows = listsThatFit(rows, c.Size())
	}

	minHeight := minPanelRowHeight * vg.Length(min(len(rows), 2)) // many rows are small plots, which need less
	if c.Size().X < minPanelsWidth || c.Size().Y < minHeight {
		return len(rows) == 0
	}

	for r, panels := range rows {
		tiles := draw.Tiles{Rows: len(rows), Cols: len(panels), PadX: plotGapX, PadY: plotGapY}
		for i, panel := range panels {
			tile := tiles.At(c, i, r)
			switch {
			case panel.Heat != nil:
				paintHeat(panel.Heat, tile)
			case panel.List != nil:
				paintList(panel.List, tile)
			case panel.Tiles != nil:
				paintTiles(panel.Tiles, tile)
			case panel.Plot != nil:
				paintPlot(panel.Plot, tile)
			}
		}
	}
	return true
}
