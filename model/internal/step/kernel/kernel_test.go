package kernel

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"epicovda/internal/testkit/near"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/step/report"
)

var settings = Settings{Mean: 8, Shape: 2, HalfLife: 2}

func steady(count float64, days int) []float64 { return slices.Repeat([]float64{count}, days) }

func reportsOf(counts []float64) *report.Reports {
	return &report.Reports{Cleaned: counts, Total: floats.Sum(counts)}
}

// after is the kernel that puts every death some days after its case.
func after(lag int) *kernel {
	var k kernel
	k[len(k)-1-lag] = 1

	return &k
}

// sharesByLag is the gamma density of shape 2 with a mean, which is proportional to x·exp(−2x/mean), for 0 to 40 days.
func sharesByLag(mean float64) []float64 {
	var shares []float64
	for lag := range 41 {
		shares = append(shares, float64(lag)*math.Exp(-2*float64(lag)/mean))
	}
	floats.Scale(1/floats.Sum(shares), shares)

	return shares
}

// response is what follows from a single case, on its own day and the next 40.
func response(k *kernel) []float64 {
	return k.convolve(slices.Concat(steady(0, 50), []float64{1}, steady(0, 40)), 41)
}

func TestOneCaseLeadsToDeathsByTheGammaDensity(t *testing.T) {
	delays := NewDelays(settings)

	near.Slices(t, sharesByLag(8), response(delays.usual), 1e-3)
	near.Slices(t, sharesByLag(4), response(delays.short), 1e-3)
}

func TestDaysBeforeTheDataHaveTheFirstWeeksMean(t *testing.T) {
	cases := []float64{1, 2, 3, 4, 5, 6, 7, 100, 200}

	assert.Equal(t, []float64{4, 4, 1, 2, 3, 4, 5, 6, 7}, after(2).convolve(cases, 9))
}

func TestTheRatioFavoursRecentWeeks(t *testing.T) {
	// There are two rolling weeks: the last has 21 deaths, and the one before, with half the weight, 14.
	// Each has 700 cases. One more death is added, with the 50 cases that the overall ratio gives it.
	deaths := []float64{2, 2, 2, 2, 2, 2, 2, 9}
	assert.InDelta(t, (21+7+1.0)/(700+350+50), after(3).ratio(steady(100, 60), deaths, 0.02, 1), 1e-12)

	// With a half-life of 2, it looks back 27 days.
	for back, seen := range map[int]bool{27: true, 28: false} {
		deaths := steady(0, 60)
		without := after(3).ratio(steady(100, 60), deaths, 0.02, 2)
		deaths[60-back] = 50

		assert.Equal(t, seen, after(3).ratio(steady(100, 60), deaths, 0.02, 2) > without, "%d days back", back)
	}
}

func TestMisfitByHand(t *testing.T) {
	// Steady cases make both whole weeks expect 47 deaths, or 50 with the cushion, and they had 25 and 75.
	deaths := slices.Concat([]float64{999}, []float64{22}, steady(0, 6), []float64{72}, steady(0, 6))
	want := (math.Pow(math.Log(0.5), 2) + math.Pow(math.Log(1.5), 2)) / (0.01 + 0.02)

	assert.InDelta(t, want, after(3).misfit(steady(100, 60), deaths), 1e-9)
}

func TestKernelsAreMixedByHowWellTheyFit(t *testing.T) {
	delays := Delays{settings: Settings{Short: true}, usual: after(14), short: after(7)}

	// Both fit steady counts perfectly, so the usual one is favoured two to one.
	mixed := response(delays.mixFor(steady(100, 60), steady(2, 60)))
	near.Slices(t, []float64{2.0 / 3, 1.0 / 3}, []float64{mixed[14], mixed[7]}, 1e-9)

	// Cases doubled two weeks ago, and deaths a week ago: the short one fits perfectly, and has a weight of 1/2.
	cases := slices.Concat(steady(100, 60), steady(200, 14))
	deaths := slices.Concat(steady(10, 60), steady(20, 7))
	usual := 2 / (2 + after(14).misfit(cases, deaths))

	mixed = response(delays.mixFor(cases, deaths))
	assert.InDelta(t, 0.5/(0.5+usual), mixed[7], 1e-9)
	assert.Greater(t, mixed[7], mixed[14])
}

func TestFitOnAQuietWeek(t *testing.T) {
	cases := reportsOf(steady(10, 96))
	deaths := reportsOf(steady(0, 7))
	deaths.Total = 9

	// The overall ratio is (9 + 1)/(960 + 40), so the made-up death brings 100 cases to the week's 70.
	assert.InDelta(t, 1.0/170, NewDelays(settings).Fit(cases, deaths).Ratio, 1e-12)
}

func TestDeathsDriftAndKeepAFlatShare(t *testing.T) {
	delays := Delays{settings: Settings{HalfLife: 2, Drift: 0.5, FlatShare: 0.2}, usual: after(1)}
	cases := reportsOf(slices.Concat(steady(0, 50), []float64{800}))
	deaths := reportsOf(slices.Concat(steady(999, 10), steady(4, 7), steady(6, 7)))

	link := delays.Fit(cases, deaths)
	link.Ratio = 0.25
	got := link.Deaths(ensemble.Of([]float64{400, 4000}, []float64{0, 0}))

	// 0.8·0.25 of the day before's cases, halved each day, plus a fifth of 5.
	near.Slices(t, []float64{80 + 1, 20 + 1}, got.Path(0), 1e-9)
	near.Slices(t, []float64{80 + 1, 200 + 1}, got.Path(1), 1e-9)
}
