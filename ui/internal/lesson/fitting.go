package lesson

import (
	"fmt"
	"math"
	"math/rand/v2"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

// The outbreak that the class has to find. The controls can reach each value.
const (
	hiddenBeta = 0.4
	hiddenR0   = 2.6
	hiddenN    = 7500
)

// How many days of reports there are.
const (
	fewestDays = 15
	fewDays    = 20 // before the peak
	usualDays  = 45 // well after it
	allDays    = 60
)

// What the lesson shows beside the class's own curve.
const (
	showMine = iota
	showBest
	showParabola
	showTruth
)

var fitItYourself = Lesson{
	Title:    "Fit it yourself",
	Question: fmt.Sprintf("show the best fit, and cut the days to %d. What happens to N?", fewDays),
	Controls: []Control{
		betaControl,
		r0Control,
		{Name: "N", Low: 2000, High: 20_000, Step: 500, Start: 12_000},
		{Name: "days", Low: fewestDays, High: allDays, Step: 1, Start: usualDays},
		named("show", "mine", "best fit", "parabola", "truth"),
	},
	draw:   drawFitting,
	answer: answerFitting,
}

// hiddenReports returns the hidden outbreak's reports up to a day, in the ICC plane.
func hiddenReports(lastDay int) figure.Layer {
	const seed, stream = 5, 1

	hidden, _ := outbreakOf(hiddenBeta, hiddenR0, hiddenN)
	days := reported(hidden, allDays, rand.New(rand.NewPCG(seed, stream)))

	points := figure.Layer{Kind: figure.Points, Name: "reports", Glyph: '•'}
	for _, day := range days[:lastDay+1] {
		points.Add(day.Cases, day.Incidence)
	}
	return points
}

// withError adds to a curve's name the root mean square of its distance from some points.
func withError(name string, curve func(float64) float64, points figure.Layer) string {
	sum := 0.0
	for i, cases := range points.X {
		sum += math.Pow(points.Y[i]-curve(cases), 2)
	}
	return fmt.Sprintf("%s, error %s", name, figure.Number(math.Sqrt(sum/float64(len(points.X)))))
}

func parametersOf(c icc.Curve) string {
	return fmt.Sprintf("β %.2f, R0 %.1f, N %s", c.Beta, c.R0(), figure.Rough(c.N))
}

func plausibleN(fit icc.Fit) string {
	low, high := fit.RangeOfN()
	return figure.Rough(low) + " to " + figure.Rough(high)
}

func drawFitting(page *figure.Page, s State, _ figure.Scene) {
	const mostCases, mostDaily = 12_000, 700 // the axes hold still while the class steers

	introduce(page, figure.Plain, "These are noisy reports of an SIR outbreak. Steer your curve until its error, "+
		"the typical daily miss, is small. Then show the best fit and truth.")

	points := hiddenReports(int(s.Values[3]))
	shown := int(s.Values[4])
	_, mine := outbreakOf(s.Values[0], s.Values[1], s.Values[2])

	plane := figure.Plane("cases").With(wholeCurve(withError("yours", mine.At, points), figure.Orange, mine))
	plane.X.Max = mostCases
	plane.Y.Max = mostDaily

	if shown != showMine {
		addBestFit(page, plane, points, shown == showTruth)
	}
	if shown == showParabola {
		addParabola(page, plane, points)
	}
	show(page, plane.With(points))
}

func addBestFit(page *figure.Page, plane *figure.Plot, points figure.Layer, withTruth bool) {
	fit, err := icc.FitCurve(points.X, points.Y)
	if err != nil {
		page.Say(figure.Warning, "No best fit: "+err.Error()+".")
		return
	}
	plane.With(wholeCurve(withError("best", fit.At, points), figure.Blue, fit.Curve))

	if !withTruth {
		page.Say(figure.Plain, fmt.Sprintf("Best: %s. Nearly as good: N from %s.", parametersOf(fit.Curve), plausibleN(fit)))
		return
	}

	_, truth := outbreakOf(hiddenBeta, hiddenR0, hiddenN)
	line := wholeCurve(withError("truth", truth.At, points), figure.Green, truth)
	line.Kind = figure.Dashed
	plane.With(line)
	page.Say(figure.Plain, fmt.Sprintf("Best: %s. Truth: %s.", parametersOf(fit.Curve), parametersOf(truth)))
}

func addParabola(page *figure.Page, plane *figure.Plot, points figure.Layer) {
	parabola, err := icc.FitParabola(points.X, points.Y)
	if err != nil {
		page.Say(figure.Warning, "No parabola: "+err.Error()+".")
		return
	}

	line := figure.Layer{Kind: figure.Dashed, Name: withError("parabola", parabola.At, points), Ink: figure.Green}
	line.Trace(0, parabola.FinalSize, parabola.At)
	plane.With(line)
}

func answerFitting(State, figure.Scene) string {
	rangeAfter := func(days int) string {
		points := hiddenReports(days)
		fit, err := icc.FitCurve(points.X, points.Y)
		if err != nil {
			return "anything"
		}
		return plausibleN(fit)
	}

	return fmt.Sprintf("it is lost. With %d days N is %s; with %d, anything from %s, where the search stops. "+
		"The truth is %s. Before the peak, the points fix the growth rate and little else.",
		usualDays, rangeAfter(usualDays), fewDays, rangeAfter(fewDays), figure.Rough(hiddenN))
}
