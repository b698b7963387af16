package spread

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
)

const (
	// priorWeight draws k toward 1, as three whole forecasts that erred just as expected would.
	priorWeight = 3

	// halfLife is the weeks in which an error's weight halves, counted from the week that showed it.
	halfLife = 2

	// largestError is the most that one wild miss counts for, in widths.
	largestError = 4
)

// recentErrors returns k: the weighted mean size of the hindcasts' errors, each in units of the width expected then.
// A hindcast is judged by its running total at the end of each week that has since been reported.
func recentErrors(e Evidence, scale float64) float64 {
	sum := float64(priorWeight)
	weights := float64(priorWeight)

	for i, centre := range e.Hindcasts {
		weeksBack := i + 1
		weeksCovered := len(centre) / daily.Week
		expected := expectedWidth(daily.WithoutLast(e.Fitted.Cleaned, weeksBack*daily.Week), scale)
		reportedSince := daily.Last(e.Own.Counts, weeksBack*daily.Week)

		for week := 1; week <= min(weeksBack, weeksCovered); week++ {
			days := week * daily.Week
			predicted := floats.Sum(centre[:days])
			observed := daily.Positive(floats.Sum(reportedSince[:days]))

			// A miss is measured by the width on its own side; the other term is negative.
			miss := missOf(predicted, observed)
			width := expected.over(0, days, predicted)
			size := max(miss/width.above, -miss/width.below)

			// The weeks of one hindcast share its weight.
			weeksSinceShown := weeksBack - week
			weight := math.Exp2(-float64(weeksSinceShown)/halfLife) / float64(weeksCovered)

			sum += weight * min(size, largestError)
			weights += weight
		}
	}

	return sum / weights
}
