package study

import (
	"fmt"
	"math"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Trust is what a model's past forecasts of one target say for it.
type Trust struct {
	model     string
	against   backtest.Difference // in WIS: A is the baseline, and B the model
	tooNarrow bool
}

// TrustIn judges a model by its scores and the baseline's.
// It has earned trust if its WIS is clearly lower, and its 95% intervals have held as [Advise] asks.
func TrustIn(own, baseline *backtest.Scores, target data.Target) Trust {
	return Trust{
		model:     own.Model,
		against:   backtest.Compare(baseline, own, backtest.Filter{Target: target}, score.WIS),
		tooNarrow: Advise(own, nil, target).TooNarrow,
	}
}

// Line says it in a sentence, in which the score goes by a name such as "WIS", or is left out for "".
func (t Trust) Line(scoreName string) string {
	d := t.against
	change := ScoreChange(scoreName, d)

	switch {
	case d.Dates == 0:
		return fmt.Sprintf("Trust unknown: %s has no past forecast to be judged by.", t.model)
	case !d.HasInterval():
		return fmt.Sprintf("Trust unknown: %s has only %d of the %d past dates that it takes.",
			t.model, d.Dates, backtest.LeastDates)
	case !d.Clear():
		return fmt.Sprintf("Trust unproven: %s did not clearly beat the baseline%s.", t.model, change)
	case d.B > d.A:
		return fmt.Sprintf("No trust earned: %s lost to the baseline%s.", t.model, change)
	case t.tooNarrow:
		return fmt.Sprintf("Some trust: %s beat the baseline%s, but was too sure.", t.model, change)
	}
	return fmt.Sprintf("Trust earned: %s beat the baseline%s; its bands held.", t.model, change)
}

// ScoreChange spells B's score against A's, as in " (WIS -30%)". It is "" without a name, or where A's is 0.
func ScoreChange(scoreName string, d backtest.Difference) string {
	if scoreName == "" || d.A == 0 {
		return ""
	}

	percent := math.RoundToEven(100 * (d.B/d.A - 1))
	if percent == 0 {
		percent = 0 // and not −0
	}
	return fmt.Sprintf(" (%s %+.0f%%)", scoreName, percent)
}
