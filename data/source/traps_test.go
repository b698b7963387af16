package source_test

import (
	"fmt"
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
