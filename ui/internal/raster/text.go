package raster

import (
	"image"
	"math"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, _ := opentype.Parse(liberationsansregular.TTF) // it is part of the program

	return parsed
})

// Font is the typeface at a size. It is not for concurrent use.
type Font struct {
	face font.Face
	size float64
}

// NewFont returns the font with so many pixels to the em.
func NewFont(size float64) Font {
	const pointsPerInch = 72 // at which a point is a pixel

	face, _ := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: pointsPerInch}) // it cannot fail

	return Font{face: face, size: size}
}

// Width returns that of some text, in pixels.
func (f Font) Width(text string) float64 { return float64(font.MeasureString(f.face, text).Ceil()) }

// Text adds text from a point on, with the middle of its digits at that height.
func (c *Canvas) Text(f Font, at Point, text string) {
	const halfDigit = 0.35 // of an em

	dot := fixed.P(int(math.Round(at.X)), int(math.Round(at.Y+halfDigit*f.size)))
	for _, r := range text {
		bounds, mask, origin, advance, _ := f.face.Glyph(dot, r)
		dot.X += advance

		alpha, isAlpha := mask.(*image.Alpha)
		for y := 0; isAlpha && y < bounds.Dy(); y++ {
			for x := range bounds.Dx() {
				c.Cover(bounds.Min.X+x, bounds.Min.Y+y, float64(alpha.AlphaAt(origin.X+x, origin.Y+y).A)/math.MaxUint8)
			}
		}
	}
}
