package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
)

// The rule that cuts a place's reports into waves. A level is the mean count of five weeks.
const (
	levelReach = 2 // weeks on either side

	waveFactor     = 2   // between a peak and the lows on both sides of it; holidays and noise move a level by less
	waveLeastRise  = 3   // counts a week on top of that, since small counts double by chance
	waveLeastShare = 0.1 // of the highest level of the last year; a lower bump belongs to the wave before
	weeksOfAYear   = 52
)

// WavePoints are the days from one low point of a place's reports to the next, with the cases counted from its first day.
type WavePoints struct {
	Points

	// IsWhole is set if the reports show it rise to twice its low and fall to half its peak.
	IsWhole bool
}

// SpansYears tells whether more than a year lies between two dates. Fits of such data go by wave.
func SpansYears(first, last data.Date) bool {
	const longestYear = 366

	return last-first > longestYear
}

// WavesOf cuts a location's reports up to a date into waves, which leave no day out; see [PointsOf].
//
// A wave starts in the week of the lowest level after a peak, once the level has fallen to half of
// that peak and doubled again. So the last wave goes on until the next has plainly begun.
func WavesOf(l *data.Location, until data.Date) ([]WavePoints, error) {
	points, err := PointsOf(l, 0, until)
	if err != nil {
		return nil, err
	}

	return points.Waves(), nil
}

// Waves cuts the points into waves; see [WavesOf]. There is at least one.
func (p Points) Waves() []WavePoints {
	weeks := p.Weeks()
	cuts := cutWaves(daily.CentredMean(weeks, levelReach, false))

	waves := make([]WavePoints, len(cuts))
	until := p.Until()
	for i, cut := range slices.Backward(cuts) {
		from := p.From
		if i > 0 {
			from = p.Until() + 1 - data.Date(daily.Week*(len(weeks)-cut.start))
		}

		waves[i] = WavePoints{Points: p.Restarted(from, until), IsWhole: cut.hasRisen && cut.hasFallen}
		until = from - 1
	}

	return waves
}

// Weeks returns the count of each whole week, oldest first. The last ends on the last day. None is under 0.
func (p Points) Weeks() []float64 {
	var weeks []float64
	for days := range slices.Chunk(p.Incidence[len(p.Incidence)%daily.Week:], daily.Week) {
		weeks = append(weeks, max(floats.Sum(days), 0))
	}

	return weeks
}

// Restarted returns the points from one date to another, with the cases counted from the first of them.
func (p Points) Restarted(from, until data.Date) Points {
	first := min(max(int(from-p.From), 0), len(p.Incidence))
	end := min(max(int(until-p.From)+1, first), len(p.Incidence))

	restarted := Points{From: p.From + data.Date(first), Incidence: p.Incidence[first:end:end], Scale: p.Scale}
	restarted.Since = restarted.From

	total := 0.0
	for _, count := range restarted.Incidence {
		restarted.Cases = append(restarted.Cases, max(0, total+count/2))
		total += count
	}

	return restarted
}

// WaveOn returns the wave that holds a date: the first for an earlier one, and the last for a later one.
func WaveOn(waves []WavePoints, date data.Date) WavePoints {
	for _, w := range slices.Backward(waves) {
		if w.From <= date {
			return w
		}
	}

	return waves[0]
}

// waveCut is where a wave starts among the levels.
type waveCut struct {
	start               int
	hasRisen, hasFallen bool
}

// cutWaves follows the levels week by week. While a wave has not fallen it looks for its peak, and then for the next low.
func cutWaves(levels []float64) []waveCut {
	var cuts []waveCut
	var current waveCut
	peak, low := 0, 0 // low is the last of the lowest weeks since the wave fell, or since the reports began

	for week, level := range levels {
		if level > levels[peak] {
			peak = week
		}
		if level <= levels[low] {
			low = week
		}

		highest := slices.Max(daily.Last(levels[:week+1], weeksOfAYear))
		isRising := isWellAbove(level, levels[low]) && level >= waveLeastShare*highest

		switch {
		case current.hasFallen && isRising:
			cuts = append(cuts, current)
			current = waveCut{start: low, hasRisen: true}
			peak = week
		case !current.hasFallen && isWellAbove(levels[peak], level):
			current.hasFallen = true
			low = week
		case isRising:
			current.hasRisen = true
		}
	}

	return append(cuts, current)
}

func isWellAbove(high, low float64) bool { return high >= waveFactor*low+waveLeastRise }
