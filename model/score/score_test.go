package score_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/internal/testkit/property"
	"epicovda/model"
	"epicovda/model/score"
)

// The answers are those that the tests of the R package scoringutils expect.
func TestKnownAnswers(t *testing.T) {
	var all []*score.Score
	for _, c := range []struct {
		values               []float64
		observed, is80, is50 float64
		wis                  score.Parts
		covered              bool
	}{
		{[]float64{-1, 0, 1, 2, 3}, 1, 4, 2, score.Parts{Dispersion: 0.36}, true},
		{[]float64{-2, 1, 2, 2, 4}, -15, 136, 65, score.Parts{Dispersion: 0.34, Overprediction: 15}, false},
		{[]float64{-2, 0, 3, 3, 4}, 22, 186, 79, score.Parts{Dispersion: 0.54, Underprediction: 18.6}, false},
	} {
		assert.InDelta(t, c.is80, score.Interval(c.values[0], c.values[4], 0.2, c.observed).Sum(), 1e-12)
		assert.InDelta(t, c.is50, score.Interval(c.values[1], c.values[3], 0.5, c.observed).Sum(), 1e-12)
		got, ok := score.Of(data.Prediction{Levels: []float64{0.1, 0.25, 0.5, 0.75, 0.9}, Values: c.values}, c.observed, 1)
		require.True(t, ok)
		assert.InDeltaSlice(t, []float64{c.wis.Dispersion, c.wis.Overprediction, c.wis.Underprediction},
			[]float64{got.WIS.Dispersion, got.WIS.Overprediction, got.WIS.Underprediction}, 1e-12)
		covered, _ := got.Covers(score.Central50)
		assert.Equal(t, c.covered, covered)
		all = append(all, &got)
	}
	summary := score.Summarise(slices.Values(all))
	assert.InDeltaSlice(t, []float64{12, 17, 1.0 / 3}, []float64{summary.MAE, summary.MedAE, summary.Coverage[score.Central50]}, 1e-12)
	assert.True(t, math.IsNaN(summary.IntervalScore), "there is no 95% interval")
}

func TestWISIsTwiceTheMeanPinballLoss(t *testing.T) {
	levels := model.Levels()
	property.Check(t, func(t *rapid.T) {
		values := slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Float64Range(0, 1e4), 23, 23).Draw(t, "values")))
		observed, loss := rapid.OneOf(rapid.Float64Range(0, 1e4), rapid.SampledFrom(values)).Draw(t, "observed"), 0.0
		for i, q := range values {
			loss += levels[i]*max(observed-q, 0) + (1-levels[i])*max(q-observed, 0)
		}
		got, _ := score.Of(data.Prediction{Levels: levels[:], Values: values}, observed, 3)
		require.InDelta(t, 3*2*loss/23, got.WIS.Sum(), 1e-7)
		covered, _ := got.Covers(score.Central95)
		require.Equal(t, values[1] <= observed && observed <= values[21], covered)
	})
}

func TestNoMedianIsNoScore(t *testing.T) {
	_, ok := score.Of(data.Prediction{Levels: []float64{0.25, 0.75}, Values: []float64{1, 2}}, 1, 1)
	assert.False(t, ok)
}

// An 80% interval from 10 to 20 pays for its width, and ten times the 3 by which it missed.
func ExampleInterval() {
	parts := score.Interval(10, 20, 0.2, 23)
	fmt.Println(parts.Dispersion, parts.Underprediction, parts.Sum())
	// Output: 10 30 40
}
