package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/term"
	"github.com/spf13/pflag"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/graphics"
)

// The size to assume where there is no terminal, or it does not tell its own.
const (
	standardColumns = 80
	standardLines   = 24
)

// look holds the flags that say how things are drawn.
type look struct {
	theme    string
	glyphs   string
	graphics string
	noMouse  bool
}

func (a *app) lookFlags() *pflag.FlagSet {
	a.theme = "auto"
	a.glyphs = "auto"
	a.graphics = string(graphics.Auto)

	flags := newFlagSet()
	flags.Var(word(&a.theme, "dark", "light"), "theme", "the terminal's background")
	flags.Var(word(&a.glyphs, "braille", "blocks", "ascii"), "glyphs", "what charts are drawn with")
	flags.Var(word(&a.graphics, "auto", "cells", "sixel", "kitty"), "graphics",
		"how plots are drawn; auto takes pictures if the terminal says that it can")
	flags.BoolVar(&a.noMouse, "no-mouse", false, "leave the mouse to the terminal, for copying")
	return flags
}

func (a *app) checkLook() error {
	if a.theme != "auto" && a.theme != "dark" && a.theme != "light" {
		return fmt.Errorf("--theme takes dark, light or auto, not %q", a.theme)
	}

	_, err := chart.ChooseGlyphs(a.glyphs, os.Getenv)
	return errors.Join(err, graphics.Mode(a.graphics).Check())
}

// graphicsOn returns how to draw plots on w. It is Auto only where the terminal is to be asked.
func (a *app) graphicsOn(w io.Writer) graphics.Mode {
	wantsCells := colourProfileOf(w) <= colorprofile.ASCII || a.glyphs != "auto"
	if graphics.Mode(a.graphics) == graphics.Auto && wantsCells {
		return graphics.Cells
	}
	return graphics.Mode(a.graphics)
}

// terminalSize returns the size of the terminal that w is. A dumb one counts as none.
func terminalSize(w io.Writer) (width, height int, isTerminal bool) {
	file, isFile := w.(*os.File)
	if !isFile || !term.IsTerminal(file.Fd()) || os.Getenv("TERM") == "dumb" {
		return 0, 0, false
	}

	width, height, err := term.GetSize(file.Fd())
	if err == nil && width > 0 && height > 0 {
		return width, height, true
	}
	return standardColumns, standardLines, true
}

// styleOf returns how to draw on w. It asks the terminal nothing, so that it never waits.
func (a *app) styleOf(w io.Writer) chart.Style {
	glyphs, _ := chart.ChooseGlyphs(a.glyphs, os.Getenv) // checkLook has passed it
	return chart.Style{Profile: colourProfileOf(w), Light: a.hasLightBackground(), Glyphs: glyphs}
}

// colourProfileOf returns the colours that w can show. Any terminal gets at least the ASCII profile, which has bold.
func colourProfileOf(w io.Writer) colorprofile.Profile {
	_, _, isTerminal := terminalSize(w)
	switch {
	case !isTerminal:
		return colorprofile.NoTTY
	case os.Getenv("NO_COLOR") != "":
		return colorprofile.ASCII
	default:
		return max(colorprofile.Detect(w, os.Environ()), colorprofile.ASCII)
	}
}

func (a *app) hasLightBackground() bool {
	if a.theme != "auto" {
		return a.theme == "light"
	}

	// COLORFGBG ends in the background's place in the palette: 15 is white, and 7 light grey.
	colours := os.Getenv("COLORFGBG")
	return strings.HasSuffix(colours, ";15") || strings.HasSuffix(colours, ";7")
}
