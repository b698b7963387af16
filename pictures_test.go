//go:build linux

package main

import (
	"cmp"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/terminal"
)

var pictureFolder = flag.String("pictures", "", "keep the docs' pictures in this folder")

func TestTheDocsPicturesShowWhatTheySay(t *testing.T) {
	for _, p := range []struct {
		name, keys, shows string
		width, height     int
	}{
		{"forecast", down + down + down + "  " + right + right, `(?s)\[16\].*95%.*was `, 104, 27},
		{"icc", "2", `14 days`, 80, 24},
		{"compare", "p" + down + down + right + "3", `WIS B−A`, 80, 24},
		{"tune", "7Fanchored" + enter, `(?s)anchored.*0\.8( +[-+\d.]+){7}`, 80, 24},
		{"learn", "8nnn", `Lesson 4 of 8`, 80, 24},
	} {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			term := terminal.Start(t, p.width, p.height, command(nil))
			term.Await(scored)
			term.Press(p.keys)
			term.Await(p.shows)
			require.Contains(t, term.Settle(), "simulated")
			require.NoError(t, os.WriteFile(filepath.Join(cmp.Or(*pictureFolder, t.TempDir()), p.name+".svg"), []byte(term.Picture()), 0o644))
		})
	}
}
