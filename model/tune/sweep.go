package tune

import (
	"cmp"
	"context"
	"math"
	"slices"

	"epicovda/model"
)

// Sweep is a grid of trials over one knob or two.
type Sweep struct {
	Knobs  []Knob
	Values [2][]string // along each knob; the second is a single "" for one knob
	Trials []Trial     // row by row, the first knob fastest; Score is NaN until it is known
	Start  int         // the trial with the settings that the sweep was laid around
}

// offsets returns up to count distinct steps around the knob's value, in rising order, 0 among them.
func offsets(s model.Settings, k Knob, count, stride int) []int {
	steps, seen := []int{0}, []string{k.Value(s)}
	for distance := 1; distance < count; distance++ {
		for _, by := range []int{-distance * stride, distance * stride} {
			if value := k.Value(k.turn(s, by)); len(steps) < count && !slices.Contains(seen, value) {
				steps, seen = append(steps, by), append(seen, value)
			}
		}
	}
	slices.Sort(steps)
	return steps
}

// NewSweep lays a grid around the settings: up to 13 values of one knob, or 7 of
// each of two, stride steps apart.
func NewSweep(s model.Settings, stride int, knobs ...Knob) Sweep {
	sweep := Sweep{Knobs: knobs, Values: [2][]string{nil, {""}}}
	steps := [2][]int{offsets(s, knobs[0], 13, stride), {0}}
	if len(knobs) > 1 {
		steps, sweep.Values[1] = [2][]int{offsets(s, knobs[0], 7, stride), offsets(s, knobs[1], 7, stride)}, nil
	}
	for i, k := range knobs {
		for _, by := range steps[i] {
			sweep.Values[i] = append(sweep.Values[i], k.Value(k.turn(s, by)))
		}
	}
	for _, second := range steps[1] {
		for _, first := range steps[0] {
			if first == 0 && second == 0 {
				sweep.Start = len(sweep.Trials)
			}
			sweep.Trials = append(sweep.Trials, Trial{knobs[len(knobs)-1].turn(knobs[0].turn(s, first), second), math.NaN()})
		}
	}
	return sweep
}

// Run returns the sweep with its trials scored, nearest to the start first.
// After each it calls arrived, if that is not nil, with a copy of what is known.
func (s Sweep) Run(ctx context.Context, o Objective, arrived func(Sweep)) (Sweep, error) {
	width := len(s.Values[0])
	distance := func(i int) float64 { return math.Hypot(float64(i%width-s.Start%width), float64(i/width-s.Start/width)) }
	order := make([]int, len(s.Trials))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	for _, i := range order {
		trial, err := o.try(ctx, s.Trials[i].Settings)
		if err != nil {
			return s, err
		}
		s.Trials = slices.Clone(s.Trials)
		if s.Trials[i] = trial; arrived != nil {
			arrived(s)
		}
	}
	return s, nil
}

// Done returns how many trials are scored.
func (s Sweep) Done() (count int) {
	for _, trial := range s.Trials {
		if !math.IsNaN(trial.Score) {
			count++
		}
	}
	return count
}

// Best returns the index of the lowest score so far, or Start if there is none lower.
func (s Sweep) Best() int {
	best := s.Start
	for i, trial := range s.Trials {
		if trial.Score < s.Trials[best].Score {
			best = i
		}
	}
	return best
}
