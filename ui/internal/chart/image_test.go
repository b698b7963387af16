package chart

import (
	"bytes"
	"compress/zlib"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"

	"epicovda/ui/internal/figure"
)

func imageOf(t *testing.T, p *figure.Plot, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, Save(pageOf(p), path, 0, 0))

	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return content
}

func tenByTen(layers ...figure.Layer) *figure.Plot {
	return &figure.Plot{X: figure.Axis{Max: 10}, Y: figure.Axis{Max: 10}, Layers: layers}
}

// Blue on paper is 0072b2: 114/255 = 0.447 of green and 178/255 = 0.698 of blue.
func TestABandInAPDFHasItsInkAndItsAlphaOnce(t *testing.T) {
	band := figure.Layer{Kind: figure.OuterBand, Ink: figure.Blue, X: []float64{0, 9}, Low: []float64{1, 1}, Y: []float64{5, 5}}
	pdf := imageOf(t, tenByTen(band), "a.pdf")

	_, firstStream, _ := bytes.Cut(pdf, []byte("stream\n"))
	reader, err := zlib.NewReader(bytes.NewReader(firstStream))
	require.NoError(t, err)
	page, err := io.ReadAll(reader)
	require.NoError(t, err)

	assert.Contains(t, string(page), "0.000 0.447 0.698 rg")
	assert.Contains(t, string(pdf), "/ca 0.157") // 40/255
}

func TestWhatIsCutOffIsFound(t *testing.T) {
	points := figure.Layer{Kind: figure.Points, X: []float64{1, 2, 3, 4, 11}, Y: []float64{10, 11, 0, -1, 11}}
	assert.Equal(t, []cut{{0.2, figure.Above}, {0.4, figure.Below}}, cutsOf(tenByTen(), &points, 0.25))

	// Its upper edge, 2.5x, passes 10 at x = 4.
	band := figure.Layer{Kind: figure.OuterBand, X: []float64{0, 10}, Low: []float64{0, 0}, Y: []float64{0, 25}}
	assert.Equal(t, []cut{{0.5, figure.Above}, {0.75, figure.Above}}, cutsOf(tenByTen(), &band, 0.25))
}

func TestALetterThatCannotBeSetBecomesABox(t *testing.T) {
	face := plot.DefaultTextHandler.Cache().Lookup(fontOf(10), 10)
	var record recorder.Canvas
	check := letterCheck{Canvas: &record}

	check.FillString(face, vg.Point{}, "ź東ж東א□")
	assert.Equal(t, "ź□ж□□□", record.Actions[0].(*recorder.FillString).String)
	assert.Equal(t, "東א", string(check.missing))
}

func TestAThickPlotHasHeavierLinesInAnImage(t *testing.T) {
	p := tenByTen(figure.Layer{X: []float64{0, 9}, Y: []float64{1, 5}})
	assert.Contains(t, string(imageOf(t, p, "a.svg")), "stroke-width:1.6")

	p.Thick = true
	assert.Contains(t, string(imageOf(t, p, "a.svg")), "stroke-width:2.72") // 1.7 times
}
