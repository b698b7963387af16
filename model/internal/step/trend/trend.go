// Package trend mixes the curves' forecast with a damped trend of the last weeks.
package trend

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/ensemble"
)

// cushion, one count a week, keeps a jump from 0 to 1 from looking like growth.
const cushion = 1.0 / daily.Week

// Settings shape the trend.
type Settings struct {
	Share   float64 // of the trend in the mix
	Days    int     // over which growth is measured
	Gain    float64 // the share of that growth which carries on
	Limit   float64 // the fastest growth or decline, per day
	Damping float64 // what is left of the growth rate after a day
}

// Mix moves the members' mean a share of the way to the trend of the counts.
func Mix(members ensemble.Paths, counts []float64, s Settings) ensemble.Paths {
	if s.Share == 0 {
		return members
	}

	means := members.Mean().Counts
	mixed := members.Blank(members.Members)

	for day, trend := range damped(counts, members.Days(), s) {
		mean := means[day]
		wanted := (1-s.Share)*mean + s.Share*trend

		// A shift keeps the members' spread, but downward it would make some negative.
		today := mixed.On(day)
		copy(today, members.On(day))
		if wanted < mean {
			floats.Scale(wanted/mean, today)
		} else {
			floats.AddConst(wanted-mean, today)
		}
	}

	return mixed
}

// damped continues the last week's mean at a growth rate that dies away.
func damped(counts []float64, days int, s Settings) []float64 {
	level := lastWeeksMean(counts)
	rate := growthRate(counts, s)

	trend := make([]float64, days)
	for day := range trend {
		level *= math.Exp(rate)
		rate *= s.Damping
		trend[day] = level
	}

	return trend
}

// growthRate is Gain·ln(last week's mean / the mean of a week Days earlier) / Days, within the limit.
func growthRate(counts []float64, s Settings) float64 {
	span := min(s.Days, len(counts)-daily.Week)
	if span <= 0 {
		return 0
	}

	now := lastWeeksMean(counts)
	earlier := lastWeeksMean(daily.WithoutLast(counts, span))
	rate := s.Gain * math.Log((now+cushion)/(earlier+cushion)) / float64(span)

	return min(max(rate, -s.Limit), s.Limit)
}

func lastWeeksMean(counts []float64) float64 {
	return max(0, daily.MeanOfLast(counts, daily.Week))
}
