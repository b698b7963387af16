package figure

import (
	"fmt"
	"math"
	"slices"

	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/ui/internal/study"
)

// ScoresOptions choose what view 3 shows.
type ScoresOptions struct {
	Score   string // one of HeatScores
	Horizon int    // 0 for all weeks side by side
	Cursor  *Cell
}

// metric returns the score that the map is of. Ratios and differences are of the WIS.
func (o ScoresOptions) metric() score.Metric {
	metric, err := score.ParseMetric(o.Score)
	if err != nil {
		return score.WIS
	}
	return metric
}

// scoreTitles name each of HeatScores.
var scoreTitles = map[string]string{
	"interval_score": "interval score",
	"mae":            "absolute error",
	"wis":            "WIS",
	"log_wis":        "log WIS",
	"relative":       "WIS ÷ baseline's",
	"difference":     "WIS difference",
}

// FittingHorizon returns 0, for all weeks, if they fit side by side with all their dates, and otherwise the first.
func (s Scene) FittingHorizon() int {
	if s.Image || s.Backtest == nil || s.hasOnePlace() {
		return allHorizons
	}

	const (
		labelColumns = 7
		gapColumns   = model.Horizons - 1
	)
	if labelColumns+gapColumns+model.Horizons*len(s.Backtest.Dates) <= s.Width {
		return allHorizons
	}
	return 1
}

// Scores is view 3: a heat map of locations by forecast dates, or lines over the dates of a single place.
func Scores(s Scene, o ScoresOptions) Page {
	if o.Score == "difference" && (s.Backtest == nil || s.Backtest.Rival == nil || s.rivalHasOnlyMedians()) {
		o.Score = "relative"
	}

	page := s.newPage(scoreTitles[o.Score], s.TargetName(), weeksName(o.Horizon))
	if reason := s.whyNoBacktest(); reason != "" && !s.isFillingIn() {
		return page.saying(reason)
	}

	heat := s.heatOfScores(o)
	page.Panels = [][]Panel{{{Heat: heat}}}
	page.Table = s.summaryTable(o.metric(), o.Horizon)
	if o.Cursor != nil {
		heat.Cursor = new(heat.nearest(*o.Cursor))
		page.Intro = []Note{{Text: s.describeCursor(heat)}}
	}
	if s.hasOnePlace() {
		page.Panels = [][]Panel{Row(plotOfOnePlace(heat, scoreTitles[o.Score], o.Horizon))}
	}

	if s.isFillingIn() {
		page.Say(Muted, describePartial(s.Backtest.Partial))
	}

	warnOfLatePrior(&page, s.Backtest.Settings, s.Backtest.Dates[0])
	s.noteShared(&page, o.Horizon)
	return s.withComparisonIn(goalOf(o.metric(), o.Horizon), page)
}

// isFillingIn tells whether a backtest that still runs has scores of the target to show.
func (s Scene) isFillingIn() bool {
	b := s.Backtest
	return b != nil && b.Partial != nil && b.Line(b.Model.Model, s.Target(), allHorizons).N > 0
}

func describePartial(p *study.Partial) string {
	if p.Awaited != "" {
		return "These are final; those of " + p.Awaited + " are still to come."
	}
	return "Filling in: the table is of " + ShareSoFar(p) + " of the forecasts."
}

// ShareSoFar spells how far a backtest has come, as neither nothing nor all.
func ShareSoFar(p *study.Partial) string {
	if p.Share < 0.01 {
		return "under 1%"
	}
	return fmt.Sprintf("%.0f%%", min(math.Floor(100*p.Share), 99))
}

func (s Scene) describeCursor(heat *Heat) string {
	cell := *heat.Cursor
	place := s.Snapshot().Locations[cell.Row].Title()
	week := heat.Blocks[cell.Block].Title

	value := Number(heat.At(cell))
	if p := s.Backtest.Partial; p != nil && p.Awaited == "" && math.IsNaN(heat.At(cell)) {
		value = "none yet"
	}
	return fmt.Sprintf("%s, %s, %s: %s", place, heat.Columns[cell.Column], week, value)
}

func (s Scene) heatOfScores(o ScoresOptions) *Heat {
	b := s.Backtest
	heat := s.emptyHeat(o.Horizon)
	put := func(row *backtest.Scored, value float64) {
		if cell, shown := s.cellOf(row, o.Horizon); shown {
			heat.set(cell, value)
		}
	}

	switch o.Score {
	case "relative":
		for _, part := range b.Arrived() {
			for own, baseline := range backtest.Pairs(&part.Model, &part.Baseline) {
				put(own, (own.WIS.Sum()+tiny)/(baseline.WIS.Sum()+tiny))
			}
		}
		heat.Scale = scaleOfRatios("under 1: better", heat.values())

	case "difference":
		for own, rival := range backtest.Pairs(&b.Shared.Model, &b.Shared.Rival) {
			put(own, own.WIS.Sum()-rival.WIS.Sum())
		}
		heat.Scale = divergingScale("under 0: "+s.ownName()+" better", heat)

	default:
		metric := o.metric()
		for _, part := range b.Arrived() {
			for row := range part.Model.Select(backtest.Filter{Target: s.Target()}) {
				put(row, metric.Of(&row.Score))
			}
		}
		heat.Scale = scaleOf(s.unitOf(metric), heat.values())
	}
	return heat
}

// emptyHeat returns a map of locations by forecast dates, with a block for the horizon or for each week.
func (s Scene) emptyHeat(horizon int) *Heat {
	const longestAbbreviation = 3 // a longer code is a name, which Title spells better

	heat := &Heat{RowTitle: "location", ColumnTitle: "forecast date", Dates: s.Backtest.Dates}
	for _, l := range s.Snapshot().All() {
		name := l.Code
		if len(name) > longestAbbreviation {
			name = l.Title()
		}
		heat.Rows = append(heat.Rows, name)
	}

	for _, date := range heat.Dates {
		heat.Columns = append(heat.Columns, date.Format(shortDate))
	}

	for week := 1; week <= model.Horizons; week++ {
		if horizon == allHorizons || horizon == week {
			empty := slices.Repeat([]float64{math.NaN()}, len(heat.Rows)*len(heat.Columns))
			heat.Blocks = append(heat.Blocks, HeatBlock{Title: weeksName(week), Values: empty})
		}
	}
	return heat
}

// cellOf returns where a score lies in the map of emptyHeat, and whether it belongs there.
func (s Scene) cellOf(scored *backtest.Scored, horizon int) (cell Cell, shown bool) {
	if scored.Target != s.Target() || (horizon != allHorizons && horizon != scored.Horizon) {
		return Cell{}, false
	}

	row, known := s.Backtest.RowOf[scored.Location]

	// A place with sparse reports dates its forecast earlier, so it goes to the next date of the backtest.
	column, _ := slices.BinarySearch(s.Backtest.Dates, scored.Date)

	cell = Cell{Row: row, Column: column}
	if horizon == allHorizons {
		cell.Block = scored.Horizon - 1
	}
	return cell, known && column < len(s.Backtest.Dates)
}

// unitOf says what a score is measured in.
func (s Scene) unitOf(metric score.Metric) string {
	switch {
	case metric == score.LogWIS && s.IsRate():
		return "of ln(rate + 1)"
	case metric == score.LogWIS:
		return "of ln(count + 1)"
	case s.IsRate():
		return s.Backtest.Model.Unit()
	case s.Backtest.Model.PerCapita:
		return "per 100k"
	}
	return "counts"
}

// summaryTable lists the mean scores of the model, the rival and the baseline, all on the same forecasts.
// A rival that shares none is left out. Log WIS has a column while it is the score on show.
func (s Scene) summaryTable(metric score.Metric, horizon int) *Table {
	b := s.Backtest
	table := &Table{Header: []string{"", "WIS", "MAE", "IS 95", "in 50%", "in 95%", "MedAE", "n"}}
	if horizon != allHorizons {
		table.Header[0] = weeksName(horizon)
	}
	if metric == score.LogWIS {
		table.Header = slices.Insert(table.Header, 1, metric.String())
	}

	withRival := s.sharedCount(horizon) > 0
	lineOf := b.Line
	if withRival {
		lineOf = b.Shared.Line
	}

	add := func(shownName, modelName string) {
		line := lineOf(modelName, s.Target(), horizon)
		if line.N == 0 {
			return
		}

		row := []string{shownName}
		if metric == score.LogWIS {
			row = append(row, Number(line.LogWIS))
		}
		table.Add(append(row,
			Number(line.WIS.Sum()),
			Number(line.MAE),
			Number(line.IntervalScore),
			Percent(line.Coverage[score.Central50]),
			Percent(line.Coverage[score.Central95]),
			Number(line.MedAE),
			Count(float64(line.N)),
		)...)
	}

	add(s.ownName(), b.Model.Model)
	if withRival {
		add(b.Rival.Model, b.Rival.Model)
	}
	add(backtest.BaselineName, backtest.BaselineName)
	return table
}
