package chart

import (
	"math"

	"epicovda/ui/internal/figure"
)

// A tile's size in cells, with the space that follows it.
const (
	leastTileWidth = 4 // the cursor or a space, a code and a mark
	mostTileWidth  = 8
	mostTileHeight = 3 // the code, the value and a space

	colourBarLines = 1
)

// drawTiles draws a map above its colour bar, and returns the next y.
func (d *Drawing) drawTiles(c *canvas, t *figure.Tiles, b box) int {
	width := clamp(b.width/t.Columns, leastTileWidth, mostTileWidth)
	height := clamp((b.height-colourBarLines)/t.Rows, 1, mostTileHeight)

	// Where the rows do not fit, the map moves to keep the cursor in sight.
	shownRows := min(t.Rows, b.height)
	firstRow := 0
	if t.Cursor != figure.NoCursor {
		firstRow = scrollStart(t.Tiles[t.Cursor].Row, shownRows, t.Rows)
	}

	for i, tile := range t.Tiles {
		row := tile.Row - firstRow
		if row < 0 || row >= shownRows {
			continue
		}

		area := box{x: b.x + tile.Column*width, y: b.y + row*height, width: width, height: height}
		c.drawTile(tile, t.Scale, area, i == t.Cursor)
		d.spots = append(d.spots, spot{area, tile.Index})
	}

	y := b.y + shownRows*height
	if y < b.bottom() && c.fillsWithColour() {
		c.drawColourBar(t.Scale, b.x, y, b.width)
	} else if y < b.bottom() && height > 1 {
		c.write(b.x, y, b.width, t.Scale.Label, figure.Muted)
	}
	return min(y+colourBarLines, b.bottom())
}

// drawTile leaves the first column of its box to the cursor, and the last line of a tall one blank.
func (c *canvas) drawTile(tile figure.Tile, scale figure.Scale, b box, hasCursor bool) {
	if hasCursor {
		c.writeBold(b.x, b.y, 1, "›", figure.Plain)
	}
	b.x++
	b.width--
	b.height = min(b.height, mostTileHeight-1)

	p := pen{bold: hasCursor && c.hasBold()}
	if c.fillsWithColour() && !math.IsNaN(tile.Value) {
		share := scale.Share(tile.Value)
		p.fg = c.contrast(scale, share)
		for y := b.y; y < b.bottom(); y++ {
			for x := b.x; x < b.right(); x++ {
				c.shade(c.at(x, y), scale, share, upperHalf, true)
			}
		}
	}

	lines := []string{tile.Label + tile.Mark, tile.Text}
	for i, line := range lines[:b.height] {
		if Width(line) <= b.width { // half a number would be misread
			c.writeWith(b.x+(b.width-Width(line))/2, b.y+i, b.width, line, p)
		}
	}
}
