package safe_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/safe"
)

func TestTextKeepsOnlyWhatATerminalShows(t *testing.T) {
	assert.Equal(t, "[2JSão 東京 x", safe.Text("\x1b[2JSão\t東京\u202e\u009b\a\nx"))
}

func TestAFormulaStaysText(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1":             "'=1+1",
		"@x":               "'@x",
		"'=a":              "''=a",
		"'s-Hertogenbosch": "'s-Hertogenbosch",
		"":                 "",
	} {
		assert.Equal(t, want, safe.Cell(text))
		assert.Equal(t, text, safe.FromCell(want))
	}
}

func TestAFailedWriteLeavesTheFileAsItWas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "kept.toml")
	require.NoError(t, os.WriteFile(path, []byte("before"), 0o600))

	err := safe.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, errors.New("disk full"))
	})
	assert.ErrorContains(t, err, "kept.toml: disk full")

	content, _ := os.ReadFile(path)
	files, _ := os.ReadDir(filepath.Dir(path))
	assert.Equal(t, "before", string(content))
	assert.Len(t, files, 1)
}
