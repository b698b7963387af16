package regress

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/terms"
)

// examples are weeks of the past and what followed them. Each field has a column, with an entry for each.
type examples struct {
	terms     [terms.Count][]float64
	changes   []float64 // x(t + lead) − x(t)
	smallness []float64

	memory []float64 // of all columns
}

// spareExamples keeps the columns' memory from one regression to the next.
var spareExamples = sync.Pool{New: func() any { return new(examples) }}

func (e *examples) len() int { return len(e.changes) }

func (e *examples) release() { spareExamples.Put(e) }

// reserve makes room for some examples.
func (e *examples) reserve(n int) {
	const (
		columns   = terms.Count + 2
		cacheLine = 8 // entries
	)

	// Columns that start an odd number of cache lines apart do not push one another out of the cache.
	stride := cacheLine * ((n/cacheLine + 1) | 1)
	if len(e.memory) < columns*stride {
		e.memory = make([]float64, columns*stride*5/4) // the next date has more
	}

	for term := range e.terms {
		e.terms[term] = e.memory[term*stride:][:n]
	}
	e.changes = e.memory[terms.Count*stride:][:n]
	e.smallness = e.memory[(terms.Count+1)*stride:][:n]
}

func (e *examples) keepFirst(n int) {
	for term := range e.terms {
		e.terms[term] = e.terms[term][:n]
	}
	e.changes = e.changes[:n]
	e.smallness = e.smallness[:n]
}

func (e *examples) set(i int, row *terms.Row, change, smallness float64) {
	for term, value := range row {
		e.terms[term][i] = value
	}
	e.changes[i] = change
	e.smallness[i] = smallness
}

// errors returns what followed each example, less what some weights foretell.
func (e *examples) errors(weights *terms.Row) []float64 {
	errors := slices.Clone(e.changes)
	for term, weight := range weights {
		floats.AddScaled(errors, -weight, e.terms[term])
	}

	return errors
}

// examples returns the weeks of some places that were reported, have all terms, and whose outcome was reported.
// The caller releases them.
func (p *Panel) examples(places []terms.Place, weeks int, s Settings) *examples {
	size, longest := 0, 0
	for _, place := range places {
		size += len(place)
		longest = max(longest, len(place))
	}

	calendars := make([]terms.Calendar, longest)
	for back := range calendars {
		calendars[back] = terms.CalendarOf(p.Date-data.Date(back*daily.Week), weeks, s.Terms)
	}

	e := spareExamples.Get().(*examples)
	e.reserve(size)

	count := 0
	var row terms.Row
	for _, place := range places {
		for back := weeks; back < len(place); back++ {
			week, outcome := &place[back], &place[back-weeks]
			place.Fill(&row, back, p.Shared, calendars[back])

			// Every other term exists where these two do.
			hasTerms := !math.IsNaN(row[terms.Own1] + row[terms.Own2])
			if hasTerms && week.IsReported && outcome.IsReported {
				e.set(count, &row, outcome.Log-week.Log, week.Smallness)
				count++
			}
		}
	}
	e.keepFirst(count)

	return e
}
