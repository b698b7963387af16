package chart

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/ui/internal/figure"
)

func reports(glyph rune, heights ...float64) figure.Layer {
	layer := figure.Layer{Kind: figure.Points, Glyph: glyph}
	for i, y := range heights {
		layer.Add(float64(2*i), y)
	}
	return layer
}

func TestReportsLieAtTheirDotsAndKeepTheirShape(t *testing.T) {
	assert.Equal(t, []string{"    ", "    ", "   ⣤", "⣤⠶⠛ "}, bareLines(reports('•', 0, 1.5, 2.5, 4.4)))
	assert.Equal(t, []string{"    ", "    ", "   ⡄", "⡄⠆⠃ "}, bareLines(reports('∘', 0, 1.5, 2.5, 4.4)))
}

func TestTheLegendShowsReportsAsThePlotDoes(t *testing.T) {
	known, later := figure.Mark("known", figure.Plain, '•', 1, 1), figure.Mark("later", figure.Plain, '∘', 5, 5)
	page := pageOf(tenByTen(known, later))

	for glyphs, want := range map[Glyphs]string{Braille: "⠶ known  ⠆ later", Blocks: "■ known  ∘ later", ASCII: `"*, known  o later`} {
		assert.Contains(t, Draw(page, 40, 12, Style{Glyphs: glyphs}).Lines[11], want)
	}
	assert.Contains(t, DrawAround(page, 40, 12, Style{}, 0).Lines[11], "• known  ∘ later")
}

func TestWhatIsCutOffGetsAnArrowhead(t *testing.T) {
	assert.Equal(t, []string{"▴ ⠛ ", "    ", "    ", " ▾ ⣤"}, bareLines(reports('•', 17, -2, 15, 0)))

	band := figure.Layer{Kind: figure.OuterBand, X: []float64{0, 7}, Low: []float64{8, 8}, Y: []float64{16, 16}}
	assert.Equal(t, []string{"▴░░▴", "░░░░", "    ", "    "}, bareLines(band))

	band.Y = []float64{15, 15}
	assert.Equal(t, "░░░░", bareLines(band)[0], "it only touches the edge")

	for height, isCut := range map[float64]bool{5: false, 50: true} {
		page := pageOf(tenByTen(figure.Mark("far", figure.Plain, '◆', 5, height)))
		assert.Equal(t, isCut, strings.Contains(Draw(page, 40, 12, Style{}).Lines[11], "▴ cut off"))
	}
}

// gapsBetween returns the different distances between neighbouring ticks.
func gapsBetween(axis []rune, tick rune) (gaps []int) {
	last := -1
	for i, r := range axis {
		if r != tick {
			continue
		}
		if last >= 0 {
			gaps = append(gaps, i-last)
		}
		last = i
	}
	return slices.Compact(gaps)
}

func TestTicksAreEvenlySpaced(t *testing.T) {
	start := float64(data.NewDate(2020, 3, 4))

	for height := 9; height <= 40; height++ {
		for _, top := range []float64{0.37, 7, 105, 2345, 7300, 99000} {
			for _, days := range []float64{40, 81, 140, 300} {
				width := 40 + 3*height
				p := &figure.Plot{X: figure.Axis{Dates: true, Min: start, Max: start + days}, Y: figure.Axis{Max: top}}
				lines := Draw(pageOf(p), width, height, Style{}).Lines
				screen := strings.Join(lines, "\n")

				xAxis := []rune(lines[height-2])
				var yAxis []rune
				for _, line := range lines {
					yAxis = append(yAxis, []rune(line)[slices.Index(xAxis, '└')])
				}

				require.Len(t, gapsBetween(yAxis, '┤'), 1, screen)
				require.Len(t, gapsBetween(xAxis, '┬'), 1, screen)
			}
		}
	}
}

func TestAReportOfATicksValueLiesInTheMiddleOfItsRow(t *testing.T) {
	for height := 9; height <= 30; height++ {
		checked := 0
		for value := 0; value <= 100; value++ {
			p := &figure.Plot{X: figure.Axis{Max: 10}, Y: figure.Axis{Max: 100}}
			p.With(figure.Mark("", figure.Plain, '•', 5, float64(value)))

			for _, line := range Draw(pageOf(p), 30, height, Style{}).Lines {
				if strings.HasPrefix(strings.TrimSpace(line), strconv.Itoa(value)+" ┤") {
					require.Contains(t, line, "⠶", "at a height of %d", height)
					checked++
				}
			}
		}
		require.GreaterOrEqual(t, checked, 2)
	}
}

func TestAFixedAxisIsNotWidened(t *testing.T) {
	p := tenByTen(figure.Mark("", figure.Plain, '◆', 10, 10))
	p.X.Fixed, p.Y.Fixed = true, true

	assert.True(t, strings.HasSuffix(Draw(pageOf(p), 57, 16, Style{}).Lines[0], "◆"))
}

func TestLinesOfOneColourCarryTheirTags(t *testing.T) {
	level := func(name string, ink figure.Ink, y float64) figure.Layer {
		return figure.Layer{Name: name, Ink: ink, X: []float64{0, 10}, Y: []float64{y, y}}
	}
	p := tenByTen(level("a", figure.Blue, 10), level("b", figure.Orange, 0), level("c", figure.Gold, 0))
	p.Bare = true

	for style, want := range map[Style][]string{
		{}:                                {"⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉", "⣀+=⣀⣀+=⣀⣀+=⣀⣀", "─ a  + b  = c"},
		{Glyphs: ASCII}:                   {"'''''''''''''", "_+=__+=__+=__", "- a  + b  = c"},
		{Profile: colorprofile.ANSI}:      {"⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉", "⣀+⣀⣀⣀+⣀⣀⣀+⣀⣀⣀", "─ a  ─ b  + c"}, // orange and gold are both yellow
		{Profile: colorprofile.TrueColor}: {"⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉", "⣀⣀⣀⣀⣀⣀⣀⣀⣀⣀⣀⣀⣀", "─ a  ─ b  ─ c"},
	} {
		lines := Draw(pageOf(p), 13, 9, style).Lines
		assert.Equal(t, want, []string{ansi.Strip(lines[0]), ansi.Strip(lines[7]), ansi.Strip(lines[8])}, "%+v", style)
	}
}

func TestAThickPlotHasHeavierLinesInCells(t *testing.T) {
	for kind, want := range map[figure.Kind]string{figure.Line: "⣤⣤⣤", figure.Stairs: "━━━"} {
		p := &figure.Plot{Bare: true, Thick: true, X: figure.Axis{Max: 7}, Y: figure.Axis{Max: 15}}
		p.With(figure.Layer{Kind: kind, X: []float64{0, 7}, Y: []float64{0, 0}})

		assert.Contains(t, Draw(pageOf(p), 4, 4, Style{}).Lines[3], want)
	}
}
