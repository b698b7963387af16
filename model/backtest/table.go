package backtest

import (
	"maps"
	"math"
	"slices"
	"sync"

	"epicovda/data"
	"epicovda/model/score"
)

// allHorizons is the horizon of a line that takes all of them together.
const allHorizons = 0

// Line is the summary of one model, target and horizon.
type Line struct {
	Model   string
	Target  data.Target
	Horizon int // 0 for all together
	score.Summary
	RelativeWIS float64 // NaN where there is no other model to relate to
}

// Table summarises models by target and horizon.
//
// A model's skill is the geometric mean, over all models, of the ratio of its
// mean WIS to theirs on the forecasts that both made. Relative WIS is that skill
// divided by the skill of the model at index reference; with −1, the skill itself.
func Table(models []Scores, reference int) []Line {
	// The summaries and the pairing of models are independent, and run side by side.
	var group sync.WaitGroup
	linesOf := make([][targets][]Line, len(models))
	for m := range models {
		for target := range targets {
			group.Go(func() { linesOf[m][target] = models[m].lines(data.Target(target)) })
		}
	}
	shared := sharedWISOf(models)
	group.Wait()

	var table []Line
	for m := range models {
		for _, line := range slices.Concat(linesOf[m][:]...) {
			c := cell{target: line.Target, horizon: line.Horizon}

			line.RelativeWIS = shared.skill(m, c)
			if reference >= 0 {
				line.RelativeWIS /= shared.skill(reference, c)
			}

			table = append(table, line)
		}
	}

	return table
}

// lines summarises one target by horizon, and then over all.
func (s *Scores) lines(target data.Target) []Line {
	var all []*score.Score
	byHorizon := map[int][]*score.Score{}
	for row := range s.Select(Filter{Target: target}) {
		all = append(all, &row.Score)
		byHorizon[row.Horizon] = append(byHorizon[row.Horizon], &row.Score)
	}
	if len(all) == 0 {
		return nil
	}

	lineOf := func(horizon int, scores []*score.Score) Line {
		return Line{Model: s.Model, Target: target, Horizon: horizon, Summary: score.Summarise(slices.Values(scores))}
	}

	var lines []Line
	for _, horizon := range slices.Sorted(maps.Keys(byHorizon)) {
		lines = append(lines, lineOf(horizon, byHorizon[horizon]))
	}

	return append(lines, lineOf(allHorizons, all))
}

// cell is the target and horizon of a line.
type cell struct {
	target  data.Target
	horizon int
}

// modelPair is two models, by their indexes.
type modelPair struct{ a, b int }

// sharedWIS holds, for each two models and each cell, their sums of WIS over the forecasts that both made.
type sharedWIS struct {
	models int
	sums   map[modelPair]map[cell]pairedSums
}

func sharedWISOf(models []Scores) sharedWIS {
	shared := sharedWIS{models: len(models), sums: map[modelPair]map[cell]pairedSums{}}

	for a := range models {
		for b := range a {
			sums := wisByCell(&models[a], &models[b])
			shared.sums[modelPair{a, b}] = sums
			shared.sums[modelPair{b, a}] = swapped(sums)
		}
	}

	return shared
}

func wisByCell(a, b *Scores) map[cell]pairedSums {
	sums := map[cell]pairedSums{}

	for rowA, rowB := range Pairs(a, b) {
		pair := pairedSums{a: rowA.WIS.Sum(), b: rowB.WIS.Sum(), count: 1}

		for _, horizon := range [...]int{rowA.Horizon, allHorizons} {
			c := cell{target: rowA.Target, horizon: horizon}
			sums[c] = sums[c].plus(pair)
		}
	}

	return sums
}

// swapped returns the same sums with the two models exchanged.
func swapped(byCell map[cell]pairedSums) map[cell]pairedSums {
	result := make(map[cell]pairedSums, len(byCell))
	for c, sums := range byCell {
		result[c] = pairedSums{a: sums.b, b: sums.a, count: sums.count}
	}

	return result
}

// skill returns the geometric mean of a model's ratios of WIS to each model's, or NaN if it has no rival.
// A rival counts if both have a WIS above 0 on what they share.
func (s sharedWIS) skill(m int, c cell) float64 {
	var logRatios, rivals float64

	for other := range s.models {
		sums := s.sums[modelPair{m, other}][c]
		if sums.a > 0 && sums.b > 0 {
			logRatios += math.Log(sums.a / sums.b)
			rivals++
		}
	}
	if rivals == 0 {
		return math.NaN()
	}

	return math.Exp(logRatios / (rivals + 1)) // the model itself counts too, at a ratio of 1
}
