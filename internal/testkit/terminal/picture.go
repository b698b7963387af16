//go:build unix

package terminal

import (
	"fmt"
	"html"
	"image/color"
	"strings"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"
)

// Sizes in pixels. The paths below are drawn for this size of cell.
const (
	cellWidth, cellHeight = 8, 16
	baseline              = 12 // of text, from the top of its cell
)

// The colours of a cell that sets none.
const (
	background = "#16161a"
	foreground = "#e4e4e4"
)

// svgStart takes the picture's width, height and background. Its margin is 8 pixels.
const svgStart = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-8 -8 %d %d" ` +
	`font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="13">` + "\n" +
	`<rect x="-8" y="-8" width="100%%" height="100%%" rx="8" fill="%s"/>` + "\n"

// strokes are the characters that are drawn as lines, so that they join in any font.
var strokes = map[rune]string{
	'─': "m0 8h8",
	'│': "m4 0v16",
	'┊': "m4 2v4m0 4v4",
	'┤': "m4 0v16m0-8h-4",
	'┬': "m0 8h8m-4 0v8",
	'└': "m4 0v8h4",
	'╭': "m8 8q-4 0-4 4v4",
	'╮': "m0 8q4 0 4 4v4",
	'╰': "m8 8q-4 0-4-4v-4",
	'╯': "m0 8q4 0 4-4v-4",
}

// The Unicode block of braille, where the low eight bits of a character are its dots.
const firstBraille, lastBraille = '\u2800', '\u28ff'

// brailleDots gives the place of each bit's dot.
var brailleDots = [8]struct{ column, row int }{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}}

func hex(c color.Color, otherwise string) string {
	if c == nil {
		return otherwise
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

// Picture returns the screen as SVG.
func (t *Terminal) Picture() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()

	var svg strings.Builder
	width, height := t.emulator.Width(), t.emulator.Height()
	fmt.Fprintf(&svg, svgStart, (width+2)*cellWidth, (height+1)*cellHeight, background)

	for row := range height {
		for column := range width {
			drawCell(&svg, t.emulator.CellAt(column, row), column*cellWidth, row*cellHeight)
		}
		svg.WriteByte('\n')
	}
	return svg.String() + "</svg>\n"
}

func drawCell(svg *strings.Builder, cell *uv.Cell, x, y int) {
	block := func(top, height int, colour string) {
		fmt.Fprintf(svg, `<path d="M%d %dh8v%dh-8" fill="%s" shape-rendering="crispEdges"/>`,
			x, y+top, height, colour)
	}
	if cell.Style.Bg != nil {
		block(0, cellHeight, hex(cell.Style.Bg, background))
	}
	if strings.TrimSpace(cell.Content) == "" {
		return
	}

	colour := hex(cell.Style.Fg, foreground)
	r, _ := utf8.DecodeRuneInString(cell.Content)
	switch {
	case r == '▀':
		block(0, cellHeight/2, colour)
	case r == '▄':
		block(cellHeight/2, cellHeight/2, colour)
	case strokes[r] != "":
		fmt.Fprintf(svg, `<path d="M%d %d%s" fill="none" stroke="%s"/>`, x, y, strokes[r], colour)
	case r >= firstBraille && r <= lastBraille:
		fmt.Fprintf(svg, `<path d="%s" fill="%s"/>`, braillePath(r, x, y), colour)
	default:
		weight := ""
		if cell.Style.Attrs&uv.AttrBold != 0 {
			weight = ` font-weight="bold"`
		}
		fmt.Fprintf(svg, `<text x="%d" y="%d" fill="%s"%s>%s</text>`,
			x, y+baseline, colour, weight, html.EscapeString(cell.Content))
	}
}

// braillePath draws each dot of a character as a square of two pixels.
func braillePath(r rune, x, y int) string {
	const pitch = cellWidth / 2

	var path strings.Builder
	for bit, dot := range brailleDots {
		if r>>bit&1 == 1 {
			fmt.Fprintf(&path, "M%d %dh2v2h-2", x+1+pitch*dot.column, y+1+pitch*dot.row)
		}
	}
	return path.String()
}
