package study

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

func TestABacktestAddsUpTheUnscoredOfAllDates(t *testing.T) {
	// The reports end on day 62, so one week of the first date is still to come, and two of the second.
	const places, targets, weeks = 3, 2, 1 + 2

	s := studyOf(t, twoStates(1, 62))
	s.From, s.To = dayZero+42, dayZero+49

	b := backtestOf(t, s, Watcher{})

	assert.Equal(t, places*targets*weeks, b.Model.Unscored)
	assert.Equal(t, places*targets*weeks, b.Baseline.Unscored)
}

// Another goroutine reads a part while the backtest goes on.
func TestAPartHoldsNothingThatLaterDatesChange(t *testing.T) {
	var parts []*Backtest
	var copies []Backtest
	backtestOf(t, sampleStudy(t, 100), Watcher{Nearby: 1, Show: func(part *Backtest) {
		copied := *part
		copied.Model.Rows = append(copied.Model.Rows[:0:0], part.Model.Rows...)
		parts, copies = append(parts, part), append(copies, copied)
	}})

	require.NotEmpty(t, parts)
	for i, part := range parts {
		assert.Equal(t, copies[i].Model, part.Model)
		assert.Empty(t, part.Own, "a map that is still written to")
	}
}

func TestABacktestIsTheSameOnAnyCoresAndWhoeverWatches(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))

	for _, preset := range []string{"paper", "blend", "seasonal"} {
		s := sampleStudy(t, 30)
		s.Settings = presetNamed(preset)
		s.Settings.Fit.Members = 2

		runtime.GOMAXPROCS(1)
		s.Forecaster = s.Forecaster.Forgetful()
		want := plainRun(t, s)

		runtime.GOMAXPROCS(5)
		b := backtestOf(t, s, Watcher{Nearby: 2, Show: func(*Backtest) {}})
		assert.Equal(t, want.Model, b.Model, preset)

		const row = 3
		place := s.Snapshot().All()[row]
		fans, err := s.FansOf(t.Context(), b, []*data.Location{place}, nil)
		require.NoError(t, err)
		require.Len(t, fans.Own[place], fiveDates)
		for date, f := range fans.Own[place] {
			assert.Equal(t, want.Forecasts[date*samplePlaces+row], *f, preset)
		}
	}
}

func TestAHugeBacktestKeepsOneTargetOfOtherPeoplesScores(t *testing.T) {
	s := studyOf(t, twoStates(1, 91))
	s.From, s.To = dayZero+28, dayZero+77
	s.MostKept = 1

	weekly := predicted("TX", 1, 34, 100)
	total := weekly
	total.Target = data.CumulativeCases
	s.Compare(team(weekly, total))
	s.Incident = true

	b := backtestOf(t, s, Watcher{})

	require.Len(t, b.Rival.Rows, 1)
	assert.Equal(t, data.IncidentCases, b.Rival.Rows[0].Target)
}

func TestHindsightIsOverAllDatesOfBothBases(t *testing.T) {
	const dates = 4

	cases := weeklyReports(data.Count, true, growing...)
	s := studyOf(t, data.NewSnapshot("made up", []data.Location{{Code: "a", Name: "a", Cases: cases}}))
	s.From = surveyStart + 7*daysPerWeek
	s.To = s.From + (dates-1)*daysPerWeek

	realTime := backtestOf(t, s, Watcher{})
	s.SetRevised(true)
	revised := backtestOf(t, s, Watcher{})

	d := revised.Hindsight[data.IncidentCases]
	assert.Equal(t, dates, d.Dates)
	assert.InEpsilon(t, realTime.Line("fast", data.IncidentCases, 0).WIS.Sum(), d.A, 1e-12)
	assert.InEpsilon(t, revised.Line("fast", data.IncidentCases, 0).WIS.Sum(), d.B, 1e-12)
}

func TestOneOutlookAmongMissesLeavesNoReasonForNone(t *testing.T) {
	var misses Misses
	add := func(ofCases, ofDeaths string) {
		var f model.Forecast
		f.Outlooks[data.Cases].Missing, f.Outlooks[data.Deaths].Missing = ofCases, ofDeaths
		misses.Add([]model.Forecast{f})
	}

	add("", "too early")
	add("too late", "too late")

	assert.Empty(t, misses.WhyNone(data.Cases))
	assert.Equal(t, "too late", misses.WhyNone(data.Deaths))
}
