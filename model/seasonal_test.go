package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model"
)

// winters returns a place's weekly counts: a wave each year, over a base, with some noise.
func winters(place, weeks int) (counts []float64) {
	noise := rand.New(rand.NewPCG(uint64(place), 7))

	for week := range weeks {
		counts = append(counts, math.Round(expectedIn(place, week)*math.Exp(0.08*noise.NormFloat64())))
	}

	return counts
}

func expectedIn(place, week int) float64 {
	return 300 * float64(place+1) * math.Exp(1.5*math.Cos(2*math.Pi*float64(7*week-21)/365.25))
}

// winterPlaces returns eight such places. The first one's counts can be changed.
func winterPlaces(unit data.Unit, weeks int, change func(counts []float64)) *data.Snapshot {
	var places []data.Location
	for place := range 8 {
		counts := winters(place, weeks)
		if place == 0 && change != nil {
			change(counts)
		}

		floats.Scale(map[data.Unit]float64{data.Count: 1, data.Percent: 1e-3, data.Share: 1e-5}[unit], counts)
		places = append(places, data.Location{Code: fmt.Sprint("p", place), Cases: observed(unit, 7, counts...)})
	}

	return data.NewSnapshot("winters", places)
}

func weekEnd(week int) data.Date { return saturday + data.Date(7*week) }

func seasonalOutlook(t *testing.T, snapshot *data.Snapshot, week int, pairs ...string) model.Outlook {
	outlook := forecast(t, snapshot, preset(t, "seasonal", pairs...), weekEnd(week), snapshot.All()[0])[0].Outlooks[data.Cases]
	require.Empty(t, outlook.Missing)

	return outlook
}

func TestSeasonalLearnsWhenTheWaveTurns(t *testing.T) {
	snapshot := winterPlaces(data.Count, 230, nil)

	for _, week := range []int{190, 200, 210, 220} {
		outlook := seasonalOutlook(t, snapshot, week)
		for h, quantiles := range outlook.Weekly {
			assert.InEpsilon(t, expectedIn(0, week+h+1), quantiles[model.Median], 0.12, "from week %d", week)
		}
	}
}

func TestSeasonalIntervalsHoldForPlacesSumsAndTheNation(t *testing.T) {
	snapshot := winterPlaces(data.Count, 260, nil)

	held, made := map[string]float64{}, map[string]float64{}
	for week := 150; week < 255; week += 2 {
		for _, p := range predictions(forecast(t, snapshot, preset(t, "seasonal"), weekEnd(week))) {
			value, _ := snapshot.Lookup(p.Location).Observed(p.Target, p.End)
			kind := fmt.Sprint(p.Target, " of a nation: ", p.Location == "All")

			made[kind]++
			if p.Values[model.Low50] <= value && value <= p.Values[model.High50] {
				held[kind]++
			}
		}
	}

	require.Len(t, made, 4)
	for kind := range made {
		assert.InDelta(t, 0.56, held[kind]/made[kind], 0.14, kind)
	}
}

func TestNoArtefactMakesASeasonalForecastAbsurd(t *testing.T) {
	artefacts := map[string]func(last []float64){
		"a last spike":     func(c []float64) { c[4] *= 30 },
		"an earlier spike": func(c []float64) { c[3] *= 30 },
		"a last zero":      func(c []float64) { c[4] = 0 },
		"a backlog":        func(c []float64) { c[2], c[3], c[4] = 0, 0, c[2]+c[3]+c[4] },
		"a correction":     func(c []float64) { c[4] = -5000 },
		"gaps":             func(c []float64) { c[2], c[3] = unreported, unreported },
	}

	// The last week of each lies near the trough, where little changes.
	for _, weeks := range []int{28, 184} {
		changes := map[string]func([]float64){
			"a late start":   func(c []float64) { clear(c[:weeks-2]) },
			"a first report": func(c []float64) { clear(c[:weeks-1]) },
		}
		for name, artefact := range artefacts {
			changes[name] = func(c []float64) { artefact(c[weeks-5:]) }
		}

		for name, change := range changes {
			all := winterPlaces(data.Count, weeks, change)

			for _, snapshot := range []*data.Snapshot{all, onePlace(all.Locations[0])} {
				about := fmt.Sprintf("%s after %d weeks, among %d", name, weeks, len(snapshot.Parts()))
				due := expectedIn(0, weeks+1)
				got := seasonalOutlook(t, snapshot, weeks-1).Weekly[1]

				assert.InDelta(t, 0, math.Log(got[model.Median]/due), math.Log(2), about)

				// The interval reaches a last week that is not believed, and goes no further.
				last, _ := snapshot.All()[0].Observed(data.IncidentCases, weekEnd(weeks-1))
				assert.LessOrEqual(t, got[model.High95], max(8*due, last), about)
			}
		}
	}
}

func TestASeasonalForecastReadsNothingAfterItsOwnDate(t *testing.T) {
	const weeks = 120
	endsEarly := func(c []float64) { c[weeks-1] = unreported }

	lagging := seasonalOutlook(t, winterPlaces(data.Count, weeks, endsEarly), weeks-1)

	assert.Equal(t, seasonalOutlook(t, winterPlaces(data.Count, weeks-1, nil), weeks-2), lagging)
}

func TestSkipLastMakesTheFirstSeasonalWeekASecond(t *testing.T) {
	snapshot := winterPlaces(data.Count, 120, nil)

	skipping, earlier := seasonalOutlook(t, snapshot, 119, "skip_last", "7"), seasonalOutlook(t, snapshot, 118)

	assert.Equal(t, earlier.Weekly[1:], skipping.Weekly[:3])
}

func TestASeasonalRateIsTheSameInAnyUnit(t *testing.T) {
	share := seasonalOutlook(t, winterPlaces(data.Share, 200, nil), 199)
	percent := seasonalOutlook(t, winterPlaces(data.Percent, 200, nil), 199)

	for h := range model.Horizons {
		assert.InEpsilonSlice(t, percent.Weekly[h][:], floats.ScaleTo(make([]float64, 23), 100, share.Weekly[h][:]), 1e-6)
		assert.InEpsilon(t, expectedIn(0, 200+h)/1000, percent.Weekly[h][model.Median], 0.15)
	}
}

func TestSteadyDaysGiveSteadySeasonalWeeksFromAnyWeekday(t *testing.T) {
	place := data.Location{Cases: observed(data.Count, 1, repeated(1000, 70)...)}
	snapshot := onePlace(place)

	for back := range data.Date(7) {
		date := place.Cases.Last() - back
		d, err := model.NewForecaster(snapshot).Explain(t.Context(), preset(t, "seasonal", "blend_share", "0"), snapshot.All()[0], date)
		require.NoError(t, err)

		outlook := d.Outlooks[data.Cases]
		for h, end := range d.Ends {
			assert.InDelta(t, 7000, outlook.Weekly[h][model.Median], 1)
			assert.InDelta(t, 1000*float64(end-saturday+1), outlook.Cumulative[h][model.Median], 1)
		}
		assert.InDelta(t, 1000, outlook.Daily[9][model.Median], 1)
		assert.InDelta(t, outlook.Total+10000, outlook.Running[9][model.Median], 1)
	}
}

func TestAWeeklyRhythmLeavesTheFirstSeasonalWeekWhole(t *testing.T) {
	place := data.Location{Cases: observed(data.Count, 1, slices.Repeat([]float64{500, 300, 1800, 1400, 1200, 1000, 800}, 10)...)}
	snapshot := onePlace(place)

	for back := range data.Date(7) {
		made := forecast(t, snapshot, preset(t, "seasonal", "blend_share", "0"), place.Cases.Last()-back)

		assert.InDelta(t, 7000, made[0].Outlooks[data.Cases].Weekly[0][model.Median], 1, back)
	}
}

func TestALastWeekThatIsLeftOutWidensTheIntervals(t *testing.T) {
	width := func(change func([]float64)) float64 {
		first := seasonalOutlook(t, winterPlaces(data.Count, 160, change), 159).Weekly[0]

		return math.Log(first[model.High50] / first[model.Low50])
	}

	// Two weeks' errors add up, in place of one's.
	assert.InEpsilon(t, math.Sqrt2, width(func(c []float64) { c[159] *= 50 })/width(nil), 0.03)
}

func TestTheRevisionsOfARateWeighAsThoseOfItsCounts(t *testing.T) {
	var places []data.Location
	for name, first := range map[string]float64{"a": 0.008, "b": 0.012} {
		o := data.Observations{Unit: data.Share}
		for week := range 20 {
			o.Add(data.Observation{Date: weekEnd(week), Published: weekEnd(week) + 4, Value: first})
			o.Add(data.Observation{Date: weekEnd(week), Published: weekEnd(week) + 11, Value: 0.01})
		}
		places = append(places, data.Location{Code: name, Cases: o.Series()})
	}
	snapshot := data.NewSnapshot("shares", places)

	d, err := model.NewForecaster(snapshot).Explain(t.Context(), preset(t, "seasonal"), snapshot.All()[0], weekEnd(18))
	require.NoError(t, err)

	// A share of 0.01 stands for 150, and both places together are not revised.
	raised := 120 * (8*150 + 50) / (8*120 + 50.0)
	assert.InDelta(t, (raised+1)/121, d.Drivers[data.Cases].Effects[0].Factors[0], 1e-6)
}

func TestBlendHasItsShareWhereTheRegressionHasLittleToGoBy(t *testing.T) {
	daily := data.Location{
		Cases:  observed(data.Count, 1, wave(900, 60, 50)...),
		Deaths: observed(data.Count, 1, wave(30, 70, 50)...),
	}
	mixed := explain(t, daily, preset(t, "seasonal"))
	alone := explain(t, daily, preset(t, "seasonal", "blend_share", "0"))
	blend := explain(t, daily, preset(t, "blend"))

	for _, level := range []int{model.Low95, model.Median} {
		mean := (alone.Outlooks[data.Cases].Weekly[2][level] + blend.Outlooks[data.Cases].Weekly[2][level]) / 2
		assert.InDelta(t, mean, mixed.Outlooks[data.Cases].Weekly[2][level], 0.5)

		for name, quantilesOf := range map[string]func(model.Outlook) model.Quantiles{
			"cumulative": func(o model.Outlook) model.Quantiles { return o.Cumulative[2] },
			"daily":      func(o model.Outlook) model.Quantiles { return o.Daily[9] },
			"running":    func(o model.Outlook) model.Quantiles { return o.Running[9] },
		} {
			of := func(d *model.Detail) float64 { return quantilesOf(d.Outlooks[data.Cases])[level] }
			assert.InDelta(t, (of(alone)+of(blend))/2, of(mixed), 0.5, name)
		}
	}
	assert.Equal(t, blend.Outlooks[data.Deaths], mixed.Outlooks[data.Deaths], "deaths follow cases")
	assert.Equal(t, blend.Members, mixed.Members)
	assert.Empty(t, alone.Members)

	for weeks, share := range map[int]float64{20: 0.5, 52: 1.0 / 3, 78: 0} {
		snapshot := winterPlaces(data.Count, weeks, nil)
		d, err := model.NewForecaster(snapshot).Explain(t.Context(), preset(t, "seasonal"), snapshot.All()[0], weekEnd(weeks-1))
		require.NoError(t, err)

		assert.InDelta(t, share, d.Drivers[data.Cases].BlendShare, 1e-12, weeks)
	}
}

// ledDeaths returns places whose cases wander, and whose deaths are a tenth of the cases of two weeks before.
func ledDeaths(weeks int) *data.Snapshot {
	var places []data.Location
	for place := range 6 {
		noise := rand.New(rand.NewPCG(uint64(place), 9))

		cases := []float64{1e6}
		for range weeks + 1 {
			cases = append(cases, cases[len(cases)-1]*math.Exp(0.2*noise.NormFloat64()))
		}
		deaths := floats.ScaleTo(make([]float64, weeks), 0.1, cases[:weeks])

		places = append(places, data.Location{
			Code:   fmt.Sprint("p", place),
			Cases:  observed(data.Count, 7, cases[2:]...),
			Deaths: observed(data.Count, 7, deaths...),
		})
	}

	return data.NewSnapshot("led", places)
}

func TestSeasonalDeathsLearnToFollowCases(t *testing.T) {
	snapshot := ledDeaths(150)
	missBy := func(pairs ...string) (miss float64) {
		s := preset(t, "seasonal", append(pairs, "blend_share", "0")...)
		for week := 130; week < 145; week++ {
			for _, f := range forecast(t, snapshot, s, weekEnd(week), snapshot.Parts()...) {
				due, _ := f.Location.Observed(data.IncidentDeaths, f.Ends[1])
				miss += math.Abs(math.Log(f.Outlooks[data.Deaths].Weekly[1][model.Median] / due))
			}
		}

		return miss
	}

	assert.Less(t, missBy(), 0.6*missBy("term_cases", "false"))
}

func TestTheEffectsLeadFromTheLastWeekToEachMedian(t *testing.T) {
	for name, c := range map[string]struct {
		snapshot *data.Snapshot
		date     data.Date
		has      model.Cause
	}{
		"weekly":  {winterPlaces(data.Count, 156, nil), weekEnd(155), model.Holiday},
		"a rate":  {winterPlaces(data.Share, 156, nil), weekEnd(155), model.TimeOfYear},
		"a spike": {winterPlaces(data.Count, 99, func(c []float64) { c[98] *= 50 }), weekEnd(98), model.Outlier},
		"revised": {revisedWaves(100, 0, 1), firstSaturday + 7*90, model.LateReports},
		"daily":   {simulated(t), simulated(t).Locations[0].Cases.Last() - 100, model.Blend},
	} {
		f := model.NewForecaster(c.snapshot)
		d, err := f.Explain(t.Context(), preset(t, "seasonal"), c.snapshot.All()[0], c.date)
		require.NoError(t, err)
		drivers := d.Drivers[data.Cases]

		for h, quantiles := range d.Outlooks[data.Cases].Weekly {
			value := drivers.LastWeek + drivers.One
			for _, effect := range drivers.Effects {
				value *= effect.Factors[h]

				// This one takes up what the others leave, so a fault in any of them shows here.
				if effect.Cause == model.UsualChange {
					assert.InDelta(t, 1, effect.Factors[h], 0.15, name)
				}
			}
			assert.InEpsilon(t, quantiles[model.Median]+drivers.One, value, 1e-9, name)
		}
		assert.True(t, slices.ContainsFunc(drivers.Effects, func(e model.Effect) bool { return e.Cause == c.has }), name)

		made, err := f.Forecast(t.Context(), preset(t, "seasonal"), model.Request{Dates: []data.Date{c.date}})
		require.NoError(t, err)
		assert.Equal(t, made[0].Outlooks[data.Cases].Weekly, d.Outlooks[data.Cases].Weekly, name)
	}
}

func TestALastWeekThatIsAlwaysRevisedIsRaised(t *testing.T) {
	snapshot := revisedWaves(100, 0, 1)

	d, err := model.NewForecaster(snapshot).Explain(t.Context(), preset(t, "seasonal"), snapshot.All()[0], firstSaturday+7*97)
	require.NoError(t, err)

	// Weeks are first published at 0.8 of their count, and all but the latest have reached it.
	late := d.Drivers[data.Cases].Effects[0]
	assert.Equal(t, model.LateReports, late.Cause)
	assert.InDelta(t, 1.24, late.Factors[0], 0.015)
}

func TestSkipLastDoesNotRaiseAWeekThatHasBeenRevisedAsIfItWereNew(t *testing.T) {
	snapshot := revisedWaves(100, 0, 1)
	skipping := preset(t, "seasonal", "skip_last", "7")

	d, err := model.NewForecaster(snapshot).Explain(t.Context(), skipping, snapshot.All()[0], firstSaturday+7*97)
	require.NoError(t, err)

	// The week before the last stands at 0.95 of its count.
	late := d.Drivers[data.Cases].Effects[0]
	assert.Equal(t, model.LateReports, late.Cause)
	assert.InDelta(t, 1/0.95, late.Factors[0], 0.005)
}

func TestTheLastWeekOfTheDriversHoldsADaysBacklog(t *testing.T) {
	counts := repeated(100, 70)
	counts[67] = 5000

	drivers := explain(t, data.Location{Cases: observed(data.Count, 1, counts...)}, preset(t, "seasonal")).Drivers[data.Cases]

	assert.InDelta(t, 5600, drivers.LastWeek, 1e-6)
	assert.Equal(t, model.Outlier, drivers.Effects[0].Cause)
	assert.InDelta(t, (700+1)/5601.0, drivers.Effects[0].Factors[0], 1e-6, "the day is cut to the mean of the week before")
}

func TestEverySeasonalSettingChangesSomeForecastAndNoOtherDoes(t *testing.T) {
	spiked := func(c []float64) { c[len(c)-1] *= 6 }
	trials := []struct {
		snapshot *data.Snapshot
		date     data.Date
	}{
		{revisedWaves(110, 0, 1), firstSaturday + 7*103},
		{winterPlaces(data.Share, 60, nil), weekEnd(59)},
		{winterPlaces(data.Count, 90, spiked), weekEnd(89)},
		{ledDeaths(90), weekEnd(89)},
	}
	forecasts := func(s model.Settings) (all []data.Prediction) {
		for _, trial := range trials {
			all = append(all, predictions(forecast(t, trial.snapshot, s, trial.date, trial.snapshot.All()[0]))...)
		}

		return all
	}

	start := preset(t, "seasonal")
	before := forecasts(start)

	for _, setting := range model.Catalog() {
		changes := func(by int) bool {
			next := setting.Step(start, 0, by)

			return next.Validate() == nil && !assert.ObjectsAreEqual(before, forecasts(next))
		}

		if setting.IsOfModel(start) {
			assert.True(t, changes(-1000) || changes(3), setting.Key)
		} else {
			assert.False(t, changes(1), setting.Key)
			assert.Equal(t, "model=icc", setting.Needs(start))
		}
	}
}

func TestCoresChangeNoSeasonalForecast(t *testing.T) {
	snapshot := winterPlaces(data.Count, 100, nil)
	want := forecast(t, snapshot, preset(t, "seasonal"), weekEnd(99))

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	assert.Equal(t, want, forecast(t, snapshot, preset(t, "seasonal"), weekEnd(99)))
	assert.Equal(t, want[3:4], forecast(t, snapshot, preset(t, "seasonal"), weekEnd(99), snapshot.All()[3]))
}
