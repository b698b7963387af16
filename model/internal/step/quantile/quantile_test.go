package quantile

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/model/internal/ensemble"
)

// squares has 100 members, in falling order. Member m of them, from 1, has m·d² on day d, from 1.
// By the midpoint rule, the quantile of 1 to 100 at level p is 100p + ½.
func squares(days int) ensemble.Paths {
	paths := ensemble.New(100, days, nil)
	for day := range days {
		for i := range 100 {
			paths.On(day)[i] = float64((100 - i) * (day + 1) * (day + 1))
		}
	}

	return paths
}

// sumTo is 1² + … + d².
func sumTo(d float64) float64 { return d * (d + 1) * (2*d + 1) / 6 }

func assertMultiple(t *testing.T, factor float64, got Values) {
	t.Helper()

	for i, level := range Levels {
		require.InEpsilon(t, factor*(100*level+0.5), got[i], 1e-9, "level %g", level)
	}
}

func TestWeeksAreSumsOverTheirDays(t *testing.T) {
	weeks := Of(squares(15), 1).Weeks([]int{5, 7, 8, 15})

	for i, want := range []float64{sumTo(5), sumTo(7), sumTo(8) - 1, sumTo(15) - sumTo(8)} {
		assertMultiple(t, want, weeks[i].Count)
	}
	for i, end := range []float64{5, 7, 8, 15} {
		assertMultiple(t, sumTo(end), weeks[i].Running)
	}
}

func TestOnlyAWeeksRunningTotalIsSmoothed(t *testing.T) {
	weeks := Of(squares(13), 5).Weeks([]int{5, 12})

	assertMultiple(t, sumTo(5), weeks[0].Count)
	assertMultiple(t, (sumTo(3)+sumTo(4)+sumTo(5)+sumTo(6)+sumTo(7))/5, weeks[0].Running)
	assertMultiple(t, (sumTo(11)+sumTo(12)+sumTo(13))/3, weeks[1].Running)
}

func TestDaysAreSmoothedAsFarAsBothSidesAllow(t *testing.T) {
	days := Of(squares(6), 5).Days(3)
	require.Len(t, days, 3)

	assertMultiple(t, 1, days[0].Count)
	assertMultiple(t, (1+4+9)/3.0, days[1].Count)
	assertMultiple(t, (1+4+9+16+25)/5.0, days[2].Count)
	assertMultiple(t, (1+5+14)/3.0, days[1].Running)
}

func TestPathsAreSummedBeforeTheyAreRanked(t *testing.T) {
	week := Of(ensemble.Of([]float64{0, 10}, []float64{10, 0}), 1).Weeks([]int{2})[0]

	assert.Equal(t, 10.0, week.Count[0])
	assert.Equal(t, 10.0, week.Count[len(Levels)-1])
}

func TestOneNaNIsNotSortedOutOfSight(t *testing.T) {
	paths := squares(7)
	paths.On(6)[40] = math.NaN()

	assert.True(t, math.IsNaN(Of(paths, 1).Weeks([]int{7})[0].Count[Median]))
}

func TestTheNamedLevels(t *testing.T) {
	assert.Equal(t, 0.5, Levels[Median])
	assert.Equal(t, 0.975, Levels[High95])
}
