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

// rounding is the error allowed against a hand calculation.
const rounding = 1e-12

func scoreOf(t *testing.T, levels, values []float64, observed, scale float64) *score.Score {
	t.Helper()
	s, ok := score.Of(data.Prediction{Levels: levels, Values: values}, observed, scale)
	require.True(t, ok)
	return &s
}

func assertParts(t *testing.T, want, got score.Parts) {
	t.Helper()
	assert.InDelta(t, want.Dispersion, got.Dispersion, rounding, "dispersion")
	assert.InDelta(t, want.Overprediction, got.Overprediction, rounding, "overprediction")
	assert.InDelta(t, want.Underprediction, got.Underprediction, rounding, "underprediction")
}

// intervalsOf returns the nominal coverage of the intervals that a score has, and of those that cover.
func intervalsOf(s *score.Score) (having, covering []float64) {
	for i := range score.Intervals {
		covers, has := s.Covers(i)
		if has {
			having = append(having, score.Nominal(i))
		}
		if covers {
			covering = append(covering, score.Nominal(i))
		}
	}
	return having, covering
}

// The answers are those that the tests of the R package scoringutils expect.
func TestKnownAnswers(t *testing.T) {
	levels := []float64{0.1, 0.25, 0.5, 0.75, 0.9}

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
		assert.InDelta(t, c.is80, score.Interval(c.values[0], c.values[4], 0.2, c.observed).Sum(), rounding)
		assert.InDelta(t, c.is50, score.Interval(c.values[1], c.values[3], 0.5, c.observed).Sum(), rounding)

		got := scoreOf(t, levels, c.values, c.observed, 1)
		assertParts(t, c.wis, got.WIS)
		covered, _ := got.Covers(score.Central50)
		assert.Equal(t, c.covered, covered)
		all = append(all, got)
	}

	summary := score.Summarise(slices.Values(all))
	assert.InDelta(t, 12, summary.MAE, rounding)
	assert.InDelta(t, 17, summary.MedAE, rounding)
	assert.InDelta(t, 1.0/3, summary.Coverage[score.Central50], rounding)
	assert.True(t, math.IsNaN(summary.IntervalScore), "there is no 95% interval")
}

func TestEveryScoreIsScaled(t *testing.T) {
	got := scoreOf(t, []float64{0.025, 0.5, 0.975}, []float64{10, 20, 40}, 43, 3)

	assert.InDelta(t, 69, got.AbsoluteError, rounding)  // 3·(43 − 20)
	assert.InDelta(t, 450, got.IntervalScore, rounding) // 3·(30 + 40·3)
	// 3·(0.025·30)/1.5 for the width, and 3·(23/2 + 0.025·120)/1.5 for the miss.
	assertParts(t, score.Parts{Dispersion: 1.5, Underprediction: 29}, got.WIS)
}

func TestTheWISOfAMedianAloneIsItsAbsoluteError(t *testing.T) {
	got := scoreOf(t, []float64{0.5}, []float64{20}, 13, 1)

	assertParts(t, score.Parts{Overprediction: 7}, got.WIS)
	assert.True(t, math.IsNaN(got.IntervalScore))
}

func TestLevelsWithoutAPartnerAreLeftOut(t *testing.T) {
	levels := []float64{0.01, 0.25, 0.4, 0.5, 0.75, 0.9}
	got := scoreOf(t, levels, []float64{1, 10, 15, 20, 40, 90}, 26, 1)

	// Only the 50% interval is whole: 0.25·30/1.5 for its width, and (6/2)/1.5 for the median.
	assertParts(t, score.Parts{Dispersion: 5, Underprediction: 2}, got.WIS)
	having, _ := intervalsOf(got)
	assert.Equal(t, []float64{0.5}, having)
}

func TestUnusualIntervalsCountInTheWISButNotInCoverage(t *testing.T) {
	levels := []float64{0.125, 0.475, 0.5, 0.525, 0.875} // 75% and 5%
	got := scoreOf(t, levels, []float64{0, 18, 20, 22, 40}, 20, 1)

	assertParts(t, score.Parts{Dispersion: 2.76}, got.WIS) // (0.125·40 + 0.475·4)/2.5
	having, _ := intervalsOf(got)
	assert.Empty(t, having)
}

// Each quantile is its level in percent, so the 30% interval runs from 35 to 65.
func TestCoverageIncludesBothBounds(t *testing.T) {
	levels := model.Levels()
	values := []float64{1, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 97.5, 99}
	all := []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98}

	for observed, want := range map[float64][]float64{
		50:   all,
		35:   all[2:],
		65:   all[2:],
		34.9: all[3:],
		65.1: all[3:],
		98:   {0.98},
		0:    nil,
	} {
		having, covering := intervalsOf(scoreOf(t, levels[:], values, observed, 1))
		assert.Equal(t, all, having)
		assert.Equal(t, want, covering, "observed %g", observed)
	}
}

func TestWISIsTwiceTheMeanPinballLoss(t *testing.T) {
	levels := model.Levels()
	count := rapid.Float64Range(0, 1e4)

	property.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(count, 23, 23).Draw(t, "values")
		slices.Sort(values)
		observed := rapid.OneOf(count, rapid.SampledFrom(values)).Draw(t, "observed")

		loss := 0.0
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
