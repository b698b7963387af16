package kernel

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/model/internal/daily"
)

const (
	// longestLag is the most days from a case to its death: twice the usual mean.
	longestLag = 40

	// sameDay stands in for a lag of 0, where a gamma density of shape 1 has no value.
	sameDay = 1e-3
)

// kernel is the share of deaths that come each number of days after their case.
// The longest lag is first, so that it lines up with counts in the order of their days.
type kernel [longestLag + 1]float64

// gamma returns the kernel of a gamma distribution of delays.
func gamma(mean, shape float64) *kernel {
	delays := distuv.Gamma{Alpha: shape, Beta: shape / mean} // Beta is the rate

	// The density at each whole day, scaled so that the shares add up to 1.
	var k kernel
	for lag := range k {
		k[longestLag-lag] = delays.Prob(max(float64(lag), sameDay))
	}
	floats.Scale(1/floats.Sum(k[:]), k[:])

	return &k
}

// mix returns the weighted mean of two kernels.
func mix(a, b *kernel, weightA, weightB float64) *kernel {
	total := weightA + weightB

	var mixed kernel
	floats.ScaleTo(mixed[:], weightA/total, a[:])
	floats.AddScaled(mixed[:], weightB/total, b[:])

	return &mixed
}

// convolve returns, for each of the last days, the sum over lags of the share at that lag times the cases then.
func (k *kernel) convolve(cases []float64, days int) []float64 {
	needed := days + longestLag

	// Before the first day, assume the first week's mean: a file may start in mid-outbreak.
	firstWeek := cases[:min(daily.Week, len(cases))]
	padded := make([]float64, max(0, needed-len(cases)), needed)
	floats.AddConst(daily.MeanOfLast(firstWeek, daily.Week), padded)
	padded = append(padded, daily.Last(cases, needed)...)

	convolved := make([]float64, days)
	for day := range convolved {
		convolved[day] = daily.Positive(floats.Dot(k[:], padded[day:day+len(k)]))
	}

	return convolved
}

// halfLives is how far back the ratio looks. Older weeks would weigh under a thousandth.
const halfLives = 10

// ratio returns recent deaths per convolved case, at most 1. Rolling weekly sums
// cancel the weekday pattern, and their weights halve every halfLife days into the past.
// With few recent cases it tends to overall, the ratio of the whole outbreak.
func (k *kernel) ratio(cases, deaths []float64, overall, halfLife float64) float64 {
	days := min(len(deaths), daily.Week+int(halfLives*halfLife))
	convolved := k.convolve(cases, days)
	deaths = daily.Last(deaths, days)

	var recentDeaths, recentCases float64
	weight := 1.0
	decay := math.Exp2(-1 / halfLife)
	for end := days; end >= daily.Week; end-- {
		recentDeaths += weight * weekTo(end, deaths)
		recentCases += weight * weekTo(end, convolved)
		weight *= decay
	}

	// One made-up death at the overall ratio keeps a quiet month from forecasting none for certain.
	recentDeaths = daily.Positive(recentDeaths) + 1
	recentCases += 1 / overall

	return min(recentDeaths/recentCases, 1)
}

const (
	// judgedWeeks is how many of the last weeks a kernel has to explain.
	judgedWeeks = 4

	// weeklyError is how far, beyond counting noise, a week's deaths stray even from the right kernel.
	weeklyError = 0.1

	// weeklyCushion is added to a week's deaths, so that the logarithm of a quiet week stays moderate.
	weeklyCushion = 3

	// nearlyNoCases stands in for none, as a divisor.
	nearlyNoCases = 1e-9
)

// misfit is a χ² of the last weeks' deaths against one ratio times the convolved cases:
//
//	Σ ln²(observed/expected) / (weeklyError² + 1/expected)
func (k *kernel) misfit(cases, deaths []float64) float64 {
	days := daily.Week * min(len(deaths)/daily.Week, judgedWeeks)
	convolved := k.convolve(cases, days)
	deaths = daily.Last(deaths, days)
	ratio := daily.Positive(floats.Sum(deaths)) / max(floats.Sum(convolved), nearlyNoCases)

	sum := 0.0
	for end := days; end >= daily.Week; end -= daily.Week {
		observed := daily.Positive(weekTo(end, deaths)) + weeklyCushion
		expected := ratio*weekTo(end, convolved) + weeklyCushion
		miss := math.Log(observed / expected)
		sum += miss * miss / (weeklyError*weeklyError + 1/expected)
	}

	return sum
}

// weekTo returns the sum of the seven counts before the index end.
func weekTo(end int, counts []float64) float64 {
	return floats.Sum(counts[end-daily.Week : end])
}
