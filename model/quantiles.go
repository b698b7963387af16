package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/rank"
)

// summarise fills an outlook with the quantiles of an ensemble, as increases
// over the forecast date. Sums over days are taken member by member first.
func (j *job) summarise(daily paths, o *Outlook) {
	reach := j.settings.Spread.QuantileDays / 2
	running := j.scratch.paths(daily.members, daily.days())
	copy(running.on(0), daily.on(0))
	for day := 1; day < daily.days(); day++ {
		floats.AddTo(running.on(day), running.on(day-1), daily.on(day))
	}
	// Sorting is the costly part, so only the days that the four weeks need are sorted.
	columns := make([][]float64, 0, 32)
	columnOf := make([]int, daily.days())
	for day := range columnOf {
		near := func(end int) bool { return day+1 >= end-reach && day+1 <= end+reach }
		if j.detail != nil || near(j.lead(0)) || near(j.lead(1)) || near(j.lead(2)) || near(j.lead(3)) {
			columnOf[day], columns = len(columns), append(columns, running.on(day))
		}
	}
	weeks := len(columns)
	for week := range Horizons {
		sums := running.on(j.lead(week) - 1)
		if start := j.lead(week) - 7; start > 0 {
			sums = floats.SubTo(j.scratch.floats(len(sums)), sums, running.on(start-1))
		}
		columns = append(columns, sums)
	}
	for day := 0; day < daily.days() && j.detail != nil; day++ {
		columns = append(columns, daily.on(day))
	}
	quantiles := paths{len(levels), j.scratch.floats(len(columns) * len(levels))}
	rank.Quantiles(columns, levels[:], quantiles.values)
	smoothed := func(column, day int) (q Quantiles) {
		reach := min(reach, day, daily.days()-1-day)
		for c := column - reach; c <= column+reach; c++ {
			for level, value := range quantiles.on(c) {
				q[level] += value
			}
		}
		for level := range q {
			q[level] /= float64(2*reach + 1)
		}
		return q
	}
	for week := range Horizons {
		day := j.lead(week) - 1
		o.Cumulative[week], o.Weekly[week] = smoothed(columnOf[day], day), Quantiles(quantiles.on(weeks+week))
	}
	for day := 0; day < j.lead(Horizons-1) && j.detail != nil; day++ {
		o.Running, o.Daily = append(o.Running, smoothed(day, day)), append(o.Daily, smoothed(weeks+Horizons+day, day))
	}
}

// each visits every set of quantiles, with the reported count that belongs under it.
func (o *Outlook) each(visit func(q *Quantiles, reported float64)) {
	for week := range Horizons {
		visit(&o.Cumulative[week], o.Total)
		if week == 0 {
			visit(&o.Weekly[week], o.observed)
		} else {
			visit(&o.Weekly[week], 0)
		}
	}
	for day := range o.Daily {
		visit(&o.Running[day], o.Total)
		visit(&o.Daily[day], 0)
	}
}

// round turns increases into whole counts that rise with the level, and are at most the limit.
func (o *Outlook) round(limit float64) {
	o.each(func(q *Quantiles, _ float64) {
		for i, value := range q {
			if q[i] = math.Floor(value + 0.5); !(value < limit) {
				q[i] = limit
			}
		}
		if !slices.IsSorted(q[:]) {
			slices.Sort(q[:])
		}
	})
}

// addReported turns increases into forecasts of what will be reported.
func (o *Outlook) addReported() {
	o.each(func(q *Quantiles, reported float64) {
		reported = math.Round(reported)
		for i := range q {
			q[i] = positive(q[i] + reported)
		}
	})
}
