package chart

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
	"gonum.org/v1/plot/vg/vgimg"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
	"epicovda/ui/internal/figure"
)

func pageOf(p *figure.Plot) *figure.Page {
	return &figure.Page{Panels: [][]figure.Panel{figure.Row(p)}}
}

// anyPlot draws a plot of up to four layers of any kind, with awkward values and names.
func anyPlot(t *rapid.T) *figure.Plot {
	awkward := rapid.SampledFrom([]float64{0, 1e15, 1e-12, math.NaN(), math.Inf(1)})
	values := rapid.OneOf(rapid.Float64Range(-10, 1e4), awkward)
	kinds := rapid.IntRange(int(figure.Line), int(figure.Rule))

	p := &figure.Plot{
		Title: "東京の長い長い名前 é",
		Y: figure.Axis{
			Label:    "count",
			Log:      rapid.Bool().Draw(t, "log"),
			Floating: rapid.Bool().Draw(t, "floating"),
		},
	}
	for _, kind := range rapid.SliceOfN(kinds, 0, 4).Draw(t, "kinds") {
		layer := figure.Layer{Kind: figure.Kind(kind), Name: "série", Glyph: '•'}
		for x, y := range rapid.SliceOfN(values, 1, 12).Draw(t, "values") {
			layer.AddRange(float64(x), y/2, y)
		}
		p.With(layer)
	}
	return p.Fit()
}

func TestAnyPlotFillsExactlyItsCells(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		p := anyPlot(t)
		width := rapid.IntRange(1, 120).Draw(t, "width")
		height := rapid.IntRange(1, 40).Draw(t, "height")
		style := Style{
			Profile: colorprofile.Profile(rapid.IntRange(1, 5).Draw(t, "profile")),
			Glyphs:  Glyphs(rapid.IntRange(0, 2).Draw(t, "glyphs")),
		}

		lines := Draw(pageOf(p), width, height, style).Lines
		require.Len(t, lines, height)
		for _, line := range lines {
			require.Equal(t, width, ansi.StringWidth(line))
			require.NotRegexp(t, `NaN|Inf`, line)
			if style.Glyphs == ASCII {
				require.NotRegexp(t, `[^\x00-\x7f]`, line)
			}
		}
	})
}

func TestAPointLandsAtItsTicksAndIsReadBack(t *testing.T) {
	p := &figure.Plot{X: figure.Axis{Max: 100}, Y: figure.Axis{Max: 10}}
	p.With(figure.Mark("here", figure.Blue, '◆', 40, 6))
	drawing := Draw(pageOf(p), 60, 19, Style{})

	y := slices.IndexFunc(drawing.Lines, func(line string) bool { return strings.Contains(line, "◆") })
	x := slices.Index([]rune(drawing.Lines[y]), '◆')
	assert.Regexp(t, `^ 6 ┤`, drawing.Lines[y])
	assert.Equal(t, "40", drawing.Lines[17][x-1:x+1])
	assert.Equal(t, "here at 40.0: 6.00", drawing.ReadAt(x, y))
}

// bareLines draws one layer without axes, in 4 by 4 cells. A unit of x or y is one dot.
func bareLines(layer figure.Layer) []string {
	p := &figure.Plot{Bare: true, X: figure.Axis{Max: 7}, Y: figure.Axis{Max: 15}}
	return Draw(pageOf(p.With(layer)), 4, 4, Style{}).Lines
}

func TestEachKindOfLayerCoversItsCells(t *testing.T) {
	ends := []float64{0, 7}
	for name, c := range map[string]struct {
		layer figure.Layer
		want  []string
	}{
		"line on the lowest dots": {
			figure.Layer{Kind: figure.Line, X: ends, Y: []float64{0, 0}},
			[]string{"    ", "    ", "    ", "⣀⣀⣀⣀"},
		},
		"dashes on the highest dots": {
			figure.Layer{Kind: figure.Dashed, X: ends, Y: []float64{15, 15}},
			[]string{"⠉ ⠉ ", "    ", "    ", "    "},
		},
		"line cut at both edges": {
			figure.Layer{Kind: figure.Line, X: []float64{2, 2}, Y: []float64{-100, 100}},
			[]string{" ⡇  ", " ⡇  ", " ⡇  ", " ⡇  "},
		},
		"band over dots 4 to 11": {
			figure.Layer{Kind: figure.OuterBand, X: ends, Low: []float64{4, 4}, Y: []float64{11, 11}},
			[]string{"    ", "░░░░", "░░░░", "    "},
		},
		"bars of a half and a whole": {
			figure.Layer{Kind: figure.Bars, X: []float64{1.75, 5.25}, Y: []float64{7.5, 15}},
			[]string{"  ▒▒", "  ▒▒", "▒▒▒▒", "▒▒▒▒"},
		},
		"rule at dot 5": {
			figure.Layer{Kind: figure.Rule, X: []float64{5}},
			[]string{"  ┊ ", "  ┊ ", "  ┊ ", "  ┊ "},
		},
	} {
		assert.Equal(t, c.want, bareLines(c.layer), name)
	}
}

func TestAPointIsReadWithItsOuterBand(t *testing.T) {
	x := []float64{0, 10}
	p := &figure.Plot{Bare: true, X: figure.Axis{Max: 10}, Y: figure.Axis{Max: 10}}
	p.With(
		figure.Layer{Kind: figure.InnerBand, Name: "50%", X: x, Low: []float64{1, 4}, Y: []float64{3, 6}},
		figure.Layer{Kind: figure.OuterBand, Name: "95%", X: x, Low: []float64{0, 3}, Y: []float64{4, 9}},
		figure.Layer{Name: "median", X: x, Y: []float64{2, 5}},
	)

	assert.Equal(t, "median at 10.0: 5.00 (95%: 3.00 to 9.00)", Draw(pageOf(p), 40, 12, Style{}).ReadAt(39, 0))
}

func TestAHeatMapShowsEachValueInItsCell(t *testing.T) {
	heat := &figure.Heat{
		Rows:    []string{"a", "b"},
		Columns: []string{"x", "y"},
		Blocks:  []figure.HeatBlock{{Values: []float64{-9, -2.54, 3, math.NaN()}}},
		Scale:   figure.Scale{Min: -10, Max: 10, Diverging: true},
	}
	drawing := Draw(&figure.Page{Panels: [][]figure.Panel{{{Heat: heat}}}}, 40, 5, Style{})

	// The five patterns = - · + # change at -6, -2, 2 and 6. The cells are 10 wide, from column 3.
	assert.Regexp(t, `^ a =+-9[.0]*=+-+2\.5-+ +$`, drawing.Lines[1])
	assert.Regexp(t, `^ b \++3[.0]*\++ {27}$`, drawing.Lines[2])
	assert.Regexp(t, `^≤-10 =+-+·+ 0 ·+\++#+ ≥10 `, drawing.Lines[4])

	cell, found := drawing.CellAt(13, 1)
	assert.True(t, found)
	assert.Equal(t, figure.Cell{Row: 0, Column: 1}, cell)

	cell, found = drawing.CellAt(12, 2)
	assert.True(t, found)
	assert.Equal(t, figure.Cell{Row: 1, Column: 0}, cell)

	_, found = drawing.CellAt(23, 1)
	assert.False(t, found)
}

func TestAPenIsWrittenAsECMA48Says(t *testing.T) {
	for want, p := range map[string]pen{
		"\x1b[0;1;31m":         {fg: isIndexed | 1, bold: true},
		"\x1b[0;90;107m":       {fg: isIndexed | 8, bg: isIndexed | 15},
		"\x1b[0;38;5;16m":      {fg: isIndexed | 16},
		"\x1b[0;48;2;1;2;255m": {bg: isRGB | 0x0102ff},
	} {
		assert.Equal(t, want, string(p.appendTo(nil)))
	}
}

func TestAnImagePutsTheFirstRowOfAHeatMapOnTop(t *testing.T) {
	heat := &figure.Heat{
		Rows:    []string{"low", "high"},
		Columns: []string{"x"},
		Blocks:  []figure.HeatBlock{{Values: []float64{0, 1}}},
		Scale:   figure.Scale{Max: 1},
	}
	c := vgimg.New(400, 400)
	paintHeat(heat, draw.New(c))

	size := c.Image().Bounds().Size()
	assert.Equal(t, color.RGBA{0x44, 0x01, 0x54, 255}, c.Image().At(size.X/2, size.Y/4), "the start of viridis")
	assert.Equal(t, color.RGBA{0xfd, 0xe7, 0x25, 255}, c.Image().At(size.X/2, 3*size.Y/4), "its end")
}

func TestAPDFGetsOutlinesForLettersBeyondASCII(t *testing.T) {
	face := plot.DefaultTextHandler.Cache().Lookup(fontOf(10), 10)
	for text, want := range map[string]recorder.Action{"beta": new(recorder.FillString), "β": new(recorder.Fill)} {
		var record recorder.Canvas
		pdfCanvas{recordingCanvas{Canvas: &record}}.FillString(face, vg.Point{}, text)
		assert.IsType(t, want, record.Actions[0])
	}
}

type recordingCanvas struct {
	vg.Canvas
	io.WriterTo
}

func (recordingCanvas) Size() (x, y vg.Length) { return 100, 100 }
