package chart

import (
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/figure"
)

func TestRowsOfBarsLieOnEitherSideOfZero(t *testing.T) {
	plot := &figure.Plot{
		X: figure.Axis{Min: -0.2, Max: 0.6},
		Y: figure.Axis{Names: []string{"up", "down", "tiny", "none"}},
	}
	for row, value := range []float64{0.6, -0.2, -0.01, 0} {
		plot.With(figure.Layer{Kind: figure.Bars, X: []float64{value}, Y: []float64{float64(row)}})
	}
	page := pageOf(plot)
	page.Say(figure.Plain, "a note")

	// After the names and a space, 11 columns are left. The range takes 8, so a cell is 0.1.
	drawing := Draw(page, 16, 6, Style{Profile: colorprofile.NoTTY})
	for i, want := range []string{
		"  up    │██████",
		"down  ██│",
		"tiny   █│",
		"none    │",
		"a note",
	} {
		require.Equal(t, want, strings.TrimRight(drawing.Lines[i], " "))
	}

	for width := range 16 {
		require.Len(t, Draw(page, width, 2, Style{Profile: colorprofile.NoTTY}).Lines, 2)
	}
}
