package study

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"epicovda/data"
)

// Describe says in a few sentences what was read.
func Describe(s *data.Snapshot) []string {
	first, last := s.Span()
	var measures []string
	for _, m := range []data.Measure{data.Cases, data.Deaths} {
		if s.Has(m) {
			measures = append(measures, s.Label(m))
		}
	}
	name, cadence := s.Name, fmt.Sprintf("about every %d days", s.Spacing())
	if s.Simulated {
		name += " (simulated)"
	}
	if known, ok := map[int]string{1: "daily", 7: "weekly"}[s.Spacing()]; ok {
		cadence = known
	}
	places := fmt.Sprintf("%d locations", len(s.Locations))
	if len(s.Locations) == 1 {
		places = "1 location"
	}
	lines := []string{fmt.Sprintf("%s: %s in %s, %s from %s to %s.", name, strings.Join(measures, " and "), places, cadence, first, last)}
	if s.Credit != "" && !s.Simulated {
		lines = append(lines, "Credit: "+s.Credit+".")
	}
	lines = append(lines, s.Notes...)
	switch nation := &s.Locations[len(s.Locations)-1]; nation.Role {
	case data.Total:
		lines = append(lines, nation.Title()+" is the total of the others, and is not added to them.")
	case data.Added:
		lines = append(lines, "The data has no total, so "+nation.Code+" is the sum of its locations.")
	default:
	}
	if unknown := len(slices.DeleteFunc(s.All(), func(l *data.Location) bool { return l.Population > 0 })); unknown > 0 {
		lines = append(lines, fmt.Sprintf("No population for %d of the locations: N is at most 100 times their cases so far (the setting n_unknown). Give one with --population.", unknown))
	}
	return lines
}

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// CommandLine returns the command that reproduces the study: epicovda, the given words, then the flags.
func (s *Study) CommandLine(words ...string) string {
	words = slices.Concat([]string{"epicovda"}, words, s.Source.Flags(s.Snapshot()), s.Flags, []string{"--location", s.Location.Code, "--date", s.Date.String()})
	if plan, err := s.Plan(); err == nil {
		words = append(words, "--from", plan.Dates[0].String(), "--to", plan.Dates[len(plan.Dates)-1].String())
	}
	words = append(words, "--target", s.Target().String(), "--preset", s.Settings.Preset)
	for _, setting := range s.Settings.Differences(s.Settings.Original()) {
		words = append(words, "--set", setting.Key+"="+setting.Get(s.Settings))
	}
	if s.Pinned != nil {
		words = append(words, "--pin", "preset="+s.Pinned.Preset)
		for _, setting := range s.Pinned.Differences(s.Pinned.Original()) {
			words = append(words, "--pin", setting.Key+"="+setting.Get(*s.Pinned))
		}
	}
	for i, word := range words {
		if !shellSafe.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
