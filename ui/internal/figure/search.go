package figure

import (
	"fmt"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/tune"
	"epicovda/ui/internal/study"
)

const aboutSearch = "The search tunes on the earlier forecast dates. " +
	"It then checks its best on later dates that it never saw, and says if the gain held."

// Search is view 7's search: the best score by backtests spent, and the check. outcome is nil before it starts.
func Search(s Scene, objective string, knobs []tune.Knob, outcome *tune.Outcome) Page {
	page := s.newPage("search", objective)
	if outcome == nil {
		page.Intro = []Note{
			{aboutSearch, Plain},
			{},
			{"It will try " + strings.Join(knobNames(knobs), ", ") + ".", Muted},
			{},
			{"Press g to start.", Blue},
		}
		return page
	}

	line := Layer{Kind: Stairs, Name: "best so far, tuned", Ink: Blue}
	for i, score := range outcome.Course {
		line.Add(float64(i+1), score)
	}
	plot := &Plot{X: Axis{Label: "backtests", Max: float64(outcome.Budget)}, Y: Axis{Label: objective, Floating: true}}

	// On a small screen the warnings take the plot's room, so that the held-out figure stays.
	const linesForAll = 26
	isWarned := outcome.Check != nil && CheckWarnings(outcome.Start.Settings, outcome.Checking) != nil
	if !isWarned || s.Height >= linesForAll {
		page.Panels = [][]Panel{Row(plot.With(line).Fit())}
	}

	page.Table = SearchTable(*outcome)
	page.Notes = SearchNotes(*outcome)
	return page
}

// SearchTable sets a search's tuned figure beside its held-out one.
func SearchTable(o tune.Outcome) *Table {
	const datesColumn = 1

	table := &Table{Header: []string{"", "dates", "start", "best", "change"}, Left: []int{datesColumn}}
	add := func(name string, dates []data.Date, start, best float64) {
		change := signedPercent(relativeChange(start, best))
		table.Add(name, rangeOfDates(dates), tunedScore(start), tunedScore(best), change)
	}

	add("tuned", o.Tuning, o.Start.Score, o.Best.Score)
	if o.Check != nil && o.Check.Dates > 0 {
		add("held out", o.Checking, o.Check.A, o.Check.B)
	}
	return table
}

func rangeOfDates(dates []data.Date) string { return dateRange(dates[0], dates[len(dates)-1]) }

// SearchNotes say what a search found, and whether it held.
func SearchNotes(o tune.Outcome) (notes []Note) {
	check := o.Check
	changes := Changes(o.Best.Settings, o.Start.Settings)
	if changes != nil {
		notes = append(notes, Note{"Best: " + strings.Join(changes, " "), Blue})
	}
	if changes != nil && check != nil && check.HasInterval() {
		text := fmt.Sprintf("Held-out change %s (95%%: %s to %s).",
			Signed(check.B-check.A), Signed(check.Low), Signed(check.High))
		notes = append(notes, Note{text, Muted})
	}

	verdict := Note{o.Verdict(), Warning}
	if check == nil || o.Held() {
		verdict.Ink = Plain
	}
	if o.Cancelled {
		verdict.Text = fmt.Sprintf("Stopped after %d backtests. %s", o.Spent, verdict.Text)
	}
	notes = append(notes, verdict)

	for _, warning := range CheckWarnings(o.Start.Settings, o.Checking) {
		notes = append(notes, Note{"! " + warning, Warning})
	}
	return notes
}

// CheckWarnings say what is wrong with checking a search from some settings on these held-out dates.
func CheckWarnings(start model.Settings, heldOut []data.Date) (warnings []string) {
	if len(heldOut) < backtest.LeastDates {
		warnings = append(warnings, fmt.Sprintf("%d dates are held out, and a verdict takes %d; search over %d or more.",
			len(heldOut), backtest.LeastDates, tune.LeastDates))
	}
	if start.PriorUntil > heldOut[0] && !study.IsSeasonal(start) {
		warnings = append(warnings, fmt.Sprintf("The prior was estimated on data up to %s, so it has seen held-out dates.",
			start.PriorUntil))
	}
	return warnings
}

// Changes lists how settings differ from others, as key=value.
func Changes(s, from model.Settings) (changes []string) {
	for _, setting := range s.Differences(from) {
		changes = append(changes, setting.Key+"="+setting.Get(s))
	}
	return changes
}
