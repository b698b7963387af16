package lesson

import (
	"fmt"

	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/model/score"
	"epicovda/ui/internal/figure"
)

var goodForecasts = Lesson{
	Title: "What makes a forecast good",
	Text: "Here is one 80% interval, and 40 weeks of what then happened. The interval score charges for the width, and ten times the distance of each miss. " +
		"Coverage asks only how often it held.",
	Question: "make the score as low as you can. What is the coverage then?",
	Answer:   "about 80%. A wider interval covers more, and pays for it every week. The score is lowest for an honest interval, so it cannot be gamed.",
	Controls: []Control{
		{Name: "centre", Low: 40, High: 160, Step: 2, Start: 84}, {Name: "width", Low: 0, High: 140, Step: 4, Start: 24}, named("show", "score", "coverage"),
	},
	draw: func(page *figure.Page, s State, _ figure.Scene) {
		const weeks, alpha = 40, 0.2
		centre, width, truth := s.Values[0], s.Values[1], distuv.Normal{Mu: 100, Sigma: 20}
		outcomes := make([]float64, weeks)
		for week := range outcomes {
			outcomes[week] = truth.Quantile((float64(week*17%weeks) + 0.5) / weeks) // an even grid, shuffled
		}
		held, missed := figure.Layer{Kind: figure.Points, Name: "held", Glyph: '•'}, figure.Layer{Kind: figure.Points, Name: "missed", Ink: figure.Warning, Glyph: '×'}
		var mean score.Parts
		for week, outcome := range outcomes {
			parts := score.Interval(centre-width/2, centre+width/2, alpha, outcome)
			mean = score.Parts{Dispersion: width, Overprediction: mean.Overprediction + parts.Overprediction/weeks, Underprediction: mean.Underprediction + parts.Underprediction/weeks}
			if parts.Overprediction+parts.Underprediction > 0 {
				missed.Add(float64(week+1), outcome)
			} else {
				held.Add(float64(week+1), outcome)
			}
		}
		band := figure.Layer{Kind: figure.InnerBand, Name: "your interval", Ink: figure.Blue}
		band.AddRange(0, centre-width/2, centre+width/2)
		band.AddRange(weeks+1, centre-width/2, centre+width/2)
		plot := &figure.Plot{X: figure.Axis{Label: "week", Max: weeks + 1}, Y: figure.Axis{Label: "cases", Min: 30, Max: 170}}
		page.Panels = [][]figure.Panel{figure.Row(plot.With(band, held, missed))}
		page.Say(figure.Plain, fmt.Sprintf("Score %.0f = width %.0f + too high %.0f + too low %.0f.  Coverage %s.",
			mean.Sum(), width, mean.Overprediction, mean.Underprediction, figure.Percent(float64(len(held.X))/weeks)))
		if s.Values[2] == 1 {
			page.Panels[0] = append(page.Panels[0], figure.Panel{Plot: coverageOf(outcomes, centre, width/2/distuv.UnitNormal.Quantile(1-alpha/2))})
		}
	},
}

// coverageOf plots the coverage of every interval of a normal forecast.
func coverageOf(outcomes []float64, mean, sd float64) *figure.Plot {
	line := figure.Layer{Name: "all your intervals", Ink: figure.Blue}
	for i := range score.Intervals {
		half, covered := sd*distuv.UnitNormal.Quantile(0.5+score.Nominal(i)/2), 0.0
		for _, outcome := range outcomes {
			if outcome >= mean-half && outcome <= mean+half {
				covered++
			}
		}
		line.Add(score.Nominal(i), covered/float64(len(outcomes)))
	}
	return figure.CoveragePlot("").With(line)
}
