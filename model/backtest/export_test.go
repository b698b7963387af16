package backtest

// Comparer returns [Compare] for one score from each of some weeks in a row. It prepares once for many comparisons.
func Comparer(dates int) func(a, b []float64) Difference {
	weeks := make([]weekSums, dates)
	for i := range weeks {
		weeks[i].week = i
	}
	noise := newGauge(weeks)

	return func(a, b []float64) Difference {
		for i := range weeks {
			weeks[i].pairedSums = pairedSums{a: a[i], b: b[i], count: 1}
		}

		return differenceOver(weeks, noise)
	}
}
