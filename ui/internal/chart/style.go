// Package chart draws figures, as terminal cells or as images.
package chart

import (
	"fmt"
	"image/color"
	"runtime"
	"strconv"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/figure"
)

// Glyphs is the set of characters that a terminal can show.
type Glyphs int

// The sets of glyphs, from the finest.
const (
	Braille Glyphs = iota
	Blocks
	ASCII
)

// ChooseGlyphs reads "braille", "blocks" or "ascii". For "auto" it picks ASCII
// in a locale that is not UTF-8, on the Linux console and on a dumb terminal.
func ChooseGlyphs(name string, getenv func(string) string) (Glyphs, error) {
	switch name {
	case "braille":
		return Braille, nil
	case "blocks":
		return Blocks, nil
	case "ascii":
		return ASCII, nil
	case "auto":
		if term := getenv("TERM"); term == "linux" || term == "dumb" || strings.HasPrefix(term, "vt") {
			return ASCII, nil
		}
		for _, variable := range []string{"LC_ALL", "LC_CTYPE", "LANG"} {
			if locale := strings.ToLower(getenv(variable)); strings.Contains(locale, "utf") {
				return Braille, nil
			} else if locale != "" {
				return ASCII, nil
			}
		}
		if runtime.GOOS == "windows" {
			return Braille, nil // it has no locale variables
		}
		return ASCII, nil
	}
	return 0, fmt.Errorf("--glyphs takes braille, blocks, ascii or auto, not %q", name)
}

// Style is what a terminal can show, and on which background.
type Style struct {
	Profile colorprofile.Profile
	Light   bool
	Glyphs  Glyphs
}

// paints tells whether areas are filled with colour. With 16 colours or none they get a pattern.
func (s Style) paints() bool { return s.Profile >= colorprofile.ANSI256 && s.Glyphs != ASCII }

// colour is 0 for the terminal's own, or an RGB value or a palette index, by its flag.
type colour uint32

const (
	isRGB     colour = 1 << 24
	isIndexed colour = 1 << 25
)

func (c colour) nrgba() color.NRGBA { return color.NRGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255} }

// mix returns the colour a share of the way from c to other.
func (c colour) mix(other colour, share float64) colour {
	mixed := isRGB
	for shift := 0; shift < 24; shift += 8 {
		mixed |= colour(float64(c>>shift&255)*(1-share)+float64(other>>shift&255)*share+0.5) << shift
	}
	return mixed
}

// inks are after Okabe and Ito's palette for colour-blind eyes, darkened for a light background.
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

func (s Style) rgb(ink figure.Ink) colour {
	if s.Light {
		return isRGB | inks[ink].light
	}
	return isRGB | inks[ink].dark
}

func (s Style) paper() colour {
	if s.Light {
		return 0xffffff
	}
	return 0x16161a
}

// fit returns the nearest colour that the terminal has.
func (s Style) fit(c colour) colour {
	if s.Profile == colorprofile.ANSI256 {
		return isIndexed | colour(ansi.Convert256(c.nrgba()))
	}
	return isRGB | c
}

func (s Style) ink(ink figure.Ink) colour {
	switch basic := inks[ink].basic; {
	case ink == figure.Plain || s.Profile < colorprofile.ANSI || (s.Profile == colorprofile.ANSI && basic == 0):
		return 0
	case s.Profile == colorprofile.ANSI && s.Light && ink == figure.Blue:
		return isIndexed | 4
	case s.Profile == colorprofile.ANSI:
		return isIndexed | basic
	}
	return s.fit(s.rgb(ink))
}

// wash returns the pale colour of a band.
func (s Style) wash(ink figure.Ink, kind figure.Kind) colour {
	if kind == figure.InnerBand {
		return s.fit(s.paper().mix(s.rgb(ink), 0.38))
	}
	return s.fit(s.paper().mix(s.rgb(ink), 0.17))
}

// heat returns the colour at a share of a scale: viridis, or blue to orange through a neutral middle.
func (s Style) heat(scale figure.Scale, share float64) colour {
	stops := []colour{0x440154, 0x414487, 0x2a788e, 0x22a884, 0x7ad151, 0xfde725}
	if scale.Diverging && s.Light {
		stops = []colour{0x08519c, 0x6baed6, 0xe8e8e8, 0xfdae6b, 0xb34700}
	} else if scale.Diverging {
		stops = []colour{0x7cc8f5, 0x2f7fb5, 0x3a3a42, 0xb87414, 0xffb84d}
	}
	at := share * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	return stops[i].mix(stops[i+1], at-float64(i))
}

// pen is how a run of characters looks.
type pen struct {
	fg, bg colour
	bold   bool
}

func appendColour(out []byte, c colour, base int64) []byte {
	switch number := func(n colour) { out = strconv.AppendInt(append(out, ';'), int64(n), 10) }; {
	case c&isRGB != 0:
		number(colour(base + 8))
		number(2)
		number(c >> 16 & 255)
		number(c >> 8 & 255)
		number(c & 255)
	case c == 0:
	case c&255 < 8:
		number(colour(base) + c&255)
	case c&255 < 16:
		number(colour(base) + 52 + c&255)
	default:
		number(colour(base + 8))
		number(5)
		number(c & 255)
	}
	return out
}

func (p pen) appendTo(out []byte) []byte {
	if out = append(out, "\x1b[0"...); p.bold {
		out = append(out, ";1"...)
	}
	return append(appendColour(appendColour(out, p.fg, 30), p.bg, 40), 'm')
}

// Paint returns text in an ink, in the terminal's glyphs.
func (s Style) Paint(ink figure.Ink, text string) string { return s.paint(pen{fg: s.ink(ink)}, text) }

// Bold is Paint in bold.
func (s Style) Bold(ink figure.Ink, text string) string {
	return s.paint(pen{fg: s.ink(ink), bold: s.Profile > colorprofile.NoTTY}, text)
}

func (s Style) paint(p pen, text string) string {
	if text = s.Spell(text); p == (pen{}) || text == "" {
		return text
	}
	return string(p.appendTo(nil)) + text + "\x1b[0m"
}

// imageColour returns an ink as gonum/plot takes it.
func (s Style) imageColour(ink figure.Ink) color.Color { return s.rgb(ink).nrgba() }
