package cli

import (
	"cmp"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

const (
	checkLines         = standardLines - 1 // a line is left for the prompt
	minCheckChartLines = 7                 // with fewer, the axes and the legend leave no room for the fan

	recentOddityDays = 28 // the "last four weeks" of the text
	earlyEndDays     = 7  // fewer may only be another day of the week to report on
	maxCheckOddities = 2  // each takes a line from the chart

	maxBriefName = 10 // cells; a count in the tens of millions takes as many
)

// check prints a verdict, one place's forecast, its track record and its oddities, within one 80×24 screen.
func (a *app) check(s *study.Study, path string) error {
	s.Measure = s.Location.Lead(s.Date)
	forecast, err := s.Explain(a.ctx, false)
	if err != nil {
		return err
	}
	record, err := s.Record(a.ctx, forecast.Detail.Known)
	if err != nil {
		return err
	}

	text := a.newCanvas(path)
	scene := figure.Scene{Study: s, Forecast: forecast, Width: text.width}
	page := figure.Forecast(scene, figure.ForecastOptions{Scale: figure.DefaultScale(s), BesideDeaths: true})

	opening := verdictOn(s, forecast, todayFor(s, a.date, path))
	opening.trust = record.Trust.Of(s.Settings)
	opening.scoreName = "WIS"
	opening.addTo(text)

	title := a.newCanvas(path) // apart, so that no blank line comes before it
	title.title(page.Title + " · " + describeRun(s))
	text.lines = append(text.lines, title.lines...)

	// The text below the chart comes first, since the chart gets the lines that are left.
	weeks := a.newCanvas(path)
	for _, note := range page.Notes {
		weeks.say(note.Ink, note.Text) // outside the page, they cannot squeeze the chart away
	}
	addWeeksAhead(weeks, s, &forecast.Detail.Forecast, a.roomFor(path))
	page.Table, page.Notes = nil, nil

	past := a.newCanvas(path)
	addTrackRecord(past, s, record, a.roomFor(path))

	warnings := a.newCanvas(path)
	addAdvice(warnings, s, record.Advice)
	a.addOddities(warnings, s, forecast)
	a.doubts.addTo(warnings, path)

	// The verdict sums the record up, so that gives way if it alone keeps the screen from fitting.
	linesLeft := checkLines - len(text.lines) - len(weeks.lines) - len(warnings.lines)
	if linesLeft >= minCheckChartLines && linesLeft-len(past.lines) < minCheckChartLines {
		past.lines = nil
	}

	a.drawOn(text, path, &page, max(linesLeft-len(past.lines), minCheckChartLines))
	text.lines = slices.Concat(text.lines, weeks.lines, past.lines, warnings.lines)
	return a.writeText(path, text.String())
}

func describeRun(s *study.Study) string {
	if s.Snapshot().Simulated {
		return "simulated"
	}
	return study.NameOf(s.Settings)
}

func addWeeksAhead(text *sheet, s *study.Study, f *model.Forecast, room int) {
	if s.Basis() == study.Revised {
		addBasis(text, s) // in real time the page says so, with its cut-off
	}

	table := weeksAhead(s.Snapshot(), f, false)
	if leastWidth(table) > room {
		table = weeksAhead(s.Snapshot(), f, true)
	}
	text.table(table)

	for _, gap := range missingIn(s.Snapshot(), []model.Forecast{*f}) {
		text.say(figure.Warning, fmt.Sprintf("No forecast of %s: %s.", gap.Measure, gap.Reason))
	}
}

// weeksAhead has a row for each week, with a median and an interval for each measure.
// A brief one has no weekdays, rounds the intervals and cuts long names.
func weeksAhead(snapshot *data.Snapshot, f *model.Forecast, isBrief bool) *figure.Table {
	spell := figure.InFull(snapshot.Unit())

	corner, layout, spellEdge := "week ending", "Mon Jan 2", spell
	if isBrief {
		corner, layout, spellEdge = "week to", "Jan 2", figure.Rough
	}

	table := &figure.Table{Header: []string{corner}}
	for _, end := range f.Ends {
		table.Add(end.Format(layout))
	}

	for m := range f.Outlooks {
		outlook := &f.Outlooks[m]
		if outlook.Missing != "" {
			continue
		}

		name := columnName(snapshot, data.Measure(m))
		if isBrief && chart.Width(name) > maxBriefName {
			name = "median" // the title has the name
		}

		table.Header = append(table.Header, name, "95% interval")
		for week, q := range outlook.Weekly {
			table.Rows[week] = append(table.Rows[week], spell(q[model.Median]), interval95(q, spellEdge))
		}
	}
	return table
}

// columnName names a measure in a table. A rate goes by its unit, since the title has its name, which is often long.
func columnName(snapshot *data.Snapshot, m data.Measure) string {
	if unit := snapshot.Unit(); unit.IsRate() {
		return unit.String()
	}
	return snapshot.Label(m)
}

// addTrackRecord lists the scores of the place's last forecasts.
func addTrackRecord(text *sheet, s *study.Study, record *study.Record, room int) {
	table := &figure.Table{Header: []string{
		fmt.Sprintf("last %d forecasts", len(record.Dates)), "mean error", "baseline's", "WIS", "baseline's", "in 95%",
	}}
	for _, m := range measuresOf(s.Snapshot()) {
		weekly := backtest.Filter{Target: s.TargetOf(m, false)}
		own := record.Model.Summary(weekly)
		baseline := record.Baseline.Summary(weekly)
		if own.N == 0 {
			continue
		}

		table.Add(
			"weekly "+columnName(s.Snapshot(), m),
			figure.Number(own.MAE), figure.Number(baseline.MAE),
			figure.Number(own.WIS.Sum()), figure.Number(baseline.WIS.Sum()),
			figure.Percent(own.Coverage[score.Central95]),
		)
	}

	if table.Rows == nil {
		text.say(figure.Muted, "No earlier forecast can be scored against the baseline yet.")
		return
	}

	if leastWidth(table) > room {
		table.Header = []string{fmt.Sprintf("last %d", len(record.Dates)), "error", "baseline", "WIS", "baseline", "in 95%"}
	}
	text.table(wrappedTo(table, room, tightWrap))
}

// addAdvice names the measure that the advice is on, where the screen has two.
func addAdvice(text *sheet, s *study.Study, advice study.Advice) {
	if advice == (study.Advice{}) {
		return
	}

	line := advice.Line()
	if advice.Better != "" {
		line = "preset " + line
	}
	if len(measuresOf(s.Snapshot())) > 1 {
		line = s.Measure.String() + ": " + line
	}
	text.say(figure.Orange, line)
}

// addOddities lists the latest of the oddities that may bear on the forecast.
// The warnings about the end of the reports stand under the chart already.
func (a *app) addOddities(text *sheet, s *study.Study, forecast *study.Forecast) {
	known := forecast.Detail.Known
	endWarnings := slices.Concat(forecast.EndWarnings, known.Snapshot.EndWarnings(known.Location, s.Date)) // even if skipped

	recent := slices.DeleteFunc(s.OtherOddities(known), func(o data.Oddity) bool {
		return o.Date < s.Date-recentOddityDays && o.Kind != "weekly" // which lasts
	})

	gaps := study.CountGapsBetween(known.Location, s.Date-recentOddityDays, s.Date)
	listsGap := slices.ContainsFunc(recent, func(o data.Oddity) bool { return o.Kind == "gap" })

	// Without --date the forecast is dated at this place's last report, which others' may follow.
	asked := cmp.Or(a.date, lastReport(s.Snapshot().All()...))
	whenAsked := s.Forecaster.Known(s.Location, asked)
	earlyEnd := describeEarlyEnd(whenAsked.Snapshot, whenAsked.Location, asked)

	switch {
	case earlyEnd != "":
		text.say(figure.Warning, earlyEnd)
	case gaps != (study.GapCounts{}) && !listsGap:
		text.say(figure.Warning, "! Gaps in the last four weeks: "+gaps.String()+".")
	case len(recent) == 0 && len(endWarnings) == 0 && len(s.Doubts()) == 0:
		text.say(figure.Muted, "Nothing odd in the last four weeks of reports.")
	}

	unlisted := max(0, len(recent)-maxCheckOddities)
	for _, oddity := range recent[unlisted:] {
		text.say(figure.Warning, figure.OddityLine(oddity))
	}
	if unlisted > 0 {
		text.say(figure.Muted, fmt.Sprintf("`epicovda data show` lists %d more.", unlisted))
	}
}

// describeEarlyEnd warns of a place whose reports up to a date end a week or more before the others'.
// It is "" for any other place.
func describeEarlyEnd(snapshot *data.Snapshot, l *data.Location, until data.Date) string {
	endOf := func(l *data.Location) data.Date {
		return max(l.Cases.Until(until).Last(), l.Deaths.Until(until).Last())
	}

	var last data.Date
	for _, other := range snapshot.All() {
		last = max(last, endOf(other))
	}

	own := endOf(l)
	if last-own < earlyEndDays {
		return ""
	}

	layout := "Jan 2"
	if own.Format("2006") != last.Format("2006") {
		layout = "Jan 2, 2006"
	}
	return fmt.Sprintf("! The reports here end on %s, and the data on %s.", own.Format(layout), last.Format(layout))
}
