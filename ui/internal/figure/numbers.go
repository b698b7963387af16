package figure

import (
	"cmp"
	"encoding/csv"
	"io"
	"strconv"

	"epicovda/internal/safe"
)

// WriteCSV writes the numbers behind a page, one for each point or cell. A band
// has its upper edge in y and its lower in y_low. A page with only a table writes that.
func (p *Page) WriteCSV(w io.Writer) error {
	number := func(x float64) string {
		if !isFinite(x) {
			return ""
		}
		return strconv.FormatFloat(x, 'g', 10, 64)
	}
	rows := [][]string{{"panel", "series", "x", "y", "y_low"}}
	for _, plot := range p.Plots() {
		for _, layer := range plot.Layers {
			for i := 0; i < len(layer.Y) && layer.Name != ""; i++ {
				row := []string{safe.Cell(cmp.Or(plot.Title, plot.Y.Label+" by "+plot.X.Label)), safe.Cell(layer.Name), number(layer.X[i]), number(layer.Y[i]), ""}
				if row[3] == "" {
					continue
				}
				if plot.X.Dates || plot.X.Names != nil {
					row[2] = plot.X.Format(layer.X[i])
				}
				if layer.Low != nil {
					row[4] = number(layer.Low[i])
				}
				rows = append(rows, row)
			}
		}
	}
	if heat := p.Heat(); heat != nil {
		for _, block := range heat.Blocks {
			for i, value := range block.Values {
				rows = append(rows, []string{block.Title, safe.Cell(heat.Rows[i/len(heat.Columns)]), heat.columnKey(i % len(heat.Columns)), number(value), ""})
			}
		}
	}
	if len(rows) == 1 && p.Table != nil {
		rows = append([][]string{p.Table.Header}, p.Table.Rows...)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Heat returns the page's heat map, or nil.
func (p *Page) Heat() *Heat {
	if len(p.Panels) == 0 {
		return nil
	}
	return p.Panels[0][0].Heat
}

// columnKey names a column in full.
func (h *Heat) columnKey(column int) string {
	if h.Dates != nil {
		return h.Dates[column].String()
	}
	return h.Columns[column]
}
