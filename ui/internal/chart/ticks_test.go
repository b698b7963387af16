package chart

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/ui/internal/figure"
)

func TestAYAxisHasThreeTicksOrMore(t *testing.T) {
	for rows := 5; rows <= 20; rows++ {
		for top := 0.1; top < 1000; top *= 1.04 {
			page := pageOf(&figure.Plot{X: figure.Axis{Max: 10}, Y: figure.Axis{Max: top}})

			d := Draw(page, 40, rows+xAxisLines, Style{})
			var yAxis []rune
			for _, line := range d.Lines {
				yAxis = append(yAxis, []rune(line)[slices.Index([]rune(d.Lines[rows]), '└')])
			}

			screen := textOfDrawing(d)
			require.GreaterOrEqual(t, strings.Count(screen, "┤"), 3, "up to %g:\n%s", top, screen)
			require.Len(t, gapsBetween(yAxis, '┤'), 1, "up to %g:\n%s", top, screen)

			picture := DrawAround(page, 40, rows+xAxisLines, Style{}, 0).Pictures[0]
			require.GreaterOrEqual(t, len(picture.area.yTicks()), 3, "a picture of %d rows, up to %g", rows, top)
		}
	}
}

func TestDatesStandFurtherApartThanTheirWords(t *testing.T) {
	start := float64(data.NewDate(2020, 5, 10))
	p := &figure.Plot{X: figure.Axis{Dates: true, Min: start, Max: start + 64}, Y: figure.Axis{Max: 10}}

	for width := 30; width <= 140; width++ {
		require.NotRegexp(t, `\d [A-Z]`, Draw(pageOf(p), width, 12, Style{}).Lines[11])
	}
}
