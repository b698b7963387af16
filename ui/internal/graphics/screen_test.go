package graphics

import (
	"image"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// program stands in for Bubble Tea and a terminal, on a clock that only seems to run.
type program struct {
	*Screen
	delay time.Duration // of an echo
	inbox chan tea.Msg

	value    float64
	isInCell bool
	pictures int
	hasQuit  bool
}

func newProgram(delay time.Duration) *program {
	p := &program{Screen: NewScreen(Sixel, io.Discard), delay: delay, inbox: make(chan tea.Msg, 100)}
	p.change()
	p.runFor(10 * time.Second)

	return p
}

func (p *program) change() {
	p.value++
	p.draw()
}

func (p *program) draw() {
	plot := &figure.Plot{X: figure.Axis{Max: 1}, Y: figure.Axis{Max: 100}}
	page := figure.Page{Panels: [][]figure.Panel{figure.Row(plot.With(figure.Mark("", figure.Blue, '•', 0.5, p.value)))}}

	drawing := p.Draw(&page, image.Point{}, image.Pt(20, 8), chart.Style{Profile: colorprofile.TrueColor}, false)
	p.isInCell = drawing.Pictures == nil
	p.start(p.Commands())
}

func (p *program) start(command tea.Cmd) {
	if command != nil {
		go func() { p.inbox <- command() }()
	}
}

func (p *program) runFor(span time.Duration) {
	for end := time.After(span); ; {
		select {
		case <-end:
			return
		case msg := <-p.inbox:
			p.handle(p.Filter(msg))
		}
	}
}

func (p *program) handle(msg tea.Msg) {
	switch msg := msg.(type) {
	case nil:
	case tea.QuitMsg:
		p.hasQuit = true
	case tea.BatchMsg:
		for _, command := range msg {
			p.start(command)
		}
	case tea.RawMsg:
		p.pictures += strings.Count(msg.Msg.(string), "\x1bP")
		if msg.Msg == ansi.RequestPrimaryDeviceAttributes {
			time.AfterFunc(p.delay, func() { p.inbox <- uv.PrimaryDeviceAttributesEvent{62} })
		}
	default:
		if p.Update(msg) {
			p.draw()
		}
		p.start(p.Commands())
	}
}

func TestAHeldKeySkipsPicturesAndSingleOnesDoNot(t *testing.T) {
	for gap, want := range map[time.Duration]int{
		30 * time.Millisecond:  2 + 1, // until it is seen to be held, and when it is let go
		100 * time.Millisecond: 2 + 1,
		400 * time.Millisecond: 40,
	} {
		synctest.Test(t, func(t *testing.T) {
			p := newProgram(time.Millisecond)
			assert.Equal(t, 1, p.pictures)

			for range 40 {
				p.change()
				p.runFor(gap)
			}
			assert.Equal(t, want < 40, p.isInCell, gap)
			p.runFor(time.Second)

			assert.Equal(t, 1+want, p.pictures, gap)
			assert.False(t, p.isInCell)
		})
	}
}

func TestQuittingWaitsForAnEchoButNotForEver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newProgram(time.Second)
		p.change()
		p.runFor(100 * time.Millisecond)

		p.inbox <- tea.QuitMsg{}
		p.runFor(800 * time.Millisecond)
		assert.False(t, p.hasQuit)

		p.runFor(200 * time.Millisecond)
		assert.True(t, p.hasQuit)
		assert.Equal(t, 1, p.pictures, "none is sent while it leaves")
		p.runFor(time.Minute)
	})

	synctest.Test(t, func(t *testing.T) {
		p := newProgram(time.Second)
		p.delay = time.Hour
		p.change()

		p.inbox <- tea.QuitMsg{}
		p.runFor(3 * time.Second)
		assert.True(t, p.hasQuit)
	})
}

func TestAPictureWaitsForItsFrameToArrive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newProgram(time.Second)
		p.change()

		p.runFor(900 * time.Millisecond)
		assert.Equal(t, 1, p.pictures)

		p.runFor(200 * time.Millisecond)
		assert.Equal(t, 2, p.pictures)
	})
}

// An echo that arrives while the program is suspended goes to the shell.
func TestPicturesReturnAfterASuspensionThatLostAnEcho(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newProgram(time.Millisecond)
		p.delay = time.Hour
		p.change()
		p.inbox <- tea.SuspendMsg{}
		p.runFor(time.Minute)

		p.delay = time.Millisecond
		p.inbox <- tea.ResumeMsg{}
		p.runFor(time.Second)

		assert.False(t, p.isInCell)
		assert.Equal(t, 2, p.pictures)
	})
}

func TestTheFirstEchoIsAwaitedOfATerminalThatHasAnswered(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := &program{Screen: NewScreen(Sixel, io.Discard), delay: time.Second, inbox: make(chan tea.Msg, 100)}
		p.Start()
		p.handle(uv.PrimaryDeviceAttributesEvent{62})
		p.change()
		p.runFor(500 * time.Millisecond)
		assert.Zero(t, p.pictures)

		p.inbox <- tea.QuitMsg{}
		p.runFor(400 * time.Millisecond)
		assert.False(t, p.hasQuit, "the echo would be typed into the shell")

		p.runFor(time.Minute)
		assert.True(t, p.hasQuit)
	})
}

func TestAPictureIsPaintedAgainForATerminalOfFewColours(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newProgram(time.Millisecond)
		p.handle(uv.UnknownCsiEvent("\x1b[?1;0;16S"))
		p.runFor(time.Second)

		assert.Equal(t, 2, p.pictures)
	})
}

func TestAnEchoIsNotTakenForAnAnswerThatASuspensionLost(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := &program{Screen: NewScreen(Sixel, io.Discard), delay: time.Millisecond, inbox: make(chan tea.Msg, 100)}
		p.Start()
		p.handle(tea.ResumeMsg{})
		p.runFor(time.Second)

		assert.Equal(t, 1, p.pictures)
	})
}
