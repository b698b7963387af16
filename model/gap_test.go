package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

func TestAMissingWeekChangesNoSteadyForecast(t *testing.T) {
	const weeks = 12

	for _, name := range model.Presets() {
		s := preset(t, name, "members", "6")

		for _, days := range []int{1, 7} {
			perWeek := 7 / days
			date := saturday + data.Date(7*weeks-days)

			for missing := range weeks {
				counts := repeated(float64(100*days), weeks*perWeek)
				copy(counts[missing*perWeek:], repeated(unreported, perWeek))
				snapshot := onePlace(data.Location{Cases: observed(data.Count, days, counts...)})

				got := forecast(t, snapshot, s, date)[0].Outlooks[data.Cases]

				require.Empty(t, got.Missing)
				assert.InEpsilon(t, 700, got.Weekly[0][model.Median], 0.15, "%s, every %d, week %d", name, days, missing)
				assert.Equal(t, 700.0*(weeks-1), got.Total, "the total holds only what was reported")
			}
		}
	}
}

func TestAGapIsBridgedOnlyFromWhatWasKnown(t *testing.T) {
	forecastWithLast := func(count float64) []data.Prediction {
		counts := append(repeated(100, 40), unreported, unreported, unreported, count)
		snapshot := onePlace(data.Location{Cases: observed(data.Count, 1, counts...)})

		return predictions(forecast(t, snapshot, preset(t, "blend"), saturday+42))
	}

	require.NotEmpty(t, forecastWithLast(100))
	assert.Equal(t, forecastWithLast(100), forecastWithLast(5000))
}

func TestHiddenCountsAreReportsOfTheirStandIn(t *testing.T) {
	counts := append(repeated(6, 4), repeated(hidden, 8)...)
	snapshot := onePlace(data.Location{Cases: observed(data.Count, 7, counts...)})

	got := forecast(t, snapshot, preset(t, "blend"), saturday+77)[0]

	assert.Equal(t, saturday+77, got.Date)
	assert.InDelta(t, 2, got.Outlooks[data.Cases].Weekly[0][model.Median], 1)
	assert.Equal(t, 24.0, got.Outlooks[data.Cases].Total)
}

func TestASumIsNotLoweredByTheGapOfAPart(t *testing.T) {
	snapshot := data.NewSnapshot("two parts", []data.Location{
		{Code: "a", Cases: observed(data.Count, 7, repeated(700, 12)...)},
		{Code: "b", Cases: observed(data.Count, 7, append(repeated(700, 11), unreported)...)},
	})

	sum := forecast(t, snapshot, preset(t, "blend"), saturday+77)[2]

	assert.InEpsilon(t, 1400, sum.Outlooks[data.Cases].Weekly[0][model.Median], 0.1)
}

func TestCasesThatAreAllHiddenAreStillForecast(t *testing.T) {
	for _, deaths := range []float64{0, 1} {
		snapshot := onePlace(data.Location{
			Cases:  observed(data.Count, 1, repeated(hidden, 60)...),
			Deaths: observed(data.Count, 1, repeated(deaths, 60)...),
		})

		got := forecast(t, snapshot, preset(t, "blend"), saturday+59)[0].Outlooks[data.Cases]

		assert.InDelta(t, 7*2, got.Weekly[0][model.Median], 3, "%v deaths a day", deaths)
	}
}
