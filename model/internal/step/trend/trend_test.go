package trend

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/internal/testkit/near"
	"epicovda/model/internal/ensemble"
)

var settings = Settings{Share: 0.25, Days: 14, Gain: 0.7, Limit: 0.05, Damping: 0.95}

// weeks returns daily counts with the given weekly sums.
func weeks(sums ...float64) (counts []float64) {
	for _, sum := range sums {
		counts = append(counts, slices.Repeat([]float64{sum / 7}, 7)...)
	}

	return counts
}

func TestGrowthIsDampedAndLimited(t *testing.T) {
	for name, c := range map[string]struct {
		counts      []float64
		level, rate float64
	}{
		// With the cushion of one a week, 13 against 6 is a doubling.
		"doubled in two weeks": {weeks(500, 6, 500, 13), 13.0 / 7, 0.7 * math.Ln2 / 14},
		"one week of history":  {weeks(70), 10, 0},
		"two weeks of history": {weeks(9, 14), 2, 0.7 * math.Log(1.5) / 7},
		"too fast a rise":      {weeks(7, 7, 7000), 1000, 0.05},
		"too fast a fall":      {weeks(7000, 7000, 7), 1, -0.05},
	} {
		want := []float64{c.level * math.Exp(c.rate), c.level * math.Exp(1.95*c.rate)}
		assert.InEpsilonSlice(t, want, damped(c.counts, 2, settings), 1e-12, name)
	}
}

func TestMixingShiftsMembersUpAndScalesThemDown(t *testing.T) {
	members := ensemble.Of([]float64{10, 30}, []float64{100, 300})
	mixed := Mix(members, weeks(700, 700, 700), settings)

	// The trend is 100 a day. A quarter of the way to it, the means of 20 and 200 become 40 and 175.
	near.Slices(t, []float64{30, 50, 87.5, 262.5}, mixed.Counts, 1e-9)
	assert.Equal(t, []float64{10, 30, 100, 300}, members.Counts, "the members themselves are left alone")
}

func TestNoCasesAndNoTrendStayZero(t *testing.T) {
	assert.Equal(t, []float64{0, 0}, Mix(ensemble.Of([]float64{0, 0}), weeks(0, 0), settings).Counts)
}
