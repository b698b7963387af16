package source_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
)

func TestALargeFileIsReadAlikeOnAnyNumberOfCores(t *testing.T) {
	const places, days = 300, 220

	var text strings.Builder
	text.WriteString("date,place,new_cases\n")
	for day := range days {
		for place := range places {
			fmt.Fprintf(&text, "%s,Town %d,%d\n", data.NewDate(2024, 1, 1)+data.Date(day), place, 5+(day*7+place)%11)
		}
	}
	text.WriteString("2024-01-02,Town 299,900\n2024-01-03,Town 150,800\n")

	read := func(cores int, duplicates string) (*data.Snapshot, error) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))

		return source.Load([]string{"-"}, source.Options{Stdin: strings.NewReader(text.String()), Duplicates: duplicates})
	}

	_, want := read(1, "")
	_, got := read(4, "")
	require.ErrorContains(t, want, "line 66003")
	assert.EqualError(t, got, want.Error())

	for _, duplicates := range []string{"sum", "last"} {
		one, err := read(1, duplicates)
		require.NoError(t, err)
		four, err := read(4, duplicates)
		require.NoError(t, err)

		assert.Equal(t, one.Notes, four.Notes)
		assert.True(t, assert.ObjectsAreEqual(one, four), duplicates)
	}
}
