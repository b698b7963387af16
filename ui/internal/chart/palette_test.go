package chart

import (
	"slices"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/lucasb-eyer/go-colorful"
	"github.com/stretchr/testify/assert"

	"epicovda/ui/internal/figure"
)

// In xterm's palette, 16 + 36r + 6g + b has the levels 0, 95, 135, 175, 215 and 255, and 232 + i is the grey 8 + 10i.
func TestTheNearestOf256ColoursIsChosen(t *testing.T) {
	style := Style{Profile: colorprofile.ANSI256}
	for rgb, index := range map[colour]colour{
		0x000000: 16,
		0x5f87af: 16 + 36*1 + 6*2 + 3,
		0xfd0203: 16 + 36*5,
		0x313131: 232 + 4,
		0x9a9aa2: 232 + 15, // the muted ink, which is nearly grey
	} {
		assert.Equal(t, isIndexed|index, style.nearest(rgb), "%06x", rgb)
	}
}

func TestAHigherScoreIsNeverDarkerIn256Colours(t *testing.T) {
	c := newCanvas(1, 1, Style{Profile: colorprofile.ANSI256})

	var lightness []float64
	for step := range 101 {
		c.shade(c.at(0, 0), figure.Scale{Max: 1}, float64(step)/100, upperHalf, true)
		rgb, _ := colorful.MakeColor(ansi.IndexedColor(uint8(c.at(0, 0).halves[upperHalf])))
		l, _, _ := rgb.Lab()
		lightness = append(lightness, l)
	}

	assert.IsNonDecreasing(t, lightness)
	assert.GreaterOrEqual(t, len(slices.Compact(lightness)), 10)
}

func TestBandsDifferFromEachOtherFromTheirLineAndFromThePaper(t *testing.T) {
	for _, profile := range []colorprofile.Profile{colorprofile.ANSI256, colorprofile.TrueColor} {
		for _, light := range []bool{false, true} {
			style := Style{Profile: profile, Light: light}

			for ink := range inks {
				colours := map[colour]bool{
					style.nearest(style.paper()):      true,
					style.wash(ink, figure.OuterBand): true,
					style.wash(ink, figure.InnerBand): true,
					style.nearest(style.rgb(ink)):     true,
				}
				assert.Len(t, colours, 4, "ink %d in %+v", ink, style)
			}
		}
	}
}
