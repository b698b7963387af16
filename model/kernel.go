package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

const longestLag = 40

// kernel is the share of deaths that come each number of days after their case, longest lag first.
type kernel [longestLag + 1]float64

func newKernel(s *DeathSettings) *kernel {
	var k kernel
	delays := distuv.Gamma{Alpha: s.KernelShape, Beta: s.KernelShape / s.KernelMean}
	for lag := range k {
		k[longestLag-lag] = delays.Prob(max(float64(lag), 1e-3))
	}
	floats.Scale(1/floats.Sum(k[:]), k[:])
	return &k
}

// lagged returns the convolved cases of each of the last days.
func (k *kernel) lagged(cases []float64, days int) []float64 {
	// Before the first day, assume the first week's mean: a file may start in mid-outbreak.
	padded := make([]float64, max(0, days+longestLag-len(cases)), days+longestLag)
	floats.AddConst(meanOfLast(cases[:min(7, len(cases))], 7), padded)
	padded = append(padded, last(cases, days+longestLag)...)
	convolved := make([]float64, days)
	for day := range convolved {
		convolved[day] = positive(floats.Dot(k[:], padded[day:day+len(k)]))
	}
	return convolved
}

// ratio returns recent deaths per convolved case. Rolling weekly sums cancel the
// weekday pattern, and their weights halve every HalfLife days into the past.
func (k *kernel) ratio(cases, deaths []float64, s *DeathSettings) float64 {
	days := min(len(deaths), 7+int(10*s.HalfLife))
	convolved, deaths := k.lagged(cases, days), last(deaths, days)
	var dead, exposed float64
	weight, decay := 1.0, math.Exp2(-1/s.HalfLife)
	for end := days; end >= 7; end, weight = end-1, weight*decay {
		dead, exposed = dead+weight*floats.Sum(deaths[end-7:end]), exposed+weight*floats.Sum(convolved[end-7:end])
	}
	if exposed <= 0 {
		return 0
	}
	return min(positive(dead)/exposed, 1)
}

// deaths turns paths of cases into paths of deaths.
func (k *kernel) deaths(future paths, cases, deaths *Reports, s *DeathSettings, into paths) (ratio float64) {
	ratio = k.ratio(cases.Cleaned, deaths.Cleaned, s)
	flat := s.FlatShare * positive(meanOfLast(deaths.Cleaned, 14))
	past := last(cases.Cleaned, longestLag)
	series := append(make([]float64, 0, len(past)+future.days()), past...)[:len(past)+future.days()]
	for member := range future.members {
		for day := range future.days() {
			series[len(past)+day] = future.on(day)[member]
		}
		drifted := (1 - s.FlatShare) * ratio
		for day, convolved := range k.lagged(series, future.days()) {
			drifted *= 1 - s.Drift
			into.on(day)[member] = drifted*convolved + flat
		}
	}
	return ratio
}
