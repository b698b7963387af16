package cli

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"epicovda/internal/safe"
)

const (
	meterWidth    = 30                     // in cells, which leaves room for a label in 80 columns
	meterDelay    = 400 * time.Millisecond // quicker work shows no bar
	meterInterval = 100 * time.Millisecond // between two redraws

	eraseLine = "\r\x1b[K"
)

// meter is a line of progress on standard error.
type meter struct {
	mutex sync.Mutex
	due   time.Time // of the next redraw
	shown bool
}

// note writes a remark to standard error.
func (a *app) note(text string) {
	a.endProgress()
	fmt.Fprintln(a.stderr, safe.Text(text))
}

func (a *app) notef(format string, values ...any) {
	a.note(fmt.Sprintf(format, values...))
}

// progress returns a function that shows how far long work is, or nil if there is no terminal to show it on.
func (a *app) progress(label string) func(share float64) {
	_, _, isTerminal := terminalSize(a.stderr)
	if !isTerminal {
		return nil
	}

	a.due = time.Now().Add(meterDelay)
	return func(share float64) { a.showProgress(label, share) }
}

func (a *app) showProgress(label string, share float64) {
	a.mutex.Lock()
	defer a.mutex.Unlock()

	now := time.Now()
	if !now.After(a.due) || a.ctx.Err() != nil {
		return
	}
	a.due = now.Add(meterInterval)
	a.shown = true

	bar := strings.Repeat("=", int(meterWidth*share))
	fmt.Fprintf(a.stderr, "\r%s [%-*s] %3.0f%%", label, meterWidth, bar, 100*share)
}

// counting is progress for work that counts its pieces.
func (a *app) counting(label string) func(done, total int) {
	show := a.progress(label)
	if show == nil {
		return nil
	}
	return func(done, total int) { show(float64(done) / float64(total)) }
}

// endProgress erases the line of progress, if there is one.
func (a *app) endProgress() {
	a.mutex.Lock()
	defer a.mutex.Unlock()

	if a.shown {
		a.shown = false
		fmt.Fprint(a.stderr, eraseLine)
	}
}
