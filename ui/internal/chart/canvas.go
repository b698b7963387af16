package chart

import (
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

// A cell divides into the dots of a braille character for lines, and into two halves for areas.
const (
	dotsAcross = 2
	dotsDown   = 4

	middleDotDown = (dotsDown - 1) / 2.0 // the middle of a cell, from its top dot

	halvesPerCell = 2
	dotsPerHalf   = dotsDown / halvesPerCell

	upperHalf = 0
	lowerHalf = 1
)

// dotBits gives each dot, by row and column, its bit in a braille character.
var dotBits = [dotsDown][dotsAcross]uint8{
	{0x01, 0x08},
	{0x02, 0x10},
	{0x04, 0x20},
	{0x40, 0x80},
}

const (
	blankBraille = '\u2800'

	// Sums of dotBits.
	upperDots  = 0x1b
	lowerDots  = 0xe4
	topDots    = 0x09
	bottomDots = 0xc0
)

// cell is one character place. A glyph hides the dots, and those hide the pattern.
type cell struct {
	glyph   rune
	pattern rune
	fg      colour
	halves  [halvesPerCell]colour // the background
	dots    uint8                 // a sum of dotBits
	mark    rune                  // the glyph of the points that the dots show, or 0
	bold    bool
}

// Glyphs that stand for no character.
const (
	covered = -1 // the cell under the right half of a wide character
	blank   = -2 // a space under a picture, which keeps its pen
)

// canvas is a grid of cells, with x to the right and y downward.
type canvas struct {
	Style
	width, height int
	cells         []cell // row by row
	outside       cell   // takes what is drawn off the canvas

	tagIndexes map[lineLook]int // into tags
	cutMark    rune             // the last arrowhead drawn, or 0

	leavesBlanks bool // for pictures of the plots
	edition      int
	pictures     []Picture
}

// box is a rectangle of cells.
type box struct{ x, y, width, height int }

// right and bottom return the first column and the first row beyond the box.
func (b box) right() int  { return b.x + b.width }
func (b box) bottom() int { return b.y + b.height }

func (b box) holds(x, y int) bool { return x >= b.x && x < b.right() && y >= b.y && y < b.bottom() }

// dropTopLine gives up the box's first line.
func (b *box) dropTopLine() {
	b.y++
	b.height--
}

func newCanvas(width, height int, style Style) *canvas {
	return &canvas{Style: style, width: width, height: height, cells: make([]cell, width*height)}
}

// erase undoes all drawing.
func (c *canvas) erase() {
	clear(c.cells)
	c.cutMark = 0
	c.pictures = nil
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
	here.glyph = glyph
	here.fg = fg
}

// write puts text in at most room cells, ending in … if it is cut, and returns where it ends.
func (c *canvas) write(x, y, room int, text string, ink figure.Ink) int {
	return c.writeWith(x, y, room, text, pen{fg: c.ink(ink)})
}

// writeBold is write in bold.
func (c *canvas) writeBold(x, y, room int, text string, ink figure.Ink) int {
	return c.writeWith(x, y, room, text, pen{fg: c.ink(ink), bold: c.hasBold()})
}

func (c *canvas) writeWith(x, y, room int, text string, p pen) int {
	text = c.Spell(safe.Text(text))
	room = min(room, c.width-x)
	if Width(text) > room {
		text = ansi.Truncate(text, room, c.Spell("…"))
	}

	for _, r := range text {
		width := runeWidth(r)
		if width == 0 || x+width > c.width {
			continue
		}

		c.put(x, y, r, p.fg)
		c.at(x, y).bold = p.bold
		if width == wideRuneWidth {
			c.put(x+1, y, covered, p.fg)
		}
		x += width
	}
	return x
}

// columnOfDot and rowOfDot return the cell that a dot lies in. Unlike a division,
// a shift rounds down, so that a dot just off the canvas stays off it.
func columnOfDot(x int) int { return x >> 1 }
func rowOfDot(y int) int    { return y >> 2 }

// dot sets the dot at a position in dots. A cell has one colour, so a dot of another colour clears it first.
func (c *canvas) dot(x, y int, fg colour) {
	column, row := columnOfDot(x), rowOfDot(y)
	here := c.at(column, row)
	if here.fg != fg {
		here.dots = 0
	}

	here.glyph = 0
	here.mark = 0
	here.fg = fg
	here.dots |= dotBits[y-dotsDown*row][x-dotsAcross*column]
}

// dotGlyph returns the character that is closest to a cell's dots.
func (c *canvas) dotGlyph(dots uint8) rune {
	switch c.Glyphs {
	case Braille:
		return blankBraille + rune(dots)
	case Blocks:
		return blockGlyph(dots)
	default:
		return asciiGlyph(dots)
	}
}

func blockGlyph(dots uint8) rune {
	switch {
	case dots&lowerDots == 0:
		return '▀'
	case dots&upperDots == 0:
		return '▄'
	default:
		return '█'
	}
}

func asciiGlyph(dots uint8) rune {
	reachesTop := dots&topDots != 0
	reachesBottom := dots&bottomDots != 0
	switch {
	case reachesTop && reachesBottom:
		return '|'
	case reachesTop:
		return '\''
	case reachesBottom:
		return '_'
	default:
		return '-'
	}
}

// behind returns the one colour that a character has behind it.
// A report takes that of its own half, so that one just outside a band is not seen inside.
func (here *cell) behind() colour {
	upper, lower := here.halves[upperHalf], here.halves[lowerHalf]
	isReport := here.mark != 0 && here.glyph == 0

	switch {
	case isReport && here.dots&lowerDots == 0:
		return upper
	case isReport && here.dots&upperDots == 0:
		return lower
	case lower == terminalsOwn:
		return upper
	}
	return lower
}

// appearance returns the character and the pen that show a cell.
func (c *canvas) appearance(here *cell) (rune, pen) {
	upper, lower := here.halves[upperHalf], here.halves[lowerHalf]

	p := pen{fg: here.fg, bg: here.behind(), bold: here.bold}

	switch {
	case here.glyph != 0:
		return here.glyph, p
	case here.dots != 0:
		return c.dotGlyph(here.dots), p
	case here.pattern != 0:
		return here.pattern, p
	case upper == lower:
		return ' ', pen{bg: upper}
	case upper == terminalsOwn:
		return '▄', pen{fg: lower}
	default:
		return '▀', pen{fg: upper, bg: lower}
	}
}

// lines returns the canvas as text, each line exactly as wide as the canvas.
func (c *canvas) lines() []string {
	const bytesPerCell = 16 // enough for most lines, with their changes of pen

	lines := make([]string, c.height)
	buffer := make([]byte, 0, bytesPerCell*c.width)
	for y := range lines {
		buffer = c.appendLine(buffer[:0], y)
		lines[y] = string(buffer)
	}
	return lines
}

func (c *canvas) appendLine(out []byte, y int) []byte {
	var current pen
	for x := range c.width {
		glyph, p := c.appearance(&c.cells[y*c.width+x])
		if glyph == covered {
			continue
		}

		// A space shows only its background, so it seldom needs a change of pen.
		looksTheSame := p == current || (glyph == ' ' && p.bg == current.bg)
		if !looksTheSame {
			out = p.appendTo(out)
			current = p
		}

		if glyph == blank {
			glyph = ' '
		}
		if c.Glyphs == ASCII {
			glyph = toASCII(glyph)
		}
		out = utf8.AppendRune(out, glyph)
	}

	if current != (pen{}) {
		out = append(out, resetPen...)
	}
	return out
}
