package figure

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/tune"
	"epicovda/ui/internal/study"
)

func TestSweep(t *testing.T) {
	s := dailyScene(t)
	knobs, err := tune.ParseKnobs(s.Settings, "members", "noise")
	require.NoError(t, err)
	trial := func(members string, score float64) tune.Trial {
		return tune.Trial{Settings: changed(t, s.Settings, "members", members), Score: score}
	}
	sweep := tune.Sweep{
		Knobs:  knobs[:1],
		Values: [2][]string{{"5", "6", "7", "8"}, {""}},
		Trials: []tune.Trial{trial("5", 8), trial("6", 10), trial("7", 13.5), trial("8", math.Inf(1))},
		Start:  1,
	}

	page := Sweep(s, sweep, SweepOptions{Objective: "WIS", Cursor: 2})
	require.Equal(t, [][]string{
		{"start", "6", "10.00", "0%"},
		{"lowest", "5", "8.000", "-20%"},
		{"cursor", "7", "13.50", "+35%"},
	}, page.Table.Rows)
	plot := page.Plots()[0]
	requirePoints(t, layerNamed(t, plot, "score"), []float64{0, 1, 2, 3}, []float64{8, 10, 13.5, nan})
	requirePoints(t, layerNamed(t, plot, "start"), []float64{1}, []float64{10})
	requirePoints(t, layerNamed(t, plot, "cursor"), []float64{2}, []float64{13.5})

	sweep.Knobs = knobs
	sweep.Values = [2][]string{{"5", "6"}, {"1", "2"}}
	page = Sweep(s, sweep, SweepOptions{Objective: "WIS", Cursor: 2})
	heat := page.Heat()
	require.Equal(t, "noise ↓  members →", heat.Blocks[0].Title)
	require.Equal(t, [][]string{{"1", "2"}, {"5", "6"}}, [][]string{heat.Rows, heat.Columns})
	requireNear(t, []float64{-20, 0, 35, nan}, heat.Blocks[0].Values...)
	require.Equal(t, &Cell{Row: 1}, heat.Cursor)
	require.Equal(t, Scale{Label: "% from the start", Min: -40, Max: 40, Diverging: true}, heat.Scale)
}

func TestSearch(t *testing.T) {
	s := dailyScene(t)
	outcome := &tune.Outcome{
		Start:    tune.Trial{Settings: s.Settings, Score: 10},
		Best:     tune.Trial{Settings: changed(t, s.Settings, "members", "7"), Score: 8},
		Tuning:   []data.Date{dayZero, dayZero + 7},
		Checking: []data.Date{dayZero + 35, dayZero + 42},
		Course:   []float64{10, 10, 8},
		Spent:    3,
		Budget:   9,
		Check:    &backtest.Difference{A: 20, B: 17, Low: -4, High: -2, Dates: 9},
	}

	s.Height = 20
	require.Empty(t, Search(s, "WIS", nil, outcome).Panels, "the table and the warning need the room")

	s.Height = 26
	page := Search(s, "WIS", nil, outcome)
	requirePoints(t, page.Plots()[0].Layers[0], []float64{1, 2, 3}, []float64{10, 10, 8})
	requireRange(t, page.Plots()[0].X, 0, 9)
	require.Equal(t, [][]string{
		{"tuned", "Jan 3–Jan 10", "10.00", "8.000", "-20%"},
		{"held out", "Feb 7–Feb 14", "20.00", "17.00", "-15%"},
	}, page.Table.Rows)
	require.Equal(t, []Note{
		{"Best: members=7", Blue},
		{"Held-out change -3.0 (95%: -4.0 to -2.0).", Muted},
		{"The gain held on the later dates.", Plain},
		{"! 2 dates are held out, and a verdict takes 8; search over 19 or more.", Warning},
	}, page.Notes)

	outcome.Check = &backtest.Difference{A: 17, B: 20, Low: 2, High: 4, Dates: 9}
	outcome.Cancelled = true
	verdict := SearchNotes(*outcome)[2]
	require.Equal(t, Warning, verdict.Ink)
	require.Contains(t, verdict.Text, "Stopped after 3 backtests. The gain did not hold")
}

func TestASweepMarksPointsThatLackForecasts(t *testing.T) {
	s := dailyScene(t)
	knobs, err := tune.ParseKnobs(s.Settings, "members")
	require.NoError(t, err)
	sweep := tune.NewSweep(s.Settings, 1, knobs...)
	words := func() string { return new(Sweep(s, sweep, SweepOptions{FirstDate: dayZero})).Words() }

	require.NotContains(t, words(), "!")
	sweep.Trials[0].Lacks = 1
	require.Contains(t, words(), "! Some points make fewer forecasts than the start")
}

func TestASearchWarnsOfAPriorThatSawItsHeldOutDates(t *testing.T) {
	start := dailyScene(t).Settings
	var heldOut []data.Date
	for week := range data.Date(8) {
		heldOut = append(heldOut, dayZero+7*week)
	}

	start.PriorUntil = dayZero
	require.Empty(t, CheckWarnings(start, heldOut))

	start.PriorUntil++
	require.Len(t, CheckWarnings(start, heldOut), 1)
	require.Contains(t, CheckWarnings(start, heldOut)[0], "so it has seen held-out dates")
}

func TestRunsOnOtherForecastsAreMarked(t *testing.T) {
	s := dailyScene(t)
	all := RunOf(withBacktest(s).Backtest)

	b := withBacktest(s).Backtest
	b.Model.Rows = b.Model.Rows[1:]
	b.Summarise()
	fewer := RunOf(b)

	require.False(t, all.ComparesWith(fewer))
	require.Contains(t, Runs(s, []PastRun{all, fewer}, 0).Table.Rows[1][3], "(other forecasts)")
}

func TestRunsAreListedNewestFirst(t *testing.T) {
	s := dailyScene(t)
	older := RunOf(withBacktest(s).Backtest)
	requireNear(t, []float64{5, nan, 999, nan, nan}, older.WIS[:]...)

	older.Settings = s.Settings.Original()
	newer := PastRun{
		Settings: changed(t, older.Settings, "members", "7"),
		Dates:    []data.Date{dayZero},
		WIS:      [study.Targets]float64{1, 2, 3, 4},
	}
	require.Equal(t, [][]string{
		{"2", "1.00", "3.00", "fast members=7"},
		{"1", "5.00", "999", "(Jan 31–Feb 7) fast"},
	}, Runs(s, []PastRun{older, newer}, 0).Table.Rows)

	s.Incident = true
	require.Equal(t, []string{"1", "2.00", "4.00"}, Runs(s, []PastRun{newer}, 0).Table.Rows[0][:3])
}
