// Package realdata finds the public data that tests and benchmarks measure on.
package realdata

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"epicovda/data"
	"epicovda/data/source"
)

// The paper's backtest runs on the Sundays between these dates.
var (
	PaperFrom = data.NewDate(2020, 5, 3)
	PaperTo   = data.NewDate(2020, 9, 13)
)

// Path returns a path under EPICOVDA_TESTDATA. It skips the test if that is unset, and fails it if the path is missing.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv("EPICOVDA_TESTDATA")
	if root == "" {
		tb.Skip("needs real data: set EPICOVDA_TESTDATA (see docs/development.md)")
	}

	path := filepath.Join(root, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Fatalf("%v; set EPICOVDA_TESTDATA to the absolute path of the whole test data, or unset it", err)
	}
	return path
}

// loaded holds a *data.Snapshot for each name.
var loaded sync.Map

// Load reads a file or folder under EPICOVDA_TESTDATA, once. Tests must not change the result.
func Load(tb testing.TB, name string) *data.Snapshot {
	tb.Helper()
	if snapshot, ok := loaded.Load(name); ok {
		return snapshot.(*data.Snapshot)
	}

	snapshot, err := source.Load([]string{Path(tb, name)}, source.Options{})
	if err != nil {
		tb.Fatal(err)
	}

	loaded.Store(name, snapshot)
	return snapshot
}

// Location returns one location of a file or folder under EPICOVDA_TESTDATA.
func Location(tb testing.TB, name, code string) *data.Location {
	tb.Helper()
	location, err := Load(tb, name).Find(code)
	if err != nil {
		tb.Fatal(err)
	}
	return location
}
