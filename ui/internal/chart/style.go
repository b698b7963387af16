// Package chart draws figures, as terminal cells or as images.
package chart

import (
	"image/color"
	"math"

	"github.com/charmbracelet/colorprofile"

	"epicovda/ui/internal/figure"
)

// Style is what a terminal can show, and on which background.
type Style struct {
	Profile colorprofile.Profile
	Light   bool
	Glyphs  Glyphs
}

// inks are after Okabe and Ito's palette for colour-blind eyes, darkened for a light background.
// basic is an index among 16 colours, or 0 to keep the terminal's own.
var inks = map[figure.Ink]struct{ dark, light, basic colour }{
	figure.Plain:   {0xe4e4e4, 0x1e1e1e, 0},
	figure.Muted:   {0x9a9aa2, 0x66666e, 0},
	figure.Faint:   {0x5c5c66, 0xb0b0b8, 8},
	figure.Warning: {0xff8a65, 0xc2410c, 1},
	figure.Blue:    {0x56b4e9, 0x0072b2, 6},
	figure.Orange:  {0xe69f00, 0xb86e00, 3},
	figure.Green:   {0x2fc79a, 0x00805e, 2},
	figure.Purple:  {0xe08cc0, 0xa8457e, 5},
	figure.Gold:    {0xf0e442, 0x7a5c00, 3},
}

const (
	black     colour = 0x000000
	white     colour = 0xffffff
	darkPaper colour = 0x16161a // a typical dark background

	// basicDarkBlue replaces cyan, the basic colour of Blue, which is too pale on a light background.
	basicDarkBlue colour = 4
)

// The share of ink in a band's colour, low enough for lines to show on it.
const (
	outerBandStrength = 0.17
	innerBandStrength = 0.38
)

// The scales of heat maps, as evenly spaced stops. The diverging ones go from blue
// to orange through a middle that is close to the background.
var (
	viridis          = []colour{0x440154, 0x414487, 0x2a788e, 0x22a884, 0x7ad151, 0xfde725}
	divergingOnLight = []colour{0x08519c, 0x6baed6, 0xe8e8e8, 0xfdae6b, 0xb34700}
	divergingOnDark  = []colour{0x7cc8f5, 0x2f7fb5, 0x3a3a42, 0xb87414, 0xffb84d}
)

// viridisOf256 gets lighter at each step. The nearest colours to viridis do not, so a low score would look higher.
var viridisOf256 = []colour{53, 54, 24, 30, 36, 71, 77, 149, 184, 226}

// fillsWithColour tells whether areas are filled with colour. With 16 colours or none they get a pattern.
func (s Style) fillsWithColour() bool { return s.Profile >= colorprofile.ANSI256 && s.Glyphs != ASCII }

func (s Style) hasBold() bool { return s.Profile > colorprofile.NoTTY }

// rgb returns an ink's exact colour on the background.
func (s Style) rgb(ink figure.Ink) colour {
	if s.Light {
		return isRGB | inks[ink].light
	}
	return isRGB | inks[ink].dark
}

// paper returns the colour that the background is taken to have.
func (s Style) paper() colour {
	if s.Light {
		return white
	}
	return darkPaper
}

// nearest returns the nearest colour that a terminal of 256 or more has.
func (s Style) nearest(c colour) colour {
	if s.Profile == colorprofile.ANSI256 {
		return nearestOf256(c)
	}
	return isRGB | c
}

// ink returns an ink's colour on the terminal.
func (s Style) ink(ink figure.Ink) colour {
	switch {
	case ink == figure.Plain || s.Profile < colorprofile.ANSI:
		return terminalsOwn
	case s.Profile > colorprofile.ANSI:
		return s.nearest(s.rgb(ink))
	case inks[ink].basic == 0:
		return terminalsOwn
	case s.Light && ink == figure.Blue:
		return isIndexed | basicDarkBlue
	default:
		return isIndexed | inks[ink].basic
	}
}

// tint returns the background with a share of an ink mixed in.
func (s Style) tint(ink figure.Ink, strength float64) colour {
	return s.nearest(s.paper().mix(s.rgb(ink), strength))
}

// wash returns the pale colour of a band.
func (s Style) wash(ink figure.Ink, kind figure.Kind) colour {
	if kind == figure.InnerBand {
		return s.tint(ink, innerBandStrength)
	}
	return s.tint(ink, outerBandStrength)
}

// heat returns the colour at a share, from 0 to 1, of a scale.
func (s Style) heat(scale figure.Scale, share float64) colour {
	stops := viridis
	switch {
	case scale.Diverging && s.Light:
		stops = divergingOnLight
	case scale.Diverging:
		stops = divergingOnDark
	}

	position := share * float64(len(stops)-1)
	below := min(int(position), len(stops)-2)
	return stops[below].mix(stops[below+1], position-float64(below))
}

// heatOnTerminal is heat in the colours that the terminal has.
func (s Style) heatOnTerminal(scale figure.Scale, share float64) colour {
	if s.Profile == colorprofile.ANSI256 && !scale.Diverging {
		step := min(int(share*float64(len(viridisOf256))), len(viridisOf256)-1)
		return isIndexed | viridisOf256[step]
	}
	return s.nearest(s.heat(scale, math.Round(share*heatColourSteps)/heatColourSteps))
}

// Paint returns text in an ink, in the terminal's glyphs.
func (s Style) Paint(ink figure.Ink, text string) string {
	return s.paint(pen{fg: s.ink(ink)}, text)
}

// Bold is Paint in bold.
func (s Style) Bold(ink figure.Ink, text string) string {
	return s.paint(pen{fg: s.ink(ink), bold: s.hasBold()}, text)
}

func (s Style) paint(p pen, text string) string {
	text = s.Spell(text)
	if p == (pen{}) || text == "" {
		return text
	}
	return string(p.appendTo(nil)) + text + resetPen
}

// imageColour returns an ink as gonum/plot takes it.
func (s Style) imageColour(ink figure.Ink) color.Color { return s.rgb(ink).nrgba() }
