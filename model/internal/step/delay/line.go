package delay

import (
	"iter"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/report"
)

// Line is a least-squares line through the origin, of running deaths on running cases some days earlier.
type Line struct {
	Days  int     // the delay
	Ratio float64 // the slope
	MSE   float64 // the mean squared error of the running deaths

	cases, deaths             []float64 // by day, equally long; each case day lies Days before its death day
	casesBefore, deathsBefore float64   // where the running sums start
}

// Points returns the running cases and deaths that the line was fitted to. Days before the first death are left out.
func (l *Line) Points() iter.Seq2[float64, float64] {
	return func(yield func(cases, deaths float64) bool) {
		cases := l.casesBefore
		deaths := l.deathsBefore

		for day := range l.deaths {
			cases += l.cases[day]
			deaths += l.deaths[day]
			if deaths > 0 && !yield(cases, deaths) {
				return
			}
		}
	}
}

// newLine pairs the last days of deaths with the cases some days earlier. Both series end on the same day.
func newLine(cases, deaths []float64, window, delay int) Line {
	return Line{
		Days:   delay,
		cases:  daily.Last(daily.WithoutLast(cases, delay), window),
		deaths: daily.Last(deaths, window),
	}
}

// fit tells whether the slope is positive; a line without that is of no use. Over the n points (c, d) it sets
//
//	Ratio = Σcd/Σc²    MSE = (Σd² − (Σcd)²/Σc²)/n
func (l *Line) fit() (positive bool) {
	var cc, cd, dd, points float64
	for c, d := range l.Points() {
		cc += c * c
		cd += c * d
		dd += d * d
		points++
	}

	l.Ratio = cd / cc
	l.MSE = max(0, dd-cd*cd/cc) / points

	return cd > 0
}

// best returns the line with the least error, and on a tie the first.
func best(lines []Line) Line {
	least := lines[0]
	for _, line := range lines[1:] {
		if line.MSE < least.MSE {
			least = line
		}
	}

	return least
}

// OverWholeOutbreak returns the best line through the reported totals, with a
// delay of up to longest days, and at most half the days that there are.
func OverWholeOutbreak(cases, deaths *report.Reports, longest int) (line Line, found bool) {
	var lines []Line
	for delay := 0; delay <= min(longest, len(cases.Counts)/2); delay++ {
		window := min(len(deaths.Counts), len(cases.Counts)-delay)
		line := newLine(cases.Counts, deaths.Counts, window, delay)

		// Unlike those of [Fit], these running sums include all that came before the window.
		line.casesBefore = cases.Total - floats.Sum(daily.Last(cases.Counts, window+delay))
		line.deathsBefore = deaths.Total - floats.Sum(daily.Last(deaths.Counts, window))

		if line.fit() {
			lines = append(lines, line)
		}
	}

	if len(lines) == 0 {
		return Line{}, false
	}

	return best(lines), true
}
