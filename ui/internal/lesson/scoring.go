package lesson

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/model/score"
	"epicovda/ui/internal/figure"
)

const (
	scoredWeeks = 40
	alpha       = 0.2 // the share of weeks that an 80% interval should miss

	// The interval's ends move by this many cases. The outcomes lie halfway between such
	// places, so that even in a terminal's cells each is plainly inside or outside.
	endStep = 4
)

var (
	centreControl = Control{Name: "centre", Low: 40, High: 160, Step: endStep, Start: 84}
	widthControl  = Control{Name: "width", Low: 0, High: 144, Step: 2 * endStep, Start: 24}
)

var goodForecasts = Lesson{
	Title:    "What makes a forecast good",
	Question: "make the score as low as you can. What is the coverage then?",
	Controls: []Control{centreControl, widthControl, named("show", "score", "coverage")},
	draw:     drawScoring,
	answer:   answerScoring,
}

// outcomes returns the weeks' cases in rising order: evenly spaced quantiles of a normal distribution.
func outcomes() []float64 {
	truth := distuv.Normal{Mu: 100, Sigma: 19} // with which one interval covers exactly 80%

	cases := make([]float64, scoredWeeks)
	for week := range cases {
		exact := truth.Quantile((float64(week) + 0.5) / scoredWeeks)
		cases[week] = endStep * (math.Floor(exact/endStep) + 0.5)
	}
	return cases
}

// interval is a forecast of the same range for every week.
type interval struct{ centre, width float64 }

func (i interval) low() float64  { return i.centre - i.width/2 }
func (i interval) high() float64 { return i.centre + i.width/2 }

func (i interval) holds(cases float64) bool { return cases >= i.low() && cases <= i.high() }

func (i interval) coverage(weeks []float64) float64 {
	held := 0.0
	for _, cases := range weeks {
		if i.holds(cases) {
			held++
		}
	}
	return held / float64(len(weeks))
}

// meanScore rounds each part to a tenth, so that the parts as shown add up to the score as shown.
func (i interval) meanScore(weeks []float64) score.Parts {
	var tooHigh, tooLow float64
	for _, cases := range weeks {
		parts := score.Interval(i.low(), i.high(), alpha, cases)
		tooHigh += parts.Overprediction
		tooLow += parts.Underprediction
	}

	toTenth := func(x float64) float64 { return math.Round(10*x) / 10 }
	count := float64(len(weeks))
	return score.Parts{
		Dispersion:      toTenth(i.width),
		Overprediction:  toTenth(tooHigh / count),
		Underprediction: toTenth(tooLow / count),
	}
}

func drawScoring(page *figure.Page, s State, _ figure.Scene) {
	introduce(page, figure.Plain, "Your 80% interval is the forecast for 40 weeks, and each mark is what a week brought. "+
		"A week costs the width, plus ten times the distance of any miss. The score is the mean cost; coverage, the share held.")

	yours, weeks := interval{centre: s.Values[0], width: s.Values[1]}, outcomes()
	plots := []*figure.Plot{dotPlot(yours, weeks)}
	if s.Values[2] == 1 {
		plots = append(plots, coveragePlot(yours, weeks))
	}
	show(page, plots...)

	mean := yours.meanScore(weeks)
	page.Say(figure.Plain, fmt.Sprintf("Score %.1f = width %.1f + too high %.1f + too low %.1f. Coverage %s.",
		mean.Sum(), mean.Dispersion, mean.Overprediction, mean.Underprediction, figure.Percent(yours.coverage(weeks))))
}

// dotPlot stacks the weeks over their cases. These run across, where a terminal has the most cells.
func dotPlot(yours interval, weeks []float64) *figure.Plot {
	const leastCases, mostCases, top = 56, 144, 5 // just around the outcomes

	held := figure.Layer{Kind: figure.Points, Name: "held", Glyph: '•'}
	missed := figure.Layer{Kind: figure.Points, Name: "missed", Ink: figure.Warning, Glyph: '×'}
	stacked := map[float64]float64{}
	for _, cases := range weeks {
		stacked[cases]++
		if yours.holds(cases) {
			held.Add(cases, stacked[cases])
		} else {
			missed.Add(cases, stacked[cases])
		}
	}

	band := figure.Layer{Kind: figure.InnerBand, Ink: figure.Blue}
	band.Name = fmt.Sprintf("your interval, %g to %g", figure.Rounded(yours.low(), 4), figure.Rounded(yours.high(), 4))
	band.AddRange(yours.low(), 0, top)
	band.AddRange(yours.high(), 0, top)

	// Some of the interval stays in sight, however far off it is.
	from, to := min(leastCases, yours.high()-endStep), max(mostCases, yours.low()+endStep)

	plot := &figure.Plot{
		X: figure.Axis{Label: "cases", Min: from, Max: to},
		Y: figure.Axis{Label: "weeks", Max: top},
	}
	return plot.With(band, held, missed)
}

// coveragePlot shows the coverage of every interval of the normal forecast whose 80% interval is yours.
func coveragePlot(yours interval, weeks []float64) *figure.Plot {
	reachOf := func(nominal float64) float64 { return distuv.UnitNormal.Quantile(0.5 + nominal/2) }

	line := figure.Layer{Name: "if normal", Ink: figure.Blue}
	for i := range score.Intervals {
		nominal := score.Nominal(i)
		other := interval{centre: yours.centre, width: yours.width * reachOf(nominal) / reachOf(1-alpha)}
		line.Add(nominal, other.coverage(weeks))
	}

	plot := figure.CoveragePlot("").With(line)
	plot.Aside = true
	return plot
}

func answerScoring(State, figure.Scene) string {
	weeks := outcomes()

	var best interval
	least := math.Inf(1)
	for centre := centreControl.Low; centre <= centreControl.High; centre += centreControl.Step {
		for width := widthControl.Low; width <= widthControl.High; width += widthControl.Step {
			tried := interval{centre: centre, width: width}
			if sum := tried.meanScore(weeks).Sum(); sum < least {
				best, least = tried, sum
			}
		}
	}

	return fmt.Sprintf("%s, as promised, at centre %g and width %g, which score %.1f. "+
		"A wider interval covers more, but pays every week. Honesty scores best.",
		figure.Percent(best.coverage(weeks)), best.centre, best.width, least)
}
