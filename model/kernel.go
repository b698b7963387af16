package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

const longestLag = 40

// kernel is the share of deaths that come each number of days after their case, longest lag first.
type kernel [longestLag + 1]float64

func newKernel(mean, shape float64) *kernel {
	var k kernel
	delays := distuv.Gamma{Alpha: shape, Beta: shape / mean}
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
func (k *kernel) ratio(cases, deaths []float64, overall float64, s *DeathSettings) float64 {
	days := min(len(deaths), 7+int(10*s.HalfLife))
	convolved, deaths := k.lagged(cases, days), last(deaths, days)
	var dead, exposed float64
	weight, decay := 1.0, math.Exp2(-1/s.HalfLife)
	for end := days; end >= 7; end, weight = end-1, weight*decay {
		dead, exposed = dead+weight*floats.Sum(deaths[end-7:end]), exposed+weight*floats.Sum(convolved[end-7:end])
	}
	// One made-up death at the overall ratio keeps a quiet month from forecasting none for certain.
	return min((positive(dead)+1)/(exposed+1/overall), 1)
}

// deaths turns paths of cases into paths of deaths.
func (k *kernel) deaths(future paths, cases, deaths *Reports, s *DeathSettings, into paths) (ratio float64) {
	overall := (positive(deaths.Total) + 1) / (positive(cases.Total) + 40)
	ratio = k.ratio(cases.Cleaned, deaths.Cleaned, overall, s)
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

// kernels are the delay distribution and, unless that is switched off, one half as long.
type kernels struct{ usual, short *kernel }

func newKernels(s *DeathSettings) kernels {
	both := kernels{usual: newKernel(s.KernelMean, s.KernelShape)}
	if s.ShortKernel {
		both.short = newKernel(s.KernelMean/2, s.KernelShape)
	}
	return both
}

// mixFor weighs the kernels by how well each explains the last four weeks'
// deaths, with the usual one favoured two to one. Where testing is scarce, as
// early in an outbreak, cases are found late and deaths follow them sooner.
func (both kernels) mixFor(cases, deaths *Reports) *kernel {
	if both.short == nil {
		return both.usual
	}
	usual, short := 2/(2+both.usual.misfit(cases.Cleaned, deaths.Cleaned)), 1/(2+both.short.misfit(cases.Cleaned, deaths.Cleaned))
	var mixed kernel
	floats.AddScaled(floats.ScaleTo(mixed[:], usual/(usual+short), both.usual[:]), short/(usual+short), both.short[:])
	return &mixed
}

// misfit is a χ² of weekly deaths against one ratio times the convolved cases, for errors of 10% plus counting noise.
func (k *kernel) misfit(cases, deaths []float64) (sum float64) {
	days := 7 * min(len(deaths)/7, 4)
	convolved, deaths := k.lagged(cases, days), last(deaths, days)
	ratio := positive(floats.Sum(deaths)) / max(floats.Sum(convolved), 1e-9)
	for end := days; end >= 7; end -= 7 {
		observed, expected := positive(floats.Sum(deaths[end-7:end]))+3, ratio*floats.Sum(convolved[end-7:end])+3
		miss := math.Log(observed / expected)
		sum += miss * miss / (0.1*0.1 + 1/expected)
	}
	return sum
}
