package table

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFilesOfAFolderAreListedOrSkipped(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{
		"a.csv", "b.PARQUET", "c.txt", "d.xls", "old.csv/e.csv", "~f.csv", "~$g.xlsx", ".DS_Store", ".git/h.csv",
	} {
		path := filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
		require.NoError(t, os.WriteFile(path, nil, 0o600))
	}

	files, err := Files(folder, false)
	require.NoError(t, err)
	assert.Equal(t, []string{filepath.Join(folder, "a.csv"), filepath.Join(folder, "b.PARQUET")}, files)

	assert.Equal(t, []string{"c.txt", "d.xls", "old.csv/", "~f.csv"}, Skipped(folder))
	assert.Empty(t, Skipped(files[0]))
}
