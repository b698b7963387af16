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

// part lets the program leave the screen once no picture is on it and no echo is on its way. Asking twice ends the wait.
func (s *Screen) part(msg tea.Msg) tea.Msg {
	if s.ids != nil {
		_, _ = s.output.Write([]byte(deleteKitty(s.ids))) // a terminal that is gone needs no tidying
		s.ids = nil
	}

	if s.hasEchoed && !s.requested.IsZero() && s.parting == nil {
		s.parting = msg
		return waitMsg{}
	}
	s.parting = nil

	return msg
}

// Update follows a message, and tells whether the frame must be drawn again for it.
func (s *Screen) Update(msg tea.Msg) (redraw bool) {
	before := s.Mode()

	switch msg := msg.(type) {
	case tea.ResumeMsg:
		// Whatever was on its way has gone to the shell.
		s.requested = time.Time{}
		s.isAsking = false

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
	case waitMsg:
		s.after(partingWait, partMsg{})
	case partMsg:
		s.leave()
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

// hearEcho takes the terminal's attributes. The first time they answer the Question; later they only say that it has caught up.
func (s *Screen) hearEcho(hadSixel bool) {
	claimsSixel := s.HasSixel
	s.HasSixel = hadSixel
	s.hasEchoed = true

	if s.isAsking {
		s.isAsking = false
		s.queue(func() tea.Msg {
			if !claimsSixel || tmuxLacksSixel() {
				return nil
			}

			return hasSixelMsg{}
		})

		return
	}

	s.reached = max(s.reached, s.requestedAt)
	s.requested = time.Time{}
	s.leave()
}

func (s *Screen) leave() {
	if parting := s.parting; parting != nil {
		s.queue(func() tea.Msg { return parting })
	}
}

// endHurry tells whether the scene has rested, and the link has caught up. Otherwise it looks again later.
func (s *Screen) endHurry() bool {
	wait := rest - time.Since(s.changes[len(s.changes)-1])
	if s.hasEchoed && !s.requested.IsZero() {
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
