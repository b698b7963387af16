package chart

import (
	"testing"

	"github.com/charmbracelet/colorprofile"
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
