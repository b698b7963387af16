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
	return func(yield func(a, b *Scored) bool) {
		inB := rowFinder{rows: b.Rows}

		for i := range a.Rows {
			match := inB.find(a.Rows[i].question(), i)
			if match != nil && !yield(&a.Rows[i], match) {
				return
			}
		}
	}
}

// rowFinder finds rows by their question.
type rowFinder struct {
	rows  []Scored
	index map[question]*Scored // made when first needed: two runs of one backtest line up, and need none
}

// find returns the row that answers a question, or nil. It looks at the likely position first.
func (f *rowFinder) find(q question, likely int) *Scored {
	if likely < len(f.rows) && f.rows[likely].question() == q {
		return &f.rows[likely]
	}

	if f.index == nil {
		f.index = make(map[question]*Scored, len(f.rows))
		for i := range f.rows {
			f.index[f.rows[i].question()] = &f.rows[i]
		}
	}

	return f.index[q]
}
