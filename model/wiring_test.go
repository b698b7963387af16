package model_test

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/model"
)

// These tests check that each step gets the right counts and settings, and that its result goes to the right place.

// sunday is the last day of ten weeks of reports. The weeks of its forecast end 6, 13, 20 and 27 days later.
var sunday = monday + 69

// steadyThen returns ten weeks of one count a day, whose last days are replaced.
func steadyThen(count float64, last ...float64) data.Series {
	return seriesOf(monday, 1, slices.Concat(slices.Repeat([]float64{count}, 70-len(last)), last)...)
}

// widthOf is the relative spread's width for a sum whose middle day lies some days ahead.
func widthOf(sum, scale, middleDay float64) float64 {
	return math.Hypot(scale*(0.7+0.3*middleDay/14), math.Sqrt(2/(sum+3)))
}

func TestEachMeasureSpreadsByItsOwnScaleAndErrors(t *testing.T) {
	l := data.Location{Cases: steadyThen(1000, slices.Repeat([]float64{2000}, 7)...), Deaths: steady(70, 200)}
	s := flat(t,
		"clean", "false", "weekdays", "false", "deaths_flat", "1",
		"spread_scale", "0.3", "spread_deaths", "0.2", "spread_memory", "1", "spread_surge", "false",
	)

	high95 := func(sum, scale, lastError float64) float64 {
		const studentsT = 3.182446 // with three degrees of freedom
		k := (3 + lastError/4) / (3 + 1.0/4)

		return (sum+2)*math.Pow(1+studentsT*k*widthOf(sum, scale, 9.5)/4, 4) - 2
	}

	// A week ago the model expected 7000 cases, and 14000 came. It had the deaths right.
	errorOfCases := 4 * (math.Pow(14_002.0/7002, 0.25) - 1) / widthOf(7000, 0.3, 3.5)

	got := explain(t, l, s).Outlooks
	assert.InDelta(t, high95(14_000, 0.3, errorOfCases), got[data.Cases].Weekly[1][model.High95], 1)
	assert.InDelta(t, high95(1400, 0.2, 0), got[data.Deaths].Weekly[1][model.High95], 1)
}

func TestWidenedPathsKeepTheWeekdays(t *testing.T) {
	week := []float64{1300, 1200, 1100, 1000, 900, 800, 700}
	s := flat(t, "members", "50", "spread", "augment", "quantile_days", "1", "zeta_days", "0")

	got := explain(t, data.Location{Cases: weeksOf(10, week...)}, s).Outlooks[data.Cases]

	assert.InEpsilonSlice(t, week, dailyMedians(got, 7), 0.03)
}

func TestScatterWidensOnlyItsOwnMeasure(t *testing.T) {
	l := data.Location{Population: 1e7, Cases: weeksOf(10, 1600, 400, 1600, 400, 1600, 400, 1000), Deaths: steady(70, 20)}

	with := explain(t, l, preset(t, "fast", "delay_max", "0")).Outlooks
	without := explain(t, l, preset(t, "fast", "delay_max", "0", "zeta_days", "0")).Outlooks

	assert.Greater(t, with[data.Cases].Daily[3][model.High95], without[data.Cases].Daily[3][model.High95])
	assert.Equal(t, without[data.Deaths], with[data.Deaths])
}

func TestTheTrendStartsFromTheCleanedCounts(t *testing.T) {
	// The backlog raises seven of the fourteen means around it from 1000 to 8000, so it is replaced by 4500.
	l := data.Location{Cases: steadyThen(1000, 50_000, 1000, 1000, 1000, 1000, 1000, 1000)}

	got := explain(t, l, flat(t)).Outlooks[data.Cases]

	assert.Equal(t, 4500.0+6*1000, got.Weekly[1][model.Median])
}

func TestTheTrendGetsItsGainAndDamping(t *testing.T) {
	l := data.Location{Cases: steadyThen(10_000, slices.Repeat([]float64{20_000}, 7)...)}
	s := flat(t, "clean", "false", "weekdays", "false", "trend_days", "14", "trend_gain", "0.5", "trend_damping", "0.9")

	// The counts doubled within the 14 days.
	rate := 0.5 * math.Ln2 / 14
	want := []float64{20_000 * math.Exp(rate), 20_000 * math.Exp(1.9*rate), 20_000 * math.Exp(2.71*rate)}

	near.Slices(t, want, dailyMedians(explain(t, l, s).Outlooks[data.Cases], 3), 1)
}

func TestDaysAreRoundedAndRunOnFromTheTotal(t *testing.T) {
	got := explain(t, data.Location{Cases: steady(70, 100.7)}, flat(t)).Outlooks[data.Cases]

	assert.Equal(t, 101.0, got.Daily[1][model.Median])
	assert.Equal(t, 7049.0+201, got.Running[1][model.Median])
}

func TestMembersFitTheWindowsOfTheirReports(t *testing.T) {
	s := preset(t, "fast", "members", "1", "windows", "3,5", "weekly_windows", "14,21")

	for every, want := range map[int][]int{1: {3, 5}, 7: {14, 21}} {
		l := data.Location{Cases: seriesOf(monday, every, slices.Repeat([]float64{700}, 30)...)}
		members := explain(t, l, s).Members
		require.Len(t, members, len(want))

		for i, member := range members {
			assert.Equal(t, want[i], member.Window)
			assert.Len(t, member.Problem.Counts, want[i])
		}

		short, long := members[0].Problem.Counts, members[1].Problem.Counts
		assert.NotEqual(t, short[len(short)-1], long[len(long)-1], "each window has its own noise")
	}
}

func TestTheFirstRowCountsOnlyIfAskedTo(t *testing.T) {
	l := data.Location{Cases: steady(70, 100)}

	// Before the last five days lie the first row and 64 days.
	for firstRow, want := range map[string]float64{"true": 6500, "false": 6400} {
		got := explain(t, l, preset(t, "fast", "members", "1", "windows", "5", "first_row", firstRow))

		assert.InDelta(t, want, got.Members[0].Problem.Before[0], 1e-6, firstRow)
	}
}

func TestEachMemberFollowsItsOwnCurveFromTheChosenStart(t *testing.T) {
	// Cleaning takes the backlog out of the smoothed counts: they add up to 70,000, and the reported ones to 119,000.
	backlog := slices.Concat([]float64{50_000}, slices.Repeat([]float64{1000}, 30))
	l := data.Location{Population: 1e7, Cases: steadyThen(1000, backlog...)}

	for start, cases := range map[string]float64{"smoothed": 70_000, "reported": 119_000} {
		s := preset(t, "fast", "members", "2", "clean", "true", "window_start", "smoothed", "forecast_start", start)
		members := explain(t, l, s).Members
		require.Len(t, members, 6)

		for _, member := range members {
			assert.InEpsilon(t, member.Problem.Exact().N, member.Curve.N, 1e-4, start)
			assert.InDelta(t, max(0, member.Curve.At(cases)), member.Path[0], 1e-3, start)
		}
	}
}

func TestDeathsAreFittedWhereCasesAreAllZero(t *testing.T) {
	got := explain(t, data.Location{Cases: steady(70, 0), Deaths: steady(70, 100)}, flat(t))

	assert.Equal(t, data.Deaths, got.Fitted)
	assert.Contains(t, got.Outlooks[data.Cases].Missing, "only zeros")
	assert.Equal(t, 700.0, got.Outlooks[data.Deaths].Weekly[1][model.Median])
}

func TestTheDetailShowsBothLinksToDeaths(t *testing.T) {
	l := data.Location{Cases: steady(70, 10_000), Deaths: steady(70, 200)}

	got := explain(t, l, flat(t, "death_days_at", "x:5"))

	assert.InEpsilon(t, 0.02, got.KernelRatio, 1e-3)
	assert.Equal(t, 5, got.Delay.Window)
	near.Slices(t, []float64{10_000, 20_000, 30_000, 40_000, 50_000}, got.Delay.Tried[0].Cases, 1e-6)
	near.Slices(t, []float64{200, 400, 600, 800, 1000}, got.Delay.Tried[0].Deaths, 1e-6)
}

// explainNation explains the last location of a snapshot.
func explainNation(t *testing.T, locations ...data.Location) *model.Detail {
	snapshot := data.NewSnapshot("nation", locations)
	nation := snapshot.All()[len(snapshot.Locations)-1]
	require.True(t, nation.IsNation())

	detail, err := model.NewForecaster(snapshot).Explain(t.Context(), flat(t, "weekdays", "false"), nation, sunday)
	require.NoError(t, err)

	return detail
}

func TestATotalIsSummedOnlyIfItsPartsNearlyMakeItUp(t *testing.T) {
	// The parts have 900 cases a day, which is within 5% of 945 and not of 950.
	for total, want := range map[float64]float64{945: 900, 950: 950} {
		got := explainNation(t,
			data.Location{Code: "a", Cases: steady(70, 600)},
			data.Location{Code: "b", Cases: steady(70, 300)},
			data.Location{Code: "Total", Name: "Total", Cases: steady(70, total)},
		).Outlooks[data.Cases]

		assert.Equal(t, 7*want, got.Weekly[1][model.Median])
		assert.Equal(t, want, got.Daily[1][model.Median])
		assert.Equal(t, 70*total+2*want, got.Running[1][model.Median])
	}
}

func TestPartsAreForecastOnTheNationsSchedule(t *testing.T) {
	// Alone, the part that reports on Mondays would have a first week of seven days. The nation's has six to come.
	got := explainNation(t,
		data.Location{Code: "daily", Cases: steady(70, 1000)},
		data.Location{Code: "weekly", Cases: seriesOf(monday, 7, slices.Repeat([]float64{700}, 10)...)},
	).Outlooks[data.Cases]

	assert.Equal(t, 6*1100.0, got.Cumulative[0][model.Median]-got.Total)
}

func TestCachedCurvesStayWithTheirDateAndWindow(t *testing.T) {
	snapshot := simulated(t)
	l := snapshot.All()[0]
	june := data.NewDate(2031, 6, 29)
	warm := model.NewForecaster(snapshot)

	for _, c := range []struct {
		date    data.Date
		windows string
	}{{june, "3,5"}, {june + 7, "3,5"}, {june, "5,14"}} {
		s := preset(t, "fast", "members", "4", "windows", c.windows)
		got, err := warm.Forecast(t.Context(), s, model.Request{Locations: []*data.Location{l}, Dates: []data.Date{c.date}})
		require.NoError(t, err)

		assert.Equal(t, predictions(forecast(t, snapshot, s, c.date, l)), predictions(got), "%+v", c)
	}
}

func TestOneModelTellsTwoVersionsOfAPlaceApart(t *testing.T) {
	s := preset(t, "blend", "members", "4")
	m, err := model.NewForecaster(simulated(t)).Model(s)
	require.NoError(t, err)

	for _, count := range []float64{100, 300} {
		known := onePlace(data.Location{Population: 1e6, Cases: steady(70, count)})
		got, err := m.Forecast(t.Context(), model.Round{Date: sunday, Known: known, Locations: known.All()})
		require.NoError(t, err)

		assert.Equal(t, predictions(forecast(t, known, s, sunday)), predictions(got), "%g a day", count)
	}
}

func TestAPlaceFromOutsideTheSnapshotIsCutOffToo(t *testing.T) {
	var shown data.Date
	peeking := modelOf(func(r model.Round) ([]model.Forecast, error) {
		shown = r.Locations[0].Cases.Last()

		return make([]model.Forecast, 1), nil
	})
	request := model.Request{Locations: []*data.Location{{Cases: steady(100, 1)}}, Dates: []data.Date{sunday}}

	_, err := model.NewForecaster(simulated(t)).Run(t.Context(), peeking, request)

	require.NoError(t, err)
	assert.Equal(t, sunday, shown)
}

func TestProgressRunsOnAcrossDates(t *testing.T) {
	// On one core the reports come in order.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))

	snapshot := data.NewSnapshot("two places", []data.Location{
		{Code: "a", Cases: steady(70, 600)},
		{Code: "b", Cases: steady(70, 300)},
	})

	var shares []float64
	request := model.Request{
		Locations: snapshot.Parts(),
		Dates:     []data.Date{sunday - 7, sunday},
		Progress:  func(done, total int) { shares = append(shares, float64(done)/float64(total)) },
	}

	_, err := model.NewForecaster(snapshot).Forecast(t.Context(), flat(t), request)

	require.NoError(t, err)
	assert.Equal(t, []float64{0.25, 0.5, 0.75, 1}, shares)
}
