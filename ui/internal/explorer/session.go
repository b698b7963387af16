package explorer

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/model"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/graphics"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

// session is the state that the pane and the dialogs share, around the part that the views see.
// It is the views' view.UI. Only the main goroutine touches it.
type session struct {
	*view.Session
	openError error     // why no data is open
	commands  []tea.Cmd // for Bubble Tea, after this update

	style         chart.Style
	pictures      *graphics.Screen
	width, height int
	mouse         bool

	states      map[*view.View]view.State
	current     *view.View
	viewFocused bool
	dialog      dialog
	message     figure.Note

	settingsAreGiven   bool // by flags
	undoable, redoable []model.Settings
	previousRun        *figure.PastRun // the run before the last change

	contest *study.Contest              // nil until it has arrived
	advice  [study.Targets]study.Advice // on the backtest, by data.Target

	forecasting background.Keyed[forecastInput]
	backtesting background.Keyed[backtestInput]
	showsPart   bool // of the backtest that is running
	contesting  background.Keyed[contestInput]
	opening     background.Job // reads or downloads data
	previewing  background.Job // reads it under each answer to a question

	hubWork

	read func(study.Source) (*data.Snapshot, error) // for those previews
}

func newSession(ctx context.Context, send func(tea.Msg)) *session {
	s := &session{states: map[*view.View]view.State{}, current: view.Forecast, read: study.Source.Open}
	runner := &background.Runner{Context: ctx, Send: func(u background.Update) { send(u) }, Fail: s.Fail}
	s.Session = &view.Session{UI: s, Runner: runner}

	for _, v := range view.All {
		s.states[v] = v.New(s.Session)
	}
	return s
}

// state returns that of the view on screen.
func (s *session) state() view.State { return s.states[s.current] }

func (s *session) Show(v *view.View) { s.current = v }

// useData turns to other data, and forgets what was computed from the data before.
func (s *session) useData(opened *study.Study) {
	s.Study = opened
	s.openError = nil
	s.DatesOnOffer = opened.Calendar()

	s.Forecast = nil
	s.Backtest = nil
	s.Runs = nil
	s.previousRun = nil
	s.forgetHub()
	s.advice = [study.Targets]study.Advice{}

	for _, v := range view.All {
		s.states[v].Reset()
	}
}

// queue hands a command to Bubble Tea at the end of this update.
func (s *session) queue(command tea.Cmd) { s.commands = append(s.commands, command) }

func (s *session) Say(text string) { s.message = figure.Note{Text: safe.Text(text), Ink: figure.Blue} }

// Fail shows an error in the status line, or in a dialog if it is too long for that and none is open.
func (s *session) Fail(err error) {
	const margin = 4 // the "! " before it, and a space at each end

	text := safe.Text(err.Error())
	if chart.Width(text) < s.width-margin || s.dialog != nil {
		s.message = figure.Note{Text: "! " + text, Ink: figure.Warning}
		return
	}
	s.showText("That did not work", figure.Note{Text: text, Ink: figure.Warning})
}

func (s *session) Change(next model.Settings) {
	if err := next.Validate(); err != nil {
		s.Fail(err)
		return
	}
	if next == s.Settings {
		return
	}

	s.undoable = append(s.undoable, s.Settings)
	s.redoable = nil
	s.Settings = next
}

func (s *session) undo() { s.stepHistory(&s.undoable, &s.redoable, "undo") }

func (s *session) redo() { s.stepHistory(&s.redoable, &s.undoable, "redo") }

// stepHistory takes the settings from the top of one stack, and leaves those in force on the other.
func (s *session) stepHistory(from, to *[]model.Settings, verb string) {
	if len(*from) == 0 {
		s.Say("Nothing to " + verb + ".")
		return
	}

	top := len(*from) - 1
	*to = append(*to, s.Settings)
	s.Settings = (*from)[top]
	*from = (*from)[:top]
}

func (s *session) togglePin() {
	if s.Pinned != nil {
		s.Pinned = nil
		s.Say("Unpinned.")
		return
	}

	s.Pinned = new(s.Settings)
	s.Say("Pinned as A. Change a setting to see B beside it; p unpins.")
}
