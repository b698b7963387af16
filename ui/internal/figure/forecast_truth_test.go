package figure

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

func TestTheDefaultFanIsTheForecastThatIsExported(t *testing.T) {
	for _, spacing := range []int{1, 7} {
		s := withForecast(sceneEvery(t, spacing))

		var ends, medians []float64
		for _, p := range s.Forecast.Detail.Predictions() {
			if p.Target == data.IncidentCases {
				median, _ := p.At(0.5)
				ends, medians = append(ends, float64(p.End)), append(medians, median)
			}
		}
		require.Len(t, medians, 4)
		requirePoints(t, layerNamed(t, forecastPlot(s, DefaultScale(s.Study)), "median"), ends, medians)
	}
}

func TestTheDailyPageSaysThatItsDaysAreNotTheWeeks(t *testing.T) {
	words := func(dailyMedian, weeklyMedian float64) string {
		s := withForecast(dailyScene(t))
		outlook := &s.Forecast.Detail.Outlooks[data.Cases]
		outlook.Daily = slices.Repeat([]model.Quantiles{certain(1)}, 28)
		for day := 21; day <= 27; day++ { // the fourth week ends 27 days after the forecast date
			outlook.Daily[day-1] = certain(dailyMedian)
		}
		outlook.Weekly[3] = certain(weeklyMedian)

		page := Forecast(s, ForecastOptions{Scale: "daily"})
		return page.Words()
	}

	require.Contains(t, words(100, 1196), "do not add up to the weeks', which are scored: 700 against 1,196 in week 4.")
	require.Contains(t, words(100, 700), "need not add up")
}

func TestTheTableListsBothMedians(t *testing.T) {
	s := withForecast(dailyScene(t))
	compareWithTeam(s)

	table := Forecast(s, ForecastOptions{Scale: "weekly"}).Table
	require.Equal(t, []string{"week to", "ours", "team", "our 95%", "reported", "", "their 95%"}, table.Header)
	require.Equal(t, [][]string{
		{"Feb 6", "500", "210", "25 to 975", "427", "", "70 to 350"},
		{"Feb 13", "1,100", "700", "625 to 1,575", "525", "below", ""},
		{"Feb 20", "200", "", "10 to 390", "623", "above", ""},
	}, table.Rows[:3])

	s.Pinned = new(s.Settings)
	s.Forecast.Pinned = &model.Detail{Forecast: forecastOn(s.Location, 28, 10)}
	table = Forecast(s, ForecastOptions{Scale: "cumulative"}).Table
	require.Equal(t, []string{"total by", "B", "A", "B's 95%", "reported", "", "A's 95%"}, table.Header)
	require.Equal(t, []string{"Feb 6", "1,500", "1,510", "1,025 to 1,975", "1,156", "", "1,035 to 1,985"}, table.Rows[0])
}

func TestOurMedianShowsAsDashesOverTheRivals(t *testing.T) {
	s := withForecast(dailyScene(t))
	s.Pinned = new(s.Settings)
	s.Forecast.Pinned = &model.Detail{Forecast: forecastOn(s.Location, 28, 10)}

	layers := forecastPlot(s, "weekly").Layers
	theirs := slices.IndexFunc(layers, func(l Layer) bool { return l.Name == "A" })
	above := slices.DeleteFunc(layers[theirs+1:], func(l Layer) bool { return l.Ink != Blue })

	require.Len(t, above, 1)
	require.Equal(t, Dashed, above[0].Kind)
	require.Equal(t, []float64{500, 1100, 200, 1196}, above[0].Y)
}

func TestAChangeOfPresetIsCalledThat(t *testing.T) {
	s := dailyScene(t)
	fast, err := model.Preset("fast")
	require.NoError(t, err)
	s.Pinned = &fast

	s.Settings, err = model.Preset("blend")
	require.NoError(t, err)
	require.Equal(t, "preset fast→blend", s.changesFromPin())

	s.Settings = changed(t, s.Settings, "seed", "2")
	require.Equal(t, "preset fast→blend, seed 1→2", s.changesFromPin())
}

// withNineDates has a forecast on each Sunday from day 7 to day 63.
func withNineDates(t *testing.T) Scene {
	s := withBacktest(dailyScene(t))
	s.Incident = false // the target that the backtest has scores of
	s.Backtest.Dates = nil
	s.Backtest.Own = study.ByLocation{}
	for day := data.Date(7); day <= 63; day += 7 {
		s.Backtest.Dates = append(s.Backtest.Dates, dayZero+day)
		s.Backtest.Own[s.Location] = append(s.Backtest.Own[s.Location], new(forecastOn(s.Location, day, 0)))
	}
	return s
}

func TestFansOfAllDatesKeepApart(t *testing.T) {
	s := withNineDates(t)
	firstEnds := func(show string) (ends []float64) {
		page := Forecast(s, ForecastOptions{Scale: "weekly", Show: show})
		for _, median := range layersNamed(page.Plots()[0], "median") {
			ends = append(ends, median.X[0])
		}
		return ends
	}

	require.Equal(t, days(34, 62), firstEnds("dates"), "day 28 is selected")
	s.Date += 7
	require.Equal(t, days(13, 41, 69), firstEnds("dates"))
	require.Equal(t, days(13, 41, 69), firstEnds("locations"))

	s.Width = 10 // 98 days, so that four columns are 39
	require.Equal(t, days(41), firstEnds("dates"))
}

func TestTheNumbersHoldTheFansThatAreNotDrawn(t *testing.T) {
	page := Forecast(ForImage(withNineDates(t)), ForecastOptions{Scale: "weekly", Show: "dates"})
	require.Contains(t, page.Words(), "2 of 9 dates are drawn")

	var numbers strings.Builder
	require.NoError(t, page.WriteCSV(&numbers))
	require.Equal(t, 9*4, strings.Count(numbers.String(), ",median,"))
}

// The reports run from day 0 to day 70, and the usual window from day 0 to day 56.
func TestZoomAndPan(t *testing.T) {
	s := withForecast(dailyScene(t))
	for window, want := range map[TimeWindow][]float64{
		{Weeks: 5}:                   days(21, 56),
		{Weeks: 5, Pan: -1}:          days(14, 49),
		{Weeks: 5, Pan: 9}:           days(35, 70),
		{Weeks: 5, Pan: math.MinInt}: days(0, 35),
		{Weeks: math.MaxInt}:         days(0, 70),
		{Pan: 1}:                     days(7, 63),
	} {
		page := Forecast(s, ForecastOptions{Scale: "weekly", Time: window})
		requireRange(t, page.Plots()[0].X, want[0], want[1])
	}

	from := func(window TimeWindow) ForecastOptions { return ForecastOptions{Scale: "weekly", Time: window} }
	require.Equal(t, TimeWindow{Weeks: 5}, s.Zoomed(from(TimeWindow{}), 1))
	require.Equal(t, TimeWindow{}, s.Zoomed(from(TimeWindow{Weeks: 5}), -1))
	require.Equal(t, TimeWindow{Weeks: 10}, s.Zoomed(from(TimeWindow{Weeks: 10}), -1))
	require.Equal(t, TimeWindow{Pan: 2}, s.Panned(from(TimeWindow{Pan: 2}), 1))
	require.Equal(t, TimeWindow{}, s.Panned(from(TimeWindow{Pan: 50}), -1), "from the end, and not from beyond it")
}

func TestTheHeightFollowsTheWindow(t *testing.T) {
	page := Forecast(withForecast(dailyScene(t)), ForecastOptions{Scale: "weekly", Time: TimeWindow{Weeks: 5, Pan: -3}})

	// Only the first week is in sight. Its median of 500 needs 525, and its band stretches that by 1.4.
	requireRange(t, page.Plots()[0].Y, 0, 735)
}

func TestLaterReportsGoOnInThePlane(t *testing.T) {
	laterOf := func(spacing int, change func(*model.Detail)) (Layer, string) {
		f := withForecast(sceneEvery(t, spacing)).Forecast.Detail
		f.Reports[data.Cases] = model.Reports{History: 700, Smoothed: []float64{84}}
		change(f)

		var page Page
		layers := append(laterInPlane(&page, f), Layer{})
		return layers[0], page.Words()
	}

	// Day d has 2d − 1 cases, after (d − 1)². The forecast ends on day 55.
	daily, _ := laterOf(1, func(*model.Detail) {})
	require.Len(t, daily.X, 27)
	requireNear(t, []float64{784, 57, 54 * 54, 109}, daily.X[0], daily.Y[0], daily.X[26], daily.Y[26])

	// A week lies at its mean, three days in.
	weekly, _ := laterOf(7, func(*model.Detail) {})
	requirePoints(t, weekly, []float64{784 + 3*63, 1225 + 3*77, 1764 + 3*91}, []float64{63, 77, 91})

	none, words := laterOf(1, func(f *model.Detail) { f.Forecast = forecastOn(f.Location, 70, 0) })
	require.Empty(t, none.X)
	require.Equal(t, "Nothing has been reported since.", words)
}

func TestLaterReportsOfAShareKeepItsUnitAndEndAtAGap(t *testing.T) {
	const share = 0.0002
	s := explained(t, steadyPlace(data.Share, 7, share, map[int]data.Reason{63: data.Hidden}), 42)
	require.Empty(t, layersNamed(ICC(s, OutbreakPage).Panels[0][0].Plot, "later"))

	page := ICCWithLater(s, OutbreakPage)
	later := layerNamed(t, page.Plots()[0], "later")
	require.Len(t, later.X, 2, "days 49 and 56")
	require.InEpsilon(t, share, later.Y[1], 1e-9)
	require.InEpsilon(t, 7*share, later.X[1]-later.X[0], 1e-9)
	require.Contains(t, page.Words(), "end at a gap on Mar 7")
}
