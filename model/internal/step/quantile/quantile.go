// Package quantile sums each path over the days of a target, and takes the quantiles of those sums.
package quantile

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/rank"
)

// Values has a value for each of the Levels.
type Values = [23]float64

// Levels are the forecast hubs' quantile levels.
var Levels = Values{
	0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45,
	0.5,
	0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99,
}

// Indexes into Values.
const (
	Median = 11
	High95 = 21
)

// Period is the forecast of a week or a day.
type Period struct {
	Count   Values // within the period, as far as it lies after the forecast date
	Running Values // from the forecast date to the period's end
}

// Sample is the distribution that an ensemble stands for.
type Sample struct {
	counts  ensemble.Paths
	running ensemble.Paths
	reach   int // each quantile is averaged over this many days on either side
}

// Of returns the distribution of the paths, with each quantile smoothed over an odd number of days.
func Of(counts ensemble.Paths, smoothDays int) *Sample {
	running := counts.Blank(counts.Members)
	copy(running.On(0), counts.On(0))
	for day := 1; day < counts.Days(); day++ {
		floats.AddTo(running.On(day), running.On(day-1), counts.On(day))
	}

	return &Sample{counts: counts, running: running, reach: smoothDays / 2}
}

// Weeks returns the weeks that end the given numbers of days ahead. Only the running totals are smoothed.
func (s *Sample) Weeks(ends []int) []Period {
	// Sorting is the costly part, so all is sorted in one go, and only the days that are needed.
	samples := make([][]float64, 0, len(ends)*(2*s.reach+2))
	for _, end := range ends {
		samples = append(samples, s.sumsOfWeek(end))

		first, last := s.around(end - 1)
		for day := first; day <= last; day++ {
			samples = append(samples, s.running.On(day))
		}
	}
	quantiles := s.quantilesOf(samples)

	weeks := make([]Period, len(ends))
	for week, end := range ends {
		first, last := s.around(end - 1)
		smoothedOver := last - first + 1

		weeks[week] = Period{Count: *quantiles[0], Running: mean(quantiles[1 : 1+smoothedOver])}
		quantiles = quantiles[1+smoothedOver:]
	}

	return weeks
}

// Days returns the first days of the forecast, smoothed.
func (s *Sample) Days(count int) []Period {
	counts := s.quantilesOf(byDay(s.counts))
	running := s.quantilesOf(byDay(s.running))

	days := make([]Period, count)
	for day := range days {
		first, last := s.around(day)
		days[day] = Period{Count: mean(counts[first : last+1]), Running: mean(running[first : last+1])}
	}

	return days
}

// sumsOfWeek returns each path's sum over the seven days that end some days ahead, or as many as are forecast.
func (s *Sample) sumsOfWeek(end int) []float64 {
	toEnd := s.running.On(end - 1)
	if end <= daily.Week {
		return toEnd
	}

	return floats.SubTo(s.running.Spare(len(toEnd)), toEnd, s.running.On(end-daily.Week-1))
}

// around returns the days that a day is smoothed over. Near either end, they narrow symmetrically.
func (s *Sample) around(day int) (first, last int) {
	reach := min(s.reach, day, s.counts.Days()-1-day)

	return day - reach, day + reach
}

// quantilesOf returns each sample's quantiles. If any path holds a NaN, which sorting could hide, all are NaN.
func (s *Sample) quantilesOf(samples [][]float64) []*Values {
	flat := s.counts.Spare(len(samples) * len(Levels))
	rank.Quantiles(samples, Levels[:], flat)

	if floats.HasNaN(s.running.On(s.running.Days() - 1)) {
		floats.AddConst(math.NaN(), flat)
	}

	quantiles := make([]*Values, len(samples))
	for i := range quantiles {
		quantiles[i] = (*Values)(flat[i*len(Levels):])
	}

	return quantiles
}

func byDay(paths ensemble.Paths) [][]float64 {
	days := make([][]float64, paths.Days())
	for day := range days {
		days[day] = paths.On(day)
	}

	return days
}

// mean averages level by level.
func mean(days []*Values) (mean Values) {
	for day := range days {
		for level := range mean {
			mean[level] += days[day][level]
		}
	}

	for level := range mean {
		mean[level] /= float64(len(days))
	}

	return mean
}
