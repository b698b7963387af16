package study

import (
	"slices"
	"sync"

	"epicovda/data"
	"epicovda/model/backtest"
)

// Shared is a backtest's scores on the forecasts that both the model and its rival made.
// Only these may stand side by side, or a model would gain by leaving the hard ones out.
type Shared struct {
	Model, Rival, Baseline backtest.Scores

	lines []backtest.Line

	lock        sync.Mutex
	differences map[comparison]backtest.Difference // those asked for so far
}

// comparison is a target and the key of a goal.
type comparison struct {
	target data.Target
	goal   string
}

// share pairs the scores up. The lines of the whole backtest must be there, since they serve if all is shared.
func (b *Backtest) share() *Shared {
	shared := &Shared{differences: map[comparison]backtest.Difference{}}

	pairs := 0
	for range backtest.Pairs(&b.Model, b.Rival) {
		pairs++
	}
	if pairs == len(b.Model.Rows) && pairs == len(b.Rival.Rows) {
		shared.Model, shared.Rival, shared.Baseline = b.Model, *b.Rival, b.Baseline
		shared.lines = b.lines
		return shared
	}

	shared.Model, shared.Rival = paired(b.Model, *b.Rival)
	_, shared.Baseline = paired(shared.Model, b.Baseline)
	shared.lines = slices.Concat(linesOf(shared.Model), linesOf(shared.Rival), linesOf(shared.Baseline))
	return shared
}

// paired returns two models' scores without those that the other lacks.
func paired(a, b backtest.Scores) (ofA, ofB backtest.Scores) {
	most := min(len(a.Rows), len(b.Rows))

	ofA, ofB = a, b
	ofA.Rows = make([]backtest.Scored, 0, most)
	ofB.Rows = make([]backtest.Scored, 0, most)
	for rowA, rowB := range backtest.Pairs(&a, &b) {
		ofA.Rows = append(ofA.Rows, *rowA)
		ofB.Rows = append(ofB.Rows, *rowB)
	}
	return ofA, ofB
}

// Line is [Backtest.Line] on the shared forecasts.
func (s *Shared) Line(name string, target data.Target, horizon int) backtest.Line {
	return findLine(s.lines, name, target, horizon)
}

// Difference returns how the model, B, differs from its rival, A, in a goal's score, weeks and places.
func (s *Study) Difference(b *Backtest, g Goal) backtest.Difference {
	shared := b.Shared
	shared.lock.Lock()
	defer shared.lock.Unlock()

	key := comparison{target: s.Target(), goal: g.Key()}
	d, known := shared.differences[key]
	if !known {
		filter := backtest.Filter{Target: key.target, Horizons: g.Horizons, Keep: s.atPlacesOf(g, b)}
		d = backtest.Compare(&shared.Rival, &shared.Model, filter, g.Metric)
		shared.differences[key] = d
	}
	return d
}

// atPlacesOf returns a test of whether a score is of one of the goal's places, or nil if it takes all.
func (s *Study) atPlacesOf(g Goal, b *Backtest) func(*backtest.Scored) bool {
	if g.Locations == nil {
		return nil
	}

	// Scores name the truth's locations, and the goal may name those of the other basis.
	wanted := map[int]bool{}
	for row, l := range s.Snapshot().All() {
		wanted[row] = slices.ContainsFunc(g.Locations, func(place *data.Location) bool { return place.Code == l.Code })
	}
	return func(scored *backtest.Scored) bool { return wanted[b.RowOf[scored.Location]] }
}
