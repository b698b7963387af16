package tune

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
)

// Knob is one number or choice that can be stepped: a setting, or one of its windows.
type Knob struct {
	Setting *model.Setting
	Part    int // which window, from 0
}

func (k Knob) isWindow() bool { return strings.HasSuffix(k.Setting.Key, "windows") }

// String returns the setting's key, or for a window its number too, as in "windows.3".
func (k Knob) String() string {
	if k.isWindow() {
		return fmt.Sprintf("%s.%d", k.Setting.Key, k.Part+1)
	}
	return k.Setting.Key
}

// Value returns the knob's value as text.
func (k Knob) Value(s model.Settings) string {
	parts := strings.Split(k.Setting.Get(s), ",")
	return parts[min(k.Part, len(parts)-1)]
}

// turn moves the knob by some steps.
func (k Knob) turn(s model.Settings, by int) model.Settings { return k.Setting.Step(s, k.Part, by) }

func knobsOf(setting *model.Setting, s model.Settings) (knobs []Knob) {
	for part := range setting.Parts(s) {
		knobs = append(knobs, Knob{Setting: setting, Part: part})
	}
	return knobs
}

// Knobs returns every knob of the settings.
func Knobs(s model.Settings) (knobs []Knob) {
	for _, setting := range model.Catalog() {
		knobs = append(knobs, knobsOf(setting, s)...)
	}
	return knobs
}

// ParseKnobs reads names such as "noise", "windows.3", or "windows" for all of them.
func ParseKnobs(s model.Settings, names ...string) (knobs []Knob, err error) {
	for _, name := range names {
		named, err := knobsNamed(s, name)
		if err != nil {
			return nil, err
		}
		knobs = append(knobs, named...)
	}
	return knobs, nil
}

// knobsNamed returns all knobs of a setting, or the one whose number follows its key.
func knobsNamed(s model.Settings, name string) ([]Knob, error) {
	key, number, numbered := strings.Cut(name, ".")
	setting, err := model.Lookup(key)
	if err != nil {
		return nil, err
	}

	knobs := knobsOf(setting, s)
	if knobs == nil {
		return nil, fmt.Errorf("%s has no steps to try; leave it out", setting.Key)
	}
	if !numbered {
		return knobs, nil
	}

	part, err := strconv.Atoi(number)
	if err != nil || part < 1 || part > len(knobs) {
		return nil, fmt.Errorf("%s has no part %q; use 1 to %d", setting.Key, number, len(knobs))
	}
	return knobs[part-1 : part], nil
}

// DefaultKnobs returns the few settings that matter most for a measure, of those
// that have an effect under these settings. For ICC curves they start with the windows.
func DefaultKnobs(snapshot *data.Snapshot, s model.Settings, m data.Measure) []Knob {
	names := slices.Concat(iccKnobNames(snapshot, m), seasonalKnobNames(snapshot))

	knobs, _ := ParseKnobs(s, names...) // a test holds these names to the catalog
	return slices.DeleteFunc(knobs, func(k Knob) bool { return !k.mattersUnder(s) })
}

func iccKnobNames(snapshot *data.Snapshot, m data.Measure) []string {
	windows := "windows"
	if snapshot.Spacing() > 1 {
		windows = "weekly_windows"
	}

	names := []string{windows, "anchored", "trend", "noise", "zeta_min", "spread_scale"}
	if m == data.Deaths && snapshot.Has(data.Cases) {
		names = append(names, "death_days", "kernel_mean", "deaths_flat", "spread_deaths")
	}
	return names
}

func seasonalKnobNames(snapshot *data.Snapshot) []string {
	names := []string{"widen", "ridge", "growth_limit", "small_count"}
	if snapshot.Spacing() == 1 {
		names = append(names, "blend_share")
	}
	if snapshot.HasVersions() {
		names = append(names, "late_weeks")
	}
	return names
}

// mattersUnder tells whether a knob is worth turning by default under these settings.
func (k Knob) mattersUnder(s model.Settings) bool {
	if k.Setting.Needs(s) != "" {
		return false
	}

	switch k.Setting.Key {
	case "trend":
		return s.Trend.Share != 0
	case "noise":
		return s.Spread.Model != "relative"
	}
	return true
}
