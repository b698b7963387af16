package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/figure"
)

// Drawing is a page as terminal lines, which remembers what lies where.
type Drawing struct {
	Lines []string
	plots []*plotArea
	heat  *heatArea
}

// Wrap breaks text into lines of at most a width.
func Wrap(text string, width int) []string {
	if Width(text) <= width {
		return []string{text}
	}
	var lines []string
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && Width(line)+1+Width(word) > width {
			lines, line = append(lines, line), ""
		} else if line != "" {
			line += " "
		}
		pieces := strings.Split(ansi.Hardwrap(line+word, max(width, 2), true), "\n")
		lines, line = append(lines, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
	}
	return append(lines, line)
}

// FitTitle cuts a title to a width at its parts, the least important of which comes last.
func FitTitle(title string, width int) string {
	for Width(title) > width {
		cut := strings.LastIndex(title, " · ")
		if cut < 0 {
			return ansi.Truncate(title, width, "…")
		}
		title = title[:cut]
	}
	return title
}

func wrapNotes(notes []figure.Note, width int) (lines []figure.Note) {
	for _, note := range notes {
		for _, line := range Wrap(note.Text, width) {
			lines = append(lines, figure.Note{Text: line, Ink: note.Ink})
		}
	}
	return lines
}

// parts are the pieces of a page around its panels, cut to a width.
type parts struct {
	intro, notes []figure.Note
	legend       [][]*figure.Layer
	table        []string // the header first
}

func partsOf(page *figure.Page, width int) parts {
	p := parts{intro: wrapNotes(page.Intro, width), notes: wrapNotes(page.Notes, width)}
	if page.Table != nil {
		p.table = tableLines(page.Table, width)
	}
	used := width
	for _, layer := range page.Legend() {
		entry := Width(layer.Name) + 4
		if layer.Kind == figure.Bars {
			continue // the axis names them
		} else if used+entry > width+2 {
			p.legend, used = append(p.legend, nil), 0
		}
		p.legend[len(p.legend)-1], used = append(p.legend[len(p.legend)-1], layer), used+entry
	}
	return p
}

func (p parts) height() int { return len(p.intro) + len(p.legend) + len(p.table) + len(p.notes) }

// FullHeight returns the height at which a page's heat map shows all its rows, or 0 if it has none.
func FullHeight(page *figure.Page, width int, style Style) int {
	heat := page.Heat()
	if heat == nil {
		return 0
	}
	rows := len(heat.Rows)
	if style.canHalve(heat) && rows > 30 {
		rows = (rows + 1) / 2
	}
	return partsOf(page, width).height() + rows + 3
}

// Draw draws a page, without its title, in exactly that many cells. Where they are
// few, it drops asides, then the table, then the legend, before it squeezes the panels.
func Draw(page *figure.Page, width, height int, style Style) Drawing {
	width, height = max(width, 1), max(height, 1)
	c, p := newCanvas(width, height, style), partsOf(page, width)
	for _, drop := range []func(){
		func() {
			p.notes = slices.DeleteFunc(p.notes, func(n figure.Note) bool { return n.Ink == figure.Muted })
		},
		func() { p.table = nil },
		func() { p.legend = nil },
	} {
		if page.Panels != nil && height-p.height() < 4+4*min(len(page.Panels), 2) {
			drop()
		}
	}
	y := 0
	say := func(notes []figure.Note) {
		for _, note := range notes {
			c.write(0, y, width, note.Text, note.Ink, false)
			y++
		}
	}
	say(p.intro)
	var d Drawing
	if room := height - p.height(); page.Panels != nil && room > 0 {
		y += d.drawPanels(c, page.Panels, box{0, y, width, room})
	}
	for _, entries := range p.legend {
		x := 0
		for _, layer := range entries {
			c.swatch(x, y, layer)
			x = c.write(x+2, y, width, layer.Name, figure.Muted, false) + 2
		}
		y++
	}
	if p.table != nil {
		y = c.drawTable(p.table, page.Table.Selected, y, height-y-len(p.notes))
	}
	say(p.notes)
	d.Lines = c.lines()
	return d
}

// drawPanels returns how many lines it used.
func (d *Drawing) drawPanels(c *canvas, rows [][]figure.Panel, b box) int {
	const gap = 2
	if heat := rows[0][0].Heat; heat != nil {
		d.heat = c.drawHeat(heat, b)
		return d.heat.used
	}
	for r, panels := range rows {
		top, bottom := b.y+b.height*r/len(rows), b.y+b.height*(r+1)/len(rows)
		edge := func(i int) int { return b.x + (b.width+gap)*i/len(panels) }
		if last := panels[len(panels)-1].Plot; last != nil && last.Aside {
			edge = func(i int) int { return b.x + (b.width+gap)*[...]int{0, 7, 10}[i]/10 }
		}
		for i, panel := range panels {
			if panel.Plot == nil {
				continue
			}
			if area := c.drawPlot(panel.Plot, box{edge(i), top, edge(i+1) - gap - edge(i), bottom - top}); area != nil {
				d.plots = append(d.plots, area)
			}
		}
	}
	return b.height
}

// CellAt returns the heat map's cell at a place of the drawing.
func (d Drawing) CellAt(x, y int) (figure.Cell, bool) {
	if d.heat == nil {
		return figure.Cell{}, false
	}
	return d.heat.cellAt(x, y)
}

// ReadAt returns the values of the plot at a place of the drawing, in words, or "".
func (d Drawing) ReadAt(x, y int) string {
	for _, area := range d.plots {
		if area.holds(x, y) {
			return area.read(x, y)
		}
	}
	return ""
}

// read names the point nearest to a cell, and the bands there.
func (a *plotArea) read(x, y int) string {
	var nearest *figure.Layer
	index, least := 0, math.Inf(1)
	for l := range a.plot.Layers {
		layer := &a.plot.Layers[l]
		for i := 0; i < len(layer.Y) && layer.Name != "" && layer.Low == nil; i++ {
			px, py := a.place(layer.X[i], layer.Y[i])
			if distance := math.Hypot(px-float64(2*x)-0.5, py-float64(4*y)-1.5); distance < least {
				nearest, index, least = layer, i, distance
			}
		}
	}
	if nearest == nil {
		return ""
	}
	text := fmt.Sprintf("%s at %s: %s", nearest.Name, a.plot.X.Format(nearest.X[index]), a.plot.Y.Format(nearest.Y[index]))
	for _, layer := range a.plot.Layers {
		if i := slices.Index(layer.X, nearest.X[index]); i >= 0 && layer.Kind == figure.OuterBand {
			return fmt.Sprintf("%s (%s: %s to %s)", text, layer.Name, a.plot.Y.Format(layer.Low[i]), a.plot.Y.Format(layer.Y[i]))
		}
	}
	return text
}
