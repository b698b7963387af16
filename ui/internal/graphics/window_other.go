//go:build !unix

package graphics

import (
	"io"
	"os"
)

// Measure does nothing here, where only the terminal's own answer tells the size of a cell.
func (t *Terminal) Measure(io.Writer) {}

// A command cannot ask here, so it shows pictures only when it is told to.
func openForAnswers() (tty *os.File, restore func(), ok bool) { return nil, nil, false }

func isReadable(*os.File, int64) bool { return false }
