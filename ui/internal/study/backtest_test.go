package study

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
)

// predicted returns quartiles of a week's cases. They are all the same, so its WIS is its absolute error.
func predicted(place string, week int, end data.Date, median float64) data.Prediction {
	return data.Prediction{
		Location: place, Target: data.IncidentCases, Horizon: week,
		Date: dayZero + end - data.Date(7*week-1), End: dayZero + end,
		Levels: []float64{0.25, 0.5, 0.75}, Values: []float64{median, median, median},
	}
}

func team(predictions ...data.Prediction) []hub.Model {
	return []hub.Model{{Name: "team", Predictions: predictions}}
}

func TestCompareGroupsPredictionsByRound(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	first, fourth := predicted("Texas", 1, 34, 1), predicted("TX", 4, 55, 2)
	s.Compare(team(fourth, predicted("TX", 5, 62, 3), first, predicted("AZ", 1, 34, 4), predicted("TX", 1, 41, 5)))

	require.Equal(t, []data.Prediction{first, fourth}, s.Other().Find(s.Location, data.IncidentCases, dayZero+34))
	require.Empty(t, s.Other().Find(s.Location, data.CumulativeCases, dayZero+34))
	require.Equal(t, data.IncidentCases, s.Target(), "the study turns to a target that they have")

	s.Compare([]hub.Model{{Name: "second"}})
	s.Compared = 3
	require.Equal(t, "second", s.Other().Name)

	s.Pinned = new(s.Settings)
	require.Nil(t, s.Other())
}

func TestBacktestAgainstOtherPeople(t *testing.T) {
	// Texas has 140 cases a week. Missing that by 2,000 is a WIS of 1,000 per 100,000 people.
	s := studyOf(t, twoStates(1, 91))
	s.From, s.To = dayZero+28, dayZero+77
	var predictions []data.Prediction
	for end := data.Date(34); end <= 90; end += 7 { // the last is from a date outside the backtest
		predictions = append(predictions, predicted("TX", 1, end, 2140))
	}
	s.Compare([]hub.Model{{Name: "baseline", Predictions: predictions}})

	b, err := s.Backtest(t.Context(), nil)
	require.NoError(t, err)
	theirs := b.Line("baseline (file)", data.IncidentCases, 1)
	require.Equal(t, 8, theirs.N)
	require.InDelta(t, 1000, theirs.WIS.Sum(), 1e-9)
	require.Zero(t, b.Line("baseline (file)", data.IncidentCases, 2).N)
	require.Zero(t, b.Line("baseline (file)", data.CumulativeCases, 1).N)
	require.Equal(t, 24, b.Line("baseline", data.IncidentCases, 1).N, "three locations on eight dates")

	difference := s.Difference(b, Goal{})
	require.InDelta(t, 1000, difference.A, 1e-9)
	require.Equal(t, "better", difference.Verdict())
	s.Incident = false
	require.Zero(t, s.Difference(b, Goal{}).Dates)
}

func TestThePinHasItsOwnSettings(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	s.From, s.To = dayZero+28, dayZero+35
	s.Truth = twoStates(1, 70)
	s.Pinned = new(s.Settings)
	require.NoError(t, s.Pinned.Set("members", "2"))
	require.NoError(t, s.Settings.Set("members", "5"))

	s.Date = dayZero + 35
	f, err := s.Explain(t.Context(), false)
	require.NoError(t, err)
	require.Len(t, f.Detail.Members, 3*5)
	require.Len(t, f.Pinned.Members, 3*2)

	b, err := s.Backtest(t.Context(), nil)
	require.NoError(t, err)
	require.Equal(t, "A", b.Rival.Model)
	require.Equal(t, f.Detail.Outlooks[data.Cases].Weekly, b.Own[s.Location][1].Outlooks[data.Cases].Weekly)
	require.Equal(t, f.Pinned.Outlooks[data.Cases].Weekly, b.Pinned[s.Location][1].Outlooks[data.Cases].Weekly)
	require.Equal(t, 1, b.RowOf[s.Truth.Lookup("TX")], "scores name the locations of the truth")
}

func TestASumOfPartsShowsTheCurvesOfItsBusiest(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	s.Location = s.Snapshot().All()[2]

	f, err := s.Explain(t.Context(), false)
	require.NoError(t, err)
	require.Same(t, s.Location, f.Detail.Location)
	require.Equal(t, "TX", f.Fitted.Location.Code)
}

func TestShortDataIsAProblemAndCancellingAnError(t *testing.T) {
	b, err := studyOf(t, twoStates(1, 5)).Backtest(t.Context(), nil)
	require.NoError(t, err)
	require.Contains(t, b.Problem, "too short")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = studyOf(t, twoStates(1, 70)).Backtest(ctx, nil)
	require.ErrorIs(t, err, context.Canceled)
}
