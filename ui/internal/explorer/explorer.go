// Package explorer is the interactive program. The root model only routes:
// the pane, each view and each dialog own their keys and state.
package explorer

import (
	"cmp"
	"context"
	"errors"
	"io"

	tea "charm.land/bubbletea/v2"

	"epicovda/data"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/graphics"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

const (
	framesPerSecond = 120 // Bubble Tea's most, so that a key's effect waits least for its frame

	// A terminal that claims more cells than these is drawn on only so far, to bound a frame's memory.
	maxWidth  = 1000
	maxHeight = 500
)

// Options say where the explorer starts.
type Options struct {
	Source      study.Source
	Open        func(study.Source) (*study.Study, error)   // called again after each answer to an ambiguity
	Read        func(study.Source) (*data.Snapshot, error) // for previews, at the same time as Open; nil for Source.Open
	Lesson      int                                        // from 1, to start in the classroom
	HasSettings bool                                       // the user gave some, so opening a hub keeps them
	Style       chart.Style
	AutoTheme   bool // ask the terminal for its background
	NoMouse     bool
	Output      io.Writer
	Graphics    graphics.Mode // "" for cells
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

	program = tea.NewProgram(e,
		tea.WithOutput(options.Output),
		tea.WithColorProfile(options.Style.Profile),
		tea.WithoutSignalHandler(),
		tea.WithFPS(framesPerSecond),
		tea.WithFilter(func(_ tea.Model, msg tea.Msg) tea.Msg { return e.pictures.Filter(msg) }),
	)
	stopWatching := context.AfterFunc(ctx, program.Quit)
	defer stopWatching()

	if _, err := program.Run(); err != nil && ctx.Err() == nil {
		return err
	}
	return errors.Join(e.openError, ctx.Err())
}

// explorer is the root model.
type explorer struct {
	*session
	pane      pane
	screen    screen
	autoTheme bool

	firstQuestion func() // waits for Init, since its previews need a program to be sent to
}

func newExplorer(ctx context.Context, options Options, send func(tea.Msg)) (*explorer, error) {
	s := newSession(ctx, send)
	s.style = options.Style
	s.pictures = graphics.NewScreen(cmp.Or(options.Graphics, graphics.Cells), options.Output)
	if options.Read != nil {
		s.read = options.Read
	}
	s.settingsAreGiven = options.HasSettings
	s.mouse = !options.NoMouse
	if options.Lesson > 0 {
		s.states[view.Learn] = view.NewLesson(s.Session, options.Lesson)
		s.Show(view.Learn)
	}
	e := &explorer{session: s, pane: pane{session: s}, autoTheme: options.AutoTheme}

	opened, err := options.Open(options.Source)
	if err == nil {
		s.useData(opened)
		return e, nil
	}

	asked := study.QuestionOf(err)
	if asked == nil {
		return nil, err
	}
	s.openError = err
	e.firstQuestion = func() { s.askToSettle(asked, options.Source, options.Open) }
	return e, nil
}

func (e *explorer) Init() tea.Cmd {
	if e.firstQuestion != nil {
		e.firstQuestion()
	}
	e.sync()

	isAsking := e.pictures.Start()
	if e.autoTheme || isAsking {
		return tea.RequestBackgroundColor
	}
	return nil
}

func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if e.pictures.Update(msg) {
		e.screen.invalidate()
	}
	if e.follow(msg) {
		e.sync()
		e.screen.invalidate()
	}

	// Drawing decides what pictures are needed, so it cannot wait for View.
	if e.pictures.IsInUse() {
		e.View()
	}

	e.queue(e.pictures.Commands())
	commands := e.commands
	e.commands = nil
	return e, tea.Batch(commands...)
}

// follow acts on a message, and tells whether anything but a bar of progress may have changed.
func (e *explorer) follow(msg tea.Msg) bool {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		e.width = min(msg.Width, maxWidth)
		e.height = min(msg.Height, maxHeight)
	case tea.BackgroundColorMsg:
		if e.autoTheme {
			e.style.Light = !msg.IsDark()
		}
	case tea.KeyPressMsg:
		e.press(msg)
	case tea.PasteMsg:
		if e.dialog != nil {
			e.dialog.update(msg)
		}
	case tea.MouseMsg:
		return e.handleMouse(msg)
	case background.Update:
		msg.Deliver()
		if msg.OnlyProgress {
			e.screen.content = "" // the body stays
			return false
		}
	default:
		return false
	}
	return true
}

func (e *explorer) View() tea.View {
	if e.screen.content == "" && e.width > 0 {
		e.screen.content = e.draw()
	}

	frame := tea.View{Content: e.screen.content, AltScreen: true}
	if e.mouse {
		frame.MouseMode = tea.MouseModeCellMotion
	}
	return frame
}
