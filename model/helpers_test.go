package model_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/model"
)

// preset returns a preset, changed by pairs of a key and a value.
func preset(t require.TestingT, name string, pairs ...string) model.Settings {
	s, err := model.Preset(name)
	require.NoError(t, err)

	for pair := range slices.Chunk(pairs, 2) {
		require.NoError(t, s.Set(pair[0], pair[1]))
	}

	return s
}

func simulated(t *testing.T) *data.Snapshot {
	snapshot, err := sample.Load()
	require.NoError(t, err)

	return snapshot
}

// seriesOf returns the totals of counts that are reported every so many days.
func seriesOf(first data.Date, every int, counts ...float64) (s data.Series) {
	total := 0.0
	for i, count := range counts {
		total += count
		s.Dates = append(s.Dates, first+data.Date(i*every))
		s.Totals = append(s.Totals, total)
	}

	return s
}

func onePlace(l data.Location) *data.Snapshot {
	l.Code = "x"

	return data.NewSnapshot("one place", []data.Location{l})
}

func forecast(
	t require.TestingT, snapshot *data.Snapshot, s model.Settings, date data.Date, only ...*data.Location,
) []model.Forecast {
	request := model.Request{Locations: only, Dates: []data.Date{date}}
	forecasts, err := model.NewForecaster(snapshot).Forecast(context.Background(), s, request)
	require.NoError(t, err)

	return forecasts
}

// explain forecasts a place from its last report.
func explain(t *testing.T, l data.Location, s model.Settings) *model.Detail {
	snapshot := onePlace(l)
	detail, err := model.NewForecaster(snapshot).Explain(t.Context(), s, snapshot.All()[0], l.Cases.Last())
	require.NoError(t, err)

	return detail
}

func predictions(forecasts []model.Forecast) (all []data.Prediction) {
	for i := range forecasts {
		all = append(all, forecasts[i].Predictions()...)
	}

	return all
}

// cutOff returns the snapshot that a file ending on a date would give.
func cutOff(snapshot *data.Snapshot, date data.Date) *data.Snapshot {
	var known []data.Location
	for _, l := range snapshot.Locations {
		cut := data.Location{
			Code:       l.Code,
			Name:       l.Name,
			Population: l.Population,
			Cases:      l.Cases.Until(date),
			Deaths:     l.Deaths.Until(date),
		}
		if l.Role != data.Added && cut.Cases.Len()+cut.Deaths.Len() > 0 {
			known = append(known, cut)
		}
	}

	return data.NewSnapshot(snapshot.Name, known)
}

var saturday = data.NewDate(2024, 1, 6)

// These stand for a missing value in a list of values.
const (
	unreported = -1
	hidden     = -2 // with a stand-in of 2
)

// observed returns a series with a value for each period of some days. The first ends on saturday.
func observed(unit data.Unit, days int, values ...float64) data.Series {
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

func repeated(value float64, periods int) []float64 { return slices.Repeat([]float64{value}, periods) }

// wave returns the values of a bell-shaped outbreak with a height, which peaks in a period.
func wave(height float64, peak, periods int) (values []float64) {
	for i := range periods {
		fromPeak := 3 * float64(i-peak) / float64(peak)
		values = append(values, height*math.Exp(-fromPeak*fromPeak/2))
	}

	return values
}
