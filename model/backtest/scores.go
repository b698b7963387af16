package backtest

import (
	"iter"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/model/score"
)

// How many kinds of [data.Target] there are: of counts, and in all.
const (
	countTargets = int(data.IncidentDeaths) + 1
	targets      = int(data.Rate) + 1
)

// Scored is one prediction's score.
type Scored struct {
	Location *data.Location // of the truth
	Date     data.Date
	End      data.Date
	Target   data.Target
	Horizon  int
	score.Score
}

// Scores are all the scores of one model.
type Scores struct {
	Model     string
	PerCapita bool      // per 100,000 people, not in counts
	DataUnit  data.Unit // of what was forecast
	Rows      []Scored
	Unscored  int // predictions without a report, a median or a population to score them by
}

// Unit says what the scores are measured in.
func (s *Scores) Unit() string {
	switch {
	case s.DataUnit == data.Share:
		return "as a share"
	case s.DataUnit == data.Percent:
		return "in percentage points"
	case s.DataUnit.IsRate():
		return "in the rate's unit"
	case s.PerCapita:
		return "per 100,000 people"
	}

	return "in counts"
}

// Filter picks some of a model's scores.
type Filter struct {
	Target   data.Target
	Horizons []int              // nil for all
	Keep     func(*Scored) bool // nil for all
}

func (f Filter) passes(row *Scored) bool {
	return row.Target == f.Target &&
		(f.Horizons == nil || slices.Contains(f.Horizons, row.Horizon)) &&
		(f.Keep == nil || f.Keep(row))
}

// Select returns the rows that pass a filter.
func (s *Scores) Select(f Filter) iter.Seq[*Scored] {
	return func(yield func(*Scored) bool) {
		for i := range s.Rows {
			if row := &s.Rows[i]; f.passes(row) && !yield(row) {
				return
			}
		}
	}
}

// Summary averages the rows that pass a filter.
func (s *Scores) Summary(f Filter) score.Summary {
	selected := func(yield func(*score.Score) bool) {
		for row := range s.Select(f) {
			if !yield(&row.Score) {
				return
			}
		}
	}

	return score.Summarise(selected)
}

// Mean returns one metric's mean over the rows that pass a filter, or NaN if there are none.
func (s *Scores) Mean(f Filter, metric score.Metric) float64 {
	var sum, count float64

	for row := range s.Select(f) {
		value := metric.Of(&row.Score)
		if !math.IsNaN(value) {
			sum += value
			count++
		}
	}

	return sum / count
}
