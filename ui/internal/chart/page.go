package chart

import (
	"slices"

	"epicovda/ui/internal/figure"
)

const (
	panelGap = 2 // between two plots side by side

	// A plot with an aside takes this many tenths of the width.
	mainPlotTenths = 7

	// The panels get at least these lines, for one row of them and for more, before the rest of a page gets any.
	minLinesForOneRow   = 8
	minLinesForMoreRows = 12

	// minLinesForRanking holds a header, two marked rows, and the selected one between its neighbours.
	minLinesForRanking = 6

	// maxUnhalvedRows is the tallest heat map that is printed with a line for each row, where two could share one.
	maxUnhalvedRows = 30
)

// Drawing is a page as terminal lines, which remembers what lies where.
type Drawing struct {
	Lines    []string
	Pictures []Picture // only from [DrawAround]

	plots []*plotArea
	heat  *heatArea
	spots []spot
}

// pageText is all of a page but its panels, broken into lines of a width.
type pageText struct {
	intro  []figure.Note
	legend legend
	table  []string // the header first
	notes  []figure.Note
}

func (s Style) textOf(page *figure.Page, width int) pageText {
	text := pageText{
		intro:  wrapNotes(page.Intro, width),
		legend: s.layLegend(legendOf(page.Plots()), width),
		notes:  wrapNotes(page.Notes, width),
	}
	if page.Table != nil {
		if isRanking(page) {
			width-- // for the cursor
		}
		text.table = tableLines(page.Table, width)
	}
	return text
}

func (t *pageText) height() int {
	return len(t.intro) + len(t.legend.lines) + len(t.table) + len(t.notes)
}

// shorten drops the muted notes, then the table, then the legend, until the text has at most that many lines.
func (t *pageText) shorten(lines int) {
	if t.height() > lines {
		t.notes = slices.DeleteFunc(t.notes, func(n figure.Note) bool { return n.Ink == figure.Muted })
	}
	if t.height() > lines {
		t.table = nil
	}
	if t.height() > lines {
		t.legend = legend{isLeftOut: true}
	}
}

// isRanking tells whether a page is a table of any length, with some rows to keep in sight.
func isRanking(page *figure.Page) bool { return page.Table != nil && page.Table.Marks != nil }

// FullHeight returns the height at which a page's heat map or ranked table shows all its rows, or 0 if it has neither.
func FullHeight(page *figure.Page, width int, style Style) int {
	if isRanking(page) {
		text := style.textOf(page, width)
		return text.height()
	}

	if list := page.List(); list != nil && len(page.Panels) == 1 {
		text := style.textOf(page, width)
		return text.height() + max(listHeaderLines+len(list.Rows)+min(list.Omitted, 1), minLinesForOneRow)
	}

	heat := page.Heat()
	if heat == nil {
		return 0
	}

	lines := len(heat.Rows)
	if style.canHalve(heat) && lines > maxUnhalvedRows {
		lines = (lines + 1) / 2
	}

	text := style.textOf(page, width)
	return text.height() + heatTitleLines + lines + heatFooterLines
}

// Draw draws a page, without its title, in exactly that many cells. Where they are few,
// it drops muted notes, then the table, then the legend, before it squeezes the panels.
func Draw(page *figure.Page, width, height int, style Style) Drawing {
	return newCanvas(max(width, 1), max(height, 1), style).drawPage(page)
}

func (c *canvas) drawPage(page *figure.Page) Drawing {
	text := c.textOf(page, c.width)
	c.tagIndexes = c.chooseTags(page.Legend())

	// Only drawing tells what is in sight and what is cut off. A legend that this lengthens takes a line from the panels.
	var d Drawing
	var y int
	for {
		text.fit(page, c.height)
		d, y = c.drawAboveLegend(page, &text)
		if text.legend.isLeftOut || d.plots == nil {
			break
		}

		reserved := len(text.legend.lines)
		text.legend = c.layLegend(c.legendOfDrawn(d.plots), c.width)
		if len(text.legend.lines) <= reserved {
			break
		}
		c.erase()
	}

	y = c.drawLegend(text.legend, y)
	if text.table != nil {
		y = c.drawTable(page.Table, text.table, y, c.height-y-len(text.notes))
	}
	c.drawNotes(text.notes, y)

	d.Lines = c.lines()
	d.Pictures = c.pictures
	return d
}

// fit leaves the room that a page's panels or its ranking need, of some lines.
func (t *pageText) fit(page *figure.Page, lines int) {
	if len(page.Panels) > 0 {
		t.shorten(lines - minLinesForPanels(page))
	}

	if isRanking(page) {
		room := lines - len(t.intro) - min(len(t.table), minLinesForRanking)
		t.notes = notesWithin(t.notes, room)
	}
}

// drawAboveLegend draws the intro and the panels, and returns the next y.
func (c *canvas) drawAboveLegend(page *figure.Page, text *pageText) (d Drawing, y int) {
	y = c.drawNotes(text.intro, 0)
	if room := c.height - text.height(); page.Panels != nil && room > 0 {
		y = d.drawPanels(c, page.Panels, box{x: 0, y: y, width: c.width, height: room})
	}
	return d, y
}

// notesWithin drops the muted notes if all would take more lines than that, and then the last of the others.
func notesWithin(notes []figure.Note, lines int) []figure.Note {
	if len(notes) > lines {
		notes = slices.DeleteFunc(notes, func(n figure.Note) bool { return n.Ink == figure.Muted })
	}
	return notes[:max(0, min(len(notes), lines))]
}

func minLinesForPanels(page *figure.Page) int {
	plots := page.Plots()
	switch {
	case len(plots) == 1 && plots[0].IsOfRows():
		return len(plots[0].Layers)
	case len(page.Panels) == 1:
		return minLinesForOneRow
	}
	return minLinesForMoreRows
}

// drawNotes draws a line for each note, and returns the next y.
func (c *canvas) drawNotes(notes []figure.Note, y int) int {
	for _, note := range notes {
		c.write(0, y, c.width, note.Text, note.Ink)
		y++
	}
	return y
}

// drawPanels draws a heat map, a list of bars or rows of plots, and returns the next y.
func (d *Drawing) drawPanels(c *canvas, rows [][]figure.Panel, b box) int {
	if heat := rows[0][0].Heat; heat != nil {
		d.heat = c.drawHeat(heat, b)
		return d.heat.bottom() + heatFooterLines
	}

	if tiles := rows[0][0].Tiles; tiles != nil {
		return d.drawTiles(c, tiles, b)
	}
	if rows[0][0].List != nil {
		return d.drawLists(c, rows, b)
	}

	if plot := rows[0][0].Plot; plot != nil && plot.IsOfRows() {
		return c.drawRows(plot, b)
	}

	for r, panels := range rows {
		top := b.y + b.height*r/len(rows)
		bottom := b.y + b.height*(r+1)/len(rows)

		for i, panel := range panels {
			if panel.Plot == nil {
				continue
			}

			left := b.x + panelStart(panels, i, b.width)
			right := b.x + panelStart(panels, i+1, b.width) - panelGap
			area := c.drawPlot(panel.Plot, box{x: left, y: top, width: right - left, height: bottom - top})
			if area != nil {
				d.plots = append(d.plots, area)
			}
		}
	}
	return b.bottom()
}

// panelStart returns the column at which the i-th panel of a row starts, or would start after the last.
func panelStart(panels []figure.Panel, i, width int) int {
	last := panels[len(panels)-1].Plot
	if last != nil && last.Aside {
		tenths := [...]int{0, mainPlotTenths, 10}
		return (width + panelGap) * tenths[i] / 10
	}
	return (width + panelGap) * i / len(panels)
}
