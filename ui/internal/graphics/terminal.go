// Package graphics shows plots as pictures in a terminal, by the sixel or the kitty protocol.
package graphics

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"slices"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
)

// Mode is how plots are drawn.
type Mode string

// The modes. Auto is a choice only: it is whatever the terminal says that it can.
const (
	Auto  Mode = "auto"
	Cells Mode = "cells"
	Sixel Mode = "sixel"
	Kitty Mode = "kitty"
)

// Check refuses what is no mode.
func (m Mode) Check() error {
	if !slices.Contains([]Mode{Auto, Cells, Sixel, Kitty}, m) {
		return fmt.Errorf("--graphics takes auto, cells, sixel or kitty, not %q", m)
	}

	return nil
}

// Terminal is what a terminal has said of itself.
type Terminal struct {
	HasSixel, HasKitty bool

	Cell       image.Point  // in pixels; zero if it is unknown
	Colours    int          // of a sixel picture; 0 if it is unknown
	Background *color.NRGBA // nil if it is unknown
}

// queryID names the one-pixel image that asks for the kitty protocol. It is never stored.
const queryID = 31

// Question asks a terminal what it can show. Every terminal answers the last part, so that answer ends the others.
// One that prints what it does not know has its line wiped.
func Question() string {
	const (
		cellSize     = "\x1b[16t"
		sixelColours = "\x1b[?1;1;0S"
	)

	kitty := ansi.KittyGraphics([]byte("AAAA"), fmt.Sprint("i=", queryID), "s=1", "v=1", "a=q", "t=d", "f=24")
	if os.Getenv("TMUX") != "" || os.Getenv("STY") != "" {
		kitty = "" // they would not pass it on, and take it for the window's title
	}

	return ansi.SaveCursor + kitty + cellSize + sixelColours + ansi.RestoreCursor + ansi.EraseLineRight +
		ansi.RequestPrimaryDeviceAttributes
}

// Hear takes note of an event, if it is an answer. It tells whether that is the last.
func (t *Terminal) Hear(event uv.Event) (isLast bool) {
	const sixelAttribute = 4

	switch event := event.(type) {
	case uv.KittyGraphicsEvent:
		t.HasKitty = t.HasKitty || (event.Options.ID == queryID && string(event.Payload) == "OK")
	case uv.CellSizeEvent:
		t.setCell(image.Pt(event.Width, event.Height))
	case uv.UnknownCsiEvent:
		_, _ = fmt.Sscanf(string(event), "\x1b[?1;0;%dS", &t.Colours) // anything else leaves it as it is
	case uv.BackgroundColorEvent:
		t.SetBackground(event.Color)
	case uv.PrimaryDeviceAttributesEvent:
		t.HasSixel = len(event) > 0 && slices.Contains(event[1:], sixelAttribute) // the first is the terminal's class
		return true
	}

	return false
}

// SetBackground notes the colour behind the text.
func (t *Terminal) SetBackground(c color.Color) {
	if c != nil {
		t.Background = new(color.NRGBAModel.Convert(c).(color.NRGBA))
	}
}

// setCell passes over a size that no type has.
func (t *Terminal) setCell(size image.Point) {
	if size.In(image.Rect(4, 6, 65, 129)) {
		t.Cell = size
	}
}

// Offers returns the best mode that the terminal has said it can show.
// A sixel picture is not scaled to its cells, so it takes their size too.
func (t *Terminal) Offers() Mode {
	switch {
	case t.HasKitty:
		return Kitty
	case t.HasSixel && t.Cell != image.Point{}:
		return Sixel
	}

	return Cells
}

// tmuxLacksSixel asks tmux, if the program runs in it, about the terminal outside.
// It claims sixel for itself whatever that can show.
func tmuxLacksSixel() bool {
	if os.Getenv("TMUX") == "" {
		return false
	}

	features, err := exec.Command("tmux", "display-message", "-p", "#{client_termfeatures}").Output()

	return err != nil || !strings.Contains(string(features), "sixel")
}
