// Package raster paints smooth lines, marks and areas into an image with a palette, as terminals take them.
//
// It measures each pixel's distance from a shape, and visits only those near it. A general rasteriser sweeps
// the whole image for every layer, which takes longer than a key press may.
package raster

import (
	"image"
	"image/color"
	"math"
)

// Point is a position in pixels. A pixel's middle lies at a whole number and a half.
type Point struct{ X, Y float64 }

// Canvas is an image that is painted in layers. Shapes add to the current layer, and [Canvas.Ink] ends it.
type Canvas struct {
	Image *image.Paletted // colour 0 is the background
	Clip  image.Rectangle // shapes are cut to it

	shades     int
	maxColours int
	indexOf    map[color.NRGBA]uint8

	cover   []uint8 // how much of each pixel the layer covers, from 0 to shades
	touched []int32 // the pixels with any cover
}

// New returns a canvas of one colour. An edge has so many shades: 1 is hard, and more are smoother but take more bytes.
func New(size image.Point, background color.NRGBA, shades, maxColours int) *Canvas {
	bounds := image.Rectangle{Max: size}

	return &Canvas{
		Image:      image.NewPaletted(bounds, color.Palette{background}),
		Clip:       bounds,
		shades:     shades,
		maxColours: maxColours,
		indexOf:    map[color.NRGBA]uint8{background: 0},
		cover:      make([]uint8, size.X*size.Y),
	}
}

// Cover adds a share of a pixel to the layer. Shapes of one layer do not darken where they overlap.
func (c *Canvas) Cover(x, y int, share float64) {
	shade := uint8(min(max(share, 0), 1)*float64(c.shades) + 0.5)
	if shade == 0 || !(image.Point{x, y}).In(c.Clip) {
		return
	}

	i := y*c.Image.Stride + x
	if c.cover[i] == 0 {
		c.touched = append(c.touched, int32(i))
	}
	c.cover[i] = max(c.cover[i], shade)
}

// Ink paints the layer in a colour, at an opacity from 0 to 1, and starts another.
func (c *Canvas) Ink(ink color.NRGBA, opacity float64) {
	const paletteSize = 256

	// The colour that results from each shade over each colour, plus 1; 0 until it is needed.
	results := make([][paletteSize]uint16, c.shades+1)

	for _, i := range c.touched {
		shade, under := c.cover[i], c.Image.Pix[i]

		if results[shade][under] == 0 {
			mixed := mix(c.Image.Palette[under].(color.NRGBA), ink, opacity*float64(shade)/float64(c.shades))
			results[shade][under] = uint16(c.index(mixed, int(shade) == c.shades)) + 1
		}
		c.Image.Pix[i] = uint8(results[shade][under] - 1)
		c.cover[i] = 0
	}
	c.touched = c.touched[:0]
}

func mix(from, to color.NRGBA, share float64) color.NRGBA {
	channel := func(from, to uint8) uint8 { return uint8(float64(from) + share*(float64(to)-float64(from)) + 0.5) }

	return color.NRGBA{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B), A: math.MaxUint8}
}

// index returns a colour's place in the palette. Edges take a near colour where there is one,
// and may fill only half of the palette, so that there is room for the later layers' own colours.
func (c *Canvas) index(wanted color.NRGBA, isSolid bool) uint8 {
	const nearEnough = 3 * 10 * 10 // the squared distance of colours that look alike on an edge

	if i, found := c.indexOf[wanted]; found {
		return i
	}

	palette := c.Image.Palette
	nearest := palette.Index(wanted)
	isFull := len(palette) >= c.maxColours
	if !isSolid {
		isFull = 2*len(palette) >= c.maxColours || distance(palette[nearest].(color.NRGBA), wanted) <= nearEnough
	}
	if isFull {
		return uint8(nearest)
	}

	c.Image.Palette = append(c.Image.Palette, wanted)
	c.indexOf[wanted] = uint8(len(palette))

	return uint8(len(palette))
}

func distance(a, b color.NRGBA) int {
	red, green, blue := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)

	return red*red + green*green + blue*blue
}
