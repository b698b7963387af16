package data_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
)

var saturday = data.NewDate(2024, 1, 6)

// These stand for a missing value in a list of values.
const (
	unreported = -1
	hidden     = -2 // with a stand-in of 2
)

func seriesEvery(days int, unit data.Unit, values ...float64) data.Series {
	o := data.Observations{Unit: unit}
	for i, value := range values {
		date := saturday + data.Date(days*i)

		switch value {
		case unreported:
			o.Add(data.Observation{Date: date, Reason: data.Unreported})
		case hidden:
			o.Add(data.Observation{Date: date, Reason: data.Hidden, StandIn: 2})
		default:
			o.Add(data.Observation{Date: date, Value: value})
		}
	}

	return o.Series()
}

func weekly(counts ...float64) data.Series { return seriesEvery(7, data.Count, counts...) }

func valuesOf(s data.Series) (values []float64) {
	for p := range s.Periods() {
		values = append(values, p.Value)
	}

	return values
}

func TestTotalsHoldWhatWasReported(t *testing.T) {
	s := weekly(unreported, 10, unreported, hidden, 5, unreported)

	assert.Equal(t, []data.Date{saturday + 7, saturday + 28}, s.Dates)
	assert.Equal(t, []float64{10, 15}, s.Totals)
	assert.Equal(t, []data.Gap{
		{Date: saturday + 14, Reason: data.Unreported},
		{Date: saturday + 21, Reason: data.Hidden, StandIn: 2},
		{Date: saturday + 35, Reason: data.Unreported},
	}, s.Gaps)
	assert.Equal(t, 7, s.Spacing())
	assert.Len(t, s.Until(saturday+20).Gaps, 1)
}

func TestGapsAreBridged(t *testing.T) {
	for name, c := range map[string]struct {
		series data.Series
		want   []float64
	}{
		"a line":        {weekly(70, 70, unreported, unreported, 280, 7), []float64{70, 70, 140, 210, 280, 7}},
		"at the end":    {weekly(70, 70, unreported), []float64{70, 70}},
		"hidden counts": {weekly(hidden, 9, 8, hidden, hidden), []float64{2, 9, 8, 2, 2}},
		"a rate":        {seriesEvery(7, data.Percent, 1, 1.5, unreported, 2.5), []float64{1, 1.5, 2, 2.5}},
		"by whole weeks": {
			seriesEvery(1, data.Count, 99, 0, 0, 0, 0, 0, 0, 70, unreported, 210, 0, 0, 0, 0, 0, 0, 99),
			[]float64{99, 0, 0, 0, 0, 0, 0, 70, 20, 210, 0, 0, 0, 0, 0, 0, 99},
		},
	} {
		bridged := c.series.Bridged()

		require.Len(t, valuesOf(bridged), len(c.want), name)
		near.Slices(t, c.want, valuesOf(bridged), 1e-9, name)
		assert.Empty(t, bridged.Gaps, name)
	}
}

func TestOneGapMayCoverSeveralWeeks(t *testing.T) {
	s := weekly(70, 70, unreported, unreported, 280)
	long := s
	long.Gaps = s.Gaps[1:]

	assert.Equal(t, s.Bridged(), long.Bridged())
}

func TestAWeekWithAGapIsNotObserved(t *testing.T) {
	l := data.Location{Cases: weekly(10, 20, unreported, 40, hidden, 60)}

	for week, want := range []float64{10, 20, unreported, 40, unreported, 60} {
		got, whole := l.Observed(data.IncidentCases, saturday+data.Date(7*week))

		assert.Equal(t, want != unreported, whole, week)
		if whole {
			assert.Equal(t, want, got, week)
		}
	}

	l.Cases = seriesEvery(1, data.Count, 1, 1, 1, unreported, 1, 1, 1, 1, 1, 1, 1)
	_, whole := l.Observed(data.IncidentCases, saturday+9)
	assert.False(t, whole)

	got, whole := l.Observed(data.IncidentCases, saturday+10)
	assert.True(t, whole)
	assert.Equal(t, 7.0, got)
}

func TestARateIsObservedAsItsWeeksMean(t *testing.T) {
	l := data.Location{Cases: seriesEvery(7, data.Share, 0.0002, 0.0003)}
	for week, want := range []float64{0.0002, 0.0003} {
		got, whole := l.Observed(data.Rate, saturday+data.Date(7*week))
		assert.True(t, whole)
		assert.Equal(t, want, got)
	}

	_, whole := l.Observed(data.IncidentCases, saturday+7)
	assert.False(t, whole, "a rate is no count")

	l.Cases = seriesEvery(1, data.Percent, 1, 2, 3, 4, 5, 6, 7, 8)
	got, whole := l.Observed(data.Rate, saturday+7)
	assert.True(t, whole)
	assert.InDelta(t, 5, got, 1e-12)

	_, whole = l.Observed(data.Rate, saturday+5)
	assert.False(t, whole, "six days are no week")

	l.Cases = weekly(1, 2)
	_, whole = l.Observed(data.Rate, saturday+7)
	assert.False(t, whole, "a count is no rate")
}

func TestASumSaysWhatItLacks(t *testing.T) {
	large := weekly(700, 700, unreported, unreported, 700, hidden, 700)
	medium := weekly(70, 70, 70, unreported, 70, hidden, 70)
	tiny := weekly(1, unreported, 1, unreported, hidden, hidden, 1)

	sum := data.Sum(large, medium, tiny)

	assert.Equal(t, []float64{771, 770, 71, 0, 770, 0, 771}, valuesOf(sum))
	assert.Equal(t, []data.Gap{
		{Date: saturday + 14, Reason: data.Partial, StandIn: 700},
		{Date: saturday + 21, Reason: data.Unreported},
		{Date: saturday + 35, Reason: data.Hidden, StandIn: 6},
	}, sum.Gaps)
}

func TestRatesAreNotAddedOverPlaces(t *testing.T) {
	s := data.NewSnapshot("rates", []data.Location{
		{Code: "a", Cases: seriesEvery(7, data.Percent, 1, 1, 1)},
		{Code: "b", Cases: seriesEvery(7, data.Percent, 2, 2, 2, 2)},
		{Code: "c", Cases: seriesEvery(7, data.Percent, 1, 1, 1)},
	})

	assert.Len(t, s.Parts(), 3)
	assert.Len(t, s.Locations, 3)
	assert.Equal(t, "b", s.Reference().Code)
	assert.Equal(t, "percent", s.TargetName(data.Rate))
}

func TestEachVersionCanBeSeenAgain(t *testing.T) {
	var o data.Observations
	for _, next := range []data.Observation{
		{Date: saturday, Published: saturday + 4, Value: 10},
		{Date: saturday, Published: saturday + 18, Value: 12},
		{Date: saturday + 7, Published: saturday + 25, Value: 20},
		{Date: saturday + 14, Published: saturday + 18, Value: 30},
		{Date: saturday + 21, Published: saturday + 25, Value: 40},
	} {
		o.Add(next)
	}

	latest := o.Series()
	assert.Equal(t, []float64{12, 32, 62, 102}, latest.Totals)
	assert.Nil(t, latest.Until(saturday).History, "what is cut off must not show the future")

	assert.Zero(t, latest.History.AsOf(saturday+3).Len())
	assert.Equal(t, data.Series{Dates: []data.Date{saturday}, Totals: []float64{10}, FromZero: true}, o.AsOf(saturday+17))

	between := o.AsOf(saturday + 18)
	assert.Equal(t, []float64{12, 42}, between.Totals)
	assert.Equal(t, []data.Gap{{Date: saturday + 7, Reason: data.Unreported}}, between.Gaps)
}

func TestRegionsAmongStatesAreNoParts(t *testing.T) {
	roles := func(names ...string) (parts []string) {
		var locations []data.Location
		for i, name := range names {
			locations = append(locations, data.Location{Code: name, Name: name, Cases: weekly(float64(10 + i))})
		}
		for _, l := range data.NewSnapshot("", locations).Parts() {
			parts = append(parts, l.Code)
		}

		return parts
	}

	assert.Equal(t, []string{"CT", "NY"}, roles("CT", "NY", "Region 1", "HHS Region 2", "New England"))
	assert.Equal(t, []string{"Region 1", "Region 2"}, roles("Region 1", "Region 2"))
}

func TestGermanyIsNotDelaware(t *testing.T) {
	s := data.NewSnapshot("", []data.Location{{Code: "DE", Name: "DE", NotUSState: true}})

	assert.Equal(t, "DE", s.Locations[0].Title())
	assert.Nil(t, s.Lookup("Delaware"))
	assert.Nil(t, s.Lookup("10"))
}
