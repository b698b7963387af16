package study

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/model"
	"epicovda/model/score"
)

var dayZero = data.NewDate(2020, 3, 1) // a Sunday

// steady returns a series that grows by the same count each day, from day 0 to the last.
func steady(start, daily float64, spacing, last int) (s data.Series) {
	for day := 0; day <= last; day += spacing {
		s.Dates = append(s.Dates, dayZero+data.Date(day))
		s.Totals = append(s.Totals, start+daily*float64(day))
	}
	return s
}

// twoStates has Arizona, with more cases in all, and Texas, with more of late.
func twoStates(spacing, last int) *data.Snapshot {
	return data.NewSnapshot("two", []data.Location{
		{Code: "AZ", Name: "Arizona", Population: 100_000, Cases: steady(9000, 10, spacing, last)},
		{Code: "TX", Name: "Texas", Population: 200_000, Cases: steady(0, 20, spacing, last)},
	})
}

func studyOf(t *testing.T, snapshot *data.Snapshot) *Study {
	t.Helper()
	settings, err := model.Preset("fast")
	require.NoError(t, err)
	return New(Source{}, snapshot, settings)
}

func TestOpensAtTheBusiestPlaceOnTheLastDay(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	require.Equal(t, "TX", s.Location.Code)
	require.Equal(t, dayZero+70, s.Date)
	require.Equal(t, data.CumulativeCases, s.Target())

	require.Equal(t, data.IncidentCases, studyOf(t, twoStates(7, 70)).Target())

	deathsOnly := studyOf(t, data.NewSnapshot("", []data.Location{
		{Code: "A", Deaths: steady(0, 1, 1, 70)},
		{Code: "B", Deaths: steady(5, 1, 1, 70)},
	}))
	require.Equal(t, data.CumulativeDeaths, deathsOnly.Target())
	require.Equal(t, "B", deathsOnly.Location.Code, "a tie goes to the larger total")
}

func TestThePapersDataOpensAtThePapersExample(t *testing.T) {
	paperLayout := func(last int) *data.Snapshot {
		snapshot := twoStates(1, last)
		snapshot.PaperLayout = true
		return snapshot
	}

	s := studyOf(t, paperLayout(224)) // to October 11
	require.Equal(t, "AZ", s.Location.Code)
	require.Equal(t, "2020-06-14", s.Date.String())
	require.Equal(t, "2020-05-03", s.From.String())
	require.Equal(t, "2020-09-13", s.To.String())

	onlyMentioned := twoStates(1, 224)
	onlyMentioned.Notes = []string{"not the paper's layout"}
	for _, snapshot := range []*data.Snapshot{paperLayout(223), onlyMentioned} {
		s := studyOf(t, snapshot)
		require.Equal(t, "TX", s.Location.Code)
		require.Zero(t, s.From)
		require.Zero(t, s.To)
	}
}

func TestDatesWithinTheData(t *testing.T) {
	s := studyOf(t, twoStates(1, 16))
	require.Equal(t, []data.Date{dayZero + 7, dayZero + 14, dayZero + 16}, s.Calendar())

	for text, valid := range map[string]bool{
		"2020-02-29": false, "2020-03-01": true, "2020-03-24": true, "2020-03-25": false, "soon": false,
	} {
		_, err := s.ParseDate(text)
		require.Equal(t, valid, err == nil, text)
	}
}

func TestSetTarget(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	for _, step := range []struct {
		name string
		want data.Target
	}{
		{"deaths", data.CumulativeDeaths},
		{"inc_case", data.IncidentCases},
		{"", data.IncidentCases},
		{"deaths", data.IncidentDeaths},
		{"cum_case", data.CumulativeCases},
		{"inc_death", data.IncidentDeaths},
	} {
		require.NoError(t, s.SetTarget(step.name))
		require.Equal(t, step.want, s.Target(), step.name)
	}
	require.ErrorContains(t, s.SetTarget("births"), `not "births"`)
}

func TestReopenKeepsThePlaceAndFollowsTheLastDay(t *testing.T) {
	path := filepath.Join(t.TempDir(), "counts.csv")
	text := "date,location,cumulative_cases\n"
	for day := range data.Date(21) {
		text += (dayZero + day).String() + ",AZ,1\n" + (dayZero + day).String() + ",TX,2\n"
	}
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))

	s := studyOf(t, twoStates(1, 14))
	s.Location = s.Snapshot().Lookup("AZ")
	s.Compare(team(predicted("AZ", 1, 13, 5)))
	for before, after := range map[data.Date]data.Date{14: 20, 9: 9, 21: 20, -1: 20} {
		s.Date = dayZero + before
		fresh, err := s.Reopen(Source{Paths: []string{path}})
		require.NoError(t, err)
		require.Equal(t, dayZero+after, fresh.Date)
		require.Same(t, fresh.Snapshot().Lookup("AZ"), fresh.Location)
		require.Len(t, fresh.Other().Find(fresh.Location, data.IncidentCases, dayZero+13), 1)
	}
}

func TestOpenWithoutADownload(t *testing.T) {
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}

	for _, paths := range [][]string{nil, {SampleName}} {
		s, err := Open(Source{Paths: paths}, model.Settings{})
		require.NoError(t, err)
		require.True(t, s.Snapshot().Simulated)
		require.Equal(t, s.Location.Cases.First()+119, s.Date)
	}

	_, err := Source{Paths: []string{"nyt"}}.Open()
	require.ErrorContains(t, err, "nyt is not downloaded yet")
}

func TestCommandLine(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	s.Source = Source{Paths: []string{"it's.csv"}, Options: source.Options{Weeks: "iso", Where: []string{"age=*"}}}
	s.From, s.To = dayZero+14, dayZero+21
	s.Pinned = new(s.Settings)
	require.NoError(t, s.Pinned.Set("members", "7"))
	require.NoError(t, s.Settings.Set("members", "9"))

	require.Equal(t, `epicovda plot icc --data 'it'\''s.csv' --weeks iso --where 'age=*' --location TX `+
		`--date 2020-05-10 --from 2020-03-15 --to 2020-03-22 --target cum_case --preset fast --set members=9 `+
		`--pin preset=fast --pin members=7`, s.CommandLine("plot", "icc"))
	require.Equal(t, []string{"--data", "two"}, Source{}.Flags(s.Snapshot()))
}

func TestDescribe(t *testing.T) {
	require.Equal(t, "two: cases in 3 locations, weekly from 2020-03-01 to 2020-03-15.", Describe(twoStates(7, 14))[0])

	one := data.NewSnapshot("one", []data.Location{{Code: "A", Cases: steady(0, 1, 3, 9), Deaths: steady(0, 1, 3, 9)}})
	one.Credit = "someone"
	lines := Describe(one)
	require.Equal(t, "one: cases and deaths in 1 location, about every 3 days from 2020-03-01 to 2020-03-10.", lines[0])
	require.Equal(t, "The values are counts, in 1 version. Gaps: none.", lines[1])
	require.Equal(t, "Credit: someone.", lines[2])
	require.Contains(t, lines[3], "No population for 1 of the locations")
}

func TestGoal(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	goal := Goal{Metric: score.AbsoluteError, Locations: []*data.Location{s.Location}}
	require.NoError(t, goal.SetHorizons([]string{"4", "1", "4"}))
	require.Equal(t, []string{"--score", "mae", "--horizon", "1", "--horizon", "4", "--only", "TX"}, goal.Flags())

	s.Incident = true
	objective, err := s.Objective(goal)
	require.NoError(t, err)
	require.Equal(t, data.IncidentCases, objective.Target)
	require.Equal(t, score.AbsoluteError, objective.Metric)
	require.Equal(t, []int{1, 4}, objective.Horizons)
	require.Equal(t, goal.Locations, objective.Plan.Locations)

	for _, word := range []string{"5", "-1", "x"} {
		require.Error(t, goal.SetHorizons([]string{word}), word)
	}
	require.NoError(t, goal.SetHorizons([]string{"all", "0"}))
	require.Nil(t, goal.Horizons)
}

func TestSweepsSuitTheData(t *testing.T) {
	daily, weekly := studyOf(t, twoStates(1, 70)), studyOf(t, twoStates(7, 70))
	windows := daily.DefaultSweep()
	require.Equal(t, "windows.3", windows.String())
	require.Equal(t, "weekly_windows", weekly.DefaultSweep().Setting.Key)
	require.Empty(t, daily.Needs(windows.Setting))
	require.Equal(t, "daily data; use weekly_windows", weekly.Needs(windows.Setting))
}
