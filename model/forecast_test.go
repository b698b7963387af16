package model_test

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/internal/testkit/property"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
)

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

func forecast(t require.TestingT, snapshot *data.Snapshot, s model.Settings, date data.Date, only ...*data.Location) []model.Forecast {
	forecasts, err := model.NewForecaster(snapshot).Forecast(context.Background(), s, model.Request{Locations: only, Dates: []data.Date{date}})
	require.NoError(t, err)
	return forecasts
}

func predictions(forecasts []model.Forecast) (all []data.Prediction) {
	for i := range forecasts {
		all = append(all, forecasts[i].Predictions()...)
	}
	return all
}

func cutOff(snapshot *data.Snapshot, date data.Date) *data.Snapshot {
	var known []data.Location
	for _, l := range snapshot.Locations {
		if l.Cases, l.Deaths = l.Cases.Until(date), l.Deaths.Until(date); l.Role != data.Added && l.Cases.Len()+l.Deaths.Len() > 0 {
			known = append(known, data.Location{Code: l.Code, Name: l.Name, Population: l.Population, Cases: l.Cases, Deaths: l.Deaths})
		}
	}
	return data.NewSnapshot(snapshot.Name, known)
}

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
			assert.Equal(t, want[i], forecast(t, snapshot, s, date, want[i].Location)[0], "%s, %s alone", name, want[i].Location.Code)
			detail, err := model.NewForecaster(snapshot).Explain(t.Context(), s, want[i].Location, date)
			require.NoError(t, err)
			assert.Equal(t, want[i].Predictions(), detail.Predictions(), "%s, explained", name)
		}
		assert.NotEqual(t, want, forecast(t, snapshot, preset(t, name, "members", "10", "seed", "2"), date), "%s with another seed", name)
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

// Each setting is stepped once with a warm cache. The result must be a cold one's, and only a fit's settings may refit.
func TestOnlyWhatASettingTouchesIsComputedAgain(t *testing.T) {
	snapshot, date := simulated(t), data.NewDate(2031, 6, 29)
	request := model.Request{Locations: snapshot.All()[:1], Dates: []data.Date{date}}
	for _, name := range []string{"fast", "blend"} {
		start, warm := preset(t, name, "members", "10"), model.NewForecaster(snapshot)
		refits := func(s model.Settings) int {
			before := warm.Fits()
			got, err := warm.Forecast(t.Context(), s, request)
			require.NoError(t, err)
			require.Equal(t, forecast(t, snapshot, s, date, request.Locations...), got)
			return warm.Fits() - before
		}
		require.GreaterOrEqual(t, refits(start), 30)
		for _, setting := range model.Catalog() {
			for _, by := range []int{-1, 1} {
				next := setting.Step(start, 0, by)
				count := refits(next)
				// A longer memory, or the relative spread itself, needs forecasts of dates that were not yet made.
				needsMore := next.Spread.Memory > start.Spread.Memory || (next.Spread.Model == "relative" && name == "fast")
				if (setting.Group == "Deaths" || setting.Group == "Spread" || setting.Group == "Trend") && !needsMore {
					assert.Zero(t, count, "%s: %s", name, setting.Key)
				}
			}
		}
		if name == "fast" {
			assert.Equal(t, 10, refits(preset(t, name, "members", "10", "windows", "3,5,20")), "one window changed")
		}
	}
}

func TestEverySettingChangesSomeForecast(t *testing.T) {
	snapshot := realdata.Load(t, "paper/jhu")
	values := map[string]string{
		"weekly_windows": "", "n_unknown": "", "prior_until": "", // not for this data, or no part of a forecast
		"death_days_at": "VT:5", "delay_max": "5", "few_deaths": "1000", "ratio_max": "0.001", "noise_floor": "50", "evaluations": "100",
		"r0_max": "1.2", "n_max": "0.01", "tolerance": "1e-12", "fallback_delay": "20", "fallback_ratio": "0.001", "few_ratio": "0.001",
	}
	starts := []model.Settings{preset(t, "fast", "members", "4"), preset(t, "blend", "members", "4"), preset(t, "paper", "members", "1"), preset(t, "paper", "members", "1", "model_version", "1")}
	for _, setting := range model.Catalog() {
		start := starts[slices.IndexFunc(starts, func(s model.Settings) bool { return setting.Needs(s) == "" })]
		others := []model.Settings{setting.Step(start, 0, 2), setting.Step(start, 0, -2)}
		if value, special := values[setting.Key]; special && value == "" {
			continue
		} else if special {
			require.NoError(t, setting.Set(&others[0], value))
		}
		assert.True(t, slices.ContainsFunc(others, func(other model.Settings) bool {
			return slices.ContainsFunc([]data.Date{realdata.PaperFrom, realdata.PaperFrom + 56}, func(date data.Date) bool {
				return !assert.ObjectsAreEqual(predictions(forecast(t, snapshot, start, date)), predictions(forecast(t, snapshot, other, date)))
			})
		}), setting.Key)
	}
}

func seriesOf(first data.Date, every int, counts ...float64) (s data.Series) {
	total := 0.0
	for i, count := range counts {
		total += count
		s.Dates, s.Totals = append(s.Dates, first+data.Date(i*every)), append(s.Totals, total)
	}
	return s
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
	snapshot := data.NewSnapshot("weekly", []data.Location{{Code: "x", Cases: seriesOf(first, 7, slices.Repeat([]float64{700}, 12)...)}})
	got := forecast(t, snapshot, preset(t, "blend"), first+60)[0]
	assert.Equal(t, model.Schedule{Date: first + 56, Ends: [4]data.Date{first + 63, first + 70, first + 77, first + 84}}, got.Schedule)
	assert.Equal(t, time.Wednesday, got.Ends[0].Weekday())
	assert.InEpsilon(t, 700, got.Outlooks[data.Cases].Weekly[0][model.Median], 0.1)
}

func TestAnyCountsAndSettingsGiveOrderedWholeQuantiles(t *testing.T) {
	counts := rapid.SliceOfN(rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(0, 20), rapid.Float64Range(-1e3, 1e7)), 1, 70)
	property.Check(t, func(t *rapid.T) {
		first, every := data.NewDate(2024, 1, 1), rapid.SampledFrom([]int{1, 1, 3, 7, 30}).Draw(t, "every")
		l := data.Location{
			Code: "x", Population: rapid.SampledFrom([]float64{0, 1, 5e3, 1e9}).Draw(t, "people"),
			Cases: seriesOf(first, every, counts.Draw(t, "cases")...), Deaths: seriesOf(first, every, counts.Draw(t, "deaths")...),
		}
		s := preset(t, rapid.SampledFrom(model.Presets()).Draw(t, "preset"))
		for _, setting := range rapid.SliceOfN(rapid.SampledFrom(model.Catalog()), 0, 8).Draw(t, "settings") {
			if next := setting.Step(s, 0, rapid.SampledFrom([]int{-1000, -2, 2, 1000}).Draw(t, setting.Key)); next.Validate() == nil {
				s = next
			}
		}
		s.Fit.Members, s.Fit.Evaluations = min(s.Fit.Members, 4), min(s.Fit.Evaluations, 2000)
		for _, p := range predictions(forecast(t, data.NewSnapshot("any", []data.Location{l}), s, l.Cases.Last())) {
			require.True(t, slices.IsSorted(p.Values), "%+v", p)
			for _, value := range p.Values {
				require.True(t, value >= 0 && value < 1e15 && value == math.Round(value), "%+v", p)
			}
		}
	})
}

func TestACancelledForecastStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	forecaster := model.NewForecaster(simulated(t))
	dates := []data.Date{data.NewDate(2031, 6, 1), data.NewDate(2031, 7, 1), data.NewDate(2031, 8, 1)}
	_, err := forecaster.Forecast(ctx, preset(t, "fast"), model.Request{Dates: dates, Progress: func(int, int) { cancel() }})
	assert.ErrorIs(t, err, context.Canceled)
	assert.LessOrEqual(t, forecaster.Fits(), 150*runtime.GOMAXPROCS(0))
}
