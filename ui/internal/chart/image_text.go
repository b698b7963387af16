package chart

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// missingLetter stands for a character that the font lacks, which would otherwise leave no trace.
const (
	missingLetter     = '□'
	missingLetterNote = "! □ stands for a letter that the font cannot set. An SVG file keeps it."
)

// letterCheck replaces the characters that cannot be set, and lists them.
type letterCheck struct {
	vg.Canvas
	missing []rune
}

func (c *letterCheck) FillString(face font.Face, at vg.Point, text string) {
	c.Canvas.FillString(face, at, strings.Map(func(r rune) rune {
		glyph, err := face.Face.GlyphIndex(nil, r)
		isRightToLeft := unicode.Is(unicode.Hebrew, r) // the font has it, but it would be set backward
		if err == nil && glyph != 0 && !isRightToLeft {
			return r
		}

		if !slices.Contains(c.missing, r) {
			c.missing = append(c.missing, r)
		}
		return missingLetter
	}, text))
}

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

	// letterCheck has replaced any character for which these fail.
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
