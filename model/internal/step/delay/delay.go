// Package delay is the paper's way from cases to deaths: one fitted delay, and one ratio.
package delay

import (
	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/step/report"
)

const (
	// Deaths are sparse if more than mostQuietDays of the last recentDays had none, as in the paper.
	recentDays    = 10
	mostQuietDays = 5

	// safetyFactor is how far a ratio may exceed the place's record: its deaths per case so far.
	safetyFactor = 3

	// priorDeaths are added to that record, so that a place without any deaths yet may still have some.
	priorDeaths = 10

	// unresolvedDays is how long a case's outcome stays open. Such cases are no part of the record.
	unresolvedDays = 21
)

// Settings bound the regression, and say what stands in for it.
type Settings struct {
	Days       int // the window: how many of the last days' deaths are regressed
	SparseDays int // the window if deaths are sparse
	MinDelay   int // in days, like all delays
	MaxDelay   int
	MaxRatio   float64 // a higher fitted ratio is not believed

	Few      int     // with fewer deaths in all, no regression is used
	FewRatio float64 // stands in for it then, without a delay

	// These stand in if no regression has a slope that can be believed.
	FallbackDelay int
	FallbackRatio float64
}

// Link says that deaths(t) = Ratio · cases(t − Days).
type Link struct {
	Days     int     // the delay
	Ratio    float64 // deaths per case
	Window   int     // days in the regression
	Fallback string  // why no regression was used, if none was
	Tried    []Line  // those with a positive slope, by delay

	pastCases []float64 // smoothed, up to the forecast date
}

// Fit regresses the last days' deaths on the cases at each delay, and takes the delay with the least error.
func Fit(cases, deaths *report.Reports, s Settings) Link {
	link := Link{
		Window:    min(windowFor(deaths, s), len(cases.Smoothed), len(deaths.Smoothed)),
		Tried:     make([]Line, 0, s.MaxDelay+1),
		pastCases: cases.Smoothed,
	}

	// The lines are fitted even where none will be used, so that they can be shown.
	longest := min(s.MaxDelay, len(cases.Smoothed)-link.Window)
	for delay := s.MinDelay; delay <= longest; delay++ {
		line := newLine(cases.Smoothed, deaths.Smoothed, link.Window, delay)
		if line.fit() {
			link.Tried = append(link.Tried, line)
		}
	}

	assume := func(delay int, ratio float64, why string) Link {
		link.Days = delay
		link.Ratio = min(ratio, mostAssumed(cases, deaths))
		link.Fallback = why

		return link
	}

	if deaths.Total < float64(s.Few) {
		return assume(0, s.FewRatio, "too few deaths for a regression")
	}
	if len(link.Tried) == 0 {
		return assume(s.FallbackDelay, s.FallbackRatio, "no recent deaths to regress")
	}

	line := best(link.Tried)
	if line.Ratio > mostBelieved(cases, deaths, s) {
		return assume(s.FallbackDelay, s.FallbackRatio, "the fitted ratio is too high to believe")
	}

	link.Days = line.Days
	link.Ratio = line.Ratio

	return link
}

// windowFor returns how many days to regress.
func windowFor(deaths *report.Reports, s Settings) int {
	quietDays := 0
	for _, count := range daily.Last(deaths.Cleaned, recentDays) {
		if count == 0 {
			quietDays++
		}
	}

	if quietDays > mostQuietDays {
		return s.SparseDays
	}

	return s.Days
}

// mostAssumed limits a ratio that stands in for a fitted one, so that a mild disease gets no COVID-like deaths.
func mostAssumed(cases, deaths *report.Reports) float64 {
	resolvedCases := cases.Total - floats.Sum(daily.Last(cases.Counts, unresolvedDays))

	return safetyFactor * (max(deaths.Total, 0) + priorDeaths) / max(resolvedCases, 1)
}

// mostBelieved limits a fitted ratio. A disease with a deadly record may exceed the usual limit.
func mostBelieved(cases, deaths *report.Reports, s Settings) float64 {
	byRecord := safetyFactor * deaths.Total / max(cases.Total, 1)

	return max(s.MaxRatio, min(1, byRecord))
}

// Early returns the mean deaths that follow from cases already
// reported, for each day of the delay within a forecast of some days.
func (l *Link) Early(days int) []float64 {
	deaths := make([]float64, min(l.Days, days))
	for day := range deaths {
		caseDay := max(0, len(l.pastCases)+day-l.Days)
		deaths[day] = l.Ratio * daily.Positive(l.pastCases[caseDay])
	}

	return deaths
}

// Deaths turns paths of cases into paths of mean deaths.
func (l *Link) Deaths(cases ensemble.Paths) ensemble.Paths {
	deaths := cases.Blank(cases.Members)

	// Within the delay all members agree. After it, each follows its own cases.
	for day, mean := range l.Early(cases.Days()) {
		for member := range deaths.Members {
			deaths.On(day)[member] = mean
		}
	}
	for day := l.Days; day < cases.Days(); day++ {
		floats.ScaleTo(deaths.On(day), l.Ratio, cases.On(day-l.Days))
	}

	return deaths
}
