package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"epicovda/model/internal/field"
)

// Setting describes one field of [Settings]. The explorer, --set, the settings
// file, the tuner and the docs all read this one description.
type Setting struct {
	Key    string // for --set and the settings file
	Group  string
	Label  string // for a narrow pane
	Symbol string // in the paper, if it has one
	Help   string // one sentence

	value field.Field[Settings]
	model *condition // nil if both models have it
	needs *condition // nil if it always has an effect on its model
}

// condition is what must hold for a setting to have any effect.
type condition struct {
	words string
	holds func(Settings) bool
}

// Catalog returns all settings, in the order in which they are shown.
func Catalog() []*Setting { return slices.Clone(catalog) }

// Lookup finds a setting by its key, in any letter case. Its error names the nearest key.
func Lookup(key string) (*Setting, error) {
	wanted := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
	for _, setting := range catalog {
		if setting.Key == wanted {
			return setting, nil
		}
	}

	distance := func(s *Setting) int {
		const partOfKey = 2 // counts as this many typing errors
		if wanted != "" && strings.Contains(s.Key, wanted) {
			return partOfKey
		}

		return levenshtein.ComputeDistance(wanted, s.Key)
	}
	nearest := slices.MinFunc(catalog, func(a, b *Setting) int { return distance(a) - distance(b) })

	return nil, fmt.Errorf("there is no setting %q; did you mean %q? `epicovda config` lists the chosen model's",
		key, nearest.Key)
}

// Get returns the setting's value as text that Set reads.
func (d *Setting) Get(s Settings) string { return d.value.Get(&s) }

// Set changes the setting, or says which values it takes.
func (d *Setting) Set(s *Settings, text string) error {
	if !d.value.Set(s, strings.TrimSpace(text)) {
		return fmt.Errorf("%s takes %s, not %.40q", d.Key, d.Allowed(), text)
	}

	return nil
}

// Allowed says in words which values the setting takes.
func (d *Setting) Allowed() string { return d.value.Allowed() }

// Parts returns how many numbers of the setting Step can move: one for each
// window, none for free text, and otherwise one.
func (d *Setting) Parts(s Settings) int { return d.value.Parts(&s) }

// Step moves one part of the setting by some steps, and stops at the end of its range.
func (d *Setting) Step(s Settings, part, by int) Settings {
	if part < d.Parts(s) {
		d.value.Step(&s, part, by)
	}

	return s
}

// Needs returns what must be set for this setting to have any effect, or "" if it has one now.
func (d *Setting) Needs(s Settings) string {
	if !d.IsOfModel(s) {
		return d.model.words
	}
	if d.needs == nil || d.needs.holds(s) {
		return ""
	}

	return d.needs.words
}

// IsOfModel tells whether the setting belongs to the model that some settings choose.
func (d *Setting) IsOfModel(s Settings) bool { return d.model == nil || d.model.holds(s) }
