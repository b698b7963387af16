package spread

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/report"
)

const (
	low95  = 1
	high90 = 20

	// From the table of Student's t with 3 degrees of freedom.
	t975 = 3.182446
	t95  = 2.353363
)

var settings = Settings{Scale: 0.3, Tails: StudentsT(3)}

// weeks returns daily counts with the given weekly sums.
func weeks(sums ...float64) (counts []float64) {
	for _, sum := range sums {
		counts = append(counts, slices.Repeat([]float64{sum / 7}, 7)...)
	}

	return counts
}

func evidenceOf(counts []float64, hindcasts ...[]float64) Evidence {
	reports := &report.Reports{Counts: counts, Cleaned: counts}

	return Evidence{Own: reports, Fitted: reports, Hindcasts: hindcasts}
}

// assertSpread checks the median and the 95% interval around a sum, for a relative error before counting noise.
func assertSpread(t *testing.T, got quantile.Values, sum, below, above float64) {
	t.Helper()

	below = math.Sqrt(below*below + 2/(sum+3))
	above = math.Sqrt(above*above + 2/(sum+3))

	assert.InDelta(t, sum, got[quantile.Median], 1e-9)
	assert.InDelta(t, (sum+2)*math.Exp(-t975*below)-2, got[low95], 1e-3)
	assert.InDelta(t, (sum+2)*math.Pow(1+t975*above/4, 4)-2, got[quantile.High95], 1e-3)
}

func TestTheSpreadGrowsWithTheLead(t *testing.T) {
	d := Around(weeks(70, 140), evidenceOf(weeks(70, 70)), settings)
	byMiddleDay := func(day float64) float64 { return 0.3 * (0.7 + 0.3*day/14) }

	got := d.Weeks([]int{5, 14})
	assertSpread(t, got[0].Count, 50, byMiddleDay(2.5), byMiddleDay(2.5))
	assertSpread(t, got[1].Count, 140, byMiddleDay(10.5), byMiddleDay(10.5))
	assertSpread(t, got[1].Running, 210, byMiddleDay(7), byMiddleDay(7))

	eighth := d.Days(8)[7]
	assertSpread(t, eighth.Count, 20, byMiddleDay(7.5), byMiddleDay(7.5))
	assertSpread(t, eighth.Running, 90, byMiddleDay(4), byMiddleDay(4))
}

func TestChangeWidensTheLowerSideOnly(t *testing.T) {
	// With the cushion of 10, both are a change by a factor of 4. The middle of four weeks is the scale's own lead.
	for _, counts := range [][]float64{weeks(15, 90), weeks(90, 15)} {
		got := Around(weeks(70, 70, 70, 70), evidenceOf(counts), settings).Weeks([]int{28})[0]

		assertSpread(t, got.Running, 280, math.Hypot(0.3, math.Ln2), 0.3)
	}
}

// widthOfWeeks is the width expected of a running total of 98 a week, over some weeks.
func widthOfWeeks(count float64) float64 {
	byLead := 0.3 * (0.7 + 0.3*3.5*count/14)

	return math.Sqrt(byLead*byLead + 2/(98*count+3))
}

func TestRecentErrorsScaleTheSpread(t *testing.T) {
	hindcast := weeks(98, 98, 98, 98)

	// With the shift of 2, the hindcast was 100. One week of its four has a weight of ¼, beside the prior's 3.
	for observed, size := range map[float64]float64{
		98:                0,
		48:                math.Ln2 / widthOfWeeks(1),
		100*1.1*1.331 - 2: 0.4 / widthOfWeeks(1), // (1 + 0.4/4)⁴
		1e6:               4,
	} {
		e := evidenceOf(weeks(98, 98, observed), hindcast)

		assert.InDelta(t, (3+size/4)/3.25, recentErrors(e, 0.3), 1e-9, "after a week of %g", observed)
	}
}

func TestOlderErrorsWeighLess(t *testing.T) {
	// The hindcast of two weeks ago was exact for a week, with a weight of ¼/√2. Then its 198 was met by 99.
	e := evidenceOf(weeks(98, 98, 98, -1), nil, weeks(98, 98, 98, 98))
	size := math.Ln2 / widthOfWeeks(2)

	assert.InDelta(t, (3+size/4)/(3+0.25/math.Sqrt2+0.25), recentErrors(e, 0.3), 1e-9)
}

func TestAModelThatHasErredGetsWiderIntervals(t *testing.T) {
	counts := weeks(700, 700, 700)
	widthAfter := func(hindcasts ...[]float64) float64 {
		week := Around(weeks(700), evidenceOf(counts, hindcasts...), settings).Weeks([]int{7})[0].Count
		return -math.Log((week[low95] + 2) / 702)
	}

	assert.InDelta(t, 3/3.25, widthAfter(weeks(700, 700, 700, 700))/widthAfter(), 1e-9)
	assert.InDelta(t, 4/3.25, widthAfter(weeks(7, 7, 7, 7))/widthAfter(), 1e-9)
}

func TestASurgeContinuesTheSlowerOfTwoGrowthRates(t *testing.T) {
	// With the cushion of 1, the week grew from 8 to 512, and its last three days from 4 to 8.
	counts := slices.Concat(weeks(7), []float64{126, 126, 126, 126, 1, 2, 4})
	rate := math.Ln2 / 7
	want := []float64{73 * math.Exp(4*rate), 73 * math.Exp(4.97*rate)}
	assert.InEpsilonSlice(t, want, surge(evidenceOf(counts), 2), 1e-12)

	assert.Equal(t, []float64{10, 10}, surge(evidenceOf(weeks(700, 70)), 2), "a decline is not continued")
	assert.Equal(t, []float64{1.0 / 7}, surge(evidenceOf(weeks(0, 0)), 1))
}

func TestASurgeIsLimited(t *testing.T) {
	e := evidenceOf(weeks(7, 7000))
	assert.InDelta(t, 100*1000, surge(e, 28)[27], 1e-6)

	e.Population = 2e6
	assert.InDelta(t, 2000, surge(e, 28)[27], 1e-6)
}

func TestTheUpperLevelsReachTheSurge(t *testing.T) {
	s := settings
	s.Surge = true

	// The surge is a steady 1,000 a day, far above the centre's spread.
	week := Around(weeks(70), evidenceOf(weeks(7000, 7000)), s).Weeks([]int{7})[0].Count
	assert.InDelta(t, 70, week[quantile.Median], 1e-9)
	assert.InDelta(t, 7000, week[quantile.High95], 1e-6)
	assert.InDelta(t, 70+6930*(t95/t975)*(t95/t975), week[high90], 0.01)
}
