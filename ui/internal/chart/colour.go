package chart

import (
	"image/color"
	"strconv"
)

// colour is 0 for the terminal's own, or an RGB value or a palette index, by its flag.
type colour uint32

const (
	isRGB     colour = 1 << 24
	isIndexed colour = 1 << 25

	terminalsOwn colour = 0
)

func (c colour) nrgba() color.NRGBA {
	return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 255}
}

// mix returns the colour a share of the way from c to other.
func (c colour) mix(other colour, share float64) colour {
	channel := func(from, to uint8) colour {
		return colour(float64(from)*(1-share) + float64(to)*share + 0.5)
	}

	from, to := c.nrgba(), other.nrgba()
	return isRGB | channel(from.R, to.R)<<16 | channel(from.G, to.G)<<8 | channel(from.B, to.B)
}

// isLight tells whether black reads better than white on the colour.
func (c colour) isLight() bool {
	const middle = 1300 // of 2550

	rgb := c.nrgba()
	brightness := 3*int(rgb.R) + 6*int(rgb.G) + int(rgb.B) // the eye's weights, in tenths
	return brightness > middle
}

// The parameters of the escape sequence that sets a terminal's pen (SGR).
const (
	sgrBold       = 1
	sgrForeground = 30 // plus a colour of the basic eight
	sgrBackground = 40
	sgrExtended   = 8  // added to either: sgrRGB or sgrIndexed follows
	sgrBright     = 60 // added to either, for the second eight colours
	sgrRGB        = 2
	sgrIndexed    = 5

	basicColours = 8
	resetPen     = "\x1b[0m"
)

// pen is how a run of characters looks.
type pen struct {
	fg, bg colour
	bold   bool
}

// appendTo appends the escape sequence that switches from any pen to this one.
func (p pen) appendTo(out []byte) []byte {
	out = append(out, "\x1b[0"...)
	if p.bold {
		out = appendParameters(out, sgrBold)
	}
	out = appendColour(out, p.fg, sgrForeground)
	out = appendColour(out, p.bg, sgrBackground)
	return append(out, 'm')
}

// appendColour appends the shortest parameters that set the foreground or the background.
func appendColour(out []byte, c colour, ground int) []byte {
	index := int(uint8(c))
	switch {
	case c == terminalsOwn:
		return out
	case c&isRGB != 0:
		rgb := c.nrgba()
		return appendParameters(out, ground+sgrExtended, sgrRGB, int(rgb.R), int(rgb.G), int(rgb.B))
	case index < basicColours:
		return appendParameters(out, ground+index)
	case index < 2*basicColours:
		return appendParameters(out, ground+sgrBright+index-basicColours)
	default:
		return appendParameters(out, ground+sgrExtended, sgrIndexed, index)
	}
}

func appendParameters(out []byte, parameters ...int) []byte {
	for _, parameter := range parameters {
		out = append(out, ';')
		out = strconv.AppendInt(out, int64(parameter), 10)
	}
	return out
}
