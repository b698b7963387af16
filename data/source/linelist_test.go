package source_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data/source"
)

// casesByDay is what the rows of persons add up to.
const casesByDay = "3 1 2 4"

// persons writes a row for each of ten cases. The format takes a number of the person's own, and then the date.
func persons(format string) (rows string) {
	for i, day := range []int{1, 1, 1, 2, 3, 3, 4, 4, 4, 4} {
		rows += fmt.Sprintf(format+"\n", 21+i, fmt.Sprint("2024-01-0", day))
	}

	return rows
}

func TestANumberAboutEachPersonIsNotAddedUp(t *testing.T) {
	for header, format := range map[string]string{
		"id,date,n_contacts":          "%d,%s,7",
		"id,onset,n_contacts":         "P%d,%s,7",
		"record_id,date,n_contacts":   "%d,%s,7",
		"name,date,n_contacts":        "Person %d,%s,7",
		"age,date,n_contacts":         "%d,%s,7",
		"n_contacts,date":             "%d,%s",
		"temperature,date,occupation": "%d,%s,nurse",
	} {
		checkKinds(t, kind{
			name: header, text: header + "\n" + persons(format),
			asks: "counts", answer: "rows", cases: casesByDay, note: "columns of numbers left out",
		})
	}
}

func TestAYesOrNoIsNoCount(t *testing.T) {
	checkKinds(t, kind{name: "hospitalised", text: "case_id,date,hospitalised\n" + persons("C%d,%s,yes"), cases: casesByDay})
}

func TestTheIdOfARecordMakesNoLineList(t *testing.T) {
	text := "date,RecordID,country,A_H1,A_H3\n" + weekly("%s,%s,Peru,%s,2", "1 2 3 4 5 6 7 8", wave)

	checkKinds(t, kind{name: "counts", text: text, asks: "cases-column", answer: "A_H1", cases: wave})

	_, err := read(text, source.Options{})
	assert.ErrorContains(t, err, "--counts rows")
}

func TestANumberOfSomethingElseIsInDoubt(t *testing.T) {
	text := "date,n_contacts\n" + weekly("%s,%s", wave)
	checkKinds(t, kind{name: "guessed", text: text, cases: wave, doubt: `"n_contacts" taken as the cases`})

	got, err := read(text, source.Options{CasesColumn: "n_contacts"})
	require.NoError(t, err)
	assert.Empty(t, strings.Join(got.Doubts, ""))
}
