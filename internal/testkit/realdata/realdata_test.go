package realdata_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/realdata"
)

// witness notes how a test would have been ended.
type witness struct {
	testing.TB
	endings []string
}

func (w *witness) Skip(...any)           { w.endings = append(w.endings, "skipped") }
func (w *witness) Fatalf(string, ...any) { w.endings = append(w.endings, "failed") }

func TestOnlyAnUnsetFolderSkipsATest(t *testing.T) {
	whole := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(whole, "paper"), 0o755))

	for _, c := range []struct{ name, root, want string }{
		{"unset", "", "skipped"},
		{"missing", filepath.Join(whole, "absent"), "failed"},
		{"incomplete", t.TempDir(), "failed"},
		{"whole", whole, "went on"},
	} {
		t.Setenv("EPICOVDA_TESTDATA", c.root)
		w := &witness{TB: t}

		realdata.Path(w, "paper")

		assert.Equal(t, c.want, append(w.endings, "went on")[0], c.name)
	}
}
