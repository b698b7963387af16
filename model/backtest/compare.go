package backtest

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"epicovda/data"
	"epicovda/model/score"
)

// question is what a prediction answers. Its date is left out, so that a Sunday's and a Monday's forecast match.
type question struct {
	location *data.Location
	end      data.Date
	target   data.Target
	horizon  int
}

func (row *Scored) question() question {
	return question{row.Location, row.End, row.Target, row.Horizon}
}

// Pairs returns the scores that two models, judged against one truth, got for the same location, target and week.
func Pairs(a, b *Scores) iter.Seq2[*Scored, *Scored] {
	return func(yield func(a, b *Scored) bool) {
		var index map[question]*Scored
		for i := range a.Rows {
			var match *Scored
			if q := a.Rows[i].question(); i < len(b.Rows) && b.Rows[i].question() == q {
				match = &b.Rows[i] // two runs of one backtest line up, and need no index
			} else {
				if index == nil {
					index = make(map[question]*Scored, len(b.Rows))
					for j := range b.Rows {
						index[b.Rows[j].question()] = &b.Rows[j]
					}
				}
				match = index[q]
			}
			if match != nil && !yield(&a.Rows[i], match) {
				return
			}
		}
	}
}

// Difference is how model B's mean score differs from model A's on the forecasts that they share.
type Difference struct {
	A, B      float64
	Low, High float64 // a 95% interval for B − A; both 0 with too few dates
	Dates     int     // how many forecast dates they share
}

// leastDates is the fewest forecast dates from which a bootstrap says anything.
const leastDates = 5

// HasInterval tells whether there were enough dates for an interval.
func (d Difference) HasInterval() bool { return d.Dates >= leastDates }

// Clear tells whether the difference stands out from the noise.
func (d Difference) Clear() bool { return d.Low > 0 || d.High < 0 }

// Verdict says in words how B does against A.
func (d Difference) Verdict() string {
	switch {
	case d.Dates == 0:
		return "no forecasts in common"
	case d.A == d.B:
		return "no difference"
	case !d.HasInterval():
		return "too few dates to tell"
	case !d.Clear():
		return "within noise"
	case d.B < d.A:
		return "better"
	}
	return "worse"
}

// Compare sets two models side by side, with a paired bootstrap over forecast
// dates. Dates are drawn whole, since locations move together, and in runs of
// up to three, since the targets of neighbouring dates overlap.
func Compare(a, b *Scores, f Filter, metric score.Metric) Difference {
	const draws = 2000
	type sums struct{ a, b, n float64 }
	byDate := map[data.Date]sums{}
	for rowA, rowB := range Pairs(&Scores{Rows: a.filtered(f)}, &Scores{Rows: b.filtered(f)}) {
		if x, y := metric.Of(&rowA.Score), metric.Of(&rowB.Score); !math.IsNaN(x + y) {
			s := byDate[rowA.Date]
			byDate[rowA.Date] = sums{s.a + x, s.b + y, s.n + 1}
		}
	}
	var dates []sums
	var all sums
	for _, date := range slices.Sorted(maps.Keys(byDate)) {
		s := byDate[date]
		dates, all = append(dates, s), sums{all.a + s.a, all.b + s.b, all.n + s.n}
	}
	d := Difference{A: all.a / cmp.Or(all.n, 1), B: all.b / cmp.Or(all.n, 1), Dates: len(dates)}
	if !d.HasInterval() {
		return d
	}
	run := min(3, len(dates)/leastDates+1)
	random, means := rand.New(rand.NewPCG(1, 1)), make([]float64, draws)
	for i := range means {
		var change, n float64
		next := 0
		for drawn := range dates {
			if next++; drawn%run == 0 {
				next = random.IntN(len(dates))
			}
			s := dates[next%len(dates)]
			change, n = change+s.b-s.a, n+s.n
		}
		means[i] = change / n
	}
	slices.Sort(means)
	d.Low, d.High = interpolate(means, 0.025), interpolate(means, 0.975)
	return d
}

func (s *Scores) filtered(f Filter) []Scored {
	rows := make([]Scored, 0, len(s.Rows)/4)
	for row := range s.Select(f) {
		rows = append(rows, *row)
	}
	return rows
}
