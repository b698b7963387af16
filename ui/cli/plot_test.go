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

	"epicovda/model"
)

var pages = []string{
	"forecast",
	"forecast --scale cumulative --log --target deaths",
	"forecast --show dates",
	"forecast --show locations",
	"icc",
	"icc --show outbreak",
	"icc --show epigro",
	"scores",
	"scores --pin noise=4",
	"calibration",
	"deaths",
	"deaths --show all",
	"priors",
	"priors --show qq",
	"tune --vary clean",
	"tune --vary clean --vary weekdays",
	"tune --show search --budget 2",
	"learn --lesson 7",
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
	const notASCII, braille, null = `[^\n -~]`, `[\x{2800}-\x{28ff}]`, `\x00`

	for _, page := range pages {
		for _, c := range []struct {
			width, height     int
			glyphs, forbidden string
		}{
			{80, 24, "ascii", notASCII},
			{250, 70, "blocks", braille},
			{20, 6, "ascii", notASCII},
			{60, 18, "braille", null},
		} {
			got := run(t, fmt.Sprintf("plot %s --size %dx%d --glyphs %s", page, c.width, c.height, c.glyphs)+quickly)

			requireWithin(t, got, c.width, c.height)
			require.NotRegexp(t, c.forbidden, got)
			if c.width >= 80 {
				require.Contains(t, got, "simulated")
			}
		}
	}
}

func TestAWrongOptionOfAViewIsAWrongCall(t *testing.T) {
	for line, want := range map[string]string{
		"forecast --scale hourly":       "daily, weekly, cumulative",
		"icc --span 2031-06-01":         "FROM..UNTIL",
		"icc --span soon..":             "FROM..UNTIL",
		"calibration --show all":        "takes no --show",
		"scores --horizon 1,2":          "takes one --horizon",
		"priors --without Atlantis":     "Atlantis",
		"tune --stride 21":              "from 1 to 20",
		"tune --vary noise,noise":       "two different settings",
		"tune --show search --budget 0": "from 1 to 100000",
		"learn --control 9=1":           "N=VALUE",
		"learn --control 1=NaN":         "takes a number from",
	} {
		_, stderr, code := call("plot " + line + quickly)
		assert.Equal(t, 2, code, line)
		assert.Contains(t, stderr, want, line)
	}
}

func TestSpansAloneTurnToEpiGro(t *testing.T) {
	const span = " --span 2031-04-01..2031-05-20"

	assert.Equal(t, run(t, "plot icc --show epigro"+span), run(t, "plot icc"+span))
	assert.Equal(t, run(t, "plot icc"), run(t, "plot icc --show members"+span))
}

func TestAnOptionWithNoEffectOnThePageIsNotRead(t *testing.T) {
	for page, options := range map[string]string{
		"forecast":           " --span junk --lesson 99",
		"icc --show members": " --span junk",
		"tune --show runs":   " --score junk --horizon 9 --vary junk",
	} {
		assert.Equal(t, run(t, "plot "+page+quickly), run(t, "plot "+page+options+quickly), page)
	}
}

func TestHelpAndCompletionListAViewsOwnValues(t *testing.T) {
	assert.Contains(t, run(t, "plot --help"), "\n  icc       members, outbreak, epigro, seasons, weeks, why, weights\n")

	for line, want := range map[string]string{
		"plot deaths --show":  "here all",
		"plot tune --score":   "wis mae interval_score log_wis",
		"plot scores --score": "interval_score mae wis log_wis relative difference",
		"plot --scale":        "daily weekly cumulative",
	} {
		offered, _, _ := strings.Cut(run(t, "__complete "+line, ""), "\n:")
		assert.Equal(t, strings.Fields(want), strings.Fields(offered), line)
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

	drawn := records(t, contentOf(t, path), ',')
	drawn = slices.DeleteFunc(drawn, func(r record) bool { return r["series"] != "median" })
	require.Len(t, drawn, model.Horizons)

	for _, point := range drawn {
		assert.True(t, slices.ContainsFunc(forecast, func(r record) bool {
			isMedian := r["target"] == "inc_case" && r["quantile_level"] == "0.5"
			return isMedian && r["target_end_date"] == point["x"] && r["value"] == point["y"]
		}), "%v", point)
	}
}

func TestANameStaysTextEverywhere(t *testing.T) {
	const name = `=<script>&x`
	counts := "date,place,total_cases\n"
	for day := 1; day <= 28; day++ {
		counts += fmt.Sprintf("2020-03-%02d,%s\x1b,%d\n", day, name, day*day)
	}
	file := fileWith(t, "odd.csv", counts)

	for _, command := range []string{"forecast --format csv", "forecast --format hubverse", "data export"} {
		assert.NotRegexp(t, `(?m)(^|,)"?=`, run(t, command, file), command)
	}
	assert.Contains(t, run(t, "data show", file), name)

	picture := filepath.Join(t.TempDir(), "odd.svg")
	run(t, "plot forecast", file, "-o", picture)
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(contentOf(t, picture)), &svg))
	assert.True(t, strings.HasPrefix(svg.Texts[0], name), svg.Texts)
}

// These pictures rest on no random numbers. After a change that is meant, look at them and run go test with -update.
func TestHandoutsLookAsTheyDid(t *testing.T) {
	for _, lesson := range []string{"1", "2", "8"} {
		t.Run(lesson, func(t *testing.T) {
			golden.RequireEqual(t, run(t, "plot learn --size 80x24 --lesson "+lesson))
		})
	}
}
