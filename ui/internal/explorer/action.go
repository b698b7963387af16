package explorer

import (
	"fmt"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"epicovda/data"
	"epicovda/ui/internal/figure"
)

// action is a key binding and what it does. Hints and help are made from actions, so they cannot go stale.
type action struct {
	key.Binding
	hint string          // a word for the frame's edge; empty for help only
	do   func(which int) // which of the binding's keys was pressed
}

func bind(keys, shown, hint, help string, do func(which int)) action {
	return action{key.NewBinding(key.WithKeys(strings.Fields(keys)...), key.WithHelp(shown, help)), hint, do}
}

// on binds a key. Further keys after the first do the same.
func on(keys, hint, help string, do func()) action {
	return bind(keys, strings.Fields(keys)[0], hint, help, func(int) { do() })
}

// either binds keys in pairs: the first of each goes back, the second forward.
func either(keys, shown, hint, help string, move func(by int)) action {
	return bind(keys, shown, hint, help, func(which int) { move(which%2*2 - 1) })
}

func leftRight(hint, help string, move func(by int)) action {
	return either("left right h l", "←→", hint, help, move)
}

func upDown(hint, help string, move func(by int)) action {
	return either("up down k j", "↑↓", hint, help, move)
}

// cycle binds a key that steps through a view's option. Its hint is what comes next.
func cycle(key, help string, choice figure.Choice, word *string) action {
	return on(key, choice.Next(*word), help+": "+strings.Join(choice, ", "), func() { *word = choice.Next(*word) })
}

func (s *session) run(command tea.Cmd) func() {
	return func() { s.commands = append(s.commands, command) }
}

// urgentActions work even while a dialog is open.
func (s *session) urgentActions() []action {
	return []action{on("ctrl+c", "", "quit", s.run(tea.Quit)), on("ctrl+z", "", "suspend; fg comes back", s.run(tea.Suspend))}
}

func (s *session) quitAction() action { return on("q", "quit", "quit", s.run(tea.Quit)) }

func (s *session) measureAction() action {
	other := data.Deaths - s.Measure
	return on("c", other.String(), "switch between cases and deaths", func() { s.Measure = other })
}

func (s *session) targetAction() action {
	return on("t", "", "score running totals, or weekly counts", func() { s.Incident = !s.Incident })
}

func (e *explorer) globalActions() []action {
	return []action{
		bind("1 2 3 4 5 6 7 8", "1-8", "", "pick a view", e.show),
		on("/", "location", "find a location", e.pickLocation),
		either("[ ]", "[ ]", "", "move the forecast date", e.moveDate),
		on("tab shift+tab", "", "move between the settings and the view", func() { e.viewFocused = !e.viewFocused }),
		e.measureAction(),
		e.targetAction(),
		on("p", "", "pin these settings as A, to compare; again to unpin", e.togglePin),
		on("u", "", "undo a change of settings", func() { e.travel(&e.undone, &e.redone, "undo") }),
		on("U ctrl+r", "", "redo it", func() { e.travel(&e.redone, &e.undone, "redo") }),
		on("X", "", "reset all settings to the preset's", func() { e.change(e.Settings.Original()) }),
		on("s", "", "save the settings as TOML", e.saveSettings),
		on("y", "", "show and copy the command that draws this view", e.showCommand),
		on("e", "", "export the view as PNG, SVG or PDF, or its numbers as CSV", e.export),
		on("i", "", "what was read, and what is odd in it", e.showData),
		on("o", "", "open another file", e.openFile),
		on("r", "", "reload this one", e.reload),
		on("D", "", "download real data", e.pickDownload),
		on("N", "", "the next model of --compare", e.nextOther),
		on("M", "", "switch the mouse off or on, for copying", e.toggleMouse),
		on("esc", "", "back out; stop a download", e.backOut),
		on("?", "help", "this help", e.showHelp),
		e.quitAction(),
	}
}

func (s *session) nextOther() {
	if s.Compared++; s.Other() == nil {
		s.say("Start with --compare PATH, and pin nothing, to see other forecasts.")
	}
}

func (s *session) toggleMouse() {
	if s.mouse = !s.mouse; s.mouse {
		s.say("Mouse on.")
	} else {
		s.say("Mouse off: select text to copy it.")
	}
}

func (s *session) backOut() {
	if s.fileWork.running {
		s.fileWork.drop()
		s.say("Stopped. What was open or stored before is unchanged.")
		return
	}
	s.viewFocused = s.isNarrow() // there, the pane covers the view
}

func (e *explorer) showHelp() {
	var notes []figure.Note
	section := func(title string, actions ...action) {
		notes = append(notes, figure.Note{Text: title, Ink: figure.Blue})
		for _, a := range actions {
			notes = append(notes, figure.Note{Text: fmt.Sprintf("  %-7s %s", a.Help().Key, a.Help().Desc)})
		}
		notes = append(notes, figure.Note{})
	}
	if e.current == learnIndex {
		section("In the lessons", e.view().actions()...)
	} else {
		section("In this view (arrows and Enter after Tab)", e.view().actions()...)
		section("In the settings", e.pane.actions()...)
	}
	section("Everywhere", append(e.globalActions(), e.urgentActions()...)...)
	e.read("Help", append(notes, figure.Note{Text: "hjkl work as arrows. The mouse selects, scrolls and reads values out.", Ink: figure.Muted})...)
}
