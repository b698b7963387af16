package study

import (
	"fmt"
	"strings"

	"epicovda/data"
)

// Describe says in a few sentences what was read.
func Describe(s *data.Snapshot) []string {
	lines := []string{overview(s)}
	if s.Credit != "" && !s.Simulated {
		lines = append(lines, "Credit: "+s.Credit+".")
	}
	lines = append(lines, s.Notes...)

	nation := &s.Locations[len(s.Locations)-1]
	switch nation.Role {
	case data.Total:
		lines = append(lines, nation.Title()+" is the total of the others, and is not added to them.")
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

// overview says what is counted, where, how often and when.
func overview(s *data.Snapshot) string {
	name := s.Name
	if s.Simulated {
		name += " (simulated)"
	}

	var measures []string
	for _, m := range []data.Measure{data.Cases, data.Deaths} {
		if s.Has(m) {
			measures = append(measures, s.Label(m))
		}
	}

	places := fmt.Sprintf("%d locations", len(s.Locations))
	if len(s.Locations) == 1 {
		places = "1 location"
	}

	first, last := s.Span()
	return fmt.Sprintf("%s: %s in %s, %s from %s to %s.",
		name, strings.Join(measures, " and "), places, cadence(s.Spacing()), first, last)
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
