package lesson

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"epicovda/model"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

func opened(t *testing.T, number int) State {
	s, err := Open(number)
	require.NoError(t, err)
	return s
}

func layerOf(t *testing.T, s State, name string) figure.Layer {
	page := s.Page(figure.Scene{})
	i := slices.IndexFunc(page.Legend(), func(l *figure.Layer) bool { return strings.HasPrefix(l.Name, name) })
	require.GreaterOrEqual(t, i, 0, name)
	return *page.Legend()[i]
}

// papersCurve is the paper's formula for κ = 1 − seeds/N.
func papersCurve(beta, r0, seeds, cases float64) float64 {
	return beta * (cases + population/r0*math.Log((1-cases/population)/(1-seeds/population))) * (1 - cases/population)
}

func TestEveryLessonDrawsAtEveryCornerOfItsControls(t *testing.T) {
	settings, _ := model.Preset("fast")
	s, err := study.Open(study.Source{Paths: []string{study.SampleName}}, settings)
	require.NoError(t, err)
	forecast, err := s.Explain(t.Context(), false)
	require.NoError(t, err)
	for number, lesson := range All() {
		states := []State{opened(t, number+1)}
		for i, control := range lesson.Controls {
			values := []float64{control.Low, control.High}
			for step := 1; step < len(control.Names)-1; step++ {
				values = append(values, float64(step))
			}
			for _, state := range states {
				for _, value := range values {
					states = append(states, state.Set(i, value))
				}
			}
		}
		for _, state := range states {
			state.Revealed = true
			page := state.Page(figure.Scene{Study: s, Forecast: forecast})
			screen := strings.Join(chart.Draw(&page, 76, 19, chart.Style{}).Lines, "\n")
			require.NotRegexp(t, `NaN|Inf|…`, screen, "%+v", state)
			require.Regexp(t, `(?s)┤.*[\x{2801}-\x{28ff}•×].*└`, screen, "%+v", state)
			require.Contains(t, strings.Join(strings.Fields(screen), " "), lesson.answer(state, figure.Scene{Study: s, Forecast: forecast}))
		}
	}
}

func TestTheSawToothsStepsLieOnTheCurve(t *testing.T) {
	teeth := layerOf(t, opened(t, 2).Set(0, 12), "steps")
	require.Len(t, teeth.X, 26)
	for top := 1; top < len(teeth.X)-1; top += 2 {
		assert.InDelta(t, papersCurve(1.4, 2, 10, teeth.X[top]), teeth.Y[top], 1e-6)
		assert.InDelta(t, math.Round(teeth.X[top]+teeth.Y[top]), teeth.X[top+1], 1e-9)
	}
}

func TestTheFinalSizeSolvesItsEquationWhateverBeta(t *testing.T) {
	for _, r0 := range []float64{1.2, 2, 4} {
		for _, beta := range []float64{0.3, 1} {
			share := layerOf(t, opened(t, 3).Set(0, beta).Set(1, r0), "final size").X[0] / population
			assert.InDelta(t, 1-math.Exp(-r0*share), share, 1e-6)
			assert.Greater(t, share, 0.3)
		}
	}
}

func TestAShortWindowFindsTheNewCurve(t *testing.T) {
	miss := func(window float64) float64 {
		s := opened(t, 6).Set(1, window)
		return math.Abs(floats.Max(layerOf(t, s, "fit to").Y)/floats.Max(layerOf(t, s, "to come").Y) - 1)
	}
	assert.Less(t, miss(5), 0.02)
	assert.Greater(t, miss(30), 0.2)
}

func TestTheLowestIntervalScoreCoversAboutEightyPercent(t *testing.T) {
	s, best, covered := opened(t, 8).Set(0, 100), math.Inf(1), 0.0
	for width := 0.0; width <= 140; width += 8 {
		page := s.Set(1, width).Page(figure.Scene{})
		var score float64
		_, err := fmt.Sscanf(page.Notes[0].Text, "Score %f", &score)
		require.NoError(t, err)
		if score < best {
			best, covered = score, float64(len(page.Plots()[0].Layers[1].X))/40
		}
	}
	assert.InDelta(t, 0.8, covered, 0.051)
}
