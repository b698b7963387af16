package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/score"
	"epicovda/model/tune"
)

// DefaultBudget is how many backtests a search spends unless told otherwise.
const DefaultBudget = 60

// Goal is what tuning scores, besides the study's own target and dates.
type Goal struct {
	Metric    score.Metric
	Horizons  []int            // nil for all
	Locations []*data.Location // nil for all
}

// SetHorizons reads weeks ahead. None, "0" and "all" stand for all weeks.
func (g *Goal) SetHorizons(words []string) error {
	var horizons []int
	for _, word := range words {
		if word == "all" || word == "0" {
			continue
		}

		week, err := strconv.Atoi(word)
		if err != nil || week < 1 || week > model.Horizons {
			return fmt.Errorf("a horizon is a week from 1 to %d, or all, not %q", model.Horizons, word)
		}
		horizons = append(horizons, week)
	}

	slices.Sort(horizons)
	g.Horizons = slices.Compact(horizons)
	return nil
}

// Flags returns the flags of `plot tune` that set the same goal.
func (g Goal) Flags() []string {
	flags := []string{"--score", g.Metric.Key()}
	for _, week := range g.Horizons {
		flags = append(flags, "--horizon", strconv.Itoa(week))
	}
	for _, l := range g.Locations {
		flags = append(flags, "--only", l.Code)
	}
	return flags
}

// Key is the same for two goals exactly when they are.
func (g Goal) Key() string { return strings.Join(g.Flags(), "\n") }

// Objective returns the number that tuning makes small. It can name itself even with an error.
func (s *Study) Objective(g Goal) (tune.Objective, error) {
	plan, err := s.Plan()

	// The goal may have been set under the other basis, whose snapshot has its own locations.
	for _, l := range g.Locations {
		plan.Locations = append(plan.Locations, s.Snapshot().Lookup(l.Code))
	}

	objective := tune.Objective{
		Forecaster: s.Forecaster,
		Plan:       plan,
		Target:     s.Target(),
		Metric:     g.Metric,
		Horizons:   g.Horizons,
	}
	return objective, err
}

// DefaultSweep returns the longest of the windows that this data uses, or for a model without windows its first knob.
func (s *Study) DefaultSweep() tune.Knob {
	knobs := tune.DefaultKnobs(s.Snapshot(), s.Settings, s.Measure)

	// The knobs start with one for each part of the first setting.
	parts := knobs[0].Setting.Parts(s.Settings)
	return knobs[parts-1]
}

// Needs returns what a setting lacks to have any effect on this data, or "".
func (s *Study) Needs(setting *model.Setting) string {
	switch {
	case !setting.IsOfModel(s.Settings):
		// That reason goes before any other.
	case setting.Key == "windows" && s.Snapshot().Spacing() > 1:
		return "daily data; use weekly_windows"
	case strings.HasPrefix(setting.Key, "late_") && s.Basis() != RealTime:
		return "data with versions, in real time"
	case setting.Key == "rate_count" && !s.IsRate():
		return "a rate"
	case setting.Key == "term_cases" && (!s.Snapshot().Has(data.Cases) || !s.Snapshot().Has(data.Deaths)):
		return "cases and deaths"
	}
	return setting.Needs(s.Settings)
}
