package figure

import (
	"slices"

	"epicovda/data"
	"epicovda/ui/internal/study"
)

// Choice is an option of a view that takes one of a few words. The first is the default.
type Choice []string

// Next returns the word after one, and the first after the last. An unknown word counts as the default.
func (c Choice) Next(word string) string {
	current := max(0, slices.Index(c, word))
	return c[(current+1)%len(c)]
}

// The scales on which counts are shown.
const (
	dailyScale      = "daily"
	weeklyScale     = "weekly"
	cumulativeScale = "cumulative"
)

// The views' options, which are also the values of plot's flags.
var (
	Scales        = Choice{dailyScale, weeklyScale, cumulativeScale}
	ForecastShows = Choice{"date", "dates", "locations"}
	ForecastFans  = Choice{"apart", allFans}
	ICCShows      = Choice{"members", "outbreak", "epigro"}
	DeathShows    = Choice{"here", "all"}
	PriorShows    = Choice{"points", "histograms", "qq"}
	TuneShows     = Choice{"sweep", "search", "runs"}
	HeatScores    = Choice{"interval_score", "mae", "wis", "log_wis", "relative", "difference"}
)

// DefaultScale returns the weekly scale, whose fan is the forecast that is scored and exported.
// Beside forecasts that have only totals, it returns the cumulative one.
func DefaultScale(s *study.Study) string {
	other := s.Other()
	if other != nil && !other.Has(s.TargetOf(s.Measure, false)) && !s.IsRate() {
		return cumulativeScale
	}
	return weeklyScale
}

// ScalesOf returns the scales that the data has. A rate has no running total.
func ScalesOf(s *study.Study) Choice {
	if s.IsRate() {
		return Choice{dailyScale, weeklyScale}
	}
	return Scales
}

// targetOn returns the target that a scale shows. Daily counts go with the weekly target.
func targetOn(scale string, l *data.Location, m data.Measure) data.Target {
	if l.Series(m).Unit.IsRate() {
		return data.Rate
	}
	return data.TargetOf(m, scale == cumulativeScale)
}
