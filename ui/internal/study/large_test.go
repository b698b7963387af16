package study

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/internal/testkit/near"
	"epicovda/model/backtest"
)

// The sample has 16 regions and their total. These tests backtest it on five dates.
const (
	samplePlaces = 17
	fiveDates    = 5
)

var firstOfFive = data.NewDate(2031, 6, 1)

func sampleStudy(t *testing.T, mostKept int) *Study {
	snapshot, err := sample.Load()
	require.NoError(t, err)

	s := studyOf(t, snapshot)
	s.Settings.Fit.Members = 3
	s.From, s.To = firstOfFive, firstOfFive+7*(fiveDates-1)
	s.Location = snapshot.All()[8]
	s.Date = firstOfFive + 7*3
	s.MostKept = mostKept
	return s
}

func backtestOf(t *testing.T, s *Study, w Watcher) *Backtest {
	b, err := s.WatchBacktest(t.Context(), w)
	require.NoError(t, err)
	return b
}

// plainRun is the study's backtest as the package backtest makes it.
func plainRun(t *testing.T, s *Study) *backtest.Result {
	plan, err := s.Plan()
	require.NoError(t, err)

	result, err := backtest.Run(t.Context(), s.Forecaster, s.Settings, plan)
	require.NoError(t, err)
	return result
}

func datesIn(scores backtest.Scores) (weeks []int) {
	for _, row := range scores.Rows {
		if week := int(row.Date-firstOfFive) / 7; len(weeks) == 0 || weeks[len(weeks)-1] != week {
			weeks = append(weeks, week)
		}
	}
	return weeks
}

func TestALongBacktestFillsInFromWhatIsOnScreen(t *testing.T) {
	s := sampleStudy(t, 100)

	var shown []*Backtest
	b := backtestOf(t, s, Watcher{Nearby: 1, Show: func(part *Backtest) { shown = append(shown, part) }})
	require.Len(t, shown, 2*fiveDates)

	all := s.Snapshot().All()
	for _, row := range shown[0].Model.Rows {
		require.Contains(t, all[7:10], row.Location)
	}
	assert.Equal(t, []int{3}, datesIn(shown[0].Model))
	assert.Equal(t, []int{3, 2, 4, 1, 0}, datesIn(shown[4].Model))
	assert.InDelta(t, 3.0/samplePlaces, shown[4].Partial.Share, 1e-12)

	later := shown[6]
	assert.Equal(t, []int{0, 1}, datesIn(later.Model))
	assert.Equal(t, shown[4].Model.Rows, later.Arrived()[1].Model.Rows, "the preview stays on screen")
	assert.Equal(t, 2*samplePlaces, later.Line("fast", data.IncidentCases, 1).N, "and counts in no line")
	assert.InDelta(t, 2.0/fiveDates, later.Partial.Share, 1e-12)

	want := plainRun(t, s)
	assert.Nil(t, b.Partial)
	assert.Equal(t, want.Model, b.Model)
	assert.Equal(t, want.Baseline, b.Baseline)
	assert.Equal(t, want.Model.Summary(backtest.Filter{Target: data.IncidentDeaths}), b.Line("fast", data.IncidentDeaths, 0).Summary)
}

func TestAPreviewOfAllPlacesIsNotShownOrMadeTwice(t *testing.T) {
	for _, preset := range []string{"fast", "seasonal"} {
		s := sampleStudy(t, 100)
		s.Settings = presetNamed(preset)

		var shares []float64
		b := backtestOf(t, s, Watcher{Nearby: samplePlaces, Show: func(part *Backtest) { shares = append(shares, part.Partial.Share) }})

		near.Slices(t, []float64{0.2, 0.4, 0.6, 0.8, 1}, shares, 1e-12, preset)
		assert.Equal(t, plainRun(t, s).Model, b.Model, preset)
	}
}

func TestOnlyALongBacktestIsShownInParts(t *testing.T) {
	isShown := func(key, value string) (shown bool) {
		s := sampleStudy(t, 1000)
		require.NoError(t, s.Settings.Set(key, value))
		backtestOf(t, s, Watcher{Nearby: 1, Show: func(*Backtest) { shown = true }})
		return shown
	}

	assert.False(t, isShown("members", "50"))
	assert.True(t, isShown("members", "300"))
	assert.True(t, isShown("solver", "simplex"))
}

func TestALargeBacktestMakesItsForecastsAgain(t *testing.T) {
	s := sampleStudy(t, samplePlaces*fiveDates)
	s.Pinned = new(presetNamed("blend"))
	kept := backtestOf(t, s, Watcher{})
	require.False(t, kept.LacksForecasts())

	s.MostKept--
	b := backtestOf(t, s, Watcher{})
	all := s.Snapshot().All()
	total := all[samplePlaces-1]
	assert.Equal(t, ByLocation{total: kept.Own[total]}, b.Own)
	assert.Equal(t, kept.Model, b.Model)
	assert.True(t, b.LacksForecastsOf(all[0]))
	assert.False(t, b.LacksScoresOf(data.IncidentDeaths))

	fans, err := s.FansOf(t.Context(), b, all, nil)
	require.NoError(t, err)
	assert.Equal(t, &Fans{Own: kept.Own, Pinned: kept.Pinned}, fans)
	assert.Len(t, b.Own, 1, "the backtest is as it was")
}

func TestAHugeBacktestKeepsTheScoresOfOneTarget(t *testing.T) {
	s := sampleStudy(t, 8) // ten times as many are under the 85 forecasts
	s.Pinned = new(presetNamed("blend"))
	s.Measure, s.Incident = data.Deaths, true

	b := backtestOf(t, s, Watcher{})

	const rows = samplePlaces * fiveDates * 4
	assert.Equal(t, []int{rows, rows, rows}, []int{len(b.Model.Rows), len(b.Baseline.Rows), len(b.Rival.Rows)})
	assert.Equal(t, plainRun(t, s).Model.Summary(backtest.Filter{Target: data.IncidentDeaths}), b.Line("fast", data.IncidentDeaths, 0).Summary)
	assert.False(t, b.LacksScoresOf(data.IncidentDeaths))
	assert.True(t, b.LacksScoresOf(data.CumulativeDeaths))
}

func TestThePresetsContestOfLargeDataIsOnASample(t *testing.T) {
	s := sampleStudy(t, 4*fiveDates)

	contest, err := s.Contest(t.Context(), func(int, int) {})
	require.NoError(t, err)

	var rows []int
	for row := range contest.Presets[0].Select(backtest.Filter{Horizons: []int{1}}) {
		if row.Date == firstOfFive {
			rows = append(rows, s.rowsOfScoredLocations()[row.Location])
		}
	}
	assert.Equal(t, []int{0, 4, 8, 12}, rows)
	assert.Equal(t, 4, contest.Sampled)
}

func TestAdviceSaysWhenItRestsOnASample(t *testing.T) {
	place := &data.Location{}
	var b Backtest
	better := backtest.Scores{Model: "blend"}
	for week := range data.Date(20) {
		row := backtest.Scored{Location: place, Date: firstOfFive + 7*week, End: firstOfFive + 7*week + 6, Horizon: 1}
		row.WIS.Dispersion = 10
		b.Model.Rows = append(b.Model.Rows, row)
		row.WIS.Dispersion = 5
		better.Rows = append(better.Rows, row)
	}

	contest := &Contest{Presets: []backtest.Scores{better}}
	assert.Equal(t, "blend did better here (WIS -50%).", b.Advise(contest)[0].Line())

	contest.Sampled = 1
	assert.Equal(t, "blend did better on a sample of places (WIS -50%).", b.Advise(contest)[0].Line())
}
