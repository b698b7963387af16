package spread

import (
	"math"

	"epicovda/model/internal/daily"
)

const (
	// latestDays must show growth as well as the whole week, so that one backlog is no surge.
	latestDays = 3

	// surgeCushion is added to the sums that growth is measured from, so that it exists for zeros.
	surgeCushion = 1

	// slowing is what is left of the growth rate after each day.
	slowing = 0.97

	// A surge stops at highestFactor times the last week's mean, and at highestShare of the people a day.
	highestFactor = 100
	highestShare  = 0.001

	// meansAge is how many days before the forecast date the middle of the last week lies.
	meansAge = 3
)

// surge returns the daily counts if the latest growth went on. At the start of
// a wave there are no errors yet to learn from, and this is the only warning.
func surge(e Evidence, days int) []float64 {
	latest := weeklyGrowth(e.Fitted.Cleaned, latestDays, surgeCushion)
	weekly := weeklyGrowth(e.Fitted.Cleaned, daily.Week, surgeCushion)
	dailyGrowth := daily.Positive(min(latest, weekly)) / daily.Week

	level := max(daily.MeanOfLast(e.Own.Cleaned, daily.Week), 1.0/daily.Week) // at least one a week
	limit := highestFactor * level
	if e.Population > 0 {
		limit = min(limit, highestShare*e.Population)
	}

	// Bring the week's mean forward to the forecast date.
	level *= math.Exp(meansAge * dailyGrowth)

	counts := make([]float64, days)
	for day := range counts {
		level *= math.Exp(dailyGrowth)
		dailyGrowth *= slowing
		counts[day] = min(level, limit)
	}

	return counts
}
