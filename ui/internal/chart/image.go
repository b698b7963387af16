package chart

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

const (
	pixelsPerInch      = 150
	printPixelsPerInch = 600 // what journals ask of a figure with lines and shades
)

// onPaper is the style of images.
var onPaper = Style{Profile: colorprofile.TrueColor, Light: true}

// FileFormat returns "png", "svg", "pdf" or "csv" by a file's extension, or "".
func FileFormat(path string) string {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if slices.Contains([]string{"png", "svg", "pdf", "csv"}, format) {
		return format
	}
	return ""
}

// Size is that of an image, in pixels at 150 an inch or in millimetres. The zero Size suits the page.
type Size struct {
	Width, Height float64
	InMillimetres bool
}

// Flaws are what an image could not show.
type Flaws struct {
	MissingLetters string // each once; the image has boxes in their place
	HasNoRoom      bool   // for the panels, which are left out
}

// Save is [SaveAt] for a size in pixels, where the image itself has to tell of its flaws.
func Save(page *figure.Page, path string, width, height int) error {
	_, err := SaveAt(page, path, Size{Width: float64(width), Height: float64(height)})
	return err
}

// SaveAt writes a page as an image, or its numbers as CSV, by the file's extension. The same call writes the same bytes.
func SaveAt(page *figure.Page, path string, size Size) (Flaws, error) {
	format := FileFormat(path)
	switch format {
	case "csv":
		return Flaws{}, safe.WriteFile(path, page.WriteCSV)
	case "":
		return Flaws{}, fmt.Errorf("%s has no known extension; end it in .png, .svg, .pdf or .csv", path)
	}

	p := paperFor(page, size)
	c, flaws := paintImage(page, format, p)
	if flaws.MissingLetters != "" && page.Credit != "" { // a plain figure has no footer to say so in
		noted := *page
		noted.Notes = append(slices.Clone(page.Notes), figure.Note{Text: missingLetterNote, Ink: figure.Warning})
		c, flaws = paintImage(&noted, format, p)
	}
	if flaws.HasNoRoom && size.InMillimetres {
		return flaws, errors.New("the plots do not fit this size; give a larger --size, or --plain to leave out the words")
	}

	return flaws, safe.WriteFile(path, func(w io.Writer) error {
		_, err := c.WriteTo(w)
		return err
	})
}

func paintImage(page *figure.Page, format string, p paper) (io.WriterTo, Flaws) {
	file := newImageCanvas(format, p)
	checked := &letterCheck{Canvas: file}

	var c vg.Canvas = checked
	if format == "svg" {
		c = file // its viewer finds a font for each script
	}

	width, height := p.room()
	hasRoom := paintPage(page, draw.NewCanvas(c, width, height))
	return file, Flaws{MissingLetters: string(checked.missing), HasNoRoom: !hasRoom}
}

func paperFor(page *figure.Page, size Size) paper {
	p := paper{zoom: 1, pixelsPerInch: pixelsPerInch}
	switch {
	case size.InMillimetres:
		p.width, p.height = vg.Length(size.Width)*vg.Millimeter, vg.Length(size.Height)*vg.Millimeter
		p.zoom, p.pixelsPerInch, p.isForPrint = zoomForPrint(size.Width), printPixelsPerInch, true
	case size.Width == 0:
		p.width, p.height = lengthOf(naturalPixelWidth), vg.Length(naturalInchesHigh(page))*vg.Inch
	default:
		p.width, p.height = lengthOf(int(size.Width)), lengthOf(int(size.Height))
	}
	return p
}

// zoomForPrint gives labels of whole points: 7 in a journal's column, 8 across its page, and 10 at most.
func zoomForPrint(millimetresWide float64) float64 {
	const (
		leastTypeSize       = 7
		millimetresPerPoint = 22 // of the figure's width, for each point of its type
	)
	return clamp(math.Round(millimetresWide/millimetresPerPoint), leastTypeSize, bodySize) / bodySize
}

func lengthOf(pixels int) vg.Length { return vg.Length(pixels) * vg.Inch / pixelsPerInch }

// The size that suits a page. Heights are in inches: some for the words, and some for each row.
const (
	naturalPixelWidth = 1600
	naturalHeight     = 6.0 // with that width, 16:9
	maxHeatHeight     = 14.0

	wordsHeight   = 3.0
	heatRowHeight = 0.14 // a line of small type
	plotRowHeight = 2.3

	// More rows than maxLargePlotRows are small plots, on a page with few words.
	maxLargePlotRows   = 3
	fewWordsHeight     = 1.5
	smallPlotRowHeight = 1.3
)

func naturalInchesHigh(page *figure.Page) float64 {
	if heat := page.Heat(); heat != nil {
		return clamp(wordsHeight+heatRowHeight*float64(len(heat.Rows)), naturalHeight, maxHeatHeight)
	}

	if list := page.List(); list != nil {
		lines := min((len(list.Rows)+listHeaderLines)*len(page.Panels), mostListRowsOnImage)
		return listWordsHeight + float64(vg.Length(lines+len(page.Notes))*lineHeight/vg.Inch)
	}

	if isRanking(page) {
		lines := vg.Length(len(page.Table.Rows) + len(page.Notes))
		return wordsHeight + float64(lines*lineHeight/vg.Inch)
	}

	rows := float64(len(page.Panels))
	switch {
	case rows > maxLargePlotRows:
		return fewWordsHeight + smallPlotRowHeight*rows
	case rows > 1:
		return wordsHeight + plotRowHeight*rows
	default:
		return naturalHeight
	}
}
