package model

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

func TestSmoothingTwiceHasTriangularWeights(t *testing.T) {
	impulse := make([]float64, 41)
	impulse[20] = 49
	for day, got := range smooth(impulse, 7, 2, "shrink") {
		assert.InDelta(t, max(0, 7-math.Abs(float64(day-20))), got, 1e-12, "day %d", day)
	}
}

func TestSmoothingAtTheEdges(t *testing.T) {
	counts := []float64{7, 0, 14, 0, 0, 7, 21, 35}
	assert.InDeltaSlice(t, []float64{7, 7, 21.0 / 5, 7, 11, 63.0 / 5, 63.0 / 5, 63.0 / 5}, smooth(counts, 7, 1, "shrink"), 1e-12)
	assert.InDeltaSlice(t, []float64{21.0 / 4, 21.0 / 5, 28.0 / 6, 7, 11, 77.0 / 6, 77.0 / 6, 77.0 / 6}, smooth(counts, 7, 1, "supplement"), 1e-12)
}

func TestCleaningReplacesBacklogsAndCorrectionsOnly(t *testing.T) {
	counts := slices.Repeat([]float64{100}, 80)
	want := slices.Clone(counts)
	counts[15], counts[40], counts[65], want[65] = 451, -30, 450, 450 // the limit is 400 + 5·√101 = 450.2
	assert.InDeltaSlice(t, want, clean(counts, 4), 1e-9)
}

func TestTrendIsDampedAndLimited(t *testing.T) {
	settings := TrendSettings{Days: 14, Gain: 0.7, Limit: 0.05, Damping: 0.95}
	grown := func(factor float64) []float64 {
		return slices.Concat(slices.Repeat([]float64{1e6}, 14), slices.Repeat([]float64{factor * 1e6}, 7))
	}
	rate := 0.7 * math.Ln2 / 14
	assert.InEpsilonSlice(t, []float64{2e6 * math.Exp(rate), 2e6 * math.Exp(1.95*rate)}, dampedTrend(grown(2), 2, &settings), 1e-6)
	assert.InEpsilon(t, 1e8*math.Exp(0.05), dampedTrend(grown(100), 1, &settings)[0], 1e-9)
}

func TestDelayIsFoundAndFallsBack(t *testing.T) {
	wave := func(day int) float64 { return 1000 + 800*math.Sin(float64(day)/9) }
	reports := func(ratio float64, delay int) *Reports {
		r := new(Reports)
		for day := range 70 {
			r.Counts, r.Total = append(r.Counts, ratio*wave(day-delay)), r.Total+ratio*wave(day-delay)
		}
		r.Cleaned, r.Smoothed = r.Counts, r.Counts
		return r
	}
	paper, err := Preset("paper")
	require.NoError(t, err)
	found := fitDelay("AZ", reports(1, 0), reports(0.02, 9), &paper.Deaths, false)
	assert.Equal(t, [2]int{9, 10}, [2]int{found.Days, found.Window})
	assert.InEpsilon(t, 0.02, found.Ratio, 1e-9)
	assert.Equal(t, 50, fitDelay("VT", reports(1, 0), reports(0.02, 9), &paper.Deaths, false).Window)

	few := fitDelay("AZ", reports(0.01, 0), reports(0.0001, 9), &paper.Deaths, false)
	assert.Equal(t, [2]float64{0, 1.0 / 40}, [2]float64{float64(few.Days), few.Ratio})
}

func TestWeeksEndByTheHubsRule(t *testing.T) {
	daily := &data.Location{}
	for day := range 60 {
		daily.Cases.Dates, daily.Cases.Totals = append(daily.Cases.Dates, data.NewDate(2020, 9, 1+day)), append(daily.Cases.Totals, float64(day))
	}
	for day, end := range map[int]int{11: 17, 12: 17, 13: 24, 17: 24} {
		assert.Equal(t, data.NewDate(2020, 10, end), ScheduleOf(daily, data.NewDate(2020, 10, day)).Ends[0], "from October %d", day)
	}
}

func TestCacheStaysWithinItsBytes(t *testing.T) {
	c, computed := newCache[int](100, func(size int) int { return size }), 0
	get := func(key int) {
		c.get(key, func() int {
			computed++
			return 30
		})
	}
	for _, key := range []int{1, 2, 3, 1, 4, 1, 2} { // 4 pushes out 2, the least recently used
		get(key)
	}
	assert.Equal(t, [2]int{5, 90}, [2]int{computed, c.size})
}
