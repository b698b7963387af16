package tune

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// Split divides forecast dates into earlier ones to tune on and later ones to
// check on, about three to two. The dates between them are dropped, so that
// every tuning target has ended when the first checked forecast is made.
func Split(dates []data.Date) (tuning, checking []data.Date, err error) {
	const gap, least = 7 * model.Horizons, 2
	for n := len(dates); n >= least; n-- {
		first, _ := slices.BinarySearch(dates, dates[n-1]+gap)
		if later := len(dates) - first; later >= least && (3*later >= 2*n || n == least) {
			return dates[:n], dates[first:], nil
		}
	}
	return nil, nil, fmt.Errorf("tuning needs 7 weekly forecast dates (2 to tune on, a gap of 3, and 2 to check on), and there are %d; widen --from and --to", len(dates))
}

// Search is a search for better settings.
type Search struct {
	Objective
	Start    model.Settings
	Knobs    []Knob
	Budget   int           // the most backtests to spend, the start's included
	Progress func(Outcome) // optional; called after each backtest
}

// Outcome is what a search has found.
type Outcome struct {
	Start, Best      Trial // on the tuning dates
	Tuning, Checking []data.Date
	Spent, Budget    int
	Course           []float64 // the best score after each backtest
	Cancelled        bool
	Check            *backtest.Difference // start against best on the checking dates; nil until the end
}

// Verdict says plainly whether the gain held.
func (o Outcome) Verdict() string {
	switch {
	case o.Check == nil:
		return "Not yet checked on the later dates."
	case o.Best.Settings == o.Start.Settings:
		return "The search found nothing better than the start."
	case o.Check.B >= o.Check.A:
		return "The gain did not hold: on the later dates these settings are no better than the start."
	case !o.Check.HasInterval():
		return "The later dates agree, but they are too few to tell a gain from noise."
	case !o.Check.Clear():
		return "The later dates agree, but the gain there is within noise."
	}
	return "The gain held on the later dates."
}

// Run searches on the earlier dates of the objective's plan, then checks the
// best on the later ones. A cancelled search still checks and returns its best so far.
//
// It is a compass search: each knob in turn moves while that helps, in steps
// that halve when none does. Settings lie on grids and some are choices, where
// a simplex would collapse; and moving one at a time reuses most fitted curves.
func (s Search) Run(ctx context.Context) (Outcome, error) {
	o := Outcome{Budget: s.Budget}
	var err error
	if o.Tuning, o.Checking, err = Split(s.Plan.Dates); err != nil {
		return o, err
	}
	s.Plan.Dates = o.Tuning
	if o.Start, err = s.try(ctx, s.Start); err != nil {
		return o, err
	}
	o.Best, o.Spent, o.Course = o.Start, 1, []float64{o.Start.Score}
	if err := s.descend(ctx, &o); errors.Is(err, context.Canceled) {
		o.Cancelled = true
	} else if err != nil {
		return o, err
	}
	s.Plan.Dates = o.Checking
	var scores [2]backtest.Scores
	for i, trial := range []Trial{o.Start, o.Best} {
		result, err := backtest.RunModel(context.WithoutCancel(ctx), s.Forecaster, trial.Settings, s.Plan)
		if err != nil {
			return o, err
		}
		scores[i] = result.Model
	}
	o.Check = new(backtest.Compare(&scores[0], &scores[1], s.filter(), s.Metric))
	return o, nil
}

func (s Search) descend(ctx context.Context, o *Outcome) error {
	// A smaller gain than this is chance, and would only move settings off their round values.
	const leastGain = 0.002
	tried := map[model.Settings]bool{s.Start: true}
	improves := func(next model.Settings) (bool, error) {
		if tried[next] || o.Spent >= s.Budget {
			return false, nil
		}
		trial, err := s.try(ctx, next)
		if err != nil {
			return false, err
		}
		tried[next], o.Spent = true, o.Spent+1
		better := trial.Score < o.Best.Score*(1-leastGain)
		if better {
			o.Best = trial
		}
		if o.Course = append(o.Course, o.Best.Score); s.Progress != nil {
			s.Progress(*o)
		}
		return better, nil
	}
	for stride := 4; stride > 0 && o.Spent < s.Budget; {
		before := o.Best
		for _, knob := range s.Knobs {
			for _, by := range []int{stride, -stride} {
				better, err := improves(knob.turn(o.Best.Settings, by))
				if err != nil {
					return err
				} else if better {
					break
				}
			}
		}
		if o.Best == before {
			stride /= 2
		}
	}
	return nil
}
