package model_test

import (
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
	"epicovda/model"
)

func TestSettingsComeBackFromTheirFile(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s := preset(t, rapid.SampledFrom(model.Presets()).Draw(t, "preset"))
		for _, setting := range rapid.SliceOf(rapid.SampledFrom(model.Catalog())).Draw(t, "settings") {
			s = setting.Step(s, rapid.IntRange(0, 2).Draw(t, "part"), rapid.IntRange(-30, 30).Draw(t, "by"))
		}
		got, err := preset(t, "paper", "noise", "9").WithTOML("saved.toml", []byte(s.TOML()))
		require.NoError(t, err)
		require.Equal(t, s, got)

		var header struct{ Version int }
		require.NoError(t, toml.Unmarshal([]byte(s.TOML()), &header), "any TOML reader takes it")
		require.Equal(t, 1, header.Version)
	})
}

func TestBadSettingsSayWhatToChange(t *testing.T) {
	for text, want := range map[string]string{
		"\nwindws = [3]":          `my.toml line 2: there is no setting "windws"; did you mean "windows"?`,
		"ridg = 1":                "did you mean \"ridge\"? `epicovda config` lists the chosen model's",
		"members = 0":             "my.toml line 1: members takes a whole number from 1 to 2000",
		"members = 1e9":           "from 1 to 2000",
		"noise = nan":             "noise takes a number from 0.01 to 1000",
		"smooth_days = 4":         "an odd number",
		"windows = []":            "windows takes 1 to 6 whole numbers",
		"solver = 'newton'":       "exact or simplex",
		"version = 2":             "update epicovda",
		"preset = 'best'":         "use paper, fast, blend",
		"noise = 1\nnoise = 2":    "line 2: \"noise\" is already set on line 1",
		"[fit]\nnoise = 1":        "line 1: settings have no sections",
		"seed = 1\n\nnoise = 0,5": "line 3",
	} {
		_, err := preset(t, "fast").WithTOML("my.toml", []byte(text))
		assert.ErrorContains(t, err, want)
	}
	assert.ErrorContains(t, preset(t, "fast", "delay_min", "30").Validate(), "above delay_max")
}

func FuzzSettingsFile(f *testing.F) {
	for _, seed := range []string{preset(f, "blend").TOML(), "windows = [3, [5]]", "a.b = {c = 1}", "death_days_at = 'é:3'", "noise = \"\xff"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		s, err := preset(t, "fast").WithTOML("fuzz.toml", text)
		if err != nil {
			require.ErrorContains(t, err, "fuzz.toml line ")
			return
		}
		again, err := preset(t, "paper").WithTOML("saved.toml", []byte(s.TOML()))
		require.NoError(t, err)
		require.Equal(t, s, again)
	})
}
