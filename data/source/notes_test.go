package source_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
)

func notesOf(t *testing.T, text string) string {
	got, err := read(text, source.Options{})
	require.NoError(t, err)

	return strings.Join(got.Notes, "\n")
}

func TestARateIsNotSaidToBeCases(t *testing.T) {
	assert.Contains(t, notesOf(t, "date,value\n"+weekly("%s,%s", wave)), "taken as cases")
	assert.NotContains(t, notesOf(t, "date,value\n"+weekly("%s,%s", "1.5 2.5 1.2")), "taken as cases")
}

func TestHiddenValuesAreCountedInTheLatestVersion(t *testing.T) {
	const text = "date,as_of,new_cases\n2024-01-06,2024-01-10,<5\n2024-01-06,2024-01-17,6\n2024-01-13,2024-01-17,<5\n"

	assert.Contains(t, notesOf(t, text), "1 small value of cases hidden")
}

func TestALabelIsNoBareScale(t *testing.T) {
	got, err := read("date,weekly_100k\n"+weekly("%s,%s", "1.5 2.5"), source.Options{})
	require.NoError(t, err)

	assert.Equal(t, "weekly 100k", got.Label(data.Cases))
}

func TestAStateInFullWidthLettersIsThatState(t *testing.T) {
	text := "date,state,new_cases\n2024-01-06,Ｏｈｉｏ,5\n2024-01-13,Ohio,6\n2024-01-06,Texas,7\n2024-01-13,Texas,8\n"

	checkKinds(t, kind{name: "Ohio", text: text, place: "OH", cases: "5 6"})
}

// A note that said "odd" would stand above "Nothing odd was found".
func TestACopiedRowIsNotCalledOdd(t *testing.T) {
	notes := notesOf(t, "date,new_cases\n2024-01-06,10\n2024-01-06,10\n2024-01-13,7\n")

	assert.Contains(t, notes, "1 duplicate count")
	assert.NotContains(t, notes, "odd")
}
