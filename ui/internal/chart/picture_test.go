package chart_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// pictureOf draws layers over axes from 0 to 1, without labels, in 40×10 cells above their legend.
func pictureOf(t *testing.T, layers ...figure.Layer) chart.Picture {
	for i := range layers {
		layers[i].Name = "a layer"
	}
	plot := &figure.Plot{X: figure.Axis{Max: 1}, Y: figure.Axis{Max: 1}, Bare: true, Layers: layers}
	page := figure.Page{Panels: [][]figure.Panel{figure.Row(plot)}}

	drawing := chart.DrawAround(&page, 40, 11, chart.Style{Profile: colorprofile.TrueColor}, 0)
	require.Len(t, drawing.Pictures, 1)

	return drawing.Pictures[0]
}

// painted returns the box around the pixels with at least so much blue, of 400×200 on black.
func painted(p chart.Picture, leastBlue uint8) (box image.Rectangle, pixels int) {
	img := p.Paint(chart.Pixels{Cell: image.Pt(10, 20), Background: &color.NRGBA{A: 255}, Colours: 256, Shades: 4})

	for i, index := range img.Pix {
		if img.Palette[index].(color.NRGBA).B >= leastBlue {
			at := image.Pt(i%img.Stride, i/img.Stride)
			box = box.Union(image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))})
			pixels++
		}
	}

	return box, pixels
}

const fullInk, anyInk = 200, 20

func bandBetween(low, high float64) figure.Layer {
	return figure.Layer{Kind: figure.OuterBand, Ink: figure.Blue, X: []float64{0.25, 0.75}, Low: []float64{low, low}, Y: []float64{high, high}}
}

func TestAPicturesBandLiesBetweenItsEdges(t *testing.T) {
	box, pixels := painted(pictureOf(t, bandBetween(0.5, 0.75)), anyInk)

	// The axes end half a dot, or 2.5 pixels, inside the picture.
	assert.InDelta(t, 2.5+195*0.25, box.Min.Y, 1)
	assert.InDelta(t, 2.5+195*0.5, box.Max.Y, 1)
	assert.InDelta(t, 100, box.Min.X, 2)
	assert.InDelta(t, 297, box.Max.X, 2)
	assert.Equal(t, box.Dx()*box.Dy(), pixels)
}

func TestAPictureMarksWhatIsCutOff(t *testing.T) {
	top, bottom := image.Rect(0, 0, 400, 8), image.Rect(0, 192, 400, 200)

	for name, c := range map[string]struct {
		layer figure.Layer
		at    image.Rectangle
	}{
		"a whole band":  {bandBetween(0, 1), image.Rectangle{}},
		"a high band":   {bandBetween(0.5, 2), top},
		"a low band":    {bandBetween(-1, 0.5), bottom},
		"a high point":  {figure.Mark("", figure.Blue, '•', 0.5, 1e300), top},
		"a low point":   {figure.Mark("", figure.Blue, '•', 0.5, -1), bottom},
		"no such point": {figure.Mark("", figure.Blue, '•', 0.5, math.NaN()), image.Rectangle{}},
	} {
		box, _ := painted(pictureOf(t, c.layer), fullInk)

		assert.Equal(t, c.at.Empty(), box.Empty(), name)
		assert.True(t, box.In(c.at), name)
	}
}

func TestAPicturesDashesHaveGapsAndANaNBreaksALine(t *testing.T) {
	ink := func(kind figure.Kind, xs ...float64) int {
		line := figure.Layer{Kind: kind, Ink: figure.Blue}
		for _, x := range xs {
			line.Add(x, 0.5)
		}
		_, pixels := painted(pictureOf(t, line), anyInk)

		return pixels
	}
	whole := float64(ink(figure.Line, -1e9, 1e9))

	assert.InDelta(t, 0.5, float64(ink(figure.Line, 0, 0.25, math.NaN(), 0.75, 1))/whole, 0.05)
	assert.InDelta(t, 0.6, float64(ink(figure.Dashed, -1e9, 1e9))/whole, 0.15)
}

func TestAFingerprintFollowsEveryValue(t *testing.T) {
	of := func(low float64) uint64 { return chart.Fingerprint([]chart.Picture{pictureOf(t, bandBetween(low, 1))}) }
	first, second := of(0.5), of(0.5)

	assert.Equal(t, first, second)
	assert.NotEqual(t, first, of(0.5000001))
}

func TestAFingerprintFollowsTheAxes(t *testing.T) {
	of := func(right, top float64) uint64 {
		plot := &figure.Plot{X: figure.Axis{Max: right}, Y: figure.Axis{Max: top}, Bare: true}
		page := figure.Page{Panels: [][]figure.Panel{figure.Row(plot.With(bandBetween(0.5, 1)))}}

		return chart.Fingerprint(chart.DrawAround(&page, 40, 10, chart.Style{}, 0).Pictures)
	}

	assert.NotEqual(t, of(1, 1), of(2, 1))
	assert.NotEqual(t, of(1, 1), of(1, 2))
}
