package source_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
)

// fluView has two issues of week 40 that were released on one day, the later one first.
const fluView = `release_date,region,issue,epiweek,lag,num_ili,num_patients,num_age_0,wili,ili
2024-10-18,nat,202441,202440,1,950,40000,200,2.41,2.37
2024-10-18,nat,202440,202440,0,900,39000,190,2.35,2.31
2024-10-18,nat,202441,202441,0,990,41000,210,2.45,2.41
2024-10-18,oh,202441,202440,1,30,2000,5,1.5,1.5
2024-10-18,oh,202441,202441,0,40,2000,6,2.0,2.0
2024-10-18,hhs5,202441,202440,1,130,9000,25,1.4,1.44
2024-10-18,hhs5,202441,202441,0,140,9000,26,1.6,1.56
`

func TestDelphisFluViewOpensAsItComes(t *testing.T) {
	checkKinds(t, kind{name: "the nation", text: fluView, place: "US", cases: "950 990", last: "2024-10-12"})

	got, err := read(fluView, source.Options{CasesColumn: "wili"})
	require.NoError(t, err)
	assert.Equal(t, data.Percent, got.Unit())
	assert.Equal(t, "2.41 2.45", spelt(got.Lookup("US").Cases))
}

func TestFluNetAsksOnlyForItsSource(t *testing.T) {
	text := "COUNTRY_AREA_TERRITORY,ISO_YEAR,ISO_WEEK,ORIGIN_SOURCE,INF_A,INF_B,INF_ALL,ILI_ACTIVITY,RSV,ISOYW\n"
	for week := 1; week <= 3; week++ {
		text += fmt.Sprintf("France,2024,%d,SENTINEL,%[1]d0,2,%[1]d2,3,7,20240%[1]d\n", week)
		text += fmt.Sprintf("France,2024,%d,NONSENTINEL,%[1]d00,5,%[1]d05,3,9,20240%[1]d\n", week)
	}

	checkKinds(t,
		kind{name: "one", text: text, asks: "where", answer: "ORIGIN_SOURCE=SENTINEL", cases: "12 22 32", last: "2024-01-21"},
		kind{name: "both", text: text, asks: "where", answer: "ORIGIN_SOURCE=*", cases: "117 227 337"},
	)
}

func TestIdsAndWeekKeysAreNotOfferedAsCounts(t *testing.T) {
	text := "OBJECTID,date,country,ISOYW,MMWRYW,site_no,as_of,issue,A_H1,A_H3\n"
	for week := 1; week <= 3; week++ {
		date := firstWeek + 7*data.Date(week)
		text += fmt.Sprintf("%d,%s,Peru,20240%[1]d,20240%[1]d,7,2024-03-01,202409,4,5\n", week, date)
	}

	assert.Equal(t, []string{"A_H1", "A_H3"}, choicesOf(t, text, source.Options{}))
}
