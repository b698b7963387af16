package backtest_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
	"epicovda/model/backtest"
)

const fluSightVersions = "clones/flusight/target-data/time-series.csv"

func presetWith(t *testing.T, name string, pairs ...string) model.Settings {
	s, err := model.Preset(name)
	require.NoError(t, err)

	for i := 0; i < len(pairs); i += 2 {
		require.NoError(t, s.Set(pairs[i], pairs[i+1]))
	}

	return s
}

// The figures are from an independent implementation of the regression, in Python.
func TestSeasonalGivesTheKnownWeightsAndQuantiles(t *testing.T) {
	snapshot := realdata.Load(t, fluSightVersions)
	explain := func(pairs ...string) *model.Detail {
		s := presetWith(t, "seasonal", append(pairs, "outlier_factor", "0")...)
		d, err := model.NewForecaster(snapshot).Explain(t.Context(), s, snapshot.Lookup("CA"), data.NewDate(2025, 1, 4))
		require.NoError(t, err)

		return d
	}
	quantiles := func(d *model.Detail) (values []float64) {
		for _, week := range []int{0, 3} {
			q := d.Outlooks[data.Cases].Weekly[week]
			values = append(values, q[model.Low95], q[model.Median], q[model.High95])
		}

		return values
	}

	plain := explain("late_weeks", "0")
	var first, fourth []float64
	for _, w := range plain.Drivers[data.Cases].Weights {
		first, fourth = append(first, w.ByLead[0]), append(fourth, w.ByLead[3])
	}

	require.Len(t, first, 13)
	near.Slices(t, []float64{
		-0.012, 0.497, 0.141, -0.044, 0.091, -0.467, -0.318, -0.157, 0.108, -0.020, 0.108, -0.016, 0.385,
	}, first, 0.0005)
	near.Slices(t, []float64{
		-0.292, 1.122, 0.646, 0.136, 0.228, -0.532, -0.406, -0.374, -0.030, -0.049, 0.645, 0.018, 0.825,
	}, fourth, 0.0005)
	assert.Equal(t, []float64{1926, 3316, 5067, 484, 2143, 7169}, quantiles(plain))
	assert.Equal(t, []float64{2188, 3777, 5769, 557, 2464, 8255}, quantiles(explain()))
}

// seasonScore is how forecasts of the places' weekly values did.
type seasonScore struct {
	n, wis, logWIS, held float64
}

// pinball returns the WIS as the mean of twice the quantile losses, which the product does not compute that way.
func pinball(p data.Prediction, observed float64, transform func(float64) float64) (loss float64) {
	for i, value := range p.Values {
		miss := transform(observed) - transform(value)
		loss += 2 * max(p.Levels[i]*miss, (p.Levels[i]-1)*miss)
	}

	return loss / float64(len(p.Values))
}

func backtestOf(t *testing.T, file, name, from, to string) *backtest.Result {
	snapshot := realdata.Load(t, file)
	first, err := data.ParseDate(from)
	require.NoError(t, err)
	last, err := data.ParseDate(to)
	require.NoError(t, err)

	dates, err := backtest.Dates(snapshot, first, last)
	require.NoError(t, err)
	plan := backtest.Plan{Dates: dates, Raw: !snapshot.PaperLayout}
	result, err := backtest.Run(t.Context(), model.NewForecaster(snapshot), presetWith(t, name), plan)
	require.NoError(t, err)

	return result
}

func scoreSeason(result *backtest.Result, ofNation bool) (s seasonScore) {
	for _, f := range result.Forecasts {
		for _, p := range f.Predictions() {
			observed, reported := f.Location.Observed(p.Target, p.End)
			if !reported || p.Target != data.IncidentCases || f.Location.IsNation() != ofNation {
				continue
			}

			s.n++
			s.wis += pinball(p, observed, func(x float64) float64 { return x })
			s.logWIS += pinball(p, observed, math.Log1p)
			if p.Values[model.Low95] <= observed && observed <= p.Values[model.High95] {
				s.held++
			}
		}
	}

	return seasonScore{n: s.n, wis: s.wis / s.n, logWIS: s.logWIS / s.n, held: s.held / s.n}
}

func TestSeasonalLeadsFluSightsBaselineInRealTime(t *testing.T) {
	for _, season := range []struct {
		from, to            string
		baseline            seasonScore // FluSight-baseline's published forecasts
		most, mostLogarithm float64
	}{
		{"2023-10-07", "2024-04-27", seasonScore{n: 6234, wis: 47.207, logWIS: 0.4110}, 0.58, 0.60},
		{"2024-11-16", "2025-05-24", seasonScore{n: 5616, wis: 142.066, logWIS: 0.5454}, 0.55, 0.57},
	} {
		result := backtestOf(t, fluSightVersions, "seasonal", season.from, season.to)
		got, nation := scoreSeason(result, false), scoreSeason(result, true)
		t.Logf("%s: %.3f / %.3f, %.1f%% held; of the nation's %.1f%%",
			season.from, got.wis/season.baseline.wis, got.logWIS/season.baseline.logWIS, 100*got.held, 100*nation.held)

		assert.Equal(t, season.baseline.n, got.n)
		assert.LessOrEqual(t, got.wis/season.baseline.wis, season.most)
		assert.LessOrEqual(t, got.logWIS/season.baseline.logWIS, season.mostLogarithm)
		assert.InDelta(t, 0.945, got.held, 0.035)
		assert.InDelta(t, 0.95, nation.held, 0.035)
	}
}

// Running blend by hand on each version's file gave 110.06.
func TestBlendInRealTimeScoresAsOnEachVersionsFile(t *testing.T) {
	got := scoreSeason(backtestOf(t, fluSightVersions, "blend", "2024-11-16", "2025-05-24"), false)

	assert.InEpsilon(t, 110.06, got.wis, 0.04)
}

func meanWIS(scores *backtest.Scores, target data.Target) (mean float64) {
	n := 0.0
	for _, row := range scores.Rows {
		if row.Target == target {
			mean += row.WIS.Sum()
			n++
		}
	}

	return mean / n
}

func TestSeasonalBeatsTheBaselineOnOtherDiseases(t *testing.T) {
	for _, c := range []struct {
		file, from, to string
		target         data.Target
	}{
		{"formats/dengue/iquitos_testing_data.csv", "2009-06-01", "2013-06-01", data.IncidentCases},
		{"formats/dengue/san_juan_testing_data.csv", "2009-04-01", "2013-04-01", data.IncidentCases},
		{"clones/flusight/target-data/target-ed-visits-prop.csv", "2024-11-16", "2025-05-24", data.Rate},
		{"clones/covid/target-data/time-series.parquet", "2024-11-16", "2025-12-31", data.IncidentCases},
	} {
		result := backtestOf(t, c.file, "seasonal", c.from, c.to)

		assert.Less(t, meanWIS(&result.Model, c.target), meanWIS(&result.Baseline, c.target), c.file)
	}
}

func TestSeasonalIsAsGoodAsBlendOnDailyData(t *testing.T) {
	seasonal := backtestOf(t, "paper/ctp", "seasonal", "2020-05-03", "2020-09-13")
	blend := backtestOf(t, "paper/ctp", "blend", "2020-05-03", "2020-09-13")

	for _, target := range []data.Target{data.CumulativeCases, data.IncidentCases, data.CumulativeDeaths} {
		assert.LessOrEqual(t, meanWIS(&seasonal.Model, target), meanWIS(&blend.Model, target), target)
	}
}
