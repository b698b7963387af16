package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/model/internal/tomlfile"
)

// fileVersion is the version of the settings file's format.
const fileVersion = 1

// TOML returns a commented settings file. It spells out every setting of the chosen model, so it keeps its
// meaning if a preset's values change. Of the other model's it has those that differ from the preset's.
func (s Settings) TOML() string {
	original := s.Original()

	var file strings.Builder
	file.WriteString("# Settings for epicovda. Use them with --config.\n")
	fmt.Fprintf(&file, "version = %d\npreset = %q\n", fileVersion, original.Preset)

	group := ""
	for _, setting := range catalog {
		if !setting.IsOfModel(s) && setting.Get(s) == setting.Get(original) {
			continue
		}

		if setting.Group != group {
			group = setting.Group
			fmt.Fprintf(&file, "\n# ---- %s ----\n", group)
		}

		fmt.Fprintf(&file, "\n# %s\n# Takes %s.\n", setting.Help, setting.Allowed())
		file.WriteString(setting.line(s))
	}

	return file.String()
}

var priorKeys = []string{
	"prior_beta", "prior_gamma", "prior_beta_sd", "prior_gamma_sd", "prior_correlation", "prior_until",
}

// PriorTOML returns a settings file that holds only the prior, to lay over any preset.
func (s Settings) PriorTOML() string {
	var file strings.Builder
	fmt.Fprintf(&file, "# A prior for epicovda. Use it with --config.\nversion = %d\n", fileVersion)

	for _, setting := range catalog {
		if slices.Contains(priorKeys, setting.Key) {
			file.WriteString(setting.line(s))
		}
	}

	return file.String()
}

func (d *Setting) line(s Settings) string { return d.Key + " = " + d.value.TOML(&s) + "\n" }

// WithTOML returns s with a settings file laid over it. A preset in the file
// applies first, wherever it stands. The name is for error messages.
func (s Settings) WithTOML(name string, text []byte) (Settings, error) {
	entries, err := tomlfile.Parse(text)
	if err != nil {
		return s, fmt.Errorf("%s %w", name, err)
	}

	slices.SortStableFunc(entries, func(a, b tomlfile.Entry) int { return turnOf(a.Key) - turnOf(b.Key) })
	for _, entry := range entries {
		if err := s.apply(entry); err != nil {
			return s, fmt.Errorf("%s line %d: %w", name, entry.Line, err)
		}
	}

	return s, nil
}

// turnOf orders a file's keys: the version, the preset, and then the rest.
func turnOf(key string) int {
	switch key {
	case "version":
		return 0
	case "preset":
		return 1
	}

	return 2
}

func (s *Settings) apply(entry tomlfile.Entry) error {
	if entry.Key != "version" {
		return s.Set(entry.Key, entry.Value)
	}

	if entry.Value != strconv.Itoa(fileVersion) {
		return fmt.Errorf("this program reads settings of version %d, not %.20q; update epicovda", fileVersion, entry.Value)
	}

	return nil
}
