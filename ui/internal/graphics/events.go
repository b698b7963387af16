package graphics

import (
	"time"

	tea "charm.land/bubbletea/v2"
)

// Filter sees each message before the program does. Unlike a command, it can write in step with the frames.
func (s *Screen) Filter(msg tea.Msg) tea.Msg {
	switch msg.(type) {
	case sendMsg:
		if !s.isReady() {
			return nil
		}

		code := s.painted.code + deleteKitty(s.ids)
		s.shown, s.ids = s.painted.fingerprint, s.painted.ids
		s.painted = paintedMsg{}

		return tea.RawMsg{Msg: code}
	case tea.QuitMsg, tea.SuspendMsg:
		return s.part(msg)
	}

	return msg
}

// Update follows a message, and tells whether the frame must be drawn again for it.
func (s *Screen) Update(msg tea.Msg) (redraw bool) {
	before := s.Mode()

	switch msg := msg.(type) {
	case tea.ResumeMsg:
		s.resume()
		s.startAfresh()
		redraw = true
	case tea.WindowSizeMsg:
		s.startAfresh()
		redraw = true
	case tea.BackgroundColorMsg:
		s.SetBackground(msg.Color)
		redraw = true
	case paintedMsg:
		s.isPainting = false
		if msg.edition == s.edition {
			s.painted = msg
		}
	case muteMsg:
		if !s.hasEchoed {
			s.reached = max(s.reached, msg.frame)
		}
	case restedMsg:
		redraw = s.endHurry()
	case overdueMsg:
		redraw = s.requestAgain(msg)
	case partMsg:
		s.leaveOnceAnswered()
	case hasSixelMsg:
		s.HasSixel = true
	default:
		cell, colours, hadSixel := s.Cell, s.Colours, s.HasSixel
		if s.Hear(msg) {
			s.hearEcho(hadSixel)
		}
		redraw = s.Cell != cell || s.Colours != colours
	}

	redraw = redraw || s.Mode() != before
	if !redraw {
		s.advance()
	}

	return redraw
}

// startAfresh follows a wiping of the screen, whose cells may now have another size.
func (s *Screen) startAfresh() {
	s.Measure(s.output)
	s.Clear()
}

// endHurry tells whether the scene has rested, and the link has caught up. Otherwise it looks again later.
func (s *Screen) endHurry() bool {
	var wait time.Duration
	if len(s.changes) > 0 {
		wait = rest - time.Since(s.changes[len(s.changes)-1])
	}
	if s.awaitsEcho() {
		wait = rest
	}
	if wait > 0 {
		s.after(wait, restedMsg{})
		return false
	}

	s.isHurried = false
	s.changes = nil

	return true
}
