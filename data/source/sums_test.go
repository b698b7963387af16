package source_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
)

func TestRepeatedRows(t *testing.T) {
	const text = "date,new_cases\n2024-01-06,10\n2024-01-06,20\n2024-01-13,7\n2024-01-20,NA\n2024-01-20,9\n"

	checkKinds(t,
		kind{name: "added", text: text, asks: "duplicates", answer: "sum", cases: "30 7 9"},
		kind{name: "replaced", text: text, asks: "duplicates", answer: "last", cases: "20 7 9"},
		kind{name: "a copy", text: "date,new_cases\n2024-01-06,10\n2024-01-06,10\n2024-01-13,7\n", cases: "10 7", note: "used once"},
	)

	const hidden = "date,new_cases\n2024-01-06,<5\n2024-01-06,<5\n2024-01-13,7\n2024-01-13,<5\n"
	cases, _ := mustRead(t, hidden, source.Options{Duplicates: "sum"})
	assert.Equal(t, "~5 7+", cases)
}

func TestAgeGroupsThatShareYears(t *testing.T) {
	ages := func(second string) string {
		return "date,age,new_cases\n" + weekly("%s,0-17,%s", "10 30") + weekly("%s,"+second+",%s", "4 9") + weekly("%s,18+,%s", "50 70")
	}

	checkKinds(t,
		kind{name: "one within another", text: ages("0-4"), cases: "60 100", note: `others hold them: "0-4"`},
		kind{name: "overlapping", text: ages("15-24"), asks: "where", answer: "age=18+", cases: "50 70"},
	)
}

func TestATotalAmongStrata(t *testing.T) {
	parts := "date,age,new_cases\n" + weekly("%s,0-17,%s", "100 300") + weekly("%s,18+,%s", "500 700")
	near := parts + weekly("%s,zz,%s", "620 1040")

	checkKinds(t,
		kind{name: "nearly the sum", text: near, asks: "where", answer: "age=zz", cases: "620 1040"},
		kind{name: "a part after all", text: near, asks: "where", answer: "age=*", cases: "1220 2040"},
		kind{name: "misnamed", text: parts + weekly("%s,Total,%s", "6 10"), cases: "600 1000", doubt: "smaller than a part"},
		kind{
			name: "a total without deaths",
			text: "date,sex,new_cases,new_deaths\n" + weekly("%s,F,%s,%s", "10 30", "1 2") + weekly("%s,M,%s,%s", "20 10", "3 1") +
				weekly("%s,All,%s,", "33 44"),
			cases: "33 44", deaths: "4 3",
		},
	)
}

func TestCountiesAddUpToTheirState(t *testing.T) {
	const header = "date,state,county,total_cases,population\n"
	counties := header + weekly("%s,Ohio,Adams,%s,3000", "10 20 30") + weekly("%s,Ohio,Brown,%s,5000", "5 6 7") +
		weekly("%s,Texas,Brown,%s,9000", "1 3 8")

	got, err := read(counties, source.Options{})
	require.NoError(t, err)
	assert.Equal(t, []float64{15, 26, 37}, got.Lookup("OH").Cases.Totals)
	assert.InDelta(t, 8000, got.Lookup("OH").Population, 0)

	// Four cases have no county in the second week only.
	got, err = read(counties+"2024-01-13,Ohio,Unknown,4,\n", source.Options{})
	require.NoError(t, err)
	assert.Equal(t, []float64{15, 30, 37}, got.Lookup("OH").Cases.Totals)

	got, err = read(counties, source.Options{LocationColumn: "county"})
	require.NoError(t, err)
	require.NotNil(t, got.Lookup("Brown, Texas"))
	assert.Equal(t, []float64{1, 3, 8}, got.Lookup("Brown, Texas").Cases.Totals)
}

func TestCountiesAreNotAddedToTheirStates(t *testing.T) {
	text := "date,location,location_name,value\n" + weekly("%s,US,US,%s", wave) + weekly("%s,39,Ohio,%s", "9 20 8 30 9 20 7 20") +
		weekly("%s,48,Texas,%s", "21 60 42 60 31 50 13 40") + weekly("%s,39001,Adams County,%s", "1 2 1 3 1 2 1 2")

	got, err := read(text, source.Options{})
	require.NoError(t, err)
	assert.Len(t, got.Locations, 3)

	levels := "date,geo_type,location,new_cases\n" + weekly("%s,state,Ohio,%s", "9 20") + weekly("%s,county,Adams,%s", "1 2")
	checkKinds(t, kind{name: "by their level", text: levels, asks: "where", answer: "geo_type=state", cases: "9 20"})
}

func TestARateThatIsAddedUpThroughASeason(t *testing.T) {
	text := "date,cumulative_rate\n" + weekly("%s,%s", "1.5 2.5 4 6.5 9 0.5 1.5 3.5")

	got, err := read(text, source.Options{Counts: "cumulative"})
	require.NoError(t, err)

	assert.Equal(t, data.OtherRate, got.Unit())
	assert.Equal(t, "1 1.5 2.5 2.5 0.5 1 2", spelt(got.Locations[0].Cases))
}

func TestWhatDoesNotAddUpIsAskedAbout(t *testing.T) {
	rates := "date,sex,percent\n" + weekly("%s,F,%s", "1.5 2.5") + weekly("%s,M,%s", "3.5 1.5")
	indicators := "date,indicator,new_cases\n" + weekly("%s,ward,%s", "5 6") + weekly("%s,clinic,%s", "7 8")

	checkKinds(t,
		kind{name: "rates", text: rates, asks: "where", answer: "sex=M", cases: "3.5 1.5", unit: data.Percent},
		kind{name: "indicators", text: indicators, asks: "where", answer: "indicator=clinic", cases: "7 8"},
	)
	assert.Equal(t, []string{"sex=F", "sex=M"}, choicesOf(t, rates, source.Options{}))
}

func TestASumOfStrataNamesThoseThatStopped(t *testing.T) {
	const header = "date,age,new_cases\n"
	adults := weekly("%s,18+,%s", "900 900 900 900")
	const replaced = "2024-01-20,0-4,30\n2024-01-20,5-17,70\n2024-01-27,0-4,30\n2024-01-27,5-17,70\n"

	for text, want := range map[string]string{
		header + adults + weekly("%s,0-17,%s", "100 100"):                            `the sum for Outbreak lacks "0-17" in "age" after 2024-01-13`,
		header + adults + weekly("%s,0-17,%s", "30 30"):                              "", // 3% of the sum
		header + adults + weekly("%s,0-17,%s", "100 100") + replaced:                 "",
		header + adults + weekly("%s,0-17,%s", "100 100") + "2024-01-27,unknown,2\n": `the sum for Outbreak lacks "0-17" in "age" after 2024-01-13`,
	} {
		_, doubts := mustRead(t, text, source.Options{})

		doubt, _, _ := strings.Cut(doubts, " (--where")
		assert.Equal(t, want, doubt)
	}
}
