package figure

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/icc"
)

func TestCurveLineEndsJustUnderZero(t *testing.T) {
	// I(C) = (C/2 + 150·ln(1 − C/600))·(1 − C/600), which crosses 0 between 470 and 480.
	line := CurveLine("", Blue, icc.Curve{Beta: 0.5, Gamma: 0.25, N: 600}, 0, 600)
	requireNear(t, []float64{300, 75 * (1 - math.Ln2)}, line.X[30], line.Y[30])
	requireNear(t, []float64{(240 + 150*math.Log(0.2)) * 0.2, nan, nan}, line.Y[48:51]...)
}

func TestPlanePointsLieAtTheTotalBeforeTheirDay(t *testing.T) {
	reports := &model.Reports{History: 100, Counts: []float64{9, -5, 33}, Smoothed: []float64{10, 20, 30}}
	reported, smoothed := PlanePoints(reports, 2)
	requirePoints(t, reported, []float64{110, 130}, []float64{0, 33})
	requirePoints(t, smoothed, []float64{110, 130}, []float64{20, 30})
}

// member returns a fit from 100 to 200 cases, which forecasts the same count for each of 28 days.
func member(window int, beta, gamma, n, daily float64) model.Member {
	return model.Member{
		Window:  window,
		Curve:   icc.Curve{Beta: beta, Gamma: gamma, N: n},
		Problem: icc.Problem{Before: []float64{100}, MinN: 200},
		Path:    slices.Repeat([]float64{daily}, 28),
	}
}

func TestICCShowsEachWindow(t *testing.T) {
	s := withForecast(dailyScene(t))
	s.Forecast.Settings.Fit.Members = 3
	s.Forecast.Detail.Reports[data.Cases] = model.Reports{Counts: []float64{1, 2}, Smoothed: []float64{1, 2}}
	s.Forecast.Detail.Members = []model.Member{
		member(3, 0.9, 0.3, 5000, 10), member(3, 0.2, 0.1, 9000, 20), member(3, 0.4, 0.25, 1000, 20),
		member(5, 0.6, 0.5, 2000, 20), member(5, 0.6, 0.5, 2000, 30), member(5, 0.6, 0.5, 2000, 90),
	}

	page := ICC(s, "outbreak")
	require.Equal(t, []string{"medians", "β", "γ", "R0", "N", "drawn"}, page.Table.Header)
	require.Equal(t, [][]string{
		{"3 days", "0.400", "0.250", "2.00", "5k", "3 of 3"},
		{"5 days", "0.600", "0.500", "1.20", "2k", "3 of 3"},
	}, page.Table.Rows)

	// The first curve runs from its window's start to 200 + 28 × 10, and breaks before the next.
	plot := page.Plots()[0]
	curves := layerNamed(t, plot, "3 days")
	requireNear(t, []float64{100, 480, nan, 100}, curves.X[0], curves.X[60], curves.X[61], curves.X[62])

	// The median member forecasts 20 a day, and reaches 200 + 14 × 20 in two weeks.
	requireRange(t, plot.X, 0, 480)
	requireRange(t, plot.Y, 0, 20*1.3*1.05)
	require.Len(t, plot.Layers, 4, "two windows, the smoothed counts and the reported ones")
}

func TestEpiGroRecoversALogisticOutbreak(t *testing.T) {
	// Logistic growth at 0.2 a day to 10,000 has a peak of 0.2 × 10,000 / 4 = 500 a day.
	s := dailyScene(t)
	s.Location.Cases = seriesOf(1, func(d float64) float64 { return 10_000 / (1 + math.Exp(-0.2*(d-45))) })

	page := EpiGro(s, []Span{{From: dayZero + 10, Until: dayZero + 50}, {From: dayZero + 20, Until: dayZero + 70}})
	require.Regexp(t, `^Parabola: final size 10k, peak (499|500) a day\.`, page.Words())
	require.Equal(t, "Jan 13–Feb 22", page.Table.Rows[0][0])
	require.Equal(t, "Jan 23–Mar 14", page.Table.Rows[1][0])
	require.Equal(t, Blue, layerNamed(t, page.Plots()[0], "Jan 23–Mar 14").Ink, "the current span")

	fit, err := model.FitEpiGro(s.Location, dayZero+20, dayZero+70)
	require.NoError(t, err)
	low, high := fit.RangeOfN()
	_, peak := fit.Peak()
	want := map[string]string{
		"β": Digits(fit.Beta, 2), "γ": Digits(fit.Gamma, 2), "R0": Number(fit.Beta / fit.Gamma), "N": Rough(fit.N),
		"plausible N": Rough(low) + "–" + Rough(high), "final size": Rough(fit.FinalSize()), "peak/day": Rough(peak),
	}
	for column, name := range page.Table.Header[1:] {
		require.Equal(t, want[name], page.Table.Rows[1][column+1], name)
	}
}

func TestSpanString(t *testing.T) {
	require.Equal(t, "..2021-01-03", Span{Until: dayZero}.String())
	require.Equal(t, "2021-01-03..2021-01-04", Span{From: dayZero, Until: dayZero + 1}.String())
}
