package score_test

import (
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

// In units of ln 2 the quantiles are 1, 2 and 4, so the interval's width adds 0.25·3.
func TestLogWISByHand(t *testing.T) {
	levels := []float64{0.25, 0.5, 0.75}
	values := []float64{1, 3, 15}

	var all []*score.Score
	for observed, want := range map[float64]float64{
		7:  (0.75 + 0.5) / 1.5,   // at 3, inside
		63: (0.75 + 2 + 2) / 1.5, // at 6
		0:  (0.75 + 1 + 1) / 1.5,
		-9: (0.75 + 1 + 1) / 1.5, // as 0
	} {
		got := scoreOf(t, levels, values, observed, 1000)
		assert.InDelta(t, want*math.Ln2, got.LogWIS, rounding, "observed %g", observed)
		all = append(all, got)
	}

	assert.InDelta(t, 11.5/1.5/4*math.Ln2, score.Summarise(slices.Values(all)).LogWIS, rounding)
}

func TestLogWISIsTwiceTheMeanPinballLossOfTheLogarithms(t *testing.T) {
	levels := model.Levels()
	count := rapid.OneOf(rapid.Float64Range(-10, 1e4), rapid.Float64Range(1e100, 1e300))
	log := func(value float64) float64 { return math.Log1p(max(value, 0)) }

	property.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(count, 23, 23).Draw(t, "values")
		slices.Sort(values)
		observed := count.Draw(t, "observed")

		loss := 0.0
		for i, q := range values {
			loss += levels[i]*max(log(observed)-log(q), 0) + (1-levels[i])*max(log(q)-log(observed), 0)
		}

		got, _ := score.Of(data.Prediction{Levels: levels[:], Values: values}, observed, 3)
		require.InDelta(t, 2*loss/23, got.LogWIS, 1e-9)
	})
}
