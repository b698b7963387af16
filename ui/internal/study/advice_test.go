package study

import (
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

var somewhere = &data.Location{Code: "a"}

// missingBy returns scores of a forecast on each of some dates. All its quantiles are
// that far from the report, so its WIS is that distance, and only a 0 is in its intervals.
func missingBy(t *testing.T, name string, distances ...float64) backtest.Scores {
	levels := model.Levels()

	scores := backtest.Scores{Model: name}
	for i, distance := range distances {
		p := data.Prediction{Levels: levels[:], Values: make([]float64, len(levels))}
		scored, ok := score.Of(p, distance, 1)
		require.True(t, ok)

		date := data.Date(7 * (i + 1))
		scores.Rows = append(scores.Rows, backtest.Scored{
			Location: somewhere, Date: date, End: date + 7, Target: data.IncidentCases, Horizon: 1, Score: scored,
		})
	}
	return scores
}

func TestAPresetIsNamedOnlyIfItIsClearlyBetter(t *testing.T) {
	own := missingBy(t, "own", 100, 100, 100, 100, 100, 100, 100, 100)

	for name, c := range map[string]struct {
		distances []float64
		better    string
	}{
		"by 11%":         {[]float64{89, 89, 89, 89, 89, 89, 89, 89}, "other"},
		"by 9%":          {[]float64{91, 91, 91, 91, 91, 91, 91, 91}, ""},
		"on one date":    {[]float64{1, 105, 105, 105, 105, 105, 105, 105}, ""},
		"on seven dates": {[]float64{1, 1, 1, 1, 1, 1, 1}, ""},
		"worse":          {[]float64{200, 200, 200, 200, 200, 200, 200, 200}, ""},
		"no forecasts":   {nil, ""},
	} {
		presets := []backtest.Scores{missingBy(t, "other", c.distances...)}
		assert.Equal(t, c.better, Advise(&own, presets, data.IncidentCases).Better, name)
	}

	presets := []backtest.Scores{
		missingBy(t, "good", 70, 70, 70, 70, 70, 70, 70, 70),
		missingBy(t, "best", 60, 60, 60, 60, 60, 60, 60, 60),
		missingBy(t, "fair", 80, 80, 80, 80, 80, 80, 80, 80),
	}
	assert.Equal(t, "best did better here (WIS -40%). 95% intervals held only 0%.",
		Advise(&own, presets, data.IncidentCases).Line())
	assert.Zero(t, Advise(&own, presets, data.IncidentDeaths))
}

func TestIntervalsHaveNotHeldBelowFourInFive(t *testing.T) {
	for _, c := range []struct {
		distances []float64
		line      string
	}{
		{[]float64{0, 0, 0, 0, 1}, ""},
		{[]float64{0, 0, 0, 1, 1}, "95% intervals held only 60%."},
		{[]float64{0, 0, 0, 0, 0, 0, 1, 1}, "95% intervals held only 75%."},
		{[]float64{1, 1, 1, 1}, ""},
		{append(make([]float64, 39), slices.Repeat([]float64{1}, 10)...), ""}, // 79.6%, which is printed as 80%
		{append(make([]float64, 27), slices.Repeat([]float64{1}, 7)...), "95% intervals held only 79%."},
	} {
		own := missingBy(t, "own", c.distances...)
		assert.Equal(t, c.line, Advise(&own, nil, data.IncidentCases).Line(), c.distances)
	}
}

func TestStandingsCountOnlyWhatAllHaveForecast(t *testing.T) {
	standings := standingsOf([]backtest.Scores{missingBy(t, "all", 2, 4, 900), missingBy(t, "some", 5, 7)})

	weekly := standings[data.IncidentCases]
	require.Len(t, weekly, 2)
	assert.InDelta(t, 3, weekly[0].WIS.Sum(), 1e-9)
	assert.InDelta(t, 6, weekly[1].WIS.Sum(), 1e-9)
	assert.Nil(t, standings[data.IncidentDeaths])
}

func TestARecordTriesOnlyThePresetsThatAreQuickForItsPlace(t *testing.T) {
	// Each place has reports 1,000 weeks apart, and the snapshot adds their total.
	knownOf := func(places, index int) model.Known {
		locations := make([]data.Location, places)
		for i := range locations {
			series := data.Series{Dates: []data.Date{7, 7007}, Totals: []float64{1, 2}}
			locations[i] = data.Location{Code: "place " + strconv.Itoa(i), Cases: series}
		}

		snapshot := data.NewSnapshot("", locations)
		return model.Known{Snapshot: snapshot, Location: &snapshot.Locations[index]}
	}

	blend, seasonal := presetNamed("blend"), presetNamed("seasonal")
	assert.True(t, isQuickFor(knownOf(10, 10), blend))
	assert.False(t, isQuickFor(knownOf(11, 11), blend))
	assert.True(t, isQuickFor(knownOf(11, 0), blend))
	assert.True(t, isQuickFor(knownOf(19, 19), seasonal))
	assert.False(t, isQuickFor(knownOf(20, 0), seasonal))
}
