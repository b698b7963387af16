package model_test

import (
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/internal/testkit/property"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
)

func TestAForecastDependsOnlyOnItsPast(t *testing.T) {
	for _, c := range []struct {
		file string
		date data.Date
	}{
		{"", data.NewDate(2031, 6, 29)},
		{"paper/ctp", data.NewDate(2020, 6, 14)},
		{"paper/ctp", data.NewDate(2020, 3, 25)},
		{"paper/jhu", data.NewDate(2020, 5, 3)},
		{"hubs/flusight/target-hospital-admissions.csv", data.NewDate(2024, 1, 3)},
		{"formats/ebola/country_timeseries.csv", data.NewDate(2014, 10, 1)},
		{"formats/owid/full_data.csv", data.NewDate(2020, 3, 29)},
	} {
		for _, name := range model.Presets() {
			t.Run(c.file+"/"+name, func(t *testing.T) {
				snapshot, s := simulated(t), preset(t, name, "members", "6")
				if c.file != "" {
					snapshot = realdata.Load(t, c.file)
				}
				want := predictions(forecast(t, snapshot, s, c.date))
				require.NotEmpty(t, want)
				assert.Equal(t, want, predictions(forecast(t, cutOff(snapshot, c.date), s, c.date)))
			})
		}
	}
}

func TestCoresAndCompanyChangeNothing(t *testing.T) {
	snapshot, date := simulated(t), data.NewDate(2031, 6, 29)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range model.Presets() {
		s := preset(t, name, "members", "10")
		runtime.GOMAXPROCS(1)
		want := forecast(t, snapshot, s, date)
		runtime.GOMAXPROCS(7)
		assert.Equal(t, want, forecast(t, snapshot, s, date), name)
		for _, i := range []int{3, len(want) - 1} {
			alone := forecast(t, snapshot, s, date, want[i].Location)[0]
			assert.Equal(t, want[i], alone, "%s, %s alone", name, want[i].Location.Code)

			detail, err := model.NewForecaster(snapshot).Explain(t.Context(), s, want[i].Location, date)
			require.NoError(t, err)
			assert.Equal(t, want[i].Predictions(), detail.Predictions(), "%s, explained", name)
		}

		reseeded := preset(t, name, "members", "10", "seed", "2")
		assert.NotEqual(t, want, forecast(t, snapshot, reseeded, date), "%s with another seed", name)
	}
}

func TestTheNationIsTheSumOfItsParts(t *testing.T) {
	forecasts := forecast(t, simulated(t), preset(t, "fast"), data.NewDate(2031, 6, 29))
	var sum model.Quantiles
	for _, f := range forecasts[:len(forecasts)-1] {
		for level, value := range f.Outlooks[data.Deaths].Cumulative[2] {
			sum[level] += value
		}
	}
	assert.Equal(t, sum, forecasts[len(forecasts)-1].Outlooks[data.Deaths].Cumulative[2])
}

func TestThinDataGetsAReasonOrAForecast(t *testing.T) {
	first, steady := data.NewDate(2024, 1, 1), slices.Repeat([]float64{100}, 35)
	snapshot := data.NewSnapshot("thin", []data.Location{
		{Code: "a short", Cases: seriesOf(first+31, 1, 1, 2, 3, 4)},
		{Code: "b zeros", Cases: seriesOf(first, 1, make([]float64, 35)...)},
		{Code: "c stopped", Cases: seriesOf(first, 1, steady[:12]...)},
		{Code: "d no deaths", Cases: seriesOf(first, 1, steady...)},
		{Code: "e only deaths", Deaths: seriesOf(first, 1, steady...)},
	})
	for _, name := range model.Presets() {
		got := forecast(t, snapshot, preset(t, name), first+34)
		for i, reason := range []string{"needs 7 days", "only zeros", "the last report is of 2024-01-12"} {
			assert.Contains(t, got[i].Outlooks[data.Cases].Missing, reason)
		}
		assert.Contains(t, got[3].Outlooks[data.Deaths].Missing, "nothing is reported")
		assert.InEpsilon(t, 700, got[3].Outlooks[data.Cases].Weekly[0][model.Median], 0.1, name)
		assert.InEpsilon(t, 700, got[4].Outlooks[data.Deaths].Weekly[0][model.Median], 0.1, name)
	}
}

func TestAWeeklyForecastIsDatedAtTheLastReport(t *testing.T) {
	first := data.NewDate(2024, 1, 3)
	snapshot := onePlace(data.Location{Cases: seriesOf(first, 7, slices.Repeat([]float64{700}, 12)...)})

	got := forecast(t, snapshot, preset(t, "blend"), first+60)[0]

	assert.Equal(t, first+56, got.Date)
	assert.Equal(t, [4]data.Date{first + 63, first + 70, first + 77, first + 84}, got.Ends)
	assert.Equal(t, time.Wednesday, got.Ends[0].Weekday())
	assert.InEpsilon(t, 700, got.Outlooks[data.Cases].Weekly[0][model.Median], 0.1)
}

func TestWeeksEndByTheHubsRule(t *testing.T) {
	october := func(day int) data.Date { return data.NewDate(2020, 10, day) }
	l := &data.Location{Cases: seriesOf(october(1), 1, slices.Repeat([]float64{1}, 30)...)}

	// The 11th is a Sunday.
	for day, saturday := range map[int]int{11: 17, 12: 17, 13: 24, 17: 24} {
		end := october(saturday)
		want := model.Schedule{Date: october(day), Ends: [4]data.Date{end, end + 7, end + 14, end + 21}}

		assert.Equal(t, want, model.ScheduleOf(l, october(day)))
	}
}

func TestAnyCountsAndSettingsGiveOrderedWholeQuantiles(t *testing.T) {
	count := rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(0, 20), rapid.Float64Range(-1e3, 1e7))
	counts := rapid.SliceOfN(count, 1, 70)

	property.Check(t, func(t *rapid.T) {
		first := data.NewDate(2024, 1, 1)
		every := rapid.SampledFrom([]int{1, 1, 3, 7, 30}).Draw(t, "every")
		l := data.Location{
			Population: rapid.SampledFrom([]float64{0, 1, 5e3, 1e9}).Draw(t, "people"),
			Cases:      seriesOf(first, every, counts.Draw(t, "cases")...),
			Deaths:     seriesOf(first, every, counts.Draw(t, "deaths")...),
		}

		s := anySettings(t)
		got := forecast(t, onePlace(l), s, l.Cases.Last())

		for _, outlook := range got[0].Outlooks {
			require.NotContains(t, outlook.Missing, "arithmetic")
		}
		kept := l.Cases.Until(l.Cases.Last() - data.Date(s.Fit.SkipLast))
		if kept.Len() > 8 && kept.Latest(kept.Last()) > 0 && l.Lead(kept.Last()) == data.Cases {
			require.Empty(t, got[0].Outlooks[data.Cases].Missing)
		}
		for _, p := range predictions(got) {
			require.True(t, slices.IsSorted(p.Values), "%+v", p)
			for _, value := range p.Values {
				require.True(t, value >= 0 && value < 1e15 && value == math.Round(value), "%+v", p)
			}
		}
	})
}

// anySettings draws a preset with a few settings moved, some to their limits.
func anySettings(t *rapid.T) model.Settings {
	s := preset(t, rapid.SampledFrom(model.Presets()).Draw(t, "preset"))

	for _, setting := range rapid.SliceOfN(rapid.SampledFrom(model.Catalog()), 0, 8).Draw(t, "settings") {
		next := setting.Step(s, 0, rapid.SampledFrom([]int{-1000, -2, 2, 1000}).Draw(t, setting.Key))
		if next.Validate() == nil {
			s = next
		}
	}

	s.Fit.Members = min(s.Fit.Members, 4)
	s.Fit.Evaluations = min(s.Fit.Evaluations, 2000)

	return s
}

// On these counts the simplex runs up against C0 = N, where ln κ is infinite.
func TestAFitAtTheEdgeOfKappaGivesAForecast(t *testing.T) {
	s := preset(t, "paper")
	s.Fit.Members = 4
	s.Fit.Evaluations = 2000

	for _, count := range []float64{1.0625, 1.8125, 5} {
		l := data.Location{Population: 1, Cases: seriesOf(data.NewDate(2024, 1, 1), 30, 0, count)}
		got := forecast(t, onePlace(l), s, l.Cases.Last())

		assert.Empty(t, got[0].Outlooks[data.Cases].Missing, count)
	}
}
