package backtest

import (
	"maps"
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

	// Shared is how many forecasts were made by all models with a line of this target and horizon.
	// Lines whose N equals it are over the same forecasts.
	Shared int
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
	pairings := pairingsOf(models)
	group.Wait()

	var table []Line
	for m := range models {
		for _, line := range slices.Concat(linesOf[m][:]...) {
			shared := pairings[cell{target: line.Target, horizon: line.Horizon}]

			line.Shared = shared.byAll
			if shared.participants() == 1 {
				line.Shared = line.N
			}

			line.RelativeWIS = shared.skill(m)
			if reference >= 0 {
				line.RelativeWIS /= shared.skill(reference)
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
