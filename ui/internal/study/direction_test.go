package study

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/model"
)

// evenBetween returns the quantiles of a uniform distribution.
func evenBetween(low, high float64) (q model.Quantiles) {
	for i, level := range model.Levels() {
		q[i] = low + level*(high-low)
	}
	return q
}

func TestTheSteadyBandIsWiderForSmallCounts(t *testing.T) {
	for _, c := range []struct {
		last      float64
		unit      data.Unit
		low, high float64
	}{
		{10_000, data.Count, 9000, 11_000},
		{100, data.Count, 80, 120},
		{5, data.Count, 1, 9},
		{0, data.Count, 0, 2},
		{-40, data.Count, 0, 2},
		{5, data.Percent, 4.5, 5.5},
	} {
		low, high := SteadyBand(c.last, c.unit)
		assert.Equal(t, [2]float64{c.low, c.high}, [2]float64{low, high}, "after %v", c.last)
	}
}

func TestACourseIsTheLikeliestDirection(t *testing.T) {
	for name, c := range map[string]struct {
		last float64
		week model.Quantiles
		unit data.Unit
		want Course
	}{
		"a rising rate":       {10, evenBetween(8, 18), data.Percent, Course{Rising, 0.7, 0.7, 0.2, 0.1}},
		"a falling count":     {100, evenBetween(25, 125), data.Count, Course{Falling, 0.545, 0.045, 0.41, 0.545}},
		"a doubling of 2":     {2, evenBetween(4, 4), data.Count, Course{Steady, 0.99, 0.01, 0.99, 0}},
		"a rate that stays 0": {0, evenBetween(0, 0), data.Share, Course{Steady, 0.99, 0.01, 0.99, 0}},
		"beyond all levels":   {100, evenBetween(500, 600), data.Count, Course{Rising, 0.99, 0.99, 0, 0.01}},
	} {
		got := CourseOf(c.last, c.week, c.unit)
		assert.Equal(t, c.want.Direction, got.Direction, name)
		assert.InDelta(t, c.want.Probability, got.Probability, 1e-9, name)
		assert.InDelta(t, c.want.Rising, got.Rising, 1e-9, name)
		assert.InDelta(t, c.want.Steady, got.Steady, 1e-9, name)
		assert.InDelta(t, c.want.Falling, got.Falling, 1e-9, name)
	}
}
