package explorer

import tea "charm.land/bubbletea/v2"

// suspend hands the terminal back to the shell, if there is one.
// Without one, Bubble Tea would leave the screen and wait for ever to be continued.
func (s *session) suspend() {
	if !canStop() {
		s.Say("There is no shell to return to; q quits.")
		return
	}
	s.queue(tea.Suspend)
}
