package source

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/internal/safe"
)

var cleanColumns = []string{"location", "name", "date", "cases", "deaths", "population"}

// WriteClean writes locations as the clean data CSV, which [Load] reads back to
// the same locations. A nation that is only the sum of the others is left out.
func WriteClean(w io.Writer, locations []*data.Location) error {
	out := csv.NewWriter(w)
	_ = out.Write(cleanColumns) // the writer keeps its first error for Error
	number := func(value float64, known bool) string {
		if !known {
			return ""
		}
		text := strconv.FormatFloat(value, 'f', -1, 64)
		if len(text) > 4 && text[len(text)-4] == '.' {
			text += "0" // 1.234 could be read as thousands
		}
		return text
	}
	for _, l := range locations {
		if l.Role == data.Added && len(locations) > 1 {
			continue
		}
		dates := slices.Concat(l.Cases.Dates, l.Deaths.Dates)
		slices.Sort(dates)
		code, name, people := safe.Cell(l.Code), safe.Cell(l.Name), number(l.Population, l.Population > 0)
		for _, date := range slices.Compact(dates) {
			_ = out.Write([]string{code, name, date.String(), number(l.Cases.On(date)), number(l.Deaths.On(date)), people})
		}
	}
	out.Flush()
	return out.Error()
}
