// Package figure turns results into figures: series, bands, points and cells.
// It draws nothing; package chart does.
package figure

import (
	"math"
	"slices"
	"strings"

	"epicovda/data"
)

// Page is one view: words, a grid of panels, a table, and more words.
type Page struct {
	Title  string
	Intro  []Note
	Panels [][]Panel // rows of panels
	Table  *Table
	Notes  []Note
	Credit string
}

// Note is a paragraph.
type Note struct {
	Text string
	Ink  Ink
}

// Panel is a plot or a heat map.
type Panel struct {
	Plot *Plot
	Heat *Heat
}

// Row puts plots side by side.
func Row(plots ...*Plot) []Panel {
	panels := make([]Panel, len(plots))
	for i, plot := range plots {
		panels[i].Plot = plot
	}
	return panels
}

// Say adds a paragraph under the page's panels.
func (p *Page) Say(ink Ink, text string) { p.Notes = append(p.Notes, Note{text, ink}) }

// Words returns the page's paragraphs as one.
func (p *Page) Words() string {
	var words []string
	for _, note := range slices.Concat(p.Intro, p.Notes) {
		words = append(words, note.Text)
	}
	return strings.Join(words, " ")
}

// Plots returns the page's plots, row by row.
func (p *Page) Plots() (plots []*Plot) {
	for _, row := range p.Panels {
		for _, panel := range row {
			if panel.Plot != nil {
				plots = append(plots, panel.Plot)
			}
		}
	}
	return plots
}

// Legend returns the first layer of each name.
func (p *Page) Legend() (named []*Layer) {
	seen := map[string]bool{"": true}
	for _, plot := range p.Plots() {
		for i := range plot.Layers {
			if layer := &plot.Layers[i]; !seen[layer.Name] && len(layer.X) > 0 {
				seen[layer.Name], named = true, append(named, layer)
			}
		}
	}
	return named
}

// Ink is a colour by its purpose. The theme picks the colour.
type Ink int

// The inks. Those from Blue on are told apart by colour-blind eyes too.
const (
	Plain Ink = iota
	Muted
	Faint
	Warning
	Blue
	Orange
	Green
	Purple
	Gold
)

// SeriesInk returns the ink of the i-th of several like series.
func SeriesInk(i int) Ink { return Blue + Ink(i%5) }

// Kind is how a layer is drawn.
type Kind int

// The kinds of layer.
const (
	Line      Kind = iota
	Dashed         // a line with gaps
	Stairs         // a line of box-drawing characters, where that is possible
	Points         // a glyph at each point
	Specks         // the smallest mark at each point
	OuterBand      // from Low to Y
	InnerBand      // the same, stronger
	Bars           // up to Y, each as wide as the spacing of X
	Rule           // a vertical line at X[0]
)

// Layer is one series. A NaN breaks a line.
type Layer struct {
	Kind      Kind
	Name      string // for the legend and the numbers; empty for neither
	Ink       Ink
	Glyph     rune // of Points
	X, Y, Low []float64
	Loose     bool // may run off the plot: the axes are not fitted to it
}

// Add appends a point.
func (l *Layer) Add(x, y float64) { l.X, l.Y = append(l.X, x), append(l.Y, y) }

// AddRange appends a point of a band.
func (l *Layer) AddRange(x, low, high float64) {
	l.Add(x, high)
	l.Low = append(l.Low, low)
}

// Trace adds a function's values from one x to another.
func (l *Layer) Trace(from, to float64, f func(float64) float64) {
	const points = 60
	for i := range points + 1 {
		x := from + (to-from)*float64(i)/points
		l.Add(x, f(x))
	}
}

// Lift ends a line, so that the next point starts another.
func (l *Layer) Lift() { l.Add(math.NaN(), math.NaN()) }

// Mark returns a layer of one point.
func Mark(name string, ink Ink, glyph rune, x, y float64) Layer {
	return Layer{Kind: Points, Name: name, Ink: ink, Glyph: glyph, X: []float64{x}, Y: []float64{y}}
}

// Plot is layers over two axes, drawn in order.
type Plot struct {
	Title  string
	X, Y   Axis
	Layers []Layer
	Bare   bool // one of many small plots: no ticks
	Aside  bool // the narrower, second one of two
}

// With adds layers.
func (p *Plot) With(layers ...Layer) *Plot {
	p.Layers = append(p.Layers, layers...)
	return p
}

// Heat is a grid of coloured cells, in one block or several side by side.
type Heat struct {
	Rows, Columns []string
	Dates         []data.Date // what the columns stand for, if they are dates
	Blocks        []HeatBlock
	Scale         Scale
	RowTitle      string
	ColumnTitle   string
	Cursor        *Cell
}

// HeatBlock holds a value for each row and column, row by row. NaN is an empty cell.
type HeatBlock struct {
	Title  string
	Values []float64
}

// Cell is a place in a heat map.
type Cell struct{ Block, Row, Column int }

// At returns a cell's value.
func (h *Heat) At(c Cell) float64 { return h.Blocks[c.Block].Values[c.Row*len(h.Columns)+c.Column] }

// Scale maps values to colours.
type Scale struct {
	Label     string
	Min, Max  float64
	Log       bool
	Diverging bool // the middle is neutral
}

// Share returns where a value lies on the scale, from 0 to 1.
func (s Scale) Share(value float64) float64 {
	return min(max(Axis{Min: s.Min, Max: s.Max, Log: s.Log}.Share(value), 0), 1)
}

// Table is text in columns. Columns that do not fit are dropped from the right.
type Table struct {
	Header   []string
	Rows     [][]string
	Left     []int // the columns of words, besides the first; the others are aligned right
	Selected int   // the row that carries the cursor, from 1; 0 for none
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

func day(d data.Date) float64 { return float64(d) }
