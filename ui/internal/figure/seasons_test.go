package figure

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/model"
)

func weekDay(week int) data.Date { return dayZero + data.Date(7*week) }

func TestWavesLieOverOneAnother(t *testing.T) {
	// The lows are in weeks 52, 104 and 156, and the data goes on after the forecast.
	s := sceneOfSeries(t, "fast", yearlySeries(300, 26, data.Count), weekDay(182))
	page := Seasons(s, SeasonsPage)
	require.Equal(t, "4 waves. x restarts at the low point before each.", page.Words())

	plot := page.Plots()[0]
	require.Equal(t, "weekly cases", plot.Y.Label)
	layerNamed(t, plot, "2 earlier")

	// A year has 52 × (10 + 1000 × 3/8) = 20,020 cases, and its peak lies half way after the low week's middle.
	before := layerNamed(t, plot, "from Dec 2022")
	require.Len(t, before.X, 52)
	require.InDelta(t, 10_015, before.X[26], 1)
	require.InDelta(t, 1010, before.Y[26], 1e-6)

	now := layerNamed(t, plot, "this, from Dec 2023")
	near.Slices(t, before.Y[:27], now.Y, 1e-6)
	end := layerNamed(t, plot, "last week")
	require.InDelta(t, 10_015, end.X[0], 10)
	require.Greater(t, plot.Y.Max, 1010.0)
}

func TestSeasonsStartWhenThePlaceIsLowest(t *testing.T) {
	for _, c := range []struct {
		peakWeek    int
		month, name string
	}{
		{2, "July", "this, 2023–24"},  // peaks in mid-January
		{28, "January", "this, 2024"}, // in mid-July
	} {
		s := sceneOfSeries(t, "fast", yearlySeries(170, c.peakWeek, data.OtherRate), weekDay(169))
		page := Seasons(s, WeeksPage)
		require.Contains(t, page.Words(), "Seasons start on "+c.month+" 1")

		plot := page.Plots()[0]
		layerNamed(t, plot, c.name)

		// Either peak is that of the 28th or 29th week after the start, in the rate's own unit.
		before := plot.Layers[1]
		peak := slices.Index(before.Y, slices.Max(before.Y))
		require.InDelta(t, 1010, before.Y[peak], 0.01)
		require.InDelta(t, 28.5, before.X[peak], 0.5)
	}
}

func TestAYearOrLessGoesByTheWeekOfTheWave(t *testing.T) {
	page := Seasons(sceneOfSeries(t, "fast", yearlySeries(4, 26, data.Count), weekDay(3)), WeeksPage)
	require.Equal(t, "week of the wave", page.Plots()[0].X.Label)
	requireNear(t, []float64{1, 2, 3}, layerNamed(t, page.Plots()[0], "this, from Jan 2021").X...)
}

// weeklyReports has a report for each week from dayZero on. A negative one is a gap.
func weeklyReports(values ...float64) data.Series {
	var reports data.Observations
	for week, value := range values {
		if value < 0 {
			reports.Add(data.Observation{Date: weekDay(week), Reason: data.Unreported})
		} else {
			reports.Add(data.Observation{Date: weekDay(week), Value: value})
		}
	}
	return reports.Series()
}

func TestAGapBreaksAWavesLine(t *testing.T) {
	page := Seasons(sceneOfSeries(t, "fast", weeklyReports(7, 70, -1, 210, 280), weekDay(4)), WeeksPage)
	plot := page.Plots()[0]
	requirePoints(t, layerNamed(t, plot, "this, from Jan 2021"), []float64{1, nan, 3, 4}, []float64{70, nan, 210, 280})
	requirePoints(t, layerNamed(t, plot, "gap, estimated"), []float64{2}, []float64{140})
}

func TestOnlyReportsAreCalledReported(t *testing.T) {
	s := sceneOfSeries(t, "fast", weeklyReports(7, 70, 140, 350, 280), weekDay(4))
	page := ICC(s, "outbreak")
	requireNear(t, []float64{10, 20, 50, 40}, layerNamed(t, page.Plots()[0], "reported, per day").Y...)

	// Of the last ten days, the first three are no whole report.
	reported, _ := PlanePoints(&s.Forecast.Detail.Reports[data.Cases], 10)
	requireNear(t, []float64{40}, WithoutGaps(reported, s.Forecast.Detail)[0].Y...)

	rates := yearlySeries(5, 26, data.OtherRate)
	page = ICC(sceneOfSeries(t, "fast", rates, weekDay(4)), "outbreak")
	near.Slices(t, rates.Totals[1:], slices.Compact(layerNamed(t, page.Plots()[0], "reported").Y), 1e-4)
}

func TestThePlaneOfSeveralYearsStartsAtTheWave(t *testing.T) {
	s := sceneOfSeries(t, "fast", yearlySeries(300, 26, data.Count), weekDay(190))
	whole, recent := ICC(s, "outbreak"), ICC(s, MembersPage)
	require.NotEqual(t, recent.Title, whole.Title, "the explorer would cut one to the other's axes")

	plot := whole.Plots()[0]
	require.Equal(t, "cases since 2023-12-25", plot.X.Label)
	reported := layerNamed(t, plot, "reported, per day")
	require.Len(t, reported.X, 35)
	require.Less(t, reported.X[0], 10.0)
	require.Less(t, plot.X.Max, 20_020.0)
	require.Greater(t, plot.Y.Max, 1010.0/7)

	// The curves move with the points.
	require.InEpsilon(t, reported.X[34], layerNamed(t, plot, "7 days").X[0], 0.05)
	require.Contains(t, whole.Words(), "N includes the 60.1k before this wave.")

	epiGro := EpiGro(s, []Span{{Until: weekDay(140)}})
	require.Equal(t, "Dec 26 '22–Sep 10 '23", epiGro.Table.Rows[0][0])
	require.Len(t, layerNamed(t, epiGro.Plots()[0], "other days").X, 52*7)
}

func TestTheBuiltInPriorIsSaidToBeCOVIDs(t *testing.T) {
	const warning = "The built-in prior is COVID-19's"

	s := sceneOfSeries(t, "fast", yearlySeries(20, 26, data.Count), weekDay(19))
	page := ICC(s, MembersPage)
	require.Contains(t, page.Words(), warning)

	s.Snapshot().Name = "covid-admissions.csv"
	page = ICC(s, MembersPage)
	require.NotContains(t, page.Words(), warning)

	s.Snapshot().Name = "dengue.csv"
	require.False(t, IsForeignPrior(changed(t, s.Settings, "prior_beta", "0.05"), s.Snapshot()))
}

func TestTheForecastViewNamesThePriorOnlyWhereCurvesHaveAShare(t *testing.T) {
	const warning = "The built-in prior is COVID-19's"

	for _, c := range []struct {
		preset string
		weeks  int
		warns  bool
	}{
		{"fast", 20, true},
		{"seasonal", 20, true},
		{"seasonal", 330, false}, // the regression has its 300 rows
	} {
		s := sceneOfSeries(t, c.preset, yearlySeries(c.weeks, 26, data.Count), weekDay(c.weeks-1))
		page := Forecast(s, ForecastOptions{Scale: weeklyScale})
		require.Equal(t, c.warns, strings.Contains(page.Words(), warning), c)
	}
}

func TestThePriorsDiseaseGivesWayOnASmallPageWithOtherNotes(t *testing.T) {
	s := sceneOfSeries(t, "fast", yearlySeries(20, 26, data.Count), weekDay(19))
	s.Forecast.EndWarnings = []data.Oddity{{Text: "one"}, {Text: "two"}}

	for size, warns := range map[[2]int]bool{{80, 24}: false, {140, 40}: true} {
		s.Width, s.Height = size[0], size[1]
		page := Forecast(s, ForecastOptions{Scale: weeklyScale})
		require.Equal(t, warns, strings.Contains(page.Words(), "COVID-19's"), size)
	}
}

func TestPriorSources(t *testing.T) {
	e := &model.PriorEstimate{Points: []model.PriorPoint{{}, {Unused: "left out"}}}
	require.Equal(t, "1 location", PriorSources(e))

	e.ByWave = true
	require.Equal(t, "1 of 2 waves", PriorSources(e))
}
