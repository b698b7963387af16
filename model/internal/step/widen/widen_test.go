package widen

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/random"
	"epicovda/model/internal/step/report"
)

const (
	stream      = random.Stream(1)
	earlyStream = random.Stream(2)
)

var (
	settings = Settings{Added: 15, Centre: "mean", Variance: "larger", MinZeta: 1, ZetaDays: 2}

	// The last two residuals are −14 and 14, so their variance is 392.
	scattered = &report.Reports{Smoothed: []float64{900, 50, 50}, Cleaned: []float64{0, 64, 36}}

	// Day 0 has a mean of 100, a median of 97 and a variance of (25 + 9 + 64)/2 = 49. So ζ is 392/49 = 8.
	// Day 1 has a mean of 200, a median of 170 and a variance of (2500 + 900 + 6400)/2 = 4900.
	members = ensemble.Of([]float64{95, 97, 108}, []float64{150, 170, 280})
)

// assertDrawn checks that the paths from one member on are the stream's normal draws on a day, clipped at 0.
func assertDrawn(t *testing.T, paths ensemble.Paths, first, day int, from random.Stream, centre, variance float64) {
	t.Helper()

	for i, got := range paths.On(day)[first:] {
		want := max(0, centre+math.Sqrt(variance)*from.Normals(i)[day])
		require.InDelta(t, want, got, 1e-9, "day %d, path %d", day, first+i)
	}
}

func TestAddedPathsScatterAroundTheMembers(t *testing.T) {
	for _, c := range []struct {
		centre, variance   string
		centres, variances [2]float64
	}{
		{"mean", "larger", [2]float64{100, 200}, [2]float64{100, 4900}},
		{"mean", "poisson", [2]float64{100, 200}, [2]float64{100, 200}},
		{"median", "members", [2]float64{97, 170}, [2]float64{49, 4900}},
	} {
		s := settings
		s.Centre = c.centre
		s.Variance = c.variance

		all := Cases(members, scattered, s, stream)
		require.Equal(t, 3+45, all.Members)
		for day := range 2 {
			assert.Equal(t, members.On(day), all.On(day)[:3])
			assertDrawn(t, all, 3, day, stream, c.centres[day], 8*c.variances[day])
		}
	}
}

func TestZeta(t *testing.T) {
	few := Settings{MinZeta: 1.5, ZetaDays: 1}

	assert.InDelta(t, 8, zeta(members.On(0), 1, nearlyNothing, scattered, settings), 1e-9)
	assert.InDelta(t, 32, zeta(members.On(0), 0.5, nearlyNothing, scattered, settings), 1e-9, "392/(49/4)")
	assert.InDelta(t, 7.84, zeta(members.On(0), 0.5, poisson, scattered, settings), 1e-9, "392/(100/2)")
	assert.Equal(t, 1.5, zeta(members.On(0), 1, nearlyNothing, scattered, few), "one day has no scatter")
	assert.Equal(t, 1.0, zeta([]float64{5, 5}, 1, nearlyNothing, scattered, settings), "members that agree")
	assert.Equal(t, 1.0, zeta(members.On(0), 0, nearlyNothing, scattered, settings), "no deaths per case")
}

func TestKernelDeathsAreMeasuredAgainstAPoissonCount(t *testing.T) {
	all := KernelDeaths(members, scattered, settings, stream)

	assertDrawn(t, all, 3, 0, stream, 100, 392)
}

func TestDelayedDeathsBeginAsPoissonCountsAndThenFollowTheMembers(t *testing.T) {
	delayed := Delayed{Cases: members, Ratio: 0.5, Early: []float64{16}}
	deaths := DelayedDeaths(delayed, scattered, settings, stream, earlyStream)

	assertDrawn(t, deaths, 0, 0, earlyStream, 16, 16)
	assert.Equal(t, []float64{47.5, 48.5, 54}, deaths.On(1)[:3])
	assertDrawn(t, deaths, 3, 1, stream, 50, 32*50)
}
