package cli_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/model"
)

func TestConfigHasTheChosenModelsSettingsAndReadsBack(t *testing.T) {
	for _, c := range []struct {
		preset, change string
		has, lacks     []string
	}{
		{"fast", "noise=2", []string{"\nwindows = ", "\nmodel = "}, []string{"ridge", "- Terms -"}},
		{"seasonal", "widen=2", []string{"\nridge = ", "\nskip_last = ", "- Terms -"}, []string{"windows", "- Solver -"}},
		{"seasonal", "noise=2", []string{"\nnoise = 2"}, []string{"windows"}},
		{"blend", "model=seasonal", []string{"\nridge = "}, []string{"windows"}},
	} {
		text := run(t, "config --preset", c.preset, "--set", c.change)
		for _, part := range c.has {
			assert.Contains(t, text, part, c)
		}
		for _, part := range c.lacks {
			assert.NotContains(t, text, part, c)
		}

		want, err := model.Preset(c.preset)
		require.NoError(t, err)
		key, value, _ := strings.Cut(c.change, "=")
		require.NoError(t, want.Set(key, value))

		got, err := model.Settings{}.WithTOML("config", []byte(text))
		require.NoError(t, err)
		assert.Equal(t, want, got, c)
	}
}

func TestTheSeasonalSettingsCanBePinnedSweptAndSearched(t *testing.T) {
	weekly := " --preset seasonal --size 100x30 --data " + fileOf(t, weeklyReports())

	assert.Contains(t, run(t, "plot tune --to 2024-01-27"+weekly), "by widen")
	assert.Contains(t, run(t, "plot forecast --pin term_year=false"+weekly), "A→B: term_year false→true\n")
	assert.Contains(t, run(t, "plot forecast --pin preset=fast --set widen=2"+weekly),
		"A→B: preset fast→seasonal, widen 1.1→2\n")
	assert.Regexp(t, `Best: .*widen=`, run(t, "plot tune --show search --budget 4 --set widen=5"+weekly))

	_, notes, _ := call("tune --budget 1 --vary noise --preset seasonal")
	assert.Contains(t, notes, "noise has no effect here: it needs model=icc.")
}

func TestTheOnePlaceScreenWarnsOfNarrowIntervalsAndNamesABetterPreset(t *testing.T) {
	line := "forecast --location AZ --date 2025-01-11 --preset seasonal --data " + fileOf(t, weeklyReports())

	assert.NotRegexp(t, "did better|held only", run(t, line))
	assert.Regexp(t, `preset seasonal did better here \(WIS -\d+%\)\.`, run(t, line+" --preset fast"))
	assert.Regexp(t, `95% intervals held only \d+%\.`, run(t, line+" --set widen=0.1"))
}
