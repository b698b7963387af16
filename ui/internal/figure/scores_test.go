package figure

import (
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/model/tune"
	"epicovda/ui/internal/study"
)

// Observations against a prediction whose 50% interval is 10 to 30, and whose 95% interval is 0 to 40.
const (
	inBoth    = 20
	in95Only  = 35
	inNeither = 50
)

// scored returns a score of cumulative cases with an absolute error of 2 × WIS and an interval score of 10 × WIS.
func scored(l *data.Location, day data.Date, week int, wis, observed float64) backtest.Scored {
	prediction := data.Prediction{
		Levels: []float64{0.025, 0.25, 0.5, 0.75, 0.975},
		Values: []float64{0, 10, 20, 30, 40},
	}
	row := backtest.Scored{Location: l, Date: dayZero + day, End: dayZero + day + data.Date(7*week-1), Horizon: week}
	row.Score, _ = score.Of(prediction, observed, 1)
	row.WIS = score.Parts{Dispersion: wis / 2, Overprediction: wis / 4, Underprediction: wis / 4}
	row.AbsoluteError = 2 * wis
	row.IntervalScore = 10 * wis
	return row
}

// withBacktest adds a backtest from days 28 and 35, with these WIS:
//
//	place, day, week   model   baseline   rival
//	North, 28, 1         1        2         4
//	North, 35, 1         2        8         1
//	South, 28, 1         6        2         6
//	nation, 35, 2       11       44         4
func withBacktest(s Scene) Scene {
	all := s.Snapshot().All()
	scores := func(name string, wis, observed [4]float64) backtest.Scores {
		return backtest.Scores{Model: name, PerCapita: true, Rows: []backtest.Scored{
			scored(all[0], 28, 1, wis[0], observed[0]),
			scored(all[0], 35, 1, wis[1], observed[1]),
			scored(all[1], 28, 1, wis[2], observed[2]),
			scored(all[2], 35, 2, wis[3], observed[3]),
		}}
	}

	b := &study.Backtest{RowOf: map[*data.Location]int{all[0]: 0, all[1]: 1, all[2]: 2}}
	b.Dates = []data.Date{dayZero + 28, dayZero + 35}
	b.Model = scores("fast", [...]float64{1, 2, 6, 11}, [...]float64{inBoth, in95Only, inNeither, in95Only})
	b.Baseline = scores("baseline", [...]float64{2, 8, 2, 44}, [...]float64{inBoth, inBoth, inBoth, inBoth})
	b.Rival = new(scores("A", [...]float64{4, 1, 6, 4}, [...]float64{inNeither, inNeither, in95Only, inNeither}))

	deaths := scored(all[1], 35, 1, 999, inBoth) // of another target, so in no figure of cases
	deaths.Target = data.CumulativeDeaths
	b.Model.Rows = append(b.Model.Rows, deaths)
	b.Baseline.Rows = append(b.Baseline.Rows, deaths)

	b.Summarise()
	s.Backtest = b
	return s
}

func scoresHeat(s Scene, name string, horizon int) *Heat {
	page := Scores(s, ScoresOptions{Score: name, Horizon: horizon})
	return page.Heat()
}

func TestHeatMapCells(t *testing.T) {
	s := withBacktest(dailyScene(t))
	for name, want := range map[string][4]float64{
		"wis":            {1, 2, 6, 11},
		"mae":            {2, 4, 12, 22},
		"interval_score": {10, 20, 60, 110},
		"relative":       {0.5, 0.25, 3, 0.25}, // model ÷ baseline
		"difference":     {-3, 1, 0, 7},        // model − rival
	} {
		t.Run(name, func(t *testing.T) {
			firstWeek := []float64{want[0], want[1], want[2], nan, nan, nan}
			secondWeek := []float64{nan, nan, nan, nan, nan, want[3]}

			heat := scoresHeat(s, name, 0)
			require.Equal(t, []string{"N", "South Bay"}, heat.Rows[:2])
			require.Equal(t, []string{"Jan 31", "Feb 7"}, heat.Columns)
			require.Len(t, heat.Blocks, 4)
			requireNear(t, firstWeek, heat.Blocks[0].Values...)
			requireNear(t, secondWeek, heat.Blocks[1].Values...)

			alone := scoresHeat(s, name, 2).Blocks
			require.Len(t, alone, 1)
			require.Equal(t, "week 2", alone[0].Title)
			requireNear(t, secondWeek, alone[0].Values...)
		})
	}
}

func TestHeatMapScales(t *testing.T) {
	s := withBacktest(dailyScene(t))
	for name, want := range map[string]Scale{
		"relative":       {Label: "under 1: better", Min: 0.25, Max: 4, Log: true, Diverging: true},
		"difference":     {Label: "under 0: fast better", Min: -7, Max: 7, Diverging: true},
		"mae":            {Label: "per 100k", Min: 2, Max: 50, Log: true}, // around 2 to 22
		"interval_score": {Label: "per 100k", Min: 10, Max: 200, Log: true},
	} {
		require.Equal(t, want, scoresHeat(s, name, 0).Scale, name)
	}

	s.Backtest.Model.PerCapita = false
	require.Equal(t, Scale{Label: "counts", Min: 10, Max: 100, Log: true}, scoresHeat(s, "interval_score", 1).Scale)
}

func TestAFewExtremeValuesDoNotSetAScale(t *testing.T) {
	values := []float64{nan, 0, 1e-6, 1e9}
	ratios := []float64{nan, 100}
	for range 20 {
		values = append(values, 0.3, 40)
		ratios = append(ratios, 0.6, 1.1)
	}

	require.Equal(t, Scale{Min: 0.2, Max: 50, Log: true}, scaleOf("", values))
	require.Equal(t, Scale{Min: 0.5, Max: 2, Log: true, Diverging: true}, scaleOfRatios("", ratios))
	require.Equal(t, Scale{Min: 0.5, Max: 5, Log: true}, scaleOf("", []float64{5, 5}))
	require.Equal(t, Scale{Max: 1}, scaleOf("", []float64{0, nan}))
}

func TestOnePlaceGetsLinesOverTheDates(t *testing.T) {
	s := withBacktest(dailyScene(t))
	north := s.Location
	s.Study = study.New(study.Source{}, data.NewSnapshot("one", []data.Location{*north}), s.Settings)
	s.Incident = false
	s.Backtest.RowOf = map[*data.Location]int{north: 0}

	page := Scores(s, ScoresOptions{Score: "wis", Cursor: &Cell{Column: 1}})
	require.Nil(t, page.Heat())
	requirePoints(t, layerNamed(t, page.Plots()[0], "week 1"), days(28, 35), []float64{1, 2})
	for _, week := range page.Legend() {
		require.Equal(t, Line, week.Kind, "a picture has no glyphs for a legend to show")
	}
	require.Equal(t, "North, Feb 7, week 1: 2.00", page.Intro[0].Text)
}

func TestDifferenceWithoutARivalShowsTheRatio(t *testing.T) {
	s := withBacktest(dailyScene(t))
	s.Backtest.Rival = nil

	page := Scores(s, ScoresOptions{Score: "difference"})
	require.Equal(t, "WIS ÷ baseline's · total cases · weeks 1 to 4", page.Title)
	requireNear(t, []float64{0.5}, page.Heat().At(Cell{}))
}

func TestSummaryTable(t *testing.T) {
	s := withBacktest(dailyScene(t))

	table := Scores(s, ScoresOptions{Score: "wis"}).Table
	require.Equal(t, []string{"", "WIS", "MAE", "IS 95", "in 50%", "in 95%", "MedAE", "n"}, table.Header)
	require.Equal(t, [][]string{
		{"fast", "5.00", "10.0", "50.0", "25%", "75%", "8.00", "4"},
		{"A", "3.75", "7.50", "37.5", "0%", "25%", "8.00", "4"},
		{"baseline", "14.0", "28.0", "140", "100%", "100%", "10.0", "4"},
	}, table.Rows)

	table = Scores(s, ScoresOptions{Score: "wis", Horizon: 1}).Table
	require.Equal(t, "week 1", table.Header[0])
	require.Equal(t, []string{"fast", "3.00", "6.00", "30.0", "33%", "67%", "4.00", "3"}, table.Rows[0])
}

func TestCursorReadsItsCell(t *testing.T) {
	s := withBacktest(dailyScene(t))

	page := Scores(s, ScoresOptions{Score: "wis", Cursor: &Cell{Row: 1}})
	require.Equal(t, "South Bay, Jan 31, week 1: 6.00", page.Intro[0].Text)

	page = Scores(s, ScoresOptions{Score: "wis", Horizon: 2, Cursor: &Cell{Block: 9, Row: 9, Column: 9}})
	require.Equal(t, &Cell{Row: 2, Column: 1}, page.Heat().Cursor)
	require.Contains(t, page.Intro[0].Text, ", Feb 7, week 2: 11.0")
}

func TestFittingHorizon(t *testing.T) {
	// Four blocks of two dates, three gaps and seven columns of labels take 18 columns.
	s := withBacktest(dailyScene(t))
	s.Width = 18
	require.Equal(t, 0, s.FittingHorizon())

	s.Width = 17
	require.Equal(t, 1, s.FittingHorizon())
}

func TestCalibration(t *testing.T) {
	s := withBacktest(dailyScene(t))
	s.Backtest.Model.Rows = append(s.Backtest.Model.Rows, scored(s.Location, 28, 3, 1, inBoth))
	s.Backtest.Rival.Rows = append(s.Backtest.Rival.Rows, scored(s.Location, 28, 3, 1, inNeither))
	s.Backtest.Summarise()
	requireCoverage := func(plot *Plot, name string, in50, in95 float64) {
		t.Helper()
		points := layerNamed(t, plot, name)
		requireNear(t, []float64{0.5, 0.95}, points.X[4], points.X[9])
		requireNear(t, []float64{in50, in95}, points.Y[4], points.Y[9])
	}

	page := Calibration(s, 0)
	require.Equal(t, []string{"in 50% / 95%", "week 1", "week 2", "week 3", "week 4"}, page.Table.Header)
	require.Equal(t, [][]string{
		{"locations", "33/67", "–/–", "100/100", "–/–"},
		{"All", "–/–", "0/100", "–/–", "–/–"},
		{"A", "0/33", "–/–", "0/0", "–/–"},
		{"baseline", "100/100", "–/–", "–/–", "–/–"},
	}, page.Table.Rows)
	require.Equal(t, "weeks 1 to 4", page.Plots()[0].Title)
	requireCoverage(page.Plots()[0], "locations", 2.0/4, 3.0/4)
	requireCoverage(page.Plots()[0], "All", 0, 1)

	page = Calibration(s, 1)
	requireCoverage(page.Plots()[0], "locations", 1.0/3, 2.0/3)

	page = Calibration(ForImage(s), 0)
	require.Len(t, page.Plots(), 4)
	require.Equal(t, "week 3", page.Plots()[2].Title)
	requireCoverage(page.Plots()[2], "locations", 1, 1)
	require.Contains(t, page.Words(), "Under the diagonal, intervals are too narrow")
}

func TestVerdictOnTheRival(t *testing.T) {
	for want, difference := range map[string]backtest.Difference{
		"WIS fast−A -2.0 (-3.0 to -1.0): better":       {A: 5, B: 3, Low: -3, High: -1, Dates: 9},
		"WIS fast−A +2.0 (+1.0 to +3.0): worse":        {A: 3, B: 5, Low: 1, High: 3, Dates: 9},
		"WIS fast−A +2.0 (-1.0 to +3.0): within noise": {A: 3, B: 5, Low: -1, High: 3, Dates: 9},
		"WIS fast−A -2.0: too few dates to tell":       {A: 5, B: 3, Dates: 2},
		"WIS fast−A 0: no difference":                  {A: 3, B: 3, Dates: 9},
		"fast and A: no forecasts in common":           {},
	} {
		require.Equal(t, want, describeDifference(difference, study.Goal{}, "fast", "A"))
	}
}

func TestTheVerdictIsOfTheScoreAndWeekOnShow(t *testing.T) {
	s := withBacktest(dailyScene(t))
	knobs, err := tune.ParseKnobs(s.Settings, "members")
	require.NoError(t, err)
	inNorth := SweepOptions{Goal: study.Goal{Metric: score.AbsoluteError, Locations: s.Snapshot().All()[:1]}}

	for want, page := range map[string]Page{
		"WIS fast−A +1.2:":          Scores(s, ScoresOptions{Score: "relative"}),
		"week 1, WIS fast−A -0.67:": Scores(s, ScoresOptions{Score: "difference", Horizon: 1}),
		"week 2, MAE fast−A +14:":   Scores(s, ScoresOptions{Score: "mae", Horizon: 2}),
		"week 2, WIS fast−A +7.0:":  Calibration(s, 2),
		"N, MAE fast−A -2.0:":       Sweep(s, tune.NewSweep(s.Settings, 1, knobs...), inNorth),
	} {
		require.Contains(t, page.Words(), want)
	}
}

// The rival made only North's forecasts, and one that the model lacks. Its own mean is the lowest,
// but on North it has 2.5 against the model's 1.5.
func TestScoresThatStandTogetherAreOfTheSameForecasts(t *testing.T) {
	s := withBacktest(dailyScene(t))
	b := s.Backtest
	b.Rival.Rows = append(b.Rival.Rows[:2], scored(s.Snapshot().All()[1], 35, 1, 0, inBoth))
	b.Summarise()

	page := Scores(s, ScoresOptions{Score: "wis"})
	require.Equal(t, [][]string{
		{"fast", "1.50", "3.00", "15.0", "50%", "100%", "3.00", "2"},
		{"A", "2.50", "5.00", "25.0", "0%", "0%", "5.00", "2"},
		{"baseline", "5.00", "10.0", "50.0", "100%", "100%", "10.0", "2"},
	}, page.Table.Rows)
	require.Contains(t, page.Words(), "Compared on the 2 forecasts that both made; fast made 4.")

	page = Calibration(s, 1)
	require.Equal(t, []string{"locations", "50/100"}, page.Table.Rows[0][:2])
	require.Equal(t, []string{"A", "0/0"}, page.Table.Rows[2][:2])
	require.Contains(t, page.Words(), "Compared on the 2 forecasts")

	b.Rival.Rows[0].IntervalScore = nan
	b.Summarise()
	page = Scores(s, ScoresOptions{Score: "wis"})
	require.Contains(t, page.Words(), "! A's 95% figures leave out 1 forecast with no such interval.")

	b.Rival.Rows = b.Rival.Rows[2:]
	b.Summarise()
	page = Scores(s, ScoresOptions{Score: "wis"})
	require.Len(t, page.Table.Rows, 2, "a rival that shares nothing has no row")
	require.Equal(t, "fast and A: no forecasts in common", page.Words())
}

func TestLogWISHasAColumnWhileItIsOnShow(t *testing.T) {
	s := withBacktest(dailyScene(t))
	s.Backtest.Model.Rows[3].LogWIS = 0.25
	s.Backtest.Summarise()

	page := Scores(s, ScoresOptions{Score: "log_wis", Horizon: 2})
	require.Equal(t, []string{"week 2", "log WIS", "WIS"}, page.Table.Header[:3])
	require.Equal(t, []string{"fast", "0.250", "11.0"}, page.Table.Rows[0][:3])
	requireNear(t, []float64{0.25}, page.Heat().At(Cell{Row: 2, Column: 1}))
	require.Equal(t, "of ln(count + 1)", page.Heat().Scale.Label)
}

func TestNotesOnTheRival(t *testing.T) {
	s := withBacktest(dailyScene(t))
	words := func() string {
		page := Scores(s, ScoresOptions{Score: "wis"})
		return page.Words()
	}

	s.Pinned = new(s.Settings)
	require.Equal(t, "A→B: the same so far; change a setting", words())

	// The mean WIS is 5 against the rival's 3.75.
	s.Pinned = new(changed(t, s.Settings, "members", "7", "noise", "2", "seed", "3"))
	s.Settings = changed(t, s.Settings, "members", "9", "noise", "4", "seed", "5")
	require.Equal(t, "A→B: members 7→9, noise 2→4, 1 more WIS B−A +1.2: too few dates to tell", words())

	s.Pinned = nil
	s.Settings.Preset = "blend"
	require.Contains(t, words(), "blend was tuned with hindsight")
}

func TestScoresSayWhyThereAreNone(t *testing.T) {
	s := dailyScene(t)
	for want, b := range map[string]*study.Backtest{
		"Working…":                nil,
		"No backtest: too short.": {Problem: "too short"},
		"No forecast of cases from these dates can be scored yet. Try earlier dates.": {},
	} {
		s.Backtest = b
		page := Scores(s, ScoresOptions{Score: "wis"})
		require.Equal(t, want, page.Words())
		require.Empty(t, page.Panels)
	}
}
