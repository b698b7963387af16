package chart

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"epicovda/data"
	"epicovda/ui/internal/figure"
)

// painting is what was drawn on a page.
type painting struct {
	texts []*recorder.FillString
	fills []vg.Path
}

func paintingOf(t *testing.T, page *figure.Page, millimetresWide, millimetresHigh float64) (p painting) {
	var record recorder.Canvas
	width, height := paperFor(page, Size{Width: millimetresWide, Height: millimetresHigh, InMillimetres: true}).room()
	require.True(t, paintPage(page, draw.NewCanvas(&record, width, height)))

	for _, action := range record.Actions {
		switch action := action.(type) {
		case *recorder.FillString:
			p.texts = append(p.texts, action)
		case *recorder.Fill:
			p.fills = append(p.fills, action.Path)
		}
	}
	return p
}

func (p painting) words() (words []string) {
	for _, text := range p.texts {
		words = append(words, text.String)
	}
	return words
}

// heatOfMay has four blocks of two places by the 31 days of a May.
func heatOfMay() *figure.Page {
	heat := &figure.Heat{Rows: []string{"N", "S"}, ColumnTitle: "date", Scale: figure.Scale{Max: 1}}
	for day := 1; day <= 31; day++ {
		heat.Columns = append(heat.Columns, "May "+strconv.Itoa(day))
		heat.Dates = append(heat.Dates, data.NewDate(2020, 5, day))
	}
	for range 4 {
		heat.Blocks = append(heat.Blocks, figure.HeatBlock{Title: "week", Values: make([]float64, 2*31)})
	}
	return &figure.Page{Panels: [][]figure.Panel{{{Heat: heat}}}}
}

func TestAHeatMapsDatesKeepApartOnPaper(t *testing.T) {
	for width := 85.0; width <= 250; width += 15 {
		p := paintingOf(t, heatOfMay(), width, 60)
		dates := slices.DeleteFunc(slices.Clone(p.texts), func(s *recorder.FillString) bool { return !strings.HasPrefix(s.String, "May") })
		require.GreaterOrEqual(t, len(dates), 4)

		for i, date := range dates[:len(dates)-1] {
			end := date.Point.X + textStyle(date.Size, figure.Plain).Width(date.String)
			require.Greater(t, dates[i+1].Point.X, end+3, "%s at %g mm", date.String, width)
		}
		require.Contains(t, p.words(), "date, 2020-05-01 to 2020-05-31")
	}
}

func TestAHeatMapsBlocksHaveTheirRowsAtOneHeight(t *testing.T) {
	page := heatOfMay()
	heat := page.Heat()
	heat.Rows = strings.Fields(strings.Repeat("N ", 62))
	heat.Columns, heat.Dates = heat.Columns[:1], nil

	cells := paintingOf(t, page, 85, 60).fills
	cells = cells[len(cells)-colourBarSteps-4*62:]
	for block := 1; block < 4; block++ {
		assert.Equal(t, cells[0][0].Pos.Y, cells[62*block][0].Pos.Y)
	}
}

// threeLists is like the page of the worst forecasts.
func threeLists() *figure.Page {
	panel := func(name string) figure.Panel {
		list := &figure.List{Columns: []figure.Column{
			{Header: name, Left: true}, {Header: "█high"}, {Header: "▒low"}, {Header: "░wide"}, {Spare: 1},
		}}
		bar := &figure.Bar{Cells: 30, Parts: []figure.BarPart{
			{Share: 0.5, Glyph: '█'}, {Share: 0.25, Glyph: '▒'}, {Share: 0.25, Glyph: '░'},
		}}
		for range 40 {
			list.Rows = append(list.Rows, []figure.Entry{{Text: "South Dakota"}, {Text: "50%"}, {Text: "25%"}, {Text: "25%"}, {Bar: bar}})
		}
		return figure.Panel{List: list}
	}
	return &figure.Page{Panels: [][]figure.Panel{{panel("forecast")}, {panel("place"), panel("date")}}}
}

func TestASmallPageHasOnlyTheFirstListAndItsBars(t *testing.T) {
	small := paintingOf(t, threeLists(), 85, 60)
	assert.Contains(t, small.words(), "forecast")
	assert.NotContains(t, small.words(), "place")
	assert.Greater(t, len(small.fills), 3*10, "ten rows have their bars")

	assert.Subset(t, paintingOf(t, threeLists(), 170, 120).words(), []string{"forecast", "place", "date"})
}

func TestAListOnPaperHasNoPatternsInItsHeaders(t *testing.T) {
	words := paintingOf(t, threeLists(), 170, 120).words()
	assert.Subset(t, words, []string{"high", "low", "wide"})
	assert.NotRegexp(t, `[█▒░]`, strings.Join(words, " "))
}

func TestALongTitleBreaksBetweenItsParts(t *testing.T) {
	page := pageOf(tenByTen())
	page.Title = "real time · interval score · weekly hospital admissions · weeks 1 to 4"

	want := []string{"real time · interval score · weekly hospital admissions", "weeks 1 to 4"}
	assert.Equal(t, want, paintingOf(t, page, 85, 60).words()[:2])
}
