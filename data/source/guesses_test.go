package source_test

import (
	"strings"
	"testing"

	"epicovda/data"
)

func TestADateBesideItsWeekNumber(t *testing.T) {
	weeks := func(header, first, second string) string {
		return "date," + header + ",new_cases\n" + first + ",2,5\n" + second + ",3,6\n"
	}

	checkKinds(t,
		kind{name: "Monday", text: weeks("week", "2024-01-08", "2024-01-15"), cases: "5 6", last: "2024-01-21", doubt: "first day"},
		kind{name: "Sunday", text: weeks("week", "2024-01-14", "2024-01-21"), cases: "5 6", last: "2024-01-21", doubt: "last day"},
		kind{name: "MMWR", text: weeks("mmwr_week", "2024-01-07", "2024-01-14"), cases: "5 6", last: "2024-01-20", doubt: "first day"},
		kind{name: "Saturday", text: weeks("week", "2024-01-13", "2024-01-20"), cases: "5 6", last: "2024-01-20"},
	)
}

func TestNumbersThatCouldBeMarkers(t *testing.T) {
	counts := func(list string) string { return "date,new_cases\n" + weekly("%s,%s", list) }

	checkKinds(t,
		kind{name: "999 at a peak", text: counts("700 999 800"), cases: "700 999 800"},
		kind{name: "999 among small counts", text: counts("20 999 30"), cases: "20 ? 30", doubt: "--missing none"},
		kind{name: "-1 among large counts", text: counts("200 -1 300"), cases: "200 ? 300", doubt: "--missing none"},
		kind{name: "-1 among small counts", text: counts("2 -1 3"), cases: "2 -1 3"},
	)
}

func TestAnAbsenceAmongLargeCountsIsNoZero(t *testing.T) {
	text := "date,region,new_cases\n" + daily("%s,Hamlet,%s", "1 - 2 - 1 1 - 2 1 1") + daily("%s,Town,%s", "90 80 70 90 - 80 70 90 80 70")
	text = strings.ReplaceAll(text, ",-\n", ",\n")

	checkKinds(t,
		kind{name: "small", text: text, place: "Hamlet", cases: "1 0 2 0 1 1 0 2 1 1", doubt: "--absent missing"},
		kind{name: "large", text: text, place: "Town", cases: "90 80 70 90 ? 80 70 90 80 70", doubt: "--absent missing"},
	)
}

func TestAShareOverOneIsAskedAbout(t *testing.T) {
	text := "date,share\n" + weekly("%s,%s", "0.5 2.5")

	checkKinds(t, kind{name: "percent", text: text, asks: "unit", answer: "percent", cases: "0.5 2.5", unit: data.Percent})
}

func TestNumberedPlacesAreStatesOnlyWithEvidence(t *testing.T) {
	places := func(first, second string) string {
		return "date,location,new_cases\n" + weekly("%s,"+first+",%s", "5 6") + weekly("%s,"+second+",%s", "7 8")
	}

	checkKinds(t,
		kind{name: "from one", text: places("1", "2"), place: "2", cases: "7 8"},
		kind{name: "padded", text: places("06", "48"), place: "TX", cases: "7 8", doubt: "--places other"},
		kind{name: "bare", text: places("6", "48"), asks: "places", answer: "states", place: "TX", cases: "7 8"},
	)
}

func TestADatedColumnWithoutItsYear(t *testing.T) {
	const text = "region,2023-12-30,2023-12-31,1-Jan\nNorth,5,6,7\n"

	checkKinds(t, kind{name: "New Year", text: text, cases: "5 1 1", last: "2024-01-01", doubt: "running totals"})
}
