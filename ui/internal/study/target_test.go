package study

import (
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
)

func ratesOf(unit data.Unit, label string) *data.Snapshot {
	start := data.NewDate(2024, 1, 6)
	weeks := func(values ...float64) data.Series {
		return data.Series{Unit: unit, Dates: []data.Date{start, start + 35, start + 70}, Totals: values}
	}

	snapshot := data.NewSnapshot("rates", []data.Location{
		{Code: "Rising", Name: "Rising", Cases: weeks(0.1, 0.1, 0.3)},
		{Code: "High", Name: "High", Cases: weeks(0.9, 0.9, 0.8)},
	})
	snapshot.CaseLabel = label
	return snapshot
}

func TestARateHasOneTarget(t *testing.T) {
	s := studyOf(t, ratesOf(data.Percent, ""))
	require.Equal(t, data.Rate, s.Target())
	require.Equal(t, "High", s.Location.Code)
	require.Contains(t, s.CommandLine(), "--target rate")

	require.NoError(t, s.SetTarget("rate"))
	require.NoError(t, s.SetTarget("cases"))
	require.ErrorContains(t, s.SetTarget("cum_case"), "holds percentages, so --target takes only rate")
	require.ErrorContains(t, studyOf(t, twoStates(1, 70)).SetTarget("rate"), "was read as counts")
}

func TestALabelGivesTheUnitOnce(t *testing.T) {
	require.Equal(t, "ED visits (share)", Label(ratesOf(data.Share, "ED visits"), data.Cases))
	require.Equal(t, "% ILI", Label(ratesOf(data.Percent, "% ILI"), data.Cases))
	require.Equal(t, "percent", Label(ratesOf(data.Percent, ""), data.Cases))
	require.Equal(t, "cases", Label(twoStates(1, 70), data.Cases))
}

func TestATruthInAnotherUnitIsRefused(t *testing.T) {
	require.NoError(t, CheckUnits(ratesOf(data.Share, "a"), ratesOf(data.Share, "b")))
	require.ErrorContains(t, CheckUnits(ratesOf(data.Share, ""), ratesOf(data.Percent, "")), "in the same unit")
}

func TestDescribeCountsVersionsAndGapsOnce(t *testing.T) {
	start := data.NewDate(2024, 1, 6)
	var observations data.Observations
	for _, o := range []data.Observation{
		{Date: start, Published: start + 4, Value: 50},
		{Date: start, Published: start + 11, Value: 60},
		{Date: start + 7, Published: start + 11, Reason: data.Hidden, StandIn: 2},
		{Date: start + 14, Published: start + 32, Reason: data.Unreported},
		{Date: start + 21, Published: start + 32, Reason: data.Unreported},
		{Date: start + 28, Published: start + 32, Value: 70},
	} {
		observations.Add(o)
	}

	snapshot := data.NewSnapshot("two", []data.Location{
		{Code: "A", Cases: observations.Series()},
		{Code: "B", Cases: observations.Series()},
	})
	require.Equal(t,
		"The values are counts, in 3 versions; scores are against the latest. Gaps: 4 unreported, 2 hidden.",
		Describe(snapshot)[1])
}

func TestTheTruthsDoubtsAreNamed(t *testing.T) {
	s := studyOf(t, twoStates(1, 70))
	require.Empty(t, DoubtLine(s.Doubts()))

	s.Snapshot().Doubts = []string{"one"}
	s.Truth = &data.Snapshot{Name: "truth.csv", Doubts: []string{"two"}}
	require.Equal(t, "In doubt: one; truth.csv: two.", DoubtLine(s.Doubts()))
}
