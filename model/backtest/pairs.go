package backtest

import (
	"iter"

	"epicovda/data"
)

// question is what a prediction answers. Its date is left out, so that a Sunday's and a Monday's forecast match.
type question struct {
	location *data.Location
	end      data.Date
	target   data.Target
	horizon  int
}

func (row *Scored) question() question {
	return question{location: row.Location, end: row.End, target: row.Target, horizon: row.Horizon}
}

// Pairs returns the scores that two models, judged against one truth, got for the same location, target and week.
func Pairs(a, b *Scores) iter.Seq2[*Scored, *Scored] {
	return pairsAmong(a, b, func(*Scored) bool { return true })
}

// pairsAmong is [Pairs] among the rows that pass a test.
func pairsAmong(a, b *Scores, passes func(*Scored) bool) iter.Seq2[*Scored, *Scored] {
	return func(yield func(a, b *Scored) bool) {
		inB := rowFinder{rows: b.Rows, passes: passes}

		for i := range a.Rows {
			if !passes(&a.Rows[i]) {
				continue
			}

			match := inB.find(a.Rows[i].question())
			if match != nil && !yield(&a.Rows[i], match) {
				return
			}
		}
	}
}

// rowFinder finds rows by their question, among those that pass a test.
type rowFinder struct {
	rows   []Scored
	passes func(*Scored) bool

	next  int                  // where the rows that were not yet tried in turn start
	index map[question]*Scored // made when first needed: two runs of one backtest line up, and need none
}

// find returns the row that answers a question, or nil. It tries the next row in turn first.
func (f *rowFinder) find(q question) *Scored {
	for f.next < len(f.rows) {
		row := &f.rows[f.next]
		f.next++

		if !f.passes(row) {
			continue
		}
		if row.question() == q {
			return row
		}
		break
	}

	if f.index == nil {
		f.index = map[question]*Scored{}
		for i := range f.rows {
			if row := &f.rows[i]; f.passes(row) {
				f.index[row.question()] = row
			}
		}
	}

	return f.index[q]
}
