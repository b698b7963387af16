package figure

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"epicovda/internal/safe"
)

// WriteCSV writes the numbers behind a page, one for each point or cell. A band
// has its upper edge in y and its lower in y_low. A page with only a table writes that.
func (p *Page) WriteCSV(w io.Writer) error {
	header := []string{"panel", "series", "x", "y", "y_low"}

	var rows [][]string
	for _, plot := range p.Plots() {
		rows = append(rows, plot.csvRows()...)
	}
	if heat := p.Heat(); heat != nil {
		rows = append(rows, heat.csvRows()...)
	}

	if p.Numbers != nil {
		numbers := p.Numbers()
		header, rows = numbers.Header, numbers.Rows
	}
	if len(rows) == 0 && p.Table != nil {
		header = p.Table.Header
		rows = p.Table.Rows
	}
	return csv.NewWriter(w).WriteAll(slices.Insert(slices.Clone(rows), 0, header))
}

// csvRows returns a row for each point of the layers that have a name. A gap's has no y.
func (p *Plot) csvRows() (rows [][]string) {
	panel := safe.Cell(cmp.Or(p.Title, p.Y.Label+" by "+p.X.Label))
	spellX := csvNumber
	if p.X.Dates || p.X.Names != nil {
		spellX = p.X.Format
	}

	for _, layer := range slices.Concat(p.Layers, p.Undrawn) {
		if layer.Name == "" {
			continue
		}

		for i, y := range layer.Y {
			if !isFinite(y) && layer.Kind != Gaps {
				continue
			}

			low := ""
			if layer.Low != nil {
				low = csvNumber(layer.Low[i])
			}
			rows = append(rows, []string{panel, safe.Cell(layer.Name), spellX(layer.X[i]), csvNumber(y), low})
		}
	}
	return rows
}

// csvRows returns a row for each cell, the empty ones too.
func (h *Heat) csvRows() (rows [][]string) {
	for _, block := range h.Blocks {
		for i, value := range block.Values {
			series := safe.Cell(h.Rows[i/len(h.Columns)])
			x := h.fullColumnName(i % len(h.Columns))
			rows = append(rows, []string{block.Title, series, x, csvNumber(value), ""})
		}
	}
	return rows
}

func (h *Heat) fullColumnName(column int) string {
	if h.Dates != nil {
		return h.Dates[column].String()
	}
	return h.Columns[column]
}

func csvNumber(x float64) string {
	const digits = 10 // keeps counts whole, and hides rounding errors

	if !isFinite(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}
