package league_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/league"
	"epicovda/internal/testkit/fakehub"
	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
)

const baseline = "Made-baseline"

// steadyHub observes 99 in each of three states. Its baseline is 8 too high. It has 8·3·4 = 96 questions.
func steadyHub(t *testing.T) *fakehub.Hub {
	h := fakehub.Usual()
	h.Observe = func(place, _ int) float64 { return [...]float64{297, 99, 99, 99}[place] }
	h.Write(t)
	h.AddModel(t, baseline, off(h, 8, 8, 8, 8, 8, 8, 8, 8))

	return h
}

// off is sure of the truth plus a round's error, so its WIS is the size of that. It has no forecast in other rounds.
func off(h *fakehub.Hub, errors ...float64) fakehub.Forecaster {
	return func(round, place, week int, _ float64) float64 {
		if round >= len(errors) {
			return math.NaN()
		}

		return h.Observe(place, week) + errors[round]
	}
}

func seasonOf(t *testing.T, path string, choice league.Choice) (*league.Season, error) {
	hub, err := clone.Open(path)
	require.NoError(t, err)
	contest, err := hub.Contest(clone.Choice{})
	require.NoError(t, err)

	return league.NewSeason(contest, choice)
}

func load(t *testing.T, path string, choice league.Choice) *league.League {
	season, err := seasonOf(t, path, choice)
	require.NoError(t, err)
	l, err := league.Load(t.Context(), season, nil)
	require.NoError(t, err)

	return l
}

func names(rows []league.Row) (all []string) {
	for _, row := range rows {
		all = append(all, row.Model)
	}

	return all
}

func TestALeagueByHand(t *testing.T) {
	h := steadyHub(t)
	h.AddModel(t, "A-whole", off(h, 2, 2, 2, 2, 2, 2, -10, -10))
	h.AddModel(t, "B-easy_baseline", off(h, 3, 3, 3, 3, 3, 3))
	h.AddModel(t, "C-few", off(h, 0, 0, 0, 0, 0))

	table := load(t, h.Dir, league.Choice{}).Table(league.ByWIS)

	assert.Equal(t, 96, table.Forecasts)
	assert.Equal(t, []string{"C-few"}, names(table.TooFew))
	require.Equal(t, []string{"A-whole", "B-easy_baseline", baseline}, names(table.Rows), "though B has the lowest mean")

	// Each ratio is against A, B and the baseline, on the rounds that the two share.
	skillOfA, skillOfB, unit := math.Cbrt(1*2.0/3*4/8), math.Cbrt(3.0/2*1*3/8), math.Cbrt(8.0/4*8/3*1)
	a, b := table.Rows[0], table.Rows[1]
	near.Slices(t, []float64{1, 96, 1, 4, skillOfA / unit}, []float64{float64(a.Rank), float64(a.N), a.Share, a.WIS, a.RelativeWIS}, 1e-12)
	near.Slices(t, []float64{2, 72, 0.75, 3, skillOfB / unit}, []float64{float64(b.Rank), float64(b.N), b.Share, b.WIS, b.RelativeWIS}, 1e-12)
	assert.InDelta(t, (6*math.Log(1.02)-2*math.Log(0.9))/8, a.LogWIS, 1e-12)
}

func TestLogarithmsCanRankOtherwise(t *testing.T) {
	h := steadyHub(t)
	h.AddModel(t, "A-low", off(h, -50, -50, -50, -50, -50, -50, -50, -50))
	h.AddModel(t, "B-high", off(h, 60, 60, 60, 60, 60, 60, 60, 60))
	h.AddModel(t, "C-same", off(h, 60, 60, 60, 60, 60, 60, 60, 60))
	l := load(t, h.Dir, league.Choice{})

	assert.Equal(t, []string{baseline, "A-low", "B-high", "C-same"}, names(l.Table(league.ByWIS).Rows))

	rows := l.Table(league.ByLogWIS).Rows
	assert.Equal(t, []string{baseline, "B-high", "C-same", "A-low"}, names(rows))
	assert.Equal(t, []int{2, 2, 4}, []int{rows[1].Rank, rows[2].Rank, rows[3].Rank})
	assert.InDelta(t, math.Ln2/math.Log(1.08), rows[3].RelativeLogWIS, 1e-9)
}

func TestCoverageByHand(t *testing.T) {
	// The 50% interval is the median ± 25, and the 95% interval ± 47.5.
	h := steadyHub(t)
	h.AddModel(t, "A-wide", func(round, _, _ int, level float64) float64 {
		return 99 + [...]float64{0, 25, 26, 26, 47, 47, 48, 48}[round] + 100*(level-0.5)
	})

	row := load(t, h.Dir, league.Choice{}).Table(league.ByWIS).Rows[1]

	assert.Equal(t, []float64{0.25, 0.75}, []float64{row.Coverage50, row.Coverage95})
}

func TestOnlyTheBaselinesRoundsCountAndABrokenFileIsSkipped(t *testing.T) {
	h := steadyHub(t)
	h.AddModel(t, "A-whole", off(h, 1, 90, 90, 1, 1, 1, 1, 1))
	require.NoError(t, os.Remove(filepath.Join(h.Dir, h.FileName(baseline, 1))))
	h.WriteFile(t, h.FileName(baseline, 2), h.Rows(2, off(h, 8, 8, 8))+"cut,short")
	h.WriteFile(t, h.FileName("A-whole", 3)+".bak", h.Rows(3, off(h, 0, 0, 0, 90)))
	h.WriteFile(t, "model-output/README.md", "text")

	l := load(t, h.Dir, league.Choice{})
	table := l.Table(league.ByWIS)

	assert.Equal(t, []int{6, 72, 72}, []int{table.Rounds, table.Forecasts, table.Rows[0].N})
	assert.InDelta(t, 1.0/8, table.Rows[0].RelativeWIS, 1e-12)
	require.Len(t, l.Skipped, 2)
	assert.ErrorContains(t, l.Skipped[0], "A-whole.csv.bak is the model's second file")
	assert.ErrorContains(t, l.Skipped[1], "2024-12-07-Made-baseline.csv line 82: the row has 2 cells")
}

func TestTheLatestSeasonFollowsTheLastPauseAndIsAtMostAYear(t *testing.T) {
	h := fakehub.Usual()
	h.Rounds = 90
	h.Write(t)
	for round := range h.Rounds {
		if round < 10 || (round >= 18 && round != 60) {
			h.WriteFile(t, h.FileName(baseline, round), h.Rows(round, h.Flat))
		}
	}

	for choice, want := range map[league.Choice][2]int{
		{}:                                  {38, 89},
		{To: h.Round(30)}:                   {18, 30},
		{From: h.Round(3), To: h.Round(70)}: {3, 70},
	} {
		s, err := seasonOf(t, h.Dir, choice)
		require.NoError(t, err)
		dates := s.Dates()

		assert.Equal(t, []data.Date{h.End(want[0] - 1), h.End(want[1] - 1)}, []data.Date{dates[0], dates[len(dates)-1]})
	}
}

func TestAChoiceThatCannotBeMetSaysWhatCan(t *testing.T) {
	h := steadyHub(t)

	for choice, want := range map[league.Choice]string{
		{Baseline: "base"}:                 `has no model "base"; --baseline takes a folder's name, such as Made-baseline`,
		{From: h.Round(20)}:                "run from 2024-11-23 to 2025-01-11",
		{From: h.Round(2), To: h.Round(1)}: "swap them",
	} {
		_, err := seasonOf(t, h.Dir, choice)

		assert.ErrorContains(t, err, want)
	}
}

// sure returns a forecast of Alabama from the end of a week, with every quantile at one value.
func sure(l *league.League, h *fakehub.Hub, week int, value float64) model.Forecast {
	alabama := l.Contest.Observed.Lookup("AL")
	f := model.Forecast{Location: alabama, Schedule: model.ScheduleOf(alabama, h.End(week))}
	for ahead := range f.Ends {
		for level := range model.Levels() {
			f.Outlooks[data.Cases].Weekly[ahead][level] = value
		}
	}

	return f
}

func TestABacktestGoesToTheRoundAfterItsDateAndMovesNobodyElse(t *testing.T) {
	h := steadyHub(t)
	h.AddModel(t, "A-some", off(h, 1, 1, 1, 1, 9, 9, 9))
	l := load(t, h.Dir, league.Choice{})

	// The first is for round 0. The second is for round 1, and for what it can say in rounds 2, 3 and 4.
	table := l.Table(league.ByWIS, l.Enter("ours", []model.Forecast{sure(l, h, 0, 100), sure(l, h, -1, 99+4.5)}))

	ours := table.Rows[0]
	assert.True(t, ours.IsBacktest)
	assert.Equal(t, 4+4+3+2+1, ours.N)
	assert.InDelta(t, (4*4.5+10*1)/14, ours.WIS, 1e-12)

	alone := l.Table(league.ByWIS).Rows
	assert.Equal(t, alone[0].RelativeWIS, table.Rows[1].RelativeWIS)
}

func TestOurFlatBaselineStandsInWhereTheHubHasNone(t *testing.T) {
	h := fakehub.Usual()
	h.Observe = func(_, week int) float64 { return float64(100 + 10*(week&1)) }
	h.Write(t)
	h.AddModel(t, "A-whole", off(h, 1, 1, 1, 1, 1, 1, 1, 1))
	l := load(t, h.Dir, league.Choice{})

	flat, err := l.Flat(t.Context(), model.NewForecaster(l.Contest.Observed))
	require.NoError(t, err)
	rows := l.Table(league.ByWIS, flat).Rows

	require.Equal(t, []string{"A-whole", league.FlatBaseline}, names(rows))
	assert.Equal(t, 96, rows[1].N)
	assert.InDelta(t, 1/rows[1].WIS, rows[0].RelativeWIS, 1e-12)
}

// The figures are from an independent calculation on FluSight's published forecasts.
func TestFluSightsKnownLeagues(t *testing.T) {
	type known struct {
		n                                     int
		wis, logWIS, relative, relativeOfLogs float64
		in50, in95                            float64
	}

	for choice, want := range map[league.Choice]map[string]known{
		{From: data.NewDate(2023, 10, 14), To: data.NewDate(2024, 5, 4)}: {
			"FluSight-baseline": {6234, 47.207, 0.4110, 1, 1, 0.285, 0.897},
			"FluSight-ensemble": {6234, 34.924, 0.3006, 0.7398, 0.7313, 0.491, 0.920},
		},
		{}: {
			"FluSight-baseline":     {5616, 142.066, 0.5454, 1, 1, 0.314, 0.725},
			"FluSight-ensemble":     {5616, 95.108, 0.3405, 0.6699, 0.6243, 0.524, 0.828},
			"UMass-flusion":         {5388, 96.673, 0.3566, 0.6626, 0.6510, 0.402, 0.831},
			"UMass-trends_ensemble": {5616, 121.897, 0.4764, 0.8584, 0.8737, 0.424, 0.680},
		},
	} {
		l := load(t, realdata.Path(t, "clones/flusight"), choice)
		rows := l.Table(league.ByWIS).Rows

		assert.Empty(t, l.Skipped)
		require.Len(t, rows, len(want))
		for _, row := range rows {
			w := want[row.Model]
			assert.Equal(t, w.n, row.N)
			near.Slices(t, []float64{w.wis, w.in50, w.in95}, []float64{row.WIS, row.Coverage50, row.Coverage95}, 0.0005)
			near.Slices(t, []float64{w.logWIS, w.relative, w.relativeOfLogs},
				[]float64{row.LogWIS, row.RelativeWIS, row.RelativeLogWIS}, 0.00005)
		}
	}
}
