package figure

import (
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

func TestDeathsShowTheChosenDelay(t *testing.T) {
	s := withForecast(dailyScene(t))
	detail := s.Forecast.Detail
	detail.Members = []model.Member{{}}
	detail.Delay = &model.Delay{Days: 8, Ratio: 0.02, Window: 10, Tried: []model.Regression{
		{Days: 7, MSE: 25, Cases: []float64{1}, Deaths: []float64{1}},
		{Days: 8, MSE: 4, Cases: []float64{100, 300}, Deaths: []float64{3, 5}},
	}}

	page := Deaths(s, "here")
	points, byDelay := page.Plots()[0], page.Plots()[1]
	requirePoints(t, layerNamed(t, points, "days"), []float64{100, 300}, []float64{3, 5})
	fit := layerNamed(t, points, "fit")
	requireNear(t, []float64{0, 0, 300, 6}, fit.X[0], fit.Y[0], fit.X[60], fit.Y[60])
	requirePoints(t, layerNamed(t, byDelay, "error"), []float64{7, 8}, []float64{5, 2})
	requirePoints(t, layerNamed(t, byDelay, "chosen τ"), []float64{8}, []float64{2})
	require.Equal(t, "τ = 8 days, ratio 2%.", page.Words())

	detail.Delay.Fallback = "few deaths"
	s.Forecast.Pinned = &model.Detail{
		Delay: &model.Delay{Days: 3, Ratio: 0.05, Tried: []model.Regression{{Days: 3, MSE: 9}}},
	}
	page = Deaths(s, "here")
	requirePoints(t, layerNamed(t, page.Plots()[1], "A"), []float64{3}, []float64{3})
	require.Equal(t, "τ = 8 days, ratio 2% (A: 3 days, 5%), assumed: few deaths.", page.Words())

	detail.KernelRatio = 0.03
	s.Forecast.Settings.Deaths.Model = "kernel"
	page = Deaths(s, "here")
	require.Contains(t, page.Words(), "a spread of delays instead, at a ratio of 3%.")
}

func TestDeathsOfAllLocations(t *testing.T) {
	s := withForecast(dailyScene(t))
	all := s.Snapshot().All()
	cases, deaths := []float64{49, 50, 600}, []float64{1, 2, 12}
	s.Forecast.Fatalities = []model.Fatality{
		{Location: all[0], Regression: model.Regression{Days: 9, Ratio: 0.11, Cases: cases, Deaths: deaths}},
		{Location: all[1], Regression: model.Regression{Days: 2, Ratio: 0.01}},
		{Location: all[2], Regression: model.Regression{Days: 5, Ratio: 0.035}},
	}

	page := Deaths(s, "all")
	require.Equal(t, "3 locations: median ratio 3.5%, median τ 5 days.", page.Words())
	requirePoints(t, layerNamed(t, page.Plots()[0], "North"), []float64{600, 50, nan}, []float64{12, 2, nan})

	// Ten bins of 1%, from 1% to 11%.
	bars := layerNamed(t, page.Plots()[1], "locations")
	require.Equal(t, []float64{1, 0, 1, 0, 0, 0, 0, 0, 0, 1}, bars.Y)
	requireNear(t, []float64{0.015, 0.105}, bars.X[0], bars.X[9])
	requireRange(t, page.Plots()[1].X, 0.01, 0.11)
}

func TestDeathsSayWhatTheSeasonalModelDoes(t *testing.T) {
	s := withForecast(dailyScene(t))
	detail := s.Forecast.Detail
	require.Equal(t, "No delay here: too few deaths.", Deaths(s, "here").Notes[0].Text)

	drivers := &model.Drivers{}
	detail.Drivers[data.Deaths] = drivers
	require.Equal(t, "The seasonal model fits no delay: deaths follow their own weeks.", Deaths(s, "here").Notes[0].Text)

	drivers.Weights = []model.Weight{{Cause: model.CasesLead}}
	require.Contains(t, Deaths(s, "here").Notes[0].Text, "their own weeks and the growth of cases.")

	detail.Delay = &model.Delay{Days: 8, Ratio: 0.02}
	for share, want := range map[float64]string{0: "does not use it", 0.5: "is 50% blend", 1: "is all blend's"} {
		drivers.BlendShare = share
		require.Contains(t, Deaths(s, "here").Notes[0].Text, want)
	}
}
