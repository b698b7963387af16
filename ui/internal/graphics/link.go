package graphics

import (
	"io"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
)

const (
	// slowLink is how long an echo may be on its way before changes are shown in cells meanwhile.
	slowLink = 250 * time.Millisecond

	// muteWait stands in for the echo of a terminal that has never sent one.
	muteWait = 100 * time.Millisecond

	// An echo is taken for lost after lostWait, and after twice as long each time that the next is lost too.
	lostWait      = 2 * time.Second
	mostDoublings = 4

	// partingWait is how long the program stays for an answer, which would otherwise be typed into the shell.
	partingWait = 2 * time.Second
)

// link is what is known of the way to the terminal.
type link struct {
	isAsking    bool      // the answers to the Question are still to come
	hasEchoed   bool      // its answer to the Question counts
	requested   time.Time // when the echo that a picture waits for was first requested; zero for none
	requestedAt int       // the frame that the request followed
	frame       int       // counts those that ask for another picture
	reached     int       // the last one known to have arrived

	requests     int       // all so far, with the Question
	owed         int       // those without an answer
	losses       int       // since the last echo
	awaitedUntil time.Time // by a program that is leaving
	started      time.Time
}

// departure is a program's wait for the terminal's last answers.
type departure struct {
	parting       tea.Msg // quits or suspends once they are in; nil if the program is staying
	needsLastEcho bool
	isLeaving     bool // parting has been sent
}

func (l *link) awaitsEcho() bool { return l.hasEchoed && !l.requested.IsZero() }

// ask writes the Question at once, ahead of the next frame.
func (s *Screen) ask() {
	_, err := io.WriteString(s.output, Question())
	s.isAsking = err == nil
	if s.isAsking {
		s.noteRequest()
	}
}

func (s *Screen) requestEcho() {
	s.queue(tea.Raw(ansi.RequestPrimaryDeviceAttributes))
	s.noteRequest()
}

func (s *Screen) noteRequest() {
	s.requests++
	s.owed++
	s.awaitedUntil = time.Now().Add(partingWait)
	s.after(lostWait<<min(s.losses, mostDoublings), overdueMsg{s.requests})
}

// requestAgain follows the last request, if it is still unanswered. A terminal that has never said a word is left alone.
// It tells whether the frame must be drawn again, in cells, since its picture is out of date.
func (s *Screen) requestAgain(overdue overdueMsg) (redraw bool) {
	hasSpoken := s.hasEchoed || s.HasKitty || s.Colours > 0 || s.Background != nil
	isUnanswered := overdue.number == s.requests && (s.isAsking || !s.requested.IsZero())
	if !hasSpoken || !isUnanswered || s.parting != nil {
		return false
	}

	s.losses++
	s.requestEcho()
	if !s.awaitsEcho() {
		return false
	}

	s.hurry()

	return true
}

// hearEcho takes the terminal's attributes. The first time they answer the Question; later they only say that it has caught up.
func (s *Screen) hearEcho(hadSixel bool) {
	claimsSixel := s.HasSixel
	s.HasSixel = hadSixel

	s.hasEchoed = true
	s.owed = max(s.owed-1, 0)
	s.losses = 0

	if s.isAsking {
		s.isAsking = false
		s.queue(func() tea.Msg {
			if !claimsSixel || tmuxLacksSixel() {
				return nil
			}

			return hasSixelMsg{}
		})
	} else {
		s.reached = max(s.reached, s.requestedAt)
		s.requested = time.Time{}
	}

	if s.owed == 0 {
		s.leaveOnceAnswered()
	}
}

// resume follows a suspension, in which whatever was on its way has gone to the shell.
func (s *Screen) resume() {
	s.requested = time.Time{}
	s.owed = 0

	if s.isAsking {
		s.ask()
		s.queue(tea.ClearScreen) // the Question wipes a line
	}
}

// part lets the program leave the screen once no picture is on it and no answer is on its way. Asking twice ends the wait.
func (s *Screen) part(msg tea.Msg) tea.Msg {
	if s.ids != nil {
		_, _ = s.output.Write([]byte(deleteKitty(s.ids))) // a terminal that is gone needs no tidying
		s.ids = nil
	}

	if s.parting != nil {
		s.departure = departure{}
		return msg
	}

	if s.awaitsEcho() {
		s.awaitedUntil = time.Now().Add(partingWait)
	}

	hasJustStarted := time.Since(s.started) < partingWait
	if s.patienceLeft() <= 0 && !hasJustStarted {
		return msg
	}

	s.departure = departure{parting: msg, needsLastEcho: hasJustStarted}

	return partMsg{}
}

// patienceLeft returns how much longer a program that is leaving waits for the answers that it is owed.
func (l *link) patienceLeft() time.Duration {
	if l.owed == 0 {
		return 0
	}

	return time.Until(l.awaitedUntil)
}

// leaveOnceAnswered takes the next step of parting.
func (s *Screen) leaveOnceAnswered() {
	if s.parting == nil || s.isLeaving {
		return
	}

	// Bubble Tea's first questions, and that for the background, follow the Question. One more echo follows their answers.
	// Within a second of them it asks for an echo itself, and waits only half a second: two slow trips outlast that.
	if s.owed == 0 && s.needsLastEcho {
		s.needsLastEcho = s.requests == 0
		s.requestEcho()
	}

	if wait := s.patienceLeft(); wait > 0 {
		s.after(wait, partMsg{})
		return
	}

	parting := s.parting
	s.isLeaving = true
	s.queue(func() tea.Msg { return parting })
}
