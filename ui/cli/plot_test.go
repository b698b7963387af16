package cli_test

import (
	"encoding/xml"
	"fmt"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/exp/golden"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var pages = []string{
	"forecast", "forecast --scale cumulative --log --target deaths", "forecast --show dates", "forecast --show locations",
	"icc", "icc --show outbreak", "icc --show epigro", "scores", "scores --pin noise=4", "calibration", "deaths", "deaths --show all",
	"priors", "priors --show qq", "tune --vary clean", "tune --vary clean --vary weekdays", "tune --show search --budget 2", "learn --lesson 7",
}

const quickly = " --set members=4 --from 2031-06-01 --to 2031-07-20"

func requireWithin(t *testing.T, text string, width, height int) {
	t.Helper()
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	require.LessOrEqual(t, len(lines), height, text)
	for _, line := range lines {
		require.LessOrEqual(t, ansi.StringWidth(line), width, text)
	}
}

func TestEveryPageFitsItsSizeInEveryGlyphs(t *testing.T) {
	for _, page := range pages {
		for i, size := range [][2]int{{80, 24}, {250, 70}, {20, 6}, {60, 18}} {
			glyphs := []string{"ascii", "blocks", "ascii", "braille"}[i]
			got := run(t, fmt.Sprintf("plot %s --size %dx%d --glyphs %s", page, size[0], size[1], glyphs)+quickly)
			requireWithin(t, got, size[0], size[1])
			require.NotRegexp(t, map[string]string{"ascii": `[^\n -~]`, "blocks": `[\x{2800}-\x{28ff}]`, "braille": `\x00`}[glyphs], got)
			require.True(t, size[0] < 80 || strings.Contains(got, "simulated"), got)
		}
	}
}

func TestEveryPageSavesAsAPictureAndAsNumbers(t *testing.T) {
	folder := t.TempDir()
	saved := func(page, extension string) string {
		path := filepath.Join(folder, "figure."+extension)
		run(t, "plot "+page+quickly+" --size 800x700 -o", path)
		return contentOf(t, path)
	}
	for _, page := range pages {
		assert.Contains(t, saved(page, "svg"), "Data: simulated", page)
		assert.Greater(t, len(records(t, saved(page, "csv"), ',')), 1, page)
	}
	size, err := png.DecodeConfig(strings.NewReader(saved("scores", "png")))
	require.NoError(t, err)
	assert.Equal(t, [2]int{800, 700}, [2]int{size.Width, size.Height})
	assert.True(t, strings.HasPrefix(saved("priors", "pdf"), "%PDF-"))
}

func TestTheNumbersBehindAFanAreTheForecast(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fan.csv")
	run(t, "plot forecast --location Fennick --date 2031-06-01 --scale weekly -o", path)
	forecast := records(t, run(t, "forecast --location Fennick --date 2031-06-01 --format csv"), ',')
	drawn := slices.DeleteFunc(records(t, contentOf(t, path), ','), func(r record) bool { return r["series"] != "median" })
	require.Len(t, drawn, 4)
	for _, point := range drawn {
		assert.True(t, slices.ContainsFunc(forecast, func(r record) bool {
			return r["target"] == "inc_case" && r["quantile_level"] == "0.5" && r["target_end_date"] == point["x"] && r["value"] == point["y"]
		}), "%v", point)
	}
}

func TestANameStaysTextEverywhere(t *testing.T) {
	const name = `=<script>&x`
	counts := "date,place,total_cases\n"
	for day := 1; day <= 28; day++ {
		counts += fmt.Sprintf("2020-03-%02d,%s\x1b,%d\n", day, name, day*day)
	}
	file, folder := fileWith(t, "odd.csv", counts), t.TempDir()
	for _, command := range []string{"forecast --format csv", "forecast --format hubverse", "data export"} {
		assert.NotRegexp(t, `(?m)(^|,)"?=`, run(t, command, file), command)
	}
	assert.Contains(t, run(t, "data show", file), name)
	run(t, "plot forecast", file, "-o", filepath.Join(folder, "odd.svg"))
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(contentOf(t, filepath.Join(folder, "odd.svg"))), &svg))
	assert.True(t, strings.HasPrefix(svg.Texts[0], name), svg.Texts)
}

// These pictures rest on no random numbers. After a change that is meant, look at them and run go test with -update.
func TestHandoutsLookAsTheyDid(t *testing.T) {
	for _, lesson := range []string{"1", "2", "8"} {
		t.Run(lesson, func(t *testing.T) { golden.RequireEqual(t, run(t, "plot learn --size 80x24 --lesson "+lesson)) })
	}
}
