package lesson

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"epicovda/model/icc"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

func wordsOf(s State) string {
	page := s.Page(figure.Scene{})
	return page.Words()
}

func TestTheMarkersLieOnTheirCurvesAndOnTheEquationShown(t *testing.T) {
	for _, s := range everyState(opened(t, 1), 1, 2) {
		e := numbersIn(t, wordsOf(s), "new cases = (#·C + #·ln((# − C)/#))·(1 − C/#)")
		for day := 0; day <= 80; day += 10 {
			page := s.Set(0, float64(day)).Page(figure.Scene{})
			time, marker := page.Plots()[0], page.Plots()[1].Layers[1]
			cases, incidence := marker.X[0], marker.Y[0]

			require.Equal(t, figure.Line, time.Layers[0].Kind, "stairs are drawn beside their points")
			require.InDelta(t, time.Layers[0].Y[day], time.Layers[1].Y[0], 1e-9)
			require.InDelta(t, papersCurve(s.Values[1], s.Values[2], cases), incidence, 0.01)
			require.InDelta(t, (e[0]*cases+e[1]*math.Log((e[2]-cases)/e[3]))*(1-cases/e[4]), incidence, 0.25)
		}
	}
}

func TestTheMarkerMovesRightFastestOnTheDayOfTheAnswer(t *testing.T) {
	for _, s := range everyState(opened(t, 1), 1, 2) {
		said := numbersIn(t, answerOf(s), "on day #, by # cases")
		days, _, _ := twoViewsOf(s)

		var moves []float64 // into each day from 1 on
		for day := 1; day < len(days); day++ {
			moves = append(moves, days[day].Cases-days[day-1].Cases)
		}
		require.InDelta(t, float64(floats.MaxIdx(moves))+0.5, said[0], 0.5, s.Values)
		require.InEpsilon(t, floats.Max(moves), said[1], 0.04, s.Values)
	}
}

func TestTheSawToothsSumsComeOutAndStopAtTheFinalSize(t *testing.T) {
	for _, s := range everyState(opened(t, 2), 1, 2) {
		said := numbersIn(t, answerOf(s), "zero at C = #, so # escape. By then a case infects only # others")
		size, r0 := said[0], s.Values[2]
		require.Equal(t, 10_000.0, size+said[1])
		require.Positive(t, papersCurve(s.Values[1], r0, size-1))
		require.Negative(t, papersCurve(s.Values[1], r0, size+1))
		require.InDelta(t, r0*(1-size/10_000), said[2], 0.0051)
		require.Less(t, said[2], 1.0)

		next := 500.0
		for _, step := range everyState(s, 0) {
			sum := numbersIn(t, step.Page(figure.Scene{}).Notes[0].Text, "At C = # the curve gives # new, so the next C is #.")
			require.Equal(t, []float64{next, sum[1], next + sum[1]}, sum)
			next = sum[2]
			require.LessOrEqual(t, next, size+1, s.Values)
		}
	}
}

func TestTheSawToothsStepsLieOnTheCurve(t *testing.T) {
	teeth := layerOf(t, opened(t, 2).Set(0, 12), "steps")
	require.Len(t, teeth.X, 26)
	for top := 1; top < len(teeth.X)-1; top += 2 {
		assert.InDelta(t, papersCurve(1.4, 2, teeth.X[top]), teeth.Y[top], 1e-6)
		assert.InDelta(t, math.Round(teeth.X[top]+teeth.Y[top]), teeth.X[top+1], 1e-9)
	}
}

func TestTheFinalSizeSolvesItsEquationWhateverBeta(t *testing.T) {
	for _, r0 := range []float64{1.2, 2, 4} {
		for _, beta := range []float64{0.3, 1} {
			share := layerOf(t, opened(t, 3).Set(0, beta).Set(1, r0), "final size").X[0] / population
			assert.InDelta(t, 1-math.Exp(-r0*share), share, 1e-6)
			assert.Greater(t, share, 0.3)
		}
	}
}

func TestAShortWindowFindsTheNewCurve(t *testing.T) {
	miss := func(window float64) float64 {
		s := opened(t, 6).Set(1, window)
		return math.Abs(floats.Max(layerOf(t, s, "fit to").Y)/floats.Max(layerOf(t, s, "to come").Y) - 1)
	}
	assert.Less(t, miss(5), 0.02)
	assert.Greater(t, miss(30), 0.2)
}

// byScanning returns the peak and the final size of lesson 3's equation, to about a thousandth.
func byScanning(beta, r0, n, kappa float64) (peak, size float64) {
	for cases := 0.0; cases < n; cases += n / 4000 {
		if incidence := (beta*cases + beta/r0*n*math.Log((1-cases/n)/kappa)) * (1 - cases/n); incidence > 0 {
			peak, size = max(peak, incidence), cases
		}
	}
	return peak, size
}

func TestOnlyBetaLeavesTheFinalSizeAlone(t *testing.T) {
	for _, s := range everyState(opened(t, 3), 1, 3) {
		peak, size := byScanning(s.Values[0], s.Values[1], s.Values[2], s.Values[3])
		if peak < 0.5 {
			require.Contains(t, answerOf(s), "Lower κ")
			layerOf(t, s, "no outbreak")
			continue
		}

		said := numbersIn(t, answerOf(s), "peak (β #, R0 #, N #, κ #) and the final size (β #, R0 #, N #, κ #)")
		for i := range 4 {
			v := slices.Clone(s.Values)
			v[i] *= 1.1
			raisedPeak, raisedSize := byScanning(v[0], v[1], v[2], v[3])

			require.InDelta(t, 100*(raisedPeak/peak-1), said[i], 0.6, s.Values)
			require.InDelta(t, 100*(raisedSize/size-1), said[4+i], 0.8, s.Values)
			require.NotZero(t, said[i])
			require.Equal(t, i == 0, said[4+i] == 0, s.Values)
		}
	}
}

func TestNoisyRunsLieMostlyInTheirBandAndWhollyInThePlot(t *testing.T) {
	for _, s := range everyState(opened(t, 4).Set(1, 20), 0, 2) {
		band, days := layerOf(t, s, "±2"), layerOf(t, s, "their days")

		inside := 0.0
		for i, cases := range days.X {
			after, _ := slices.BinarySearch(band.X, cases)
			after = min(max(after, 1), len(band.X)-1)
			share := min((cases-band.X[after-1])/(band.X[after]-band.X[after-1]), 1)
			at := func(edge []float64) float64 { return edge[after-1] + share*(edge[after]-edge[after-1]) }
			if days.Y[i] >= math.Round(at(band.Low)) && days.Y[i] <= at(band.Y) {
				inside++
			}
		}
		assert.Greater(t, inside/float64(len(days.X)), 0.8, s.Values)

		page := s.Page(figure.Scene{})
		assert.LessOrEqual(t, floats.Max(days.Y), page.Plots()[0].Y.Max, s.Values)
	}
}

// timingOf returns the standard deviation, over the runs as drawn, of the mean day of their cases.
func timingOf(t *testing.T, s State) float64 {
	runs := layerOf(t, s.Set(1, 20), "runs")

	var centres []float64
	for days, cases := runs.X, runs.Y; len(days) > 0; {
		end := slices.IndexFunc(days, math.IsNaN)
		centres = append(centres, stat.Mean(days[:end], cases[:end]))
		days, cases = days[end+1:], cases[end+1:]
	}
	return stat.StdDev(centres, nil)
}

func TestOnlyNoiseOfSpreadScattersRunsInTime(t *testing.T) {
	spread := opened(t, 4)
	assert.Contains(t, wordsOf(spread), "different days")
	said := numbersIn(t, answerOf(spread), "the ICC plane. From N = 500 to 16k, scatter about the curve falls "+
		"from # of the peak to #. Timing scatters by # days and still by #,")
	assert.Greater(t, said[0], 4*said[1])
	assert.InEpsilon(t, timingOf(t, spread.Set(0, 500)), said[2], 0.25)
	assert.InEpsilon(t, timingOf(t, spread.Set(0, 16_000)), said[3], 0.25)
	assert.Greater(t, said[3], 0.7*said[2])

	reporting := spread.Set(2, 1)
	assert.NotContains(t, wordsOf(reporting), "different days")
	for _, s := range everyState(reporting, 0) {
		assert.Less(t, timingOf(t, s), 0.6)
	}

	// A Poisson count has a variance of its mean. The peak is 4.4% of N, and the days measured average 0.8 of it.
	said = numbersIn(t, answerOf(reporting), "both. From N = 500 to 16k, scatter about the curve falls from # of the peak to #.")
	assert.InEpsilon(t, 100*math.Sqrt(0.8/(0.044*500)), said[0], 0.15)
	assert.InEpsilon(t, 100*math.Sqrt(0.8/(0.044*16_000)), said[1], 0.15)
}

func TestNIsLostBeforeThePeak(t *testing.T) {
	s := opened(t, 5).Set(4, showBest)
	said := numbersIn(t, answerOf(s), "With 45 days N is # to #; with 20, anything from # to #, where the search stops. The truth is #.")
	assert.Equal(t, said[:2], numbersIn(t, wordsOf(s), "N from # to #."))
	assert.Equal(t, said[2:4], numbersIn(t, wordsOf(s.Set(3, 20)), "N from # to #."))
	assert.Greater(t, said[3]-said[2], 10*(said[1]-said[0]))
	assert.True(t, max(said[0], said[2]) < said[4] && said[4] < min(said[1], said[3]), said)

	early := s.Set(3, 20).Set(4, showTruth)
	lastCases := floats.Max(layerOf(t, early, "reports").X)
	assert.InEpsilon(t, 20*lastCases, said[3], 0.005, "the search's bound")

	truth := layerOf(t, early, "truth")
	assert.Less(t, lastCases, truth.X[floats.MaxIdx(truth.Y)])

	points := hiddenReports(20)
	best, err := icc.FitCurve(points.X, points.Y)
	require.NoError(t, err)
	assert.InEpsilon(t, 0.4-0.4/2.6, best.Beta-best.Gamma, 0.1, "the growth rate")
}

func TestSteeringToTheRevealedTruthGivesItsCurve(t *testing.T) {
	s := opened(t, 5).Set(4, showTruth)
	for control, value := range numbersIn(t, wordsOf(s), "Truth: β #, R0 #, N #.") {
		require.Contains(t, valuesOf(s, control), value)
		s = s.Set(control, value)
	}
	assert.Equal(t, layerOf(t, s, "truth").Y, layerOf(t, s, "yours").Y)

	// Poisson noise is all that is left, and its mean square is the mean count.
	left := numbersIn(t, layerOf(t, s, "yours").Name, "error #")[0]
	assert.InEpsilon(t, math.Sqrt(stat.Mean(layerOf(t, s, "reports").Y, nil)), left, 0.25)

	for _, hidden := range []float64{showMine, showBest, showParabola} {
		assert.NotContains(t, wordsOf(s.Set(4, hidden)), "Truth")
	}
}

func TestTheBetterWindowIsTheOneNearerToWhatComes(t *testing.T) {
	start := opened(t, 6)
	verdicts := map[string]bool{}
	for _, s := range slices.Concat(everyState(start, 0, 3), everyState(start, 2), everyState(start, 4)) {
		answer := answerOf(s)
		if strings.Contains(answer, "no curve fits") {
			require.Contains(t, wordsOf(s.Set(1, numbersIn(t, answer, "the last # days")[0])), "No curve fits")
			continue
		}

		said := numbersIn(t, answer, "foresees # cases and the long one #; there will be #.")
		shortMiss, longMiss := math.Abs(said[0]-said[2]), math.Abs(said[1]-said[2])

		verdict := answer[strings.Index(answer, ", ")+2 : strings.Index(answer, ".")]
		verdicts[verdict] = true
		switch verdict {
		case "both are far off":
			require.Greater(t, min(shortMiss, longMiss), said[2]/2)
		case "5 days":
			require.Less(t, shortMiss, longMiss)
		case "30 days":
			require.Less(t, longMiss, shortMiss)
		default:
			require.InDelta(t, shortMiss, longMiss, max(0.02*said[2], 1))
		}

		today, lockdown, reopening := s.Values[0], s.Values[2], s.Values[4]
		changesWithin := func(after, until float64) bool {
			return s.Values[3] != 0.5 && (after < lockdown && lockdown <= until || after < reopening && reopening <= until)
		}
		switch {
		case changesWithin(today, today+14):
			require.Contains(t, answer, "about to change")
		case changesWithin(today-4, today):
			require.Contains(t, answer, "Both reach back")
		case changesWithin(today-29, today):
			require.Contains(t, answer, "The long one reaches back")
		default:
			require.Contains(t, answer, "the same all through")
		}
	}
	assert.Len(t, verdicts, 4)
	assert.Contains(t, answerOf(start.Set(0, 40)), "both are far off")

	said := numbersIn(t, answerOf(start), "on day 60, 5 days. The short window foresees # cases and the long one #; there will be #.")
	page := start.Page(figure.Scene{})
	toCome := page.Plots()[0].Layers[3]
	assert.InDelta(t, floats.Sum(toCome.Y[:14]), said[2], 0.5)
	assert.InEpsilon(t, said[2], said[0], 0.001, "an exact fit")
}

func TestTheScoresPartsAddUpAndTheAnswerHasTheLeast(t *testing.T) {
	least := math.Inf(1)
	for _, s := range everyState(opened(t, 8), 0, 1) {
		said := numbersIn(t, wordsOf(s), "Score # = width # + too high # + too low #. Coverage #.")
		require.InDelta(t, said[1]+said[2]+said[3], said[0], 1e-9)

		low, high := s.Values[0]-s.Values[1]/2, s.Values[0]+s.Values[1]/2
		held, missed := layerOf(t, s, "held").X, layerOf(t, s, "missed").X
		require.Len(t, slices.Concat(held, missed), 40)
		require.InDelta(t, 100*float64(len(held))/40, said[4], 0.5)

		cost := high - low
		for _, cases := range missed {
			require.True(t, cases < low || cases > high)
			cost += 10 * max(low-cases, cases-high) / 40
		}
		require.InDelta(t, cost, said[0], 1e-9)
		least = min(least, cost)
	}

	s := opened(t, 8)
	said := numbersIn(t, answerOf(s), "80%, as promised, at centre # and width #, which score #.")
	assert.InDelta(t, least, said[2], 1e-9)
	assert.Equal(t, []float64{said[2]}, numbersIn(t, wordsOf(s.Set(0, said[0]).Set(1, said[1])), "Score #"))
}

func TestNoCrossIsDrawnInsideTheBandOnASmallScreen(t *testing.T) {
	for _, s := range everyState(opened(t, 8), 0, 1, 2) {
		s.Revealed = true
		page := s.Page(figure.Scene{})
		lines := chart.Draw(&page, 76, 19, chart.Style{}).Lines

		// A mark hides the band in its own cell, so columns are compared.
		banded, crossed := map[int]bool{}, map[int]bool{}
		for _, line := range lines {
			if !strings.ContainsAny(line, "│┤") {
				continue
			}
			for column, glyph := range []rune(line) {
				banded[column] = banded[column] || glyph == '▒'
				crossed[column] = crossed[column] || glyph == '×'
			}
		}
		for column, isCrossed := range crossed {
			require.False(t, isCrossed && banded[column], strings.Join(lines, "\n"))
		}
	}
}
