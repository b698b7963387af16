package chart

import (
	"image"
	"slices"

	"epicovda/ui/internal/figure"
)

// tags are strung along lines that the terminal would show in one colour, and stand for them in the legend.
// The first such line has none. No point or band is drawn with these characters, even in ASCII.
var tags = []rune{0, '+', '=', '@', '&', '$', '!'}

// tagSpacing is the cells from one tag to the next: few enough to follow a line where it crosses another.
const tagSpacing = 4

// lineLook is what tells lines apart where there is colour.
type lineLook struct {
	ink      figure.Ink
	isDashed bool
}

func lookOf(l *figure.Layer) lineLook { return lineLook{ink: l.Ink, isDashed: l.Kind == figure.Dashed} }

func isLine(l *figure.Layer) bool {
	return l.Kind == figure.Line || l.Kind == figure.Dashed || l.Kind == figure.Stairs
}

// chooseTags returns an index into tags for each look of the lines in a legend.
func (s Style) chooseTags(legend []*figure.Layer) map[lineLook]int {
	chosen := map[lineLook]int{}
	for _, l := range legend {
		look := lookOf(l)
		_, isChosen := chosen[look]
		if !isLine(l) || isChosen {
			continue
		}

		alike := 0
		for other := range chosen {
			if other.isDashed == look.isDashed && s.ink(other.ink) == s.ink(look.ink) {
				alike++
			}
		}
		chosen[look] = alike % len(tags)
	}
	return chosen
}

// tagOf returns a line's tag, or 0. A picture has colours enough to need none.
func (c *canvas) tagOf(l *figure.Layer) rune {
	if len(c.pictures) > 0 {
		return 0
	}
	return tags[c.tagIndexes[lookOf(l)]]
}

// trail is the cells that a line goes through, in order.
type trail []image.Point

func (t *trail) add(column, row int) {
	here := image.Pt(column, row)
	if !slices.Contains((*t)[max(len(*t)-tagSpacing, 0):], here) {
		*t = append(*t, here)
	}
}

// drawTags starts each line's tags at another cell, so that lines that coincide all show.
func (c *canvas) drawTags(a *plotArea, l *figure.Layer, cells trail) {
	tag := c.tagOf(l)
	if tag == 0 || len(cells) == 0 {
		return
	}

	spacing := tagSpacing
	isManyCurves := len(cells) > 2*a.width
	if isManyCurves {
		spacing *= 2 // or the tags would hide them
	}

	first := min(c.tagIndexes[lookOf(l)]%tagSpacing, len(cells)-1)
	for i := first; i < len(cells); i += spacing {
		c.put(cells[i].X, cells[i].Y, tag, c.ink(l.Ink))
	}
}
