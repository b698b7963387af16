package source_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/internal/safe"
	"epicovda/internal/testkit/property"
)

func requireRoundTrip(t require.TestingT, snapshot *data.Snapshot) {
	var written strings.Builder
	require.NoError(t, source.WriteClean(&written, snapshot.All()))
	again, err := read(written.String(), source.Options{})
	require.NoError(t, err, written.String())
	require.Equal(t, asRunningTotals(snapshot.Locations), asRunningTotals(again.Locations))
}

// asRunningTotals forgets whether the source counted by period, which an export does not say.
func asRunningTotals(locations []data.Location) []data.Location {
	locations = slices.Clone(locations)
	for i := range locations {
		locations[i].Cases.FromZero = false
		locations[i].Deaths.FromZero = false
	}

	return locations
}

func TestCleanDataReadsBackTheSame(t *testing.T) {
	series := func(least int) *rapid.Generator[data.Series] {
		return rapid.Custom(func(t *rapid.T) (s data.Series) {
			date := data.NewDate(2020, 1, 1)
			for _, total := range rapid.SliceOfN(rapid.IntRange(0, 1e9), least, 15).Draw(t, "totals") {
				date += data.Date(rapid.IntRange(1, 40).Draw(t, "gap"))
				s.Dates, s.Totals = append(s.Dates, date), append(s.Totals, float64(total)/rapid.SampledFrom([]float64{1, 1, 8}).Draw(t, "parts"))
			}
			return s
		})
	}
	names := rapid.OneOf(rapid.StringMatching(`[=@'"a-zé東#][a-z,;"']{1,4} ?zz`), rapid.SampledFrom([]string{"NA", "007", "Total", "Korea, South", "date"}))
	property.Check(t, func(t *rapid.T) {
		var locations []data.Location
		for _, name := range rapid.SliceOfNDistinct(names, 1, 5, safe.Fold).Draw(t, "names") {
			locations = append(locations, data.Location{
				Code: name, Name: name, Population: float64(rapid.IntRange(0, 1e9).Draw(t, "people")), Cases: series(1).Draw(t, "cases"), Deaths: series(0).Draw(t, "deaths"),
			})
		}
		requireRoundTrip(t, data.NewSnapshot("drawn", locations))
	})
}

// Whatever is read must be in order, and safe to show and to export.
func FuzzLoad(f *testing.F) {
	for _, seed := range []string{
		dated(time.DateOnly), dated("2 Jan 06"), workbook(f), "region,3/1/20,3/14/20\na,1,2\nb,3,4\n", "week;casos\n2021-W05;1.234,5\n2021-W06;2\n",
		"Date,Cases_A,Deaths_A\n1/15/2015,3,\n", "\xff\xfed\x00,\x00c\x00", "date,variable,value\n2020-01-01,cases,1\n2020-01-01,deaths,0\n",
		triangle("as_of"), "date,issue,new_cases\n2024-01-06,2024-01-10,5\n2024-01-06,2024-01-17,6\n2024-01-13,2024-01-17,NA\n",
		"date,new_cases\n" + weekly("%s,%s", "9 <5 * NA -99 7"), "date,region,percent\n" + weekly("%s,A,%s", "1.5 NA 2"),
		"date,cases_7d\n" + daily("%s,%s", sixteenDays), "date,cases_ytd\n" + weekly("%s,%s", "40 90 5 20"),
		"season,week,cases\n2024-25,52,5\n2024-25,1,6\n", "id,date,status\n1,2024-01-01,a\n2,2024-01-01,b\n",
		fluView, "name,date,n_contacts\n" + persons("P%d,%s,7"), "case_id,date,died,status\n" + persons("C%d,%s,0,Not a case"),
		"ISO_YEAR,ISO_WEEK,ISOYW,INF_A,INF_B,INF_ALL\n2020,53,202053,1,2,3\n2021,1,202101,2,,2\n",
		"year,month,day,cases\n2024,1,31,5\n2024,2,1,[c]\n", "week_start,age,cases\n" + weekly("%s,0-4,%s\n%[1]s,00+,30", "5 9 7"),
		"location,name,date,cases,deaths,population,rate,unit,cases_gap,deaths_gap,cases_versions,deaths_versions,us_state\n" +
			"DE,DE,2024-01-06,6,,,,count,,,2024-01-10=5 2024-01-17=6,,no\nDE,DE,2024-01-13,6,,,,count,hidden:2.5,,2024-01-17=hidden:2.5,,no\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		got, err := read(string(content), source.Options{})
		if err != nil {
			require.ErrorContains(t, err, "standard input")
			return
		}
		require.NotEmpty(t, got.Locations)
		for _, l := range got.All() {
			require.Equal(t, safe.Text(l.Name+l.Code), l.Name+l.Code)
			require.Positive(t, l.Cases.Len()+l.Deaths.Len())
			for _, s := range []data.Series{l.Cases, l.Deaths} {
				require.IsIncreasing(t, s.Dates)
				for _, total := range s.Totals {
					require.InDelta(t, 0, total, 1e20)
				}
			}
		}
	})
}

func TestAnExportMakesNoStatesOfOtherPlaces(t *testing.T) {
	for _, places := range [][]string{{"1", "2"}, {"06", "48"}, {"Georgia"}} {
		text := "date,country,new_cases\n"
		for _, place := range places {
			text += weekly("%s,"+place+",%s", wave)
		}

		got, err := read(text, source.Options{})
		require.NoError(t, err)
		requireRoundTrip(t, got)
	}
}
