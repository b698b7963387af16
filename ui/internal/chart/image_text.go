package chart

import (
	"bytes"
	"io"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas draws text beyond ASCII as outlines, since gonum's PDF fonts would garble it.
type pdfCanvas struct{ vg.CanvasWriterTo }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.CanvasWriterTo.FillString(face, at, text)
		return
	}

	var buffer sfnt.Buffer
	for _, r := range text {
		if outline := outlineOf(r, face, at, &buffer); outline != nil {
			c.Fill(outline)
		}
		at.X += face.Width(string(r))
	}
}

// outlineOf returns the path of a character whose baseline starts at a point.
func outlineOf(r rune, face font.Face, at vg.Point, buffer *sfnt.Buffer) vg.Path {
	const (
		pixelsPerEm   = 1024 // large, so that rounding loses no detail
		unitsPerPixel = 64   // of fixed.Int26_6
	)
	point := func(p fixed.Point26_6) vg.Point {
		upright := vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}
		return at.Add(upright.Scale(face.Font.Size / (unitsPerPixel * pixelsPerEm)))
	}

	// A glyph that the font lacks is drawn as its empty box, or not at all.
	glyph, _ := face.Face.GlyphIndex(buffer, r)
	segments, _ := face.Face.LoadGlyph(buffer, glyph, fixed.I(pixelsPerEm), nil)

	var outline vg.Path
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			outline.Move(point(s.Args[0]))
		case sfnt.SegmentOpLineTo:
			outline.Line(point(s.Args[0]))
		case sfnt.SegmentOpQuadTo:
			outline.CubeTo(point(s.Args[0]), point(s.Args[1]), point(s.Args[1]))
		case sfnt.SegmentOpCubeTo:
			outline.CubeTo(point(s.Args[0]), point(s.Args[1]), point(s.Args[2]))
		}
	}
	return outline
}

// svgCanvas names fonts of the same measures to fall back on, so that text keeps its length on any machine.
type svgCanvas struct{ vg.CanvasWriterTo }

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	const (
		oneFont       = `"font-family:Liberation Sans;`
		withFallbacks = `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`
	)

	var svg bytes.Buffer
	if _, err := c.CanvasWriterTo.WriteTo(&svg); err != nil {
		return 0, err
	}

	n, err := w.Write(bytes.ReplaceAll(svg.Bytes(), []byte(oneFont), []byte(withFallbacks)))
	return int64(n), err
}
