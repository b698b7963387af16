package cli

import (
	"io"
	"math"
	"sync/atomic"
	"time"
)

// grace is how long an interrupted command has to end by itself, before it is left behind.
const grace = 40 * time.Millisecond

// interruption makes Ctrl-C prompt in work that does not watch the context, such as parsing or sorting.
type interruption struct {
	holds     atomic.Int64 // how many things must end first; negative once the command was left behind
	isHandled bool         // the command goes on after Ctrl-C, and may still write
}

// untilInterrupted runs a command and returns its error, unless it has to be left behind.
func (a *app) untilInterrupted(command func() error) (hasEnded bool, err error) {
	ended := make(chan error, 1)
	go func() { ended <- command() }()

	select {
	case err := <-ended:
		return true, err
	case <-a.ctx.Done():
	}

	for {
		select {
		case err := <-ended:
			return true, err
		case <-time.After(grace):
			if a.holds.CompareAndSwap(0, math.MinInt64/2) {
				return false, a.ctx.Err()
			}
		}
	}
}

// hold keeps the command from being left behind, while it has a temporary file or the terminal in hand.
// In a command that was left behind already it never returns.
func (a *app) hold() (release func()) {
	if a.holds.Add(1) < 0 {
		select {}
	}
	return func() { a.holds.Add(-1) }
}

// handleInterrupt is for a command that has a result to give after Ctrl-C.
func (a *app) handleInterrupt() {
	a.hold()
	a.isHandled = true
}

// interruptible is a writer that fails after Ctrl-C, so that an older file stays as it was.
type interruptible struct {
	io.Writer
	app *app
}

func (w interruptible) Write(p []byte) (int, error) {
	if err := w.app.ctx.Err(); err != nil && !w.app.isHandled {
		return 0, err
	}
	return w.Writer.Write(p)
}
