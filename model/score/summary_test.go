package score_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/model/score"
)

// Three predictions have a 95% interval from 10 to 40 around a median of 20, and one is that median alone:
//
//	observed   error   interval score    WIS: width   too high         too low
//	43         23      30 + 40·3 = 150        0.5     0                (11.5 + 3)/1.5
//	22         2       30                     0.5     0                1/1.5
//	9          11      30 + 40·1 = 70         0.5     (5.5 + 1)/1.5    0
//	16         4       none                   0       4                0
func TestSummaryByHand(t *testing.T) {
	levels := []float64{0.025, 0.5, 0.975}
	values := []float64{10, 20, 40}

	got := score.Summarise(slices.Values([]*score.Score{
		scoreOf(t, levels, values, 43, 1),
		scoreOf(t, levels, values, 22, 1),
		scoreOf(t, levels, values, 9, 1),
		scoreOf(t, []float64{0.5}, []float64{20}, 16, 1),
	}))

	assert.Equal(t, 4, got.N)
	assert.InDelta(t, 10, got.MAE, rounding)
	assert.InDelta(t, 7.5, got.MedAE, rounding)
	assert.InDelta(t, 250.0/3, got.IntervalScore, rounding)
	assertParts(t, score.Parts{Dispersion: 0.375, Overprediction: 25.0 / 12, Underprediction: 31.0 / 12}, got.WIS)
	assert.InDelta(t, 1.0/3, got.Coverage[score.Central95], rounding)
	assert.True(t, math.IsNaN(got.Coverage[score.Central50]))
}

func TestASummaryOfNothingIsNaN(t *testing.T) {
	got := score.Summarise(slices.Values([]*score.Score{}))

	assert.Zero(t, got.N)
	for _, mean := range []float64{got.MAE, got.MedAE, got.IntervalScore, got.WIS.Sum(), got.Coverage[0]} {
		assert.True(t, math.IsNaN(mean), "%+v", got)
	}
}

func TestEachMetricHasItsNamesAndItsValue(t *testing.T) {
	s := &score.Score{
		AbsoluteError: 10,
		IntervalScore: 20,
		LogWIS:        0.5,
		WIS:           score.Parts{Dispersion: 1, Overprediction: 2, Underprediction: 4},
	}

	for _, c := range []struct {
		typed, key, label string
		value             float64
	}{
		{"wis", "wis", "WIS", 7},
		{"MAE", "mae", "MAE", 10},
		{"Interval_Score", "interval_score", "IS 95", 20},
		{"log_wis", "log_wis", "log WIS", 0.5},
	} {
		metric, err := score.ParseMetric(c.typed)
		require.NoError(t, err)
		assert.Equal(t, c.key, metric.Key())
		assert.Equal(t, c.label, metric.String())
		assert.Equal(t, c.value, metric.Of(s))
	}

	_, err := score.ParseMetric("rmse")
	assert.EqualError(t, err, `there is no score "rmse"; use wis, mae, interval_score or log_wis`)
}
