package study

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/model"
)

func TestDoubtsOfAMatchOutlastAReloadAndATurnToRevisedData(t *testing.T) {
	path := filepath.Join(t.TempDir(), "versions.csv")
	require.NoError(t, os.WriteFile(path, []byte(`as_of,date,location,new_cases
2025-01-08,2025-01-04,AL,100
2025-01-15,2025-01-11,AL,200
2025-01-22,2025-01-11,AL,230
2025-01-22,2025-01-18,AL,130
`), 0o600))

	settings, err := model.Preset("fast")
	require.NoError(t, err)
	s, err := Open(Source{Paths: []string{path}}, settings)
	require.NoError(t, err)
	s.MatchDoubts = []string{"of another size"}

	s.SetRevised(true)
	require.Equal(t, Revised, s.Basis())
	require.Contains(t, s.Doubts(), "of another size")

	s, err = s.Reopen(s.Source)
	require.NoError(t, err)
	require.Contains(t, s.Doubts(), "of another size")
}
