package chart

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

const pixelsPerInch = 150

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

// Save writes a page as an image, or its numbers as CSV, by the file's extension.
// The size is in pixels at 150 an inch; 0 picks one that suits the page.
func Save(page *figure.Page, path string, width, height int) error {
	w, h := lengthOf(width), lengthOf(height)
	if width == 0 {
		w, h = lengthOf(naturalPixelWidth), vg.Length(naturalInchesHigh(page))*vg.Inch
	}

	var c vg.CanvasWriterTo
	switch FileFormat(path) {
	case "csv":
		return safe.WriteFile(path, page.WriteCSV)
	case "png":
		c = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(pixelsPerInch))}
	case "svg":
		c = svgCanvas{vgsvg.New(w, h)}
	case "pdf":
		c = pdfCanvas{vgpdf.New(w, h)}
	default:
		return fmt.Errorf("%s has no known extension; end it in .png, .svg, .pdf or .csv", path)
	}

	paintPage(page, draw.New(c))
	return safe.WriteFile(path, func(w io.Writer) error {
		_, err := c.WriteTo(w)
		return err
	})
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
