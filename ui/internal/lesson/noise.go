package lesson

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

const noisyDays = 80

// stochasticRun returns one state a day of an outbreak that starts from two cases and takes off.
func stochasticRun(outbreak icc.Outbreak, random *rand.Rand) (days []icc.State) {
	outbreak.Infected = 2
	for days == nil || days[len(days)-1].Cases < outbreak.N/4 {
		days = []icc.State{{Cases: outbreak.Infected}}
		outbreak.Simulate(noisyDays, random, func(s icc.State) {
			if math.Floor(s.Day) > math.Floor(days[len(days)-1].Day) {
				days = append(days, s)
			}
		})
	}
	return days
}

// reported returns an outbreak's days with a Poisson count in place of each incidence.
func reported(outbreak icc.Outbreak, days int, random *rand.Rand) []icc.State {
	states := outbreak.Solve(days)
	for i := range states {
		states[i].Incidence = distuv.Poisson{Lambda: max(states[i].Incidence, 1e-9), Src: random}.Rand()
	}
	return states
}

var noise = Lesson{
	Title: "Noise",
	Text: "Chance decides who infects whom, and when a case is reported. Runs of one model take off on different days, so they scatter in time. " +
		"In the ICC plane they fall on one curve, inside a band that theory predicts.",
	Question: "raise N. Which of the two pictures gets tidier?",
	Answer:   "only the ICC plane: its band narrows as one over the root of N. The day of take-off is settled by the first few cases, however large N is.",
	Controls: []Control{
		{Name: "N", Low: 500, High: 16_000, Step: 2, Start: 2000, Multiplies: true}, {Name: "runs", Low: 1, High: 20, Step: 1, Start: 10, Pace: 3},
		named("noise", "of spread", "of reporting"),
	},
	draw: func(page *figure.Page, s State, _ figure.Scene) {
		n, ofSpread := s.Values[0], s.Values[2] == 0
		outbreak, curve := outbreakOf(0.5, 2, n)
		if ofSpread {
			curve.LogKappa = 0
		}
		time, plane := timeAndPlane(noisyDays, n, 0.065*n)
		band := figure.Layer{Kind: figure.OuterBand, Name: "±2 standard deviations", Ink: figure.Blue}
		for _, cases := range wholeCurve("", 0, curve).X {
			mean := max(curve.At(cases), 0)
			sd := math.Sqrt(mean)
			if ofSpread {
				sd = math.Sqrt(curve.Variance(cases))
			}
			band.AddRange(cases, mean-2*sd, mean+2*sd)
		}
		overTime, inPlane := figure.Layer{Name: "runs", Ink: figure.Orange}, figure.Layer{Kind: figure.Specks, Name: "their days", Ink: figure.Orange}
		for run := range uint64(s.Values[1]) {
			random, days := rand.New(rand.NewPCG(4, run)), []icc.State(nil)
			if ofSpread {
				days = stochasticRun(outbreak, random)
			} else {
				days = reported(outbreak, noisyDays, random)
			}
			for _, day := range days {
				overTime.Add(day.Day, day.Incidence)
				inPlane.Add(day.Cases, day.Incidence)
			}
			overTime.Lift()
		}
		page.Panels = [][]figure.Panel{figure.Row(time.With(overTime), plane.With(band, inPlane, wholeCurve("ICC curve", figure.Blue, curve)))}
	},
}

var fitItYourself = Lesson{
	Title:    "Fit it yourself",
	Text:     "These reports come from an SIR outbreak whose parameters are hidden. Move your curve until the error is small, then show the best fit.",
	Question: "show the best fit, and cut the data to 20 days. What happens to N?",
	Answer:   "its plausible range explodes. Before the peak the points are nearly a straight line, which fixes the growth rate and little else. The model's prior is there for this.",
	Controls: []Control{
		betaControl, r0Control, {Name: "N", Low: 2000, High: 20_000, Step: 500, Start: 12_000},
		{Name: "days", Low: 15, High: 60, Step: 1, Start: 45}, named("show", "mine", "best fit", "parabola"),
	},
	draw: func(page *figure.Page, s State, _ figure.Scene) {
		hidden, _ := outbreakOf(0.4, 2.6, 7500)
		points := figure.Layer{Kind: figure.Points, Name: "reports", Glyph: '•'}
		for _, day := range reported(hidden, 60, rand.New(rand.NewPCG(5, 1)))[:int(s.Values[3])+1] {
			points.Add(day.Cases, day.Incidence)
		}
		errorOf := func(name string, at func(float64) float64) string {
			sum := 0.0
			for i, cases := range points.X {
				sum += math.Pow(points.Y[i]-at(cases), 2)
			}
			return fmt.Sprintf("%s, error %s", name, figure.Number(math.Sqrt(sum/float64(len(points.X)))))
		}
		_, mine := outbreakOf(s.Values[0], s.Values[1], s.Values[2])
		plane := figure.Plane("cases").With(wholeCurve(errorOf("yours", mine.At), figure.Orange, mine))
		plane.X.Max, plane.Y.Max = 12_000, 700
		if fit, err := icc.FitCurve(points.X, points.Y); err == nil && s.Values[4] > 0 {
			low, high := fit.RangeOfN()
			plane.With(wholeCurve(errorOf("best", fit.At), figure.Blue, fit.Curve))
			page.Say(figure.Plain, fmt.Sprintf("Best: β %.2f, R0 %.1f, N %s. Nearly as good: any N from %s to %s.", fit.Beta, fit.R0(), figure.Rough(fit.N), figure.Rough(low), figure.Rough(high)))
		}
		if parabola, err := icc.FitParabola(points.X, points.Y); err == nil && s.Values[4] > 1 {
			line := figure.Layer{Kind: figure.Dashed, Name: errorOf("parabola", parabola.At), Ink: figure.Green}
			line.Trace(0, parabola.FinalSize, parabola.At)
			plane.With(line)
		}
		page.Panels = [][]figure.Panel{figure.Row(plane.With(points))}
	},
}
