package model

import (
	"epicovda/data"
	"epicovda/model/internal/step/delay"
	"epicovda/model/internal/step/report"
)

// Fatality is the line D(t + τ) = a·C(t) over a location's whole outbreak, as in the paper's figure of deaths.
type Fatality struct {
	Location *data.Location
	Regression
}

// Fatalities fits that line, with the τ from 0 to 21 days that has the least
// error, for each location with more than 500 cases and at least 10 deaths by a date.
func Fatalities(s *data.Snapshot, date data.Date) []Fatality {
	// The paper's choices.
	const (
		leastCases   = 500
		leastDeaths  = 10
		longestDelay = 21
	)

	var fits []Fatality
	for _, l := range s.All() {
		// Reports that are missing have a total of 0.
		cases := report.Of(l.Cases, date)
		deaths := report.Of(l.Deaths, date)
		if cases.Total <= leastCases || deaths.Total < leastDeaths {
			continue
		}

		if line, found := delay.OverWholeOutbreak(&cases, &deaths, longestDelay); found {
			fits = append(fits, Fatality{Location: l, Regression: exportLine(line)})
		}
	}

	return fits
}
