package model

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/report"
)

func TestAFailedQuantileIsNotRoundedToTheCeiling(t *testing.T) {
	for _, failed := range []float64{math.NaN(), math.Inf(1)} {
		weekly := increase{weeks: []quantile.Period{{Count: quantile.Values{High95: failed}}}}
		running := increase{days: []quantile.Period{{Running: quantile.Values{High95: failed}}}}

		for _, in := range []increase{weekly, running} {
			in.finish(1000)

			assert.Equal(t, Outlook{Missing: report.NotANumber}, in.outlook(), failed)
		}
	}
}

func TestASumFailsWithAnyOfItsParts(t *testing.T) {
	nation := &place{location: &data.Location{}}
	sound := origin{location: &data.Location{Code: "North"}}
	failed := origin{location: &data.Location{Code: "South", Name: "South"}}

	sum := sumOfParts(nation, data.Cases, []origin{failed, sound}, map[origin]*[measures]increase{
		sound:  {{weeks: make([]quantile.Period, Horizons)}},
		failed: {{missing: report.NotANumber}},
	})

	assert.Equal(t, "for its part South, "+report.NotANumber, sum.missing)
}
