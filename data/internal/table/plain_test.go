package table

import (
	"bufio"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/property"
)

func TestPlainTextIsSplitAsTheStandardLibraryDoes(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "12", " ", ",", ",", "\t", `"`, `"x,y"`, `""`, "\n", "\r\n", "\u00a0"})
	compared := 0

	property.Check(t, func(t *rapid.T) {
		var text []byte
		for _, piece := range rapid.SliceOfN(pieces, 1, 12).Draw(t, "text") {
			text = append(text, piece...)
		}
		mark := rapid.SampledFrom([]byte(",\t")).Draw(t, "mark")

		quick, general := &builder{table: &Table{}}, &builder{table: &Table{}}
		isPlain, err := quick.addPlainText(text, mark)
		require.NoError(t, err)
		if !isPlain {
			require.Empty(t, quick.table.rows)
			return
		}

		require.NoError(t, general.addAnyText(bufio.NewReader(nil), text, rune(mark)))
		quick.seal()
		general.seal()
		require.Equal(t, general.table, quick.table)
		compared++
	})

	require.Positive(t, compared)
}
