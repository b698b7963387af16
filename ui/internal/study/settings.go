package study

import (
	"slices"

	"epicovda/model"
)

// IsSeasonal tells whether some settings choose the seasonal model.
func IsSeasonal(s model.Settings) bool { return s.Model == "seasonal" }

// IsChanged tells whether a setting differs from the preset's.
func IsChanged(setting *model.Setting, s model.Settings) bool {
	return setting.Get(s) != setting.Get(s.Original())
}

// SettingsOnShow returns the chosen model's settings, and any of the other model's that were changed.
func SettingsOnShow(s model.Settings) []*model.Setting {
	original := s.Original()
	return slices.DeleteFunc(model.Catalog(), func(setting *model.Setting) bool {
		return !setting.IsOfModel(s) && setting.Get(s) == setting.Get(original)
	})
}

// SettingsFile returns the file of the settings on show.
func SettingsFile(s model.Settings) string { return s.TOML() }

// NameOf names settings in a sentence, so that what is said of them is not taken to hold for their preset.
func NameOf(s model.Settings) string {
	if s != s.Original() {
		return s.Preset + " (adjusted)"
	}
	return s.Preset
}
