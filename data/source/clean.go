package source

import (
	"io"

	"epicovda/data"
	"epicovda/data/source/internal/clean"
)

// WriteClean writes locations as the clean data CSV, which [Load] reads back to the same locations, with
// their gaps, rates and versions. A nation that is only the sum of the others is left out.
func WriteClean(w io.Writer, locations []*data.Location) error { return clean.Write(w, locations) }
