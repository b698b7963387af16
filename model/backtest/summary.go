package backtest

import (
	"iter"
	"math"
	"slices"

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
	ratios := pairwiseRatios(models)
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
	var lines []Line
	for i := range models {
		for target := data.CumulativeCases; target <= data.IncidentDeaths; target++ {
			var horizons []int
			for row := range models[i].Select(Filter{Target: target}) {
				if !slices.Contains(horizons, row.Horizon) {
					horizons = append(horizons, row.Horizon)
				}
			}
			if slices.Sort(horizons); horizons == nil {
				continue
			}
			for _, horizon := range append(horizons, 0) {
				filter, cell := Filter{Target: target, Horizons: []int{horizon}}, tableCell{target, horizon}
				if horizon == 0 {
					filter.Horizons = nil
				}
				line := Line{models[i].Model, target, horizon, models[i].Summary(filter), skill(i, cell)}
				if reference >= 0 {
					line.RelativeWIS /= skill(reference, cell)
				}
				lines = append(lines, line)
			}
		}
	}
	return lines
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
