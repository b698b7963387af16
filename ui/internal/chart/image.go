package chart

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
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

// Save writes a page as an image, or its numbers as CSV, by the file's extension.
// The size is in pixels at 150 an inch; 0 picks one that suits the page.
func Save(page *figure.Page, path string, width, height int) error {
	const dpi = 150
	w, h := vg.Length(width)*vg.Inch/dpi, vg.Length(height)*vg.Inch/dpi
	if width == 0 {
		w, h = naturalSize(page)
	}
	var c vg.CanvasWriterTo
	switch FileFormat(path) {
	case "csv":
		return safe.WriteFile(path, page.WriteCSV)
	case "png":
		c = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dpi))}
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

func naturalSize(page *figure.Page) (width, height vg.Length) {
	inches := 6.0
	switch heat := page.Heat(); {
	case heat != nil:
		inches = min(max(inches, 3+0.14*float64(len(heat.Rows))), 14)
	case len(page.Panels) > 3:
		inches = 1.5 + 1.3*float64(len(page.Panels))
	case len(page.Panels) > 1:
		inches = 3 + 2.3*float64(len(page.Panels))
	}
	return 32 * vg.Inch / 3, vg.Length(inches) * vg.Inch
}

func lettering(size vg.Length, ink figure.Ink) text.Style {
	return text.Style{Color: onPaper.imageColour(ink), Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, YAlign: text.YTop, Handler: plot.DefaultTextHandler}
}

// paintPage lays the words out from the top and from the bottom, and gives the panels what is left.
func paintPage(page *figure.Page, c draw.Canvas) {
	const margin, size, leading = 18, 10, 14
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin/2, -margin)
	perLine := max(int(c.Size().X/(0.54*size)), 10)
	c.FillText(lettering(16, figure.Plain), vg.Point{X: c.Min.X, Y: c.Max.Y}, safe.Text(page.Title))
	c.Max.Y -= 26
	for _, note := range wrapNotes(page.Intro, perLine) {
		c.FillText(lettering(size+1, note.Ink), vg.Point{X: c.Min.X, Y: c.Max.Y}, safe.Text(note.Text))
		c.Max.Y -= leading
	}
	c.Min.Y += leading
	c.FillText(lettering(size-2, figure.Muted), c.Min, safe.Text(page.Credit+". Made with epicovda."))
	for _, note := range slices.Backward(wrapNotes(page.Notes, perLine)) {
		c.Min.Y += leading
		c.FillText(lettering(size, note.Ink), c.Min, safe.Text(note.Text))
	}
	if page.Table != nil {
		if c.Min.Y += vg.Length(leading * (len(page.Table.Rows) + 1)); page.Panels == nil {
			c.Min.Y = c.Max.Y
		}
		paintTable(page.Table, c, size, leading)
	}
	c.Min.Y += 8
	if legend := slices.DeleteFunc(page.Legend(), func(l *figure.Layer) bool { return l.Kind == figure.Bars }); len(legend) > 0 {
		paintLegend(legend, draw.Crop(c, 0, 0, c.Size().Y-leading, 0), size)
		c.Max.Y -= leading + 8
	}
	if c.Size().X < 100 || c.Size().Y < 60*vg.Length(min(len(page.Panels), 2)) {
		return // gonum/plot draws nonsense, or never ends, without room
	}
	for r, panels := range page.Panels {
		tiles := draw.Tiles{Rows: len(page.Panels), Cols: len(panels), PadX: 14, PadY: 10}
		for i, panel := range panels {
			if tile := tiles.At(c, i, r); panel.Heat != nil {
				paintHeat(panel.Heat, tile)
			} else if panel.Plot != nil {
				paintPlot(panel.Plot, tile)
			}
		}
	}
}

// paintTable draws downward from the canvas's lower edge, which has been raised to make room.
func paintTable(t *figure.Table, c draw.Canvas, size, leading vg.Length) {
	rows, x := append([][]string{t.Header}, t.Rows...), c.Min.X
	for column := range t.Header {
		var width vg.Length
		for _, row := range rows {
			width = max(width, lettering(size, figure.Plain).Width(row[column]))
		}
		for r, row := range rows {
			style, at := lettering(size, figure.Plain), vg.Point{X: x, Y: c.Min.Y - vg.Length(r)*leading}
			if r == 0 {
				style.Color = onPaper.imageColour(figure.Muted)
			}
			if column > 0 && !slices.Contains(t.Left, column) {
				style.XAlign, at.X = text.XRight, x+width
			}
			c.FillText(style, at, safe.Text(row[column]))
		}
		x += width + 20
	}
}

func paintLegend(layers []*figure.Layer, c draw.Canvas, size vg.Length) {
	const swatch = 20
	style, x := lettering(size, figure.Plain), c.Min.X
	style.YAlign = text.YCenter
	for _, l := range layers {
		left, right := vg.Point{X: x, Y: c.Center().Y}, vg.Point{X: x + swatch, Y: c.Center().Y}
		switch l.Kind {
		case figure.OuterBand, figure.InnerBand:
			c.StrokeLines(draw.LineStyle{Color: washOf(l), Width: size}, []vg.Point{left, right})
		case figure.Points, figure.Specks:
			c.DrawGlyphNoClip(glyphOf(l), left.Add(vg.Point{X: swatch - 5}))
		default:
			c.StrokeLines(strokeOf(l), []vg.Point{left, right})
		}
		c.FillText(style, right.Add(vg.Point{X: 5}), safe.Text(l.Name))
		x += swatch + style.Width(l.Name) + 20
	}
}
