package source_test

import (
	"cmp"
	"errors"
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

// firstWeek is a Saturday, the last day of MMWR week 1 of 2024.
var firstWeek = data.NewDate(2024, 1, 6)

// weekly writes rows of a file. Each %s of the format after the first, which is the week's last day,
// takes its cells from one of the lists, whose cells stand apart by spaces.
func weekly(format string, lists ...string) (rows string) {
	for i := range strings.Fields(lists[0]) {
		cells := []any{firstWeek + 7*data.Date(i)}
		for _, list := range lists {
			cells = append(cells, strings.Fields(list)[i])
		}
		rows += fmt.Sprintf(format+"\n", cells...)
	}

	return rows
}

// spelt returns each period's value: "?" where it is unreported, "~2.5" where that stands in for a hidden one,
// and "12+" where it is partial.
func spelt(s data.Series) string {
	var cells []string
	for p := range s.Periods() {
		switch p.Reason {
		case data.Unreported:
			cells = append(cells, "?")
		case data.Hidden:
			cells = append(cells, fmt.Sprint("~", p.StandIn))
		case data.Partial:
			cells = append(cells, fmt.Sprint(p.Value, "+"))
		default:
			cells = append(cells, fmt.Sprint(p.Value))
		}
	}

	return strings.Join(cells, " ")
}

// kind is a small file, and how it must be read.
type kind struct {
	name, text string

	asks, answer string // the flag of the question, and the choice that settles it

	place         string // empty for the first
	cases, deaths string // as spelt writes them
	last          string // the date of the last report, if it matters
	unit          data.Unit
	note, doubt   string // a part of one
}

const wave = "30 80 50 90 40 70 20 60"

func missingKinds() []kind {
	return []kind{
		{name: "NA", text: "date,new_cases\n" + weekly("%s,%s", "30 80 NA 90 40 70 20 60"), cases: "30 80 ? 90 40 70 20 60"},
		{name: "X", text: "date,new_cases\n" + weekly("%s,%s", "30 80 50 X 40"), cases: "30 80 50 ? 40", note: "1 value of cases not reported"},
		{
			name:  "an absent week",
			text:  "date,cases\n" + strings.Replace(weekly("%s,%s", wave), "2024-01-27,90\n", "", 1),
			cases: "30 80 50 ? 40 70 20 60",
		},
		{name: "a range", text: "date,new_cases\n" + weekly("%s,%s", "9 <5 7 0-4 6"), cases: "9 ~2.5 7 ~2 6", note: "stands in"},
		{name: "a star", text: "date,new_cases\n" + weekly("%s,%s", "9 * 6 * 8"), cases: "9 ~3 6 ~3 8"},
		{name: "-99", text: "date,new_cases\n" + weekly("%s,%s", "90 -99 70 -99 80"), cases: "90 ? 70 ? 80", doubt: "--missing none"},
		{name: "a correction", text: "date,new_cases\n" + weekly("%s,%s", "90 -7 70 60 80"), cases: "90 -7 70 60 80"},
		{
			name:  "zeros left out",
			text:  "date,new_cases\n2024-01-01,1\n2024-01-02,2\n2024-01-03,1\n2024-01-06,3\n2024-01-07,1\n2024-01-09,2\n2024-01-10,1\n",
			cases: "1 2 1 0 0 3 1 0 2 1", doubt: "--absent missing",
		},
		{
			name:  "zeros written, so absent days are gaps",
			text:  "date,new_cases\n2024-01-01,1\n2024-01-02,0\n2024-01-03,1\n2024-01-06,3\n2024-01-07,1\n2024-01-09,2\n2024-01-10,1\n",
			cases: "1 0 1 ? ? 3 1 ? 2 1",
		},
		{
			name: "zeros or gaps",
			text: "date,new_cases\n2024-01-01,9\n2024-01-02,8\n2024-01-03,9\n2024-01-06,7\n2024-01-07,9\n2024-01-09,8\n2024-01-10,9\n",
			asks: "absent", answer: "zero", cases: "9 8 9 0 0 7 9 0 8 9",
		},
	}
}

func rateKinds() []kind {
	return []kind{
		{name: "named", text: "date,percent_positive\n" + weekly("%s,%s", "1.5 2.25 2"), cases: "1.5 2.25 2", unit: data.Percent},
		{name: "signs", text: "date,value\n" + weekly("%s,%s%%", "1 3 2"), cases: "1 3 2", unit: data.Percent},
		{name: "per head", text: "date,cases_per_100k\n" + weekly("%s,%s", "150.5 20.5 70"), cases: "150.5 20.5 70", unit: data.OtherRate},
		{
			name: "an unnamed share", text: "date,value\n" + weekly("%s,%s", "0.0002 0.0005 0.0003"),
			cases: "0.0002 0.0005 0.0003", unit: data.Share, doubt: "--unit count",
		},
		{
			name: "past its bound", text: "date,proportion\n" + weekly("%s,%s", "0.5 2.5 1.5"),
			asks: "unit", answer: "percent", cases: "0.5 2.5 1.5", unit: data.Percent,
		},
	}
}

func versionKinds() []kind {
	const (
		first = "2024-01-06,2024-01-17,10\n2024-01-13,2024-01-17,20\n"
		later = "2024-01-13,2024-01-24,25\n2024-01-20,2024-01-24,15\n"
	)

	return []kind{
		{name: "only the changes", text: "date,as_of,new_cases\n" + first + later, cases: "10 25 15", note: "2 versions"},
		{name: "the later one first", text: "date,issue,new_cases\n" + later + first, cases: "10 25 15"},
		{name: "numbered", text: "date,version,new_cases\n2024-01-06,10,7\n2024-01-06,9,5\n2024-01-13,10,6\n", cases: "7 6"},
		{
			name: "under an odd name", text: "date,stamp,new_cases\n" + first + later,
			asks: "version-column", answer: "stamp", cases: "10 25 15",
		},
		{
			name:  "a week that ends after its version",
			text:  "date,as_of,new_cases\n" + first + "2024-01-20,2024-01-17,3\n",
			cases: "10 20", note: "published before its end",
		},
		{
			name:  "beside numbered weeks",
			text:  "year,mmwr_week,as_of,new_cases\n2024,1,2024-01-17,10\n2024,2,2024-01-17,20\n2024,2,2024-01-24,25\n",
			cases: "10 25", last: "2024-01-13",
		},
		{
			name:  "beside the parts of a date",
			text:  "year,month,day,as_of,new_cases\n2024,1,6,2024-01-17,10\n2024,1,13,2024-01-17,20\n2024,1,13,2024-01-24,25\n",
			cases: "10 25", last: "2024-01-13",
		},
	}
}

func columnKinds() []kind {
	const young, old, both = "10 30 20 40", "5 7 9 2", "15 37 29 42"
	seasons := strings.Repeat(wave+" ", 8)
	ages := "date,age_group,new_cases\n" + weekly("%s,0-14,%s", young) + weekly("%s,15+,%s", old)

	return []kind{
		{
			name: "a denominator", text: "date,TOTAL PATIENTS,ILITOTAL\n" + weekly("%s,9%s0,%s", seasons, seasons),
			cases: strings.TrimSpace(seasons), note: `"TOTAL PATIENTS"`,
		},
		{name: "words run together", text: "date,numcases,numdeaths\n" + weekly("%s,%s,%s", wave, "3 8 5 9 4 7 2 6"), cases: wave, deaths: "3 8 5 9 4 7 2 6"},
		{name: "strata", text: ages, cases: both},
		{name: "their total under any name", text: ages + weekly("%s,zz,%s", both), cases: both},
		{
			name: "diseases", text: "date,pathogen,new_cases\n" + weekly("%s,A,%s", young) + weekly("%s,B,%s", old),
			asks: "where", answer: "pathogen=B", cases: old,
		},
		{
			name: "a column for each disease", text: "date,flu_admissions,rsv_admissions\n" + weekly("%s,1%s,%s", wave, wave),
			asks: "cases-column", answer: "rsv_admissions", cases: wave,
		},
		{
			name:  "a line list",
			text:  "case_id,onset_date,district,age\nA1,2024-01-01,North,31\nA2,2024-01-01,North,4\nA3,2024-01-01,South,60\nA4,2024-01-03,North,52\n",
			place: "North", cases: "2 0 1",
		},
		{name: "a row without a date", text: "date,new_cases\n" + weekly("%s,%s", wave) + ",12\n", cases: wave, doubt: "1 row with no date"},
		{name: "rising counts", text: "date,cases\n" + weekly("%s,%s", "10 30 60 100"), cases: "10 20 30 40", doubt: "--counts incident"},
	}
}

func weekKinds() []kind {
	return []kind{
		{name: "by the first day", text: "week_start,new_cases\n2024-01-01,5\n2024-01-08,7\n", cases: "5 7", last: "2024-01-14"},
		{name: "only MMWR's 2025 has a week 53", text: "year,week,new_cases\n2025,52,5\n2025,53,7\n2026,1,6\n", cases: "5 7 6", last: "2026-01-10"},
		{name: "only ISO's 2015 has a week 53", text: "year,week,new_cases\n2015,52,5\n2015,53,7\n2016,1,6\n", cases: "5 7 6", last: "2016-01-10"},
		{name: "week 53 in the next year", text: "year,mmwr_week,new_cases\n2020,52,5\n2021,53,7\n2021,1,6\n", cases: "5 7 6", last: "2021-01-09"},
		{name: "either numbering", text: "year,week,new_cases\n2024,1,5\n2024,2,7\n", cases: "5 7", last: "2024-01-14", doubt: "--weeks mmwr"},
	}
}

func placeKinds() []kind {
	states := "date,location,new_cases\n" + weekly("%s,OH,%s", "5 9 7") + weekly("%s,TX,%s", "20 10 30")

	return []kind{
		{name: "a region among states", text: states + weekly("%s,Region 5,%s", "8 12 9"), place: "US", cases: "25 19 37"},
		{name: "a part with a gap", text: states + weekly("%s,CA,%s", "40 NA 40"), place: "US", cases: "65 19+ 77"},
	}
}

func TestEachKindOfFileIsReadRight(t *testing.T) {
	groups := map[string][]kind{
		"missing":  missingKinds(),
		"rates":    rateKinds(),
		"versions": versionKinds(),
		"columns":  columnKinds(),
		"weeks":    weekKinds(),
		"places":   placeKinds(),
	}

	for group, kinds := range groups {
		for _, k := range kinds {
			t.Run(group+"/"+k.name, k.check)
		}
	}
}

func (k kind) check(t *testing.T) {
	var options source.Options
	if k.asks != "" {
		_, err := read(k.text, options)
		question, isQuestion := errors.AsType[*source.AmbiguityError](err)
		require.True(t, isQuestion, "%v", err)
		require.Equal(t, k.asks, question.Flag)
		require.Contains(t, question.Choices, k.answer)
		require.NoError(t, options.Set(k.asks, k.answer))
	}

	got, err := read(k.text, options)
	require.NoError(t, err)
	place := got.Lookup(cmp.Or(k.place, got.Locations[0].Code))
	require.NotNil(t, place)

	assert.Equal(t, k.cases, spelt(place.Cases))
	assert.Equal(t, k.deaths, spelt(place.Deaths))
	assert.Equal(t, k.unit, got.Unit())
	assert.Contains(t, place.Cases.Last().String(), k.last)
	assert.Contains(t, strings.Join(got.Notes, "\n"), k.note)
	if k.doubt == "" {
		assert.Empty(t, got.Doubts)
	} else {
		assert.Contains(t, strings.Join(got.Doubts, "\n"), k.doubt)
	}

	requireRoundTrip(t, got)
}

func TestRatesAreNotAddedOverPlaces(t *testing.T) {
	got, err := read("date,region,percent_positive\n"+weekly("%s,North,%s", "1.5 2.5")+weekly("%s,South,%s", "4.5 3.5"), source.Options{})
	require.NoError(t, err)

	assert.Len(t, got.Locations, 2)
}

func TestCodesAreStatesOnlyIfAllOfThemAre(t *testing.T) {
	for others, isState := range map[string]bool{"OH TX NY": true, "AT FR PL": false} {
		text := "date,location,new_cases\n"
		for code := range strings.FieldsSeq("DE " + others) {
			text += weekly("%s,"+code+",%s", "5 9 7")
		}

		got, err := read(text, source.Options{})
		require.NoError(t, err)

		_, found := got.Lookup("DE").USState()
		assert.Equal(t, isState, found, others)
		assert.Equal(t, isState, got.Lookup("DE").Population > 0, others)
		requireRoundTrip(t, got)
	}
}

func TestAFolderOfDatedFilesHoldsVersions(t *testing.T) {
	folder := t.TempDir()
	for name, values := range map[string]string{"cases_2024-01-17.csv": "10 20", "cases_2024-01-24.csv": "10 25 15"} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte("date,new_cases\n"+weekly("%s,%s", values)), 0o600))
	}

	got, err := source.Load([]string{folder}, source.Options{})
	require.NoError(t, err)
	require.Len(t, got.Locations, 1)

	cases := got.Locations[0].Cases
	assert.Equal(t, "10 25 15", spelt(cases))
	assert.Equal(t, "10 20", spelt(cases.History.AsOf(data.NewDate(2024, 1, 23))))
	assert.Empty(t, spelt(cases.History.AsOf(data.NewDate(2024, 1, 16))))
}

// The first release wrote these six columns, with the totals of a place that had no deaths left empty.
func TestAnExportOfTheFirstReleaseStillReads(t *testing.T) {
	const stored = `location,name,date,cases,deaths,population
OH,Ohio,2020-04-01,10,1,11689100
OH,Ohio,2020-04-02,8,1,11689100
OH,Ohio,2020-04-05,30,3,11689100
TX,Texas,2020-04-01,5,,28995881
TX,Texas,2020-04-02,5,,28995881
`
	got, err := read(stored, source.Options{})
	require.NoError(t, err)

	var written strings.Builder
	require.NoError(t, source.WriteClean(&written, got.All()))
	assert.Equal(t, stored, written.String())
}
