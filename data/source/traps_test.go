package source_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
)

// daily is weekly for one list, with a row for each day from 2024-01-01.
func daily(format, list string) (rows string) {
	for i, cell := range strings.Fields(list) {
		rows += fmt.Sprintf(format+"\n", data.NewDate(2024, 1, 1+i), cell)
	}

	return rows
}

func checkKinds(t *testing.T, kinds ...kind) {
	for _, k := range kinds {
		t.Run(k.name, k.check)
	}
}

// mustRead returns the cases of the first place, as spelt writes them, and the doubts.
func mustRead(t *testing.T, text string, options source.Options) (cases, doubts string) {
	got, err := read(text, options)
	require.NoError(t, err)

	return spelt(got.Locations[0].Cases), strings.Join(got.Doubts, "\n")
}

const sixteenDays = "70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85"

func TestRollingSumsAreReadEndToEnd(t *testing.T) {
	for _, name := range []string{
		"cases_last_7_days", "7T_Hospitalisierung_Faelle", "Faelle_7-Tage", "cases_7d", "total_cases_past_week",
		"weekly_cases", "newCasesRollingSum", "count_7day",
	} {
		checkKinds(t, kind{
			name: name, text: "date," + name + "\n" + daily("%s,%s", sixteenDays),
			cases: "71 78 85", last: "2024-01-16", doubt: "--rolling none",
		})
	}

	const onSundays = "0 0 0 0 0 0 70 0 0 0 0 0 0 80 0"
	checkKinds(t,
		kind{name: "14 days", text: "date,cases_14_days\n" + daily("%s,%s", sixteenDays), cases: "71 85", doubt: "14 days"},
		kind{name: "on weekly rows", text: "date,cases_last_7_days\n" + weekly("%s,%s", wave), cases: wave},
		kind{name: "beside daily counts", text: "date,cases_7d,new_cases\n" + daily("%s,500,%s", sixteenDays), cases: sixteenDays},
		kind{name: "weekly among zeros", text: "date,weekly_cases\n" + daily("%s,%s", onSundays), cases: onSundays},
		kind{
			name: "a rate", text: "date,Inzidenz_7-Tage\n" + daily("%s,%s", "1.5 2.5 2.25"),
			cases: "1.5 2.5 2.25", unit: data.OtherRate,
		},
	)
}

func TestRollingMeansAreNoSums(t *testing.T) {
	for _, name := range []string{"new_cases_7day_avg", "new_cases_smoothed", "weekly_mean"} {
		cases, _ := mustRead(t, "date,"+name+"\n"+daily("%s,%s", sixteenDays), source.Options{CasesColumn: name})
		assert.Equal(t, sixteenDays, cases, name)
	}

	cases, doubts := mustRead(t, "date,cases_7d\n"+daily("%s,%s", "1.5 2.5 3.5"), source.Options{})
	assert.Equal(t, "1.5 2.5 3.5", cases)
	assert.Contains(t, doubts, "--rolling 7")
}

func TestTheFlagSettlesRollingSums(t *testing.T) {
	cases, doubts := mustRead(t, "date,cases_7d\n"+daily("%s,%s", sixteenDays), source.Options{Rolling: "none"})
	assert.Equal(t, sixteenDays, cases)
	assert.Empty(t, doubts)

	cases, doubts = mustRead(t, "date,cases\n"+daily("%s,%s", sixteenDays), source.Options{Rolling: "7"})
	assert.Equal(t, "71 78 85", cases)
	assert.Empty(t, doubts)
}

func TestTotalsThatRestart(t *testing.T) {
	const (
		totals = "10 40 90 100 5 20 50 60"
		counts = "10 30 50 10 5 15 30 10"
		header = "date,region,total_cases\n"
	)
	north := weekly("%s,North,%s", totals)

	checkKinds(t,
		kind{name: "by name", text: "date,cases_ytd\n" + weekly("%s,%s", totals), cases: counts, note: "2024-02-03"},
		kind{name: "on the last date", text: "date,cases_ytd\n" + weekly("%s,%s", "10 40 90 100 5"), cases: "10 30 50 10 5"},
		kind{name: "by a column", text: "date,season,total_cases\n" + weekly("%s,%s,%s", "a a a a b b b b", totals), cases: counts},
		kind{
			name: "in all places, a week apart", text: header + north + weekly("%s,South,%s", "20 30 50 70 80 4 9 30"),
			place: "South", cases: "20 10 20 20 10 4 5 21", doubt: "--restarts no",
		},
		kind{
			name: "with a place too small to fall", text: header + north + weekly("%s,South,%s", "0 1 1 1 2 2 3 3"),
			place: "South", cases: "0 1 0 0 2 0 1 0", doubt: "--restarts no",
		},
		kind{
			name: "with few deaths", text: "date,cases_ytd,deaths_ytd\n" + weekly("%s,%s,%s", totals, "0 1 2 3 0 1 1 2"),
			cases: counts, deaths: "0 1 1 1 0 1 0 1",
		},
		kind{
			name: "not in one place of two", text: header + north + weekly("%s,South,%s", "20 30 50 70 80 90 95 99"),
			cases: "10 30 50 10 -95 15 30 10",
		},
		kind{name: "not if it leaps back", text: "date,cases_ytd\n" + weekly("%s,%s", "50 100 0 120 130"), cases: "50 50 -100 120 10"},
		kind{name: "not after a spike", text: "date,cases_ytd\n" + weekly("%s,%s", "10 20 900 30 40"), cases: "10 10 880 -870 10"},
	)

	cases, doubts := mustRead(t, header+north, source.Options{Restarts: "no"})
	assert.Equal(t, "10 30 50 10 -95 15 30 10", cases)
	assert.Empty(t, doubts)
}

func TestANationIsNotAddedToItsProvinces(t *testing.T) {
	const header = "date,area,total_cases\n"
	provinces := header + weekly("%s,Ontario,%s", "100 130 170 200") + weekly("%s,Quebec,%s", "200 210 250 300")

	checkKinds(t,
		kind{name: "equal rises under any name", text: provinces + weekly("%s,Whole,%s", "900 940 1020 1100"), place: "Whole", cases: "900 40 80 80"},
		kind{name: "a larger country", text: provinces + weekly("%s,Kanada,%s", "400 450 550 650"), place: "Kanada", cases: "400 50 100 100", doubt: "taken as the total"},
		kind{
			name: "a smaller country", text: provinces + weekly("%s,Canada,%s", "300 310 320 330"),
			place: "All", cases: "600 50 90 90", doubt: "is added",
		},
		kind{name: "a large province", text: provinces + weekly("%s,Alberta,%s", "400 450 550 650"), place: "All", cases: "700 90 180 180"},
		kind{
			name:  "countries",
			text:  header + weekly("%s,Peru,%s", "1 2") + weekly("%s,Chile,%s", "3 5") + weekly("%s,Brazil,%s", "40 90"),
			place: "All", cases: "44 53",
		},
	)

	for _, total := range []string{weekly("%s,Whole,%s", "900 940 1020 1100"), weekly("%s,Canada,%s", "400 450 550 650")} {
		got, err := read(provinces+total, source.Options{})
		require.NoError(t, err)
		assert.Len(t, got.Parts(), 2)
	}
}

// choicesOf returns the choices of the question that a file raises.
func choicesOf(t *testing.T, text string, options source.Options) []string {
	_, err := read(text, options)

	var question *source.AmbiguityError
	require.ErrorAs(t, err, &question)

	return question.Choices
}

func TestLineLists(t *testing.T) {
	const classified = "id,date,status\n1,2024-01-01,Confirmed\n2,2024-01-01,Probable\n3,2024-01-01,%s\n4,2024-01-02,Confirmed\n"

	checkKinds(t,
		kind{name: "not a case", text: fmt.Sprintf(classified, "Not a case"), asks: "where", answer: "status!=Not a case", cases: "2 1"},
		kind{name: "negative", text: fmt.Sprintf(classified, "Negative"), asks: "where", answer: "status=Confirmed", cases: "1 1"},
		kind{name: "all the same", text: fmt.Sprintf(classified, "Descartado"), asks: "where", answer: "status=*", cases: "3 1"},
		kind{name: "suspected", text: fmt.Sprintf(classified, "Suspected"), cases: "3 1"},
		kind{
			name:  "with a number for each person",
			text:  "patient,date,n_contacts\nP1,2024-01-01,7\nP2,2024-01-01,4\nP3,2024-01-01,0\nP4,2024-01-02,5\nP5,2024-01-02,9\n",
			cases: "3 2",
		},
	)

	_, doubts := mustRead(t, fmt.Sprintf(classified, "Suspected"), source.Options{Where: []string{"status!=Suspect"}})
	assert.Contains(t, doubts, "leaves nothing out")

	_, err := read("date,n_contacts\n2024-01-01,7\n2024-01-01,4\n2024-01-02,5\n", source.Options{})
	assert.ErrorContains(t, err, "--counts rows")
}

func TestALineListIsNotNamedAfterItsDisease(t *testing.T) {
	for name, place := range map[string]string{"ebola_line_cases.csv": "Outbreak", "Kenema_linelist.csv": "Kenema"} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(path, []byte("case_id,date\nA,2024-01-01\nB,2024-01-02\n"), 0o600))

		got, err := source.Load([]string{path}, source.Options{})
		require.NoError(t, err)
		assert.Equal(t, place, got.Locations[0].Name)
	}
}

// triangle has what was reported of each week 4 and 11 days after its end.
func triangle(column string) string {
	text := "date," + column + ",new_cases\n"
	for i, first := range []int{60, 80, 70, 90} {
		date := firstWeek + 7*data.Date(i)
		text += fmt.Sprintf("%s,%s,%d\n%[1]s,%[4]s,%[5]d\n", date, date+4, first, date+11, i+1)
	}

	return text
}

func TestAReportingTriangleAddsUp(t *testing.T) {
	for _, column := range []string{"report_date", "as_of"} {
		checkKinds(t, kind{name: column, text: triangle(column), asks: "where", answer: column + "=*", cases: "61 82 73 94"})
	}

	got, err := read(triangle("report_date"), source.Options{Where: []string{"report_date=*"}})
	require.NoError(t, err)
	assert.Equal(t, "61 80", spelt(got.Locations[0].Cases.History.AsOf(firstWeek+11)))

	cases, doubts := mustRead(t, triangle("report_date"), source.Options{VersionColumn: "report_date"})
	assert.Equal(t, "1 2 3 4", cases)
	assert.Contains(t, doubts, "report_date=*")

	const byOnset = "date,onset,new_cases\n2024-01-06,2024-01-01,3\n2024-01-06,2024-01-02,4\n2024-01-13,2024-01-02,5\n"
	cases, _ = mustRead(t, byOnset, source.Options{DateColumn: "date", Where: []string{"onset=*"}})
	assert.Equal(t, "7 5", cases)
}

func TestBreakdownsAreNotAddedToEachOther(t *testing.T) {
	stacked := func(byAge, bySex string) string {
		return weekly("%s,"+byAge+"0-17,%s", "10 30") + weekly("%s,"+byAge+"18+,%s", "20 50") +
			weekly("%s,"+bySex+"Female,%s", "14 45") + weekly("%s,"+bySex+"Male,%s", "16 35")
	}
	byCells := "date,split,who,new_cases\n" + stacked("Age group,", "Sex,")

	checkKinds(t,
		kind{name: "by its cells", text: byCells, asks: "where", answer: "split=Age group", cases: "30 80"},
		kind{
			name: "by its name", text: "date,group_type,group_value,new_cases\n" + stacked("A,", "B,"),
			asks: "where", answer: "group_type=B", cases: "30 80",
		},
	)
	assert.Contains(t, choicesOf(t, byCells, source.Options{Where: []string{"who=*"}}), "split=Sex")

	cases, doubts := mustRead(t, "date,who,new_cases\n"+stacked("", ""), source.Options{Where: []string{"who=*"}})
	assert.Equal(t, "30 80", cases)
	assert.Contains(t, doubts, "both ages and sexes")
}

func TestDatesInSeveralColumns(t *testing.T) {
	const header = "season,mmwr_week,new_cases\n"

	var wholeYear, newestFirst string
	for i := range 52 {
		row := fmt.Sprintf("2022/2023,%d,5\n", (34+i)%52+1)
		wholeYear += row
		newestFirst = row + newestFirst
	}
	fives := strings.TrimSpace(strings.Repeat("5 ", 52))

	checkKinds(t,
		kind{name: "a season", text: header + "2024-25,1,7\n2024-25,51,5\n2024-25,52,6\n", cases: "5 6 7", last: "2025-01-04"},
		kind{name: "its autumn", text: header + "2024-25,40,5\n2024-25,41,6\n", cases: "5 6", last: "2024-10-12"},
		kind{name: "its spring", text: header + "2024-25,1,5\n2024-25,2,6\n", cases: "5 6", last: "2025-01-11", doubt: "second year"},
		kind{name: "from week 35", text: header + wholeYear, cases: fives, last: "2023-08-26"},
		kind{name: "newest first", text: header + newestFirst, cases: fives, last: "2023-08-26"},
		kind{
			name: "unknown names", text: "年,週,new_cases\n2024,51,5\n2024,52,6\n2025,1,7\n",
			asks: "date-column", answer: "年,週", cases: "5 6 7", last: "2025-01-05", doubt: "--weeks mmwr",
		},
		kind{
			name: "three parts", text: "年,月,日,new_cases\n2024,1,31,5\n2024,2,1,6\n",
			asks: "date-column", answer: "年,月,日", cases: "5 6", last: "2024-02-01",
		},
		kind{
			name:  "a release date beside weeks",
			text:  "release_date,epiweek,new_cases\n2024-01-12,202401,5\n2024-01-19,202401,6\n2024-01-19,202402,7\n",
			cases: "6 7", last: "2024-01-13",
		},
		kind{
			name:  "COVIDcast's weeks",
			text:  "geo_value,signal,time_type,time_value,missing_value,value\nny,flu_inc,week,202440,0,5\nny,flu_inc,week,202441,0,6\n",
			cases: "5 6", last: "2024-10-12",
		},
	)

	for _, flag := range []string{"season", "mmwr_week", "season,mmwr_week"} {
		got, err := read(header+"2024-25,52,6\n2024-25,1,7\n", source.Options{DateColumn: flag})
		require.NoError(t, err, flag)
		assert.Equal(t, data.NewDate(2025, 1, 4), got.Locations[0].Cases.Last(), flag)
	}

	_, err := read("season,new_cases\n2023-24,5\n2024-25,6\n", source.Options{DateColumn: "season"})
	assert.ErrorContains(t, err, "holds seasons")

	_, err = read("season,season_week,new_cases\n2024-25,1,5\n2024-25,2,6\n", source.Options{})
	assert.ErrorContains(t, err, "in which year")
}

func TestOnlyWhatCouldBeCountsIsOffered(t *testing.T) {
	text := "date,ISO_YEAR,ISO_WEEK,MMWR_YEAR,MMWR_WEEK,geo_insee,indicator,INF_A,RSV,INF_B\n" +
		weekly("%s,2024,%s,2024,%[2]s,53,3,9,8,7", "1 2 3")
	assert.Equal(t, []string{"RSV", "INF_A", "INF_B"}, choicesOf(t, "region,"+strings.ReplaceAll(text, "\n2024-", "\nA,2024-"), source.Options{}))
	assert.Equal(t, []string{"cases_avg"}, choicesOf(t, "date,cases_avg\n"+weekly("%s,%s", wave), source.Options{}))

	sources := "date,source,new_cases\n" + weekly("%s,sentinel,%s", "5 7") + weekly("%s,non-sentinel,%s", "20 10")
	assert.NotContains(t, choicesOf(t, strings.ReplaceAll(sources, "non-sentinel", "nyt"), source.Options{}), "source=*")

	checkKinds(t,
		kind{name: "sources that add up", text: sources, asks: "where", answer: "source=*", cases: "25 17"},
		kind{
			name: "a count in two forms", text: "date,indicator,cumulative_count,weekly_count\n" + weekly("%s,cases,%s,%s", "5 12", "5 7"),
			cases: "5 7",
		},
	)
}

func TestHiddenCellsShareTheStandInOfARange(t *testing.T) {
	checkKinds(t,
		kind{name: "small", text: "date,new_cases\n" + weekly("%s,%s", "<5 * [c] Suppressed 15 20"), cases: "~2.5 ~2.5 ~2.5 ~2.5 15 20"},
		kind{name: "large", text: "date,new_cases\n" + weekly("%s,%s", "<5 15 900 * 800"), cases: "~2.5 15 900 ? 800"},
	)
}

func TestGapsAreCountedByPlace(t *testing.T) {
	got, err := read("date,sex,new_cases\n"+weekly("%s,F,%s", "50 NA 70")+weekly("%s,M,%s", "60 NA 40"), source.Options{})
	require.NoError(t, err)

	assert.Contains(t, strings.Join(got.Notes, "\n"), "1 value of cases not reported")
}

func TestALabelIsNoBareNumber(t *testing.T) {
	got, err := read("date,inc100\n"+weekly("%s,%s", "1.5 2.5"), source.Options{})
	require.NoError(t, err)

	assert.Equal(t, "inc 100", got.Label(data.Cases))
}

func TestCategoriesThatTakeTurnsAreAllSeen(t *testing.T) {
	// Of 80 rows, every second one is sampled.
	text := "date,who,new_cases\n" + weekly("%s,0-17,%s\n%[1]s,18+,5", strings.Repeat("10 ", 40))

	cases, _ := mustRead(t, text, source.Options{})
	assert.Equal(t, strings.TrimSpace(strings.Repeat("15 ", 40)), cases)
}
