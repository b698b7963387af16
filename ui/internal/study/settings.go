package study

import (
	"slices"
	"strings"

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

// SettingsFile is [model.Settings.TOML] with only the settings on show. It reads back as the same settings.
func SettingsFile(s model.Settings) string {
	const gap = "\n\n" // before each heading and each setting

	onShow := SettingsOnShow(s)
	paragraphs := strings.Split(strings.TrimSpace(s.TOML()), gap)
	kept := paragraphs[:1] // the version and the preset

	heading := ""
	for _, paragraph := range paragraphs[1:] {
		setsIt := func(setting *model.Setting) bool { return strings.Contains(paragraph, "\n"+setting.Key+" = ") }

		switch {
		case !strings.Contains(paragraph, "\n"):
			heading = paragraph + gap
		case slices.ContainsFunc(onShow, setsIt):
			kept = append(kept, heading+paragraph)
			heading = ""
		}
	}
	return strings.Join(kept, gap) + "\n"
}
