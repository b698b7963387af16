package study

import (
	"slices"

	"epicovda/data"
	"epicovda/model/backtest"
)

// ScoreOthers scores each of Others on the places and weeks of a backtest.
func (s Study) ScoreOthers(plan backtest.Plan) (scores []backtest.Scores) {
	for _, other := range s.Others {
		scores = append(scores, s.scoreOther(other, plan))
	}
	return scores
}

// ShareAmong returns our scores of those forecasts that every rival with a forecast of the same target made too.
// A target that no rival has is left out.
func ShareAmong(own backtest.Scores, rivals []backtest.Scores) backtest.Scores {
	var entrants [Targets]int
	madeBy := map[*backtest.Scored]int{}

	for i := range rivals {
		entered := map[data.Target]bool{}
		for row := range backtest.Pairs(&own, &rivals[i]) {
			madeBy[row]++
			entered[row.Target] = true
		}
		for target := range entered {
			entrants[target]++
		}
	}

	shared := own
	shared.Rows = nil
	for i := range own.Rows {
		row := &own.Rows[i]
		if madeBy[row] > 0 && madeBy[row] == entrants[row.Target] {
			shared.Rows = append(shared.Rows, *row)
		}
	}
	return shared
}

// OnForecastsOf returns some scores without those that a model lacks.
func OnForecastsOf(model, scores backtest.Scores) backtest.Scores {
	_, kept := paired(model, scores)
	return kept
}

// OfTargetNamed returns the scores of the target of that name, or of both targets of "cases" or "deaths".
func OfTargetNamed(name string, scores backtest.Scores) backtest.Scores {
	scores.Rows = slices.DeleteFunc(slices.Clone(scores.Rows), func(row backtest.Scored) bool {
		return name != row.Target.String() && name != row.Target.Measure().String()
	})
	return scores
}
