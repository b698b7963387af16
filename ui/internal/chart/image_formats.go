package chart

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/color"
	"io"
	"math"
	"slices"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const millimetresPerInch = 25.4

// paper is the size of an image.
type paper struct {
	width, height vg.Length
	zoom          float64 // by which type and lines are smaller than their sizes in points
	pixelsPerInch int
	isForPrint    bool // its size was given in millimetres
}

// room returns the size that a page is laid out in, before the zoom.
func (p paper) room() (width, height vg.Length) {
	return p.width / vg.Length(p.zoom), p.height / vg.Length(p.zoom)
}

// newImageCanvas returns a canvas with the paper's room, for "png", "svg" or "pdf".
func newImageCanvas(format string, p paper) vg.CanvasWriterTo {
	var c vg.CanvasWriterTo
	switch format {
	case "png":
		return newPNGCanvas(p)
	case "svg":
		c = svgCanvas{vgsvg.New(p.width, p.height)}
	default:
		makePDFsRepeatable()
		c = pdfCanvas{vgpdf.New(p.width, p.height)}
	}

	if p.zoom != 1 {
		c.Scale(p.zoom, p.zoom)
	}
	return c
}

// makePDFsRepeatable takes the clock and the order of maps out of a PDF. gonum gives no way to do so for one file.
var makePDFsRepeatable = sync.OnceFunc(func() {
	epoch := time.Unix(0, 0).UTC()
	fpdf.SetDefaultCreationDate(epoch)
	fpdf.SetDefaultModificationDate(epoch)
	fpdf.SetDefaultCatalogSort(true)
})

// SetColor passes a colour that is not multiplied by its alpha as if it were.
// gonum writes the product into the PDF, whose reader applies the alpha again.
func (c pdfCanvas) SetColor(wanted color.Color) {
	if straight, ok := wanted.(color.NRGBA); ok {
		wanted = color.RGBA(straight)
	}
	c.CanvasWriterTo.SetColor(wanted)
}

// pngCanvas adds the resolution to a PNG for print, from which a page layout takes its size.
type pngCanvas struct {
	vgimg.PngCanvas
	paper paper
}

// newPNGCanvas zooms by the resolution, since vgimg's Scale leaves the width of lines alone.
func newPNGCanvas(p paper) pngCanvas {
	dpi := nearestInt(float64(p.pixelsPerInch) * p.zoom)
	c := vgimg.NewWith(vgimg.UseWH(p.room()), vgimg.UseDPI(dpi))
	return pngCanvas{PngCanvas: vgimg.PngCanvas{Canvas: c}, paper: p}
}

func (c pngCanvas) WriteTo(w io.Writer) (int64, error) {
	const headerLength = 33 // the signature and the chunk IHDR

	if !c.paper.isForPrint {
		return c.PngCanvas.WriteTo(w)
	}

	var png bytes.Buffer
	if _, err := c.PngCanvas.WriteTo(&png); err != nil {
		return 0, err
	}

	n, err := w.Write(slices.Insert(png.Bytes(), headerLength, resolutionChunk(c.paper.pixelsPerInch)...))
	return int64(n), err
}

// resolutionChunk returns PNG's chunk pHYs: its length, name, pixels a metre across and down, unit and checksum.
func resolutionChunk(pixelsPerInch int) []byte {
	const (
		name        = "pHYs"
		unitIsMetre = 1
	)
	perMetre := uint32(math.Round(float64(pixelsPerInch) * 1000 / millimetresPerInch))

	body := binary.BigEndian.AppendUint32([]byte(name), perMetre)
	body = binary.BigEndian.AppendUint32(body, perMetre)
	body = append(body, unitIsMetre)

	chunk := binary.BigEndian.AppendUint32(nil, uint32(len(body)-len(name)))
	chunk = append(chunk, body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
}
