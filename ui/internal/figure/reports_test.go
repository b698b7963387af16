package figure

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// steadyPlace reports a value every few days from day 0 to day 70, except on the days that have a reason.
// A partial report holds half of it.
func steadyPlace(unit data.Unit, spacing int, value float64, reasons map[int]data.Reason) data.Location {
	observations := data.Observations{Unit: unit}
	for day := 0; day <= 70; day += spacing {
		o := data.Observation{Date: dayZero + data.Date(day), Reason: reasons[day]}
		switch o.Reason {
		case 0:
			o.Value = value
		case data.Partial:
			o.Value = value / 2
		}
		observations.Add(o)
	}
	return data.Location{Code: "N", Name: "North", Cases: observations.Series()}
}

// explained returns a scene of one place with its forecast of a day.
func explained(t *testing.T, l data.Location, day data.Date, keysAndValues ...string) Scene {
	t.Helper()
	settings, err := model.Preset("fast")
	require.NoError(t, err)

	s := study.New(study.Source{}, data.NewSnapshot("made up", []data.Location{l}), changed(t, settings, keysAndValues...))
	s.Date = dayZero + day
	forecast, err := s.Explain(t.Context(), false)
	require.NoError(t, err)

	return Scene{Study: s, Forecast: forecast, Width: 80, Height: 24}
}

func TestGapsAreNeitherZerosNorReports(t *testing.T) {
	l := steadyPlace(data.Count, 1, 10, map[int]data.Reason{11: data.Unreported, 12: data.Hidden, 15: data.Partial})
	schedule := model.Schedule{Date: dayZero + 70, Ends: [...]data.Date{dayZero + 6, 0, 0, 0}}
	on := func(scale string, from, to data.Date) *Plot {
		return &Plot{Layers: ReportedPoints(&l, data.Cases, scale, dayZero+from, dayZero+to, schedule)}
	}

	daily := on("daily", 10, 15)
	requirePoints(t, layerNamed(t, daily, "reported"), days(10, 13, 14), []float64{10, 10, 10})
	requirePoints(t, layerNamed(t, daily, "gap"), days(11, 12), []float64{nan, nan})
	requirePoints(t, layerNamed(t, daily, "partial"), days(15), []float64{5})

	weekly := on("weekly", 10, 27)
	requirePoints(t, layerNamed(t, weekly, "reported"), days(27), []float64{70})
	requirePoints(t, layerNamed(t, weekly, "gap"), days(13), []float64{nan})
	requirePoints(t, layerNamed(t, weekly, "partial"), days(20), []float64{65})

	line := reportedLine(pointsOf(&l, data.Cases, "daily", dayZero+10, dayZero+13, 0))
	requireNear(t, []float64{10, nan, nan, 10}, line.Y...)
}

func TestGapsAreListed(t *testing.T) {
	s := explained(t, steadyPlace(data.Count, 7, 700, map[int]data.Reason{56: data.Unreported}), 42)
	page := Forecast(s, ForecastOptions{Scale: "weekly", Show: "date"})

	var reported []string
	for _, row := range page.Table.Rows {
		reported = append(reported, row[3])
	}
	require.Equal(t, []string{"700", "gap", "700", "700"}, reported)

	var text strings.Builder
	require.NoError(t, page.WriteCSV(&text))
	require.Contains(t, text.String(), ",gap,2021-02-28,,\n")
}

func TestEstimatesForGapsAreNoReportsInThePlane(t *testing.T) {
	s := explained(t, steadyPlace(data.Count, 1, 10, map[int]data.Reason{30: data.Unreported}), 42, "skip_last", "2")

	// Day 30 follows 30 days of 10 cases. EpiGro takes the middle of a day.
	icc := ICC(s, "outbreak")
	requirePoints(t, layerNamed(t, icc.Plots()[0], "gap, estimated"), []float64{300}, []float64{10})
	require.Len(t, layerNamed(t, icc.Plots()[0], "reported").X, 39)

	epiGro := EpiGro(s, []Span{{From: dayZero + 31, Until: dayZero + 42}})
	requirePoints(t, layerNamed(t, epiGro.Plots()[0], "gap, estimated"), []float64{305}, []float64{10})
}

func TestASmallShareKeepsItsUnit(t *testing.T) {
	const share = 0.0002
	s := explained(t, steadyPlace(data.Share, 7, share, nil), 42)

	for _, scale := range Scales {
		page := Forecast(s, ForecastOptions{Scale: scale, Show: "date"})
		plot := page.Plots()[0]

		require.Contains(t, plot.Y.Label, "share")
		require.Less(t, plot.Y.Max, 5*share, scale)
		require.Equal(t, "0.000200", page.Table.Rows[0][3], scale)
		require.Regexp(t, `^0\.000\d{3}`, page.Table.Rows[0][1], scale)
		require.Equal(t, scale == "cumulative", strings.Contains(page.Words(), "no running total"))
		for _, y := range layerNamed(t, plot, "reported").Y {
			require.InEpsilon(t, share, y, 1e-9, scale)
		}
	}

	planes := map[string]Page{"reported": ICC(s, "outbreak"), "other days": EpiGro(s, []Span{{Until: s.Date}})}
	for name, page := range planes {
		plot := page.Plots()[0]
		points := layerNamed(t, plot, name)

		require.Equal(t, "share × days", plot.X.Label)
		require.Contains(t, page.Words(), "area under its curve")
		require.InEpsilon(t, share, points.Y[10], 1e-6, name)
		require.InEpsilon(t, share, points.X[11]-points.X[10], 1e-6, name)
		require.Less(t, plot.Y.Max, 5*share, name)
	}
}

func TestScoresOfASmallShareFillTheirAxis(t *testing.T) {
	l := steadyPlace(data.Share, 7, 0.0002, nil)
	for i := range l.Cases.Totals {
		l.Cases.Totals[i] += 1e-6 * float64(i)
	}
	s := explained(t, l, 42)

	var err error
	s.Backtest, err = s.Study.Backtest(t.Context(), nil)
	require.NoError(t, err)

	// The baseline misses by 1e-6 for each week ahead.
	page := Scores(s, ScoresOptions{Score: "mae", Horizon: 1})
	require.Equal(t, "0.00000100", page.Table.Rows[1][2])
	require.Equal(t, "absolute error, as a share", page.Plots()[0].Y.Label)
	require.Less(t, page.Plots()[0].Y.Max, 1e-4)
}

func TestARivalsRateIsNotDividedByTheDays(t *testing.T) {
	weeks := fan{days: days(6), quantiles: []model.Quantiles{certain(14)}}
	requireNear(t, []float64{14}, weeks.perDay(data.Percent).level(model.Median)...)
	requireNear(t, []float64{2}, weeks.perDay(data.Count).level(model.Median)...)
}

func TestAnOddEndStandsBesideTheForecastUntilItIsSkipped(t *testing.T) {
	l := steadyPlace(data.Count, 1, 900, nil)
	l.Cases.Totals[70] -= 860
	words := func(day data.Date, keysAndValues ...string) string {
		page := Forecast(explained(t, l, day, keysAndValues...), ForecastOptions{Scale: "daily", Show: "date"})
		return page.Words()
	}

	require.Regexp(t, `! Mar 14, low in cases: 40 .*skip_last=1`, words(70))
	require.NotContains(t, words(69), "skip_last")

	skipped := words(70, "skip_last", "1")
	require.NotContains(t, skipped, "low in cases")
	require.Contains(t, skipped, "no report after Mar 13 is read")
}
