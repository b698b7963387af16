package lesson

import (
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// dotsIn counts the braille dots of an ink, on a lesson's share of a screen of 80×24.
func dotsIn(page *figure.Page, ink figure.Ink) (dots int) {
	const blank, full = '\u2800', '\u28ff'

	style := chart.Style{Profile: colorprofile.TrueColor}
	colour, _, _ := strings.Cut(strings.TrimPrefix(style.Paint(ink, "x"), "\x1b[0;"), "m")

	screen := strings.Join(chart.Draw(page, 76, 19, style).Lines, "\n")
	for stretch := range strings.SplitSeq(screen, "\x1b[") {
		for _, r := range stretch {
			if r > blank && r <= full && strings.Contains(stretch, colour) {
				dots += bits.OnesCount(uint(r - blank))
			}
		}
	}
	return dots
}

func TestMostOfTheScatterShowsBesideItsCurve(t *testing.T) {
	for kind := range 2 {
		page := opened(t, 4).Set(2, float64(kind)).Page(figure.Scene{})
		page.Plots()[0].Layers = nil // its runs have the same ink
		shown := dotsIn(&page, figure.Orange)
		assert.Greater(t, dotsIn(&page, figure.Blue), 15, "the curve shows too")

		plane := page.Plots()[1]
		plane.Layers = slices.DeleteFunc(plane.Layers, func(l figure.Layer) bool { return l.Name == "ICC curve" })
		assert.Greater(t, shown, dotsIn(&page, figure.Orange)/2)
	}
}

func TestAnIntervalFarFromAllWeeksStaysInSight(t *testing.T) {
	for centre, name := range map[float64]string{40: "your interval, 36 to 44", 160: "your interval, 156 to 164"} {
		page := opened(t, 8).Set(0, centre).Set(1, 8).Page(figure.Scene{})
		screen := strings.Join(chart.Draw(&page, 76, 19, chart.Style{}).Lines, "\n")

		require.Contains(t, screen, name)
		assert.Greater(t, strings.Count(screen, "▒"), 5, screen)
	}
}
