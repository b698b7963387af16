//go:build unix

// Package terminal runs the real program on a pseudo-terminal, and reads its
// screen through an emulator, for tests and benchmarks.
package terminal

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// Keys as a terminal sends them.
const (
	Up     = "\x1b[A"
	Down   = "\x1b[B"
	Right  = "\x1b[C"
	Left   = "\x1b[D"
	Enter  = "\r"
	Tab    = "\t"
	Escape = "\x1b[27u" // unlike a bare escape, it cannot run together with the next key
)

// patience is far above any real wait. No test passes or fails by its speed.
const patience = 60 * time.Second

// Build compiles the program into a folder, and returns its path.
func Build(folder string) (string, error) {
	if output, err := exec.Command("go", "build", "-o", folder, "epicovda").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, output)
	}
	return folder + "/epicovda", nil
}

// Terminal is a running program and its screen.
type Terminal struct {
	Command *exec.Cmd

	tb          testing.TB
	master, tty *os.File
	before      *term.State // the line discipline at the start
	changed     chan struct{}
	exited      chan struct{}

	mutex    sync.Mutex
	emulator *vt.Emulator
	received []byte
	graphics
}

// Start runs a command in an empty folder that is also its home. Its Env is added to a plain one.
// The terminal answers no query.
func Start(tb testing.TB, width, height int, command *exec.Cmd) *Terminal {
	tb.Helper()
	return StartAs(tb, Kind{}, width, height, command)
}

// StartAs is Start for a kind of terminal.
func StartAs(tb testing.TB, kind Kind, width, height int, command *exec.Cmd) *Terminal {
	tb.Helper()
	t := &Terminal{
		Command:  command,
		tb:       tb,
		emulator: vt.NewEmulator(width, height),
		changed:  make(chan struct{}, 1),
		exited:   make(chan struct{}),
	}

	var err error
	t.master, t.tty, err = pty.Open()
	require.NoError(tb, err)
	t.master = pollable(tb, t.master)
	t.answerAs(kind)
	t.Resize(width, height)
	t.before, err = term.GetState(t.tty.Fd())
	require.NoError(tb, err)

	command.Dir = tb.TempDir()
	plainEnv := []string{"HOME=" + command.Dir, "TERM=xterm-256color", "COLORTERM=truecolor", "LANG=C.UTF-8"}
	command.Env = slices.Concat(plainEnv, command.Env)
	command.Stdout, command.Stderr = t.tty, t.tty
	if command.Stdin == nil {
		command.Stdin = t.tty
	}
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 1}
	require.NoError(tb, command.Start())

	go func() {
		_ = command.Wait() // Wait gives the exit code
		close(t.exited)
	}()
	go func() { _, _ = io.Copy(writer(t.show), t.master) }() // it ends when the terminal is closed
	go func() { _, _ = io.Copy(io.Discard, t.emulator) }()   // its own answers are never passed on

	tb.Cleanup(func() {
		_ = command.Process.Kill() // it has usually ended
		<-t.exited
		_ = errors.Join(t.master.Close(), t.tty.Close())
	})
	return t
}

// pollable returns the file in a form whose Close interrupts a Read, as a dropped connection needs.
func pollable(tb testing.TB, file *os.File) *os.File {
	defer file.Close()
	descriptor, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	require.NoError(tb, errors.Join(err, unix.SetNonblock(descriptor, true)))
	return os.NewFile(uintptr(descriptor), file.Name())
}

type writer func([]byte) (int, error)

func (w writer) Write(p []byte) (int, error) { return w(p) }

// show passes the program's output to the emulator, and wakes whoever waits for a change.
func (t *Terminal) show(output []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.received = append(t.received, output...)
	select {
	case t.changed <- struct{}{}:
	default:
	}
	defer t.eraseSixelsUnderText()
	return t.emulator.Write(output)
}

// Press types keys.
func (t *Terminal) Press(keys ...string) {
	_, err := t.master.WriteString(strings.Join(keys, ""))
	require.NoError(t.tb, err)
}

// Resize changes the window's size.
func (t *Terminal) Resize(width, height int) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.emulator.Resize(width, height)

	size := pty.Winsize{Cols: uint16(width), Rows: uint16(height)}
	if !t.kind.TellsCell {
		size.X, size.Y = uint16(width*t.kind.Cell.X), uint16(height*t.kind.Cell.Y)
	}
	require.NoError(t.tb, pty.Setsize(t.tty, &size))
}

// Screen returns the text on screen.
func (t *Terminal) Screen() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.emulator.String()
}

// Received returns all bytes that the program has sent.
func (t *Terminal) Received() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return string(t.received)
}

// Until waits for a condition, which is tried whenever the screen changes.
func (t *Terminal) Until(what string, holds func() bool) {
	t.tb.Helper()
	const recheck = 50 * time.Millisecond // for conditions that are not about the screen

	deadline := time.After(patience)
	for !holds() {
		select {
		case <-t.changed:
		case <-time.After(recheck):
		case <-deadline:
			t.tb.Fatalf("waited in vain for %s on:\n%s", what, t.Screen())
		}
	}
}

// Await waits for the screen to match a regular expression, and returns the match.
func (t *Terminal) Await(pattern string) (match string) {
	t.tb.Helper()
	expression := regexp.MustCompile(pattern)
	t.Until(pattern, func() bool {
		match = expression.FindString(t.Screen())
		return match != ""
	})
	return match
}

// Settle waits until nothing is being computed and nothing arrives, and returns the screen.
func (t *Terminal) Settle() string {
	t.tb.Helper()
	const quiet = 200 * time.Millisecond // several frames

	t.Until("a still screen", func() bool {
		before, worked := len(t.Received()), t.work()
		time.Sleep(quiet)
		return len(t.Received()) == before && t.work() == worked && !strings.Contains(t.Screen(), "updating")
	})
	return t.Screen()
}

// work returns the processor time that the program has used, as the system spells it, or "" where it does not say.
func (t *Terminal) work() string {
	const userTime, systemTime = 11, 12 // among the fields after the program's name

	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", t.Command.Process.Pid))
	if err != nil {
		return ""
	}

	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	return fields[userTime] + " " + fields[systemTime]
}

// Hangup drops the connection.
func (t *Terminal) Hangup() { require.NoError(t.tb, t.master.Close()) }

// Wait returns the program's exit code.
func (t *Terminal) Wait() int {
	t.tb.Helper()
	select {
	case <-t.exited:
	case <-time.After(patience):
		t.tb.Fatalf("the program did not end:\n%s", t.Screen())
	}
	return t.Command.ProcessState.ExitCode()
}

// AwaitRestored waits until the screen, the cursor, the mouse and the line discipline are as at the start.
func (t *Terminal) AwaitRestored() {
	t.tb.Helper()
	t.Until("a restored terminal", func() bool {
		now, err := term.GetState(t.tty.Fd())
		require.NoError(t.tb, err)

		output := t.Received()
		return *now == *t.before &&
			isModeBack(output, ansi.SetModeAltScreenSaveCursor, ansi.ResetModeAltScreenSaveCursor) &&
			isModeBack(output, ansi.HideCursor, ansi.ShowCursor) &&
			isModeBack(output, ansi.SetModeMouseButtonEvent, ansi.ResetModeMouseButtonEvent)
	})
}

// isModeBack tells whether the output has undone its last change of a mode, or has made none.
func isModeBack(output, change, undo string) bool {
	return strings.LastIndex(output, undo) >= strings.LastIndex(output, change)
}
