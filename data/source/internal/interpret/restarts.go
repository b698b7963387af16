package interpret

import (
	"slices"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

const (
	nearZero     = 0.2 // of the total before a restart
	leastTelling = 20  // a smaller total may fall to near zero by a correction, or restart without a fall
	sameTime     = 7   // days by which places may differ in when they restart
)

// run is the latest running totals of one series.
type run []data.Observation

// joinSeasons makes running totals that start again each season go on from where the last season ended.
func (j judge) joinSeasons() {
	if j.options.Restarts == option.No || j.Unit.IsRate() || (j.Publisher.Name != "" && j.options.Restarts == "") {
		return
	}

	var restarts []data.Date // those of the cases hold for the deaths too, which may be too few to show them
	for _, measure := range observe.Measures {
		if j.Measures[measure].Form == words.Cumulative {
			restarts = j.joinSeasonsOf(measure, restarts)
		}
	}
}

// joinSeasonsOf returns the dates on which a measure restarts. Some are likely beforehand.
func (j judge) joinSeasonsOf(measure data.Measure, likely []data.Date) []data.Date {
	name := j.Measures[measure].Name
	isSaid := j.options.Restarts == option.Yes || j.HasSeasons || words.SaysRestart(name)

	dates := slices.Clone(likely)
	var totals run
	for _, values := range j.Each(measure) {
		totals = totals.refill(values)
		dates = append(dates, totals.restarts(isSaid)...)
	}
	slices.Sort(dates)
	dates = slices.Compact(dates)

	shared := j.sharedAmong(measure, dates)
	if !isSaid {
		dates = shared
	}
	if len(dates) == 0 {
		return nil
	}

	for strand, values := range j.Each(measure) {
		totals = totals.refill(values)

		starts := totals.startsAt(shared)
		if isSaid {
			starts = append(starts, totals.restarts(true)...)
		}
		strand.Values[measure] = carryOver(values, starts)
	}

	spelt := make([]string, len(dates))
	for i, date := range dates {
		spelt[i] = date.String()
	}
	j.Remarks.Note("the totals in %q start again on %s, and the seasons are added up", name, remark.Names(spelt...))
	if !isSaid {
		j.Remarks.Doubt("the fall of %q to near zero on %s taken as the start of a new season "+
			"(--restarts no if it is a correction)", name, dates[len(dates)-1])
	}

	return shared
}

// refill reuses the memory of a run for another series.
func (r run) refill(values *data.Observations) run {
	r = r[:0]
	for o := range observe.Latest(values) {
		if o.HasValue() {
			r = append(r, o)
		}
	}

	return r
}

// restarts returns the dates on which a total falls to near zero, and rises again from there.
// Where restarts are expected, it need not have risen yet.
func (r run) restarts(areExpected bool) (dates []data.Date) {
	for i := 1; i < len(r); i++ {
		before := r[i-1].Value
		if before < leastTelling || r[i].Value > nearZero*before {
			continue
		}

		// A total that leaps back to where it was had only been left out, or mistyped.
		next := slices.IndexFunc(r[i:], func(o data.Observation) bool { return o.Value > nearZero*before })
		leapsBack := next >= 0 && r[i+next].Value >= (1-nearZero)*before

		// Nor is it a restart if the total before it was the mistake.
		followsSpike := i > 1 && r[i-2].Value <= nearZero*before && r[i].Value >= r[i-2].Value

		rises := slices.ContainsFunc(r[i:], func(o data.Observation) bool { return o.Value > r[i].Value })
		if !leapsBack && !followsSpike && (rises || areExpected) {
			dates = append(dates, r[i].Date)
		}
	}

	return dates
}

// sharedAmong returns those of some dates around which nearly all totals that are large enough to tell fall.
func (j judge) sharedAmong(measure data.Measure, dates []data.Date) (shared []data.Date) {
	const fallsPerHoldout = 4

	if len(dates) == 0 {
		return nil
	}

	balances := make([]int, len(dates))
	var totals run
	for _, values := range j.Each(measure) {
		totals = totals.refill(values)

		for k, date := range dates {
			i := totals.indexFrom(date)

			switch {
			case i == 0 || i == len(totals):
			case totals.fallNear(date) > 0:
				balances[k]++
			case totals[i-1].Value >= leastTelling:
				balances[k] -= fallsPerHoldout
			}
		}
	}

	for k, date := range dates {
		if balances[k] >= 0 {
			shared = append(shared, date)
		}
	}

	return shared
}

// indexFrom returns the index of the first total on or after a date.
func (r run) indexFrom(date data.Date) int {
	i, _ := slices.BinarySearchFunc(r, date, func(o data.Observation, date data.Date) int { return int(o.Date - date) })

	return i
}

// fallNear returns the index of a total that is under half of the one before, at about a date, or 0.
// The first report after a silence counts, however late it is.
func (r run) fallNear(date data.Date) int {
	for i := max(1, r.indexFrom(date-sameTime)); i < len(r) && r[i-1].Date < date+sameTime; i++ {
		if r[i].Value < r[i-1].Value/2 {
			return i
		}
	}

	return 0
}

// startsAt returns the dates on which this total restarts, given those on which all do.
func (r run) startsAt(shared []data.Date) (starts []data.Date) {
	for k, date := range shared {
		i := r.indexFrom(date)
		isExact := (k == 0 || date-shared[k-1] > 2*sameTime) && (k == len(shared)-1 || shared[k+1]-date > 2*sameTime)

		fall := r.fallNear(date)

		switch {
		case fall > 0:
			starts = append(starts, r[fall].Date)
		case isExact && i > 0 && r[i-1].Value < leastTelling:
			starts = append(starts, date)
		}
	}

	return starts
}

// carryOver adds to each total those with which the seasons before it ended.
func carryOver(values *data.Observations, starts []data.Date) *data.Observations {
	if len(starts) == 0 {
		return values
	}

	return observe.Derive(values, []*data.Observations{values}, func(series []data.Series) []data.Observation {
		totals := observe.Of(series[0], true)

		carried := 0.0
		for i := 1; i < len(totals); i++ {
			isBetween := func(start data.Date) bool { return totals[i-1].Date < start && start <= totals[i].Date }
			if slices.ContainsFunc(starts, isBetween) {
				carried = totals[i-1].Value
			}
			totals[i].Value += carried
		}

		return totals
	})
}
