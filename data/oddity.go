package data

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"
)

// Oddity is something in the reports that a forecaster should know about.
type Oddity struct {
	Location string `json:"location"`
	Kind     string `json:"kind"` // gap, correction, backlog, spike, weekly, total; at the end: low, high, zeros, stopped
	Date     Date   `json:"date"`
	Text     string `json:"text"`
	SkipLast int    `json:"skip_last,omitempty"` // the value of that setting which leaves it out, if one does

	Measure Measure `json:"-"` // of the series that it is in
}

// Oddities returns what is odd in a location's reports up to a date, oldest first.
// They include its [Snapshot.EndWarnings], which are all that a sum of places has.
func (s *Snapshot) Oddities(l *Location, until Date) []Oddity {
	var found []Oddity
	for _, m := range []Measure{Cases, Deaths} {
		if ending, endsOddly := s.endWarning(l, m, until, 0); endsOddly {
			found = append(found, ending)
		}
		found = append(found, s.odditiesWithin(l, m, until)...)
	}

	return oldestFirst(found)
}

// OtherOddities is [Snapshot.Oddities] without the end warnings, which take the longest to find.
func (s *Snapshot) OtherOddities(l *Location, until Date) []Oddity {
	return oldestFirst(append(s.odditiesWithin(l, Cases, until), s.odditiesWithin(l, Deaths, until)...))
}

func oldestFirst(oddities []Oddity) []Oddity {
	slices.SortStableFunc(oddities, func(a, b Oddity) int { return cmp.Compare(a.Date, b.Date) })

	return oddities
}

// odditiesWithin returns those of one measure, except what its end warning says.
func (s *Snapshot) odditiesWithin(l *Location, m Measure, until Date) (found []Oddity) {
	series := l.Series(m).Until(until)
	if series.Len() < 2 || l.Role == Added {
		return nil
	}

	endWarning := sync.OnceValues(func() (Oddity, bool) { return s.endWarning(l, m, until, 0) })
	note := func(kind string, date Date, text string) {
		if kind == "backlog" || kind == "spike" {
			if ending, _ := endWarning(); ending.Kind == "high" && date >= ending.Date {
				return
			}
		}
		found = append(found, Oddity{Location: l.Code, Kind: kind, Date: date, Text: s.Label(m) + ": " + text, Measure: m})
	}
	findMissingValues(series, note)
	findLateReports(series, note)
	findWeeklyReporting(series, note)

	if series.Unit.IsRate() {
		findSpikesOfRate(series, note)

		return found
	}
	findJumps(series, note)
	if l.Role == Total {
		s.compareWithParts(series, m, note)
	}

	return found
}

// noteFunc records an oddity of the series at hand.
type noteFunc func(kind string, date Date, text string)

// findMissingValues notes each run of gaps that have one reason, on its last day.
func findMissingValues(s Series, note noteFunc) {
	texts := [...]string{
		Unreported: "no value for %s up to this date",
		Hidden:     "the count is hidden for %s up to this date",
		Partial:    "some parts are missing for %s up to this date",
	}

	var run Period
	noteRun := func() {
		if run.Reason != 0 {
			note("gap", run.Date, fmt.Sprintf(texts[run.Reason], inWords(run.Days)))
		}
	}

	for p := range s.Periods() {
		if p.Reason == run.Reason {
			p.Days += run.Days
		} else {
			noteRun()
		}
		run = p
	}
	noteRun()
}

// inWords spells a number of days.
func inWords(days int) string {
	if days == 1 {
		return "1 day"
	}

	return fmt.Sprintf("%d days", days)
}

// findJumps notes corrections, backlogs, and spikes that the next report takes back.
func findJumps(reported Series, note noteFunc) {
	const (
		leastJump     = 20 // a smaller count may be one cluster of cases
		spikeFactor   = 2  // times the second highest rate nearby, as the highest may be another spike
		backlogFactor = 3  // times the highest rate nearby
		backlogSigmas = 5  // Poisson standard deviations on top, which matter for small counts
	)

	// A report among partial ones would tower over them.
	s := reported.Bridged()
	weeklySince, isWeekly := s.weeklySince()

	for i := 1; i < s.Len(); i++ {
		if reported.HasGap(s.Dates[i]-1, s.Dates[i]) {
			continue
		}

		added := s.increase(i)
		if added < 0 {
			note("correction", s.Dates[i], fmt.Sprintf("the total falls by %.0f", -added))
			continue
		}
		if added < leastJump {
			continue
		}

		takenBack := 0.0
		if i+1 < s.Len() {
			takenBack = -s.increase(i + 1)
		}
		highest, second := highestRatesAround(s, i)
		silentDays := silentDaysMadeUpFor(s, i)

		switch {
		case takenBack > added/2 && s.dailyRate(i) > spikeFactor*second:
			text := fmt.Sprintf("%.0f added, and %.0f taken back in the next report", added, takenBack)
			note("spike", s.Dates[i], text)
			i++ // that report is part of the spike, and no correction of its own
		case silentDays > 1 && (!isWeekly || s.Dates[i] < weeklySince):
			note("backlog", s.Dates[i], fmt.Sprintf("%.0f in one report, after %d days with nothing new", added, silentDays))
		case s.Len() == 2: // there is no other increase to compare it with
		case s.dailyRate(i) > backlogFactor*highest+backlogSigmas*math.Sqrt(highest+1):
			note("backlog", s.Dates[i], fmt.Sprintf("%.0f in one report, far above those around it", added))
		}
	}
}

// silentDaysMadeUpFor returns how many days of unusual silence report i follows, if it holds most of what they lack.
func silentDaysMadeUpFor(s Series, i int) int {
	const leastLacking = 50 // fewer may be lacking by chance

	first := i
	for first > 1 && s.increase(first-1) == 0 {
		first--
	}

	cycle := 1
	if s.daysBefore(i) == 1 {
		cycle = daysPerWeek
	}
	if first == i || first <= cycle {
		return 0
	}

	due := func(j int) float64 { return max(0, s.increase(first-cycle+(j-first)%cycle)) }
	lacking, usuallySilent := 0.0, 0
	for j := first; j < i; j++ {
		lacking += due(j)
	}
	for j := range cycle {
		if due(first+j) == 0 {
			usuallySilent++
		}
	}

	if lacking < leastLacking || 2*usuallySilent > cycle || s.increase(i) < due(i)+lacking/2 {
		return 0
	}

	return int(s.Dates[i-1] - s.Dates[first-1])
}

// findSpikesOfRate notes the values that are far above all those near them.
func findSpikesOfRate(s Series, note noteFunc) {
	const spikeFactor = 3

	small := smallValue(s)
	for i, rate := range s.Totals {
		before := s.Totals[max(0, i-neighbours):i]
		after := s.Totals[i+1 : min(s.Len(), i+neighbours+1)]

		if rate > spikeFactor*(slices.Max(slices.Concat(before, after))+small) {
			note("spike", s.Dates[i], spell(rate, s.Unit)+" in one report, far above those around it")
		}
	}
}

// neighbours is how many reports on each side are near one, so that daily data shows the same weekday.
const neighbours = 7

// highestRatesAround returns the two highest daily rates of the reports near report i, leaving that one out.
func highestRatesAround(s Series, i int) (highest, second float64) {
	for j := max(1, i-neighbours); j < min(s.Len(), i+neighbours+1); j++ {
		if j == i {
			continue
		}
		rate := s.dailyRate(j)
		second = max(second, min(highest, rate))
		highest = max(highest, rate)
	}
	return highest, second
}

// findLateReports notes the reports that come later than is usual both before and after them.
func findLateReports(s Series, note noteFunc) {
	const (
		lateFactor   = 1.5 // times the usual spacing: nearer to a skipped report than to a punctual one
		reportsAhead = 6   // enough for a lasting change of spacing to become the median
	)

	for i := 1; i < s.Len(); i++ {
		gap := int(s.daysBefore(i))
		if gap <= 1 {
			continue
		}

		spacingBefore := s.Until(s.Dates[i]).Spacing()
		spacingAfter := s.Until(s.Dates[min(i+reportsAhead, s.Len()-1)]).Spacing()
		if float64(gap) > lateFactor*float64(max(spacingBefore, spacingAfter)) {
			note("gap", s.Dates[i], fmt.Sprintf("no report for %d days before this one", gap-1))
		}
	}
}

// findWeeklyReporting notes a change from daily to weekly reports, with or without rows for the days between.
func findWeeklyReporting(s Series, note noteFunc) {
	const text = "reported once a week from here on"

	if since, weekly := s.weeklySince(); weekly {
		note("weekly", since, text)
		return
	}

	// The spacings of the start and of the end must come from different reports.
	if s.Len() <= 2*(spacingGaps+1) {
		return
	}
	if s.Spacing() >= daysPerWeek && s.Until(s.Dates[spacingGaps]).Spacing() == 1 {
		lastDaily := s.Len() - 1
		for s.daysBefore(lastDaily) > 1 {
			lastDaily--
		}
		note("weekly", s.Dates[lastDaily], text)
	}
}

// compareWithParts notes a reported total that is far from the sum of its parts.
func (s *Snapshot) compareWithParts(total Series, m Measure, note noteFunc) {
	// Cases that are assigned to no part explain a difference of this share and this count together.
	const toleratedShare, toleratedCount = 0.05, 10

	sum := s.SumOfParts(m, total.Last())
	own := total.Latest(total.Last())
	if math.Abs(sum-own) > toleratedShare*max(sum, own)+toleratedCount {
		note("total", total.Last(), fmt.Sprintf("the total is %.0f, but its parts add up to %.0f", own, sum))
	}
}

// SumOfParts adds up the totals that the parts had last reported by a date.
func (s *Snapshot) SumOfParts(m Measure, date Date) float64 {
	sum := 0.0
	for i := range s.Locations {
		if l := &s.Locations[i]; l.Role == Part {
			sum += l.Series(m).Latest(date)
		}
	}
	return sum
}
