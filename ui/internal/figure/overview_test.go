package figure

import (
	"fmt"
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
	survey.Places[0].Past = study.PastScores{Dates: 2, Weeks: 3, WIS: 6, BaselineWIS: 8}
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
		"Past WIS 0.75 × baseline's, on 2 dates.", page.Notes[0].Text)
	requireNear(t, []float64{1400}, page.List().Rows[0][1].Spark.Ahead[0])

	rows := csvOf(t, page)
	require.Regexp(t, `^AZ,Arizona,2021-01-03,1000,500,0.25,1,2021-01-09,1400,925,1875,rising,.*,0.01,0.75,3,2,$`, rows[1])
	require.Contains(t, rows[2], ",steady,0.01,0.98,0.01,")
	require.Equal(t, `UT,Utah,2021-01-03,,,,1,2021-01-09,500,25,975,,,,,,0,0,"2021-01-03, gap in cases: no report"`, rows[4])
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

// Texas is steady like New Mexico, but larger and less surely so. Ohio rises more surely than Arizona, but is smaller.
func TestTheOrderCanBeReadFromTheRows(t *testing.T) {
	s, listing := fourStates(t, Selection{Sort: "place", Only: "all"})
	survey := listing.Survey
	survey.Places = append(survey.Places, placeWith("TX", 11_000, 11_000, 11_400), placeWith("OH", 50, 50, 900))

	for _, c := range []struct {
		sort        string
		reverse     bool
		want, words string
	}{
		{OverviewSorts[0], false, "AZ OH TX NM CA UT", "Order: rising to falling, then highest first"},
		{OverviewSorts[0], true, "CA NM TX OH AZ UT", "Order: falling to rising, then lowest first"},
		{"rising", false, "OH AZ NM TX CA UT", "Order: the surest rise first"},
	} {
		listing = NewListing(s.Study, survey, Selection{Sort: c.sort, Reverse: c.reverse, Only: "all", Week: 1}, true)

		var codes []string
		for _, place := range listing.Places {
			codes = append(codes, place.Location.Code)
		}
		require.Equal(t, c.want, strings.Join(codes, " "))
		require.Equal(t, c.words, Overview(s, OverviewOptions{Listing: listing}).Intro[1].Text)
	}

	for _, sort := range OverviewSorts {
		require.NotContains(t, orderWords[sort], "", sort)
	}
}

func TestTheOverviewSaysWhenItsRecordsAreShort(t *testing.T) {
	s, listing := fourStates(t, Selection{Sort: "place", Only: "all"})

	for dates, isShort := range map[int]bool{0: false, 2: true, 7: true, 8: false} {
		listing.Survey.Places[0].Past.Dates = dates
		page := Overview(s, OverviewOptions{Listing: NewListing(s.Study, listing.Survey, listing.Selection, false)})

		want := Note{fmt.Sprintf("Records rest on %d dates: too few to judge by.", dates), Gold}
		require.Equal(t, isShort, slices.Contains(page.Notes, want), dates)
	}
}

func TestTheKeyGivesTheSteadyBandOfASmallCount(t *testing.T) {
	s, listing := fourStates(t, Selection{Sort: "place", Only: "all"})
	require.Contains(t, listing.key(s, true), "within 10%, or wider for a small count: 15 to 35 after 25.")
}

func TestTheMapsScaleHasAUnitAndSteadyIsNeutral(t *testing.T) {
	for sort, want := range map[string]string{
		"direction": "% chance: − fall, + rise",
		"last":      "cases",
		"rate":      "cases per 100k",
	} {
		s, listing := fourStates(t, Selection{Sort: sort, Only: "all"})
		require.Equal(t, want, listing.tiles(s, NoCursor).Scale.Label)
	}

	leaning := placeWith("TX", 11_000, 11_000, 11_400) // 70% steady, 30% rising
	require.Zero(t, leaningOf(&leaning, 1))
}

func TestANarrowTileRoundsItsValueToFit(t *testing.T) {
	for _, c := range []struct {
		sort         string
		before, last float64
		wide, narrow string
	}{
		{"last", 1, 57_887, "57.9k", "58k"},
		{"last", 1, 864, "864", "864"},
		{"rate", 1, 0.1342, "0.0671", "0.07"},
		{"change", 1000, 984, "-1.6%", "-2%"},
		{"change", 1000, 1620, "+62%", "+62%"},
	} {
		place := placeWith("AZ", c.before, c.last, 0)
		require.Equal(t, c.wide, Selection{Sort: c.sort}.spell(&place, true))
		require.Equal(t, c.narrow, Selection{Sort: c.sort}.spell(&place, false))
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

	s, listing := fourStates(t, Selection{Sort: "place", Only: "all"})
	require.Equal(t, newMexico, listing.Neighbour(arizona, 1, 0))
	require.Equal(t, utah, listing.Neighbour(arizona, 0, -1))
	require.Equal(t, california, listing.Neighbour(california, -1, 0))
	requireNear(t, []float64{-69.95}, listing.tiles(s, NoCursor).Tiles[california].Value)

	_, listing = fourStates(t, Selection{Sort: "rate", Only: "all"})
	want := Tile{Column: 2, Row: 4, Label: "NM", Mark: "=", Text: "5k", Value: 5000}
	require.Equal(t, want, listing.tiles(s, NoCursor).Tiles[0])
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

	tile := listing.tiles(s, NoCursor).Tiles[0]
	require.Equal(t, "▼", tile.Mark)
	requireNear(t, []float64{-99}, tile.Value)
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
		s, listing := fourStates(t, Selection{Sort: sort, Only: "warned"})
		scale := listing.tiles(s, NoCursor).Scale
		require.Less(t, scale.Min, scale.Max, sort)

		listing.Places[0].Location.NotUSState = true
		require.Empty(t, listing.tiles(s, NoCursor).Tiles, sort)
	}
}
