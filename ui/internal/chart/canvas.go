package chart

import (
	"unicode/utf8"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

// cell is one character place. A glyph hides the dots, and those hide the pattern.
type cell struct {
	glyph   rune
	pattern rune
	fg      colour
	halves  [2]colour // behind the upper and the lower half
	dots    uint8     // 2 by 4, in the order of braille
	bold    bool
}

// covered marks the cell under the right half of a wide character.
const covered = -1

type canvas struct {
	Style
	width, height int
	cells         []cell
	outside       cell
}

type box struct{ x, y, width, height int }

func (b box) holds(x, y int) bool { return x >= b.x && x < b.x+b.width && y >= b.y && y < b.y+b.height }

func newCanvas(width, height int, style Style) *canvas {
	return &canvas{Style: style, width: width, height: height, cells: make([]cell, width*height)}
}

// at returns a cell, or one that is never shown for a place off the canvas.
func (c *canvas) at(x, y int) *cell {
	if x < 0 || x >= c.width || y < 0 || y >= c.height {
		return &c.outside
	}
	return &c.cells[y*c.width+x]
}

func (c *canvas) put(x, y int, glyph rune, fg colour) {
	here := c.at(x, y)
	here.glyph, here.fg = glyph, fg
}

// Width returns how many cells text takes.
func Width(text string) int {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf || text[i] < ' ' {
			return ansi.StringWidth(text)
		}
	}
	return len(text)
}

// write puts text in at most room cells, ending in … if it is cut, and returns where it ends.
func (c *canvas) write(x, y, room int, text string, ink figure.Ink, bold bool) int {
	text, fg := c.Spell(safe.Text(text)), c.ink(ink)
	if room = min(room, c.width-x); Width(text) > room {
		text = ansi.Truncate(text, room, c.Spell("…"))
	}
	for _, r := range text {
		width := 1
		if r >= utf8.RuneSelf {
			width = ansi.StringWidth(string(r))
		}
		if width == 0 || x+width > c.width {
			continue
		}
		c.put(x, y, r, fg)
		if c.at(x, y).bold = bold && c.Profile > colorprofile.NoTTY; width == 2 {
			c.put(x+1, y, covered, fg)
		}
		x += width
	}
	return x
}

var dotBits = [4][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// dot sets one of a cell's 2 by 4 dots. A cell has one colour, so another colour starts it afresh.
func (c *canvas) dot(x, y int, fg colour) {
	here := c.at(x>>1, y>>2)
	if here.fg != fg {
		here.dots = 0
	}
	here.glyph, here.fg, here.dots = 0, fg, here.dots|dotBits[y&3][x&1]
}

func (c *canvas) dotGlyph(dots uint8) rune {
	const upper, lower, top, bottom = 0x1b, 0xe4, 0x09, 0xc0
	switch {
	case c.Glyphs == Braille:
		return 0x2800 + rune(dots)
	case c.Glyphs == Blocks && dots&lower == 0:
		return '▀'
	case c.Glyphs == Blocks && dots&upper == 0:
		return '▄'
	case c.Glyphs == Blocks:
		return '█'
	case dots&top != 0 && dots&bottom != 0:
		return '|'
	case dots&top != 0:
		return '\''
	case dots&bottom != 0:
		return '_'
	}
	return '-'
}

func (c *canvas) look(here *cell) (rune, pen) {
	upper, lower := here.halves[0], here.halves[1]
	p := pen{here.fg, lower, here.bold}
	if lower == 0 {
		p.bg = upper
	}
	switch {
	case here.glyph != 0:
		return here.glyph, p
	case here.dots != 0:
		return c.dotGlyph(here.dots), p
	case here.pattern != 0:
		return here.pattern, p
	case upper == lower:
		return ' ', pen{bg: upper}
	case upper == 0:
		return '▄', pen{fg: lower}
	}
	return '▀', pen{fg: upper, bg: lower}
}

// lines returns the canvas as text, each line exactly as wide as the canvas.
func (c *canvas) lines() []string {
	lines, out := make([]string, c.height), make([]byte, 0, 16*c.width)
	for y := range lines {
		var current pen
		out = out[:0]
		for x := range c.width {
			glyph, p := c.look(&c.cells[y*c.width+x])
			if glyph == covered {
				continue
			}
			if p != current && (glyph != ' ' || p.bg != current.bg) {
				out, current = p.appendTo(out), p
			}
			if c.Glyphs == ASCII {
				glyph = toASCII(glyph)
			}
			out = utf8.AppendRune(out, glyph)
		}
		if current != (pen{}) {
			out = append(out, "\x1b[0m"...)
		}
		lines[y] = string(out)
	}
	return lines
}
