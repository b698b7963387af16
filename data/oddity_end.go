package data

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// MostSkippedDays is the largest value of the setting skip_last: as far as a forecast looks ahead.
const MostSkippedDays = 28

// EndWarnings returns what is wrong with the end of a location's reports, as they were known on a date:
// last values that are far too low or high, trailing zeros, or reports that have stopped. There is at most
// one for each measure. Where the setting skip_last can leave the fault out, the warning gives its value.
//
// A nation that is the sum of its parts is also warned of parts that are silent, late or new, and of a large part's odd end.
func (s *Snapshot) EndWarnings(l *Location, date Date) []Oddity {
	return s.EndWarningsSkipping(l, date, 0)
}

// EndWarningsSkipping is [Snapshot.EndWarnings] for the reports that are left under a value of skip_last.
func (s *Snapshot) EndWarningsSkipping(l *Location, date Date, skipLast int) []Oddity {
	var warnings []Oddity
	for _, m := range []Measure{Cases, Deaths} {
		warning, found := s.endWarning(l, m, date, skipLast)
		if found {
			warnings = append(warnings, warning)
		}
	}

	return warnings
}

// LastReport returns the date of the last report of either measure up to a date, from which
// skip_last counts. A hidden count is a report too. It is 0 if there is none.
func (l *Location) LastReport(date Date) Date {
	return max(l.Cases.Until(date).Bridged().Last(), l.Deaths.Until(date).Bridged().Last())
}

// fault is what is wrong with the end of a series.
type fault struct {
	kind, text string
	date       Date
	lastGood   Date // the last report to keep; 0 if leaving some out would not help

	part string // the title of the nation's part that it is in, or ""
}

func (s *Snapshot) endWarning(l *Location, m Measure, date Date, skipLast int) (warning Oddity, found bool) {
	f := s.gravestFault(l, m, date, skipLast)
	if f == nil {
		return Oddity{}, false
	}

	subject := s.Label(m)
	if f.part != "" {
		subject += " of " + f.part
	}
	warning = Oddity{Location: l.Code, Kind: f.kind, Date: f.date, Text: subject + ": " + f.text, Measure: m}

	days := int(l.LastReport(date) - f.lastGood)
	if f.lastGood != 0 && days <= MostSkippedDays {
		warning.SkipLast = days
		warning.Text += fmt.Sprintf("; if that is wrong, set skip_last=%d", days)
	}

	return warning, true
}

// gravestFault returns what is most wrong with the end of the reports that are not skipped, or nil.
func (s *Snapshot) gravestFault(l *Location, m Measure, date Date, skipLast int) *fault {
	series := l.Series(m).Until(date).Bridged()
	if hasStopped(series, date) {
		return faultAtEnd(series, date)
	}

	if skipLast > 0 {
		date = l.LastReport(date) - Date(skipLast)
		series = l.Series(m).Until(date).Bridged()
	}

	own := faultAtEnd(series, date)
	nation := s.endOfNation(l, m, date)
	if nation == nil {
		return own
	}

	// Uneven parts come first, since they are the cause of what the nation's own reports show.
	return cmp.Or(nation.unevenParts(), own, nation.oddPart())
}

func hasStopped(s Series, date Date) bool { return s.Len() > 1 && date-s.Last() > longestSilence(s) }

// faultAtEnd returns the gravest fault of a series without gaps, or nil.
func faultAtEnd(s Series, date Date) *fault {
	if s.Len() < 2 {
		return nil
	}
	if hasStopped(s, date) {
		return &fault{kind: "stopped", date: s.Last(), text: "the last report"}
	}

	if frozen := frozenTotal(s); frozen != nil {
		return frozen
	}
	if zeros := endingOf(s).trailingZeros(); zeros != nil {
		return zeros
	}

	return endingOf(s.Informative()).farFromExpected()
}

// longestSilence returns the most days without news that holidays explain.
func longestSilence(s Series) Date {
	const silentDays, silentReports = 14, 3

	return Date(max(silentDays, silentReports*s.Spacing()))
}

// frozenTotal finds a total that has stood still for longer than that.
func frozenTotal(s Series) *fault {
	// A total that grew by less in its last four weeks may be that of an outbreak which is over.
	const recentDays, leastRecentCount = 28, 50

	if s.Unit.IsRate() {
		return nil
	}

	lastChange := s.Len() - 1
	for lastChange > 0 && s.Totals[lastChange] == s.Totals[lastChange-1] {
		lastChange--
	}

	changedOn := s.Dates[lastChange]
	recentCount := s.Totals[lastChange] - s.Latest(changedOn-recentDays)
	if lastChange == 0 || s.Last()-changedOn <= longestSilence(s) || recentCount < leastRecentCount {
		return nil
	}

	const text = "the total no longer changes after this report"

	return &fault{kind: "stopped", date: changedOn, lastGood: changedOn, text: text}
}

// smallValue returns the size of a value that chance alone can double or wipe out.
func smallValue(s Series) float64 {
	const smallCount, shareOfPeak = 10, 0.02

	if s.Unit.IsRate() {
		return shareOfPeak * slices.Max(s.Totals)
	}

	return smallCount
}

// spell writes a count whole, and a rate with three digits.
func spell(value float64, unit Unit) string {
	const digits = 3

	if !unit.IsRate() {
		return fmt.Sprintf("%.0f", value)
	}

	// The first format rounds, and the second avoids an exponent.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)

	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// ending is a series as the checks of its end see it.
type ending struct {
	dates   []Date
	values  []float64 // of each report; a count is scaled to the usual days between reports
	unit    Unit
	spacing int
	small   float64

	cycle      int // reports from one to the next like it: the same weekday, or simply the next
	remembered int // reports that show what is usual
	longestRun int // of far values; a longer one is the new level
}

func endingOf(s Series) ending {
	e := ending{unit: s.Unit, spacing: s.Spacing(), small: smallValue(s)}
	if e.spacing == 1 {
		e.cycle = daysPerWeek
		e.remembered = 4 * daysPerWeek
		e.longestRun = daysPerWeek
	} else {
		e.cycle = 1
		e.remembered = 12
		e.longestRun = 2
	}

	// The first total may hold all that came before it.
	e.dates = s.Dates[1:]
	e.values = make([]float64, 0, len(e.dates))
	for i := 1; i < s.Len(); i++ {
		if s.Unit.IsRate() {
			e.values = append(e.values, s.Totals[i])
		} else {
			e.values = append(e.values, s.dailyRate(i)*float64(e.spacing))
		}
	}

	return e
}

// trailingZeros finds more zeros at the end than the series has lately had in a row, where values were not small.
func (e ending) trailingZeros() *fault {
	const (
		leastLacking = 2 // small values
		mostCycles   = 2 // that count toward it, as an outbreak may also die out
	)

	first := len(e.values)
	for first > 0 && e.values[first-1] == 0 {
		first--
	}
	zeros := len(e.values) - first
	if first < e.cycle || zeros <= longestZeros(e.values[max(0, first-e.remembered):first]) {
		return nil
	}

	lacking := 0.0
	for i := range min(zeros, mostCycles*e.cycle) {
		lacking += e.values[first-e.cycle+i%e.cycle]
	}
	if lacking < leastLacking*e.small {
		return nil
	}

	text := "nothing new " + e.daysFrom(first)
	if e.unit.IsRate() {
		text = "0 " + e.daysFrom(first)
	}

	return &fault{kind: "zeros", date: e.dates[first], lastGood: e.dates[first-1], text: text}
}

// longestZeros returns the most zeros in a row, not counting those before the first other value.
func longestZeros(values []float64) (longest int) {
	run, started := 0, false
	for _, value := range values {
		if value != 0 {
			run = 0
			started = true
		} else if started {
			run++
		}
		longest = max(longest, run)
	}

	return longest
}

// farFromExpected finds the longest run of last values that are all far too low, or all far too high.
func (e ending) farFromExpected() *fault {
	end := len(e.values)

	// It takes a cycle to expect anything, and one more value to see how far off that is.
	for first := max(end-e.longestRun, e.cycle+1); first < end; first++ {
		tolerance := e.tolerance(first)

		var misses []float64
		for i := first; i < end; i++ {
			misses = append(misses, e.miss(i, first))
		}

		if slices.Max(misses) < -tolerance {
			return cmp.Or(e.excursionBefore(first, "high"), e.describe("low", first))
		}
		if slices.Min(misses) > tolerance {
			return cmp.Or(e.excursionBefore(first, "low"), e.afterSilence(first), e.describe("high", first))
		}
	}

	return nil
}

// expected returns two guesses at value i from the values before index known: the last like it,
// and the median of the last three like it, each grown as the level has since.
func (e ending) expected(i, known int) (flat, grown float64) {
	const guesses = 3

	level := func(end int) float64 { return max(0, floats.Sum(e.values[end-e.cycle:end])) + e.small }

	nearest := e.cycle * ((i-known)/e.cycle + 1)
	flat = max(0, e.values[i-nearest])

	var all []float64
	for back := nearest; len(all) < guesses && known-back >= e.cycle; back += e.cycle {
		all = append(all, max(0, e.values[i-back])*level(known)/level(known-back))
	}
	if all == nil {
		return flat, flat
	}
	slices.Sort(all)

	return flat, all[len(all)/2]
}

// miss returns the logarithm of the factor by which value i lies beyond both guesses; it is negative below them.
func (e ending) miss(i, known int) float64 {
	flat, grown := e.expected(i, known)
	low := min(flat, grown)
	high := max(flat, grown)

	// A report after silent days makes up for them.
	for silent := i - 1; silent >= e.cycle && silent > i-e.cycle && e.values[silent] == 0; silent-- {
		high += max(0, e.values[silent-e.cycle])
	}

	value := max(0, e.values[i])
	nearest := min(max(value, low), high)

	return math.Log((value + e.small) / (nearest + e.small))
}

// tolerance returns the largest miss that is no surprise after the values before index known.
func (e ending) tolerance(known int) float64 {
	const (
		leastFactor = 1.75 // so that a steady series is flagged when its last value is halved or doubled
		largeLevel  = 0.9  // the quantile of the recent misses that counts as a large one
		timesLarge  = 1.75 // flags just under one in 20 of the forecasts on the paper's data
	)

	var sizes []float64
	for i := max(known-e.remembered, e.cycle); i < known; i++ {
		sizes = append(sizes, math.Abs(e.miss(i, i)))
	}
	slices.Sort(sizes)

	large := sizes[int(largeLevel*float64(len(sizes)))]

	return max(math.Log(leastFactor), timesLarge*large)
}

// sums returns what some values amount to, and what was expected of them.
func (e ending) sums(first, end int) (value, expected float64) {
	for i := first; i < end; i++ {
		flat, grown := e.expected(i, first)

		// Counts add up over the days, and rates are averaged.
		weight := float64(e.dates[i]-e.dates[i-1]) / float64(e.spacing)
		if e.unit.IsRate() {
			weight = 1 / float64(end-first)
		}
		value += weight * e.values[i]
		expected += weight * (flat + grown) / 2
	}

	return value, expected
}

// describe words the fault of the values from an index on.
func (e ending) describe(kind string, first int) *fault {
	value, expected := e.sums(first, len(e.values))
	text := fmt.Sprintf("%s %s, where about %s was due",
		spell(value, e.unit), e.daysFrom(first), spell(expected, e.unit))

	return &fault{kind: kind, date: e.dates[first], lastGood: e.dates[first-1], text: text}
}

// daysFrom names the days that the values from an index on cover.
func (e ending) daysFrom(first int) string {
	days := e.dates[len(e.dates)-1] - e.dates[first-1]
	if days == 1 {
		return "on the last day"
	}

	return fmt.Sprintf("in the last %d days", days)
}
