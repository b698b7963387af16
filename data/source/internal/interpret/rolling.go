package interpret

import (
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
)

// thinRollingSums keeps, of sums that overlap, those that lie end to end up to the last.
func (j judge) thinRollingSums(measure data.Measure) {
	window := j.windowOf(measure)
	if window == 0 || !j.overlaps(measure, window) {
		return
	}

	name := j.Measures[measure].Name
	if j.options.Rolling == "" {
		c := j.census(measure)

		switch {
		case 2*c.fractions > c.values-c.zeros:
			j.Remarks.Doubt("%q taken as means over %d days, since most are not whole (--rolling %[2]d if they are sums)",
				name, window)

			return
		case words.MeaningOf(name).Window == 0 && j.standAlone(measure):
			return // a weekly count, with 0 on the days between
		}
		j.Remarks.Doubt("%q taken as rolling sums over %d days (--rolling none if each is one day's)", name, window)
	}
	j.Remarks.Note("of the rolling sums in %q, every %dth date back from the last is read", name, window)

	last := j.calendarOf(measure).last
	j.Rewrite(measure, func(list []data.Observation) []data.Observation {
		return slices.DeleteFunc(list, func(o data.Observation) bool { return (last-o.Date)%window != 0 })
	})
}

// windowOf returns the days that each count of a measure is said to cover, or 0.
func (j judge) windowOf(measure data.Measure) data.Date {
	counted := j.Measures[measure]
	if j.Unit.IsRate() || j.IsLineList || counted.Form != words.Incident || j.options.Rolling == option.None {
		return 0
	}

	// Beside a column that is named for a window, one that is not holds plain counts.
	isOtherNamed := counted.Window == 0 && j.Measures[1-measure].Window > 0
	flagged, err := strconv.Atoi(j.options.Rolling)
	if err != nil || isOtherNamed {
		return data.Date(counted.Window)
	}

	return data.Date(flagged)
}

// overlaps tells whether most reports follow the one before within half a window.
func (j judge) overlaps(measure data.Measure, window data.Date) bool {
	balance := 0
	for _, values := range j.Each(measure) {
		var previous data.Date
		for o := range observe.Latest(values) {
			switch {
			case o.Reason == data.Unreported:
				continue
			case previous == 0:
			case 2*(o.Date-previous) <= window:
				balance++
			default:
				balance--
			}
			previous = o.Date
		}
	}

	return balance > 0
}

// standAlone tells whether most values other than 0 are followed by a 0, unlike rolling sums.
func (j judge) standAlone(measure data.Measure) bool {
	balance := 0
	for _, values := range j.Each(measure) {
		previous := 0.0
		for o := range observe.Latest(values) {
			if previous != 0 && o.Value == 0 {
				balance++
			} else if previous != 0 {
				balance--
			}
			previous = o.Value
		}
	}

	return balance > 0
}
