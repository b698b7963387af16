package report

import (
	"slices"

	"epicovda/data"
)

// peakCount is the daily count that a place's highest rate so far stands for. It sets the noise that the
// model expects: on FluSight's shares of emergency visits, 50 gives intervals of about the right width.
const peakCount = 50

// asCounts returns the running total of the counts that stand for a rate without gaps,
// and the daily count for a rate of 1.
func asCounts(rates data.Series) (counts data.Series, scale float64) {
	scale = 1
	if peak := slices.Max(rates.Totals); peak > 0 {
		scale = peakCount / peak
	}

	counts = data.Series{Dates: rates.Dates, Totals: make([]float64, 0, rates.Len())}
	total := 0.0
	for period := range rates.Periods() {
		// Single precision drops the last bits, in which a share and its percentage differ.
		perDay := float32(period.Value * scale)

		total += float64(perDay) * float64(period.Days)
		counts.Totals = append(counts.Totals, total)
	}

	return counts, scale
}
