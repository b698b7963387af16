package backtest

import (
	"iter"
	"maps"
	"math"
	"slices"
	"sync"

	"epicovda/data"
	"epicovda/model/score"
)

// Filter picks some of a model's scores.
type Filter struct {
	Target   data.Target
	Horizons []int              // nil for all
	Keep     func(*Scored) bool // nil for all
}

// Select returns the rows that pass a filter.
func (s *Scores) Select(f Filter) iter.Seq[*Scored] {
	return func(yield func(*Scored) bool) {
		for i := range s.Rows {
			row := &s.Rows[i]
			if row.Target == f.Target && (f.Horizons == nil || slices.Contains(f.Horizons, row.Horizon)) && (f.Keep == nil || f.Keep(row)) && !yield(row) {
				return
			}
		}
	}
}

// Summary averages the rows that pass a filter.
func (s *Scores) Summary(f Filter) score.Summary {
	return score.Summarise(func(yield func(*score.Score) bool) {
		for row := range s.Select(f) {
			if !yield(&row.Score) {
				return
			}
		}
	})
}

// Mean returns one metric's mean over the rows that pass a filter, or NaN if there are none.
func (s *Scores) Mean(f Filter, metric score.Metric) float64 {
	var sum, n float64
	for row := range s.Select(f) {
		if value := metric.Of(&row.Score); !math.IsNaN(value) {
			sum, n = sum+value, n+1
		}
	}
	return sum / n
}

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
	var ratios map[[2]int]map[tableCell][2]float64
	skill := func(model int, cell tableCell) float64 {
		var logs, n float64
		for other := range models {
			if sums := ratios[[2]int{model, other}][cell]; sums[0] > 0 && sums[1] > 0 {
				logs, n = logs+math.Log(sums[0]/sums[1]), n+1
			}
		}
		if n == 0 {
			return math.NaN()
		}
		return math.Exp(logs / (n + 1)) // with itself, at a ratio of 1
	}
	const targets = int(data.IncidentDeaths) + 1
	lines := make([][]Line, len(models)*targets)
	var group sync.WaitGroup
	for i := range lines {
		group.Go(func() { lines[i] = models[i/targets].lines(data.Target(i % targets)) })
	}
	ratios = pairwiseRatios(models)
	group.Wait()
	for i := range lines {
		for j, line := range lines[i] {
			cell := tableCell{line.Target, line.Horizon}
			if lines[i][j].RelativeWIS = skill(i/targets, cell); reference >= 0 {
				lines[i][j].RelativeWIS /= skill(reference, cell)
			}
		}
	}
	return slices.Concat(lines...)
}

// lines summarises one target by horizon, and then over all.
func (s *Scores) lines(target data.Target) (lines []Line) {
	var all []*score.Score
	byHorizon := map[int][]*score.Score{}
	for row := range s.Select(Filter{Target: target}) {
		all, byHorizon[row.Horizon] = append(all, &row.Score), append(byHorizon[row.Horizon], &row.Score)
	}
	if all == nil {
		return nil
	}
	for _, horizon := range slices.Sorted(maps.Keys(byHorizon)) {
		lines = append(lines, Line{Model: s.Model, Target: target, Horizon: horizon, Summary: score.Summarise(slices.Values(byHorizon[horizon]))})
	}
	return append(lines, Line{Model: s.Model, Target: target, Summary: score.Summarise(slices.Values(all))})
}

type tableCell struct {
	target  data.Target
	horizon int
}

// pairwiseRatios returns, for each two models and each cell, their sums of WIS over the forecasts that they share.
func pairwiseRatios(models []Scores) map[[2]int]map[tableCell][2]float64 {
	ratios := map[[2]int]map[tableCell][2]float64{}
	for i := range models {
		for j := range i {
			own, other := map[tableCell][2]float64{}, map[tableCell][2]float64{}
			for a, b := range Pairs(&models[i], &models[j]) {
				for _, cell := range [...]tableCell{{a.Target, a.Horizon}, {a.Target, 0}} {
					sums := own[cell]
					own[cell] = [2]float64{sums[0] + a.WIS.Sum(), sums[1] + b.WIS.Sum()}
				}
			}
			for cell, sums := range own {
				other[cell] = [2]float64{sums[1], sums[0]}
			}
			ratios[[2]int{i, j}], ratios[[2]int{j, i}] = own, other
		}
	}
	return ratios
}
