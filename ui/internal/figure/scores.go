package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// ScoresOptions choose what view 3 shows.
type ScoresOptions struct {
	Score   string // one of HeatScores
	Horizon int    // 0 for all four side by side
	Cursor  *Cell
}

// FittingHorizon returns 0, for all four weeks, if they fit side by side with all their dates, and otherwise the first.
func (s Scene) FittingHorizon() int {
	const labels = 7
	if s.Image || s.Backtest == nil || model.Horizons*(len(s.Backtest.Dates)+1)+labels <= s.Width+1 {
		return 0
	}
	return 1
}

// Scores is view 3: a heat map of locations by forecast dates.
func Scores(s Scene, o ScoresOptions) Page {
	if o.Score == "difference" && (s.Backtest == nil || s.Backtest.Rival == nil) {
		o.Score = "relative"
	}
	name := map[string]string{"interval_score": "interval score", "mae": "absolute error", "wis": "WIS", "relative": "WIS ÷ baseline's", "difference": "WIS difference"}[o.Score]
	weeks := "weeks 1 to 4"
	if o.Horizon > 0 {
		weeks = fmt.Sprintf("week %d", o.Horizon)
	}
	page := s.page(name, s.TargetName(), weeks)
	if reason := s.withoutBacktest(); reason != "" {
		return page.saying(reason)
	}
	heat := s.heatOf(o)
	page.Panels, page.Table = [][]Panel{{{Heat: heat}}}, s.summaryTable(o.Horizon)
	if o.Cursor != nil {
		heat.Cursor = &Cell{min(o.Cursor.Block, len(heat.Blocks)-1), min(o.Cursor.Row, len(heat.Rows)-1), min(o.Cursor.Column, len(heat.Columns)-1)}
		page.Intro = []Note{{Text: fmt.Sprintf("%s, %s, week %d: %s", s.Snapshot().Locations[heat.Cursor.Row].Title(),
			s.Backtest.Dates[heat.Cursor.Column].Format("Jan 2"), max(o.Horizon, heat.Cursor.Block+1), Number(heat.At(*heat.Cursor)))}}
	}
	warnOfLatePrior(&page, s.Backtest.Settings, s.Backtest.Dates[0])
	return s.compare(page)
}

func (s Scene) heatOf(o ScoresOptions) *Heat {
	b := s.Backtest
	heat := &Heat{RowTitle: "location", ColumnTitle: "forecast date", Dates: b.Dates}
	for _, l := range s.Snapshot().All() {
		if heat.Rows = append(heat.Rows, l.Code); len(l.Code) > 3 {
			heat.Rows[len(heat.Rows)-1] = l.Title()
		}
	}
	for _, date := range b.Dates {
		heat.Columns = append(heat.Columns, date.Format("Jan 2"))
	}
	for week := 1; week <= model.Horizons; week++ {
		if o.Horizon == 0 || o.Horizon == week {
			heat.Blocks = append(heat.Blocks, HeatBlock{fmt.Sprintf("week %d", week), slices.Repeat([]float64{math.NaN()}, len(heat.Rows)*len(heat.Columns))})
		}
	}
	put := func(row *backtest.Scored, value float64) {
		column, _ := slices.BinarySearch(b.Dates, row.Date)
		if r, known := b.RowOf[row.Location]; known && row.Target == s.Target() && (o.Horizon == 0 || o.Horizon == row.Horizon) && column < len(b.Dates) {
			heat.Blocks[(row.Horizon-1)%len(heat.Blocks)].Values[r*len(heat.Columns)+column] = value
		}
	}
	unit := "counts"
	if b.Model.PerCapita {
		unit = "per 100k"
	}
	switch o.Score {
	case "relative":
		for own, flat := range backtest.Pairs(&b.Model, &b.Baseline) {
			put(own, (own.WIS.Sum()+1e-9)/(flat.WIS.Sum()+1e-9))
		}
		heat.Scale = Scale{Label: "under 1: better", Min: 0.25, Max: 4, Log: true, Diverging: true}
	case "difference":
		for own, rival := range backtest.Pairs(&b.Model, b.Rival) {
			put(own, own.WIS.Sum()-rival.WIS.Sum())
		}
		limit := usualSize(heat)
		heat.Scale = Scale{Label: "under 0: " + s.ownName() + " better", Min: -limit, Max: limit, Diverging: true}
	default:
		metric, _ := score.ParseMetric(o.Score)
		for row := range b.Model.Select(backtest.Filter{Target: s.Target()}) {
			put(row, metric.Of(&row.Score))
		}
		heat.Scale = Scale{Label: unit, Log: true}
		heat.Scale.Min, heat.Scale.Max = s.heatRange(metric)
	}
	return heat
}

// heatRange returns the paper's range of colours where the scores are of its
// size. It goes by the baseline's, so that it holds still as settings change.
func (s Scene) heatRange(metric score.Metric) (low, high float64) {
	paper := [2][2]float64{{1, 500}, {0.5, 25}}[s.Measure]
	if metric == score.IntervalScore {
		paper = [2][2]float64{{5, 10_000}, {1, 500}}[s.Measure]
	}
	flat := s.Backtest.Line(backtest.BaselineName, s.Target(), 0)
	typical := [...]float64{flat.WIS.Sum(), flat.MAE, flat.IntervalScore}[metric]
	if s.Backtest.Model.PerCapita && typical > 1.5*paper[0] && typical < paper[1]/3 {
		return paper[0], paper[1]
	}
	// In counts, a few large places make the mean. The median shows where most cells lie.
	decade := func(x float64) float64 { return math.Pow10(int(math.Round(math.Log10(max(x, 1e-3))))) }
	usual := typical * max(flat.MedAE/max(flat.MAE, 1e-9), 1e-3)
	return decade(usual) / 100, decade(typical) * 10
}

// usualSize returns a round bound on the sizes of most of a heat map's values.
func usualSize(heat *Heat) float64 {
	sizes := []float64{0}
	for _, block := range heat.Blocks {
		for i := 0; i < len(block.Values); i += 1 + len(block.Values)/300 {
			if size := math.Abs(block.Values[i]); size > 0 {
				sizes = append(sizes, size)
			}
		}
	}
	slices.Sort(sizes)
	high := max(stat.Quantile(0.9, stat.Empirical, sizes, nil), 1e-3)
	unit := math.Pow10(int(math.Floor(math.Log10(high))))
	return unit * math.Ceil(high/unit)
}

func (s Scene) summaryTable(horizon int) *Table {
	b := s.Backtest
	table := &Table{Header: []string{"", "WIS", "MAE", "IS 95", "in 50%", "in 95%", "MedAE", "n"}}
	if horizon > 0 {
		table.Header[0] = fmt.Sprintf("week %d", horizon)
	}
	add := func(name, model string) {
		if line := b.Line(model, s.Target(), horizon); line.N > 0 {
			table.Add(name, Number(line.WIS.Sum()), Number(line.MAE), Number(line.IntervalScore),
				Percent(line.Coverage[score.Central50]), Percent(line.Coverage[score.Central95]), Number(line.MedAE), Count(float64(line.N)))
		}
	}
	add(s.ownName(), b.Model.Model)
	if b.Rival != nil {
		add(b.Rival.Model, b.Rival.Model)
	}
	add(backtest.BaselineName, backtest.BaselineName)
	return table
}

// Calibration is view 4: how often each interval held the truth, against how often it should.
func Calibration(s Scene, horizon int) Page {
	page := s.page("calibration", s.TargetName())
	if reason := s.withoutBacktest(); reason != "" {
		return page.saying(reason)
	}
	page.Table = &Table{Header: []string{"in 50% / 95%", "week 1", "week 2", "week 3", "week 4"}}
	type group struct {
		name   string
		ink    Ink
		glyph  rune
		scores *backtest.Scores
		nation bool
	}
	groups := []group{{"locations", Blue, '•', &s.Backtest.Model, false}, {"nation", Green, '▲', &s.Backtest.Model, true}}
	if rival := s.Backtest.Rival; rival != nil {
		groups = append(groups, group{rival.Model, Orange, '×', rival, false})
	}
	groups = append(groups, group{"baseline", Muted, 0, &s.Backtest.Baseline, false})
	var plots [model.Horizons + 1]*Plot // all weeks together, then each
	for week := range plots {
		plots[week] = CoveragePlot(fmt.Sprintf("week %d", week))
	}
	plots[0].Title = "weeks 1 to 4"
	for _, g := range groups {
		coverage := coverageByWeek(g.scores, s.Target(), g.nation)
		if math.IsNaN(coverage[0][score.Central50]) {
			continue
		}
		row := []string{g.name}
		for week, covered := range coverage {
			points := Layer{Kind: Points, Name: g.name, Ink: g.ink, Glyph: g.glyph}
			for i, share := range covered {
				points.Add(score.Nominal(i), share)
			}
			if g.glyph != 0 {
				plots[week].With(Layer{Ink: g.ink, X: points.X, Y: points.Y}, points)
			}
			if week > 0 {
				row = append(row, Count(100*covered[score.Central50])+"/"+Count(100*covered[score.Central95]))
			}
		}
		page.Table.Add(row...)
	}
	if page.Panels = [][]Panel{Row(plots[horizon])}; horizon == 0 && s.roomy() {
		page.Panels = [][]Panel{Row(plots[1], plots[2]), Row(plots[3], plots[4])}
	}
	if s.roomy() {
		page.Say(Muted, "Under the diagonal, intervals are too narrow; above it, wider than they need be.")
	}
	return s.compare(page)
}

// CoveragePlot returns an empty plot of coverage against nominal, with its diagonal.
func CoveragePlot(title string) *Plot {
	plot := &Plot{Title: title, X: Axis{Label: "nominal", Max: 1, Percent: true}, Y: Axis{Label: "covered", Max: 1, Percent: true}}
	return plot.With(Layer{Kind: Dashed, Name: "ideal", Ink: Muted, X: []float64{0, 1}, Y: []float64{0, 1}})
}

// coverageByWeek returns each interval's coverage for all weeks together, then for each.
func coverageByWeek(scores *backtest.Scores, target data.Target, nation bool) (coverage [model.Horizons + 1][score.Intervals]float64) {
	var counts [model.Horizons + 1][score.Intervals]float64
	for row := range scores.Select(backtest.Filter{Target: target}) {
		for i := 0; i < score.Intervals && row.Location.IsNation() == nation && row.Horizon <= model.Horizons; i++ {
			if covers, has := row.Covers(i); has {
				if counts[row.Horizon][i]++; covers {
					coverage[row.Horizon][i]++
				}
			}
		}
	}
	for i := range score.Intervals {
		for week := model.Horizons; week > 0; week-- {
			coverage[0][i], counts[0][i] = coverage[0][i]+coverage[week][i], counts[0][i]+counts[week][i]
			coverage[week][i] /= counts[week][i]
		}
		coverage[0][i] /= counts[0][i]
	}
	return coverage
}
