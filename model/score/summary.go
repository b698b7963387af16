package score

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"epicovda/model/internal/rank"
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
	var sums Sums
	var absoluteErrors []float64
	for s := range scores {
		sums.Add(s)
		absoluteErrors = append(absoluteErrors, s.AbsoluteError)
	}

	return sums.Summary(absoluteErrors)
}

// Sums adds up scores, for a [Summary] of more than can be kept. Its zero is ready for use.
type Sums struct {
	n                int
	absoluteError    float64
	intervalScore    float64
	wis              Parts
	logWIS           float64
	having, covering [Intervals]int // numbers of scores
}

// Add adds a score.
func (sums *Sums) Add(s *Score) {
	sums.n++
	sums.absoluteError += s.AbsoluteError
	sums.wis.add(s.WIS, 1)
	sums.logWIS += s.LogWIS
	if !math.IsNaN(s.IntervalScore) {
		sums.intervalScore += s.IntervalScore
	}

	for i := range Intervals {
		sums.having[i] += int(s.has >> i & 1)
		sums.covering[i] += int(s.covers >> i & 1)
	}
}

// Summary returns the means. No sum gives MedAE: that is the median of the scores' absolute errors, which it reorders.
func (sums *Sums) Summary(absoluteErrors []float64) Summary {
	n := float64(sums.n) // a mean of nothing is 0/0, which is NaN

	summary := Summary{
		N:             sums.n,
		MAE:           sums.absoluteError / n,
		MedAE:         rank.Median(absoluteErrors),
		IntervalScore: sums.intervalScore / float64(sums.having[Central95]),
		LogWIS:        sums.logWIS / n,
	}
	summary.WIS.add(sums.wis, 1/n)
	for i := range Intervals {
		summary.Coverage[i] = float64(sums.covering[i]) / float64(sums.having[i])
	}

	return summary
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
