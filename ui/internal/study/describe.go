package study

import (
	"fmt"
	"strings"

	"epicovda/data"
)

// Describe says in a few sentences what was read.
func Describe(s *data.Snapshot) []string {
	lines := []string{s.Name + simulatedMark(s) + ": " + Overview(s) + ".", describeValues(s)}
	if s.Credit != "" && !s.Simulated {
		lines = append(lines, "Credit: "+s.Credit+".")
	}
	lines = append(lines, s.Notes...)

	if s.Unit().IsRate() {
		return append(lines, "Each place is forecast and scored in this unit. None is added to another.")
	}

	nation := &s.Locations[len(s.Locations)-1]
	switch nation.Role {
	case data.Total:
		lines = append(lines, nation.Title()+" is the data's own total, and is not added to the other locations.")
	case data.Added:
		lines = append(lines, "The data has no total, so "+nation.Code+" is the sum of its locations.")
	}

	unknown := countWithoutPopulation(s)
	if unknown > 0 {
		lines = append(lines, fmt.Sprintf("No population for %d of the locations: N is at most 100 times "+
			"their cases so far (the setting n_unknown). Give one with --population.", unknown))
	}
	return lines
}

func simulatedMark(s *data.Snapshot) string {
	if s.Simulated {
		return " (simulated)"
	}
	return ""
}

// Overview says what is counted, where, how often and when.
func Overview(s *data.Snapshot) string {
	var measures []string
	for _, m := range []data.Measure{data.Cases, data.Deaths} {
		if s.Has(m) {
			measures = append(measures, Label(s, m))
		}
	}

	places := fmt.Sprintf("%d locations", len(s.Locations))
	if len(s.Locations) == 1 {
		places = "1 location"
	}

	first, last := s.Span()
	return fmt.Sprintf("%s in %s, %s from %s to %s", strings.Join(measures, " and "), places, cadence(s.Spacing()), first, last)
}

// describeValues gives the unit, the number of versions and the gaps.
func describeValues(s *data.Snapshot) string {
	versions := "1 version"
	if count := CountVersions(s); count > 1 {
		versions = fmt.Sprintf("%d versions; scores are against the latest", count)
	}
	return fmt.Sprintf("The values are %s, in %s. Gaps: %s.", Values(s.Unit()), versions, CountAllGaps(s))
}

// CountVersions returns the number of dates on which anything was published, or 1 if the source does not say.
func CountVersions(s *data.Snapshot) int {
	published := map[data.Date]bool{}
	for _, l := range s.All() {
		for _, history := range []*data.Observations{l.Cases.History, l.Deaths.History} {
			for i := 0; history != nil && i < history.Len(); i++ {
				published[history.At(i).Published] = true
			}
		}
	}

	delete(published, 0)
	return max(1, len(published))
}

func cadence(spacing int) string {
	switch spacing {
	case 1:
		return "daily"
	case daysPerWeek:
		return "weekly"
	}
	return fmt.Sprintf("about every %d days", spacing)
}

func countWithoutPopulation(s *data.Snapshot) (count int) {
	for _, l := range s.All() {
		if l.Population <= 0 {
			count++
		}
	}
	return count
}
