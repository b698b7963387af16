package regress

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/near"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/terms"
)

func settings(used ...int) Settings {
	s := Settings{
		Terms:   terms.Settings{SmallCount: 20, MeanWeeks: 3, WaveWeeks: 26, HolidayDays: 14},
		Ridge:   1e-9,
		FitFrom: 39, FitFull: 78,
		GrowthLimit: 2, LeastSpread: 0.05, Widen: 1, MostAbove: 8,
	}
	for _, term := range append(used, terms.Constant) {
		s.Used[term] = true
	}

	return s
}

func everyTerm() Settings {
	s := settings()
	for term := range s.Used {
		s.Used[term] = true
	}

	return s
}

func panelOf(places ...[]float64) *Panel {
	panel := &Panel{Date: data.NewDate(2024, 6, 1)}
	for _, counts := range places {
		panel.Places = append(panel.Places, terms.Describe(counts, nil, settings().Terms))
	}
	panel.Shared = terms.Share(panel.Places)

	return panel
}

// autoregression returns counts whose growth is half the last, plus normal noise of 0.1.
func autoregression(weeks int) (counts []float64) {
	noise := rand.New(rand.NewPCG(1, 1))

	x, growth := 40.0, 0.0
	for range weeks {
		growth = growth/2 + 0.1*noise.NormFloat64()
		x += growth
		counts = append(counts, math.Expm1(x))
	}

	return counts
}

func TestTheLawOfAnAutoregressionIsFound(t *testing.T) {
	panel := panelOf(autoregression(8000))
	s := settings(terms.Common1)

	one, two := Fit(panel, 1, s), Fit(panel, 2, s)

	assert.Equal(t, 8000-3, one.Rows)
	assert.InDelta(t, 0.5, one.Weights[terms.Common1], 0.03)
	assert.InDelta(t, 0.75, two.Weights[terms.Common1], 0.05, "½ + ¼")
	assert.Zero(t, one.Weights[terms.Common2])

	assert.InDelta(t, 0.1*math.Sqrt(2/math.Pi), one.Spread.Size(0), 0.003, "the mean size of a normal error")
	assert.InDelta(t, 5+0.196, one.Logs(5, one.Spread.Size(0), s)[quantile.High95], 0.01)
}

type example struct {
	terms             terms.Row
	change, smallness float64
}

func columns(rows []example) *examples {
	e := new(examples)
	e.reserve(len(rows))
	for i, row := range rows {
		e.set(i, &row.terms, row.change, row.smallness)
	}

	return e
}

func TestTheRidgeByHand(t *testing.T) {
	// The term has a mean of 2 and a variance of 1, and the change is 3 + 2·term.
	examples := []example{
		{terms: terms.Row{1, 1, 7}, change: 5},
		{terms: terms.Row{1, 3, 9}, change: 9},
	}

	weights, means, ok := solve(columns(examples), settings(terms.Common1).Used, 0.25)

	require.True(t, ok)
	near.Slices(t, []float64{7 - 2*1.6, 2 / 1.25, 0}, weights[:3], 1e-12)
	assert.Equal(t, []float64{1, 2, 8}, means[:3])
}

func TestARowNeedsItsWeekAndItsOutcome(t *testing.T) {
	counts := slices.Repeat([]float64{10}, 10)
	counts[5] = math.NaN()

	assert.Equal(t, 10-2-1-2, Fit(panelOf(counts), 1, settings()).Rows)
	assert.Equal(t, 10-2-3-2, Fit(panelOf(counts), 3, settings()).Rows)
}

func TestTrustGrowsWithTheWeeksAndTheRows(t *testing.T) {
	s := settings()

	assert.Zero(t, trust(39, 1000, s))
	assert.InDelta(t, 1.0/3, trust(52, 1000, s), 1e-12)
	assert.Equal(t, 1.0, trust(78, 300, s))
	assert.Equal(t, 0.5, trust(200, 150, s))

	assert.False(t, learnable(51, everyTerm())[terms.Sin])
	assert.True(t, learnable(52, everyTerm())[terms.Cos])
}

func TestAShortHistoryGoesByRulesOfThumb(t *testing.T) {
	lead := Fit(panelOf([]float64{5, 9, 7}), 2, everyTerm())

	want := terms.Row{0, 0.3 * 1.7411, 0.2, 0.06, 0.1, -0.5, -0.35}
	near.Slices(t, want[:], lead.Weights[:], 1e-4)
	assert.InDelta(t, 0.21+0.27/2, lead.Spread.Size(0.5), 1e-12)
	assert.InDelta(t, 2.571, lead.Spread.Shape[quantile.High95], 1e-3, "Student's t with 5 degrees of freedom")

	assert.InDelta(t, -0.105, Fit(panelOf(autoregression(39)), 2, everyTerm()).Weights[terms.Level], 1e-12)
	assert.Zero(t, Fit(panelOf(autoregression(39)), 2, settings()).Weights)
}

func TestHalfTheTrustGivesHalfTheWay(t *testing.T) {
	panel := panelOf(autoregression(400))
	full, half := settings(terms.Common1), settings(terms.Common1)
	half.FitFrom, half.FitFull = 300, 500

	fitted := Fit(panel, 1, full).Weights[terms.Common1]

	assert.InDelta(t, (fitted+0.3)/2, Fit(panel, 1, half).Weights[terms.Common1], 1e-12)
}

func TestTheSpreadByHand(t *testing.T) {
	// Errors of ±0.1 in large counts and of ±0.5 in small ones.
	examples := slices.Repeat([]example{
		{change: 0.1}, {change: -0.1}, {change: 0.5, smallness: 1}, {change: -0.5, smallness: 1},
	}, 10)

	full := spreadOf(columns(examples), &Lead{Weeks: 1, Trust: 1}, 27, settings())
	assert.InDelta(t, 0.1, full.Base, 1e-12)
	assert.InDelta(t, 0.4, full.Small, 1e-12)
	near.Slices(t, []float64{-1, 0, 1}, full.Shape[quantile.Median-1:quantile.Median+2], 1e-12)

	halfSeen := spreadOf(columns(examples), &Lead{Weeks: 1}, 14, settings())
	assert.InDelta(t, (0.1+0.13)/2, halfSeen.Base, 1e-12)
	assert.InDelta(t, (0.4+0.33)/2, halfSeen.Small, 1e-12)
	assert.Equal(t, heavyTails, halfSeen.Shape)

	fewRows := spreadOf(columns(examples[:12]), &Lead{Weeks: 1}, 27, settings())
	assert.InDelta(t, 0.13+0.4*(0.1-0.13), fewRows.Base, 1e-12)

	assert.Equal(t, 0.05, (&Spread{Base: -1, Least: 0.05}).Size(0))
}

func TestALineThroughOneSmallnessKeepsTheUsualSlope(t *testing.T) {
	base, slope := line([]float64{0.5, 0.5}, []float64{0.2, 0.4}, 0.2)

	assert.InDelta(t, 0.2, base, 1e-12)
	assert.Equal(t, 0.2, slope)
}

func TestANationsErrorsAreItsOwn(t *testing.T) {
	// The weights are 0, so each of the 10 examples errs by its growth of 0.1, where 0.4 is expected.
	var counts []float64
	for week := range 13 {
		counts = append(counts, math.Expm1(5+0.1*float64(week)))
	}
	panel := panelOf(counts)

	calm := Lead{Weeks: 1, Spread: Spread{Base: 0.4}}
	assert.InDelta(t, 1.15*(1+4)/(4+4), calm.Calibration(panel, panel.Places[0], settings()), 1e-9)

	wild := Lead{Weeks: 1, Spread: Spread{Base: 0.01}}
	assert.Equal(t, 1.0, wild.Calibration(panel, panel.Places[0], settings()))
}

func TestTheHighestQuantileIsHeld(t *testing.T) {
	lead := Lead{Weeks: 4, Spread: Spread{Shape: heavyTails}}
	s := settings()
	s.Widen = 2

	narrow, wide := lead.Logs(1, 0.1, s), lead.Logs(1, 3, s)

	assert.InDelta(t, 1+0.2*3.365, narrow[22], 1e-3)
	assert.InDelta(t, 1+math.Log(64), wide[22], 1e-9)
	assert.InDelta(t, 1+math.Log(64)*2.571/3.365, wide[21], 1e-3)
	assert.InDelta(t, 1-6*3.365, wide[0], 1e-2)
}

func TestTheTermsOfAForecastAreGuarded(t *testing.T) {
	steady := slices.Repeat([]float64{99}, 40)
	jumps := slices.Concat(steady[:38], []float64{399, 1599})
	lead := Lead{Weeks: 1, Trust: 1, Means: terms.Row{terms.ICC: 2.5}}
	panel := panelOf(jumps, jumps, jumps, []float64{999}, append(steady[:39:39], math.NaN()))

	limited := lead.Terms(panel, panel.Places[0], settings())
	assert.Equal(t, []float64{math.Ln2, math.Ln2}, limited[terms.Common1:terms.Own1])
	assert.NotEqual(t, 2.5, limited[terms.ICC])

	young := lead.Terms(panel, panel.Places[3], settings())
	assert.Equal(t, panel.Shared[0].Level, young[terms.Level])
	assert.Equal(t, 2.5, young[terms.ICC])
	assert.Equal(t, []float64{0, 0, 0, 0}, young[terms.Own1:terms.Level])

	silent := lead.Terms(panel, panel.Places[4], settings())
	assert.Zero(t, silent[terms.Own1])
	assert.InDelta(t, -2*math.Ln2, silent[terms.Own2], 1e-12)
}

func TestAmongFewPlacesSmallCountsAreMostlyNoise(t *testing.T) {
	counts := []float64{10, 20, 30} // a smallness of ½
	panel := panelOf(counts, counts)
	g1, g2 := math.Log(31.0/21), math.Log(21.0/11)

	row := (&Lead{Weeks: 1}).Terms(panel, panel.Places[0], settings())

	near.Slices(t, []float64{g1 / 2, g2 / 2, 0, 0, g1 / 4, g2 / 4}, row[terms.Common1:terms.Level], 1e-12)
}

func TestEachPastWeekHasItsOwnCalendar(t *testing.T) {
	// x is 1 higher on each 30 December, and back to 5 a fortnight either side of it.
	logs := slices.Repeat([]float64{5}, 400)
	for back := range logs {
		date := data.NewDate(2024, 6, 1) - data.Date(7*back)
		for year := 2015; year <= 2023; year++ {
			days := math.Abs(float64(date - data.NewDate(year, 12, 30)))
			logs[len(logs)-1-back] += max(0, 1-days/14)
		}
	}
	for i, x := range logs {
		logs[i] = math.Expm1(x)
	}

	lead := Fit(panelOf(logs), 2, settings(terms.Holiday))

	assert.InDelta(t, 1, lead.Weights[terms.Holiday], 1e-6)
}

func TestTheChangeIsTheWeightedSumOfTheTerms(t *testing.T) {
	lead := Lead{Weights: terms.Row{0.5, 2, -3}}

	assert.Equal(t, 0.5+2*4-3*0.25, lead.Change(&terms.Row{1, 4, 0.25, 7}))
}

func TestTheHighestQuantileIsHeldFromAMedianThatIsNotZero(t *testing.T) {
	lead := Lead{Weeks: 1, Spread: Spread{Shape: heavyTails}}
	for i := range lead.Spread.Shape {
		lead.Spread.Shape[i] += 0.5
	}

	logs := lead.Logs(1, 2, settings())

	assert.InDelta(t, 2, logs[quantile.Median], 1e-9)
	assert.InDelta(t, 2+math.Log(8), logs[22], 1e-9)
}
