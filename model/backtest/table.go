package backtest

import (
	"epicovda/data"
	"epicovda/model/score"
)

// allHorizons is the horizon of a line that takes all of them together.
const allHorizons = 0

// Line is the summary of one model, target and horizon.
type Line struct {
	Model   string
	Target  data.Target
	Horizon int // 0 for all together
	score.Summary
	RelativeWIS float64 // NaN where there is no other model to relate to

	// Shared is how many forecasts were made by all models with a line of this target and horizon.
	// Lines whose N equals it are over the same forecasts.
	Shared int
}

// Table summarises models by target and horizon.
//
// A model's skill is the geometric mean, over all models, of the ratio of its
// mean WIS to theirs on the forecasts that both made. Relative WIS is that skill
// divided by the skill of the model at index reference; with −1, the skill itself.
func Table(models []Scores, reference int) []Line {
	var t Tally
	t.Add(models...)

	return t.Table(reference)
}

// relate fills in how the line of the model at an index stands to the other models'.
func (l *Line) relate(shared *pairing, model, reference int) {
	l.Shared = l.N
	if all := shared.participants(); all > 1 {
		l.Shared = shared.answeredBy[all]
	}

	l.RelativeWIS = shared.skill(model)
	if reference >= 0 {
		l.RelativeWIS /= shared.skill(reference)
	}
}
