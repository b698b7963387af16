package clone_test

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/internal/clone"
	"epicovda/internal/testkit/fakehub"
	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/realdata"
)

func tryContest(t *testing.T, path string, choice clone.Choice) (*clone.Contest, error) {
	hub, err := clone.Open(path)
	require.NoError(t, err)

	return hub.Contest(choice)
}

func contestOf(t *testing.T, h *fakehub.Hub) *clone.Contest {
	c, err := tryContest(t, h.Dir, clone.Choice{})
	require.NoError(t, err)

	return c
}

// edit replaces text in a file of the hub.
func edit(t *testing.T, h *fakehub.Hub, name, old, replacement string) {
	content, err := os.ReadFile(filepath.Join(h.Dir, name))
	require.NoError(t, err)
	require.Contains(t, string(content), old)

	h.WriteFile(t, name, strings.ReplaceAll(string(content), old, replacement))
}

const (
	tasksFile  = "hub-config/tasks.json"
	seriesFile = "target-data/time-series.csv"
)

func onWednesdays(h *fakehub.Hub) {
	h.RoundColumn, h.FirstRound, h.Due = "origin_date", data.NewDate(2024, 11, 20), 0
	h.Horizons, h.HorizonZero, h.FirstHorizon = []int{-1, 0, 1, 2, 3, 4}, -10, 1
}

func TestTheCalendarComesFromTheHubsOwnFiles(t *testing.T) {
	for name, c := range map[string]struct {
		change   func(*fakehub.Hub)
		hasModel bool
		deadline int // days after the last week; 0 for 4
	}{
		"published on Wednesday":               {change: func(*fakehub.Hub) {}},
		"published after the deadline":         {change: func(h *fakehub.Hub) { h.Delay, h.FirstHorizon = 6, -1 }, deadline: 11},
		"dated after it, but the teams had it": {change: func(h *fakehub.Hub) { h.Delay = 6 }, hasModel: true, deadline: 6},
		"due on Monday":                        {change: func(h *fakehub.Hub) { h.Due, h.Delay = -5, 1 }, deadline: 2},
		"versions dated on their last week":    {change: func(h *fakehub.Hub) { h.Delay = 0 }},
		"no versions and no models":            {change: func(h *fakehub.Hub) { h.Delay = -1 }},
		"a deadline that is only a leave":      {change: func(h *fakehub.Hub) { h.Due = 333 }},
		"data that lags":                       {change: func(h *fakehub.Hub) { h.Delay, h.FirstHorizon = 10, -1 }, deadline: 11},
		"only the baseline shows a lag":        {change: func(h *fakehub.Hub) { h.Delay, h.FirstHorizon = -1, -1 }, hasModel: true, deadline: 11},
		"rounds named after their last week":   {change: func(h *fakehub.Hub) { h.Due, h.Delay, h.FirstHorizon = 3, 3, 1 }, deadline: 3},
		"rounds on Wednesdays":                 {change: func(h *fakehub.Hub) { onWednesdays(h); h.Delay = 5 }, hasModel: true, deadline: 10},
		"the same without versions":            {change: func(h *fakehub.Hub) { onWednesdays(h); h.Delay = -1 }, hasModel: true, deadline: 10},
	} {
		h := fakehub.Usual()
		c.change(h)
		h.Write(t)
		if c.hasModel {
			h.AddModel(t, "Made-baseline", h.Flat)
		}

		contest := contestOf(t, h)

		assert.Equal(t, h.End(1), contest.LastWeek(h.Round(2)), name)
		assert.Equal(t, h.Round(2), contest.RoundAfter(h.End(1)), name)
		assert.Equal(t, h.End(2), contest.End(h.Round(2), h.FirstHorizon), name)
		assert.Equal(t, cmp.Or(c.deadline, 4), contest.Observed.DaysToDeadline, name)
		assert.Equal(t, c.deadline == 6, len(contest.Observed.Doubts) > 0, name)

		horizon, found := contest.Horizon(h.Round(2), h.End(5))
		assert.True(t, found, name)
		assert.Equal(t, h.FirstHorizon+3, horizon, name)
	}
}

func TestAWeekWithoutSpreadInTheBaselineIsAlreadyObserved(t *testing.T) {
	h := fakehub.Usual()
	h.Delay, h.FirstHorizon = -1, -1
	h.Write(t)
	h.AddModel(t, "Made-baseline", func(round, place, week int, level float64) float64 {
		if week == round {
			return 7
		}

		return h.Flat(round, place, week, level)
	})

	assert.Equal(t, h.Round(0)-7, contestOf(t, h).LastWeek(h.Round(0)))
}

func TestDataThatAlwaysLagsIsWaitedFor(t *testing.T) {
	h := fakehub.Usual()
	h.Delay, h.FirstHorizon = 10, -1

	cutOffs := contestOf(t, h.Write(t)).Observed.CutOffs(h.End(0))

	assert.Equal(t, data.CutOff{Day: h.End(0) + 11}, cutOffs[0], "the Wednesday of the second week after")
}

func TestHorizonsThatNoFileExplainsAreNotGuessed(t *testing.T) {
	h := fakehub.Usual()
	onWednesdays(h)

	_, err := tryContest(t, h.Write(t).Dir, clone.Choice{})

	assert.ErrorContains(t, err, "fall on Wednesdays and its weeks end on Sundays")
}

func TestTheUnitIsTheHubs(t *testing.T) {
	for units, want := range map[string]data.Unit{
		"count": data.Count, "proportion": data.Share, "percentage": data.Percent, "%": data.Percent,
		"cases per 100,000 population": data.OtherRate,
	} {
		h := fakehub.Usual()
		h.Target, h.Units = "visits", units
		h.Observe = func(_, week int) float64 { return float64(week & 1) }

		c := contestOf(t, h.Write(t))

		assert.Equal(t, want, c.Observed.Unit(), units)
		assert.Equal(t, want.IsRate(), c.Quantity == data.Rate, units)
	}
}

func lastValue(t *testing.T, c *clone.Contest, h *fakehub.Hub) float64 {
	value, isReported := c.Observed.Lookup("01").Observed(c.Quantity, h.End(0))
	require.True(t, isReported)

	return value
}

// plainSeries is a file of observations that names no target.
func plainSeries(h *fakehub.Hub, value string) string {
	text := "date,location,value\n"
	for week := -5; week <= 0; week++ {
		text += h.End(week).String() + ",01," + value + "\n"
	}

	return text
}

func TestTheObservationsAreFoundUnderAnyName(t *testing.T) {
	for _, name := range []string{"latest-data.csv", "time-series/part-0.csv", "source/latest-flu.csv", "oracle-output.csv"} {
		h := fakehub.Usual().Write(t)
		h.WriteFile(t, "target-data/a-other.csv", "date,location,target,value\n2024-11-23,01,wk inc rsv hosp,5\n")
		moved := h.WriteFile(t, "target-data/"+name, "")
		require.NoError(t, os.Rename(filepath.Join(h.Dir, seriesFile), moved))

		assert.Equal(t, 100.0, lastValue(t, contestOf(t, h), h), name)
	}
}

func withSecondTarget(t *testing.T) *fakehub.Hub {
	h := fakehub.Usual().Write(t)
	edit(t, h, tasksFile, `"time_unit": "week"`, `"time_unit": "week"}, {
      "target_id": "wk inc prop ed visits", "target_units": "proportion", "target_keys": {"target": "wk inc prop ed visits"},
      "is_step_ahead": true, "time_unit": "week"}, {"target_id": "peak", "is_step_ahead": false`)

	return h
}

func TestAFileWithoutTargetsIsChosenByItsNameAndDoubted(t *testing.T) {
	h := withSecondTarget(t)
	choice := clone.Choice{Target: "WK INC PROP ED VISITS"}
	h.WriteFile(t, "target-data/weekly.csv", plainSeries(h, "0.5"))

	_, err := tryContest(t, h.Dir, choice)
	assert.ErrorContains(t, err, `says that it holds "wk inc prop ed visits"; name its observations with --data`)

	h.WriteFile(t, "target-data/ed-visits.csv", plainSeries(h, "0.25"))
	c, err := tryContest(t, h.Dir, choice)
	require.NoError(t, err)
	assert.Equal(t, 0.25, lastValue(t, c, h))
	assert.Contains(t, strings.Join(c.Observed.Doubts, "\n"), "ed-visits.csv is taken to hold")
}

func TestObservationsInAnotherUnitAreRefused(t *testing.T) {
	h := withSecondTarget(t)

	_, err := tryContest(t, h.Dir, clone.Choice{Target: "wk inc prop ed visits", Paths: []string{filepath.Join(h.Dir, seriesFile)}})

	assert.ErrorContains(t, err, "is a share, but time-series.csv was read as a count")
}

func TestOnlyWeeklyQuantilesAreOffered(t *testing.T) {
	_, err := tryContest(t, withSecondTarget(t).Dir, clone.Choice{Target: "peak"})

	assert.EqualError(t, err,
		`Made Hub has no weekly quantiles of "peak"; pass --target-name 'wk inc flu hosp' or 'wk inc prop ed visits'`)
}

func TestAFurtherColumnIsAskedAbout(t *testing.T) {
	h := fakehub.Usual().Write(t)
	edit(t, h, tasksFile, `"horizon":`, `"age_group": {"optional": ["0-64", "65+"]}, "horizon":`)
	edit(t, h, seriesFile, "as_of,target,", "as_of,target,age_group,")
	edit(t, h, seriesFile, "hosp,", "hosp,65+,")
	edit(t, h, seriesFile, "observation\n", "observation\n2024-11-27,wk inc flu hosp,0-64,2024-11-23,01,7\n")

	_, err := tryContest(t, h.Dir, clone.Choice{})
	assert.ErrorContains(t, err, "forecast apart for each age_group; pass --where age_group=0-64 or")

	c, err := tryContest(t, h.Dir, clone.Choice{Options: source.Options{Where: []string{"age_group=65+"}}})
	require.NoError(t, err)
	assert.Equal(t, 100.0, lastValue(t, c, h))
}

func TestBrokenRulesNameTheirLine(t *testing.T) {
	h := fakehub.Usual().Write(t)
	edit(t, h, tasksFile, `"model_tasks":`, `"model_tasks"`)

	_, err := clone.Open(h.Dir)
	assert.ErrorContains(t, err, "tasks.json line 4: ")

	_, err = clone.Open(t.TempDir())
	assert.ErrorContains(t, err, "so it is no hub")
}

func TestADateThatIsNoRoundNamesItsNeighbours(t *testing.T) {
	h := fakehub.Usual().Write(t)
	c := contestOf(t, h)

	_, err := c.Round(h.Round(1) + 1)
	assert.ErrorContains(t, err, "the nearest: 2024-11-30, 2024-12-07")

	_, err = c.Round(h.Round(30))
	assert.ErrorContains(t, err, "the nearest: 2025-01-11")
}

func TestALevelThatAForecastLacksIsThatOfANormalCurve(t *testing.T) {
	normal := data.Prediction{Levels: []float64{0.025, 0.5, 0.975}, Values: []float64{20 - 19.6, 20, 20 + 19.6}}

	got := clone.AtLevels(normal, []float64{0.005, 0.25, 0.5, 0.995})

	near.Slices(t, []float64{0, 20 - 6.745, 20, 20 + 25.76}, got.Values, 0.01)
}

// The horizons are those of the hubs' own baselines.
func TestTheFourClonesOpenAsTheyAre(t *testing.T) {
	for _, c := range []struct {
		hub, target  string
		unit         data.Unit
		firstHorizon int
		daysToItsEnd data.Date
	}{
		{"flusight", "", data.Count, 0, 0},
		{"flusight", "wk inc flu prop ed visits", data.Share, 0, 0},
		{"covid", "", data.Count, 0, 0},
		{"covid", "wk inc covid prop ed visits", data.Share, 0, 0},
		{"metrocast", "", data.Count, 0, 0},
		{"metrocast", "Flu ED visits pct", data.Percent, -1, -7},
		{"respicast", "", data.OtherRate, 1, -3},
	} {
		contest, err := tryContest(t, realdata.Path(t, "clones/"+c.hub), clone.Choice{Target: c.target})
		require.NoError(t, err)
		round := contest.Rounds[0].Date

		assert.Equal(t, c.unit, contest.Observed.Unit(), c)
		assert.Equal(t, round+c.daysToItsEnd, contest.End(round, c.firstHorizon), c)
		assert.Equal(t, round+c.daysToItsEnd, contest.LastWeek(round)+7, c)
	}
}

func TestNoVersionAfterTheHubsOwnDeadlineIsSeen(t *testing.T) {
	h := fakehub.Usual()
	h.Due, h.Delay = -5, 1

	cutOffs := contestOf(t, h.Write(t)).Observed.CutOffs(h.End(0))

	assert.Equal(t, data.CutOff{Day: h.Round(1) - 5}, cutOffs[0])
}

func TestAFileOfSomethingElseIsNotTheOnlyTargets(t *testing.T) {
	h := fakehub.Usual()
	h.Target = "wk inc covid death"
	h.Write(t)
	require.NoError(t, os.Remove(filepath.Join(h.Dir, seriesFile)))
	admissions := h.WriteFile(t, "target-data/covid-hospital-admissions.csv", plainSeries(h, "5"))

	_, err := tryContest(t, h.Dir, clone.Choice{})
	assert.ErrorContains(t, err, "name its observations with --data")

	c, err := tryContest(t, h.Dir, clone.Choice{Paths: []string{admissions}, Options: source.Options{Counts: "incident"}})
	require.NoError(t, err)
	assert.Contains(t, strings.Join(c.Observed.Doubts, "\n"), `and the target is "wk inc covid death"`)

	h.WriteFile(t, "target-data/truth.csv", plainSeries(h, "5"))
	assert.Contains(t, strings.Join(contestOf(t, h).Observed.Doubts, "\n"), "truth.csv is taken to hold")
}

func TestAnOraclesRepeatsCountOnce(t *testing.T) {
	h := fakehub.Usual().Write(t)
	require.NoError(t, os.Remove(filepath.Join(h.Dir, seriesFile)))

	text := "target_end_date,location,target,horizon,output_type,output_type_id,oracle_value\n"
	for week := -5; week <= 0; week++ {
		for _, rest := range []string{"0,quantile,NA,19", "1,quantile,NA,19", "0,pmf,up,1"} {
			text += h.End(week).String() + ",01,wk inc flu hosp," + rest + "\n"
		}
	}
	h.WriteFile(t, "target-data/oracle-output.csv", text)

	assert.Equal(t, 19.0, lastValue(t, contestOf(t, h), h))
}

func TestCountiesBesideStatesAreKept(t *testing.T) {
	h := fakehub.Usual()
	h.Places = append(h.Places, "06037")
	c := contestOf(t, h.Write(t))

	value, _ := c.Places(c.Rounds[0])[4].Location.Observed(c.Quantity, h.End(0))

	assert.Equal(t, 400.0, value)
}

func TestFilesWithoutDatesStartAfterTheData(t *testing.T) {
	h := fakehub.Usual()
	h.RoundColumn, h.FirstRound, h.Due, h.Delay = "forecast_date", data.NewDate(2024, 11, 18), 0, 1
	h.Horizons, h.HorizonZero, h.FirstHorizon = []int{1, 2, 3, 4}, -2, 1
	h.Write(t).AddModel(t, "Made-baseline", h.Flat)
	edit(t, h, tasksFile, `"target_end_date": {"required": null, "optional"`, `"unused": {"was"`)

	c := contestOf(t, h)

	assert.Equal(t, data.NewDate(2024, 11, 23), c.End(h.Round(0), 1), "the Saturday after that Monday")
	assert.Equal(t, data.NewDate(2024, 11, 16), c.LastWeek(h.Round(0)))
	assert.Len(t, c.Observed.Doubts, 1)
}
