package tune

import "slices"

// AtEdge returns the knobs along which a finished sweep's best value is its first or last, though they go further.
func (s Sweep) AtEdge() (knobs []Knob) {
	for axis, knob := range s.Knobs {
		if s.stepsPastBest(axis) != nil {
			knobs = append(knobs, knob)
		}
	}
	return knobs
}

// Extended returns the sweep with more trials past each edge that its best lies at. [Sweep.Complete] scores them.
func (s Sweep) Extended() Sweep {
	if s.AtEdge() == nil {
		return s
	}

	steps := s.steps
	for axis := range s.Knobs {
		steps[axis] = slices.Concat(steps[axis], s.stepsPastBest(axis))
		slices.Sort(steps[axis])
	}

	extended := layOut(s.Trials[s.Start].Settings, s.stride, s.Knobs, steps)
	for _, known := range s.Trials {
		extended.Trials[extended.Index(known.Settings)] = known
	}
	return extended
}

// stepsPastBest returns the steps to new values of one knob beyond the best, if that lies at an end.
// They are as many as a new sweep has on each side of its start.
func (s Sweep) stepsPastBest(axis int) (further []int) {
	steps := s.steps[axis]
	if steps == nil || s.Done() < len(s.Trials) {
		return nil
	}

	width := len(s.Values[0])
	best := [2]int{s.Best() % width, s.Best() / width}[axis]

	var stride int
	switch best {
	case 0:
		stride = -s.stride
	case len(steps) - 1:
		stride = s.stride
	default:
		return nil
	}

	knob, start := s.Knobs[axis], s.Trials[s.Start].Settings
	seen := slices.Clone(s.Values[axis])
	for distance := range valuesOfEach(s.Knobs) / 2 {
		by := steps[best] + (distance+1)*stride

		value := knob.Value(knob.turn(start, by))
		if !slices.Contains(seen, value) {
			further = append(further, by)
			seen = append(seen, value)
		}
	}
	return further
}
