// Package smooth takes the weekday pattern and most of the noise out of daily counts.
package smooth

import "epicovda/model/internal/daily"

const (
	// heldDays is how many of the last days share one value, since their own means rest on too few days.
	heldDays = 3

	// supplementDays is how many of the last counts give that value, by the paper's supplement.
	supplementDays = 6
)

// Settings say how much to smooth.
type Settings struct {
	Days   int    // the odd width of the centred mean
	Passes int    // how many times it is applied
	Edges  string // "shrink" or "supplement"
}

// Counts applies a centred mean, some times over.
//
// With the edges "shrink" the window narrows symmetrically near either end, and
// the last two days repeat the third-last. With "supplement" the window is cut
// off at the ends, and the last three days are the mean of the last six counts.
func Counts(counts []float64, s Settings) []float64 {
	if s.Passes == 0 || s.Days == 1 {
		return counts
	}

	smoothed := counts
	for range s.Passes {
		smoothed = daily.CentredMean(smoothed, s.Days/2, s.Edges == "shrink")
	}

	end := daily.Last(smoothed, heldDays)
	level := end[0]
	if s.Edges == "supplement" {
		level = daily.MeanOfLast(counts, supplementDays)
	}
	for day := range end {
		end[day] = level
	}

	return smoothed
}
