package weekly

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
)

// RepairedDays is how many of the last days RepairDays needs: four weeks to repair, and one to judge them by.
const RepairedDays = 5 * daily.Week

// RepairDays returns daily counts without the artefacts of a source that reports on most days.
// Each day is judged by the week before it, so the first seven stay as they are.
//
//   - A backlog is shared with the silent days before it, in the rhythm of the week before.
//   - A day far above the week before and the week after gets the former's mean.
//   - So does a correction in the last week. Earlier ones are left to the step clean.
func RepairDays(counts []float64, factor float64) []float64 {
	repaired := slices.Clone(counts)

	for day := daily.Week; day < len(counts); day++ {
		before := repaired[day-daily.Week : day]
		after := counts[day+1 : min(len(counts), day+1+daily.Week)]

		switch count := repaired[day]; {
		case count < 0 && day >= len(counts)-daily.Week:
			repaired[day] = usualDay(before)
		case !isReportedDaily(before):
		case count == 0 && counts[day-1] != 0:
			shareBacklog(repaired[day:], before, factor)
		case isFarAbove(count, slices.Max(before), factor) && isFarAbove(count, highest(after), factor):
			repaired[day] = usualDay(before)
		}
	}

	return repaired
}

func usualDay(week []float64) float64 { return max(0, math.Round(floats.Sum(week)/daily.Week)) }

// highest is 0 without any count.
func highest(counts []float64) (most float64) {
	for _, count := range counts {
		most = max(most, count)
	}

	return most
}

func isReportedDaily(week []float64) bool {
	return 2*floats.Count(func(count float64) bool { return count > 0 }, week) > daily.Week
}

// shareBacklog shares a backlog with the zeros before it, which some days start with.
func shareBacklog(days, weekBefore []float64, factor float64) {
	silent := silenceOf(days)
	if silent == len(days) {
		return
	}

	due := dueAfter(weekBefore, silent+1)
	lacking := floats.Sum(due[:silent])

	if isFarAbove(lacking, 0, factor) && isBacklog(days[silent], due[silent], lacking) {
		shared := min(days[silent], factor*floats.Sum(due)) // beyond this the report is a spike as well
		floats.ScaleTo(days[:silent+1], shared/floats.Sum(due), due)
	}
}

// Lacking returns the count that was due on those of the last seven days that were unusually silent.
// Filling them in would be wrong too often: a source falls silent as an outbreak fades.
func Lacking(counts []float64, factor float64) (lacking float64) {
	lastWeek := len(counts) - daily.Week

	for day := daily.Week; day < len(counts); day++ {
		before := counts[day-daily.Week : day]
		if counts[day] != 0 || counts[day-1] == 0 || !isReportedDaily(before) {
			continue
		}

		due := dueAfter(before, silenceOf(counts[day:]))
		lacking += floats.Sum(daily.Last(due, max(0, day+len(due)-lastWeek)))
	}
	if !isFarAbove(lacking, 0, factor) {
		return 0
	}

	return lacking
}

// silenceOf counts the zeros that some days start with.
func silenceOf(days []float64) (silent int) {
	for silent < len(days) && days[silent] == 0 {
		silent++
	}

	return silent
}

// dueAfter returns the counts of some days after a week, if it repeats.
func dueAfter(week []float64, days int) []float64 {
	due := make([]float64, days)
	for day := range due {
		due[day] = max(0, week[day%daily.Week])
	}

	return due
}
