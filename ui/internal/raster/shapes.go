package raster

import "math"

// span returns the pixels from one position to another, within some limits. It is empty for a NaN.
func span(from, to float64, low, high int) (first, end int) {
	if !(from < float64(high) && to > float64(low)) {
		return 0, 0
	}

	return int(max(from, float64(low))), int(math.Ceil(min(to, float64(high))))
}

// Line adds a straight line with round ends. From a point to itself it is a disc.
func (c *Canvas) Line(from, to Point, width float64) {
	reach := width/2 + 0.5 // beyond this distance a pixel has no cover
	dx, dy := to.X-from.X, to.Y-from.Y
	squared := max(dx*dx+dy*dy, math.SmallestNonzeroFloat64)

	top, bottom := span(min(from.Y, to.Y)-reach, max(from.Y, to.Y)+reach, c.Clip.Min.Y, c.Clip.Max.Y)
	for y := top; y < bottom; y++ {
		down := float64(y) + 0.5 - from.Y

		// The part of the line that lies within reach of this row.
		start, stop := 0.0, 1.0
		if dy != 0 {
			start, stop = within01((down-reach)/dy), within01((down+reach)/dy)
		}
		a, b := from.X+start*dx, from.X+stop*dx

		left, right := span(min(a, b)-reach, max(a, b)+reach, c.Clip.Min.X, c.Clip.Max.X)
		for x := left; x < right; x++ {
			across := float64(x) + 0.5 - from.X
			along := within01((across*dx + down*dy) / squared)
			offX, offY := across-along*dx, down-along*dy

			c.Cover(x, y, reach-math.Sqrt(offX*offX+offY*offY))
		}
	}
}

func within01(x float64) float64 {
	switch {
	case x < 0:
		return 0
	case x > 1:
		return 1
	}

	return x
}

// Shape adds a mark of some radius. depth gives how far inside it an offset from its centre lies, in pixels.
func (c *Canvas) Shape(centre Point, radius float64, depth func(dx, dy float64) float64) {
	top, bottom := span(centre.Y-radius-1, centre.Y+radius+1, c.Clip.Min.Y, c.Clip.Max.Y)
	left, right := span(centre.X-radius-1, centre.X+radius+1, c.Clip.Min.X, c.Clip.Max.X)

	for y := top; y < bottom; y++ {
		for x := left; x < right; x++ {
			c.Cover(x, y, 0.5+depth(float64(x)+0.5-centre.X, float64(y)+0.5-centre.Y))
		}
	}
}

// Column adds one column of pixels, between two heights.
func (c *Canvas) Column(x int, top, bottom float64) {
	first, end := span(top, bottom, c.Clip.Min.Y, c.Clip.Max.Y)

	for y := first; y < end; y++ {
		c.Cover(x, y, min(float64(y+1), bottom)-max(float64(y), top))
	}
}

// Box adds a rectangle. Its sides lie between pixels.
func (c *Canvas) Box(topLeft, bottomRight Point) {
	left, right := span(math.Round(topLeft.X), math.Round(bottomRight.X), c.Clip.Min.X, c.Clip.Max.X)

	for x := left; x < right; x++ {
		c.Column(x, topLeft.Y, bottomRight.Y)
	}
}
