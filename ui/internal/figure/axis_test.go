package figure

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
)

func TestShareAndValue(t *testing.T) {
	linear, log := Axis{Min: 10, Max: 50}, Axis{Min: 10, Max: 100_000, Log: true}
	requireNear(t, []float64{0.25, 20}, linear.Share(20), linear.Value(0.25))
	requireNear(t, []float64{0.25, 100}, log.Share(100), log.Value(0.25))
	requireNear(t, []float64{-0.25}, log.Share(0)) // a decade under the axis

	scale := Scale{Min: 0.25, Max: 4, Log: true}
	requireNear(t, []float64{0, 0.5, 0.75, 1}, scale.Share(0.1), scale.Share(1), scale.Share(2), scale.Share(9))
}

func TestFit(t *testing.T) {
	for name, c := range map[string]struct {
		axis      Axis
		values    []float64
		low, high float64
	}{
		"from zero, with 5% above": {Axis{}, []float64{100, 200, nan, math.Inf(1)}, 0, 210},
		"floating":                 {Axis{Floating: true}, []float64{100, 200}, 94, 203 + 0.05*109},
		"log":                      {Axis{Log: true}, []float64{0, 3, 200}, 2, 300},
		"log, five decades":        {Axis{Log: true}, []float64{1e-3, 3e5}, 2, 4.5e5},
		"one value":                {Axis{Floating: true}, []float64{200}, 200, 221},
		"no value":                 {Axis{}, nil, 0, 1.05},
		"already set":              {Axis{Min: 1, Max: 2}, []float64{100}, 1, 2},
	} {
		t.Run(name, func(t *testing.T) {
			plot := &Plot{Y: c.axis}
			plot.With(Layer{X: []float64{3, 8}, Y: c.values}, Layer{X: []float64{1e9}, Y: []float64{1e9}, Loose: true})
			requireRange(t, plot.Fit().Y, c.low, c.high)
			requireRange(t, plot.X, 0, 8)
		})
	}
}

func TestTicks(t *testing.T) {
	dates := func(from, to float64) Axis { return Axis{Dates: true, Min: days(from)[0], Max: days(to)[0]} }
	for _, c := range []struct {
		axis   Axis
		most   int
		labels string
		at     []float64
	}{
		{Axis{Max: 4500}, 3, "0|2k|4k", []float64{0, 2000, 4000}},
		{Axis{Max: 100}, 5, "0|50|100", []float64{0, 50, 100}},
		{Axis{Min: -0.15, Max: 0.1}, 3, "-0.1|0|0.1", []float64{-0.1, 0, 0.1}},
		{Axis{Max: 1, Percent: true}, 5, "0%|25%|50%|75%|100%", []float64{0, 0.25, 0.5, 0.75, 1}},
		{Axis{Min: 1, Max: 20, Log: true}, 5, "1|2|5|10|20", []float64{1, 2, 5, 10, 20}},
		{Axis{Min: 2, Max: 100, Log: true}, 4, "3|10|30|100", []float64{3, 10, 30, 100}},
		{Axis{Min: 1, Max: 1e4, Log: true}, 3, "1|100|10k", []float64{1, 100, 1e4}},
		{Axis{Names: []string{"a", "b", "c", "d", "e"}}, 3, "a|c|e", []float64{0, 2, 4}},
		{dates(1, 21), 3, "Jan 10|Jan 17|Jan 24", days(7, 14, 21)},
		{dates(0, 28), 3, "Jan 3|Jan 17|Jan 31", days(0, 14, 28)},
		{dates(0, 90), 3, "Feb 1|Mar 1|Apr 1", days(29, 57, 88)},
		{dates(0, 400), 2, "Jul '21|Jan '22", days(179, 363)},
		{dates(0, 800), 2, "2022|2023", days(363, 728)},
	} {
		var labels []string
		var at []float64
		for _, tick := range c.axis.Ticks(c.most) {
			labels = append(labels, tick.Label)
			at = append(at, tick.At)
		}
		require.Equal(t, c.labels, strings.Join(labels, "|"))
		requireNear(t, c.at, at...)
	}
}

func TestTicksContinueToTheEndOfAWidenedAxis(t *testing.T) {
	ticks := []Tick{{0, "0"}, {400, "400"}}

	require.Equal(t, []Tick{{0, "0"}, {400, "400"}, {800, "800"}}, Axis{Min: -450, Max: 900}.Continue(ticks))
	require.Equal(t, ticks, Axis{Max: 900, Percent: true}.Continue(ticks))
}

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		format func(float64) string
		want   map[float64]string
	}{
		{Count, map[float64]string{999: "999", 1234567.6: "1,234,568", -1000: "-1,000", -0.4: "0", nan: "–"}},
		{Number, map[float64]string{0.012345: "0.0123", -1.236: "-1.24", 12.34: "12.3", 1234.4: "1,234", 1e-10: "0"}},
		{Number, map[float64]string{2.5e-7: "0.000000250"}},
		{Rate, map[float64]string{0.0002: "0.000200", 1.514: "1.51", 123.44: "123.4", 0: "0", nan: "–"}},
		{Compact, map[float64]string{2.5e-7: "0.00000025", 0.1 + 0.2: "0.3"}},
		{Signed, map[float64]string{1.26: "+1.3", -0.126: "-0.13", 0: "0", 123: "+123"}},
		{Compact, map[float64]string{100: "100", 1000: "1k", -2500: "-2.5k", 3e6: "3M", 4e9: "4bn", -1e-9: "0"}},
		{Rough, map[float64]string{12345: "12.3k", 999_600: "1M", math.Inf(1): "–"}},
		{Percent, map[float64]string{0.0126: "1.3%", 0.126: "13%", -0.5: "-50%", 0.0996: "10%", nan: "–"}},
		{Axis{Dates: true}.Format, map[float64]string{days(0.6)[0]: "2021-01-04"}},
		{Axis{Percent: true}.Format, map[float64]string{0.5: "50%"}},
		{Axis{Names: []string{"a", "b"}}.Format, map[float64]string{0: "a", 0.9: "b", 2: "2.00"}},
	} {
		for value, want := range c.want {
			require.Equal(t, want, c.format(value), "%v", value)
		}
	}
}

func TestWriteCSV(t *testing.T) {
	csvOf := func(page Page) string {
		var text strings.Builder
		require.NoError(t, page.WriteCSV(&text))
		return text.String()
	}
	const header = "panel,series,x,y,y_low\n"
	table := &Table{Header: []string{"a", "b"}, Rows: [][]string{{"1", "2"}}}
	require.Equal(t, "a,b\n1,2\n", csvOf(Page{Table: table}))

	band := Layer{Name: "band"}
	band.AddRange(days(0)[0], 1, 1.0/3)
	band.Lift()
	plot := &Plot{X: Axis{Label: "date", Dates: true}, Y: Axis{Label: "cases"}}
	plot.With(band, Mark("", Plain, '•', 1, 2))
	require.Equal(t, header+"cases by date,band,2021-01-03,0.3333333333,1\n",
		csvOf(Page{Panels: [][]Panel{Row(plot)}, Table: table}))

	heat := &Heat{
		Rows: []string{"N", "S"}, Columns: []string{"Jan 3", "Jan 4"}, Dates: []data.Date{dayZero, dayZero + 1},
		Blocks: []HeatBlock{{Title: "w", Values: []float64{1, 2, nan, 4}}},
	}
	require.Equal(t, header+"w,N,2021-01-03,1,\nw,N,2021-01-04,2,\nw,S,2021-01-03,,\nw,S,2021-01-04,4,\n",
		csvOf(Page{Panels: [][]Panel{{{Heat: heat}}}}))
}

func TestLegendHasEachDrawnNameOnce(t *testing.T) {
	first := Mark("a", Blue, '•', 1, 1)
	plot := &Plot{Layers: []Layer{{Name: "empty"}, Mark("", Blue, '•', 1, 1), first, Mark("a", Gold, '•', 2, 2)}}
	page := Page{Panels: [][]Panel{Row(plot)}}
	require.Equal(t, []*Layer{&first}, page.Legend())
}

func TestChoiceGoesRound(t *testing.T) {
	choice := Choice{"a", "b", "c"}
	require.Equal(t, []string{"c", "a", "b"}, []string{choice.Next("b"), choice.Next("c"), choice.Next("")})
}
