package chart

import (
	"math"

	"github.com/charmbracelet/x/ansi"
	"github.com/lucasb-eyer/go-colorful"
)

// Of a terminal's 256 colours, the first 16 are the user's to choose. The others are the same everywhere.
const (
	firstFixedColour = 16
	paletteSize      = 256
)

// lab is a colour in CIELAB, where distance is about what the eye sees.
type lab struct{ l, a, b float64 }

func labOf(c colorful.Color) lab {
	l, a, b := c.Lab()
	return lab{l, a, b}
}

func (c lab) squaredDistance(other lab) float64 {
	dl, da, db := c.l-other.l, c.a-other.a, c.b-other.b
	return dl*dl + da*da + db*db
}

var fixedColours = func() (colours [paletteSize - firstFixedColour]lab) {
	for i := range colours {
		rgb, _ := colorful.MakeColor(ansi.IndexedColor(firstFixedColour + i)) // false only if transparent
		colours[i] = labOf(rgb)
	}
	return colours
}()

// nearestOf256 tries every fixed colour. ansi.Convert256 rounds each channel on its own,
// which turns greys purple and gives both bands of a fan one colour.
func nearestOf256(c colour) colour {
	rgb, _ := colorful.MakeColor(c.nrgba())
	wanted := labOf(rgb)

	nearest, least := 0, math.Inf(1)
	for i, candidate := range fixedColours {
		distance := wanted.squaredDistance(candidate)
		if distance < least {
			nearest, least = i, distance
		}
	}
	return isIndexed | colour(firstFixedColour+nearest)
}
