package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
)

var firstWeekEnd = data.NewDate(2001, 1, 6)

func endOfWeek(week int) data.Date { return firstWeekEnd + data.Date(7*week) }

// weeklyPlace reports a value for each week. NaN is a gap.
func weeklyPlace(unit data.Unit, values ...float64) *data.Location {
	reports := data.Observations{Unit: unit}
	for week, value := range values {
		if math.IsNaN(value) {
			reports.Add(data.Observation{Date: endOfWeek(week), Reason: data.Unreported})
		} else {
			reports.Add(data.Observation{Date: endOfWeek(week), Value: value})
		}
	}

	return &data.Location{Code: "X", Cases: reports.Series()}
}

// zigzag returns straight lines between some values, each ten weeks long.
func zigzag(corners ...float64) []float64 {
	values := corners[:1:1]
	for i, to := range corners[1:] {
		for week := 1.0; week <= 10; week++ {
			values = append(values, corners[i]+(to-corners[i])*week/10)
		}
	}

	return values
}

// laterStarts returns the week with which each wave after the first begins.
func laterStarts(t *testing.T, l *data.Location, until data.Date) (weeks []int) {
	t.Helper()
	waves, err := model.WavesOf(l, until)
	require.NoError(t, err)

	for i, w := range waves[1:] {
		require.Equal(t, waves[i].Until()+1, w.From, "no day is left out")
		require.InDelta(t, w.Incidence[0]/2, w.Cases[0], 1e-9, "C restarts")
		weeks = append(weeks, int(w.From+6-firstWeekEnd)/7)
	}

	return weeks
}

func TestAWaveStartsAtALowBetweenPeaksOfTwiceItsHeight(t *testing.T) {
	for name, c := range map[string]struct {
		corners []float64
		want    []int
	}{
		"three waves":                       {[]float64{100, 1000, 100, 1000, 100, 1000}, []int{20, 40}},
		"a dip that does not halve":         {[]float64{100, 1000, 600, 1000, 100}, nil},
		"a bump that does not double":       {[]float64{300, 1000, 300, 500, 300}, nil},
		"a bump under a tenth of the peak":  {[]float64{10, 1000, 10, 10, 60, 10}, nil},
		"small counts that double":          {[]float64{1, 8, 1, 4, 1}, nil},
		"reports that begin at a peak":      {[]float64{1000, 100, 1000}, []int{10}},
		"after zeros, just before the rise": {[]float64{0, 500, 0, 0, 0, 500}, []int{38}},
	} {
		require.Equal(t, c.want, laterStarts(t, weeklyPlace(data.Count, zigzag(c.corners...)...), 0), name)
	}
}

func TestWavesOfRatesAndAcrossGaps(t *testing.T) {
	shares := zigzag(0.001, 0.01, 0.001, 0.01, 0.001, 0.01)
	require.Equal(t, []int{20, 40}, laterStarts(t, weeklyPlace(data.Share, shares...), 0))

	// As zeros, six weeks without reports would cut the first wave in two.
	counts := zigzag(100, 1000, 1000, 100, 1000)
	copy(counts[12:], slices.Repeat([]float64{math.NaN()}, 6))
	require.Equal(t, []int{30}, laterStarts(t, weeklyPlace(data.Count, counts...), 0))
}

func TestAWaveIsNotKnownBeforeItHasDoubled(t *testing.T) {
	// The low's level is (280 + 190 + 100 + 190 + 280)/5 = 208. That of the last three weeks passes 419 in week 25.
	l := weeklyPlace(data.Count, zigzag(100, 1000, 100, 1000, 100)...)
	require.Empty(t, laterStarts(t, l, endOfWeek(24)))
	require.Equal(t, []int{20}, laterStarts(t, l, endOfWeek(25)))
}

func TestOnlyAWaveThatRoseAndFellIsWhole(t *testing.T) {
	waves, err := model.WavesOf(weeklyPlace(data.Count, zigzag(1000, 100, 1000, 100, 1000, 700)...), 0)
	require.NoError(t, err)
	require.Len(t, waves, 3)
	require.Equal(t, []bool{false, true, false}, []bool{waves[0].IsWhole, waves[1].IsWhole, waves[2].IsWhole})
}

// sirYears has an SIR outbreak with γ = 0.1 and each β, in 52 weeks each, by small Euler steps.
func sirYears(unit data.Unit, betas ...float64) *data.Snapshot {
	const gamma, people, stepsPerDay = 0.1, 20_000.0, 50

	var weeks []float64
	for _, beta := range betas {
		susceptible, infected := people, 1.0
		for range 52 {
			before := susceptible
			for range 7 * stepsPerDay {
				infections := beta * susceptible * infected / people / stepsPerDay
				susceptible -= infections
				infected += infections - gamma*infected/stepsPerDay
			}
			weeks = append(weeks, before-susceptible)
		}
	}

	return data.NewSnapshot("made up", []data.Location{*weeklyPlace(unit, weeks...)})
}

func TestEpiGroFitsOneWaveOfSeveralYears(t *testing.T) {
	l := sirYears(data.Count, 0.18, 0.22, 0.2).All()[0]

	last, err := model.FitWave(l, 0, 0)
	require.NoError(t, err)
	require.InDelta(t, 2, last.R0(), 0.1)
	require.InEpsilon(t, 20_000, last.N, 0.05)

	second, err := model.FitWave(l, endOfWeek(58), endOfWeek(90))
	require.NoError(t, err)
	require.Equal(t, endOfWeek(58), second.Points.From)
	require.InDelta(t, 2.2, second.R0(), 0.1)
	require.InEpsilon(t, 20_000, second.N, 0.05)

	// A year or less is one outbreak, whatever its waves.
	short := weeklyPlace(data.Count, zigzag(100, 1000, 100, 1000, 100)...)
	byWave, err := model.FitWave(short, 0, 0)
	require.NoError(t, err)
	whole, err := model.FitEpiGro(short, 0, 0)
	require.NoError(t, err)
	require.Equal(t, whole, byWave)
}

func TestOnePlaceWithSeasonsGetsAPrior(t *testing.T) {
	for _, unit := range []data.Unit{data.Count, data.OtherRate} {
		s := sirYears(unit, 0.18, 0.22, 0.19, 0.21)
		plan := model.DefaultPriorPlan(s, 0)
		require.Equal(t, endOfWeek(4*52-1), plan.Until)

		e, err := model.EstimatePrior(t.Context(), s, plan)
		require.NoError(t, err)
		require.True(t, e.ByWave)
		require.Len(t, e.Points, 4)
		require.InDelta(t, 0.2, e.Prior.Beta, 0.01)
		require.InDelta(t, 0.1, e.Prior.Gamma, 0.005)

		plan.WithoutWaves = []model.WaveDay{{Code: "X", Date: endOfWeek(70)}, {Code: "Y", Date: endOfWeek(10)}}
		e, err = model.EstimatePrior(t.Context(), s, plan)
		require.NoError(t, err)
		betas, _ := e.Used()
		near.Slices(t, []float64{0.18, 0.19, 0.21}, betas, 0.01)

		// The third wave is on its way up, and the fourth is not read.
		_, err = model.EstimatePrior(t.Context(), s, model.DefaultPriorPlan(s, endOfWeek(2*52+12)))
		require.ErrorContains(t, err, "3 whole waves, and has 2 from the 2")
	}
}

func TestAnEarlyOutbreakIsLeftOutByAnyDate(t *testing.T) {
	s := sirYears(data.Count, 0.2)
	plan := model.PriorPlan{On: endOfWeek(30), Until: endOfWeek(30), WithoutWaves: []model.WaveDay{{Code: "X", Date: 1}}}

	e, err := model.EstimatePrior(t.Context(), s, plan)
	require.Error(t, err)
	require.Equal(t, "left out", e.Points[0].Unused)
}

func TestTheThresholdIsForEachWave(t *testing.T) {
	// With R0 = 1.8, 73% of 20,000 fall ill, and with 2.2, 84%.
	s := sirYears(data.Count, 0.22, 0.18, 0.22, 0.22)
	plan := model.DefaultPriorPlan(s, 0)
	require.Equal(t, 1000.0, plan.Threshold)

	plan.Threshold = 16_000
	e, err := model.EstimatePrior(t.Context(), s, plan)
	require.NoError(t, err)
	require.Len(t, e.Points, 3)

	plan.On = endOfWeek(3 * 52) // before the last outbreak
	e, err = model.EstimatePrior(t.Context(), s, plan)
	require.ErrorContains(t, err, "lower the threshold")
	require.Len(t, e.Points, 2)
}

func TestAWaveThatFallsFasterThanItRoseIsNoPartOfAPrior(t *testing.T) {
	slowRises := zigzag(10, 100, 300, 1000, 10, 100, 300, 1000, 10, 100, 300, 1000, 10)
	s := data.NewSnapshot("made up", []data.Location{*weeklyPlace(data.Count, slowRises...)})

	e, err := model.EstimatePrior(t.Context(), s, model.DefaultPriorPlan(s, 0))
	require.ErrorContains(t, err, "has 0 from the 3")
	require.ErrorContains(t, err, "; 3 fix no curve")
	require.Equal(t, "fixes no curve", e.Points[0].Unused)
}

func TestSanJuanGetsAPriorSlowerThanCOVIDs(t *testing.T) {
	s := realdata.Load(t, "formats/dengue/san_juan_testing_data.csv")
	e, err := model.EstimatePrior(t.Context(), s, model.DefaultPriorPlan(s, 0))
	require.NoError(t, err)
	require.Less(t, e.Prior.Beta, 0.1)
	require.Less(t, e.Prior.BetaSD, e.Prior.Beta/2)
}
