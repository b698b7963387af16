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

	stride int
	steps  [2][]int // from the start to each of Values
}

// offsets returns up to count distinct steps around the knob's value, in rising order, 0 among them.
func offsets(s model.Settings, k Knob, count, stride int) []int {
	steps := []int{0}
	seen := []string{k.Value(s)}
	for distance := 1; distance < count; distance++ {
		for _, by := range []int{-distance * stride, distance * stride} {
			value := k.Value(k.turn(s, by))
			if len(steps) < count && !slices.Contains(seen, value) {
				steps = append(steps, by)
				seen = append(seen, value)
			}
		}
	}

	slices.Sort(steps)
	return steps
}

// valuesAt returns the knob's value after each number of steps.
func valuesAt(s model.Settings, k Knob, steps []int) []string {
	values := make([]string, len(steps))
	for i, by := range steps {
		values[i] = k.Value(k.turn(s, by))
	}
	return values
}

// valuesOfEach returns how many values of each knob a new sweep has. It is odd, so that
// the start can lie in the middle, and less for two knobs, since each trial is a backtest.
func valuesOfEach(knobs []Knob) int {
	const ofOne, ofTwo = 13, 7

	if len(knobs) == 1 {
		return ofOne
	}
	return ofTwo
}

// NewSweep lays a grid around the settings: up to 13 values of one knob, or 7 of
// each of two, stride steps apart.
func NewSweep(s model.Settings, stride int, knobs ...Knob) Sweep {
	steps := [2][]int{offsets(s, knobs[0], valuesOfEach(knobs), stride), {0}}
	if len(knobs) > 1 {
		steps[1] = offsets(s, knobs[len(knobs)-1], valuesOfEach(knobs), stride)
	}
	return layOut(s, stride, knobs, steps)
}

// layOut returns a sweep with no scores, whose columns and rows lie so many steps from the settings.
func layOut(s model.Settings, stride int, knobs []Knob, steps [2][]int) Sweep {
	first, last := knobs[0], knobs[len(knobs)-1]
	columns, rows := steps[0], steps[1]

	sweep := Sweep{Knobs: knobs, stride: stride, steps: steps}
	sweep.Values = [2][]string{valuesAt(s, first, columns), {""}}
	if len(knobs) > 1 {
		sweep.Values[1] = valuesAt(s, last, rows)
	}

	for _, row := range rows {
		for _, column := range columns {
			if row == 0 && column == 0 {
				sweep.Start = len(sweep.Trials)
			}
			settings := last.turn(first.turn(s, column), row)
			sweep.Trials = append(sweep.Trials, Trial{Settings: settings, Score: math.NaN()})
		}
	}
	return sweep
}

// Run returns the sweep with its trials scored, nearest to the start first.
// After each it calls arrived, if that is not nil, with a copy of what is known.
func (s Sweep) Run(ctx context.Context, o Objective, arrived func(Sweep)) (Sweep, error) {
	return s.score(ctx, o, s.nearestFirst(), arrived)
}

// Complete is Run for those trials that have no score yet.
func (s Sweep) Complete(ctx context.Context, o Objective, arrived func(Sweep)) (Sweep, error) {
	isScored := func(i int) bool { return !math.IsNaN(s.Trials[i].Score) }
	return s.score(ctx, o, slices.DeleteFunc(s.nearestFirst(), isScored), arrived)
}

func (s Sweep) score(ctx context.Context, o Objective, indexes []int, arrived func(Sweep)) (Sweep, error) {
	if len(indexes) == 0 {
		return s, nil
	}

	start, err := o.begin(ctx, s.Trials[s.Start].Settings)
	if err != nil {
		return s, err
	}

	for _, i := range indexes {
		trial, err := o.try(ctx, s.Trials[i].Settings, start)
		if err != nil {
			return s, err
		}

		s.Trials = slices.Clone(s.Trials) // the copies that were handed out stay as they are
		s.Trials[i] = trial
		if arrived != nil {
			arrived(s)
		}
	}
	return s, nil
}

// Index returns the index of the trial with these settings, or −1.
func (s Sweep) Index(settings model.Settings) int {
	return slices.IndexFunc(s.Trials, func(trial Trial) bool { return trial.Settings == settings })
}

// nearestFirst returns the indexes of the trials, by their distance on the grid from the start.
func (s Sweep) nearestFirst() []int {
	width := len(s.Values[0])
	distance := func(i int) float64 {
		columns := i%width - s.Start%width
		rows := i/width - s.Start/width
		return math.Hypot(float64(columns), float64(rows))
	}

	order := make([]int, len(s.Trials))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	return order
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
