package cli_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data/hub"
	"epicovda/data/source"
)

// storedFolder holds what the first release wrote. Its README gives the commands.
const storedFolder = "testdata/8e8c868/"

var (
	storedSettings = []string{"paper", "fast", "blend", "changed"}

	// storedDates has the date of the stored forecasts for each download: one daily, one weekly.
	storedDates = map[string]string{"nyt": "2021-04-25", "flusight": "2022-12-24"}
)

// useStoredCache gives one test a copy of the stored cache as the user's own.
func useStoredCache(t *testing.T) {
	home := t.TempDir()
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}

	cache, err := source.UserCache()
	require.NoError(t, err)
	require.NoError(t, os.CopyFS(cache.Folder, os.DirFS(storedFolder+"cache")))
}

// assignments returns the lines of a settings file that set a key.
func assignments(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if line != "\n" && !strings.HasPrefix(line, "#") {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestStoredSettingsKeepEveryValue(t *testing.T) {
	const keysOfTheRelease = 73 // with version and preset

	for _, name := range storedSettings {
		path := storedFolder + "settings/" + name + ".toml"
		stored := assignments(contentOf(t, path))
		require.Len(t, stored, keysOfTheRelease, name)

		assert.Subset(t, assignments(run(t, "config --config", path)), stored, name)
		assert.Subset(t, assignments(run(t, "config --preset seasonal --config", path)), stored, name)
	}
}

func TestThePresetsAreStillWhatWasStored(t *testing.T) {
	for _, preset := range []string{"paper", "fast", "blend"} {
		assert.Equal(t, run(t, "config --config", storedFolder+"settings/"+preset+".toml"), run(t, "config --preset", preset))
	}
}

func TestAStoredCacheKeepsEveryCount(t *testing.T) {
	useStoredCache(t)

	for name := range storedDates {
		assert.Equal(t, contentOf(t, storedFolder+"exports/"+name+".csv"), run(t, "data export --data", name))
		assert.Contains(t, run(t, "data list"), "Downloaded on 2026-12-24; open it with --data "+name+".")
	}
	assert.Equal(t, contentOf(t, storedFolder+"exports/nyt.csv"), run(t, "data export"), "the later download opens unasked")
}

func TestAStoredExportKeepsEveryCell(t *testing.T) {
	for name := range storedDates {
		path := storedFolder + "exports/" + name + ".csv"
		assert.Equal(t, contentOf(t, path), run(t, "data export", path))
	}
}

func TestStoredSettingsAndDataGiveTheStoredForecasts(t *testing.T) {
	useStoredCache(t)

	for name, date := range storedDates {
		for _, settings := range storedSettings {
			t.Run(name+"-"+settings, func(t *testing.T) {
				config := storedFolder + "settings/" + settings + ".toml"
				if runtime.GOARCH != "amd64" && strings.Contains(contentOf(t, config), `solver = "simplex"`) {
					t.Skip("other processors round differently, which sends the simplex elsewhere")
				}

				want := contentOf(t, storedFolder+"forecasts/"+name+"-"+settings+".csv")
				for _, from := range []string{name, storedFolder + "exports/" + name + ".csv"} {
					assert.Equal(t, want, run(t, "forecast --format csv", "--data", from, "--date", date, "--config", config), from)
				}
			})
		}
	}
}

func TestAStoredForecastKeepsEveryQuantile(t *testing.T) {
	paths, err := filepath.Glob(storedFolder + "forecasts/*.csv")
	require.NoError(t, err)
	require.Len(t, paths, len(storedDates)*len(storedSettings))

	for _, path := range paths {
		models, err := hub.Read([]string{path}, hub.Options{})
		require.NoError(t, err)
		require.Len(t, models, 1)

		var written strings.Builder
		require.NoError(t, hub.WriteTidy(&written, models[0].Predictions))
		assert.Equal(t, contentOf(t, path), written.String())
	}
}

func TestAStoredForecastKeepsItsScores(t *testing.T) {
	want := strings.Split(strings.TrimSpace(contentOf(t, storedFolder+"scores.csv")), "\n")

	scores := run(t, "score --format csv", storedFolder+"forecasts/nyt-blend.csv", "--data", storedFolder+"exports/nyt.csv")

	got := strings.Split(strings.TrimSpace(scores), "\n")
	require.Len(t, got, len(want))
	for i, line := range want {
		assert.True(t, strings.HasPrefix(got[i], line+","), "new columns go at the end:\n%s\n%s", line, got[i])
	}
}
