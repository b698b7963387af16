package chart

import (
	"math"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/figure"
)

func listOfTowns(cursor int) *figure.Page {
	list := &figure.List{Cursor: cursor, Columns: []figure.Column{
		{Header: "place", Left: true}, {Header: "weeks", Left: true, Spare: 1}, {Header: "n"},
	}}
	for _, name := range []string{"Llanfairpwllgwyngyll", "Bath", "Ely", "York"} {
		spark := &figure.Spark{Past: []float64{0, math.NaN(), 3}, Ahead: []float64{6}}
		list.Rows = append(list.Rows, []figure.Entry{{Text: name}, {Spark: spark}, {Text: "1,234"}})
	}
	return &figure.Page{Panels: [][]figure.Panel{{{List: list}}}}
}

func plainLines(d Drawing) (lines []string) {
	for _, line := range d.Lines {
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

func TestAListCutsNamesAndThenDropsColumns(t *testing.T) {
	for width, want := range map[int]string{
		35: "›Llanfairpwllgwyngyll  ▁ ▄┊▇  1,234",
		23: "›Llanfairp… ▁ ▄┊▇ 1,234",
		22: "›Llanfairpwllgw… 1,234",
	} {
		drawing := Draw(listOfTowns(0), width, 5, Style{Profile: colorprofile.NoTTY})
		require.Equal(t, want, plainLines(drawing)[1])
	}
}

func TestAListScrollsToItsCursorAndTakesTheMouse(t *testing.T) {
	drawing := Draw(listOfTowns(3), 35, 4, Style{Profile: colorprofile.NoTTY})

	lines := plainLines(drawing)
	require.Contains(t, lines[2], "›York")
	require.Equal(t, " rows 3 to 4 of 4", lines[3])

	cell, isHit := drawing.CellAt(5, 1)
	require.True(t, isHit)
	require.Equal(t, 2, cell.Row)
}

func TestAKeyInAHeaderHasTheInkOfItsPart(t *testing.T) {
	bar := &figure.Bar{Cells: 4, Parts: []figure.BarPart{{Share: 1, Ink: figure.Orange, Glyph: '█'}}}
	list := &figure.List{
		Columns: []figure.Column{{Header: "place"}, {Header: "█high"}, {}},
		Rows:    [][]figure.Entry{{{Text: "York"}, {Text: "100%"}, {Bar: bar}}},
	}

	style := Style{Profile: colorprofile.TrueColor}
	header := Draw(&figure.Page{Panels: [][]figure.Panel{{{List: list}}}}, 30, 3, style).Lines[0]
	require.Contains(t, header, strings.TrimSuffix(style.Paint(figure.Orange, "█high"), resetPen))
}
