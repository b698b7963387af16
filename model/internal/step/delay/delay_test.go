package delay

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/step/report"
)

var settings = Settings{
	Days: 10, SparseDays: 20, MaxDelay: 21, MaxRatio: 0.25,
	Few: 10, FewRatio: 0.025, FallbackDelay: 7, FallbackRatio: 0.015,
}

func reportsOf(counts []float64) *report.Reports {
	return &report.Reports{Counts: counts, Cleaned: counts, Smoothed: counts, Total: floats.Sum(counts)}
}

func steady(count float64, days int) []float64 { return slices.Repeat([]float64{count}, days) }

// wave is 70 days of a ratio of one wave of cases, some days late.
func wave(ratio float64, delay int) *report.Reports {
	var counts []float64
	for day := range 70 {
		counts = append(counts, ratio*(1000+800*math.Sin(float64(day-delay)/9)))
	}

	return reportsOf(counts)
}

func TestALineByHand(t *testing.T) {
	// A day earlier the running cases are 1, 2 and 4, and the deaths 0, 1 and 3. The first point has no death.
	line := newLine([]float64{50, 1, 1, 2, 50}, []float64{9, 0, 1, 2}, 3, 1)
	require.True(t, line.fit())

	// The slope is (2 + 12)/(4 + 16), which misses by −0.4 and 0.2.
	assert.Equal(t, map[float64]float64{2: 1, 4: 3}, maps.Collect(line.Points()))
	assert.InDelta(t, 0.7, line.Ratio, 1e-12)
	assert.InDelta(t, (0.16+0.04)/2, line.MSE, 1e-12)
}

func TestTheTrueDelayAndRatioAreFound(t *testing.T) {
	for _, days := range []int{0, 9, 21} {
		link := Fit(wave(1, 0), wave(0.02, days), settings)

		assert.Equal(t, days, link.Days)
		assert.InEpsilon(t, 0.02, link.Ratio, 1e-9)
		assert.Empty(t, link.Fallback)
		assert.Len(t, link.Tried, 22)
	}
}

func TestDelaysReachNoFurtherBackThanTheData(t *testing.T) {
	s := settings
	s.MinDelay = 2
	link := Fit(reportsOf(steady(64, 14)), reportsOf(steady(2, 14)), s)

	assert.Len(t, link.Tried, 3, "2, 3 and 4 days")
	assert.Equal(t, 2, link.Days, "all fit perfectly, and the shortest wins")
}

func TestSparseDeathsGetALongerWindow(t *testing.T) {
	for quietDays, want := range map[int]int{5: 10, 6: 20} {
		deaths := slices.Concat(steady(0, 30), steady(3, 10-quietDays), steady(0, quietDays))

		assert.Equal(t, want, Fit(wave(1, 0), reportsOf(deaths), settings).Window)
	}
}

func TestWhatStandsInForARegression(t *testing.T) {
	type outcome struct {
		days     int
		ratio    float64
		fallback string
	}

	for name, c := range map[string]struct {
		cases, deaths []float64
		want          outcome
	}{
		"nine deaths": {
			steady(16, 40), slices.Concat(steady(0, 31), steady(1, 9)),
			outcome{0, 0.025, "too few deaths for a regression"},
		},
		"ten deaths": {
			steady(16, 40), slices.Concat(steady(0, 30), steady(1, 10)),
			outcome{0, 1.0 / 16, ""},
		},
		"a mild disease": { // 3·(2 + 10) deaths for the 20,000 cases that are over three weeks old
			steady(1000, 41), slices.Concat(steady(0, 39), steady(1, 2)),
			outcome{0, 0.0018, "too few deaths for a regression"},
		},
		"no deaths of late": {
			steady(16, 40), slices.Concat(steady(1, 20), steady(0, 20)),
			outcome{7, 0.015, "no recent deaths to regress"},
		},
		"at the limit": {
			steady(16, 40), slices.Concat(steady(0, 30), steady(4, 10)),
			outcome{0, 0.25, ""},
		},
		"above it": { // and above three times the record of 1 in 8
			steady(16, 40), slices.Concat(steady(0, 30), steady(8, 10)),
			outcome{7, 0.015, "the fitted ratio is too high to believe"},
		},
		"a deadly disease": { // three times the record of 1 in 4
			steady(16, 40), slices.Concat(steady(0, 20), steady(8, 20)),
			outcome{0, 0.5, ""},
		},
	} {
		link := Fit(reportsOf(c.cases), reportsOf(c.deaths), settings)

		assert.Equal(t, c.want, outcome{link.Days, link.Ratio, link.Fallback}, name)
	}
}

func TestDeathsFollowReportedCasesAndThenTheForecast(t *testing.T) {
	link := Link{Days: 3, Ratio: 0.5, pastCases: []float64{999, 10, -20, 30}}
	cases := ensemble.Of([]float64{40, 400}, []float64{50, 500}, []float64{0, 0}, []float64{0, 0}, []float64{0, 0})

	deaths := link.Deaths(cases)
	assert.Equal(t, []float64{5, 0, 15, 20, 25}, deaths.Path(0))
	assert.Equal(t, []float64{5, 0, 15, 200, 250}, deaths.Path(1))
	assert.Equal(t, []float64{5, 0}, link.Early(2), "a forecast shorter than the delay")
}

func TestTheLineOverAWholeOutbreak(t *testing.T) {
	// The deaths are 2% of the cases four days before, in the totals before the first day too.
	cases := wave(1, 0)
	deaths := reportsOf(wave(0.02, 4).Counts[4:])
	cases.Total += 5000
	deaths.Total += 100

	for _, longest := range []int{4, 60} {
		line, found := OverWholeOutbreak(cases, deaths, longest)
		require.True(t, found)
		assert.Equal(t, 4, line.Days)
		assert.InEpsilon(t, 0.02, line.Ratio, 1e-9)
		assert.Len(t, maps.Collect(line.Points()), 66)
	}

	_, found := OverWholeOutbreak(cases, reportsOf(steady(0, 70)), 21)
	assert.False(t, found)
}
