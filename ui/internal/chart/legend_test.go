package chart

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/figure"
)

func textOfDrawing(d Drawing) string { return strings.Join(d.Lines, "\n") }

// fanTo returns a plot with view 1's legend, whose outer band rises to a height.
func fanTo(height float64) *figure.Plot {
	x := []float64{6, 9}
	return tenByTen(
		figure.Layer{Kind: figure.OuterBand, Name: "95%", X: x, Low: []float64{1, 1}, Y: []float64{5, height}},
		figure.Layer{Kind: figure.InnerBand, Name: "50%", X: x, Low: []float64{2, 2}, Y: []float64{4, 4}},
		figure.Layer{Name: "median", X: x, Y: []float64{3, 3}},
		figure.Mark("reported", figure.Plain, '•', 1, 3),
		figure.Mark("later", figure.Plain, '∘', 8, 3),
	)
}

func TestAnArrowheadIsExplainedAtEveryWidth(t *testing.T) {
	for width := 20; width <= 70; width++ {
		for height, isCut := range map[float64]bool{9: false, 50: true} {
			page := pageOf(fanTo(height))

			for _, d := range []Drawing{Draw(page, width, 16, Style{}), DrawAround(page, width, 16, Style{}, 0)} {
				screen := textOfDrawing(d)
				require.Equal(t, isCut, strings.Contains(screen, "▴ cut off"), screen)
				require.Contains(t, screen, "later")
				require.LessOrEqual(t, len(d.Pictures), 1)
			}
		}
	}
}

// View 1 is 51 columns wide on a screen of 80.
func TestALegendClosesUpToSaveALine(t *testing.T) {
	lines := Draw(pageOf(fanTo(50)), 51, 16, Style{}).Lines
	assert.Equal(t, "░ 95% ▒ 50% ─ median ⠶ reported ⠆ later ▴ cut off  ", lines[15])
}

func TestALegendListsOnlyWhatIsInSight(t *testing.T) {
	for _, c := range []struct {
		from, to float64
		want     string
	}{
		{0, 3, "⠶ reported"},
		{6.5, 7.5, "░ 95%  ▒ 50%  ─ median"}, // between two points of the fan
		{7, 20, "░ 95%  ▒ 50%  ─ median  ⠆ later"},
	} {
		p := fanTo(9)
		p.X.Min, p.X.Max = c.from, c.to
		assert.Equal(t, c.want, strings.TrimSpace(Draw(pageOf(p), 70, 16, Style{}).Lines[15]))
	}
}

func TestALegendListsWhatAWiderAxisBringsIntoSight(t *testing.T) {
	page := pageOf(tenByTen(figure.Mark("beyond", figure.Plain, '×', 10.4, 5)))

	widths := map[bool]int{}
	for width := 20; width <= 70; width++ {
		screen := textOfDrawing(Draw(page, width, 16, Style{}))
		isListed := strings.Contains(screen, "× beyond")
		require.Equal(t, isListed, strings.Contains(strings.Replace(screen, "× beyond", "", 1), "×"), screen)
		widths[isListed]++
	}
	assert.Len(t, widths, 2, "it is in sight at some widths only")
}
