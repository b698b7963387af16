package backtest_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// median returns a prediction of x from day 7 for day 13.
func median(target data.Target, value float64) data.Prediction {
	return data.Prediction{
		Location: "x",
		Date:     sunday + 7,
		End:      sunday + 13,
		Target:   target,
		Horizon:  1,
		Levels:   []float64{0.5},
		Values:   []float64{value},
	}
}

func errorOf(t *testing.T, judge *backtest.Judge, p data.Prediction) float64 {
	t.Helper()

	scores := judge.Score("m", []data.Prediction{p})
	require.Len(t, scores.Rows, 1)

	return scores.Rows[0].AbsoluteError
}

// The source has 70 on day 7. The truth has 577 then, 643 on day 13, and 77 a week.
func TestAligningRemovesTheSourcesDifference(t *testing.T) {
	source := onePlace(0, steady(20, 0, 10))
	truth := onePlace(0, steady(20, 500, 11))
	aligning := backtest.NewJudge(truth, source, true)

	total := median(data.CumulativeCases, 130)
	assert.Equal(t, 643.0-130, errorOf(t, backtest.NewJudge(truth, nil, true), total))
	assert.Equal(t, 643.0-(130+577-70), errorOf(t, aligning, total))
	assert.Equal(t, 77.0-70, errorOf(t, aligning, median(data.IncidentCases, 70)), "weekly counts are not shifted")

	assert.Equal(t, 6.0, errorOf(t, backtest.Plan{Truth: truth}.Judge(source), total))
	assert.Zero(t, errorOf(t, backtest.Plan{}.Judge(source), total))
}

func TestLogWISIsOfTheAlignedForecast(t *testing.T) {
	judge := backtest.NewJudge(onePlace(0, steady(20, 500, 11)), onePlace(0, steady(20, 0, 10)), true)
	total := median(data.CumulativeCases, 130)

	scores := judge.Score("m", []data.Prediction{total})

	assert.InDelta(t, math.Log(644.0/638), scores.Rows[0].LogWIS, 1e-12)
	assert.Equal(t, []float64{130}, total.Values, "the prediction is left alone")
}

// Two places report 10 a day, on the day. Much later, day 3 is raised by 1000 in both. The truth has 10 a day.
func TestForecastsAreAlignedByTheTotalThatTheyStartedFrom(t *testing.T) {
	var revised data.Observations
	for day := range data.Date(50) {
		revised.Add(data.Observation{Date: sunday + day, Published: sunday + day, Value: 10})
		if day == 3 {
			revised.Add(data.Observation{Date: sunday + day, Published: sunday + 45, Value: 1010})
		}
	}
	twoPlaces := func(cases data.Series) *data.Snapshot {
		return data.NewSnapshot("test", []data.Location{{Code: "x", Cases: cases}, {Code: "y", Cases: cases}})
	}
	source := twoPlaces(revised.Series())
	plan := backtest.Plan{Dates: []data.Date{sunday + 21}, Truth: twoPlaces(steady(60, 500, 10)), Raw: true}
	fast, _ := model.Preset("fast")

	for name, snapshot := range map[string]*data.Snapshot{"real time": source, "revised": source.Revised()} {
		result, err := backtest.Run(t.Context(), model.NewForecaster(snapshot), fast, plan)
		require.NoError(t, err)

		flat := of(result.Baseline, data.CumulativeCases)
		assert.Equal(t, 3*model.Horizons, flat.N, "%s: both places and their sum", name)
		assert.Zero(t, flat.MAE, "%s: the flat line is exact", name)
	}
}

func TestAligningNeedsTheTruthOnTheForecastDate(t *testing.T) {
	source := onePlace(0, steady(20, 0, 10))
	total := []data.Prediction{median(data.CumulativeCases, 130)}

	for first, unscored := range map[data.Date]int{sunday + 7: 0, sunday + 8: 1} {
		truth := onePlace(0, reports(first, 1, ones(10)...))
		assert.Equal(t, unscored, backtest.NewJudge(truth, source, true).Score("m", total).Unscored)
	}
}

func TestScoresArePer100000People(t *testing.T) {
	for name, c := range map[string]struct {
		inTruth, inSource float64
		raw               bool
		want              float64
		unit              string
	}{
		"by the truth's population": {200_000, 50_000, false, 15, "per 100,000 people"},
		"or else the source's":      {0, 50_000, false, 60, "per 100,000 people"},
		"unless neither has one":    {0, 0, false, 30, "in counts"},
		"or counts are asked for":   {200_000, 50_000, true, 30, "in counts"},
	} {
		cases := steady(20, 0, 10)
		judge := backtest.NewJudge(onePlace(c.inTruth, cases), onePlace(c.inSource, cases), c.raw)

		assert.InDelta(t, c.want, errorOf(t, judge, median(data.CumulativeCases, 100)), 1e-9, name)
		assert.Equal(t, c.unit, new(judge.Score("m", nil)).Unit(), name)
	}
}

func TestUpToAFifthOfThePopulationsMayBeUnknown(t *testing.T) {
	scoreAmong := func(codes ...string) backtest.Scores {
		var locations []data.Location
		for _, code := range codes {
			locations = append(locations, data.Location{Code: code, Population: 1000})
		}
		locations = append(locations, data.Location{Code: "x", Cases: steady(20, 0, 10)})

		judge := backtest.NewJudge(snapshotOf(locations...), nil, false)

		return judge.Score("m", []data.Prediction{median(data.CumulativeCases, 100)})
	}

	fifth := scoreAmong("a", "b", "c", "d")
	assert.True(t, fifth.PerCapita)
	assert.Equal(t, 1, fifth.Unscored)

	quarter := scoreAmong("a", "b", "c")
	assert.False(t, quarter.PerCapita)
	assert.Zero(t, quarter.Unscored)
}

func TestWhatCannotBeScoredIsCounted(t *testing.T) {
	truth := onePlace(0, steady(20, 0, 10))
	good := median(data.IncidentCases, 100)

	elsewhere, tooLate, noMedian := good, good, good
	elsewhere.Location = "y"
	tooLate.End = sunday + 27
	noMedian.Levels = []float64{0.4}
	predictions := []data.Prediction{elsewhere, tooLate, good, noMedian, median(data.IncidentDeaths, 1)}

	scores := backtest.NewJudge(truth, nil, true).Score("m", predictions)
	assert.Equal(t, "m", scores.Model)
	assert.Equal(t, 4, scores.Unscored)
	require.Len(t, scores.Rows, 1)

	row := scores.Rows[0]
	assert.Same(t, &truth.Locations[0], row.Location)
	assert.Equal(t, []data.Date{sunday + 7, sunday + 13}, []data.Date{row.Date, row.End})
	assert.Equal(t, data.IncidentCases, row.Target)
	assert.Equal(t, 1, row.Horizon)

	sourceWithoutX := snapshotOf(data.Location{Code: "y"})
	assert.Equal(t, 5, backtest.NewJudge(truth, sourceWithoutX, true).Score("m", predictions).Unscored)
}
