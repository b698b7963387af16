package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/data"
	"epicovda/model"
)

// steadyPlaces returns four places that report some count every few days, with noise, and a tenth as many deaths.
// The first one's cases can be changed.
func steadyPlaces(days, reports int, level float64, change func(counts []float64)) *data.Snapshot {
	var places []data.Location
	for place := range 4 {
		noise := rand.New(rand.NewPCG(uint64(place), 3))

		cases, deaths := make([]float64, reports), make([]float64, reports)
		for i := range cases {
			cases[i] = math.Round(level * math.Exp(0.05*noise.NormFloat64()))
			deaths[i] = math.Round(level / 10 * math.Exp(0.05*noise.NormFloat64()))
		}
		if place == 0 && change != nil {
			change(cases)
		}

		places = append(places, data.Location{
			Code:   fmt.Sprint("p", place),
			Cases:  observed(data.Count, days, cases...),
			Deaths: observed(data.Count, days, deaths...),
		})
	}

	return data.NewSnapshot("steady", places)
}

// seasonalAtEnd returns the forecasts of the first place and of the nation, from the last report.
func seasonalAtEnd(t *testing.T, snapshot *data.Snapshot) []model.Forecast {
	all := snapshot.All()

	return forecast(t, snapshot, preset(t, "seasonal"), all[1].Cases.Last(), all[0], all[len(all)-1])
}

func TestArtefactsOfAnyLengthAndSizeLeaveTheSeasonalMediansNearTheLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))

	for range 120 {
		days := []int{1, 7}[random.IntN(2)]
		reports := []int{30, 100}[random.IntN(2)]*7/days - random.IntN(7)
		level := math.Round(200 * math.Pow(50, random.Float64()))

		since := random.IntN(4) // reports after the artefact
		silent := 1 + random.IntN(12)
		size := math.Round(8 * math.Pow(100, random.Float64()))

		kind := []string{"backlog", "spike", "correction", "spike taken back"}[random.IntN(4)]
		snapshot := steadyPlaces(days, reports, level, func(counts []float64) {
			at := reports - 1 - since

			switch kind {
			case "backlog":
				counts[at] = floats.Sum(counts[at-silent : at+1])
				clear(counts[at-silent : at])
			case "spike":
				counts[at] *= size
			case "correction":
				counts[at] = -8 * level
			case "spike taken back":
				counts[at-1] += size * level
				counts[at] -= size * level
			}
		})

		about := fmt.Sprintf("%s of %d reports or ×%g, %d before the last of %d, every %d days, at %g",
			kind, silent, size, since, reports, days, level)
		for i, f := range seasonalAtEnd(t, snapshot) {
			due := level * 7 / float64(days) * []float64{1, 4}[i]

			for week := 1; week < model.Horizons; week++ { // the first may hold the artefact itself
				assert.InDelta(t, 0, math.Log(f.Outlooks[data.Cases].Weekly[week][model.Median]/due), math.Log(1.5), about)
				assert.InDelta(t, 0, math.Log(f.Outlooks[data.Deaths].Weekly[week][model.Median]/(due/10)), math.Log(1.5), about)
			}
		}
	}
}

func TestTheSeasonalIntervalHoldsBothReadingsOfAnOddEnd(t *testing.T) {
	const level = 1000

	for _, reports := range []int{30, 100} {
		for _, end := range [][]float64{{0}, {0, 0}, {0, 0, 0}, {0, 0, 0, 0, 0, 0}, {9000}, {9000, 9000}} {
			snapshot := steadyPlaces(7, reports, level, func(c []float64) { copy(c[reports-len(end)-1:], append([]float64{level}, end...)) })

			for i, f := range seasonalAtEnd(t, snapshot) {
				others := []float64{0, 3 * level}[i]
				noise := 0.1 * others

				for _, got := range f.Outlooks[data.Cases].Weekly {
					assert.LessOrEqual(t, got[model.Low95], others+min(level, end[0])+noise, "%v of %d", end, reports)
					assert.GreaterOrEqual(t, got[model.High95], others+max(level, end[0])-noise, "%v of %d", end, reports)
				}
			}
		}
	}

	for _, silent := range []int{3, 6, 10} {
		snapshot := steadyPlaces(1, 99, level, func(c []float64) { clear(c[99-silent:]) })

		assert.Greater(t, seasonalAtEnd(t, snapshot)[0].Outlooks[data.Cases].Weekly[1][model.High95], 6.5*level, silent)
	}
}

func TestATakeOffIsNoSpike(t *testing.T) {
	surge := winterPlaces(data.Count, 184, func(c []float64) { copy(c[181:], []float64{400, 2500, 15000}) })

	together := slices.Clone(winterPlaces(data.Count, 184, nil).Locations[:8])
	for i := range together {
		counts := winters(i, 184)
		counts[183] *= 8
		together[i].Cases = observed(data.Count, 7, counts...)
	}

	for name, snapshot := range map[string]*data.Snapshot{"for weeks": surge, "everywhere": data.NewSnapshot("all", together)} {
		last, _ := snapshot.All()[0].Observed(data.IncidentCases, weekEnd(183))
		first := seasonalOutlook(t, snapshot, 183).Weekly[0]

		assert.GreaterOrEqual(t, first[model.Median], last, name)
		assert.GreaterOrEqual(t, first[model.High95], 2.5*last, name)
	}
}

func TestRepairedDaysStayInTheTotalAndTheFirstWeekUnlessThatWouldBeNegative(t *testing.T) {
	// The last report is a Sunday's, and so the first of its week.
	withLast := func(count float64) model.Outlook {
		place := data.Location{Cases: observed(data.Count, 1, append(repeated(100, 71), count)...)}

		return explain(t, place, preset(t, "seasonal")).Outlooks[data.Cases]
	}
	usual, spike, correction := withLast(100), withLast(5000), withLast(-640)

	assert.InDelta(t, 700, usual.Weekly[0][model.Median], 50)
	assert.Equal(t, usual.Weekly[0][model.Median]+4900, spike.Weekly[0][model.Median])
	assert.Equal(t, usual.Weekly, correction.Weekly)
	assert.Equal(t, 7100.0-640, correction.Total)
	assert.Equal(t, usual.Cumulative[3][model.Median]-740, correction.Cumulative[3][model.Median])
}

func TestMostAboveHoldsForTheMixWithBlend(t *testing.T) {
	place := data.Location{Cases: observed(data.Count, 1, wave(900, 60, 40)...)}
	weeks := explain(t, place, preset(t, "seasonal", "most_above", "2")).Outlooks[data.Cases].Weekly

	for h, got := range weeks {
		assert.LessOrEqual(t, got[len(got)-1], (got[model.Median]+2)*math.Pow(2, math.Sqrt(float64(h+1))))
	}
}

func TestANationOfSmallCountsIsNoLessSureThanItsLargestPart(t *testing.T) {
	noise := rand.NewPCG(5, 6)

	var places []data.Location
	for place := range 8 {
		counts := winters(place, 210)
		for i, count := range counts {
			counts[i] = distuv.Poisson{Lambda: count / 2000, Src: noise}.Rand()
		}
		places = append(places, data.Location{Code: fmt.Sprint("p", place), Cases: observed(data.Count, 7, counts...)})
	}

	made := forecast(t, data.NewSnapshot("small", places), preset(t, "seasonal"), weekEnd(209))
	require.Len(t, made, 9)

	var reaches []float64
	for _, f := range made {
		first := f.Outlooks[data.Cases].Weekly[0]
		reaches = append(reaches, (first[model.High95]+1)/(first[model.Median]+1))
	}
	assert.LessOrEqual(t, reaches[8], 1.1*slices.Max(reaches[:8]), "a tenth is for the rounding")
}
