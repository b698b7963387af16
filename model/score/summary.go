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
	LogWIS        float64
}

// Summarise averages scores. An interval's score and coverage are averaged over those that have it.
func Summarise(scores iter.Seq[*Score]) Summary {
	var (
		absoluteErrors   []float64
		errorSum         float64
		intervalScoreSum float64
		wisSum           Parts
		logWISSum        float64
		having, covering [Intervals]float64 // numbers of scores
	)
	for s := range scores {
		absoluteErrors = append(absoluteErrors, s.AbsoluteError)
		errorSum += s.AbsoluteError
		wisSum.add(s.WIS, 1)
		logWISSum += s.LogWIS
		if !math.IsNaN(s.IntervalScore) {
			intervalScoreSum += s.IntervalScore
		}

		for i := range Intervals {
			having[i] += float64(s.has >> i & 1)
			covering[i] += float64(s.covers >> i & 1)
		}
	}

	// A mean of nothing is 0/0, which is NaN.
	n := len(absoluteErrors)
	summary := Summary{
		N:             n,
		MAE:           errorSum / float64(n),
		MedAE:         median(absoluteErrors),
		IntervalScore: intervalScoreSum / having[Central95],
		LogWIS:        logWISSum / float64(n),
	}
	summary.WIS.add(wisSum, 1/float64(n))
	for i := range Intervals {
		summary.Coverage[i] = covering[i] / having[i]
	}

	return summary
}

// median sorts the values in place and returns their median, or NaN if there are none.
func median(values []float64) float64 {
	n := len(values)
	if n == 0 {
		return math.NaN()
	}

	slices.Sort(values)
	return (values[(n-1)/2] + values[n/2]) / 2
}

// Metric is a score that can be averaged over forecasts and compared between models.
type Metric int

// The metrics.
const (
	WIS Metric = iota
	AbsoluteError
	IntervalScore
	LogWIS
)

// ParseMetric reads "wis", "mae", "interval_score" or "log_wis".
func ParseMetric(name string) (Metric, error) {
	for _, m := range []Metric{WIS, AbsoluteError, IntervalScore, LogWIS} {
		if strings.EqualFold(name, m.Key()) {
			return m, nil
		}
	}
	return 0, fmt.Errorf("there is no score %q; use wis, mae, interval_score or log_wis", name)
}

// Key returns the metric's column in the score CSV.
func (m Metric) Key() string { return [...]string{"wis", "mae", "interval_score", "log_wis"}[m] }

// String names the metric's mean, briefly.
func (m Metric) String() string { return [...]string{"WIS", "MAE", "IS 95", "log WIS"}[m] }

// Of returns the metric's value in one score.
func (m Metric) Of(s *Score) float64 {
	return [...]float64{s.WIS.Sum(), s.AbsoluteError, s.IntervalScore, s.LogWIS}[m]
}
