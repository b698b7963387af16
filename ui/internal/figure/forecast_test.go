package figure

import (
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

func forecastPlot(s Scene, scale string) *Plot {
	page := Forecast(s, ForecastOptions{Scale: scale})
	return page.Plots()[0]
}

func TestBandsAreTheLevelsThatTheyName(t *testing.T) {
	for scale, want := range map[string]struct{ x, low95, low50, median, high50, high95 []float64 }{
		"daily": {
			x:     days(29, 30),
			low95: []float64{26, 27}, low50: []float64{251, 252}, median: []float64{501, 502},
			high50: []float64{751, 752}, high95: []float64{976, 977},
		},
		"weekly": {
			x:     days(34, 41, 48, 55),
			low95: []float64{25, 625, 10, 721}, low50: []float64{250, 850, 100, 946},
			median: []float64{500, 1100, 200, 1196},
			high50: []float64{750, 1350, 300, 1446}, high95: []float64{975, 1575, 390, 1671},
		},
		"cumulative": { // starts from the total on the forecast date
			x:     days(28, 29, 30),
			low95: []float64{784, 825, 925}, low50: []float64{784, 1050, 1150}, median: []float64{784, 1300, 1400},
			high50: []float64{784, 1550, 1650}, high95: []float64{784, 1775, 1875},
		},
	} {
		t.Run(scale, func(t *testing.T) {
			plot := forecastPlot(withForecast(dailyScene(t)), scale)

			outer := layerNamed(t, plot, "95%")
			require.Equal(t, OuterBand, outer.Kind)
			require.Equal(t, want.low95, outer.Low)
			requirePoints(t, outer, want.x, want.high95)

			inner := layerNamed(t, plot, "50%")
			require.Equal(t, InnerBand, inner.Kind)
			require.Equal(t, want.low50, inner.Low)
			requirePoints(t, inner, want.x, want.high50)

			requirePoints(t, layerNamed(t, plot, "median"), want.x, want.median)
			require.Equal(t, days(28), plot.Layers[0].X, "the rule at the forecast date")
			requireRange(t, plot.X, days(0)[0], days(56)[0])
		})
	}
}

func TestDailyFan(t *testing.T) {
	plot := &Plot{Layers: DailyFan(withForecast(dailyScene(t)).Forecast.Detail, data.Cases)}
	requirePoints(t, layerNamed(t, plot, "median"), days(29, 30), []float64{501, 502})
}

func TestWeekTableSaysWhichReportsFellOutside(t *testing.T) {
	s := withForecast(dailyScene(t))

	// Reports are 14d − 49 and d² on days 34, 41, 48 and 55. The last lies on a bound, which is inside.
	weekly := Forecast(s, ForecastOptions{Scale: "weekly"})
	require.Equal(t, "North · weekly cases · forecast of Sun 2021-01-31", weekly.Title)
	require.Equal(t, []string{"week to", "median", "95% interval", "reported", ""}, weekly.Table.Header)
	require.Equal(t, [][]string{
		{"Feb 6", "500", "25 to 975", "427", ""},
		{"Feb 13", "1,100", "625 to 1,575", "525", "below"},
		{"Feb 20", "200", "10 to 390", "623", "above"},
		{"Feb 27", "1,196", "721 to 1,671", "721", ""},
	}, weekly.Table.Rows)

	totals := Forecast(s, ForecastOptions{Scale: "cumulative"}).Table
	require.Equal(t, "total by", totals.Header[0])
	require.Equal(t, [][]string{
		{"Feb 6", "1,500", "1,025 to 1,975", "1,156", ""},
		{"Feb 13", "2,500", "2,025 to 2,975", "1,681", "below"},
		{"Feb 20", "3,500", "3,025 to 3,975", "2,304", "below"},
		{"Feb 27", "2,550", "2,075 to 3,025", "3,025", ""},
	}, totals.Rows)
}

func TestWeekTableOfTheFutureOnANarrowPage(t *testing.T) {
	s := withForecast(dailyScene(t))
	s.Width = 60
	s.Forecast.Detail.Forecast = forecastOn(s.Location, 70, 123_000)

	table := Forecast(s, ForecastOptions{Scale: "weekly"}).Table
	require.Equal(t, []string{"week to", "median", "95% interval"}, table.Header)
	require.Equal(t, []string{"Mar 27", "124k", "124k to 125k"}, table.Rows[1][:3])
}

func TestReportedPoints(t *testing.T) {
	for _, c := range []struct {
		scale                          string
		spacing                        int
		from, to, firstEnd             data.Date
		knownX, knownY, laterX, laterY []float64
	}{
		{"daily", 1, 27, 29, 34, days(27, 28), []float64{53, 55}, days(29), []float64{57}},
		{"daily", 1, 0, 1, 34, days(1), []float64{1}, nil, nil},
		{"cumulative", 1, 27, 29, 34, days(27, 28), []float64{729, 784}, days(29), []float64{841}},
		{"weekly", 1, 20, 40, 34, days(20, 27), []float64{231, 329}, days(34), []float64{427}},
		{"weekly", 1, 0, 13, 34, days(13), []float64{133}, nil, nil}, // day 6 has no whole week behind it
		{"weekly", 7, 28, 35, 35, days(28), []float64{343}, days(35), []float64{441}},
		{"daily", 7, 28, 35, 35, days(28), []float64{343.0 / 7}, days(35), []float64{441.0 / 7}},
	} {
		schedule := model.Schedule{Date: dayZero + 28}
		schedule.Ends[0] = dayZero + c.firstEnd
		north := sceneEvery(t, c.spacing).Location

		plot := &Plot{Layers: ReportedPoints(north, data.Cases, c.scale, dayZero+c.from, dayZero+c.to, schedule)}
		known, later := layerNamed(t, plot, "reported"), layerNamed(t, plot, "later")
		require.Equal(t, [][]float64{c.knownX, c.knownY}, [][]float64{known.X, known.Y}, "%+v", c)
		require.Equal(t, [][]float64{c.laterX, c.laterY}, [][]float64{later.X, later.Y}, "%+v", c)
	}
}

func TestACorrectionIsDrawnAtZero(t *testing.T) {
	l := &data.Location{Cases: seriesOf(1, func(d float64) float64 { return 100 - d })}
	points := ReportedPoints(l, data.Cases, "daily", dayZero+1, dayZero+1, model.Schedule{Date: dayZero + 1})
	require.Equal(t, []float64{0}, points[0].Y)
}

func TestPinnedForecastIsTheOutlineNamedA(t *testing.T) {
	s := withForecast(dailyScene(t))
	s.Pinned = new(s.Settings)
	s.Forecast.Pinned = &model.Detail{Forecast: forecastOn(s.Location, 28, 10)}

	plot := forecastPlot(s, "daily")
	require.Equal(t, []float64{501, 502}, layerNamed(t, plot, "B").Y)
	require.Equal(t, []float64{511, 512}, layerNamed(t, plot, "A").Y)

	edges := layersNamed(plot, "its 95%")
	require.Equal(t, []float64{36, 37}, edges[0].Y)
	require.Equal(t, []float64{986, 987}, edges[1].Y)

	for _, edge := range edges {
		require.NotContains(t, []Ink{layerNamed(t, plot, "A").Ink, layerNamed(t, plot, "B").Ink}, edge.Ink)
	}
}

// compareWithTeam adds someone's weekly cases for North from day 28. Their second week has a median only.
func compareWithTeam(s Scene) {
	first := data.Prediction{
		Location: "N", Target: data.IncidentCases, Horizon: 1, End: dayZero + 34,
		Levels: []float64{0.025, 0.25, 0.5, 0.75, 0.975}, Values: []float64{70, 140, 210, 280, 350},
	}
	second := data.Prediction{
		Location: "N", Target: data.IncidentCases, Horizon: 2, End: dayZero + 41,
		Levels: []float64{0.5}, Values: []float64{700},
	}
	s.Compare([]hub.Model{{Name: "team", Predictions: []data.Prediction{first, second}}})
}

func TestOtherPeoplesForecast(t *testing.T) {
	s := withForecast(dailyScene(t))
	s.Snapshot().Simulated = true // so that nothing is said of the prior's disease
	compareWithTeam(s)

	weekly := forecastPlot(s, "weekly")
	requirePoints(t, layerNamed(t, weekly, "team"), days(34, 41), []float64{210, 700})
	require.Equal(t, []float64{70, 700}, layersNamed(weekly, "its 95%")[0].Y)
	require.Equal(t, []float64{350, 700}, layersNamed(weekly, "its 95%")[1].Y)

	// A seventh of each week, on its middle day.
	requirePoints(t, layerNamed(t, forecastPlot(s, "daily"), "team"), days(31, 38), []float64{30, 100})

	page := Forecast(s, ForecastOptions{Scale: "cumulative"})
	require.Equal(t, "team has no cumulative cases for this place and date.", page.Words())
}

func TestForecastSaysWhatIsAmiss(t *testing.T) {
	words := func(s Scene) string {
		page := Forecast(s, ForecastOptions{Scale: "weekly"})
		return page.Words()
	}
	require.Equal(t, "Working…", words(dailyScene(t)))

	s := withForecast(dailyScene(t))
	s.Snapshot().Simulated = true // so that nothing is said of the prior's disease
	s.Forecast.Settings.PriorUntil = s.Date
	require.Empty(t, words(s))

	s.Forecast.Settings.PriorUntil++
	s.Measure = data.Deaths
	require.Equal(t, "No forecast: too few deaths. ! Prior from later data, up to 2021-02-01", words(s))
}

func TestFitFanFollowsTheOuterBandOnlySoFar(t *testing.T) {
	// The median reaches 100, so the axis reaches 105, and at most 1.4 × 105 = 147.
	for top, want := range map[float64]float64{90: 105, 120: 120, 1000: 147} {
		plot := &Plot{Layers: []Layer{
			{X: []float64{1}, Y: []float64{100}},
			{Kind: OuterBand, Loose: true, X: []float64{1}, Y: []float64{top}},
		}}
		requireRange(t, FitFan(plot).Y, 0, want)
	}
}

func TestFansOfAllDates(t *testing.T) {
	s := withBacktest(dailyScene(t))
	s.Backtest.Own = study.ByLocation{
		s.Location: {new(forecastOn(s.Location, 28, 0)), new(forecastOn(s.Location, 35, 1))},
	}
	s.Backtest.Pinned = study.ByLocation{s.Location: {new(forecastOn(s.Location, 28, 5))}}
	compareWithTeam(s)
	s.Backtest.Dates = []data.Date{dayZero + 28, dayZero + 35}
	s.Incident = false // the target that the backtest has scores of
	plotOf := func(scale string) *Plot {
		page := Forecast(s, ForecastOptions{Scale: scale, Show: "dates", Fans: "all"})
		return page.Plots()[0]
	}

	weekly := plotOf("daily")
	require.Equal(t, "weekly cases", weekly.Y.Label)
	requireRange(t, weekly.X, days(14)[0], days(63)[0])
	requirePoints(t, layersNamed(weekly, "95%")[1], days(41, 48, 55, 62), []float64{976, 1576, 391, 1672})
	require.Equal(t, []float64{505, 1105, 205, 1201}, layerNamed(t, weekly, "A").Y)
	require.Equal(t, []float64{210, 700}, layersNamed(weekly, "team")[0].Y)
	requirePoints(t, layerNamed(t, weekly, "reported"),
		days(20, 27, 34, 41, 48, 55, 62), []float64{231, 329, 427, 525, 623, 721, 819})
	for i, kind := range []Kind{OuterBand, OuterBand, InnerBand, InnerBand, Line, Line} {
		require.Equal(t, kind, weekly.Layers[i].Kind, "no band may hide a narrower one")
	}

	requirePoints(t, layersNamed(plotOf("cumulative"), "median")[0],
		days(28, 34, 41, 48, 55), []float64{784, 1500, 2500, 3500, 2550})
}

func TestFansOfAllLocationsTurnToThePageOfTheSelectedOne(t *testing.T) {
	s := withBacktest(dailyScene(t))
	s.Width, s.Height = 34, 8 // two plots across, one down

	page := Forecast(s, ForecastOptions{Scale: "weekly", Show: "locations"})
	require.Equal(t, "weekly cases · locations 1 to 2 of 3", page.Title)
	require.Equal(t, "›North", page.Plots()[0].Title)
	require.Equal(t, "South Bay", page.Plots()[1].Title)

	s.Location = s.Snapshot().All()[2]
	page = Forecast(s, ForecastOptions{Scale: "weekly", Show: "locations"})
	require.Equal(t, "weekly cases · locations 3 to 3 of 3", page.Title)
}

func TestDefaultScale(t *testing.T) {
	s := dailyScene(t)
	require.Equal(t, "weekly", DefaultScale(s.Study))
	require.Equal(t, "weekly", DefaultScale(sceneEvery(t, 7).Study))

	compareWithTeam(s)
	require.Equal(t, "weekly", DefaultScale(s.Study))

	s.Measure = data.Deaths
	require.Equal(t, "cumulative", DefaultScale(s.Study))
}
