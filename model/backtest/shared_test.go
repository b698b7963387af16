package backtest_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/model/backtest"
)

func TestALineCountsTheForecastsThatAllItsNeighboursMade(t *testing.T) {
	lines := backtest.Table([]backtest.Scores{
		{Model: "a", Rows: []backtest.Scored{scored(0, 1, 1), scored(1, 1, 1), scored(0, 2, 1), scored(0, 3, 1)}},
		{Model: "b", Rows: []backtest.Scored{scored(1, 1, 1), scored(2, 1, 1), scored(0, 2, 1)}},
		{Model: "c", Rows: []backtest.Scored{scored(2, 1, 1), scored(1, 1, 1), scored(0, 1, 1)}},
	}, -1)

	var got []string
	for _, line := range lines {
		got = append(got, fmt.Sprintf("%s%d: %d of %d", line.Model, line.Horizon, line.Shared, line.N))
	}
	assert.Equal(t, []string{
		"a1: 1 of 2", "a2: 1 of 1", "a3: 1 of 1", "a0: 1 of 4",
		"b1: 1 of 2", "b2: 1 of 1", "b0: 1 of 3",
		"c1: 1 of 3", "c0: 1 of 3",
	}, got)
}

func TestTwoAnswersToOneQuestionCountAsTheirMeanInEitherOrder(t *testing.T) {
	twice := backtest.Scores{Model: "twice", Rows: []backtest.Scored{scored(0, 1, 2), scored(0, 1, 10)}}
	once := backtest.Scores{Model: "once", Rows: []backtest.Scored{scored(0, 1, 3)}}

	assert.InDelta(t, 2, backtest.Table([]backtest.Scores{twice, once}, 1)[0].RelativeWIS, 1e-12)
	assert.InDelta(t, 2, backtest.Table([]backtest.Scores{once, twice}, 0)[2].RelativeWIS, 1e-12)
}
