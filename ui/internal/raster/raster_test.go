package raster_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
	"epicovda/ui/internal/raster"
)

var (
	black = color.NRGBA{A: 255}
	white = color.NRGBA{255, 255, 255, 255}
)

func newCanvas() *raster.Canvas { return raster.New(image.Pt(100, 100), black, 8, 256) }

// inked returns the area that is painted in white, and its centre.
func inked(c *raster.Canvas) (area float64, centre raster.Point) {
	c.Ink(white, 1)

	for y := range 100 {
		for x := range 100 {
			share := float64(c.Image.At(x, y).(color.NRGBA).R) / 255
			area += share
			centre.X += share * (float64(x) + 0.5)
			centre.Y += share * (float64(y) + 0.5)
		}
	}

	return area, raster.Point{X: centre.X / area, Y: centre.Y / area}
}

func TestALineHasTheAreaOfItsStripAndItsEnds(t *testing.T) {
	inside := rapid.Float64Range(10, 90)

	property.Check(t, func(t *rapid.T) {
		from := raster.Point{X: inside.Draw(t, "x"), Y: inside.Draw(t, "y")}
		to := raster.Point{X: inside.Draw(t, "to x"), Y: inside.Draw(t, "to y")}
		c := newCanvas()

		c.Line(from, to, 6)
		c.Line(to, from, 6) // an overlap adds nothing
		area, centre := inked(c)

		require.InEpsilon(t, 6*math.Hypot(to.X-from.X, to.Y-from.Y)+9*math.Pi, area, 0.04)
		require.InDelta(t, 0, math.Hypot(centre.X-(from.X+to.X)/2, centre.Y-(from.Y+to.Y)/2), 0.2)
	})
}

func TestShapesAreCutToTheClip(t *testing.T) {
	c := newCanvas()
	c.Clip = image.Rect(20, 0, 30, 50)

	c.Box(raster.Point{X: -1e7, Y: 47.5}, raster.Point{X: 1e7, Y: 1e7})
	c.Line(raster.Point{X: -1e7, Y: 10}, raster.Point{X: 1e7, Y: 10}, 2)
	c.Column(25, math.NaN(), 40)

	area, _ := inked(c)
	assert.InDelta(t, 10*2.5+10*2, area, 0.1)
}

func TestALayerMixesWithWhatLiesUnderIt(t *testing.T) {
	c := newCanvas()
	for _, ink := range []color.NRGBA{{R: 200, A: 255}, {B: 100, A: 255}} {
		c.Column(0, 0, 1)
		c.Ink(ink, 0.5)
	}

	assert.Equal(t, color.NRGBA{R: 50, B: 50, A: 255}, c.Image.At(0, 0))
}

func TestThePaletteKeepsItsLimit(t *testing.T) {
	c := raster.New(image.Pt(100, 1), black, 1, 16)
	for x := range 100 {
		c.Column(x, 0, 1)
		c.Ink(color.NRGBA{R: uint8(10 + 2*x), A: 255}, 1)
	}

	assert.Len(t, c.Image.Palette, 16)
	assert.Equal(t, color.NRGBA{R: 38, A: 255}, c.Image.At(99, 0), "the nearest of the first fifteen")
}

func TestDigitsAreCentredOnTheirHeight(t *testing.T) {
	c, font := newCanvas(), raster.NewFont(30)

	c.Text(font, raster.Point{X: 10, Y: 40}, "808")
	_, centre := inked(c)

	assert.InDelta(t, 3*0.556*30, font.Width("808"), 1.5, "a digit of Liberation Sans is 0.556 em wide")
	assert.InDelta(t, 10+font.Width("808")/2, centre.X, 1)
	assert.InDelta(t, 40, centre.Y, 1)
}
