package explorer

import (
	"strconv"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"epicovda/internal/testkit/realdata"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

// timedFrame is a screen, and the keys that lead to it from the one before.
type timedFrame struct{ name, keys string }

func timedFrames() []timedFrame {
	var frames []timedFrame
	for _, v := range view.All {
		if v != view.Learn {
			frames = append(frames, timedFrame{v.Tab, v.Digit})
		}
	}

	frames = append(frames,
		timedFrame{"all-dates", "1 a"},
		timedFrame{"all-locations", "a"},
		timedFrame{"epigro", "a 2 a a"},
		timedFrame{"outbreak", "a a"},
	)

	for i, keys := range []string{"8", "n", "n", "n", "n", "n", "n right right right right", "n"} {
		frames = append(frames, timedFrame{"lesson" + strconv.Itoa(i+1), keys})
	}
	return frames
}

// BenchmarkFrame times each view at 200×60 in true colour, from results to the frame's text.
func BenchmarkFrame(b *testing.B) {
	paper := study.Source{Paths: []string{realdata.Path(b, "paper/ctp")}}
	d := drive(b, chart.Style{Profile: colorprofile.TrueColor}, paper)
	d.Update(tea.WindowSizeMsg{Width: 200, Height: 60})
	d.after("X")

	for _, frame := range timedFrames() {
		d.after(frame.keys)
		b.Run(frame.name, func(b *testing.B) {
			for b.Loop() {
				d.screen.invalidate()
				d.View()
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N), "ms/frame")
		})
	}
}
