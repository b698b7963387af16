package figure

// NoCursor stands for the cursor of a list or of tiles that have none.
const NoCursor = -1

// List is a panel of rows that scroll, whose entries may be small charts.
type List struct {
	Columns []Column
	Rows    [][]Entry
	Cursor  int // a row, from 0
	Omitted int // how many more rows would follow
}

// Column heads a column of a list. The first holds names, which are cut where room is short.
type Column struct {
	Header string
	Left   bool // it is aligned left
	Spare  int  // where room is short, the columns with the highest go first; those with 0 stay
}

// Entry is text, a sparkline or a bar.
type Entry struct {
	Text  string
	Ink   Ink
	Spark *Spark
	Bar   *Bar
}

// Spark is a small chart of weeks, from 0 to the highest of them. A NaN is a gap.
type Spark struct{ Past, Ahead []float64 }

// Top returns the highest value, or 1 if none is above 0.
func (s *Spark) Top() float64 {
	top := 0.0
	for _, values := range [][]float64{s.Past, s.Ahead} {
		for _, value := range values {
			if value > top { // false for NaN
				top = value
			}
		}
	}

	if top == 0 {
		return 1
	}
	return top
}

// Bar is parts laid end to end.
type Bar struct {
	Cells int // of its column
	Parts []BarPart
}

// BarPart is a stretch of a bar.
type BarPart struct {
	Share float64 // of the column
	Ink   Ink
	Glyph rune // tells it apart without colour
}

// Tiles is a map on which every place is equally large.
type Tiles struct {
	Tiles         []Tile
	Columns, Rows int
	Scale         Scale
	Cursor        int // an index into Tiles
}

// Tile is one place of such a map.
type Tile struct {
	Column, Row int
	Label       string
	Mark        string  // one character after the label
	Text        string  // the value in words, where there is room
	Value       float64 // on the scale; NaN for no colour
	Index       int     // of its row in the list that the map is of
}

// List returns the page's first list, or nil.
func (p *Page) List() *List {
	if len(p.Panels) == 0 {
		return nil
	}
	return p.Panels[0][0].List
}

// Tiles returns the page's map of tiles, or nil.
func (p *Page) Tiles() *Tiles {
	if len(p.Panels) == 0 {
		return nil
	}
	return p.Panels[0][0].Tiles
}
