package figure

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

func effect(cause model.Cause, value, factor float64) model.Effect {
	return model.Effect{Cause: cause, Values: [4]float64{value}, Factors: [4]float64{factor, 1, 1, 1}}
}

// withDrivers has a median of 500 in week 1. From 166 that is (166 + 1) × 3 = 500 + 1, and 3 = 2.5 × 0.75 × 1.25 × 1.28.
func withDrivers(t *testing.T) Scene {
	t.Helper()
	s := withForecast(dailyScene(t))
	s.Forecast.Settings.Model = "seasonal"
	s.Forecast.Detail.Drivers[data.Cases] = &model.Drivers{
		LastWeek: 166, One: 1, Places: 52, Weeks: 60, Trust: 0.5, BlendShare: 0.25,
		Effects: []model.Effect{
			effect(model.LateReports, 0, 1.25),
			effect(model.CommonTrend, 0.4, 2.5),
			effect(model.TimeOfYear, 0.4, 1),
			effect(model.Holiday, -0.5, 0.75),
			effect(model.Blend, 0, 1.28),
		},
		Weights: []model.Weight{
			{Term: "G1", Cause: model.CommonTrend, ByLead: [4]float64{0.497, 0.8, 1, 1.122}},
			{Term: "G2", Cause: model.CommonTrend, ByLead: [4]float64{-0.001, -0.25, 0, 0}},
		},
	}
	return s
}

func TestWhyListsThePartsLargestFirst(t *testing.T) {
	s := withDrivers(t)
	page := Why(s, 1)
	require.Equal(t, "From 166 last week to a median of 500 in the week to Feb 6 (cases). "+
		"Parts multiply: (166 + 1) × 3.000 ≈ 500 + 1. The preset blend has 25% of this forecast.", page.Words())
	require.Equal(t, []string{
		"other places are rising: ×2.5",
		"the holiday ends: -25%",
		"blend's share: +28%",
		"late reports are to come: +25%",
		"all together: ×3",
	}, page.Plots()[0].Y.Names)

	// Three lines of words leave room for three parts and the total. 1.28 × 1.25 = 1.6.
	s.Width, s.Height = 89, 7
	page = Why(s, 1)
	require.Equal(t, []string{"2 other parts: +60%", "all together: ×3"}, page.Plots()[0].Y.Names[2:])

	s.Width, s.Height = 120, 40
	page = Why(s, 1)
	require.Equal(t, []string{"the holiday", "-25%", "0%", "0%", "0%"}, page.Table.Rows[3])
	require.Equal(t, []string{"median", "500", "1,100", "200", "1,196"}, page.Table.Rows[5])
}

func TestTheWordsFollowTheValues(t *testing.T) {
	for _, c := range []struct {
		cause         model.Cause
		value, factor float64
		want          string
	}{
		{model.CommonTrend, -0.2, 0.9, "other places are falling"},
		{model.CommonTrend, 0.02, 0.7, "the common trend"}, // the week before fell by more
		{model.CommonTrend, 0.001, 1.3, "the common trend"},
		{model.OwnTrend, 0.2, 1.1, "it gains on the others"},
		{model.OwnTrend, -0.2, 0.9, "it lags the others"},
		{model.OwnTrend, -0.2, 1.1, "its own trend"},
		{model.CasesLead, 0.2, 1.1, "cases are rising"},
		{model.CasesLead, -0.2, 0.9, "cases are falling"},
		{model.SmallCounts, 0.2, 0.9, "a chance jump fades"},
		{model.SmallCounts, -0.2, 1.1, "a chance dip fills"},
		{model.SmallCounts, 0.2, 1.1, "small counts"},
		{model.OwnLevel, 1, 0.5, "it is above usual"},
		{model.OwnLevel, -1, 2, "it is below usual"},
		{model.CommonLevel, 1, 1.2, "other places are above usual"},
		{model.CommonLevel, -1, 1.2, "other places are below usual"},
		{model.Wave, 1, 0.9, "many weeks' worth since its low"},
		{model.Wave, -1, 1.1, "few weeks' worth since its low"},
		{model.Holiday, 0.5, 1.2, "the holiday comes"},
		{model.Outlier, 0, 0.2, "last week looks too high"},
		{model.Outlier, 0, 5, "last week looks too low"},
	} {
		require.Equal(t, c.want, wordsFor(c.cause, c.value, c.factor, "other places are"))
	}
}

func TestOnePlaceAloneHasNoOthers(t *testing.T) {
	drivers := &model.Drivers{Places: 1, Effects: []model.Effect{
		effect(model.CommonTrend, 0.3, 1.5), effect(model.OwnLevel, 1, 0.5), effect(model.CommonLevel, 1, 0.5),
	}}
	require.Equal(t, []part{{"it is rising", 1.5}, {"it is above usual", 0.25}}, partsOf(drivers, &data.Location{}, 1))
	require.Equal(t, "the median place is", crowdOf(52, &data.Location{Role: data.Total}))
	require.Equal(t, "the median place is", crowdOf(2, &data.Location{}))
}

func TestWeights(t *testing.T) {
	s := withDrivers(t)
	page := Weights(s)
	require.Equal(t, "50% fitted to 60 weeks of 52 places, and the rest rules of thumb.", page.Intro[0].Text)
	require.Equal(t, [][]string{
		{"G1", "0.50", "0.80", "1.00", "1.12", "the common trend"},
		{"G2", "0.00", "-0.25", "0.00", "0.00", "that, earlier"},
	}, page.Table.Rows)

	require.Equal(t, "Fitted to 80 weeks of 1 place.", describeLesson(&model.Drivers{Places: 1, Weeks: 80, Trust: 1}))
	require.Contains(t, describeLesson(&model.Drivers{Places: 2, Weeks: 9}), "Rules of thumb")
}

func TestWhySaysWhenItHasNoParts(t *testing.T) {
	s := withDrivers(t)
	s.Forecast.Detail.Drivers[data.Cases].BlendShare = 1
	page := Why(s, 1)
	require.Contains(t, page.Words(), "blend has all of this forecast")
	require.Nil(t, page.Panels)

	s.Measure = data.Deaths
	page = Why(s, 1)
	require.Equal(t, "No forecast: too few deaths.", page.Words())

	s.Forecast.Settings.Model = "icc"
	page = Weights(s)
	require.Contains(t, page.Words(), "--preset seasonal")
}

// yearlySeries has a report for each week from dayZero on. Its count, or a rate, peaks at 1,010 every 52 weeks
// from a given one on, and is 10 half way between.
func yearlySeries(weeks, peakWeek int, unit data.Unit) data.Series {
	reports := data.Observations{Unit: unit}
	for week := range weeks {
		height := (1 + math.Cos(2*math.Pi*float64(week-peakWeek)/52)) / 2
		reports.Add(data.Observation{Date: dayZero + data.Date(7*week), Value: 10 + 1000*height*height})
	}
	return reports.Series()
}

// sceneOfSeries returns a scene of one place on a day, with a true forecast.
func sceneOfSeries(t *testing.T, preset string, series data.Series, date data.Date) Scene {
	t.Helper()
	settings, err := model.Preset(preset)
	require.NoError(t, err)

	s := study.New(study.Source{}, data.NewSnapshot("made up", []data.Location{{Code: "N", Cases: series}}), settings)
	s.Date = date
	forecast, err := s.Explain(t.Context(), false)
	require.NoError(t, err)
	return Scene{Study: s, Forecast: forecast, Width: 80, Height: 24}
}

func TestWhySaysThatACorrectionIsNotTheWeekItStartsFrom(t *testing.T) {
	const warning = "The last week is below 0"

	series := yearlySeries(20, 26, data.Count)
	page := Why(sceneOfSeries(t, "seasonal", series, series.Last()), 1)
	require.NotContains(t, page.Words(), warning)

	series.Totals[19] = series.Totals[18] - 40
	page = Why(sceneOfSeries(t, "seasonal", series, series.Last()), 1)
	require.Contains(t, page.Words(), warning)
}

func TestTheBarsOfATrueForecastMultiplyUpToItsMedian(t *testing.T) {
	for name, series := range map[string]data.Series{
		"counts":          yearlySeries(330, 26, data.Count),
		"a rate":          yearlySeries(330, 26, data.OtherRate),
		"with blend":      yearlySeries(20, 26, data.Count),
		"daily, mid-week": seriesOf(1, func(d float64) float64 { return d * d }).Until(dayZero + 66),
	} {
		s := sceneOfSeries(t, "seasonal", series, series.Last())
		drivers := s.Forecast.Detail.Drivers[data.Cases]

		for week, quantiles := range s.Forecast.Detail.Outlooks[data.Cases].Weekly {
			page := Why(s, week+1)
			bars := page.Plots()[0].Layers

			count := drivers.LastWeek + drivers.One
			for _, bar := range bars[:len(bars)-1] {
				count *= math.Exp(bar.X[0])
			}
			require.InDelta(t, quantiles[model.Median], count-drivers.One, 1e-4, name)
		}
	}
}

func TestTheCurvesUnderSeasonalAreBlendsOrNone(t *testing.T) {
	long := yearlySeries(330, 26, data.Count)
	page := ICC(sceneOfSeries(t, "seasonal", long, long.Last()), MembersPage)
	require.Equal(t, "This forecast is a regression's, and has no curves. The page why says what moved it.", page.Words())

	s := sceneOfSeries(t, "seasonal", long, dayZero+7*20)
	s.Forecast.Settings.Fit.Members = 7 // it has no effect on this model
	page = ICC(s, MembersPage)
	require.Contains(t, page.Words(), "These curves are the preset blend's, which has 50% of this forecast.")
	require.Len(t, page.Table.Rows, 3, "one for each window")
}

func TestSmallChangesArePercentagesAndLargeOnesFactors(t *testing.T) {
	for factor, want := range map[float64]string{
		1.0001: "0%", 0.9999: "0%", 1.001: "+0.1%", 1.9: "+90%", 2: "×2", 1122: "×1,122", 0.4: "÷2.5", 0.001: "÷1,000",
	} {
		require.Equal(t, want, changeText(factor))
	}
}

func TestBarsThatCancelAreEquallyLong(t *testing.T) {
	plot := rowsOfFactors("", []barRow{{factor: 150}, {factor: 1.0 / 150}})
	require.InDelta(t, -plot.Layers[0].X[0], plot.Layers[1].X[0], 1e-12)

	var labels []string
	for _, tick := range plot.X.Ticks(5) {
		labels = append(labels, tick.Label)
	}
	require.Equal(t, []string{"÷100", "÷10", "0%", "×10", "×100"}, labels)
}

func TestWhyNamesTheWeekThatSkipLastStartsFrom(t *testing.T) {
	s := withDrivers(t)
	s.Forecast.Detail.Skipped = 7
	page := Why(s, 1)
	require.Contains(t, page.Words(), "From 166 in the week to "+(s.Forecast.Detail.Date-7).Format("Jan 2")+" to a median")
}

func TestOnePlaceAloneHasNothingInCommon(t *testing.T) {
	series := yearlySeries(330, 26, data.Count)
	s := sceneOfSeries(t, "seasonal", series, series.Last())
	s.Width, s.Height = 140, 40

	weights := Weights(s).Table.Rows
	require.NotContains(t, fmt.Sprint(Why(s, 1).Table.Rows, weights), "common")
	require.Equal(t, 1, strings.Count(fmt.Sprint(weights), "level"))
}

func TestALimitIsNotPartOfTheUsualDrift(t *testing.T) {
	reports := data.Observations{Unit: data.Percent}
	for week, percent := range []float64{10, 15, 20, 30, 45, 70, 100} {
		reports.Add(data.Observation{Date: dayZero + data.Date(7*week), Value: percent})
	}
	s := sceneOfSeries(t, "seasonal", reports.Series(), dayZero+7*6)
	s.Width, s.Height = 140, 40

	// Rules of thumb have no drift.
	page := Why(s, 4)
	require.Contains(t, fmt.Sprint(page.Plots()[0].Y.Names), "rounding and limits")
	require.NotContains(t, fmt.Sprint(page.Table.Rows), "drift")
}
