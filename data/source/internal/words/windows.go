package words

import (
	"slices"
	"strings"
)

const daysPerWeek = 7

// windowLengths are the days that sources take rolling sums over, as names spell them.
var windowLengths = map[string]int{"7": 7, "seven": 7, "sieben": 7, "14": 14, "28": 28}

var (
	dayUnits    = newSet("d t j day days tage tagen jours dias giorni dagen")
	rolling     = newSet("rolling moving trailing glissant* gleitend* movil movel")
	windowWords = newSet("last past previous sum letzte* derniers ultimos ultimi afgelopen")
	fortnightly = newSet("biweekly")
)

// cutWindow finds the days that a name such as "7T_Faelle" or "cases_last_7_days" says each value covers.
// It returns them, or 0, and the words that say something else.
func cutWindow(all []string) (days int, rest []string) {
	// In "deaths within 28 days", they are the time since a test.
	if slices.Contains(all, "within") || (slices.Contains(all, "28") && deaths.In(all)) {
		return 0, all
	}

	for i := range all {
		days = max(days, windowAt(all, i))
	}
	if days == 0 && rolling.In(all) && slices.Contains(all, "sum") {
		days = daysPerWeek
	}
	if days == 0 {
		return 0, all
	}

	for i, word := range all {
		if windowAt(all, i) == 0 && !dayUnits.Has(word) && !rolling.Has(word) && !windowWords.Has(word) {
			rest = append(rest, word)
		}
	}

	return days, rest
}

// windowAt returns the days that the word with an index stands for, or 0.
func windowAt(all []string, i int) int {
	word := all[i]
	followsLast := i > 0 && (windowWords.Has(all[i-1]) || rolling.Has(all[i-1]))

	switch {
	case fortnightly.Has(word):
		return 2 * daysPerWeek
	case word == "week" && followsLast:
		return daysPerWeek
	case followsLast || (i+1 < len(all) && dayUnits.Has(all[i+1])):
		if windowLengths[word] > 0 {
			return windowLengths[word]
		}
	}

	// As in "7day".
	unit := strings.TrimLeft(word, "0123456789")
	if dayUnits.Has(unit) {
		return windowLengths[strings.TrimSuffix(word, unit)]
	}

	return 0
}

// hintsAtWindow tells whether a name such as "rolling_cases" or "cases_7" could be that of a sum or of a mean.
func hintsAtWindow(all []string) bool {
	return rolling.In(all) || slices.ContainsFunc(all, func(word string) bool { return windowLengths[word] > 0 })
}

// Window returns the days that each count of a name would cover if it stood on daily rows, or 0 if it does not say.
func Window(name string) int {
	m := MeaningOf(name)
	all := Of(name)

	switch {
	case m.NotACount:
		return 0
	case m.Window == 0 && slices.Contains(all, "weekly"):
		return daysPerWeek
	}

	return m.Window
}

// SaysRestart tells whether a name such as "Cumulative YTD" is that of a total which starts again.
func SaysRestart(name string) bool {
	all := Of(name)

	return Season.In(all) || (Year.In(all) && (cumulative.In(all) || Date.In(all)))
}
