// Package explorer is the interactive program. The root model only routes:
// the pane, each view and each dialog own their keys and state.
package explorer

import (
	"context"
	"errors"
	"io"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
)

// Options say where the explorer starts.
type Options struct {
	Source    study.Source
	Open      func(study.Source) (*study.Study, error) // called again after each answer to an ambiguity
	Lesson    int                                      // from 1, to start in the classroom
	Style     chart.Style
	AutoTheme bool // ask the terminal for its background
	NoMouse   bool
	Output    io.Writer
}

// Run shows the explorer until the user quits or the context ends.
func Run(ctx context.Context, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var program *tea.Program
	e, err := newExplorer(ctx, options, func(msg tea.Msg) { program.Send(msg) })
	if err != nil {
		return err
	}
	program = tea.NewProgram(e, tea.WithOutput(options.Output), tea.WithColorProfile(options.Style.Profile), tea.WithoutSignalHandler(), tea.WithFPS(120))
	defer context.AfterFunc(ctx, program.Quit)()
	if _, err := program.Run(); err != nil && ctx.Err() == nil {
		return err
	}
	return errors.Join(e.unopened, ctx.Err())
}

// explorer is the root model.
type explorer struct {
	*session
	pane      pane
	screen    screen
	autoTheme bool
}

func newExplorer(ctx context.Context, options Options, send func(tea.Msg)) (*explorer, error) {
	s := &session{ctx: ctx, send: send, style: options.Style, mouse: !options.NoMouse}
	e := &explorer{session: s, pane: pane{session: s}, autoTheme: options.AutoTheme}
	s.views = newViews(s)
	if options.Lesson > 0 {
		s.show(learnIndex)
		s.views[learnIndex].(*learnView).open(options.Lesson)
	}
	opened, err := options.Open(options.Source)
	if err != nil {
		if s.unopened = err; !s.askToSettle(err, options.Source, options.Open) {
			return nil, err
		}
		return e, nil
	}
	s.adopt(opened)
	return e, nil
}

func (e *explorer) Init() tea.Cmd {
	if e.sync(); e.autoTheme {
		return tea.RequestBackgroundColor
	}
	return nil
}

func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		e.width, e.height = min(msg.Width, 1000), min(msg.Height, 500)
	case tea.BackgroundColorMsg:
		e.style.Light = !msg.IsDark()
	case tea.KeyPressMsg:
		e.press(msg)
	case tea.PasteMsg:
		if e.dialog != nil {
			e.dialog.update(msg)
		}
	case tea.MouseMsg:
		if !e.point(msg) {
			return e, nil
		}
	case report:
		msg.deliver()
	case progress:
		msg.deliver()
		e.screen.content = "" // the picture stays
		return e, nil
	default:
		return e, nil
	}
	e.sync()
	e.screen.invalidate()
	commands := e.commands
	e.commands = nil
	return e, tea.Batch(commands...)
}

func (e *explorer) press(pressed tea.KeyPressMsg) {
	e.message.Text = ""
	actions := e.urgentActions()
	switch {
	case e.dialog != nil && pressed.Code == tea.KeyEscape:
		e.dialog = nil
	case e.dialog != nil && !e.isTiny() && !slices.ContainsFunc(actions, matching(pressed)):
		e.dialog.update(pressed)
	default:
		if e.Study == nil {
			actions = append(actions, e.quitAction())
		} else if actions = slices.Concat(actions, e.view().actions(), e.globalActions()); e.paneHasFocus() {
			actions = append(e.pane.actions(), actions...)
		}
		if i := slices.IndexFunc(actions, matching(pressed)); i >= 0 {
			actions[i].do(slices.Index(actions[i].Keys(), pressed.String()))
		}
	}
}

func matching(pressed tea.KeyPressMsg) func(action) bool {
	return func(a action) bool { return key.Matches(pressed, a.Binding) }
}

func (e *explorer) View() tea.View {
	if e.screen.content == "" && e.width > 0 {
		e.screen.content = e.draw()
	}
	view := tea.View{Content: e.screen.content, AltScreen: true}
	if e.mouse {
		view.MouseMode = tea.MouseModeCellMotion
	}
	return view
}
