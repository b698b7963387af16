package study

import (
	"cmp"
	"fmt"
	"strings"

	"epicovda/data"
	"epicovda/model"
)

// KnownForFit returns the data that a fit up to a date sees, which is what a forecast from that date would.
// A zero date is the last. If that one was reported too late for a forecast, the fit sees the latest values.
func (s *Study) KnownForFit(l *data.Location, until data.Date) (model.Known, error) {
	latest := model.Known{Snapshot: s.Snapshot(), Location: l}
	if !s.Snapshot().HasVersions() {
		return latest, nil
	}

	_, last := s.Snapshot().Span()
	until = cmp.Or(until, last)
	known := s.Forecaster.Known(l, until)

	switch {
	case known.Missing == "":
		return known, nil
	case until >= last:
		return latest, nil
	}
	return latest, fmt.Errorf("no fit up to %s: %s", until, known.Missing)
}

// FitWave fits EpiGro to the selected place, as it was known on the last day of the fit. It also returns that data.
func (s *Study) FitWave(from, until data.Date) (model.EpiGro, model.Known, error) {
	known, err := s.KnownForFit(s.Location, until)
	if err != nil {
		return model.EpiGro{}, known, err
	}

	fit, err := model.FitWave(known.Location, from, until)
	return fit, known, err
}

// PriorPlan returns the default plan up to a date, or up to its own for 0, and the data that it is to see.
// With an error, the plan is that of the latest values.
func (s *Study) PriorPlan(until data.Date) (model.PriorPlan, model.Known, error) {
	plan := model.DefaultPriorPlan(s.Snapshot(), until)

	known, err := s.KnownForFit(s.Snapshot().Reference(), plan.Until)
	if known.Snapshot != s.Snapshot() {
		plan = model.DefaultPriorPlan(known.Snapshot, plan.Until)
	}
	return plan, known, err
}

// LeaveOut adds places to those that a plan leaves out. PLACE@DATE is only the wave that holds the date.
func (s *Study) LeaveOut(plan *model.PriorPlan, words []string) error {
	for _, word := range words {
		place, day := word, ""
		if at := strings.LastIndex(word, "@"); at >= 0 && s.Snapshot().Lookup(word) == nil {
			place, day = word[:at], word[at+1:]
		}

		l, err := s.Snapshot().Find(place)
		if err != nil {
			return err
		}
		if place == word {
			plan.Without = append(plan.Without, l.Code)
			continue
		}

		date, err := s.ParseDate(day)
		if err != nil {
			return fmt.Errorf("--without takes PLACE or PLACE@DATE: %w", err)
		}
		plan.WithoutWaves = append(plan.WithoutWaves, model.WaveDay{Code: l.Code, Date: date})
	}
	return nil
}
