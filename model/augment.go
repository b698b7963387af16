package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"epicovda/data"
)

// scatter returns q: the variance of the smoothed minus the reported counts over the last days.
func (r *Reports) scatter(days int) float64 {
	if days < 2 {
		return 0
	}
	smoothed := last(r.Smoothed, days)
	return stat.Variance(floats.SubTo(make([]float64, len(smoothed)), smoothed, last(r.Cleaned, days)), nil)
}

func meanAndVariance(values []float64) (mean, variance float64) {
	mean = floats.Sum(values) / float64(len(values))
	return mean, sumOfSquares(values, mean) / float64(max(len(values)-1, 1))
}

func sumOfSquares(values []float64, around float64) float64 {
	var even, odd float64 // two sums, so that additions overlap
	for ; len(values) >= 2; values = values[2:] {
		a, b := values[0]-around, values[1]-around
		even, odd = even+a*a, odd+b*b
	}
	for _, v := range values {
		even += (v - around) * (v - around)
	}
	return even + odd
}

// leastRelativeVariance keeps members that agree almost exactly from inflating ζ without bound.
const leastRelativeVariance = 1e-4

// zeta returns ζ: a measure's scatter over the first day's variance of the members
// times a ratio. That variance counts as at least a share of their mean.
func (j *job) zeta(m data.Measure, members paths, ratio, leastShare float64) float64 {
	s := &j.settings.Spread
	mean, variance := meanAndVariance(members.on(0))
	if variance*ratio <= 0 {
		return s.MinZeta
	}
	return max(s.MinZeta, j.reports[m].scatter(s.ZetaDays)/max(ratio*ratio*variance, leastShare*ratio*mean))
}

// augmentKernelDeaths measures ζ against a Poisson count: the first day's deaths
// follow from reported cases, so the members agree on them.
func (j *job) augmentKernelDeaths(deaths paths) paths {
	return j.augment(deaths, 1, 0, j.zeta(data.Deaths, deaths, 1, 1), j.random.branch(forDeaths))
}

// augment returns the members times a ratio, some days later, and beside them added
// paths whose days are drawn independently around theirs with variance ζ·max(mean, variance).
// The days before the delay is over are left for the caller to fill.
func (j *job) augment(members paths, ratio float64, delay int, zeta float64, random stream) paths {
	s := &j.settings.Spread
	added := int(math.Round(s.Added * float64(members.members)))
	all := j.scratch.paths(members.members+added, members.days())
	centres, deviations := j.scratch.floats(members.days()), j.scratch.floats(members.days())
	for day := range members.days() - delay {
		own := floats.ScaleTo(all.on(day + delay)[:members.members], ratio, members.on(day))
		mean, variance := meanAndVariance(own)
		switch s.Variance {
		case "poisson":
			variance = mean
		case "larger":
			variance = max(mean, variance)
		}
		if s.Centre == "median" {
			mean = median(append(j.scratch.floats(len(own))[:0], own...))
		}
		centres[day+delay], deviations[day+delay] = mean, math.Sqrt(zeta*variance)
	}
	all.draw(members.members, min(delay, members.days()), centres, deviations, random)
	return all
}

// draw fills the members from first on, from one day to the last that has a centre, with normal counts clipped at 0.
func (p paths) draw(first, from int, centres, deviations []float64, random stream) {
	var batch [32]*[longestRun]float64 // few enough that their numbers stay in the fastest cache
	for start := first; start < p.members; start += len(batch) {
		normals := batch[:min(len(batch), p.members-start)]
		for i := range normals {
			normals[i] = random.normals(start + i - first)
		}
		for day := from; day < len(centres); day++ {
			counts, centre, deviation := p.on(day)[start:][:len(normals)], centres[day], deviations[day]
			for i, own := range normals {
				counts[i] = positive(centre + deviation*own[uint8(day)])
			}
		}
	}
}

// delayedDeaths is the paper's death ensemble. Until the delay is over, deaths
// follow from reported cases, with the variance of a Poisson count.
func (j *job) delayedDeaths(cases paths, delay *Delay) paths {
	deaths := j.augment(cases, delay.Ratio, delay.Days, j.zeta(data.Deaths, cases, delay.Ratio, leastRelativeVariance), j.random.branch(forDeaths))
	days := min(delay.Days, deaths.days())
	centres, deviations := j.scratch.floats(days), j.scratch.floats(days)
	for day := range days {
		centres[day] = delay.expected(&j.reports[data.Cases], day)
		deviations[day] = math.Sqrt(centres[day])
	}
	deaths.draw(0, 0, centres, deviations, j.random.branch(forEarlyDeaths))
	return deaths
}
