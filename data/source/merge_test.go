package source_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data/source"
)

func TestFilesThatFollowOneAnotherCarryTheTotalOver(t *testing.T) {
	for name, c := range map[string]struct{ earlier, later string }{
		"new_cases":   {"2024-01-01,x,5\n2024-01-02,x,3\n", "2024-01-03,x,4\n2024-01-04,x,1\n"},
		"total_cases": {"2024-01-01,x,5\n2024-01-02,x,8\n", "2024-01-03,x,12\n2024-01-04,x,13\n"},
	} {
		earlier := filepath.Join(t.TempDir(), "a.csv")
		later := filepath.Join(t.TempDir(), "b.csv")
		require.NoError(t, os.WriteFile(earlier, []byte("date,place,"+name+"\n"+c.earlier), 0o600))
		require.NoError(t, os.WriteFile(later, []byte("date,place,"+name+"\n"+c.later), 0o600))

		for _, paths := range [][]string{{earlier, later}, {later, earlier}} {
			got, err := source.Load(paths, source.Options{})
			require.NoError(t, err)
			assert.Equal(t, []float64{5, 8, 12, 13}, got.Locations[0].Cases.Totals, name)
		}
	}
}
