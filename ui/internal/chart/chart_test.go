package chart

import (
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
	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
	"epicovda/ui/internal/figure"
)

func TestAnyPlotFillsExactlyItsCells(t *testing.T) {
	values := rapid.OneOf(rapid.Float64Range(-10, 1e4), rapid.SampledFrom([]float64{0, 1e15, 1e-12, math.NaN(), math.Inf(1)}))
	property.Check(t, func(t *rapid.T) {
		p := &figure.Plot{Title: "東京の長い長い名前 é", Y: figure.Axis{Label: "count", Log: rapid.Bool().Draw(t, "log"), Floating: rapid.Bool().Draw(t, "floating")}}
		for _, kind := range rapid.SliceOfN(rapid.IntRange(int(figure.Line), int(figure.Rule)), 0, 4).Draw(t, "kinds") {
			layer := figure.Layer{Kind: figure.Kind(kind), Name: "série", Glyph: '•'}
			for x, y := range rapid.SliceOfN(values, 1, 12).Draw(t, "values") {
				layer.AddRange(float64(x), y/2, y)
			}
			p.With(layer)
		}
		width, height := rapid.IntRange(1, 120).Draw(t, "width"), rapid.IntRange(1, 40).Draw(t, "height")
		style := Style{Profile: colorprofile.Profile(rapid.IntRange(1, 5).Draw(t, "profile")), Glyphs: Glyphs(rapid.IntRange(0, 2).Draw(t, "glyphs"))}
		lines := Draw(&figure.Page{Panels: [][]figure.Panel{figure.Row(p.Fit())}}, width, height, style).Lines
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
	drawing := Draw(&figure.Page{Panels: [][]figure.Panel{figure.Row(p.With(figure.Mark("here", figure.Blue, '◆', 40, 6)))}}, 60, 18, Style{})
	y := slices.IndexFunc(drawing.Lines, func(line string) bool { return strings.Contains(line, "◆") })
	x := slices.Index([]rune(drawing.Lines[y]), '◆')
	assert.Regexp(t, `^ 6 ┤`, drawing.Lines[y])
	assert.Equal(t, "40", drawing.Lines[16][x-1:x+1])
	assert.Equal(t, "here at 40.0: 6.00", drawing.ReadAt(x, y))
}

func TestAPDFGetsOutlinesForLettersBeyondASCII(t *testing.T) {
	face := plot.DefaultTextHandler.Cache().Lookup(lettering(10, figure.Plain).Font, 10)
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
