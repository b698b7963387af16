package chart

import (
	"math"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

const (
	mostListRowsOnImage = 60  // all US states and territories
	listWordsHeight     = 1.6 // inches for the title, the introduction and the credit

	leastLinesOfSharedList = 7 // the header, five rows and their count

	// In points.
	listCellWidth = 7 // of a week of a sparkline, or of a cell of a bar
	listChartRise = 10
	listEntryGap  = 12
	tileGap       = 3

	shortestBarColumn = 35

	tileTypeShare = 0.28 // of a tile's side
)

// paintList paints as many rows and columns as fit. If rows are left out, the last line counts them.
func paintList(list *figure.List, c draw.Canvas) {
	topOf := func(row int) vg.Length { return c.Max.Y - vg.Length(listHeaderLines+row)*lineHeight }

	shown, saysRest := rowsWithin(list, int(c.Size().Y/lineHeight)-listHeaderLines)
	if saysRest {
		c.FillText(textStyle(bodySize, figure.Muted), vg.Point{X: c.Min.X, Y: topOf(shown)}, rowsShown(list, 0, shown))
	}

	x := c.Min.X
	for i, width := range listColumnLengths(list, shown, c.Size().X) {
		if width == 0 {
			continue
		}
		if x+width > c.Max.X {
			return // half a number would be misread
		}

		column := list.Columns[i]
		paintEntry(headerOnImage(list, i), column, c, vg.Point{X: x, Y: c.Max.Y}, width)
		for row := range shown {
			paintEntry(&list.Rows[row][i], column, c, vg.Point{X: x, Y: topOf(row)}, width)
		}
		x += width + listEntryGap
	}
}

// headerOnImage leaves out the pattern that a header starts with, since the bars of an image have only inks.
func headerOnImage(list *figure.List, column int) *figure.Entry {
	header, pattern := headerOf(list, column)
	header.Text = strings.TrimPrefix(header.Text, pattern)
	return &header
}

// listsThatFit leaves the first list alone on the page if the others would lose a needed column, or crowd it.
func listsThatFit(rows [][]figure.Panel, size vg.Point) [][]figure.Panel {
	alone := [][]figure.Panel{rows[0][:1]}
	if size.Y/vg.Length(len(rows)) < leastLinesOfSharedList*lineHeight {
		return alone
	}

	for _, panels := range rows {
		room := (size.X+plotGapX)/vg.Length(len(panels)) - plotGapX
		for _, panel := range panels {
			shown := min(len(panel.List.Rows), mostListRowsOnImage)
			if lengthOfColumns(listColumnLengths(panel.List, shown, room)) > room {
				return alone
			}
		}
	}
	return rows
}

func lengthOfColumns(widths []vg.Length) vg.Length {
	total := vg.Length(-listEntryGap)
	for _, width := range widths {
		if width > 0 {
			total += width + listEntryGap
		}
	}
	return total
}

// listColumnLengths returns the width of each column, or 0 for a spare one that does not fit.
func listColumnLengths(list *figure.List, rows int, room vg.Length) []vg.Length {
	style := textStyle(bodySize, figure.Plain)

	widths := make([]vg.Length, len(list.Columns))
	for i := range list.Columns {
		widths[i] = style.Width(headerOnImage(list, i).Text)
		for _, row := range list.Rows[:rows] {
			width := style.Width(safe.Text(row[i].Text))
			if row[i].Text == "" {
				width = vg.Length(entryWidth(&row[i]) * listCellWidth)
			}
			widths[i] = max(widths[i], width)
		}
	}

	// Bars are at their shortest while columns are dropped, and then get back what is left.
	bars := barColumnOf(list)
	var fullBar vg.Length
	if bars >= 0 {
		fullBar = widths[bars]
		widths[bars] = min(fullBar, shortestBarColumn)
	}

	for _, column := range spareColumns(list) {
		if lengthOfColumns(widths) > room {
			widths[column] = 0
		}
	}

	if bars >= 0 && widths[bars] > 0 {
		spare := vg.Length(math.Floor(float64(room - lengthOfColumns(widths))))
		widths[bars] = min(fullBar, widths[bars]+max(spare, 0))
	}
	return widths
}

func paintEntry(e *figure.Entry, column figure.Column, c draw.Canvas, topLeft vg.Point, width vg.Length) {
	floor := vg.Point{X: topLeft.X, Y: topLeft.Y - listChartRise - 1}
	style := textStyle(bodySize, e.Ink)

	switch {
	case e.Spark != nil:
		paintSpark(e.Spark, c, floor)
	case e.Bar != nil:
		for _, part := range e.Bar.Parts {
			length := vg.Length(part.Share) * width
			fillBlock(c, part.Ink, floor, vg.Point{X: length, Y: listChartRise})
			floor.X += length
		}
	case column.Left:
		c.FillText(style, topLeft, safe.Text(strings.Join(strings.Fields(e.Text), " ")))
	default:
		style.XAlign = text.XRight
		c.FillText(style, topLeft.Add(vg.Point{X: width}), safe.Text(e.Text))
	}
}

func paintSpark(spark *figure.Spark, c draw.Canvas, floor vg.Point) {
	const leastRise = 0.5 // so that a week of 0 differs from a gap

	top := spark.Top()
	paint := func(values []float64, ink figure.Ink) {
		for _, value := range values {
			if !math.IsNaN(value) {
				rise := max(vg.Length(value/top)*listChartRise, leastRise)
				fillBlock(c, ink, floor, vg.Point{X: listCellWidth - 1, Y: rise})
			}
			floor.X += listCellWidth
		}
	}

	paint(spark.Past, figure.Faint)
	floor.X += listCellWidth / 2
	paint(spark.Ahead, figure.Blue)
}

func fillBlock(c draw.Canvas, ink figure.Ink, corner, size vg.Point) {
	c.SetColor(onPaper.imageColour(ink))
	c.Fill(vg.Rectangle{Min: corner, Max: corner.Add(size)}.Path())
}

// paintTiles paints square tiles, with the colour bar on their right.
func paintTiles(t *figure.Tiles, c draw.Canvas) {
	side := min((c.Size().X-colourStripWidth)/vg.Length(t.Columns), c.Size().Y/vg.Length(t.Rows))
	spare := c.Size().X - colourStripWidth - side*vg.Length(t.Columns)
	c = draw.Crop(c, spare/2, -spare/2, 0, 0)

	for _, tile := range t.Tiles {
		corner := vg.Point{X: c.Min.X + side*vg.Length(tile.Column), Y: c.Max.Y - side*vg.Length(tile.Row+1)}
		square := vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: side - tileGap, Y: side - tileGap})}
		paintTile(tile, t.Scale, c, square)
	}

	inset := c.Size().Y / 5 // the bar takes the middle three fifths of the height
	paintColourBar(t.Scale, draw.Crop(c, c.Size().X-colourStripWidth+colourBarGap, -colourLabelsRoom, inset, -inset))
}

func paintTile(tile figure.Tile, scale figure.Scale, c draw.Canvas, square vg.Rectangle) {
	side := square.Size().X
	style := textStyle(tileTypeShare*side, figure.Muted)
	style.XAlign = text.XCenter

	if !math.IsNaN(tile.Value) {
		fill := onPaper.heat(scale, scale.Share(tile.Value))
		c.SetColor(fill.nrgba())
		c.Fill(square.Path())

		style.Color = white.nrgba()
		if fill.isLight() {
			style.Color = black.nrgba()
		}
	}

	middle := square.Min.Add(vg.Point{X: side / 2, Y: side / 2})
	c.FillText(style, middle, tile.Text)
	style.YAlign = text.YBottom
	c.FillText(style, middle, tile.Label+tile.Mark)
}
