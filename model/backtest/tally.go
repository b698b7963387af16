package backtest

import (
	"maps"
	"slices"

	"epicovda/data"
	"epicovda/model/score"
)

// Tally sums up the scores of some models as they come in, and keeps only the absolute error of each, for the median.
// Its zero is ready for use.
type Tally struct {
	models   []tallied
	pairings map[cell]*pairing
}

// tallied is one model of a tally.
type tallied struct {
	name     string
	byTarget [targets]targetSums
}

// targetSums are a model's scores of one target.
type targetSums struct {
	all       score.Sums
	byHorizon map[int]*horizonSums
}

type horizonSums struct {
	score.Sums
	errors []float64
}

// Add takes more scores of the same models as before, in the same order.
// All scores of one location, target, week and horizon must come in one call.
func (t *Tally) Add(models ...Scores) {
	if t.models == nil {
		t.models = make([]tallied, len(models))
		t.pairings = map[cell]*pairing{}
	}

	for m := range models {
		t.models[m].add(&models[m])
	}

	// A model alone has nobody to be paired with.
	if len(models) < 2 {
		return
	}

	for c, inCell := range answersOf(models) {
		if t.pairings[c] == nil {
			t.pairings[c] = newPairing(len(models))
		}
		t.pairings[c].pair(inCell)
	}
}

func (m *tallied) add(scores *Scores) {
	m.name = scores.Model

	for i := range scores.Rows {
		row := &scores.Rows[i]
		sums := &m.byTarget[row.Target]
		sums.all.Add(&row.Score)

		ofHorizon := sums.of(row.Horizon)
		ofHorizon.Add(&row.Score)
		ofHorizon.errors = append(ofHorizon.errors, row.AbsoluteError)
	}
}

func (s *targetSums) of(horizon int) *horizonSums {
	sums := s.byHorizon[horizon]
	if sums != nil {
		return sums
	}

	if s.byHorizon == nil {
		s.byHorizon = map[int]*horizonSums{}
	}
	s.byHorizon[horizon] = new(horizonSums)

	return s.byHorizon[horizon]
}

// Table is [Table] of all the scores that were added.
func (t *Tally) Table(reference int) []Line {
	var table []Line

	for m := range t.models {
		for target := range data.Target(targets) {
			for _, line := range t.models[m].lines(target) {
				line.relate(t.pairingOf(target, line.Horizon), m, reference)
				table = append(table, line)
			}
		}
	}

	return table
}

// lines summarises one target by horizon, and then over all.
func (m *tallied) lines(target data.Target) (lines []Line) {
	sums := &m.byTarget[target]
	if sums.byHorizon == nil {
		return nil
	}

	var errors [][]float64
	for _, horizon := range slices.Sorted(maps.Keys(sums.byHorizon)) {
		one := sums.byHorizon[horizon]
		lines = append(lines, Line{Model: m.name, Target: target, Horizon: horizon, Summary: one.Summary(one.errors)})
		errors = append(errors, one.errors)
	}

	all := sums.all.Summary(slices.Concat(errors...))

	return append(lines, Line{Model: m.name, Target: target, Horizon: allHorizons, Summary: all})
}

// pairingOf returns what the models share at one horizon of a target, or over all.
func (t *Tally) pairingOf(target data.Target, horizon int) *pairing {
	var cells []cell
	for c := range t.pairings {
		if c.target == target && (c.horizon == horizon || horizon == allHorizons) {
			cells = append(cells, c)
		}
	}

	// Sums are added in a fixed order, so that their last digits repeat.
	slices.SortFunc(cells, func(a, b cell) int { return a.horizon - b.horizon })

	all := newPairing(len(t.models))
	for _, c := range cells {
		all.add(t.pairings[c])
	}

	return all
}
