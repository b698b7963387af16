package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

// These tests check the evidence that the relative spread is given, and the caches that keep it.

// t975 is the 97.5% quantile of Student's t with three degrees of freedom.
const t975 = 3.182446

// plainSpread is [flat] without the steps that would blur a hand calculation.
func plainSpread(t *testing.T, pairs ...string) model.Settings {
	plain := []string{"clean", "false", "weekdays", "false", "spread_memory", "0", "spread_surge", "false"}

	return flat(t, append(plain, pairs...)...)
}

func TestAChangeInCasesWidensTheLowerSideOfDeaths(t *testing.T) {
	l := data.Location{Cases: steadyThen(1000, repeated(2000, 7)...), Deaths: steady(70, 200)}

	got := explain(t, l, plainSpread(t, "deaths_flat", "1", "spread_deaths", "0.2")).Outlooks[data.Deaths]

	scale := math.Hypot(0.2, math.Log(14_010.0/7010)/2)
	assert.InDelta(t, 1402*math.Exp(-t975*widthOf(1400, scale, 9.5))-2, got.Weekly[1][model.Low95], 1)
}

func TestASurgeStopsAtAThousandthOfThePlacesPeopleADay(t *testing.T) {
	// Counts that grow fourfold in a week pass 10,000 a day before the second week.
	l := data.Location{Population: 1e7, Cases: steadyThen(1000, repeated(4000, 7)...)}

	got := explain(t, l, plainSpread(t, "spread_surge", "true")).Outlooks[data.Cases]

	assert.InDelta(t, 70_000, got.Weekly[1][model.High95], 1)
}

func TestPastErrorsOfARateAreMeasuredInTodaysScale(t *testing.T) {
	// The 72nd day is a Sunday. The rate has just doubled, so 1% stands for 25 a day, and stood for 50 a week ago.
	rates := observed(data.Percent, 1, slices.Concat(repeated(1, 65), repeated(2, 7))...)

	got := explain(t, data.Location{Cases: rates}, plainSpread(t, "spread_memory", "1")).Outlooks[data.Cases]

	// The model expected 175 in that week, and 350 came.
	lastError := 4 * (math.Pow(352.0/177, 0.25) - 1) / widthOf(175, 0.3, 3.5)
	k := (3 + lastError/4) / (3 + 1.0/4)
	count := 352*math.Pow(1+t975*k*widthOf(350, 0.3, 9.5)/4, 4) - 2
	assert.InDelta(t, count/7/25, got.Weekly[1][model.High95], 1e-4)
}

func TestABatchCountsWhollyInTheWeekOfItsArrival(t *testing.T) {
	// Batches come on Sundays. The last row is of a Monday, so the first week has had its batch.
	counts := append(slices.Repeat([]float64{0, 0, 0, 0, 0, 0, 7000}, 12), 0)

	got := explain(t, data.Location{Cases: seriesOf(monday, 1, counts...)}, flat(t)).Outlooks[data.Cases]

	assert.InDelta(t, 7000, got.Weekly[0][model.Median], 20)
}

func TestOneModelTellsPlacesApartThatShareTheirReports(t *testing.T) {
	s := preset(t, "blend", "members", "4")
	first := data.Location{Code: "x", Cases: steady(70, 100), Deaths: steady(70, 10)}
	gaps := []data.Gap{{Date: sunday - 2, Reason: data.Partial, StandIn: 80}}

	for name, change := range map[string]func(*data.Location){
		"code":       func(l *data.Location) { l.Code = "y" },
		"population": func(l *data.Location) { l.Population = 8000 },
		"unit":       func(l *data.Location) { l.Cases.Unit = data.OtherRate },
		"deaths":     func(l *data.Location) { l.Deaths = steadyThen(50, repeated(10, 14)...) },
		"gaps":       func(l *data.Location) { l.Cases.Gaps = gaps },
	} {
		second := first
		change(&second)

		warm, err := model.NewForecaster(simulated(t)).Model(s)
		require.NoError(t, err)

		for _, l := range []data.Location{first, second} {
			known := data.NewSnapshot("one place", []data.Location{l})
			got, err := warm.Forecast(t.Context(), model.Round{Date: sunday, Known: known, Locations: known.All()})
			require.NoError(t, err)

			assert.Equal(t, predictions(forecast(t, known, s, sunday)), predictions(got), name)
		}
	}
}
