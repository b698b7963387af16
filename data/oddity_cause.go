package data

import (
	"fmt"
	"math"
)

// A last value may look odd only because those before it were. This file finds them.

// excursionBefore finds far values that end at an index, after which the series is back where it was due.
// They are the fault then, and skipping the good ones after them would not help.
func (e ending) excursionBefore(end int, kind string) *fault {
	sign := map[string]float64{"high": 1, "low": -1}[kind]

	for first := max(end-e.longestRun, e.cycle+1); first < end; first++ {
		tolerance := e.tolerance(first)

		isExcursion := true
		for i := first; i < len(e.values) && isExcursion; i++ {
			if i < end {
				isExcursion = sign*e.miss(i, first) > tolerance
			} else {
				isExcursion = math.Abs(e.miss(i, first)) <= tolerance
			}
		}

		if isExcursion {
			days := inWords(int(e.dates[end-1] - e.dates[first-1]))
			value, expected := e.sums(first, end)
			text := fmt.Sprintf("%s in %s, where about %s was due", spell(value, e.unit), days, spell(expected, e.unit))

			return &fault{kind: kind, date: e.dates[first], text: text}
		}
	}

	return nil
}

// afterSilence words high counts that follow a week or more of zeros. Skipping them alone would leave the zeros last.
func (e ending) afterSilence(first int) *fault {
	silent := first
	for silent > 0 && e.values[silent-1] == 0 {
		silent--
	}

	lapse := ending{dates: e.dates[:first], values: e.values[:first], cycle: e.cycle, remembered: e.remembered, small: e.small}
	if first-silent < e.cycle || e.unit.IsRate() || lapse.trailingZeros() == nil {
		return nil
	}

	value, _ := e.sums(first, len(e.values))
	days := inWords(int(e.dates[first-1] - e.dates[silent-1]))
	text := fmt.Sprintf("%.0f %s, after %s with nothing new", value, e.daysFrom(first), days)

	return &fault{kind: "high", date: e.dates[first], lastGood: e.dates[silent-1], text: text}
}
