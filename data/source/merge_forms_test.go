package source_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data/source"
)

func TestCountsAndTotalsInTwoFilesMakeOneTotal(t *testing.T) {
	const (
		counts = "date,place,new_cases\n"
		totals = "date,place,total_cases\n"
	)

	// Each pair tells of 5, 3, 4 and 1 cases.
	for name, texts := range map[string][2]string{
		"counts follow totals": {
			totals + "2024-01-01,x,5\n2024-01-02,x,8\n",
			counts + "2024-01-03,x,4\n2024-01-04,x,1\n",
		},
		"counts overlap totals": {
			totals + "2024-01-01,x,5\n2024-01-02,x,8\n2024-01-03,x,12\n",
			counts + "2024-01-03,x,4\n2024-01-04,x,1\n",
		},
		"totals follow counts": {
			counts + "2024-01-01,x,5\n2024-01-02,x,3\n",
			totals + "2024-01-03,x,12\n2024-01-04,x,13\n",
		},
	} {
		earlier := filepath.Join(t.TempDir(), "a.csv")
		later := filepath.Join(t.TempDir(), "b.csv")
		require.NoError(t, os.WriteFile(earlier, []byte(texts[0]), 0o600))
		require.NoError(t, os.WriteFile(later, []byte(texts[1]), 0o600))

		for _, paths := range [][]string{{earlier, later}, {later, earlier}} {
			got, err := source.Load(paths, source.Options{})

			require.NoError(t, err, name)
			assert.Equal(t, []float64{5, 8, 12, 13}, got.Locations[0].Cases.Totals, name)
		}
	}
}
