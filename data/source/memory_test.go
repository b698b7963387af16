package source_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
)

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // which empties the pools
	runtime.ReadMemStats(&stats)

	return int(stats.HeapAlloc)
}

func TestASnapshotDoesNotKeepItsFileInMemory(t *testing.T) {
	const days, remarkBytes = 2000, 4000

	lines := []string{"date,county,new_cases,remark"}
	for day := range data.Date(days) {
		lines = append(lines, fmt.Sprintf("%s,Pima,%d,%s", data.NewDate(2020, 3, 1)+day, day%7, strings.Repeat("x", remarkBytes)))
	}
	path := filepath.Join(t.TempDir(), "cases.csv")
	require.NoError(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600))

	before := liveBytes()
	snapshot, err := source.Load([]string{path}, source.Options{})
	require.NoError(t, err)

	assert.Less(t, liveBytes()-before, days*remarkBytes/4)
	assert.Equal(t, "Pima", snapshot.Locations[0].Name)
}
