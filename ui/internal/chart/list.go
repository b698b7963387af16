package chart

import (
	"math"
	"slices"
	"strings"

	"epicovda/ui/internal/figure"
)

const (
	listHeaderLines = 1
	listIndent      = 1 // for the cursor
	listGap         = 3 // between two lists side by side

	// Names are cut to leastNameWidth before a column is dropped, and to shortestName once none can be.
	leastNameWidth = 10
	shortestName   = 4
	mostNameWidth  = 32
)

// The heights of a sparkline, from 0 up.
var (
	sparkGlyphs      = []rune("▁▂▃▄▅▆▇█")
	asciiSparkGlyphs = []rune("_.:-=+*#")
)

// spot is where a row of a list, or its tile, lies.
type spot struct {
	box
	row int
}

// listLayout has the width of each column, or 0 for one that is left out.
type listLayout struct {
	widths []int
	gap    int
}

func (l listLayout) width() int {
	total := listIndent - l.gap
	for _, width := range l.widths {
		if width > 0 {
			total += width + l.gap
		}
	}
	return total
}

func entryWidth(e *figure.Entry) int {
	switch {
	case e.Spark != nil:
		return len(e.Spark.Past) + 1 + len(e.Spark.Ahead)
	case e.Bar != nil:
		return e.Bar.Cells
	}
	return Width(e.Text)
}

// layList narrows the gaps, then cuts the names, then drops spare columns, until a list fits a width.
func layList(list *figure.List, width int) listLayout {
	layout := listLayout{widths: make([]int, len(list.Columns)), gap: narrowColumnGap}
	for i, column := range list.Columns {
		layout.widths[i] = Width(column.Header)
		for _, row := range list.Rows {
			layout.widths[i] = max(layout.widths[i], entryWidth(&row[i]))
		}
	}

	nameWidth := min(layout.widths[0], mostNameWidth)
	layout.widths[0] = nameWidth
	if layout.width() > width {
		layout.gap = 1
	}

	layout.widths[0] = min(nameWidth, leastNameWidth)
	for _, column := range spareColumns(list) {
		if layout.width() > width {
			layout.widths[column] = 0
		}
	}

	layout.widths[0] = min(max(layout.widths[0]+width-layout.width(), shortestName), nameWidth)
	return layout
}

// spareColumns returns those that may be left out, the first to go first.
func spareColumns(list *figure.List) (columns []int) {
	for i, column := range list.Columns {
		if column.Spare > 0 {
			columns = append(columns, i)
		}
	}

	slices.SortFunc(columns, func(a, b int) int { return list.Columns[b].Spare - list.Columns[a].Spare })
	return columns
}

// drawLists draws rows of lists, of which the first takes the mouse. It returns the next y.
func (d *Drawing) drawLists(c *canvas, rows [][]figure.Panel, b box) int {
	for r, panels := range rows {
		top := b.y + b.height*r/len(rows)
		bottom := b.y + b.height*(r+1)/len(rows)
		if r > 0 {
			top++ // a blank line
		}

		pitch := (b.width + listGap) / len(panels)
		for i, panel := range panels {
			spots := c.drawList(panel.List, box{x: b.x + i*pitch, y: top, width: pitch - listGap, height: bottom - top})
			if r == 0 && i == 0 {
				d.spots = spots
			}
		}
	}
	return b.bottom()
}

// drawList draws the header and the rows around the cursor. If some are left out, the last line counts them.
func (c *canvas) drawList(list *figure.List, b box) (spots []spot) {
	layout := layList(list, b.width)

	header := make([]figure.Entry, len(list.Columns))
	for i := range list.Columns {
		header[i], _ = headerOf(list, i)
	}
	c.drawListRow(list, layout, header, b, false)
	b.dropTopLine()

	shown, saysRest := rowsWithin(list, b.height)
	first := scrollStart(max(list.Cursor, 0), shown, len(list.Rows))
	for row := first; row < first+shown; row++ {
		c.drawListRow(list, layout, list.Rows[row], b, row == list.Cursor)
		spots = append(spots, spot{box{x: b.x, y: b.y, width: b.width, height: 1}, row})
		b.dropTopLine()
	}

	if saysRest {
		c.write(b.x+listIndent, b.y, b.width-listIndent, rowsShown(list, first, shown), figure.Muted)
	}
	return spots
}

// headerOf returns a column's header. One that starts with the pattern of a part of the bars is its key, and has its ink.
func headerOf(list *figure.List, column int) (header figure.Entry, pattern string) {
	text := list.Columns[column].Header

	if bars := barColumnOf(list); bars >= 0 {
		for _, part := range list.Rows[0][bars].Bar.Parts {
			if strings.HasPrefix(text, string(part.Glyph)) {
				return figure.Entry{Text: text, Ink: part.Ink}, string(part.Glyph)
			}
		}
	}
	return figure.Entry{Text: text, Ink: figure.Muted}, ""
}

// barColumnOf returns −1 for a list without bars.
func barColumnOf(list *figure.List) int {
	if len(list.Rows) == 0 {
		return -1
	}
	return slices.IndexFunc(list.Rows[0], func(e figure.Entry) bool { return e.Bar != nil })
}

// rowsWithin returns how many rows are shown in some lines, and whether a line is kept to say that there are more.
func rowsWithin(list *figure.List, lines int) (shown int, saysRest bool) {
	if lines <= 1 || (len(list.Rows) <= lines && list.Omitted == 0) {
		return max(min(len(list.Rows), lines), 0), false
	}
	return min(len(list.Rows), lines-1), true
}

func rowsShown(list *figure.List, first, shown int) string {
	count := func(n int) string { return figure.Count(float64(n)) }
	return "rows " + count(first+1) + " to " + count(first+shown) + " of " + count(len(list.Rows)+list.Omitted)
}

// drawListRow draws on the first line of a box.
func (c *canvas) drawListRow(list *figure.List, layout listLayout, row []figure.Entry, b box, hasCursor bool) {
	write := c.write
	if hasCursor {
		write = c.writeBold
		write(b.x, b.y, listIndent, "›", figure.Blue)
	}

	x := b.x + listIndent
	for i, entry := range row {
		width := layout.widths[i]
		if width == 0 {
			continue
		}
		if x+width > b.right() {
			return // half a number would be misread
		}

		switch {
		case entry.Spark != nil:
			c.drawSpark(entry.Spark, x, b.y)
		case entry.Bar != nil:
			c.drawBarOfParts(entry.Bar, x, b.y)
		case list.Columns[i].Left:
			write(x, b.y, width, entry.Text, entry.Ink)
		default:
			write(x+width-Width(entry.Text), b.y, width, entry.Text, entry.Ink)
		}
		x += width + layout.gap
	}
}

// drawSpark leaves a cell between the reports and the forecast, which tells them apart without colour.
func (c *canvas) drawSpark(spark *figure.Spark, x, y int) {
	glyphs := sparkGlyphs
	if c.Glyphs == ASCII {
		glyphs = asciiSparkGlyphs
	}

	top := spark.Top()
	draw := func(x int, values []float64, ink figure.Ink) {
		for i, value := range values {
			if !math.IsNaN(value) {
				step := nearestInt(max(value, 0) / top * float64(len(glyphs)-2)) // a full cell would touch the row above
				c.put(x+i, y, glyphs[step], c.ink(ink))
			}
		}
	}

	draw(x, spark.Past, figure.Muted)
	c.put(x+len(spark.Past), y, '┊', c.ink(figure.Faint))
	draw(x+len(spark.Past)+1, spark.Ahead, figure.Blue)
}

func (c *canvas) drawBarOfParts(bar *figure.Bar, x, y int) {
	reached, start := 0.0, 0
	for _, part := range bar.Parts {
		reached += part.Share
		end := nearestInt(reached * float64(bar.Cells))
		for cell := start; cell < end; cell++ {
			c.put(x+cell, y, part.Glyph, c.ink(part.Ink))
		}
		start = end
	}
}
