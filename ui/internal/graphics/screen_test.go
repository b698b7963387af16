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

	toLose   int // of the next echoes
	requests int
	onTheWay int // echoes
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
			p.echo()
		}
	case echoMsg:
		p.onTheWay--
		p.handle(uv.PrimaryDeviceAttributesEvent{62, 4})
	default:
		if p.Update(msg) {
			p.draw()
		}
		p.start(p.Commands())
	}
}

type echoMsg struct{}

func (p *program) echo() {
	p.requests++
	if p.toLose > 0 {
		p.toLose--
		return
	}

	p.onTheWay++
	time.AfterFunc(p.delay, func() { p.inbox <- echoMsg{} })
}

// Write takes the Question.
func (p *program) Write(text []byte) (int, error) {
	if strings.HasSuffix(string(text), ansi.RequestPrimaryDeviceAttributes) {
		p.echo()
	}

	return len(text), nil
}

// startProgram returns one that has just asked a terminal with sixel, which loses its first echoes.
func startProgram(t *testing.T, choice Mode, delay time.Duration, toLose int) *program {
	t.Setenv("TMUX", "")

	p := &program{delay: delay, toLose: toLose, inbox: make(chan tea.Msg, 100)}
	p.Screen = NewScreen(choice, p)
	p.Cell = image.Pt(10, 20)
	p.Start()
	p.change()

	return p
}

// quit returns how long the program stays.
func (p *program) quit() time.Duration {
	asked := time.Now()
	p.inbox <- tea.QuitMsg{}
	for !p.hasQuit && time.Since(asked) < time.Minute {
		p.runFor(time.Millisecond)
	}

	return time.Since(asked).Round(100 * time.Millisecond)
}

func TestQuittingAtOnceLeavesNoAnswerForTheShell(t *testing.T) {
	for _, choice := range []Mode{Auto, Sixel, Cells} {
		inBubble(t, func(t *testing.T) {
			p := startProgram(t, choice, 1500*time.Millisecond, 0)

			assert.Equal(t, 2*p.delay, p.quit(), choice)
			assert.Zero(t, p.onTheWay, choice)
		})
	}
}

func TestAMuteTerminalDelaysOnlyAnEarlyQuit(t *testing.T) {
	for age, want := range map[time.Duration]time.Duration{500 * time.Millisecond: 1500 * time.Millisecond, time.Minute: 0} {
		inBubble(t, func(t *testing.T) {
			p := startProgram(t, Auto, 0, 100)
			p.runFor(age)

			assert.Equal(t, want, p.quit())
			assert.Equal(t, 1, p.requests)
		})
	}
}

func TestALostEchoIsRequestedAgainAndCellsStandIn(t *testing.T) {
	inBubble(t, func(t *testing.T) {
		p := newProgram(time.Millisecond)
		p.toLose = 2
		p.change()

		p.runFor(3 * time.Second)
		assert.True(t, p.isInCell, "the picture on screen is out of date")

		p.runFor(4 * time.Second)
		assert.False(t, p.isInCell)
		assert.Equal(t, 2, p.pictures)

		p.change()
		p.runFor(100 * time.Millisecond)
		assert.Equal(t, 3, p.pictures, "later pictures are as quick as before")

		p.runFor(time.Minute)
		assert.Zero(t, p.quit())
	})
}

func TestALostAnswerToTheQuestionIsRequestedAgain(t *testing.T) {
	for _, choice := range []Mode{Auto, Kitty} {
		inBubble(t, func(t *testing.T) {
			p := startProgram(t, choice, time.Millisecond, 1)
			p.handle(uv.UnknownCsiEvent("\x1b[?1;0;256S"))
			p.runFor(time.Minute)
			p.change()
			p.runFor(time.Second)

			assert.False(t, p.isInCell, choice)
			assert.Equal(t, p.wanted.fingerprint, p.shown, choice)
		})
	}
}

// inBubble runs a test on the clock that only seems to run, and then lets the program's timers run out.
func inBubble(t *testing.T, test func(*testing.T)) {
	synctest.Test(t, func(t *testing.T) {
		test(t)
		time.Sleep(time.Minute)
	})
}

func TestAHeldKeySkipsPicturesAndSingleOnesDoNot(t *testing.T) {
	for gap, want := range map[time.Duration]int{
		30 * time.Millisecond:  2 + 1, // until it is seen to be held, and when it is let go
		100 * time.Millisecond: 2 + 1,
		400 * time.Millisecond: 40,
	} {
		inBubble(t, func(t *testing.T) {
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
	inBubble(t, func(t *testing.T) {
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

	inBubble(t, func(t *testing.T) {
		p := newProgram(time.Second)
		p.delay = time.Hour
		p.change()

		p.inbox <- tea.QuitMsg{}
		p.runFor(3 * time.Second)
		assert.True(t, p.hasQuit)
	})
}

func TestAPictureWaitsForItsFrameToArrive(t *testing.T) {
	inBubble(t, func(t *testing.T) {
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
	inBubble(t, func(t *testing.T) {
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
	inBubble(t, func(t *testing.T) {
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
	inBubble(t, func(t *testing.T) {
		p := newProgram(time.Millisecond)
		p.handle(uv.UnknownCsiEvent("\x1b[?1;0;16S"))
		p.runFor(time.Second)

		assert.Equal(t, 2, p.pictures)
	})
}

func TestTheQuestionIsAskedAgainIfASuspensionLostItsAnswer(t *testing.T) {
	inBubble(t, func(t *testing.T) {
		p := startProgram(t, Auto, time.Millisecond, 1)
		p.handle(tea.ResumeMsg{})
		p.runFor(time.Second)

		assert.Equal(t, 1, p.pictures)
	})
}
