package cli_test

import (
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// saved runs plot, and returns the file that it wrote and its notes.
func saved(t *testing.T, name, line string, more ...string) (content, stderr string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)

	_, stderr, code := call("plot "+line, append(more, "-o", path)...)
	require.Zero(t, code, stderr)
	return contentOf(t, path), stderr
}

func TestAPlainFigureHandsItsWordsToTheCaption(t *testing.T) {
	const page, warning = "forecast --set skip_last=2", "no report after"

	full, _ := saved(t, "full.svg", page)
	plain, stderr := saved(t, "plain.svg", page+" --plain --title", "Figure <1>")

	for _, words := range []string{"95% interval", warning, "Made with epicovda", "forecast of"} {
		assert.Contains(t, full, words)
		assert.NotContains(t, plain, words)
	}
	assert.Contains(t, plain, "Figure &lt;1&gt;")
	assert.Contains(t, plain, ">reported<", "the legend stays")
	assert.Regexp(t, "For the caption: .*"+warning, stderr)
	assert.Contains(t, stderr, "For the caption: Data: ")
}

// 127 by 76.2 mm are 5 by 3 inches: 360 by 216 points, or 3000 by 1800 pixels at 600 an inch, which are 23622 a metre.
func TestASizeInMillimetresIsTheSizeOfTheFile(t *testing.T) {
	const line = "forecast --plain --size 127x76.2mm"

	pdf, _ := saved(t, "a.pdf", line)
	assert.Contains(t, pdf, "/MediaBox [0 0 360.00 216.00]")

	svg, _ := saved(t, "a.svg", line)
	assert.Contains(t, svg, `width="360pt" height="216pt"`)

	file, _ := saved(t, "a.png", line)
	picture, err := png.Decode(strings.NewReader(file))
	require.NoError(t, err)
	assert.Equal(t, "(3000,1800)", picture.Bounds().Size().String())
	assert.Contains(t, file, "pHYs\x00\x00\x5c\x46\x00\x00\x5c\x46\x01")
}

func TestLimitsSetTheAxes(t *testing.T) {
	svg, stderr := saved(t, "a.svg", "forecast --x-limits 2031-06-01,2031-07-10 --y-limits 0,90000")
	assert.Contains(t, svg, "2031-06-01 to 2031-07-10")
	assert.Contains(t, svg, ">80k<")
	assert.NotContains(t, svg, "cut off")
	assert.NotContains(t, stderr, "beyond them")

	svg, stderr = saved(t, "a.svg", "forecast --x-limits 2030-01-01, --y-limits ,10")
	assert.Contains(t, svg, "cut off")
	assert.Contains(t, stderr, "beyond them the plot is empty")
}

func TestAFigureThatCannotBeMadeIsRefused(t *testing.T) {
	folder := t.TempDir()
	for line, want := range map[string]string{
		"a.pdf forecast --y-limits 5":            "one comma",
		"a.pdf forecast --y-limits 9,1":          "FROM must be below TO",
		"a.pdf forecast --y-limits 0,NaN":        "takes numbers",
		"a.pdf forecast --y-limits 0,10 --log":   "above 0",
		"a.pdf forecast --x-limits 1,2":          "takes dates",
		"a.pdf calibration --y-limits 0,0.5":     "percentages",
		"a.pdf tune --vary clean --x-limits 0,1": "which this figure lacks",
		"a.pdf forecast --size 85mm":             "85x60mm",
		"a.pdf forecast --size 9000x60mm":        "from 30 to 340 mm",
		"a.pdf forecast --size 40x30mm":          "do not fit",
		"a.csv forecast --y-limits 0,10":         "holds all its numbers",
		"a.txt forecast --size 85x60mm":          "takes cells",
	} {
		name, options, _ := strings.Cut(line, " ")
		path := filepath.Join(folder, name)

		_, stderr, code := call("plot "+options+quickly, "-o", path)
		assert.NotZero(t, code, line)
		assert.Contains(t, stderr, want, line)
		assert.NoFileExists(t, path, line)
	}
}

func TestLettersThatTheFontLacksAreNamed(t *testing.T) {
	const line = "forecast --title Łódź,Москва,東京"

	for _, name := range []string{"a.png", "a.pdf"} {
		_, stderr := saved(t, name, line)
		assert.Contains(t, stderr, `The font cannot set "東京"`)
	}

	svg, stderr := saved(t, "a.svg", line)
	assert.Contains(t, svg, "Łódź,Москва,東京")
	assert.NotContains(t, stderr, "font")
}

func TestTheSameCallWritesTheSameBytes(t *testing.T) {
	for _, name := range []string{"a.png", "a.svg", "a.pdf"} {
		first, _ := saved(t, name, "forecast")
		second, _ := saved(t, name, "forecast")
		assert.True(t, first == second, name)

		if name == "a.pdf" { // two calls may fall into one second
			assert.Contains(t, first, "/CreationDate (D:19700101000000)")
			assert.Contains(t, first, "/ModDate (D:19700101000000)")
		}
	}
}
