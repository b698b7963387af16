package score

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
)

// Summary is the mean of many scores. What none of them has is NaN.
type Summary struct {
	N             int
	MAE, MedAE    float64
	IntervalScore float64
	WIS           Parts
	Coverage      [Intervals]float64
}

// Summarise averages scores.
func Summarise(scores iter.Seq[*Score]) Summary {
	var sum Summary
	var errors []float64
	var having [Intervals]float64
	var wis Parts
	for s := range scores {
		errors, sum.MAE = append(errors, s.AbsoluteError), sum.MAE+s.AbsoluteError
		wis.add(s.WIS, 1)
		for i := range having {
			having[i], sum.Coverage[i] = having[i]+float64(s.has>>i&1), sum.Coverage[i]+float64(s.covers>>i&1)
		}
		if !math.IsNaN(s.IntervalScore) {
			sum.IntervalScore += s.IntervalScore
		}
	}
	sum.N, sum.MedAE = len(errors), math.NaN()
	if slices.Sort(errors); sum.N > 0 {
		sum.MedAE = (errors[(sum.N-1)/2] + errors[sum.N/2]) / 2
	}
	sum.MAE, sum.IntervalScore = sum.MAE/float64(sum.N), sum.IntervalScore/having[Central95]
	sum.WIS.add(wis, 1/float64(sum.N))
	for i := range having {
		sum.Coverage[i] /= having[i]
	}
	return sum
}

// Metric is a score that can be averaged over forecasts and compared between models.
type Metric int

// The metrics.
const (
	WIS Metric = iota
	AbsoluteError
	IntervalScore
)

// ParseMetric reads "wis", "mae" or "interval_score".
func ParseMetric(name string) (Metric, error) {
	for _, m := range []Metric{WIS, AbsoluteError, IntervalScore} {
		if strings.EqualFold(name, m.Key()) {
			return m, nil
		}
	}
	return 0, fmt.Errorf("there is no score %q; use wis, mae or interval_score", name)
}

// Key returns the metric's column in the score CSV.
func (m Metric) Key() string { return [...]string{"wis", "mae", "interval_score"}[m] }

// String names the metric's mean, briefly.
func (m Metric) String() string { return [...]string{"WIS", "MAE", "IS 95"}[m] }

// Of returns the metric's value in one score.
func (m Metric) Of(s *Score) float64 {
	return [...]float64{s.WIS.Sum(), s.AbsoluteError, s.IntervalScore}[m]
}
