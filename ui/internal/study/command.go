package study

import (
	"slices"
	"strings"

	"epicovda/internal/safe"
	"epicovda/model"
)

// CommandLine returns the command that reproduces the study: epicovda, the given words, then the flags.
func (s *Study) CommandLine(words ...string) string {
	line := slices.Concat([]string{"epicovda"}, words, s.Source.Flags(s.Snapshot()), s.Flags)
	if s.Chosen != nil && s.Compared%len(s.Others) == 0 {
		line = append(line, "--compare", s.Chosen.Name)
	}

	line = append(line, "--location", s.Location.Code, "--date", s.Date.String())

	// A hub's season may lack weeks that the range from its first date to its last would have.
	if plan, err := s.Plan(); err == nil && s.seasonDates() == nil {
		first, last := plan.Dates[0], plan.Dates[len(plan.Dates)-1]
		line = append(line, "--from", first.String(), "--to", last.String())
	}
	line = append(line, "--target", s.Target().String())

	line = append(line, "--preset", s.Settings.Preset)
	line = append(line, changesAsFlags("--set", s.Settings)...)
	if s.Pinned != nil {
		line = append(line, "--pin", "preset="+s.Pinned.Preset)
		line = append(line, changesAsFlags("--pin", *s.Pinned)...)
	}

	for i, word := range line {
		line[i] = safe.Shell(word)
	}
	return strings.Join(line, " ")
}

// changesAsFlags repeats a flag with key=value for each setting that differs from its preset.
func changesAsFlags(flag string, settings model.Settings) (words []string) {
	for _, setting := range settings.Differences(settings.Original()) {
		words = append(words, flag, setting.Key+"="+setting.Get(settings))
	}
	return words
}
