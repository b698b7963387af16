package chart

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/maphash"
	"image"
	"image/color"
	"math"
	"slices"
	"unicode"

	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/raster"
)

// Picture is a plot that a drawing has left blank, for a terminal that shows pixels.
// Its points lie where they would in cells, so the mouse finds them alike.
type Picture struct {
	Cells image.Rectangle // of the drawing

	area  plotArea
	style Style
}

// DrawAround is [Draw], but leaves the plots blank and lists them in Pictures.
//
// A terminal erases a sixel picture only where text is written over it. So the blanks are spaces in a colour that
// follows from the row and the edition: a program that redraws only what has changed then leaves them alone,
// never scrolls them, and writes them all again for another edition.
func DrawAround(page *figure.Page, width, height int, style Style, edition int) Drawing {
	c := newCanvas(max(width, 1), max(height, 1), style)
	c.leavesBlanks, c.edition = true, edition

	return c.drawPage(page)
}

// canBePicture is false where a label might need letters that the pictures' font lacks.
func canBePicture(p *figure.Plot) bool {
	isForeign := func(name string) bool {
		return slices.ContainsFunc([]rune(name), func(r rune) bool { return r > unicode.MaxLatin1 })
	}

	return !slices.ContainsFunc(slices.Concat(p.X.Names, p.Y.Names), isForeign)
}

// leaveBlank empties a plot and its axes, from a column on. The last line under the axes names the x axis.
func (c *canvas) leaveBlank(a *plotArea, left int) {
	const (
		firstOfCube, coloursOfCube = 16, 216
		editionStep                = 67 // more than a plot's rows, so that an edition does not look like the last, scrolled
	)

	cells := image.Rect(left, a.y, a.right(), a.bottom())
	if !a.plot.Bare {
		cells.Max.Y++
		for x := left; x < a.right(); x++ {
			*c.at(x, cells.Max.Y) = cell{}
		}

		if axis := a.plot.X; !axis.Dates {
			c.write(a.x+max(a.width-Width(axis.Label), 0)/2, cells.Max.Y, a.width, axis.Label, figure.Muted)
		}
	}

	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		unseen := isIndexed | colour(firstOfCube+(y+editionStep*c.edition)%coloursOfCube)
		for x := left; x < cells.Max.X; x++ {
			*c.at(x, y) = cell{glyph: blank, fg: unseen}
		}
	}

	c.pictures = append(c.pictures, Picture{Cells: cells, area: *a, style: c.Style})
	c.cutMark = cmp.Or(arrowheadInPicture(a.plot), c.cutMark)
}

// Fingerprint returns a number that is the same for pictures that look the same, within one run of the program.
func Fingerprint(pictures []Picture) uint64 {
	var h maphash.Hash
	h.SetSeed(fingerprintSeed)

	var bits []byte
	for _, p := range pictures {
		plot := p.area.plot
		fmt.Fprint(&h, p.Cells, p.area.box, p.style, plot.X, plot.Y, plot.Bare, plot.Thick)

		for _, l := range plot.Layers {
			fmt.Fprint(&h, l.Kind, l.Ink, l.Glyph, len(l.X))

			bits = bits[:0]
			for _, values := range [][]float64{l.X, l.Y, l.Low} {
				for _, value := range values {
					bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(value))
				}
			}
			_, _ = h.Write(bits) // it never fails
		}
	}

	return h.Sum64()
}

var fingerprintSeed = maphash.MakeSeed()

// Pixels says what a picture is painted for.
type Pixels struct {
	Cell       image.Point  // the size of one
	Background *color.NRGBA // nil for the theme's usual one
	Colours    int          // the most that the terminal takes
	Shades     int          // of an edge; see [raster.New]
}

// Paint returns the picture. It may be called from any goroutine.
func (p Picture) Paint(on Pixels) *image.Paletted {
	background := p.style.paper().nrgba()
	if on.Background != nil {
		background = *on.Background
	}

	size := image.Pt(p.Cells.Dx()*on.Cell.X, p.Cells.Dy()*on.Cell.Y)
	b := brush{
		Canvas:  raster.New(size, background, on.Shades, on.Colours),
		Picture: p,
		cell:    on.Cell,
		unit:    float64(on.Cell.Y) / unitsPerLine,
	}
	b.inside = image.Rect((p.area.x-p.Cells.Min.X)*on.Cell.X, 0, size.X, p.area.height*on.Cell.Y)

	if !p.area.plot.Bare {
		b.paintAxes()
	}
	for i := range p.area.plot.Layers {
		b.paintLayer(&p.area.plot.Layers[i])
	}

	return b.Image
}

// unitsPerLine defines the unit of a picture's lengths. It is a pixel at a usual size of type, and grows with that.
const unitsPerLine = 18

// brush paints one picture.
type brush struct {
	*raster.Canvas
	Picture

	cell   image.Point
	unit   float64         // in pixels
	inside image.Rectangle // the axes
}

// place returns a point's position. One that is far off the plot comes near enough to keep its digits.
func (b *brush) place(x, y float64) raster.Point {
	const (
		far    = 1e7
		margin = 0.5 // dots, by which the last x moves in, so that a mark on it is whole
	)

	dotX, dotY := b.area.place(x, y)
	dotX -= margin * b.area.plot.X.Share(x)

	return raster.Point{
		X: clamp(((dotX+0.5)/dotsAcross-float64(b.Cells.Min.X))*float64(b.cell.X), -far, far),
		Y: clamp(((dotY+0.5)/dotsDown-float64(b.Cells.Min.Y))*float64(b.cell.Y), -far, far),
	}
}

func (b *brush) ink(ink figure.Ink, opacity float64) { b.Ink(b.style.rgb(ink).nrgba(), opacity) }

// hairline returns the thickness of an axis, and the start of one that lies around a position, in whole pixels.
func (b *brush) hairline(at float64) (start, end float64) {
	thickness := max(math.Floor(b.unit), 1)
	start = math.Round(at - thickness/2)

	return start, start + thickness
}

func (b *brush) horizontal(y, left, right float64) {
	top, bottom := b.hairline(y)
	b.Box(raster.Point{X: left, Y: top}, raster.Point{X: right, Y: bottom})
}

func (b *brush) vertical(x, top, bottom float64) {
	left, right := b.hairline(x)
	b.Box(raster.Point{X: left, Y: top}, raster.Point{X: right, Y: bottom})
}

// paintAxes paints the grid, the x axis and the labels, each at its exact place.
func (b *brush) paintAxes() {
	const (
		typeSize     = 13.5 // in units
		tickLength   = 3
		gridStrength = 0.3
	)

	plot := b.area.plot
	font := raster.NewFont(min(typeSize*b.unit, 1.7*float64(b.cell.X))) // at which a digit fits a cell
	left, right := float64(b.inside.Min.X-b.cell.X/2), float64(b.inside.Max.X)
	floor := b.place(plot.X.Min, plot.Y.Min).Y
	yTicks, xTicks := b.area.yTicks(), b.area.xTicks()

	for _, tick := range yTicks {
		b.horizontal(b.place(plot.X.Min, tick.At).Y, left, right)
	}
	b.ink(figure.Faint, gridStrength)

	b.horizontal(floor, left, right)
	for _, tick := range xTicks {
		b.vertical(b.place(tick.At, plot.Y.Min).X, floor, floor+tickLength*b.unit)
	}
	b.ink(figure.Faint, 1)

	for _, tick := range yTicks {
		y := max(b.place(plot.X.Min, tick.At).Y, typeSize*b.unit/2)
		b.Text(font, raster.Point{X: left - float64(b.cell.X)/2 - font.Width(tick.Label), Y: y}, tick.Label)
	}

	firstFree := 0.0
	for _, tick := range xTicks {
		width := font.Width(tick.Label)
		x := min(b.place(tick.At, plot.Y.Min).X-width/2, right-width)
		if x >= firstFree {
			b.Text(font, raster.Point{X: x, Y: float64(b.inside.Max.Y) + 0.55*float64(b.cell.Y)}, tick.Label)
			firstFree = x + width + float64(b.cell.X)/2
		}
	}
	b.ink(figure.Muted, 1)
}
