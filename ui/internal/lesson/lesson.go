// Package lesson is the classroom: eight lessons on ICC curves and data
// assimilation, each a live figure computed by the code that forecasts.
package lesson

import (
	"fmt"
	"math"
	"slices"

	"epicovda/ui/internal/figure"
)

// Lesson is one idea, with a picture and a question.
type Lesson struct {
	Title    string
	Question string // one line of an 80-column screen
	Controls []Control
	UsesData bool // it draws the selected place, date and settings, where the others simulate their own

	// draw adds the lesson's words and plots to a page.
	draw func(page *figure.Page, s State, scene figure.Scene)

	// answer works the answer out from the controls and the data.
	answer func(s State, scene figure.Scene) string
}

// Control is a value that the class can move. It takes the values from Low to
// High in steps of Step, or of that factor if it Multiplies; or else one of Names.
type Control struct {
	Name                   string
	Low, High, Step, Start float64
	Multiplies             bool
	Names                  []string
	Pace                   float64 // steps a second when the lesson plays; 0 if it does not play
}

func named(name string, names ...string) Control {
	return Control{Name: name, High: float64(len(names) - 1), Step: 1, Names: names}
}

// Format spells one of the control's values.
func (c Control) Format(value float64) string {
	if c.Names != nil {
		return c.Names[int(value)]
	}
	return figure.Rough(value)
}

// All returns the lessons in order.
func All() []Lesson {
	return []Lesson{
		twoViews, sawTooth, fourParameters, noise,
		fitItYourself, interventions, fitToForecast, goodForecasts,
	}
}

// State is a lesson as the class has left it.
type State struct {
	Number   int // from 1
	Values   []float64
	Previous []float64 // the values before the last move of another control than this run's
	Selected int
	Revealed bool

	moved int // the control that moved last
}

// Open returns a lesson, from 1, at its start.
func Open(number int) (State, error) {
	if number < 1 || number > len(All()) {
		return State{}, fmt.Errorf("there is no lesson %d; pick one from 1 to %d", number, len(All()))
	}
	s := State{Number: number, moved: -1}
	for _, control := range s.Lesson().Controls {
		s.Values = append(s.Values, control.Start)
	}
	s.Previous = s.Values
	return s, nil
}

// Lesson returns what the state is of.
func (s State) Lesson() Lesson { return All()[s.Number-1] }

// Set returns the state with a control at a value, held within its range.
func (s State) Set(control int, value float64) State {
	c := s.Lesson().Controls[control]
	value = math.Round(value*1e6) / 1e6 // so that steps of 0.1 do not drift
	value = min(max(value, c.Low), c.High)
	if c.Names != nil || c.Pace > 0 {
		value = math.Round(value)
	}

	if value != s.Values[control] {
		if control != s.moved {
			s.Previous, s.moved = s.Values, control
		}
		s.Values = slices.Clone(s.Values)
		s.Values[control] = value
	}
	return s
}

// Move returns the state with a control moved by some steps.
func (s State) Move(control, by int) State {
	c := s.Lesson().Controls[control]
	if c.Multiplies {
		return s.Set(control, s.Values[control]*math.Pow(c.Step, float64(by)))
	}
	return s.Set(control, s.Values[control]+float64(by)*c.Step)
}

// Clock returns the control that playing moves, or −1.
func (s State) Clock() int {
	return slices.IndexFunc(s.Lesson().Controls, func(c Control) bool { return c.Pace > 0 })
}

// Page draws the lesson, without its controls.
func (s State) Page(scene figure.Scene) figure.Page {
	lesson := s.Lesson()
	page := figure.Page{
		Title:  fmt.Sprintf("Lesson %d of %d · %s", s.Number, len(All()), lesson.Title),
		Credit: "Data: simulated",
	}
	lesson.draw(&page, s, scene)

	page.Say(figure.Orange, "Try: "+lesson.Question)
	if s.Revealed {
		page.Say(figure.Green, "Answer: "+lesson.answer(s, scene))
	}
	return page
}

// introduce adds a paragraph above a page's plots.
func introduce(page *figure.Page, ink figure.Ink, text string) {
	page.Intro = append(page.Intro, figure.Note{Text: text, Ink: ink})
}

// show puts plots on a page, side by side, with lines for a projector.
func show(page *figure.Page, plots ...*figure.Plot) {
	for _, plot := range plots {
		plot.Thick = true
	}
	page.Panels = [][]figure.Panel{figure.Row(plots...)}
}
