package explorer

import (
	"slices"
	"strconv"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"epicovda/internal/testkit/realdata"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
)

// BenchmarkFrame times each view at 200×60 in true colour, from results to the frame's text.
func BenchmarkFrame(b *testing.B) {
	d := drive(b, chart.Style{Profile: colorprofile.TrueColor}, study.Source{Paths: []string{realdata.Path(b, "paper/ctp")}})
	d.Update(tea.WindowSizeMsg{Width: 200, Height: 60})
	d.after("X")
	frames := [][2]string{{"all-dates", "1 a"}, {"all-locations", "a"}, {"epigro", "a 2 a a"}, {"outbreak", "a a"}}
	for i, name := range viewNames[:learnIndex] {
		frames = slices.Insert(frames, i, [2]string{name, strconv.Itoa(i + 1)})
	}
	for number, keys := range []string{"8", "n", "n", "n", "n", "n", "n right right right right", "n"} {
		frames = append(frames, [2]string{"lesson" + strconv.Itoa(number+1), keys})
	}
	for _, frame := range frames {
		d.after(frame[1])
		b.Run(frame[0], func(b *testing.B) {
			for b.Loop() {
				d.screen.invalidate()
				d.View()
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N), "ms/frame")
		})
	}
}
