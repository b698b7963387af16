package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/term"
	"github.com/spf13/pflag"

	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
)

// look holds the flags that say how things are drawn.
type look struct {
	theme, glyphs string
	noMouse       bool
}

func (a *app) lookFlags() *pflag.FlagSet {
	flags := newFlagSet()
	a.theme, a.glyphs = "auto", "auto"
	flags.Var(word(&a.theme, "dark", "light"), "theme", "the terminal's background")
	flags.Var(word(&a.glyphs, "braille", "blocks", "ascii"), "glyphs", "what charts are drawn with")
	flags.BoolVar(&a.noMouse, "no-mouse", false, "leave the mouse to the terminal, for copying")
	return flags
}

func (a *app) checkLook() error {
	if a.theme != "auto" && a.theme != "dark" && a.theme != "light" {
		return fmt.Errorf("--theme takes dark, light or auto, not %q", a.theme)
	}
	_, err := chart.ChooseGlyphs(a.glyphs, os.Getenv)
	return err
}

// terminalSize returns the size of the terminal that w is. A dumb one counts as none.
func terminalSize(w io.Writer) (width, height int, isTerminal bool) {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(file.Fd()) || os.Getenv("TERM") == "dumb" {
		return 0, 0, false
	}
	if width, height, err := term.GetSize(file.Fd()); err == nil && width > 0 && height > 0 {
		return width, height, true
	}
	return 80, 24, true
}

// styleOf returns how to draw on w. It asks the terminal nothing, so that it never waits.
func (a *app) styleOf(w io.Writer) chart.Style {
	style := chart.Style{Profile: colorprofile.NoTTY, Light: a.theme == "light"}
	style.Glyphs, _ = chart.ChooseGlyphs(a.glyphs, os.Getenv) // checkLook has passed it
	if _, _, isTerminal := terminalSize(w); isTerminal {
		if style.Profile = max(colorprofile.Detect(w, os.Environ()), colorprofile.ASCII); os.Getenv("NO_COLOR") != "" {
			style.Profile = colorprofile.ASCII
		}
	}
	if colours := os.Getenv("COLORFGBG"); a.theme == "auto" {
		style.Light = strings.HasSuffix(colours, ";15") || strings.HasSuffix(colours, ";7")
	}
	return style
}

// note writes a remark to standard error.
func (a *app) note(text string) {
	a.endProgress()
	fmt.Fprintln(a.stderr, safe.Text(text))
}

// meter is a line of progress on standard error.
type meter struct {
	mutex sync.Mutex
	due   time.Time
	shown bool
}

// progress returns a function that shows how far long work is, or nil if there is no terminal to show it on.
func (a *app) progress(label string) func(share float64) {
	const width, interval = 30, 100 * time.Millisecond
	if _, _, isTerminal := terminalSize(a.stderr); !isTerminal {
		return nil
	}
	a.due = time.Now().Add(4 * interval)
	return func(share float64) {
		a.mutex.Lock()
		defer a.mutex.Unlock()
		if now := time.Now(); now.After(a.due) {
			a.due, a.shown = now.Add(interval), true
			fmt.Fprintf(a.stderr, "\r%s [%-*s] %3.0f%%", label, width, strings.Repeat("=", int(width*share)), 100*share)
		}
	}
}

// counting is progress for work that counts its pieces.
func (a *app) counting(label string) func(done, total int) {
	show := a.progress(label)
	if show == nil {
		return nil
	}
	return func(done, total int) { show(float64(done) / float64(total)) }
}

func (a *app) endProgress() {
	if a.shown {
		a.shown = false
		fmt.Fprint(a.stderr, "\r\x1b[K")
	}
}
