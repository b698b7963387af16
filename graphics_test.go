//go:build linux

package main

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/terminal"
)

// staircase has 12 weekly reports: 400, 500, 600, and the same again.
func staircase(t *testing.T) string {
	text := "date,cases\n"
	for week := range 12 {
		text += fmt.Sprintf("%s,%d\n", data.NewDate(2024, 1, 6)+data.Date(7*week), 400+100*(week%3))
	}

	path := filepath.Join(t.TempDir(), "steps.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func forEachProtocol(t *testing.T, test func(t *testing.T, kind terminal.Kind)) {
	t.Parallel()
	for name, kind := range map[string]terminal.Kind{"sixel": terminal.Xterm, "kitty": terminal.Kitty} {
		t.Run(name, func(t *testing.T) { test(t, kind) })
	}
}

// awaitPicture waits for a still screen with a picture on it, and checks that this is whole and lies on no text.
func awaitPicture(t *testing.T, term *terminal.Terminal) terminal.Pictures {
	t.Helper()
	term.Until("a picture", func() bool { return term.Settle() != "" && term.Pictures().Area > 0 })

	pictures := term.Pictures()
	cells := pictures.Cells
	assert.Equal(t, cells.Dx()*cells.Dy(), pictures.Area, "it has holes, or lies on another")
	for _, line := range strings.Split(term.Screen(), "\n")[cells.Min.Y:cells.Max.Y] {
		padded := []rune(line + strings.Repeat(" ", cells.Max.X))
		assert.Empty(t, strings.TrimSpace(string(padded[cells.Min.X:cells.Max.X])))
	}
	return pictures
}

func awaitNoPicture(term *terminal.Terminal) {
	term.Until("no picture", func() bool { return term.Pictures().Area == 0 })
}

// marks returns the middles of the white marks, from left to right.
func marks(pixels *image.NRGBA) (middles []image.Point) {
	const white = 0xd0

	var mark image.Rectangle
	for x := range pixels.Rect.Dx() {
		for y := range pixels.Rect.Dy() {
			if c := pixels.NRGBAAt(x, y); min(c.R, c.G, c.B) > white {
				mark = mark.Union(image.Rect(x, y, x+1, y+1))
			}
		}

		if !mark.Empty() && mark.Max.X <= x {
			middles = append(middles, mark.Min.Add(mark.Max).Div(2))
			mark = image.Rectangle{}
		}
	}
	return middles
}

// checkStaircase finds the last nine reports, a week apart, on three evenly spaced levels.
func checkStaircase(t *testing.T, pictures terminal.Pictures) (reports []image.Point) {
	t.Helper()
	reports = marks(pictures.Pixels)
	require.GreaterOrEqual(t, len(reports), 9)
	reports = reports[len(reports)-9:]

	week, hundred := float64(reports[8].X-reports[0].X)/8, float64(reports[0].Y-reports[2].Y)/2
	assert.Greater(t, hundred, 5.0)
	for i, at := range reports {
		assert.InDelta(t, float64(reports[0].X)+week*float64(i), at.X, 1.5)
		assert.InDelta(t, float64(reports[0].Y)-hundred*float64(i%3), at.Y, 1.5)
	}

	// The axis, which reaches further left than any mark, lies four hundreds under the lowest.
	floor := reports[0].Y + int(4*hundred)
	isAxis := func(y int) bool { c := pictures.Pixels.NRGBAAt(reports[0].X+5, y); return c.A > 0 && c.B > 0x50 }
	assert.True(t, slices.ContainsFunc([]int{-3, -2, -1, 0, 1, 2, 3}, func(off int) bool { return isAxis(floor + off) }))
	return reports
}

func TestAPictureShowsTheReportsWhereTheMouseFindsThem(t *testing.T) {
	forEachProtocol(t, func(t *testing.T, kind terminal.Kind) {
		term := terminal.StartAs(t, kind, 140, 40, command(nil, staircase(t)))
		term.Await(scored)

		pictures := awaitPicture(t, term)
		assert.Equal(t, []int{27, 2, 138}, []int{pictures.Cells.Min.X, pictures.Cells.Min.Y, pictures.Cells.Max.X})
		middle := checkStaircase(t, pictures)[4]

		term.Press(fmt.Sprintf("\x1b[<0;%d;%dM", middle.X/kind.Cell.X+1, middle.Y/kind.Cell.Y+1))
		term.Await(`reported at 2024-02-24: 500`)
		term.Settle()
		assert.Equal(t, pictures.Sent, term.Pictures().Sent, "the figure is the same")
	})
}

func TestNoPictureIsLeftBehind(t *testing.T) {
	forEachProtocol(t, func(t *testing.T, kind terminal.Kind) {
		term := terminal.StartAs(t, kind, 100, 30, command(nil, "--data", "sample"))
		term.Await(scored)
		first := awaitPicture(t, term)

		for _, keys := range [][2]string{{"?", escape}, {"3", "1"}, {"G", "G"}} {
			term.Press(keys[0])
			awaitNoPicture(term)
			term.Press(keys[1])
			assert.Equal(t, first.Pixels, awaitPicture(t, term).Pixels, keys)
		}

		term.Press("]")
		term.Until("another picture", func() bool { return !slices.Equal(first.Pixels.Pix, term.Pictures().Pixels.Pix) })
		assert.Equal(t, first.Cells.Min, awaitPicture(t, term).Cells.Min)

		term.Resize(84, 26)
		term.Until("a smaller picture", func() bool { return term.Pictures().Cells.Max.X == 82 })
		awaitPicture(t, term)

		term.Press("q")
		assert.Zero(t, term.Wait())
		term.AwaitRestored()
		awaitNoPicture(term)
	})
}

func TestNoPictureQueuesOnASlowLink(t *testing.T) {
	forEachProtocol(t, func(t *testing.T, kind terminal.Kind) {
		term := terminal.StartAs(t, kind, 100, 30, command(nil, "--data", "sample"))
		term.Await(scored)
		first := awaitPicture(t, term)

		term.Stall(true)
		for _, key := range []string{"[", "[", "[", "]", "]", "]"} {
			term.Press(key)
			term.Settle()
		}
		assert.Equal(t, first.Sent, term.Pictures().Sent)
		assert.Contains(t, term.Screen(), "┤", "meanwhile the plot is in cells")
		awaitNoPicture(term)

		term.Stall(false)
		last := awaitPicture(t, term)
		assert.Equal(t, first.Sent+1, last.Sent)
		assert.Equal(t, first.Pixels, last.Pixels)
	})
}

func TestWithoutAnOfferPlotsAreInCells(t *testing.T) {
	t.Parallel()
	noSize := terminal.Xterm
	noSize.Cell = image.Point{}

	for name, c := range map[string]struct {
		kind  terminal.Kind
		env   []string
		flags []string
	}{
		"no answer":             {kind: terminal.Kind{}, env: []string{"TERM=xterm-kitty"}},
		"neither protocol":      {kind: terminal.Plain},
		"no size of a cell":     {kind: noSize},
		"a tmux that will not":  {kind: terminal.Xterm, env: []string{"TMUX=/none,1,0", "PATH=/none"}},
		"no colour":             {kind: terminal.Kitty, env: []string{"NO_COLOR=1"}},
		"told so":               {kind: terminal.Kitty, flags: []string{"--graphics", "cells"}},
		"told which characters": {kind: terminal.Kitty, flags: []string{"--glyphs", "blocks"}},
	} {
		t.Run(name, func(t *testing.T) {
			for _, args := range [][]string{{}, {"plot", "forecast"}} {
				term := terminal.StartAs(t, c.kind, 80, 24, command(c.env, slices.Concat(args, c.flags)...))
				term.Await(firstWeek)

				assert.Contains(t, term.Settle(), "┤")
				assert.NotRegexp(t, `\x1bP[\d;]*q|a=T`, term.Received())
			}
		})
	}
}

func TestATerminalThatNeverAnswersShowsPicturesWhenToldTo(t *testing.T) {
	t.Parallel()
	term := terminal.StartAs(t, terminal.Kind{Cell: image.Pt(8, 16)}, 140, 40, command(nil, staircase(t), "--graphics", "sixel"))
	term.Await(scored)

	checkStaircase(t, awaitPicture(t, term))
}

func TestCommandsPrintPicturesInLine(t *testing.T) {
	forEachProtocol(t, func(t *testing.T, kind terminal.Kind) {
		for _, args := range [][]string{{"plot", "forecast", "--size", "100x24"}, {"forecast"}} {
			term := terminal.StartAs(t, kind, 100, 50, command(nil, append(args, "--data", staircase(t))...))
			assert.Zero(t, term.Wait())
			term.Await(`─ median`)

			pictures := awaitPicture(t, term)
			checkStaircase(t, pictures)
			assert.Equal(t, []int{0, 100}, []int{pictures.Cells.Min.X, pictures.Cells.Max.X})
			assert.Contains(t, strings.Split(term.Screen(), "\n")[pictures.Cells.Max.Y+1], "─ median")
			term.AwaitRestored()
		}
	})
}
