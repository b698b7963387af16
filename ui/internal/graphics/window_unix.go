//go:build unix

package graphics

import (
	"image"
	"io"
	"os"

	"github.com/charmbracelet/x/term"
	"golang.org/x/sys/unix"
)

// Measure takes the size of a cell from the window that w is, if the system knows its pixels.
func (t *Terminal) Measure(w io.Writer) {
	file, isFile := w.(*os.File)
	if !isFile {
		return
	}

	size, err := unix.IoctlGetWinsize(int(file.Fd()), unix.TIOCGWINSZ)
	if err == nil && size.Col > 0 && size.Row > 0 {
		t.setCell(image.Pt(int(size.Xpixel/size.Col), int(size.Ypixel/size.Row)))
	}
}

// openForAnswers returns the program's terminal, unless another program is using it.
func openForAnswers() (tty *os.File, restore func(), ok bool) {
	tty, err := os.OpenFile("/dev/tty", os.O_RDWR, 0)
	if err != nil {
		return nil, nil, false
	}
	fd := tty.Fd()

	// A job in the background would be stopped for asking.
	foreground, err := unix.IoctlGetInt(int(fd), unix.TIOCGPGRP)
	own, _ := unix.Getpgid(0) // it cannot fail for the caller itself
	if err != nil || foreground != own {
		_ = tty.Close()
		return nil, nil, false
	}

	before, err := term.MakeRaw(fd)
	restore = func() {
		if err == nil {
			_ = term.Restore(fd, before) // there is nothing more to try
		}
		_ = tty.Close()
	}

	// What was typed ahead is for the shell, and reading the answers would swallow it.
	if err != nil || isReadable(tty, 0) {
		restore()
		return nil, nil, false
	}

	return tty, restore, true
}

// isReadable waits up to some milliseconds for input. It uses select, since macOS cannot poll a terminal.
func isReadable(tty *os.File, milliseconds int64) bool {
	var wanted unix.FdSet
	wanted.Set(int(tty.Fd()))
	limit := unix.NsecToTimeval(milliseconds * 1e6)

	ready, err := unix.Select(int(tty.Fd())+1, &wanted, nil, nil, &limit)

	return err == nil && ready > 0
}
