package report

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/internal/testkit/near"
)

// rates has a percentage every so many days.
func rates(every int, values ...float64) data.Series {
	s := data.Series{Unit: data.Percent, Totals: values}
	for i := range values {
		s.Dates = append(s.Dates, first+data.Date(i*every))
	}

	return s
}

func TestTheHighestRateSoFarStandsFor50ADay(t *testing.T) {
	r := Of(rates(1, 1, 2, 3, 5, 4, 0, 0.5, 2, 99), first+7)

	counts := []float64{20, 30, 50, 40, 0, 5, 20}
	assert.Equal(t, Reports{Counts: counts, Arrived: counts, History: 10, Total: 175, Scale: 10}, r)
}

func TestAWeeksRateHoldsOnEachOfItsDays(t *testing.T) {
	r := Of(rates(7, 2, 2, 2), first+14)

	assert.Equal(t, 25.0, r.Scale)
	near.Slices(t, slices.Repeat([]float64{50}, 14), r.Counts, 1e-9)
	assert.Equal(t, 3*7*50.0, r.Total)
	assert.True(t, r.Sparse)
}

func TestARateOfZeroHasAScaleOf1(t *testing.T) {
	r := Of(rates(7, 0, 0, 0), first+14)

	assert.Equal(t, 1.0, r.Scale)
	assert.Equal(t, make([]float64, 14), r.Counts)
}

// tensWithout has ten cases on each of 20 days, but some of those days are unreported.
func tensWithout(unreported ...int) data.Series {
	var o data.Observations
	for day := range 20 {
		observation := data.Observation{Date: first + data.Date(day), Value: 10}
		if slices.Contains(unreported, day) {
			observation = data.Observation{Date: observation.Date, Reason: data.Unreported}
		}
		o.Add(observation)
	}

	return o.Series()
}

func TestLateDaysCountAsReportedAndGapsDoNot(t *testing.T) {
	for name, c := range map[string]struct {
		unreported []int
		day        data.Date
		reported   float64
	}{
		"a gap within":               {[]int{9, 10}, 19, 180},
		"a gap within, and 3 late":   {[]int{9, 10}, 22, 210},
		"a gap at the end":           {[]int{18, 19}, 19, 180},
		"a gap at the end, 3 late":   {[]int{9, 18, 19}, 22, 200},
		"a gap that is yet to start": {[]int{18, 19}, 15, 160},
	} {
		r := Of(tensWithout(c.unreported...), first+c.day)

		assert.Equal(t, slices.Repeat([]float64{10}, int(c.day)), r.Counts, name)
		assert.Equal(t, 10*float64(c.day+1), r.Total, name)
		assert.Equal(t, c.reported, r.Reported, name)
	}
}

func TestTotalsThatAreNoNumbersGiveNoReports(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		s := tensWithout()
		s.Totals[12] = bad

		assert.Equal(t, Reports{Missing: NotANumber}, Of(s, first+19), "%g", bad)
	}
}
