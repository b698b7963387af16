package figure

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// placeWith returns a state of 200,000 people with two weeks of reports, and a forecast from low to low + 1000.
func placeWith(code string, before, last, low float64) study.Place {
	p := study.Place{Location: &data.Location{Code: code, Name: code, Population: 200_000}, End: dayZero}
	p.Weeks[study.SurveyWeeks-2], p.Weeks[study.SurveyWeeks-1] = before, last
	p.Ends[0] = dayZero + 6
	p.Ahead = &[model.Horizons]model.Quantiles{uniform(low, 1000)}
	return p
}

// fourStates has a rise, a fall, a steady place, and one with a gap and a warning.
func fourStates(t *testing.T, o Selection) (Scene, *Listing) {
	survey := &study.Survey{Date: dayZero, HasForecasts: true, HasRecords: true, Places: []study.Place{
		placeWith("AZ", 800, 1000, 900),       // steady ends at 1,100, a fifth of the way up
		placeWith("CA", 9000, 3000, 2000),     // and starts at 2,700
		placeWith("NM", 10_000, 10_000, 9500), // all within 9,000 to 11,000
		placeWith("UT", 5, nan, 0),
	}}
	survey.Places[0].Past = study.PastScores{Weeks: 3, WIS: 6, BaselineWIS: 8}
	survey.Places[3].Warnings = []data.Oddity{{Kind: "gap", Date: dayZero, Text: "cases: no report"}}

	s := dailyScene(t)
	s.Snapshot().Locations[0].Population = 1
	o.Week = 1
	return s, NewListing(s.Study, survey, o, true)
}

func TestTheOverviewsRows(t *testing.T) {
	s, listing := fourStates(t, Selection{Sort: "rising", Only: "all"})
	page := Overview(s, OverviewOptions{Listing: listing})

	require.Equal(t, []string{
		"Arizona|1,000|500|+25%|▲ rising  80%|0.75",
		"New Mexico|10,000|5,000|0%|= steady  98%|–",
		"California|3,000|1,500|÷3|▼ falling 70%|–",
		"Utah|–|–|–|–|–|! gap",
	}, textsOf(page.List()))
	require.Equal(t, "▲ 1 rising  = 1 steady  ▼ 1 falling  1 unknown", page.Intro[0].Text)
	require.Equal(t, "Arizona: 1,000 (500 per 100k) in the week to Jan 3. To Jan 9: 1,400 (95%: 925 to 1,875). "+
		"Past WIS 0.75 × baseline's.", page.Notes[0].Text)
	requireNear(t, []float64{1400}, page.List().Rows[0][1].Spark.Ahead[0])

	rows := csvOf(t, page)
	require.Regexp(t, `^AZ,Arizona,2021-01-03,1000,500,0.25,1,2021-01-09,1400,925,1875,rising,.*,0.01,0.75,3,$`, rows[1])
	require.Contains(t, rows[2], ",steady,0.01,0.98,0.01,")
	require.Equal(t, `UT,Utah,2021-01-03,,,,1,2021-01-09,500,25,975,,,,,,0,"2021-01-03, gap in cases: no report"`, rows[4])
}

func TestTheOverviewSortsAndFilters(t *testing.T) {
	for selection, want := range map[Selection]string{
		{Sort: "last", Only: "all"}:                 "NM CA AZ UT",
		{Sort: "last", Only: "all", Reverse: true}:  "AZ CA NM UT",
		{Sort: "change", Only: "all"}:               "AZ NM CA UT",
		{Sort: "warning", Only: "all"}:              "UT AZ CA NM",
		{Sort: "place", Only: "all", Reverse: true}: "UT NM CA AZ",
		{Sort: "place", Only: "falling"}:            "CA",
		{Sort: "place", Only: "warned"}:             "UT",
		{Sort: "place", Only: "all", Match: "O"}:    "AZ CA NM",
		{Sort: "place", Only: "steady", Match: "z"}: "",
	} {
		_, listing := fourStates(t, selection)

		var codes []string
		for _, place := range listing.Places {
			codes = append(codes, place.Location.Code)
		}
		require.Equal(t, want, strings.Join(codes, " "), "%+v", selection)
	}
}

func TestEveryStateHasOneTile(t *testing.T) {
	const statesDistrictTerritoriesAndNation = 50 + 1 + 5 + 1

	codes := slices.DeleteFunc(strings.Fields(strings.Join(stateGrid, " ")), func(code string) bool { return code == "." })
	slices.Sort(codes)
	require.Len(t, codes, statesDistrictTerritoriesAndNation)
	require.Len(t, slices.Compact(codes), statesDistrictTerritoriesAndNation)

	_, isOnMap := tileOf(&data.Location{Code: "DE", Name: "Germany", NotUSState: true})
	require.False(t, isOnMap)
}

func TestTilesShowWhatIsSortedByAndArrowsFollowTheMap(t *testing.T) {
	const arizona, california, newMexico, utah = 0, 1, 2, 3

	_, listing := fourStates(t, Selection{Sort: "place", Only: "all"})
	require.Equal(t, newMexico, listing.Neighbour(arizona, 1, 0))
	require.Equal(t, utah, listing.Neighbour(arizona, 0, -1))
	require.Equal(t, california, listing.Neighbour(california, -1, 0))
	requireNear(t, []float64{-0.6995}, listing.tiles(NoCursor).Tiles[california].Value)

	_, listing = fourStates(t, Selection{Sort: "rate", Only: "all"})
	want := Tile{Column: 2, Row: 5, Label: "NM", Mark: "=", Text: "5k", Value: 5000}
	require.Equal(t, want, listing.tiles(NoCursor).Tiles[0])
}

func TestTheWholeOverviewIsOfTheChosenWeek(t *testing.T) {
	place := placeWith("AZ", 3000, 3000, 4000) // rises in week 1
	place.Ends[1] = dayZero + 13
	place.Ahead[1] = uniform(0, 1000)

	s := dailyScene(t)
	survey := &study.Survey{Date: dayZero, HasForecasts: true, Places: []study.Place{place}}
	listing := NewListing(s.Study, survey, Selection{Sort: "rising", Only: "falling", Week: 2}, true)
	page := Overview(s, OverviewOptions{Listing: listing})

	require.Contains(t, textsOf(page.List())[0], "▼ falling 99%")
	require.Equal(t, "▲ 0 rising  = 0 steady  ▼ 1 falling", page.Intro[0].Text)
	require.Contains(t, page.Notes[0].Text, "To Jan 16: 500 (95%: 25 to 975).")
	require.Contains(t, csvOf(t, page)[1], ",2,2021-01-16,500,25,975,falling,0.01,0,0.99,")

	tile := listing.tiles(NoCursor).Tiles[0]
	require.Equal(t, "▼", tile.Mark)
	requireNear(t, []float64{-0.99}, tile.Value)
}

func TestTheTallyLeavesOutTheTotal(t *testing.T) {
	s, listing := fourStates(t, Selection{Sort: "place", Only: "all"})
	listing.Survey.Places[0].Location.Role = data.Total

	listing = NewListing(s.Study, listing.Survey, listing.Selection, true)
	require.Equal(t, "▲ 0 rising  = 1 steady  ▼ 1 falling  1 unknown", listing.tally)
}

func TestAShortSparklineKeepsTheLatestWeeks(t *testing.T) {
	place := placeWith("AZ", 800, 1000, 900)
	require.Equal(t, []float64{0, 0, 0, 0, 800, 1000}, sparkOf(&place, false).Past)
}

func TestAMapWithoutValuesHasAScale(t *testing.T) {
	for _, sort := range OverviewSorts {
		_, listing := fourStates(t, Selection{Sort: sort, Only: "warned"})
		scale := listing.tiles(NoCursor).Scale
		require.Less(t, scale.Min, scale.Max, sort)

		listing.Places[0].Location.NotUSState = true
		require.Empty(t, listing.tiles(NoCursor).Tiles, sort)
	}
}
