package explorer

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/figure"
)

// Driver lets a test outside the package, which may import the command line, press keys.
type Driver struct{ d *driver }

func DriveOutbreaks(t *testing.T) Driver { return Driver{driveOutbreaks(t)} }

func (x Driver) Press(keys string) { x.d.after(keys) }

func (x Driver) Enter(group, label, text string) { x.d.enter(group, label, text) }

// Command presses y, and returns the command that it shows.
func (x Driver) Command() string {
	require.Nil(x.d.t, x.d.dialog, "a dialog is open:\n%s", x.d.View().Content)

	x.d.after("y")
	command := x.d.dialog.(*pager).notes[1].Text
	x.d.after("esc")
	return command
}

// Page returns the view's page in a room of some cells, without the cursor, which only the explorer has.
func (x Driver) Page(width, height int) figure.Page {
	ui := x.d.UI
	x.d.UI = nil
	defer func() { x.d.UI = ui }()

	return x.d.current.Handout(x.d.state(), x.d.Scene(width, height))
}

func DriveHub(t *testing.T) Driver {
	h := writeHub(t, 2)
	require.NoError(t, os.Remove(filepath.Join(h.Dir, h.FileName("Made-baseline", 3)))) // so that the season lacks a week
	return Driver{driveHub(t, h)}
}
