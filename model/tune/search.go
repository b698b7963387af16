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

// droppedWeeks is how many weekly dates lie between those to tune on and those to check on.
const droppedWeeks = model.Horizons - 1

// LeastDates is the fewest weekly forecast dates on which a search can tell whether its gain held.
const LeastDates = 2*backtest.LeastDates + droppedWeeks

// Split divides forecast dates into earlier ones to tune on and later ones to
// check on, about three to two. The dates between them are dropped, so that
// every tuning target has ended when the first checked forecast is made.
// The later ones are enough for a verdict wherever that leaves as many to tune on.
func Split(dates []data.Date) (tuning, checking []data.Date, err error) {
	const (
		gapDays    = 7 * model.Horizons
		leastDates = 2 // on each side, so that no single date decides
	)

	for earlier := len(dates); earlier >= leastDates; earlier-- {
		firstChecked, _ := slices.BinarySearch(dates, dates[earlier-1]+gapDays)
		later := len(dates) - firstChecked

		balanced := 3*later >= 2*earlier
		canSpare := later < backtest.LeastDates && len(dates) >= LeastDates && earlier > backtest.LeastDates
		if later >= leastDates && !canSpare && (balanced || earlier == leastDates) {
			return dates[:earlier], dates[firstChecked:], nil
		}
	}

	return nil, nil, fmt.Errorf("tuning needs %d weekly forecast dates "+
		"(%d to tune on, a gap of %d, and %d to check on), and there are %d; widen --from and --to",
		2*leastDates+droppedWeeks, leastDates, droppedWeeks, leastDates, len(dates))
}

// Search is a search for better settings.
type Search struct {
	Objective
	Start    model.Settings
	Knobs    []Knob
	Budget   int           // the most backtests to spend, the start's included
	Progress func(Outcome) // optional; called after each backtest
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
	o.Tuning, o.Checking, err = Split(s.Plan.Dates)
	if err != nil {
		return o, err
	}

	s.Plan.Dates = o.Tuning
	start, err := s.begin(ctx, s.Start)
	if err != nil {
		return o, err
	}
	o.Start = start.Trial
	o.Best = o.Start
	o.Spent = 1
	o.Course = []float64{o.Start.Score}

	err = s.descend(ctx, start, &o)
	o.Cancelled = errors.Is(err, context.Canceled)
	if err != nil && !o.Cancelled {
		return o, err
	}

	s.Plan.Dates = o.Checking
	o.Check, err = s.compare(context.WithoutCancel(ctx), o.Start.Settings, o.Best.Settings)
	return o, err
}

// compare backtests two settings on the objective's dates.
func (o Objective) compare(ctx context.Context, a, b model.Settings) (*backtest.Difference, error) {
	var scores [2]backtest.Scores
	for i, settings := range []model.Settings{a, b} {
		result, err := o.backtest(ctx, settings)
		if err != nil {
			return nil, err
		}
		scores[i] = result.Model
	}
	return new(backtest.Compare(&scores[0], &scores[1], o.filter(), o.Metric)), nil
}

// descend turns each knob up, or else down, round after round, until no step helps or the budget is spent.
func (s Search) descend(ctx context.Context, start yardstick, o *Outcome) error {
	const firstStride = 4 // steps of a knob; it can halve twice

	tried := map[model.Settings]bool{s.Start: true}
	for stride := firstStride; stride > 0 && o.Spent < s.Budget; {
		before := o.Best

		for _, knob := range s.Knobs {
			for _, by := range []int{stride, -stride} {
				next := knob.turn(o.Best.Settings, by)
				if tried[next] || o.Spent >= s.Budget {
					continue
				}
				tried[next] = true

				trial, err := s.try(ctx, next, start)
				if err != nil {
					return err
				}

				improved := o.record(trial)
				if s.Progress != nil {
					s.Progress(*o)
				}
				if improved {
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

// record counts a trial, and keeps it if it improves on the best and makes all the start's forecasts.
func (o *Outcome) record(trial Trial) (improved bool) {
	// A smaller gain than this is chance, and would only move settings off their round values.
	const leastGain = 0.002

	improved = trial.Lacks == 0 && trial.Score < o.Best.Score*(1-leastGain)
	if improved {
		o.Best = trial
	}

	o.Spent++
	o.Course = append(o.Course, o.Best.Score)
	return improved
}
