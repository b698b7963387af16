package figure

import (
	"math"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Calibration is view 4: how often each interval held the truth, against how often it should.
func Calibration(s Scene, horizon int) Page {
	page := s.newPage("calibration", s.TargetName())
	if reason := s.whyNoBacktest(); reason != "" {
		return page.saying(reason)
	}

	groups := s.coverageGroups()
	page.Table = coverageTable(groups)

	if horizon == allHorizons && s.roomy() {
		const plotsPerRow = 2
		var weeks []*Plot
		for week := 1; week <= model.Horizons; week++ {
			weeks = append(weeks, plotOfGroups(groups, week))
		}
		page.Panels = slices.Collect(slices.Chunk(Row(weeks...), plotsPerRow))
	} else {
		page.Panels = [][]Panel{Row(plotOfGroups(groups, horizon))}
	}

	if s.roomy() {
		page.Say(Muted, "Under the diagonal, intervals are too narrow; above it, wider than they need be.")
	}
	if s.sharesLocations() {
		s.noteShared(&page, allHorizons)
	}
	return s.withComparisonIn(goalOf(score.WIS, horizon), page)
}

// coverageGroup is some forecasts whose coverage is shown together.
type coverageGroup struct {
	name     string
	ink      Ink
	glyph    rune // 0 for a group that is only in the table
	coverage coverage
}

// sharesLocations tells whether there is a rival, and it shares a forecast of some place other than the total.
func (s Scene) sharesLocations() bool {
	if s.Backtest.Rival == nil {
		return false
	}

	for row := range s.Backtest.Shared.Rival.Select(backtest.Filter{Target: s.Target()}) {
		if !row.Location.IsNation() {
			return true
		}
	}
	return false
}

// coverageGroups returns the groups that have any scores. All but the total's are of the same forecasts.
func (s Scene) coverageGroups() []coverageGroup {
	b := s.Backtest
	withoutNation := func(scores *backtest.Scores) coverage { return coverageOf(scores, s.Target(), false) }

	own, baseline := &b.Model, &b.Baseline
	if s.sharesLocations() {
		own, baseline = &b.Shared.Model, &b.Shared.Baseline
	}

	groups := []coverageGroup{
		{name: "locations", ink: Blue, glyph: '•', coverage: withoutNation(own)},
		{name: s.totalName(), ink: Green, glyph: '▲', coverage: coverageOf(&b.Model, s.Target(), true)},
	}
	if b.Rival != nil {
		rival := coverageGroup{name: b.Rival.Model, ink: Orange, glyph: '×', coverage: withoutNation(&b.Shared.Rival)}
		groups = append(groups, rival)
	}
	groups = append(groups, coverageGroup{name: "baseline", coverage: withoutNation(baseline)})

	return slices.DeleteFunc(groups, func(g coverageGroup) bool {
		return math.IsNaN(g.coverage[allHorizons][score.Central50])
	})
}

// totalName is "nation" for the total of US states. Other places need not make up one, so theirs goes by its code.
func (s Scene) totalName() string {
	for _, l := range s.Snapshot().All() {
		if _, isUS := l.USState(); l.IsNation() && !isUS {
			return l.Code
		}
	}
	return "nation"
}

func coverageTable(groups []coverageGroup) *Table {
	table := &Table{Header: []string{"in 50% / 95%"}}
	for week := 1; week <= model.Horizons; week++ {
		table.Header = append(table.Header, weeksName(week))
	}

	for _, g := range groups {
		row := []string{g.name}
		for _, shares := range g.coverage[1:] {
			row = append(row, Count(100*shares[score.Central50])+"/"+Count(100*shares[score.Central95]))
		}
		table.Add(row...)
	}
	return table
}

func plotOfGroups(groups []coverageGroup, horizon int) *Plot {
	plot := CoveragePlot(weeksName(horizon))
	for _, g := range groups {
		if g.glyph == 0 {
			continue
		}

		points := Layer{Kind: Points, Name: g.name, Ink: g.ink, Glyph: g.glyph}
		for interval, share := range g.coverage[horizon] {
			points.Add(score.Nominal(interval), share)
		}
		plot.With(Layer{Kind: Line, Ink: g.ink, X: points.X, Y: points.Y}, points)
	}
	return plot
}

// CoveragePlot returns an empty plot of coverage against nominal, with its diagonal.
func CoveragePlot(title string) *Plot {
	plot := &Plot{
		Title: title,
		X:     Axis{Label: "nominal", Max: 1, Percent: true},
		Y:     Axis{Label: "covered", Max: 1, Percent: true},
	}
	return plot.With(Layer{Kind: Dashed, Name: "ideal", Ink: Muted, X: []float64{0, 1}, Y: []float64{0, 1}})
}

// coverage is the share of observations that each interval held, by horizon, with
// all weeks together at allHorizons. It is NaN where no forecast has the interval.
type coverage [model.Horizons + 1][score.Intervals]float64

// coverageOf returns the coverage of the nation's forecasts, or of all the others.
func coverageOf(scores *backtest.Scores, target data.Target, ofNation bool) (shares coverage) {
	var held, made [model.Horizons + 1][score.Intervals]float64
	for row := range scores.Select(backtest.Filter{Target: target}) {
		if row.Location.IsNation() != ofNation || row.Horizon > model.Horizons {
			continue
		}

		for interval := range score.Intervals {
			covers, has := row.Covers(interval)
			if has {
				made[row.Horizon][interval]++
				made[allHorizons][interval]++
			}
			if has && covers {
				held[row.Horizon][interval]++
				held[allHorizons][interval]++
			}
		}
	}

	for horizon := range shares {
		for interval := range score.Intervals {
			shares[horizon][interval] = held[horizon][interval] / made[horizon][interval]
		}
	}
	return shares
}
