package backtest_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

var (
	sunday = data.NewDate(2024, 1, 7)
	here   = &data.Location{Code: "here"}
)

// weekly returns a model with one WIS a week. NaN leaves that week out.
func weekly(name string, values ...float64) *backtest.Scores {
	scores := &backtest.Scores{Model: name}
	for week, wis := range values {
		if date := sunday + data.Date(7*week); !math.IsNaN(wis) {
			scores.Rows = append(scores.Rows, backtest.Scored{Location: here, Date: date, End: date + 6, Horizon: 1, Score: score.Score{WIS: score.Parts{Dispersion: wis}}})
		}
	}
	return scores
}

func TestRelativeWISIsOverSharedForecasts(t *testing.T) {
	none := math.NaN()
	lines := backtest.Table([]backtest.Scores{*weekly("a", 2, 4, none), *weekly("b", none, 1, 6), *weekly("baseline", 4, 4, 4)}, 2)
	skillA, skillBaseline := math.Cbrt(4.0/1*6/8), math.Cbrt(8.0/6*8/7)
	assert.InDelta(t, skillA/skillBaseline, lines[0].RelativeWIS, 1e-12)
	assert.InDelta(t, 1, lines[len(lines)-1].RelativeWIS, 1e-12)
}

func TestADifferenceIsToldFromNoise(t *testing.T) {
	a := weekly("a", 10, 50, 20, 80, 30, 60, 10, 40)
	for want, b := range map[string]*backtest.Scores{
		"better":                 weekly("b", 9, 49, 19, 78, 29, 59, 9, 39), // small beside the weeks' spread, but paired
		"worse":                  weekly("b", 11, 52, 21, 81, 31, 61, 11, 41),
		"within noise":           weekly("b", 15, 56, 14, 75, 24, 65, 16, 34),
		"no difference":          a,
		"too few dates to tell":  weekly("b", 1, 1, 1),
		"no forecasts in common": weekly("b"),
	} {
		assert.Equal(t, want, backtest.Compare(a, b, backtest.Filter{}, score.WIS).Verdict())
	}
}

func steady(population, start, daily float64) *data.Snapshot {
	l := data.Location{Code: "x", Name: "x", Population: population}
	for day := range 300 {
		l.Cases.Dates, l.Cases.Totals = append(l.Cases.Dates, sunday+data.Date(day)), append(l.Cases.Totals, start+daily*float64(day))
	}
	return data.NewSnapshot("steady", []data.Location{l})
}

func TestAligningRemovesTheSourcesDifference(t *testing.T) {
	source, truth := steady(200_000, 0, 10), steady(200_000, 500, 11)
	p := []data.Prediction{{Location: "x", Date: sunday + 7, End: sunday + 13, Horizon: 1, Levels: []float64{0.5}, Values: []float64{130}}}
	assert.InDelta(t, 513.0/2, backtest.NewJudge(truth, nil, false).Score("m", p).Rows[0].AbsoluteError, 1e-9)
	assert.InDelta(t, 6.0/2, backtest.NewJudge(truth, source, false).Score("m", p).Rows[0].AbsoluteError, 1e-9)
	assert.InDelta(t, 6, backtest.NewJudge(truth, source, true).Score("m", p).Rows[0].AbsoluteError, 1e-9)
	assert.Equal(t, "in counts", new(backtest.NewJudge(steady(0, 0, 1), nil, false).Score("m", p)).Unit())
}

func TestTheBaselineIsExactOnASteadySeries(t *testing.T) {
	snapshot := steady(0, 0, 10)
	dates, err := backtest.Dates(snapshot, 0, 0)
	require.NoError(t, err)
	require.Len(t, dates, 30)
	assert.Equal(t, sunday+266, dates[29], "the last Sunday whose fourth week has ended")

	settings, _ := model.Preset("fast")
	result, err := backtest.Run(t.Context(), model.NewForecaster(snapshot), settings, backtest.Plan{Dates: dates})
	require.NoError(t, err)
	for _, target := range []data.Target{data.CumulativeCases, data.IncidentCases} {
		assert.Equal(t, 120, of(result.Baseline, target).N)
		assert.Zero(t, of(result.Baseline, target).WIS.Sum())
	}
	_, err = backtest.Dates(snapshot, sunday+400, sunday+500)
	assert.ErrorContains(t, err, "the data runs from 2024-01-07")
}

func ExampleRun() {
	snapshot, err := sample.Load()
	if err != nil {
		log.Fatal(err)
	}
	settings, _ := model.Preset("fast")
	dates, err := backtest.Dates(snapshot, data.NewDate(2031, 6, 1), data.NewDate(2031, 6, 30))
	if err != nil {
		log.Fatal(err)
	}
	result, err := backtest.Run(context.Background(), model.NewForecaster(snapshot), settings, backtest.Plan{Dates: dates})
	if err != nil {
		log.Fatal(err)
	}
	summary := result.Model.Summary(backtest.Filter{Target: data.CumulativeDeaths})
	fmt.Println(len(dates), "Sundays, 17 locations and 4 weeks give", summary.N, "scores", result.Model.Unit())
	// Output: 5 Sundays, 17 locations and 4 weeks give 340 scores per 100,000 people
}
