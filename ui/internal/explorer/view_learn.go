package explorer

import (
	"context"
	"strconv"
	"time"

	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/lesson"
)

type learnView struct {
	basicView
	state   lesson.State
	playing bool
	waiting task // for the next step of an animation; there is none while paused
}

func newLearnView(base basicView) *learnView {
	v := &learnView{basicView: base}
	v.open(1)
	return v
}

func (v *learnView) open(number int) {
	if state, err := lesson.Open(number); err == nil {
		v.state, v.playing = state, false
	}
}

func (v *learnView) page(scene figure.Scene) figure.Page { return v.state.Page(scene) }

func (v *learnView) isAtEnd() bool {
	clock := v.state.Clock()
	return v.state.Values[clock] >= v.state.Lesson().Controls[clock].High
}

func (v *learnView) sync(shown bool) {
	if v.playing = v.playing && shown && !v.isAtEnd(); !v.playing {
		v.waiting.drop()
	} else if !v.waiting.running {
		pause := time.Duration(float64(time.Second) / v.state.Lesson().Controls[v.state.Clock()].Pace)
		v.start(&v.waiting, "", func(ctx context.Context, _ *reporter) (func(), error) {
			select {
			case <-ctx.Done():
			case <-time.After(pause):
			}
			return func() { v.state = v.state.Move(v.state.Clock(), 1) }, ctx.Err()
		})
	}
}

func (v *learnView) togglePlay() {
	if v.playing = !v.playing; v.playing && v.isAtEnd() {
		v.state = v.state.Set(v.state.Clock(), 0)
	}
}

func (v *learnView) actions() []action {
	actions := []action{
		on("n pgdown", "next", "the next lesson", func() { v.open(v.state.Number + 1) }),
		on("b pgup", "back", "the one before", func() { v.open(v.state.Number - 1) }),
		leftRight("change", "move the control", func(by int) { v.state = v.state.Move(v.state.Selected, by) }),
		upDown("pick", "pick a control", func(by int) { v.state.Selected = wrap(v.state.Selected+by, len(v.state.Values)) }),
	}
	if clock, word := v.state.Clock(), "play"; clock >= 0 {
		if v.playing {
			word = "pause"
		}
		actions = append(actions, on("space", word, "play or pause", v.togglePlay),
			either(", .", ", .", "", "one step back or on", func(by int) { v.state, v.playing = v.state.Move(clock, by), false }))
	}
	return append(actions,
		on("a enter", "answer", "show or hide the answer", func() { v.state.Revealed = !v.state.Revealed }),
		on("x", "reset", "start the lesson afresh", func() { v.open(v.state.Number) }))
}

// footer shows the controls.
func (v *learnView) footer(width int) []string {
	lines := []string{""}
	for i, control := range v.state.Lesson().Controls {
		value := control.Format(v.state.Values[i])
		text := v.style.Paint(figure.Muted, control.Name) + v.style.Paint(figure.Plain, "  "+value+"    ")
		if i == v.state.Selected {
			text = v.style.Bold(figure.Blue, control.Name+" ‹"+value+"›   ")
		}
		if ansi.StringWidth(lines[len(lines)-1]+text) > width+3 {
			lines = append(lines, "")
		}
		lines[len(lines)-1] += text
	}
	for i, line := range lines {
		lines[i] = v.fit(ansi.Truncate(line, width, ""), width)
	}
	return lines
}

func (v *learnView) command() []string {
	words := []string{"learn", "--lesson", strconv.Itoa(v.state.Number)}
	for i, control := range v.state.Lesson().Controls {
		if value := v.state.Values[i]; value != control.Start {
			words = append(words, "--control", strconv.Itoa(i+1)+"="+strconv.FormatFloat(value, 'f', -1, 64))
		}
	}
	if v.state.Revealed {
		words = append(words, "--answer")
	}
	return words
}
