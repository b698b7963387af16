package model_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

const nationDays = 100

func dailyPlace(name string, cases, deaths []float64) data.Location {
	return data.Location{
		Code:   name,
		Name:   name,
		Cases:  observed(data.Count, 1, cases...),
		Deaths: observed(data.Count, 1, deaths...),
	}
}

// sumOfOthers adds up the second week of all forecasts but the nation's.
func sumOfOthers(forecasts []model.Forecast, m data.Measure) (sum model.Quantiles) {
	for _, f := range forecasts[:len(forecasts)-1] {
		for level, value := range f.Outlooks[m].Weekly[1] {
			sum[level] += value
		}
	}

	return sum
}

func TestATotalIsSummedOnlyWhereItsPartsHaveLatelyAddedUp(t *testing.T) {
	changed := func(before, after float64, lastDays int) []float64 {
		return slices.Concat(repeated(before, nationDays-lastDays), repeated(after, lastDays))
	}

	// The total has 1,000 a day, and the other part 850.
	for name, c := range map[string]struct {
		part     []float64
		isSummed bool
	}{
		"exactly":             {repeated(150, nationDays), true},
		"4% unassigned":       {repeated(110, nationDays), true},
		"a few days late":     {repeated(150, nationDays-3), true},
		"with a gap":          {changed(150, unreported, 6), true},
		"since five weeks":    {changed(0, 150, 35), true},
		"6% unassigned":       {repeated(90, nationDays), false},
		"6% too many":         {repeated(210, nationDays), false},
		"silent for 20 days":  {repeated(150, nationDays-20), false},
		"frozen for a week":   {changed(150, 0, 7), false},
		"only since one week": {changed(0, 150, 7), false},
	} {
		snapshot := data.NewSnapshot(name, []data.Location{
			dailyPlace("North", repeated(850, nationDays), nil),
			dailyPlace("South", c.part, nil),
			dailyPlace("Total", repeated(1000, nationDays), nil),
		})

		forecasts := forecast(t, snapshot, preset(t, "blend"), saturday+nationDays-1)
		got := forecasts[2].Outlooks[data.Cases].Weekly[1]

		assert.Equal(t, c.isSummed, got == sumOfOthers(forecasts, data.Cases), name)
		assert.InEpsilon(t, 7000, got[model.Median], 0.15, name)
	}
}

func TestEachMeasureOfATotalIsDecidedOnItsOwn(t *testing.T) {
	snapshot := data.NewSnapshot("deaths of one part", []data.Location{
		dailyPlace("North", repeated(2000, nationDays), nil),
		dailyPlace("South", repeated(100, nationDays), repeated(2, nationDays)),
		dailyPlace("Total", repeated(2100, nationDays), repeated(42, nationDays)),
	})
	s := preset(t, "blend")
	date := saturday + nationDays - 1

	forecasts := forecast(t, snapshot, s, date)
	total := forecasts[2]

	assert.Equal(t, sumOfOthers(forecasts, data.Cases), total.Outlooks[data.Cases].Weekly[1])
	assert.InEpsilon(t, 7*42, total.Outlooks[data.Deaths].Weekly[1][model.Median], 0.1)

	alone, err := model.NewForecaster(snapshot).Explain(t.Context(), s, total.Location, date)
	require.NoError(t, err)
	assert.Equal(t, total.Predictions(), alone.Predictions())
	assert.Empty(t, alone.Members)
}

func TestRegionsAreNoPartsOfTheNation(t *testing.T) {
	snapshot := data.NewSnapshot("regions", []data.Location{
		dailyPlace("OH", repeated(100, nationDays), nil),
		dailyPlace("MI", repeated(200, nationDays), nil),
		dailyPlace("Region 5", repeated(300, nationDays), nil),
		dailyPlace("US", repeated(300, nationDays), nil),
	})

	forecasts := forecast(t, snapshot, preset(t, "fast"), saturday+nationDays-1)
	isRegion := func(f model.Forecast) bool { return f.Location.Code == "Region 5" }
	forecasts = slices.DeleteFunc(forecasts, isRegion)

	assert.Equal(t, sumOfOthers(forecasts, data.Cases), forecasts[2].Outlooks[data.Cases].Weekly[1])
}

func TestOnlyAPlaceWithAPopulationIsClippedToIt(t *testing.T) {
	var places []data.Location
	for _, name := range []string{"a", "b", "c", "d"} {
		village := dailyPlace(name, repeated(1, nationDays), nil)
		village.Population = 1000
		places = append(places, village)
	}
	places = append(places, dailyPlace("e", repeated(10_000, nationDays), nil))

	forecasts := forecast(t, data.NewSnapshot("villages and a city", places), preset(t, "blend"), saturday+nationDays-1)

	for _, f := range forecasts[4:] {
		assert.InEpsilon(t, 70_000, f.Outlooks[data.Cases].Weekly[1][model.Median], 0.15, f.Location.Code)
	}
}
