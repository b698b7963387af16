package backtest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/report"
)

// BaselineName is the baseline's name among the models.
const BaselineName = "baseline"

// Baseline is the forecast hubs' flat baseline. Its median continues the last
// seven days' count. Around that, each week adds one of the past week-to-week
// changes, or its negative. A rate is forecast in the same way.
func Baseline(l *data.Location, m data.Measure, schedule model.Schedule) model.Outlook {
	reports, weeks := weeksOf(l.Series(m), schedule.Date)
	if reports.Missing != "" {
		return model.Outlook{Missing: reports.Missing}
	}

	lastWeek := max(0, weeks[0])
	changes := weeklyChanges(weeks)

	// The first week ends 5 to 11 days ahead, and adds that many days at its count to the total.
	firstShare := float64(schedule.Ends[0]-schedule.Date) / daily.Week
	moves, increases := walkQuantiles(lastWeek, changes, firstShare)

	// After one step the quantiles are known exactly.
	for i, level := range model.Levels() {
		moves[0][i] = quantileOf(changes, level)
	}

	if reports.Scale > 0 {
		return outlookOfRate(lastWeek, &moves, reports.Scale, l.Series(m).Unit)
	}

	outlook := model.Outlook{Total: reports.Reported}
	for week := range model.Horizons {
		// Counts are clipped at 0, which lifts the median of their sum. The shift puts it back on the flat line.
		flatIncrease := lastWeek * (firstShare + float64(week))
		shift := flatIncrease - increases[week][model.Median]

		for i := range moves[week] {
			outlook.Weekly[week][i] = max(0, lastWeek+moves[week][i])
			outlook.Cumulative[week][i] = reports.Reported + max(0, increases[week][i]+shift)
		}
	}

	return outlook
}

// outlookOfRate turns the weekly counts that stand for a rate back into it.
func outlookOfRate(lastWeek float64, moves *byWeek, scale float64, unit data.Unit) (outlook model.Outlook) {
	for week := range moves {
		for i, move := range moves[week] {
			rate := (lastWeek + move) / daily.Week / scale
			outlook.Weekly[week][i] = min(max(rate, 0), unit.Max())
		}
	}

	return outlook
}

// weeksOf returns the reports up to a date, and the count of each whole week that ends with them, the latest first.
func weeksOf(series data.Series, date data.Date) (reports report.Reports, weeks []float64) {
	known := series.Until(date).Bridged()

	// Weekly counts need not be spread over their days only to be added up again.
	if !known.Unit.IsRate() && isWeeklyUpTo(known, date) {
		for i := known.Len() - 1; i > 0; i-- {
			weeks = append(weeks, known.Totals[i]-known.Totals[i-1])
		}

		return report.Recent(series, date), weeks
	}

	reports = report.Of(series, date)
	for end := len(reports.Counts); end >= daily.Week; end -= daily.Week {
		weeks = append(weeks, floats.Sum(reports.Counts[end-daily.Week:end]))
	}

	return reports, weeks
}

func isWeeklyUpTo(series data.Series, date data.Date) bool {
	for _, reported := range slices.Backward(series.Dates) {
		if reported != date {
			return false
		}
		date -= daily.Week
	}

	return true
}

// weeklyChanges returns the changes from week to week and their negatives, sorted. A single week has changes of 0.
func weeklyChanges(weeks []float64) []float64 {
	observed := len(weeks) - 1
	half := max(observed, 1)

	changes := make([]float64, 2*half)
	falls, rises := changes[:half], changes[half:]

	for back := range observed {
		rises[back] = math.Abs(weeks[back] - weeks[back+1])
	}
	slices.Sort(rises)

	for i, rise := range rises {
		falls[half-1-i] = -rise
	}

	return changes
}

// quantileOf returns a quantile of sorted values, as R does by default (type 7):
// the i-th of n values, from 0, is at level i/(n − 1).
func quantileOf(sorted []float64, level float64) float64 {
	last := len(sorted) - 1
	at := level * float64(last) // an index, with a fraction

	below := int(at)
	above := min(below+1, last)
	share := at - float64(below)

	return sorted[below] + share*(sorted[above]-sorted[below])
}
