package model

import (
	"gonum.org/v1/gonum/floats"

	"epicovda/data"
)

// Fatality is the line D(t + τ) = a·C(t) over a location's whole outbreak, as in the paper's figure of deaths.
type Fatality struct {
	Location *data.Location
	Regression
}

// Fatalities fits that line, with the τ from 0 to 21 days that has the least
// error, for each location with more than 500 cases and at least 10 deaths by a date.
func Fatalities(s *data.Snapshot, date data.Date) []Fatality {
	const leastCases, leastDeaths, longestDelay = 500, 10, 21
	var fits []Fatality
	for _, l := range s.All() {
		cases, noCases := ReportsOf(l, data.Cases, date)
		deaths, noDeaths := ReportsOf(l, data.Deaths, date)
		if noCases != "" || noDeaths != "" || cases.Total <= leastCases || deaths.Total < leastDeaths {
			continue
		}
		line := func(delay int, keepPoints bool) (Regression, bool) {
			days := min(len(deaths.Counts), len(cases.Counts)-delay)
			startCases := cases.Total - floats.Sum(last(cases.Counts, days+delay))
			return regress(cases.Counts, deaths.Counts, [2]float64{startCases, deaths.Total - floats.Sum(last(deaths.Counts, days))}, days, delay, keepPoints)
		}
		best := Regression{Days: -1}
		for delay := range min(longestDelay, len(cases.Counts)/2) + 1 {
			if r, valid := line(delay, false); valid && (best.Days < 0 || r.MSE < best.MSE) {
				best = r
			}
		}
		if best.Days >= 0 {
			best, _ = line(best.Days, true)
			fits = append(fits, Fatality{l, best})
		}
	}
	return fits
}
