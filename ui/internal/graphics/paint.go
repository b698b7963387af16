package graphics

import (
	"cmp"
	"image"

	"epicovda/ui/internal/chart"
)

// mostBytes is what the pictures of one page may take. With its text that is under 150 KB, or 0.12 s at 10 Mbit/s.
const mostBytes = 140_000

// usualCell stands in where the terminal does not tell. The kitty protocol then scales the picture to fit.
var usualCell = image.Pt(10, 20)

// tile is a picture, or part of one, in a terminal's protocol.
type tile struct {
	at   image.Point // its first cell, on the drawing
	code []byte
}

// The shades of an edge. Each step down takes about a third fewer bytes.
const (
	smooth = 4
	rough  = 2
	hard   = 1
)

// encode paints pictures as smoothly as the limit of bytes allows. Kitty's are numbered from an id, unless that is 0.
func (t Terminal) encode(mode Mode, pictures []chart.Picture, firstID int) []tile {
	const (
		paletteSize = 256
		fewColours  = 64 // with fewer, edges would use them up
	)

	on := chart.Pixels{Cell: cmp.Or(t.Cell, usualCell), Background: t.Background, Colours: paletteSize, Shades: smooth}
	if mode == Sixel && t.Colours > 0 {
		on.Colours = min(t.Colours, paletteSize)
	}
	if on.Colours < fewColours {
		on.Shades = hard
	}

	for {
		tiles := tilesOf(mode, pictures, on, firstID)
		size := sizeOf(tiles)

		switch {
		case size <= mostBytes || on.Shades == hard:
			return tiles
		case on.Shades == smooth && 2*size <= 3*mostBytes:
			on.Shades = rough
		default:
			on.Shades = hard
		}
	}
}

func tilesOf(mode Mode, pictures []chart.Picture, on chart.Pixels, id int) (tiles []tile) {
	for _, p := range pictures {
		img := p.Paint(on)
		if mode == Sixel {
			tiles = append(tiles, sixelTiles(img, p.Cells.Min, on.Cell)...)
			continue
		}

		tiles = append(tiles, tile{p.Cells.Min, appendKitty(nil, img, p.Cells.Size(), id)})
		if id != 0 {
			id++
		}
	}

	return tiles
}

func sizeOf(tiles []tile) (size int) {
	for _, t := range tiles {
		size += len(t.code)
	}

	return size
}

// sixelTiles cuts a picture along its cells, since xterm shows only so many pixels of one.
func sixelTiles(img *image.Paletted, at, cell image.Point) (tiles []tile) {
	const mostPixels = 1000

	step := image.Pt(mostPixels/cell.X, mostPixels/cell.Y)
	for row := 0; row*cell.Y < img.Rect.Dy(); row += step.Y {
		for column := 0; column*cell.X < img.Rect.Dx(); column += step.X {
			part := image.Rect(column*cell.X, row*cell.Y, (column+step.X)*cell.X, (row+step.Y)*cell.Y)
			code := appendSixel(nil, img.SubImage(part).(*image.Paletted))

			tiles = append(tiles, tile{at.Add(image.Pt(column, row)), code})
		}
	}

	return tiles
}
