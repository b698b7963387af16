package graphics

import (
	"fmt"
	"image"
	"io"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

const (
	// So many changes within a span are a held key or an animation. Plots are cells until they have rested.
	burstChanges = 3
	burstSpan    = 250 * time.Millisecond
	rest         = 180 * time.Millisecond
)

// Screen keeps the pictures of a Bubble Tea program in step with its frames. Only the main goroutine touches it.
//
// A picture is sent once it is painted and the terminal has echoed a request that followed its frame. So it lands on
// its blanks, and never queues behind another however slow the link is. Until then the one before it stays.
type Screen struct {
	Terminal

	choice   Mode
	isOff    bool // by the user's key
	output   io.Writer
	commands []tea.Cmd

	wanted  scene
	layout  string // what the blanks are for; another layout erases the pictures
	edition int
	shown   uint64 // the fingerprint of the scene that was sent
	ids     []int  // of the kitty images on screen
	lastID  int

	changes   []time.Time // the latest of the scene
	isHurried bool

	isPainting bool
	painted    paintedMsg

	link
	departure
}

// scene is the pictures of a frame.
type scene struct {
	fingerprint uint64 // 0 for none
	origin      image.Point
	pictures    []chart.Picture
}

// The messages that a Screen sends itself.
type (
	paintedMsg struct {
		edition     int
		fingerprint uint64
		code        string
		ids         []int
	}
	sendMsg     struct{}
	restedMsg   struct{}
	muteMsg     struct{ frame int }
	overdueMsg  struct{ number int } // of a request
	partMsg     struct{}
	hasSixelMsg struct{}
)

// NewScreen returns the screen of the terminal that output is.
func NewScreen(choice Mode, output io.Writer) *Screen {
	return &Screen{choice: choice, output: output, lastID: queryID}
}

// Start asks the terminal, and does not wait. It is for the model's Init, before the first frame.
func (s *Screen) Start() (isAsking bool) {
	s.started = time.Now()
	if s.choice != Cells {
		s.Measure(s.output)
		s.ask()
	}

	return s.isAsking
}

// Mode returns how plots are drawn at present.
func (s *Screen) Mode() Mode {
	switch {
	case s.isOff:
		return Cells
	case s.choice == Auto:
		return s.Offers()
	}

	return s.choice
}

// IsInUse tells whether there are pictures to show or to take away.
func (s *Screen) IsInUse() bool { return s.Mode() != Cells || s.ids != nil }

// Toggle turns from pictures to cells or back. It is false if there are no pictures to turn to.
func (s *Screen) Toggle() bool {
	if !s.isOff && s.Mode() == Cells {
		return false
	}
	s.isOff = !s.isOff

	return true
}

// Commands returns what is to be run after an update.
func (s *Screen) Commands() tea.Cmd {
	commands := s.commands
	s.commands = nil

	return tea.Batch(commands...)
}

func (s *Screen) queue(command tea.Cmd) { s.commands = append(s.commands, command) }

func (s *Screen) after(wait time.Duration, msg tea.Msg) {
	s.queue(tea.Tick(wait, func(time.Time) tea.Msg { return msg }))
}

// Draw draws a page whose first cell lies at an origin on the screen, and sees to its pictures.
// A page that something lies over is drawn in cells.
func (s *Screen) Draw(page *figure.Page, origin, size image.Point, style chart.Style, isCovered bool) chart.Drawing {
	if s.Mode() == Cells || isCovered {
		s.Clear()
		return chart.Draw(page, size.X, size.Y, style)
	}

	drawing := chart.DrawAround(page, size.X, size.Y, style, s.edition)
	layout := fmt.Sprint(page.Title, origin, s.Cell, s.Colours, s.Background)
	for _, p := range drawing.Pictures {
		layout += p.Cells.String()
	}

	next := scene{origin: origin, pictures: drawing.Pictures}
	if next.pictures != nil {
		next.fingerprint = chart.Fingerprint(next.pictures) | 1
	}
	if next.fingerprint != s.wanted.fingerprint {
		s.noteChange()
	}

	if s.isHurried {
		s.Clear()
		s.wanted.fingerprint = next.fingerprint
		return chart.Draw(page, size.X, size.Y, style)
	}

	if layout != s.layout {
		s.Clear()
		s.layout = layout
		s.edition++
		drawing = chart.DrawAround(page, size.X, size.Y, style, s.edition)
	}
	if next.fingerprint != s.wanted.fingerprint {
		s.frame++
	}
	s.wanted = next
	s.advance()

	return drawing
}

// Clear takes the pictures away, for a frame without any. Text erases those in sixel.
func (s *Screen) Clear() {
	if s.ids != nil {
		s.queue(tea.Raw(deleteKitty(s.ids)))
	}

	s.ids = nil
	s.wanted = scene{}
	s.layout = ""
	s.shown = 0
	s.painted = paintedMsg{}
}

func (s *Screen) noteChange() {
	now := time.Now()
	s.changes = append(s.changes[max(0, len(s.changes)+1-burstChanges):], now)

	isBurst := len(s.changes) == burstChanges && now.Sub(s.changes[0]) < burstSpan
	isSlow := s.awaitsEcho() && now.Sub(s.requested) > slowLink
	if isBurst || isSlow {
		s.hurry()
	}
}

// hurry shows plots in cells until the scene has rested and the link has caught up.
func (s *Screen) hurry() {
	if !s.isHurried {
		s.isHurried = true
		s.after(rest, restedMsg{})
	}
}

// advance starts whatever the wanted scene still lacks.
func (s *Screen) advance() {
	if s.wanted.pictures == nil || s.wanted.fingerprint == s.shown || s.parting != nil {
		return
	}

	if !s.isPainting && s.painted.fingerprint != s.wanted.fingerprint {
		s.isPainting = true
		s.queue(s.paint())
	}

	switch {
	case s.isReady():
		s.queue(func() tea.Msg { return sendMsg{} })
	case s.reached == s.frame:
	case s.requested.IsZero():
		s.requested, s.requestedAt = time.Now(), s.frame
		s.requestEcho()
		fallthrough
	default:
		if !s.hasEchoed {
			s.after(muteWait, muteMsg{s.frame})
		}
	}
}

func (s *Screen) isReady() bool {
	isDue := s.wanted.pictures != nil && s.wanted.fingerprint != s.shown && s.parting == nil

	return isDue && s.reached == s.frame && s.painted.fingerprint == s.wanted.fingerprint
}

// paint returns the work of painting the wanted scene, off the main goroutine.
func (s *Screen) paint() tea.Cmd {
	terminal, mode, wanted, edition := s.Terminal, s.Mode(), s.wanted, s.edition

	firstID := s.lastID + 1
	var ids []int
	for i := 0; mode == Kitty && i < len(wanted.pictures); i++ {
		s.lastID++
		ids = append(ids, s.lastID)
	}

	return func() tea.Msg {
		var code strings.Builder
		code.WriteString(ansi.SaveCursor)
		for _, tile := range terminal.encode(mode, wanted.pictures, firstID) {
			at := wanted.origin.Add(tile.at)
			code.WriteString(ansi.CursorPosition(at.X+1, at.Y+1))
			code.Write(tile.code)
		}
		code.WriteString(ansi.RestoreCursor)

		return paintedMsg{edition: edition, fingerprint: wanted.fingerprint, code: code.String(), ids: ids}
	}
}
