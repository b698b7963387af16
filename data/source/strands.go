package source

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
)

// separateStrands divides each location's rows until no group has two rows for
// one date, and returns the columns that it took to do so.
func (r *reading) separateStrands(l layout, groups grouping) (grouping, []*column, error) {
	within := slices.Clone(l.places.below)
	for _, i := range r.summed {
		within = append(within, &r.columns[i])
	}
	places := len(groups.firstRow)
	for _, c := range within {
		groups = groups.split(r.table.Factor(c.index))
	}
	repeats := r.countRepeats(l, groups)
	texts := r.free(func(c *column) bool {
		return stratumWords.in(c.words) || (!c.numeric && !mostly(c.sample, table.IsNumericDate))
	})
	for _, c := range slices.Concat(texts, l.places.codes) {
		if repeats == 0 || (20*repeats < r.table.Len() && l.rowDates != nil) {
			break // a few are mistakes, not structure
		}
		values := r.table.Factor(c.index)
		finer := groups.split(values)
		left := r.countRepeats(l, finer)
		if 20*left > 19*repeats || (l.rowDates != nil && 2*len(finer.firstRow) > r.table.Len()) {
			continue
		}
		// Smaller places and age groups add up; diseases, sources and scenarios do not.
		nested := places > 1 && 2*len(finer.firstRow) < 3*len(values.Values)
		if !nested && !stratumWords.in(c.words) && !slices.Contains(l.places.codes, c) {
			cause := fmt.Sprintf("rows of one place and date differ in column %q (* adds them up)", c.name)
			return groups, nil, r.ask(cause, "where", whereChoices(c.name, append([]string{"*"}, values.Values...)))
		}
		groups, repeats, within = finer, left, append(within, c)
	}
	if len(groups.firstRow) > places {
		r.note("rows summed over %s", quoted(within...))
	}
	return groups, within, nil
}

// countRepeats counts the rows that follow another of the same group and date.
func (r *reading) countRepeats(l layout, groups grouping) int {
	if len(l.channels) == 0 {
		return 0
	}
	ch, first, days := l.channels[0], data.Date(0), 1
	if l.rowDates != nil {
		first, days = slices.Min(l.rowDates), int(slices.Max(l.rowDates)-slices.Min(l.rowDates))+1
	}
	lastGroup, repeats := make([]int, days), 0
	for group, rows := range groups.rows() {
		for _, row := range rows {
			if ch.kind != "" && r.table.Cell(int(row), ch.kindColumn) != ch.kind {
				continue
			}
			day := 0
			if l.rowDates != nil {
				day = int(l.rowDates[row] - first)
			}
			if lastGroup[day] == group+1 {
				repeats++
			}
			lastGroup[day] = group + 1
		}
	}
	return repeats
}

// addStrands adds up the strands of one location.
func (r *reading) addStrands(name string, strands []strand) data.Location {
	for i := range strands {
		for m, series := range strands[i].series {
			for day := 1; r.incident[m] && day < series.Len(); day++ {
				series.Totals[day] += series.Totals[day-1]
			}
		}
	}
	if i := subtotalAmong(name, strands); i >= 0 {
		if note := "a location's own total is used where it has one, not added to its parts"; !slices.Contains(r.notes, note) {
			r.note("%s", note)
		}
		strands = strands[i : i+1]
	}
	location := data.Location{Population: strands[0].population, Cases: strands[0].series[data.Cases], Deaths: strands[0].series[data.Deaths]}
	if len(strands) == 1 {
		return location
	}
	location.Cases, location.Deaths = r.sum(strands, data.Cases), r.sum(strands, data.Deaths)
	if slices.ContainsFunc(strands, func(s strand) bool { return s.population != location.Population }) {
		for _, s := range strands[1:] {
			location.Population += s.population
		}
	}
	return location
}

func (r *reading) sum(strands []strand, m data.Measure) data.Series {
	var lasting, passing []data.Series
	for _, s := range strands {
		// The row of cases not yet assigned to a county is left out while it is zero.
		if strings.EqualFold(s.label, "unknown") && !r.incident[m] {
			passing = append(passing, s.series[m])
		} else {
			lasting = append(lasting, s.series[m])
		}
	}
	for _, s := range passing {
		lasting = append(lasting, data.Series{Dates: s.Dates, Totals: make([]float64, s.Len())})
	}
	sum := data.Sum(lasting...)
	for _, s := range passing {
		for i, date := range sum.Dates {
			total, _ := s.On(date)
			sum.Totals[i] += total
		}
	}
	return sum
}

// subtotalAmong finds the strand that is the sum of the others, or returns -1.
// A strand without a label may instead be a mainland beside its islands, so its counts decide.
func subtotalAmong(name string, strands []strand) int {
	const tolerance = 0.15
	final := func(s strand) float64 {
		return s.series[data.Cases].Latest(math.MaxInt32) + s.series[data.Deaths].Latest(math.MaxInt32)
	}
	all, largest := 0.0, 0.0
	for _, s := range strands {
		all, largest = all+final(s), max(largest, final(s))
	}
	for i, s := range strands {
		named := s.label != "" && (data.IsTotalName(s.label) || !slices.ContainsFunc(strings.Fields(s.label), func(word string) bool { return !data.IsTotalName(word) }))
		blank := table.Missing(s.label) || strings.EqualFold(s.label, name)
		levels := (all - final(s)) / max(final(s), 1) // the rest may hold the total once for each level
		matches := math.Abs(levels-math.Round(levels)) < tolerance && levels > 0.5 && levels < 2.5 && (len(strands) > 2 || levels == 1)
		if len(strands) > 1 && final(s) == largest && (named || (blank && matches)) {
			return i
		}
	}
	return -1
}
