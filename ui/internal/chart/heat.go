package chart

import (
	"math"
	"slices"

	"epicovda/ui/internal/figure"
)

// heatArea is the part of a heat map that is on screen.
type heatArea struct {
	box                      // of the cells
	heat                     *figure.Heat
	perLine, linesPerRow     int // rows on a line, or lines for a row
	cellWidth                int
	firstRow, firstColumn    int
	columns, blockWidth, gap int
	used                     int // lines, with titles and legend
}

func widest(labels []string) int {
	return Width(slices.MaxFunc(labels, func(a, b string) int { return Width(a) - Width(b) }))
}

// canHalve tells whether two rows can share a line: they need colour, and short labels.
func (s Style) canHalve(h *figure.Heat) bool { return s.paints() && widest(h.Rows) <= 3 }

// pageStart returns the first of the shown items. It moves half a page at a
// time, so that most moves of the cursor redraw next to nothing.
func pageStart(cursor, shown, all int) int {
	step := max(shown/2, 1)
	return max(0, min((cursor-shown+step)/step*step, all-shown))
}

func (c *canvas) layHeat(h *figure.Heat, b box) (a *heatArea, labelWidth int) {
	a = &heatArea{box: b, heat: h, perLine: 1, gap: 1}
	if len(h.Blocks) > 1 || h.Dates == nil {
		a.y, a.height = a.y+1, a.height-1
	}
	if a.height = max(a.height-2, 1); len(h.Rows) > a.height && c.canHalve(h) {
		a.perLine = 2
	}
	if a.linesPerRow = 1; h.Dates == nil {
		a.linesPerRow = min(max(a.height/len(h.Rows), 1), 3)
	}
	labelWidth = min(widest(h.Rows), max(b.width/4, 4))
	a.x += a.perLine*(labelWidth+1) + 1
	room := max((b.x+b.width-a.x+a.gap)/len(h.Blocks)-a.gap, 1)
	a.cellWidth = min(max(room/len(h.Columns), 1), 10)
	a.columns = min(len(h.Columns), room/a.cellWidth)
	a.blockWidth = a.columns * a.cellWidth
	lines := (len(h.Rows) + a.perLine - 1) / a.perLine
	a.height = min(a.height, lines*a.linesPerRow)
	if a.width = len(h.Blocks)*(a.blockWidth+a.gap) - a.gap; h.Cursor != nil {
		a.firstRow = a.perLine * pageStart(h.Cursor.Row/a.perLine, a.height/a.linesPerRow, lines)
		a.firstColumn = pageStart(h.Cursor.Column, a.columns, len(h.Columns))
	}
	a.used = a.y - b.y + a.height + 2
	return a, labelWidth
}

func (a *heatArea) cellAt(x, y int) (figure.Cell, bool) {
	within := (x - a.x) % (a.blockWidth + a.gap)
	cell := figure.Cell{Block: (x - a.x) / (a.blockWidth + a.gap), Row: a.firstRow + (y-a.y)/a.linesPerRow*a.perLine, Column: a.firstColumn + within/a.cellWidth}
	if cursor := a.heat.Cursor; a.perLine == 2 && cursor != nil && *cursor == cell {
		cell.Row++ // a second click picks the lower half
	}
	return cell, a.holds(x, y) && within < a.blockWidth && cell.Row < len(a.heat.Rows)
}

func (c *canvas) drawHeat(h *figure.Heat, b box) *heatArea {
	a, labelWidth := c.layHeat(h, b)
	shown := min(a.height/a.linesPerRow*a.perLine, len(h.Rows)-a.firstRow)
	for i := range shown {
		row, y, half := a.firstRow+i, a.y+i/a.perLine*a.linesPerRow, i%a.perLine
		if x := b.x + half*(labelWidth+1); h.Cursor != nil && h.Cursor.Row == row {
			c.write(x, y+(a.linesPerRow-1)/2, labelWidth+1, "›"+h.Rows[row], figure.Plain, true)
		} else {
			c.write(x+1, y+(a.linesPerRow-1)/2, labelWidth, h.Rows[row], figure.Muted, false)
		}
		for block := range h.Blocks {
			for column := range a.columns {
				x := a.x + block*(a.blockWidth+a.gap) + column*a.cellWidth
				c.drawHeatCell(a, figure.Cell{Block: block, Row: row, Column: a.firstColumn + column}, box{x, y, a.cellWidth, a.linesPerRow}, half)
			}
		}
	}
	floor := a.y + a.height
	for block := range h.Blocks {
		left := a.x + block*(a.blockWidth+a.gap)
		if a.y > b.y {
			c.write(left, b.y, max(a.blockWidth, 40/len(h.Blocks)), h.Blocks[block].Title, figure.Muted, false)
		}
		every := (widest(h.Columns) + a.cellWidth + min(a.cellWidth%2+1, 2) - 1) / a.cellWidth
		for column := 0; column < a.columns; column += every {
			label, x := h.Columns[a.firstColumn+column], column*a.cellWidth
			if x += max(0, a.cellWidth-Width(label)) / 2; x+Width(label) <= a.blockWidth {
				c.write(left+x, floor, a.blockWidth, label, figure.Muted, false)
			}
		}
	}
	more := " " // where the map goes on
	for i, hidden := range []bool{a.firstRow > 0, a.firstRow+shown < len(h.Rows), a.firstColumn > 0, a.firstColumn+a.columns < len(h.Columns)} {
		if hidden {
			more += string([]rune("↑↓←→")[i])
		}
	}
	c.write(b.x, floor, a.x-b.x, more, figure.Muted, false)
	c.drawColourBar(h.Scale, b.x, floor+1, b.width)
	return a
}

func (c *canvas) drawHeatCell(a *heatArea, at figure.Cell, b box, half int) {
	value := a.heat.At(at)
	share := a.heat.Scale.Share(value)
	for y := b.y; y < b.y+b.height && !math.IsNaN(value); y++ {
		for x := b.x; x < b.x+b.width; x++ {
			c.shade(c.at(x, y), a.heat.Scale, share, half, a.perLine == 1)
		}
	}
	selected, middle := a.heat.Cursor != nil && *a.heat.Cursor == at, b.y+(b.height-1)/2
	if a.heat.Dates == nil && !math.IsNaN(value) && b.width >= 5 {
		text := figure.Signed(math.Round(value*10) / 10)
		text = text[:min(len(text), 4)]
		for i, glyph := range text {
			c.put(b.x+(b.width-len(text)+1)/2+i, middle, glyph, c.contrast(a.heat.Scale, share))
		}
	}
	if selected {
		glyph := '◆'
		if a.perLine == 2 {
			glyph = []rune("▲▼")[half]
		}
		if x := b.x; a.heat.Dates == nil {
			c.put(x, middle, '›', c.contrast(a.heat.Scale, share))
		} else {
			c.put(x+(b.width-1)/2, middle, glyph, c.contrast(a.heat.Scale, share))
		}
	}
}

// contrast returns black or white, whichever reads on a colour of the scale.
func (c *canvas) contrast(scale figure.Scale, share float64) colour {
	if !c.paints() || math.IsNaN(share) {
		return 0
	}
	if under := c.heat(scale, share).nrgba(); 3*int(under.R)+6*int(under.G)+int(under.B) > 1300 {
		return c.fit(0)
	}
	return c.fit(0xffffff)
}

// shade fills half a cell or a whole one with a scale's colour, or with its pattern.
func (c *canvas) shade(here *cell, scale figure.Scale, share float64, half int, whole bool) {
	if c.paints() {
		// Few distinct colours keep a frame short over a slow connection.
		if here.halves[half] = c.fit(c.heat(scale, math.Round(share*24)/24)); whole {
			here.halves[1] = here.halves[0]
		}
		return
	}
	step, patterns, colours := min(int(5*share), 4), "·░▒▓█", [5]figure.Ink{figure.Blue, figure.Blue, figure.Green, figure.Orange, figure.Warning}
	if scale.Diverging {
		patterns, colours = "=-·+#", [5]figure.Ink{figure.Blue, figure.Blue, figure.Faint, figure.Orange, figure.Orange}
	} else if c.Glyphs == ASCII {
		patterns = ".:+%#"
	}
	here.pattern, here.fg = []rune(patterns)[step], c.ink(colours[step])
}

func (c *canvas) drawColourBar(scale figure.Scale, x, y, room int) {
	axis := figure.Axis{Min: scale.Min, Max: scale.Max, Log: scale.Log}
	middle, length := figure.Compact(figure.Rounded(axis.Value(0.5), 2)), min(max((room-Width(scale.Label)-20)/2, 3), 12)
	for half, label := range []string{"≤" + figure.Compact(scale.Min), middle} {
		x = c.write(x, y, room, label, figure.Muted, false) + 1
		for i := range length {
			c.shade(c.at(x+i, y), scale, float64(half*length+i)/float64(2*length-1), 0, true)
		}
		x += length + 1
	}
	c.write(x, y, room, "≥"+figure.Compact(scale.Max)+"  "+scale.Label, figure.Muted, false)
}
