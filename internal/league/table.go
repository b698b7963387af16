package league

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// LeastShare is how much of a season a model must have forecast to be ranked.
const LeastShare = 0.75

// Table is a league's standings.
type Table struct {
	Rows      []Row // best first
	TooFew    []Row // the hub's models under [LeastShare], without ranks and relative scores
	Forecasts int   // that a model could have made
	Rounds    int   // that hold any of those
}

// Row is one model's standing. Its means are over its own forecasts; what it has none of is NaN.
type Row struct {
	Rank       int // 0 without a relative score
	Model      string
	IsBacktest bool // it is ours, and was not made live
	N          int
	Share      float64

	WIS, LogWIS                 float64
	RelativeWIS, RelativeLogWIS float64
	Coverage50, Coverage95      float64
}

// Order is the score that a table is ranked by.
type Order int

// The orders.
const (
	ByWIS Order = iota
	ByLogWIS
)

// Table ranks the hub's models, and some backtests among them. One of those may be the season's baseline.
//
// A model's skill is the geometric mean, over the ranked models of the hub, of the ratio of its WIS to theirs on
// the forecasts that both made. Relative WIS is that over the baseline's skill. Backtests are measured
// in the same way but are no measure for others, so the hub's own figures are the same with or without them.
func (l *League) Table(order Order, backtests ...Entry) Table {
	t := Table{}
	t.Forecasts, t.Rounds = l.count()

	var measures []Entry
	for _, e := range l.Entries {
		row := l.summarise(e)
		if row.Share >= LeastShare || e.Name == l.Baseline {
			measures = append(measures, e)
			t.Rows = append(t.Rows, row)
		} else {
			t.TooFew = append(t.TooFew, row)
		}
	}

	ranked := slices.Concat(measures, backtests)
	for _, e := range backtests {
		row := l.summarise(e)
		row.IsBacktest = true
		t.Rows = append(t.Rows, row)

		if e.Name == l.Baseline {
			measures = append(measures, e)
		}
	}

	l.relate(t.Rows, ranked, measures)
	rank(t.Rows, order)

	return t
}

func (l *League) count() (forecasts, rounds int) {
	for round := range l.Rounds {
		before := forecasts
		for _, observed := range l.observed[l.question(round, 0, 0):l.question(round+1, 0, 0)] {
			if !math.IsNaN(observed) {
				forecasts++
			}
		}

		if forecasts > before {
			rounds++
		}
	}

	return forecasts, rounds
}

func (l *League) counts(e Entry, question int) bool {
	return e.answers[question].isMade && !math.IsNaN(l.observed[question])
}

func (l *League) summarise(e Entry) Row {
	row := Row{Model: e.Name, RelativeWIS: math.NaN(), RelativeLogWIS: math.NaN()}

	var in50, in95 [held + 1]float64
	for q, a := range e.answers {
		if l.counts(e, q) {
			row.N++
			row.WIS += a.wis
			row.LogWIS += a.logWIS
			in50[a.in50]++
			in95[a.in95]++
		}
	}

	forecasts, _ := l.count()
	row.Share = float64(row.N) / float64(forecasts)
	row.WIS /= float64(row.N)
	row.LogWIS /= float64(row.N)
	row.Coverage50 = in50[held] / (in50[held] + in50[missed])
	row.Coverage95 = in95[held] / (in95[held] + in95[missed])

	return row
}

// relate fills in the relative scores of the entries' rows.
func (l *League) relate(rows []Row, entries, measures []Entry) {
	baseline := slices.IndexFunc(entries, func(e Entry) bool { return e.Name == l.Baseline })
	if baseline < 0 {
		return
	}
	unit, unitOfLogs := l.skill(entries[baseline], measures)

	for i, e := range entries {
		skill, skillOfLogs := l.skill(e, measures)
		rows[i].RelativeWIS = skill / unit
		rows[i].RelativeLogWIS = skillOfLogs / unitOfLogs
	}
}

// skill leaves out a model with which the entry shares nothing, or nothing with a score above 0.
func (l *League) skill(e Entry, measures []Entry) (ofCounts, ofLogs float64) {
	var ratios, ratiosOfLogs []float64

	for _, other := range measures {
		var own, others answer
		for q := range e.answers {
			if l.counts(e, q) && other.answers[q].isMade {
				own.wis += e.answers[q].wis
				own.logWIS += e.answers[q].logWIS
				others.wis += other.answers[q].wis
				others.logWIS += other.answers[q].logWIS
			}
		}

		if others.wis > 0 && others.logWIS > 0 {
			ratios = append(ratios, own.wis/others.wis)
			ratiosOfLogs = append(ratiosOfLogs, own.logWIS/others.logWIS)
		}
	}

	return stat.GeometricMean(ratios, nil), stat.GeometricMean(ratiosOfLogs, nil)
}

// rank sorts rows and numbers them. Equal scores share a rank, and a row without one comes last, unranked.
func rank(rows []Row, order Order) {
	key := func(r Row) float64 {
		relative := [...]float64{ByWIS: r.RelativeWIS, ByLogWIS: r.RelativeLogWIS}[order]
		if math.IsNaN(relative) {
			return math.Inf(1)
		}

		return relative
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(key(a), key(b)) })

	for i := range rows {
		switch {
		case math.IsInf(key(rows[i]), 1):
		case i > 0 && key(rows[i]) == key(rows[i-1]):
			rows[i].Rank = rows[i-1].Rank
		default:
			rows[i].Rank = i + 1
		}
	}
}
