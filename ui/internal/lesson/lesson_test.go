package lesson

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

func opened(t *testing.T, number int) State {
	s, err := Open(number)
	require.NoError(t, err)
	return s
}

// layerIn returns the first layer whose name starts so, even if it is empty.
func layerIn(t *testing.T, page *figure.Page, name string) figure.Layer {
	var layers []figure.Layer
	for _, plot := range page.Plots() {
		layers = append(layers, plot.Layers...)
	}

	i := slices.IndexFunc(layers, func(l figure.Layer) bool { return strings.HasPrefix(l.Name, name) })
	require.GreaterOrEqual(t, i, 0, name)
	return layers[i]
}

func layerOf(t *testing.T, s State, name string) figure.Layer {
	page := s.Page(figure.Scene{})
	return layerIn(t, &page, name)
}

// papersCurve is the paper's formula for an outbreak that starts from 10 of 10,000.
func papersCurve(beta, r0, cases float64) float64 {
	return beta * (cases + population/r0*math.Log((1-cases/population)/0.999)) * (1 - cases/population)
}

// valuesOf returns every value that the keys can give a control.
func valuesOf(s State, control int) []float64 {
	s = s.Set(control, s.Lesson().Controls[control].Low)
	values := []float64{s.Values[control]}
	for s.Values[control] < s.Lesson().Controls[control].High {
		s = s.Move(control, 1)
		values = append(values, s.Values[control])
	}
	return values
}

// everyState returns a lesson at every combination of the values of some of its controls.
func everyState(s State, controls ...int) []State {
	states := []State{s}
	for _, control := range controls {
		var more []State
		for _, value := range valuesOf(s, control) {
			for _, state := range states {
				more = append(more, state.Set(control, value))
			}
		}
		states = more
	}
	return states
}

func answerOf(s State) string { return s.Lesson().answer(s, figure.Scene{}) }

// numbersIn returns the numbers at the #s of a pattern, which the text must match.
func numbersIn(t *testing.T, text, pattern string) (numbers []float64) {
	t.Helper()

	expression := strings.ReplaceAll(regexp.QuoteMeta(pattern), "#", `([+−]?\d+(?:,\d{3})*(?:\.\d+)?k?)%?`)
	match := regexp.MustCompile(expression).FindStringSubmatch(text)
	require.NotNil(t, match, "%q in %q", pattern, text)

	for _, word := range match[1:] {
		number, err := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-", "k", "e3").Replace(word), 64)
		require.NoError(t, err)
		numbers = append(numbers, number)
	}
	return numbers
}

// requireFitsSmallScreen checks a lesson, with its answer, in the room that 80×24 leaves it.
func requireFitsSmallScreen(t *testing.T, s State, scene figure.Scene) {
	t.Helper()
	const width, height, leastRows = 76, 19, 6

	s.Revealed = true
	page := s.Page(scene)
	screen := strings.Join(chart.Draw(&page, width, height, chart.Style{}).Lines, "\n")
	words := strings.Join(strings.Fields(screen), " ")

	require.NotRegexp(t, `NaN|Inf|…|%!`, screen, "%+v", s)
	require.Contains(t, screen, "Try: "+s.Lesson().Question, "on one line")
	for _, note := range slices.Concat(page.Intro, page.Notes) {
		require.Contains(t, words, note.Text, screen)
	}

	rows := regexp.MustCompile(`(?m)^.*[│┤].*$`).FindAllString(screen, -1)
	require.GreaterOrEqual(t, len(rows), leastRows, screen)
	require.Regexp(t, `[\x{2801}-\x{28ff}•×▲]`, strings.Join(rows, ""), screen)
	for _, plot := range page.Plots() {
		require.True(t, plot.Thick)
	}
}

func TestEveryLessonFitsASmallScreenAtEveryCornerOfItsControls(t *testing.T) {
	scene := sceneOf(t, sample(t))
	for number, lesson := range All() {
		states := []State{opened(t, number+1)}
		for i, control := range lesson.Controls {
			values := []float64{control.Low, control.High}
			if control.Names != nil {
				values = valuesOf(states[0], i)[1:]
			}
			for _, state := range states {
				for _, value := range values {
					states = append(states, state.Set(i, value))
				}
			}
		}
		for _, state := range states {
			requireFitsSmallScreen(t, state, scene)
		}
	}
}

func TestTheQuestionIsShownWithoutItsAnswerAtFirst(t *testing.T) {
	page := opened(t, 1).Page(figure.Scene{})
	assert.Contains(t, page.Words(), "Try: ")
	assert.NotContains(t, page.Words(), "Answer")
}
