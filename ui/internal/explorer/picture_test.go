package explorer

import (
	"image"
	"io"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"

	"epicovda/internal/testkit/realdata"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/graphics"
	"epicovda/ui/internal/study"
)

// eachPicture goes through the views at 140×40, with a function that paints and encodes the one on show.
func eachPicture(tb testing.TB, from study.Source, visit func(name string, encode func() (bytes int))) {
	d := drive(tb, chart.Style{Profile: colorprofile.TrueColor}, from)
	d.Update(tea.WindowSizeMsg{Width: 140, Height: 40})
	d.after("X")
	cells := d.pictures

	for _, frame := range timedFrames() {
		d.after(frame.keys)

		d.pictures = graphics.NewScreen(graphics.Sixel, io.Discard)
		d.screen.invalidate()
		d.View()
		drawing := d.screen.drawing
		d.pictures = cells

		for _, mode := range []graphics.Mode{graphics.Sixel, graphics.Kitty} {
			if drawing.Pictures != nil {
				visit(frame.name+"/"+string(mode), func() int {
					lines := graphics.Terminal{Cell: image.Pt(10, 20)}.Inline(mode, drawing)
					return len(strings.Join(lines, "\n"))
				})
			}
		}
	}
}

func TestNoViewsPicturesTakeOver150KB(t *testing.T) {
	tried := 0
	eachPicture(t, study.Source{Paths: []string{study.SampleName}}, func(name string, encode func() int) {
		assert.LessOrEqual(t, encode(), 150_000, name)
		tried++
	})

	assert.Greater(t, tried, 10)
}

// BenchmarkPicture times painting and encoding each view's plots.
func BenchmarkPicture(b *testing.B) {
	eachPicture(b, study.Source{Paths: []string{realdata.Path(b, "paper/ctp")}}, func(name string, encode func() int) {
		b.Run(name, func(b *testing.B) {
			bytes := 0
			for b.Loop() {
				bytes = encode()
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N), "ms")
			b.ReportMetric(float64(bytes)/1e3, "KB")
		})
	})
}
