package lesson

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

const (
	lockdownDays = 110 // that the lesson shows
	shortWindow  = 5
	longWindow   = 30
	daysAhead    = 14 // over which the windows are compared
)

var interventions = Lesson{
	Title:    "Interventions",
	Question: fmt.Sprintf("which window foresees the next %d days better: %d days or %d?", daysAhead, shortWindow, longWindow),
	Controls: []Control{
		{Name: "day", Low: 10, High: lockdownDays, Step: 1, Start: 60, Pace: 10},
		{Name: "window", Low: shortWindow, High: 40, Step: 5, Start: longWindow},
		{Name: "lockdown", Low: 5, High: 35, Step: 1, Start: 15},
		{Name: "its β", Low: 0.1, High: usualBeta, Step: 0.02, Start: 0.2},
		{Name: "reopening", Low: 36, High: 80, Step: 1, Start: 45},
	},
	draw:   drawInterventions,
	answer: answerInterventions,
}

// The phases of an outbreak with a lockdown.
const (
	beforeLockdown = iota
	inLockdown
	reopened
)

// lockdown is an outbreak whose β is lower for a while, as seen on one day.
type lockdown struct {
	today       int
	start, end  float64
	loweredBeta float64
	days        []icc.State
}

func lockdownOf(s State) lockdown {
	l := lockdown{today: int(s.Values[0]), start: s.Values[2], loweredBeta: s.Values[3], end: s.Values[4]}

	outbreak, _ := outbreakOf(usualBeta, usualR0, population)
	outbreak.Beta = l.beta
	l.days = outbreak.Solve(lockdownDays + daysAhead)
	return l
}

func (l lockdown) phase(day float64) int {
	switch {
	case day < l.start:
		return beforeLockdown
	case day < l.end:
		return inLockdown
	}
	return reopened
}

func (l lockdown) beta(day float64) float64 {
	if l.phase(day) == inLockdown {
		return l.loweredBeta
	}
	return usualBeta
}

// changes tells whether some days do not all have the same β.
func (l lockdown) changes(days []icc.State) bool {
	return slices.ContainsFunc(days, func(d icc.State) bool { return l.beta(d.Day) != l.beta(days[0].Day) })
}

// window returns the last days, up to today.
func (l lockdown) window(days int) []icc.State { return l.days[max(0, l.today+1-days) : l.today+1] }

// ahead returns the days over which windows are compared, from today on.
func (l lockdown) ahead() []icc.State { return l.days[l.today : l.today+daysAhead+1] }

func fitOf(days []icc.State) (icc.Fit, error) {
	var points figure.Layer
	for _, day := range days {
		points.Add(day.Cases, day.Incidence)
	}
	return icc.FitCurve(points.X, points.Y)
}

// foreseen returns the cases of the days after today by the fit to a window, or NaN if there is no fit.
func (l lockdown) foreseen(window int) float64 {
	fit, err := fitOf(l.window(window))
	if err != nil {
		return math.NaN()
	}

	incidence := make([]float64, daysAhead+1)
	icc.Advance([]icc.Curve{fit.Curve}, l.days[l.today].Cases, incidence)
	return math.Round(floats.Sum(incidence[1:]))
}

func drawInterventions(page *figure.Page, s State, _ figure.Scene) {
	const headroom = 1.25

	introduce(page, figure.Plain, "When a lockdown lowers β, or reopening raises it, the points jump to another ICC curve. "+
		"So EpiCovDA fits only the last few days: a window.")

	l := lockdownOf(s)
	inPlane := []figure.Layer{
		beforeLockdown: {Kind: figure.Points, Name: "before", Ink: figure.Blue, Glyph: '•'},
		inLockdown:     {Kind: figure.Points, Name: "lockdown", Ink: figure.Green, Glyph: '∘'},
		reopened:       {Kind: figure.Points, Name: "reopened", Ink: figure.Purple, Glyph: '•'},
	}
	overTime := slices.Clone(inPlane)
	futureInPlane := figure.Layer{Kind: figure.Dashed, Name: "to come", Ink: figure.Muted}
	futureOverTime := futureInPlane

	highest := 0.0
	for i, day := range l.days[:lockdownDays+1] {
		highest = max(highest, day.Incidence)
		if i > l.today {
			futureInPlane.Add(day.Cases, day.Incidence)
			futureOverTime.Add(day.Day, day.Incidence)
			continue
		}
		inPlane[l.phase(day.Day)].Add(day.Cases, day.Incidence)
		overTime[l.phase(day.Day)].Add(day.Day, day.Incidence)
	}

	time, plane := timeAndPlane(lockdownDays, population, headroom*highest)
	plane.With(futureInPlane)

	window := l.window(int(s.Values[1]))
	fit, err := fitOf(window)
	if err != nil {
		page.Say(figure.Warning, "No curve fits this window.")
	} else {
		end := min(max(fit.FinalSize(), l.days[l.today].Cases), population)
		plane.With(figure.CurveLine("fit to the window", figure.Orange, fit.Curve, window[0].Cases, end))
	}
	show(page, time.With(overTime...).With(futureOverTime), plane.With(inPlane...))
}

func answerInterventions(s State, _ figure.Scene) string {
	// As shares of the true cases.
	const (
		sameWithin  = 0.02
		uselessMiss = 0.5
	)

	l := lockdownOf(s)
	truth := 0.0
	for _, day := range l.ahead()[1:] {
		truth += day.Incidence
	}
	truth = math.Round(truth)

	short, long := l.foreseen(shortWindow), l.foreseen(longWindow)
	if math.IsNaN(short) {
		return l.withoutFit(shortWindow)
	}
	if math.IsNaN(long) {
		return l.withoutFit(longWindow)
	}

	shortMiss, longMiss := math.Abs(short-truth), math.Abs(long-truth)
	lead := longMiss - shortMiss
	margin := max(sameWithin*truth, 1)

	verdict := "neither"
	switch {
	case min(shortMiss, longMiss) > max(uselessMiss*truth, 1):
		verdict = "both are far off"
	case lead > margin:
		verdict = fmt.Sprintf("%d days", shortWindow)
	case lead < -margin:
		verdict = fmt.Sprintf("%d days", longWindow)
	}

	return fmt.Sprintf("on day %d, %s. The short window foresees %s cases and the long one %s; there will be %s. %s",
		l.today, verdict, figure.Count(short), figure.Count(long), figure.Count(truth), l.circumstance())
}

func (l lockdown) withoutFit(window int) string {
	return fmt.Sprintf("on day %d, no curve fits the last %d days. %s", l.today, window, l.circumstance())
}

// circumstance says where the changes of β lie, as seen from today.
func (l lockdown) circumstance() string {
	switch {
	case l.changes(l.ahead()):
		return "β is about to change, and no window can know that."
	case l.changes(l.window(shortWindow)):
		return "Both reach back past a change of β, so both mix two curves."
	case l.changes(l.window(longWindow)):
		return "The long one reaches back past a change of β, so it mixes curves."
	}
	return "β is the same all through both windows."
}
