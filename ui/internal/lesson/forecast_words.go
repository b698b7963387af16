package lesson

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"epicovda/model"
	"epicovda/ui/internal/figure"
)

// text says what a step does to this data, under these settings.
func (w walkthrough) text(step int) string {
	switch step {
	case stepReports:
		return w.reportsText()
	case stepSmoothing:
		return w.smoothingText()
	case stepCopies:
		return w.copiesText()
	case stepPrior:
		return w.priorText()
	case stepCurves:
		return "Each member fits one ICC curve to its copy. Beyond the last report, no data holds the curves together."
	case stepTrajectories:
		return "Stepping along each curve, as the saw-tooth did, turns it into one possible future."
	case stepFan:
		return w.fanText()
	}
	return w.outcomeText()
}

func (w walkthrough) reportsText() string {
	text := "A forecast starts from the reports known on its date, the dotted line."
	if !w.isDaily() {
		text += " These do not come daily, so the model spreads them over the days."
	}

	if w.windows == nil {
		return text
	}
	return text + " Curves will be fitted to windows: the last " + w.windowDays() + " days."
}

// windowDays lists the windows' lengths, as in "3, 5 and 14".
func (w walkthrough) windowDays() string {
	var days []string
	for _, members := range w.windows {
		days = append(days, fmt.Sprint(members[0].Window))
	}
	return listOf(days)
}

func listOf(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

func (w walkthrough) smoothingText() string {
	fit, reports := w.settings.Fit, w.Reports[w.Fitted]

	text := ""
	if !slices.Equal(reports.Cleaned, reports.Counts) {
		text = "Spikes and negative days are replaced first. "
	}

	switch {
	case fit.SmoothDays <= 1 || fit.SmoothPasses == 0:
		text += "These settings turn smoothing off."
	case fit.SmoothPasses == 1:
		text += fmt.Sprintf("A moving mean of %d days evens out the reports.", fit.SmoothDays)
	default:
		text += fmt.Sprintf("A moving mean of %d days, taken %d times, evens out the reports.", fit.SmoothDays, fit.SmoothPasses)
	}
	return text + " The model takes the result as close to the truth."
}

func (w walkthrough) copiesText() string {
	return fmt.Sprintf("The model makes many fits, called members: %d for each window. "+
		"The truth could have been reported in many ways, so each member gets its own noisy copy "+
		"of the window's days: pseudo-observations.", w.settings.Fit.Members)
}

func (w walkthrough) priorText() string {
	const (
		tooFew = "A few days cannot fix the contact rate β and the recovery rate γ. "

		// The first version of the model whose prior is on β and γ alone.
		drawingVersion = 3
	)

	if w.settings.Fit.Version < drawingVersion {
		return tooFew + "This early version of the model pulls each member toward a prior, " +
			"a belief about the parameters, that has another form than the one drawn."
	}

	text := tooFew + "So each member is pulled toward its own draw from the prior: the values that earlier outbreaks had."
	if figure.IsForeignPrior(w.settings, w.snapshot) {
		text += " Those were of COVID-19, and may not suit this data."
	}
	return text
}

func (w walkthrough) fanText() string {
	const fan = " Each week's forecast, here per day, is a median with bands for 50% and 95%."

	drivers := w.Drivers[w.Fitted]
	switch {
	case drivers != nil && drivers.BlendShare == 0:
		return "The seasonal model forecasts by a regression on past weeks." + fan
	case drivers != nil && drivers.BlendShare < 1:
		return fmt.Sprintf("The seasonal model takes %s from the preset blend, which uses those futures, "+
			"and the rest from a regression on past weeks.", figure.Percent(drivers.BlendShare)) + fan
	case w.settings.Trend.Share == 1:
		return "These settings set those futures aside, and follow the recent trend." + fan
	case w.settings.Trend.Share > 0:
		return fmt.Sprintf("Those futures count for %s and the recent trend for the rest, and spread is added.",
			figure.Percent(1-w.settings.Trend.Share)) + fan
	}
	return "Those futures are pooled, and spread is added." + fan
}

func (w walkthrough) outcomeText() string {
	const tryAnother = " Press [ or ] for another week, and / for another place."

	weeks := figure.ReportedPoints(w.Location, w.Fitted, "weekly", w.Ends[0], w.lastForecast(), w.Schedule)[1]

	var known, held, above, below int
	for week, end := range w.Ends {
		i := slices.Index(weeks.X, float64(end))
		if i < 0 {
			continue
		}

		known++
		switch q := w.outlook().Weekly[week]; {
		case weeks.Y[i] > q[model.High95]:
			above++
		case weeks.Y[i] < q[model.Low95]:
			below++
		default:
			held++
		}
	}

	if known == 0 {
		return "None of the forecast's weeks has been reported in full." + tryAnother
	}
	return fmt.Sprintf("The later reports show how it went. Whole weeks inside the 95%% band: %d of %d, with %d above and %d below.",
		held, known, above, below) + tryAnother
}

func (w walkthrough) whyNoCurves() string {
	if w.Drivers[w.Fitted] == nil {
		return "This forecast has no ICC curves of its own. Press / for another place."
	}
	return "The seasonal model fits no ICC curves here, so steps 2 to 6 have nothing to show. " +
		"For those, start the lesson with --preset " + model.DefaultPreset + "."
}

// spreadOf returns how far apart the middle 80% of some members are, in their mean daily value over the forecast.
func (w walkthrough) spreadOf(members []model.Member) float64 {
	const tail = 0.1 // a few wild members would decide a range or a standard deviation

	means := make([]float64, len(members))
	for i, m := range members {
		means[i] = figure.InUnit(stat.Mean(m.Path, nil), w.Scale)
	}
	slices.Sort(means)

	leftOut := int(tail * float64(len(means)))
	return means[len(means)-1-leftOut] - means[leftOut]
}

// pulls returns how far each window's fits lie from their own draws from the prior, by the median.
func (w walkthrough) pulls() []float64 {
	medians := make([]float64, len(w.windows))
	for i, members := range w.windows {
		var distances []float64
		for _, m := range members {
			distances = append(distances, distanceFromDraw(m))
		}
		slices.Sort(distances)
		medians[i] = stat.Quantile(0.5, stat.Empirical, distances, nil)
	}
	return medians
}

// leaders returns the indexes of the largest value and of those that nearly tie with it.
func leaders(values []float64) (indexes []int) {
	// The spreads of two sets of 50 like members differ by about 18% from chance alone.
	const tiesWithin = 0.25

	least := (1 - tiesWithin) * slices.Max(values)
	for i, value := range values {
		if value >= least {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// distanceFromDraw returns the squared Mahalanobis distance of a member's β and γ from its draw.
func distanceFromDraw(m model.Member) float64 {
	draw := m.Problem.Prior
	x := (m.Curve.Beta - draw.Beta) / draw.BetaSD
	y := (m.Curve.Gamma - draw.Gamma) / draw.GammaSD
	return (x*x - 2*draw.Correlation*x*y + y*y) / (1 - draw.Correlation*draw.Correlation)
}

func answerForecast(_ State, scene figure.Scene) string {
	if scene.Forecast == nil {
		return "it needs the forecast."
	}
	w := walkthroughOf(scene)
	if w.windows == nil {
		return "none here, since no curves were fitted."
	}

	var spreads []float64
	var spelt []string
	for _, members := range w.windows {
		spread := w.spreadOf(members)
		spreads = append(spreads, spread)
		spelt = append(spelt, fmt.Sprintf("%s (%s)", figure.Number(spread), windowName(members)))
	}

	widest := leaders(spreads)
	answer := fmt.Sprintf("%s. The middle 80%% of the fits forecast daily means that differ by up to %s.",
		w.verdictOn(widest), listOf(spelt))

	isOneOfSeveral := len(widest) == 1 && len(w.windows) > 1
	if isOneOfSeveral && slices.Equal(widest, leaders(w.pulls())) {
		answer += " Their data pull them furthest from the prior."
	}
	return answer
}

// verdictOn names the windows that spread most.
func (w walkthrough) verdictOn(widest []int) string {
	var days []string
	for _, i := range widest {
		days = append(days, fmt.Sprint(w.windows[i][0].Window))
	}

	switch {
	case len(w.windows) == 1:
		return "there is only one window"
	case len(widest) == len(w.windows):
		return "here it is a near tie, with none clearly more than another"
	case len(widest) > 1:
		return "here it is a near tie between those of " + listOf(days) + " days"
	}
	return "here, those of " + days[0] + " days"
}
