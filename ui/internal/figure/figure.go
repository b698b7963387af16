// Package figure turns results into figures: series, bands, points and cells.
// It draws nothing; package chart does.
package figure

import (
	"slices"
	"strings"
)

// Page is one view: words, a grid of panels, a table, and more words.
type Page struct {
	Title  string
	Intro  []Note
	Panels [][]Panel // rows of panels
	Table  *Table
	Notes  []Note
	Credit string

	Numbers func() Table // makes the CSV of a page whose panels are lists or tiles
}

// Note is a paragraph.
type Note struct {
	Text string
	Ink  Ink
}

// Panel is a plot, a heat map, a list or a map of tiles.
type Panel struct {
	Plot  *Plot
	Heat  *Heat
	List  *List
	Tiles *Tiles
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

// Heat returns the page's heat map, or nil.
func (p *Page) Heat() *Heat {
	if len(p.Panels) == 0 {
		return nil
	}
	return p.Panels[0][0].Heat
}

// Legend returns the first layer of each name that is in sight.
func (p *Page) Legend() []*Layer { return LegendOf(p.Plots()) }

// LegendOf is [Page.Legend] for some plots.
func LegendOf(plots []*Plot) (named []*Layer) {
	seen := map[string]bool{"": true}
	for _, plot := range plots {
		for i := range plot.Layers {
			layer := &plot.Layers[i]
			if !seen[layer.Name] && layer.reaches(plot.X) {
				seen[layer.Name] = true
				named = append(named, layer)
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
func SeriesInk(i int) Ink {
	const seriesInks = int(Gold-Blue) + 1
	return Blue + Ink(i%seriesInks)
}

// Table is text in columns. Columns that do not fit are dropped from the right.
type Table struct {
	Header   []string
	Rows     [][]string
	Left     []int       // the columns of words, besides the first; the others are aligned right
	Selected int         // the row that carries the cursor, from 1; 0 for none
	Marks    []MarkedRow // in the order of their rows
}

// MarkedRow is a row of a table that has an ink of its own, and stays in sight while the others scroll.
type MarkedRow struct {
	Row int // from 1
	Ink Ink
}

// InkOf returns the ink of a row, from 1.
func (t *Table) InkOf(row int) Ink {
	for _, mark := range t.Marks {
		if mark.Row == row {
			return mark.Ink
		}
	}
	return Plain
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }
