package backtest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

const fluSight = "hubs/flusight/target-hospital-admissions.csv"

type period struct {
	file     string
	from, to data.Date
}

var (
	papers    = period{"paper/ctp", realdata.PaperFrom, realdata.PaperTo}
	hopkins   = period{"paper/jhu", realdata.PaperFrom, realdata.PaperTo}
	autumn    = period{"paper/ctp", data.NewDate(2020, 9, 20), data.NewDate(2020, 10, 18)}
	firstWave = period{"paper/ctp", data.NewDate(2020, 3, 15), data.NewDate(2020, 4, 26)}
	fluSeason = period{fluSight, data.NewDate(2023, 10, 7), data.NewDate(2024, 4, 27)}

	forecasters = map[string]*model.Forecaster{} // so that the slow fits of the preset paper are made once
)

func (p period) run(t *testing.T, preset string, plan backtest.Plan) *backtest.Result {
	t.Helper()
	if forecasters[p.file] == nil {
		forecasters[p.file] = model.NewForecaster(realdata.Load(t, p.file))
	}
	settings, err := model.Preset(preset)
	require.NoError(t, err)
	plan.Dates, err = backtest.Dates(forecasters[p.file].Snapshot(), p.from, p.to)
	require.NoError(t, err)
	result, err := backtest.Run(t.Context(), forecasters[p.file], settings, plan)
	require.NoError(t, err)
	return result
}

func TestPaperReproducesTable1(t *testing.T) {
	result := papers.run(t, "paper", backtest.Plan{})
	deaths := of(result.Model, data.CumulativeDeaths)
	assert.Equal(t, 4240, deaths.N)
	assert.InDelta(t, 1.38, deaths.MAE, 0.06)
	assert.InDelta(t, 0.62, deaths.MedAE, 0.03)
	assert.InDelta(t, 54.5, of(result.Model, data.CumulativeCases).MAE, 2.5)
	for i, published := range []float64{0.417, 0.857, 1.541, 2.702} {
		assert.InEpsilon(t, published, of(result.Model, data.CumulativeDeaths, i+1).MAE, 0.08, "week %d", i+1)
	}
	assert.InDelta(t, 1.58, of(hopkins.run(t, "paper", backtest.Plan{}).Model, data.CumulativeDeaths).MAE, 0.06)
	aligned := papers.run(t, "paper", backtest.Plan{Truth: realdata.Load(t, hopkins.file)})
	assert.InDelta(t, 1.46, of(aligned.Model, data.CumulativeDeaths).MAE, 0.06)
}

func TestFastIsAtLeastAsGood(t *testing.T) {
	result := papers.run(t, "fast", backtest.Plan{})
	assert.LessOrEqual(t, of(result.Model, data.CumulativeDeaths).MAE, 1.33)
	assert.LessOrEqual(t, of(result.Model, data.CumulativeDeaths).MedAE, 0.62)
	assert.LessOrEqual(t, of(result.Model, data.CumulativeCases).MAE, 53.0)
	assert.InDelta(t, 1.334, of(result.Baseline, data.CumulativeDeaths).MAE, 0.001, "the flat line")
	assert.InDelta(t, 51.38, of(result.Baseline, data.CumulativeCases).MAE, 0.01, "the flat line")
}

func TestBlendBeatsTheHubEnsemble(t *testing.T) {
	result := papers.run(t, "blend", backtest.Plan{})
	deaths, cases := of(result.Model, data.CumulativeDeaths), of(result.Model, data.CumulativeCases)
	assert.LessOrEqual(t, deaths.MAE, 1.08)
	assert.LessOrEqual(t, deaths.MedAE, 0.50)
	assert.LessOrEqual(t, deaths.WIS.Sum(), 0.72)
	assert.LessOrEqual(t, cases.MAE, 48.5)
	assert.LessOrEqual(t, cases.WIS.Sum(), 33.0)
	for _, summary := range []score.Summary{deaths, cases} {
		assert.InDelta(t, 0.50, summary.Coverage[score.Central50], 0.05)
		assert.InDelta(t, 0.95, summary.Coverage[score.Central95], 0.03)
	}
}

// No mix of the two may be far worse than either.
func TestEachStepOfBlendWorksOnItsOwnAndCanBeLeftOut(t *testing.T) {
	fast, _ := model.Preset("fast")
	blend, _ := model.Preset("blend")
	forecaster := model.NewForecaster(realdata.Load(t, papers.file))
	worst := papers.run(t, "fast", backtest.Plan{})

	for _, step := range blend.Differences(fast) {
		for _, pair := range [][2]model.Settings{{fast, blend}, {blend, fast}} {
			require.NoError(t, step.Set(&pair[0], step.Get(pair[1])))
			mixed, err := backtest.RunModel(t.Context(), forecaster, pair[0], backtest.Plan{Dates: worst.Dates})
			require.NoError(t, err)
			for _, target := range []data.Target{data.CumulativeCases, data.CumulativeDeaths} {
				assert.Less(t, of(mixed.Model, target).WIS.Sum(), 1.1*of(worst.Model, target).WIS.Sum(),
					"%s with the other's %s", pair[0].Preset, step.Key)
			}
		}
	}
}

func TestBlendHoldsElsewhere(t *testing.T) {
	for _, p := range []period{hopkins, autumn, firstWave} {
		blend, paper := p.run(t, "blend", backtest.Plan{}), p.run(t, "paper", backtest.Plan{})
		for _, target := range []data.Target{data.CumulativeCases, data.CumulativeDeaths} {
			rivals := min(of(blend.Baseline, target).WIS.Sum(), of(paper.Model, target).WIS.Sum())
			assert.Less(t, of(blend.Model, target).WIS.Sum(), rivals, "%v, %s", p, target)
		}
		if p != firstWave {
			flat := of(blend.Baseline, data.CumulativeDeaths).MAE
			assert.LessOrEqual(t, of(blend.Model, data.CumulativeDeaths).MAE, 0.85*flat, "%v", p)
		}
	}
}

func TestWeeklyAdmissionsAreForecastAsWellAsByTheBaseline(t *testing.T) {
	for _, raw := range []bool{true, false} {
		fast := fluSeason.run(t, "fast", backtest.Plan{Raw: raw})
		blend := fluSeason.run(t, "blend", backtest.Plan{Raw: raw})
		assert.LessOrEqual(t, of(fast.Model, data.IncidentCases).MAE, 1.05*of(fast.Baseline, data.IncidentCases).MAE)
		assert.Less(t, of(blend.Model, data.IncidentCases).WIS.Sum(), of(blend.Baseline, data.IncidentCases).WIS.Sum())
	}
}

func scoreFiles(t *testing.T, folder string, judge *backtest.Judge) (all []backtest.Scores) {
	models, err := hub.Read([]string{realdata.Path(t, folder)}, hub.Options{})
	require.NoError(t, err)
	for _, m := range models {
		all = append(all, judge.Score(m.Name, m.Predictions))
	}
	return all
}

// The authors' files hold a few forecasts whose quantiles cross, which count as they stand.
func TestPublishedForecastsScoreAsPublished(t *testing.T) {
	ctp := realdata.Load(t, papers.file)
	scores := scoreFiles(t, "paper/published", backtest.NewJudge(ctp, nil, false))
	require.Equal(t, []string{"COVIDhub-ensemble", "UA-EpiCovDA"}, []string{scores[0].Model, scores[1].Model})
	for i, want := range [][]float64{{1.125, 0.509, 0.782}, {1.379, 0.620, 0.984}} {
		deaths := of(scores[i], data.CumulativeDeaths)
		near.Slices(t, want, []float64{deaths.MAE, deaths.MedAE, deaths.WIS.Sum()}, 0.0005, scores[i].Model)
	}
	assert.InDelta(t, 54.54, of(scores[1], data.CumulativeCases).MAE, 0.005)

	judge := backtest.NewJudge(realdata.Load(t, hopkins.file), ctp, false)
	aligned := of(scoreFiles(t, "paper/published/UA-EpiCovDA", judge)[0], data.CumulativeDeaths)
	near.Slices(t, []float64{1.461, 0.641}, []float64{aligned.MAE, aligned.MedAE}, 0.0005)
}

func TestFluSightsFilesScoreAsKnown(t *testing.T) {
	judge := backtest.NewJudge(realdata.Load(t, fluSight), nil, true)
	lines := backtest.Table(scoreFiles(t, "hubs/flusight", judge), 0)
	lines = slices.DeleteFunc(lines, func(l backtest.Line) bool { return l.Horizon != 0 })
	require.Len(t, lines, 2)
	for i, want := range [][]float64{
		{636, 138.1388, 194.7610, 0.1352, 0.7830, 12.8852, 121.8592, 3.3943, 1},
		{636, 124.3309, 204.1263, 0.4544, 0.9528, 48.9847, 70.8064, 4.5398, 0.9},
	} {
		l := lines[i]
		near.Slices(t, want, []float64{
			float64(l.N), l.WIS.Sum(), l.MAE, l.Coverage[score.Central50], l.Coverage[score.Central95],
			l.WIS.Dispersion, l.WIS.Overprediction, l.WIS.Underprediction, l.RelativeWIS,
		}, 0.00005, l.Model)
	}
}
