package graphics

import (
	"cmp"
	"image"

	"epicovda/ui/internal/chart"
)

// mostBytes is what the pictures of one page may take. On a link of 10 Mbit/s that is an eighth of a second.
const mostBytes = 150_000

// usualCell stands in where the terminal does not tell. The kitty protocol then scales the picture to fit.
var usualCell = image.Pt(10, 20)

// tile is a picture, or part of one, in a terminal's protocol.
type tile struct {
	at   image.Point // its first cell, on the drawing
	code []byte
}

// encode paints pictures as smoothly as the limit of bytes allows. Kitty's are numbered from an id, unless that is 0.
func (t Terminal) encode(mode Mode, pictures []chart.Picture, firstID int) (tiles []tile) {
	const paletteSize = 256

	on := chart.Pixels{Cell: cmp.Or(t.Cell, usualCell), Background: t.Background, Colours: paletteSize}
	if mode == Sixel && t.Colours > 0 {
		on.Colours = min(t.Colours, paletteSize)
	}

	for _, on.Shades = range shadesFor(on.Colours) {
		tiles = nil
		for i, p := range pictures {
			img := p.Paint(on)

			switch {
			case mode == Sixel:
				tiles = append(tiles, sixelTiles(img, p.Cells.Min, on.Cell)...)
			case firstID == 0:
				tiles = append(tiles, tile{p.Cells.Min, appendKitty(nil, img, p.Cells.Size(), 0)})
			default:
				tiles = append(tiles, tile{p.Cells.Min, appendKitty(nil, img, p.Cells.Size(), firstID+i)})
			}
		}

		if sizeOf(tiles) <= mostBytes {
			break
		}
	}

	return tiles
}

// shadesFor lists the shades of an edge to try, from smooth to hard.
func shadesFor(colours int) []int {
	const fewColours = 64 // with fewer, edges would use them up

	if colours < fewColours {
		return []int{1}
	}

	return []int{4, 2, 1}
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
