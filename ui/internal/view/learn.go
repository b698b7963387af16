package view

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/lesson"
	"epicovda/ui/internal/view/background"
)

// Learn is the classroom.
var Learn = &View{
	Name:       "learn",
	Tab:        "Learn",
	Digit:      "8",
	Standalone: true,
	FreeAxes:   true,
	New:        func(s *Session) State { return NewLesson(s, firstLesson) },
}

const firstLesson = 1

type learnState struct {
	base
	state   lesson.State
	playing bool
	waiting background.Job // for the next step of an animation; there is none while paused
}

// NewLesson returns the state of Learn at the start of a lesson, which must exist.
func NewLesson(s *Session, number int) State {
	v := &learnState{base: base{s}}
	v.open(number)
	return v
}

// open starts a lesson afresh. It does nothing before the first or after the last.
func (v *learnState) open(number int) {
	state, err := lesson.Open(number)
	if err != nil {
		return
	}

	v.state = state
	v.playing = false
}

func (v *learnState) Options() []Option {
	lessonHelp := fmt.Sprintf("learn: the lesson `N`, from 1 to %d", len(lesson.All()))
	toggleAnswer := func() { v.state.Revealed = !v.state.Revealed }

	return []Option{
		{
			Flag: Flag{Name: "lesson", Help: lessonHelp, Kind: NumberFlag, Default: firstLesson},
			Get:  func() []string { return []string{strconv.Itoa(v.state.Number)} },
			Set:  v.setLesson,
		},
		{
			Flag: Flag{
				Name: "control",
				Help: "learn: set a control by its number, as `N=VALUE`; repeatable",
				Kind: RepeatedFlag,
			},
			Get: v.movedControls,
			Set: v.setControls,
		},
		switchOption("answer", "learn: show the answer", &v.state.Revealed).
			with(On("a enter", "answer", "show or hide the answer", toggleAnswer)),
	}
}

func (v *learnState) setLesson(words []string) error {
	number, err := strconv.Atoi(words[0])
	if err != nil {
		return err
	}

	v.state, err = lesson.Open(number)
	return err
}

// movedControls returns N=VALUE for each control that is not at its start.
func (v *learnState) movedControls() []string {
	var words []string
	for i, control := range v.state.Lesson().Controls {
		if value := v.state.Values[i]; value != control.Start {
			words = append(words, strconv.Itoa(i+1)+"="+strconv.FormatFloat(value, 'f', -1, 64))
		}
	}
	return words
}

func (v *learnState) setControls(words []string) error {
	controls := v.state.Lesson().Controls
	for _, word := range words {
		numberText, valueText, _ := strings.Cut(word, "=")

		number, err := strconv.Atoi(numberText)
		if err != nil || number < 1 || number > len(controls) {
			return fmt.Errorf("--control takes N=VALUE, with N from 1 to %d in this lesson, not %q",
				len(controls), word)
		}

		control := controls[number-1]
		value, err := strconv.ParseFloat(valueText, 64)
		isInRange := value >= control.Low && value <= control.High // false for NaN
		if err != nil || !isInRange {
			return fmt.Errorf("control %d (%s) takes a number from %g to %g, not %q",
				number, control.Name, control.Low, control.High, valueText)
		}

		v.state = v.state.Set(number-1, value)
	}
	return nil
}

func (v *learnState) Keys() []Key {
	moveSelected := func(by int) { v.state = v.state.Move(v.state.Selected, by) }
	selectOther := func(by int) { v.state.Selected = Wrap(v.state.Selected+by, len(v.state.Values)) }

	number := v.state.Number
	first := []Key{
		On("n pgdown", "next", "the next lesson", func() { v.open(number + 1) }).OfferedIf(number < len(lesson.All())),
		On("b pgup", "back", "the lesson before", func() { v.open(number - 1) }).OfferedIf(number > firstLesson),
		LeftRight("change", "move the control", moveSelected),
		UpDown("pick", "pick a control", selectOther).OfferedIf(len(v.state.Values) > 1),
	}
	reset := On("x", "reset", "start the lesson afresh", func() { v.open(v.state.Number) })
	return slices.Concat(first, v.playingKeys(), keysOf(v.Options()), []Key{reset})
}

// UsesData tells whether a view's page depends on the open data and the settings. Most lessons do not.
func UsesData(state State) bool {
	learning, isLesson := state.(*learnState)
	return !isLesson || learning.state.Lesson().UsesData
}

// playingKeys are those of a lesson with an animation.
func (v *learnState) playingKeys() []Key {
	clock := v.state.Clock()
	if clock < 0 {
		return nil
	}

	hint := "play"
	if v.playing {
		hint = "pause"
	}
	step := func(by int) {
		v.state = v.state.Move(clock, by)
		v.playing = false
	}

	return []Key{
		On("space", hint, "play or pause", v.togglePlay),
		Pairs(", .", ", .", "", "one step back or on", step),
	}
}

func (v *learnState) togglePlay() {
	v.playing = !v.playing
	if v.playing && v.isAtEnd() {
		v.state = v.state.Set(v.state.Clock(), 0)
	}
}

func (v *learnState) isAtEnd() bool {
	clock := v.state.Clock()
	return v.state.Values[clock] >= v.state.Lesson().Controls[clock].High
}

// Sync waits for the animation's next step.
func (v *learnState) Sync(shown bool) {
	v.playing = v.playing && shown && !v.isAtEnd()
	if !v.playing {
		v.waiting.Drop()
		return
	}
	if v.waiting.Running {
		return
	}

	stepsPerSecond := v.state.Lesson().Controls[v.state.Clock()].Pace
	pause := time.Duration(float64(time.Second) / stepsPerSecond)
	v.Runner.Start(&v.waiting, "", func(ctx context.Context, _ *background.Reporter) (func(), error) {
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
		return func() { v.state = v.state.Move(v.state.Clock(), 1) }, ctx.Err()
	})
}

func (v *learnState) Controls() []Control {
	var controls []Control
	for i, control := range v.state.Lesson().Controls {
		value := control.Format(v.state.Values[i])
		controls = append(controls, Control{Name: control.Name, Value: value, Selected: i == v.state.Selected})
	}
	return controls
}

func (v *learnState) Page(scene figure.Scene) figure.Page {
	page := v.state.Page(scene)
	if v.inExplorer() {
		return page // with the controls under it
	}

	values := formatAll(v.Controls(), func(c Control) string { return c.Name + " " + c.Value })
	page.Notes = slices.Insert(page.Notes, 0, figure.Note{Text: strings.Join(values, ", "), Ink: figure.Muted})
	return page
}
