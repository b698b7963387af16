package regress

import (
	"math"

	"epicovda/model/internal/step/terms"
)

const weeksPerYear = 52

// trust returns the share of the fitted weights: it grows with the weeks of history, and with the rows.
func trust(history, rows int, s Settings) float64 {
	const enoughRows = 300 // about 25 for each term

	return ramp(history, s.FitFrom, s.FitFull) * min(float64(rows)/enoughRows, 1)
}

// ramp is 0 up to one number, 1 from another on, and a straight line between them.
func ramp(n, from, to int) float64 {
	if n >= to {
		return 1
	}

	return max(0, float64(n-from)) / float64(max(to-from, 1))
}

// learnable returns the terms in use that a history can teach: the time of year takes a whole one.
func learnable(history int, s Settings) [terms.Count]bool {
	used := s.Used
	if history < weeksPerYear {
		used[terms.Cos] = false
		used[terms.Sin] = false
	}

	return used
}

// rulesOfThumb returns weights that need no history. They are rounded from fits to influenza
// in the US, with a quarter less of the common trend, which suited other diseases better.
func rulesOfThumb(weeks int, panel *Panel, s Settings) (weights terms.Row) {
	h := float64(weeks)

	weights[terms.Common1] = 0.3 * math.Pow(h, 0.8)
	weights[terms.Common2] = 0.1 * h
	weights[terms.Own1] = 0.03 * h
	weights[terms.Own2] = 0.05 * h
	weights[terms.Small1] = -0.5
	weights[terms.Small2] = -0.35

	// A place's mean says what is high only once it holds most of a year.
	if len(panel.Shared) >= s.FitFrom {
		weights[terms.Level] = -0.035 * (h + 1)
	}

	for term, used := range s.Used {
		if !used {
			weights[term] = 0
		}
	}

	return weights
}
