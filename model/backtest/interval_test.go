package backtest_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/data"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

const (
	mostFalseVerdicts = 0.07
	mostDates         = 100
)

// The differences are 2 + cos(π(i + ½)/9) in nine weeks that lie too far apart to overlap. Of the three waves only
// the first has an amplitude, 9/2, and each has a sum of squares of 9/2. So the sum has a variance of
// 9·(9/2)²/(27/2) = 13.5. Student's t on 3 degrees of freedom ends at 3.1824.
func TestTheIntervalByHand(t *testing.T) {
	var a, b backtest.Scores
	for i := range 9 {
		a.Rows = append(a.Rows, scored(4*i, 1, 10))
		b.Rows = append(b.Rows, scored(4*i, 1, 12+math.Cos(math.Pi*(float64(i)+0.5)/9)))
	}

	d := backtest.Compare(&a, &b, backtest.Filter{}, score.WIS)

	halfWidth := 3.1824 * math.Sqrt(13.5) / 9
	assert.InDelta(t, 2-halfWidth, d.Low, 1e-4)
	assert.InDelta(t, 2+halfWidth, d.High, 1e-4)
}

func TestWeeksWithMoreForecastsAreNoNoise(t *testing.T) {
	var a, b backtest.Scores
	for week, forecasts := range []int{1, 1, 1, 2, 2, 3, 4, 4, 4} {
		for horizon := 1; horizon <= forecasts; horizon++ {
			a.Rows = append(a.Rows, scored(week, horizon, 10))
			b.Rows = append(b.Rows, scored(week, horizon, 12))
		}
	}

	d := backtest.Compare(&a, &b, backtest.Filter{}, score.WIS)

	assert.Equal(t, backtest.Difference{A: 10, B: 12, Low: 2, High: 2, Dates: 9}, d)
}

// noise draws the shocks of some weeks, which favour neither model.
type noise func(random *rand.Rand, weeks int) []float64

func normalNoise(random *rand.Rand, weeks int) []float64 {
	shocks := make([]float64, weeks)
	for i := range shocks {
		shocks[i] = random.NormFloat64()
	}

	return shocks
}

func heavyTails(random *rand.Rand, weeks int) []float64 {
	t := distuv.StudentsT{Sigma: 1, Nu: 3, Src: random}

	shocks := make([]float64, weeks)
	for i := range shocks {
		shocks[i] = t.Rand()
	}

	return shocks
}

// inWaves makes shocks ten times as large at a peak as in a trough, with 16 to 52 weeks between peaks.
func inWaves(draw noise) noise {
	return func(random *rand.Rand, weeks int) []float64 {
		period, phase := 16+36*random.Float64(), random.Float64()

		shocks := draw(random, weeks)
		for i := range shocks {
			shocks[i] *= math.Pow(10, math.Sin(2*math.Pi*(float64(i)/period+phase))/2)
		}

		return shocks
	}
}

// The simulations below are too many to go through rows of scores.
func TestTheSimulationsCompareAsCompareDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))

	for dates := 1; dates <= mostDates; dates++ {
		a, b := normalNoise(random, dates), normalNoise(random, dates)
		want := backtest.Compare(weekly("a", a...), weekly("b", b...), backtest.Filter{}, score.WIS)
		require.Equal(t, want, backtest.Comparer(dates)(a, b))
	}
}

// overlappingErrors returns trials of mostDates errors, each the mean shock of its date's four weeks.
// For normal shocks that mean has a standard deviation of ½.
func overlappingErrors(draw noise) (trials [][]float64) {
	const count = 2000 // a rate of 5% is then measured to ±0.5%

	random := rand.New(rand.NewPCG(1, 1))
	for range count {
		shocks := draw(random, mostDates+3)
		for i := range mostDates {
			shocks[i] = floats.Sum(shocks[i:i+4]) / 4
		}
		trials = append(trials, shocks[:mostDates])
	}

	return trials
}

// shareOfVerdicts returns how often B is called better or worse on the first dates, if it differs from A
// by the errors and a real difference.
func shareOfVerdicts(trials [][]float64, dates int, difference float64) float64 {
	compare := backtest.Comparer(dates)
	a := slices.Repeat([]float64{-difference}, dates)

	verdicts := 0
	for _, b := range trials {
		if compare(a, b).Clear() {
			verdicts++
		}
	}

	return float64(verdicts) / float64(len(trials))
}

func TestErrorsThatOverlapRarelyGetAVerdict(t *testing.T) {
	for name, draw := range map[string]noise{
		"normal":               normalNoise,
		"heavy tails":          heavyTails,
		"waves":                inWaves(normalNoise),
		"heavy tails in waves": inWaves(heavyTails),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()

			trials := overlappingErrors(draw)

			var rates []float64
			for dates := 1; dates <= mostDates; dates++ {
				rate := shareOfVerdicts(trials, dates, 0)
				assert.LessOrEqual(t, rate, mostFalseVerdicts, "%d dates", dates)
				rates = append(rates, rate)
			}
			t.Logf("false verdicts: at most %.1f%%", 100*slices.Max(rates))
		})
	}
}

// The mean of n dates has a standard deviation of about 1/√n, so these differences are 2.8 to 5.5 of those.
func TestARealDifferenceGetsAVerdict(t *testing.T) {
	for _, c := range []struct {
		dates             int
		difference, power float64
	}{{8, 1, 0.35}, {20, 1, 0.85}, {30, 1, 0.95}, {100, 0.5, 0.95}} {
		power := shareOfVerdicts(overlappingErrors(normalNoise), c.dates, c.difference)
		assert.Greater(t, power, c.power, "%d dates", c.dates)
		t.Logf("%d dates, a difference of %g: %.0f%%", c.dates, c.difference, 100*power)
	}
}

// byDate adds a target's WIS up for each date. That leaves a comparison as it is, and makes it quick.
func byDate(result *backtest.Result, target data.Target) []float64 {
	sums := make([]float64, len(result.Dates))
	for row := range result.Model.Select(backtest.Filter{Target: target}) {
		i, _ := slices.BinarySearch(result.Dates, row.Date)
		sums[i] += row.WIS.Sum()
	}

	return sums
}

// assertSeedsRarelyDiffer compares each two of some seeds on stretches of dates of every length, laid end to end.
func assertSeedsRarelyDiffer(t *testing.T, snapshot *data.Snapshot, s model.Settings, plan backtest.Plan, seeds int) {
	t.Helper()

	forecaster := model.NewForecaster(snapshot)
	var runs [][]float64
	for seed := range seeds {
		require.NoError(t, s.Set("seed", strconv.Itoa(seed+1)))
		result, err := backtest.RunModel(t.Context(), forecaster, s, plan)
		require.NoError(t, err)
		runs = append(runs, byDate(result, data.CumulativeDeaths))
	}
	require.NotEqual(t, runs[0], runs[1])

	var rates []float64
	for length := 1; length <= len(plan.Dates); length++ {
		compare := backtest.Comparer(length)

		var verdicts, comparisons float64
		for first := 0; first+length <= len(plan.Dates); first += length {
			for a := range runs {
				for b := range a {
					comparisons++
					if compare(runs[a][first:], runs[b][first:]).Clear() {
						verdicts++
					}
				}
			}
		}

		assert.LessOrEqual(t, verdicts/comparisons, mostFalseVerdicts, "%s on %d dates", s.Preset, length)
		rates = append(rates, verdicts/comparisons)
	}
	t.Logf("%s: false verdicts at most %.1f%%, and %.1f%% on all dates",
		s.Preset, 100*slices.Max(rates), 100*rates[len(rates)-1])
}

func TestTwoSeedsRarelyGetAVerdict(t *testing.T) {
	// Two years of waves, twenty weeks apart, with a death for every fifty cases.
	var cases, deaths []float64
	random := rand.New(rand.NewPCG(1, 1))
	for day := range 7 * (mostDates + 10) {
		mean := 200 * math.Pow(3, math.Sin(2*math.Pi*float64(day)/140))
		cases = append(cases, distuv.Poisson{Lambda: mean, Src: random}.Rand())
		deaths = append(deaths, distuv.Poisson{Lambda: mean / 50, Src: random}.Rand())
	}
	snapshot := onePlace(1e7, reports(sunday, 1, cases...))
	snapshot.Locations[0].Deaths = reports(sunday, 1, deaths...)

	dates, err := backtest.Dates(snapshot, sunday+7*5, sunday+7*(4+mostDates))
	require.NoError(t, err)
	require.Len(t, dates, mostDates)

	fast, _ := model.Preset("fast")
	assertSeedsRarelyDiffer(t, snapshot, fast, backtest.Plan{Dates: dates}, 40)
}

func TestTwoSeedsRarelyGetAVerdictOnThePapersDeaths(t *testing.T) {
	snapshot := realdata.Load(t, papers.file)
	dates, err := backtest.Dates(snapshot, papers.from, papers.to)
	require.NoError(t, err)

	fast, _ := model.Preset("fast")
	assertSeedsRarelyDiffer(t, snapshot, fast, backtest.Plan{Dates: dates}, 40)
}

func TestBlendsGainOnThePapersDeathsIsCalledOne(t *testing.T) {
	fast, blend := papers.run(t, "fast", backtest.Plan{}), papers.run(t, "blend", backtest.Plan{})

	for _, horizons := range [][]int{nil, {1}, {2}, {3}, {4}} {
		filter := backtest.Filter{Target: data.CumulativeDeaths, Horizons: horizons}
		d := backtest.Compare(&fast.Model, &blend.Model, filter, score.WIS)
		assert.Equal(t, "better", d.Verdict(), "weeks %v", horizons)
		t.Logf("weeks %v: %+v", horizons, d)
	}
}
