package chart

import (
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/figure"
)

// The lowest row holds the heights 0 to 3, and the next starts at 4.
func TestWithoutBrailleReportsLieOnThirdsOfARow(t *testing.T) {
	for _, c := range []struct {
		glyphs Glyphs
		glyph  rune
		want   []string
	}{
		{Blocks, '•', []string{"   ▄", "▄■▀ "}},
		{Blocks, '∘', []string{"   ₒ", "ₒ∘° "}},
		{ASCII, '•', []string{"   ,", `,*" `}},
	} {
		p := &figure.Plot{Bare: true, X: figure.Axis{Max: 7}, Y: figure.Axis{Max: 15}}
		p.With(reports(c.glyph, 0, 1.5, 3, 4))
		assert.Equal(t, c.want, Draw(pageOf(p), 4, 4, Style{Glyphs: c.glyphs}).Lines[2:])
	}
}

func TestAReportBesideABandsEdgeIsNotDrawnOnTheBand(t *testing.T) {
	style := Style{Profile: colorprofile.TrueColor}
	isOnBand := func(low, high, report float64) bool {
		p := &figure.Plot{Bare: true, X: figure.Axis{Max: 3}, Y: figure.Axis{Max: 3}}
		band := figure.Layer{Kind: figure.OuterBand, X: []float64{0, 3}, Low: []float64{low, low}, Y: []float64{high, high}}
		p.With(band, reports('•', report, report))
		return strings.Contains(Draw(pageOf(p), 2, 1, style).Lines[0], "48;2;") // sets a background
	}

	assert.True(t, isOnBand(0, 1, 0.5))
	assert.False(t, isOnBand(0, 1, 2.5))
	assert.True(t, isOnBand(2, 3, 2.5))
	assert.False(t, isOnBand(2, 3, 0.5))
}

func TestAMarkerOnALineLiesAtItsDots(t *testing.T) {
	// A unit is one dot, and the line runs along the second dot from the top of the lower row.
	p := &figure.Plot{Bare: true, X: figure.Axis{Max: 7}, Y: figure.Axis{Max: 7}}
	p.With(
		figure.Layer{Ink: figure.Blue, X: []float64{0, 7}, Y: []float64{2, 2}},
		figure.Mark("", figure.Orange, '◆', 3, 2),
	)

	style := Style{Profile: colorprofile.TrueColor}
	line := Draw(pageOf(p), 4, 2, style).Lines[1]
	assert.Equal(t, "⠒⠺⠒⠒", ansi.Strip(line))
	assert.Contains(t, line, strings.TrimSuffix(style.Paint(figure.Orange, "⠺⠒"), resetPen))

	assert.Equal(t, "⠒◆⠒⠒", Draw(pageOf(p), 4, 2, Style{}).Lines[1], "without colour, dots would not be seen")
}

func TestALineShowsBetweenSteepDashes(t *testing.T) {
	x, y := []float64{0, 0}, []float64{0, 15}
	p := &figure.Plot{Bare: true, X: figure.Axis{Max: 7}, Y: figure.Axis{Max: 15}}
	p.With(figure.Layer{Ink: figure.Orange, X: x, Y: y}, figure.Layer{Kind: figure.Dashed, Ink: figure.Blue, X: x, Y: y})

	style := Style{Profile: colorprofile.TrueColor}
	lines := Draw(pageOf(p), 4, 4, style).Lines
	for row, ink := range []figure.Ink{figure.Blue, figure.Orange, figure.Blue, figure.Orange} {
		assert.Contains(t, lines[row], strings.TrimSuffix(style.Paint(ink, "⡇"), resetPen))
	}
}

func TestStairsReachTheMarkerAtASharpTurn(t *testing.T) {
	for width := 8; width <= 40; width++ {
		p := &figure.Plot{Bare: true, X: figure.Axis{Max: 6}, Y: figure.Axis{Max: 10}}
		p.With(figure.Layer{Kind: figure.Stairs, X: []float64{0, 1, 2, 3, 6}, Y: []float64{10, 10, 0, 10, 10}})
		bare := Draw(pageOf(p), width, 20, Style{})

		p.With(figure.Mark("", figure.Plain, '◆', 2, 0))
		column := slices.Index([]rune(Draw(pageOf(p), width, 20, Style{}).Lines[19]), '◆')
		require.NotEqual(t, ' ', []rune(bare.Lines[19])[column], textOfDrawing(bare))
	}
}
